//! Finding the rectangle of data among titles, headers, totals and footers.

use std::collections::BTreeMap;

use lav_core::{Error, Result, ensure};

use super::header;
use super::table::{Origin, Table};
use crate::grid::{Frame, Grid, Kind, count, quote};

pub(super) const ABBREVIATED: &str =
    "an ellipsis stands for numbers left out of a printout; save the whole matrix to a file";

/// What labels a row computed from the others.
const SUMMARIES: &[&str] = &[
    "total", "totals", "sum", "mean", "average", "median", "std", "stdev",
];

pub(super) fn is_ellipsis(cell: &str) -> bool {
    matches!(cell, "..." | "…" | "⋮" | "⋱" | "⋯")
}

/// The table as a rectangle of data under its header, if it has one.
pub(crate) fn frame(mut table: Table, header: header::Header) -> Result<Frame<'static>> {
    require_numbers(&table)?;
    let is_matrix = table.origin == Origin::Brackets;
    if !is_matrix {
        drop_size_line(&mut table);
    }
    table.width = usual_width(&table);
    let names = header::take(&mut table, header)?;
    if !is_matrix {
        drop_text_rows(&mut table, names.as_deref());
    }
    ensure!(
        table.height() > 0,
        "there is a header, but no points below it"
    );
    require_rectangle(&table)?;
    require_whole_numbers(&table)?;
    table.choose_mark()?;
    let notes = std::mem::take(&mut table.notes);
    Ok(Frame {
        header: names,
        is_matrix,
        notes,
        ..Frame::new(table)
    })
}

/// The table without the text above and below it, its rows of any lengths.
pub(crate) fn ragged(mut table: Table) -> Result<Table> {
    require_numbers(&table)?;
    let is_data = |row| {
        let tally = |is: fn(Kind) -> bool| table.kinds(row).iter().filter(|&&k| is(k)).count();
        let (numbers, texts) = (tally(Kind::is_number), tally(|kind| kind == Kind::Text));
        texts == 0 || numbers > texts || table.kind(row, 0) == Kind::Real
    };
    let mut first = (0..table.height()).find(|&row| is_data(row)).unwrap_or(0);
    // Rows that carry labels may be too short for their numbers to be in the majority.
    if (first..table.height()).all(|row| table.kind(row, 0) == Kind::Text) {
        first = (0..first)
            .rfind(|&row| !table.has_number(row))
            .map_or(0, |row| row + 1);
    }
    drop_titles(&mut table, first);
    drop_text_rows(&mut table, None);
    table.width = (0..table.height())
        .map(|row| table.filled(row))
        .max()
        .unwrap_or(0);
    table.choose_mark()?;
    Ok(table)
}

fn require_numbers(table: &Table) -> Result<()> {
    ensure!(
        table.height() > 0,
        "the file is empty: it has no line with data"
    );
    for row in (0..table.height()).filter(|&row| table.kinds(row).contains(&Kind::Text)) {
        let abbreviates = table.row(row).any(is_ellipsis) && table.has_number(row)
            || table
                .row(row)
                .all(|cell| is_ellipsis(cell) || matches!(cell, "" | ".."));
        ensure!(!abbreviates, "{}: {ABBREVIATED}", table.row_place(row));
    }
    let last = table.height() - 1;
    ensure!(
        (0..=last).any(|row| table.has_number(row)),
        "there are no points: {} holds no number{}",
        table.describe(last),
        if last > 0 {
            ", nor does any line before it"
        } else {
            ""
        }
    );
    Ok(())
}

/// Removes the first `rows` rows, with a note.
pub(super) fn drop_titles(table: &mut Table, rows: usize) {
    if rows > 0 {
        let more = match rows - 1 {
            0 => String::new(),
            more => format!(", with {} below it", count(more, "row")),
        };
        table
            .notes
            .push(format!("{} is skipped as a title{more}", table.describe(0)));
        table.cells.rows.drain(..rows);
    }
}

/// Removes a first line that gives the number of points and perhaps of coordinates.
fn drop_size_line(table: &mut Table) {
    let sizes: Vec<_> = table.row(0).take(3).map(str::parse::<usize>).collect();
    let last = table.height() - 1;
    let is_size = match sizes[..] {
        // `3,` may be a point that lacks a value.
        [Ok(_)] => table.cells.rows[0].len == 1 && table.filled(last) > 1,
        [Ok(_), Ok(width)] => {
            width == table.filled(last) && (width > 2 || table.kinds(last).contains(&Kind::Real))
        }
        _ => false,
    };
    if is_size && sizes[0] == Ok((1..=last).filter(|&row| table.has_number(row)).count()) {
        let note = format!(
            "{} is skipped: it gives the size of the table",
            table.describe(0)
        );
        table.notes.push(note);
        table.cells.rows.remove(0);
    }
}

/// The number of columns: as far as the rows of the commonest length are filled.
fn usual_width(table: &Table) -> usize {
    let rows = &table.cells.rows;
    let mut tally = BTreeMap::new();
    for row in (0..rows.len()).filter(|&row| table.has_number(row)) {
        // Of two lengths that are equally common, the earlier wins.
        tally
            .entry(rows[row].len)
            .or_insert((0, std::cmp::Reverse(row)))
            .0 += 1;
    }
    let usual = tally
        .iter()
        .max_by_key(|&(_, seen)| seen)
        .map(|(&len, _)| len);
    let is_usual = |&row: &usize| table.origin == Origin::Sheet || Some(rows[row].len) == usual;
    (0..rows.len())
        .filter(is_usual)
        .map(|row| table.filled(row))
        .max()
        .unwrap_or(0)
}

/// Removes footers, totals, and the header where it recurs in files joined end to end.
fn drop_text_rows(table: &mut Table, names: Option<&[String]>) {
    let is_footer = |table: &Table, row| {
        let label = table
            .row(row)
            .find(|cell| !cell.is_empty())
            .unwrap_or_default();
        let is_summary = |word: &&str| word.eq_ignore_ascii_case(label.trim_end_matches(':'));
        let is_prose = |cell| !super::resembles_number(cell);
        SUMMARIES.iter().any(is_summary)
            || table.kinds(row).contains(&Kind::Text)
                && !table.has_number(row)
                && table.row(row).all(is_prose)
    };
    if let Some(last) = (0..table.height()).rfind(|&row| !is_footer(table, row))
        && last + 1 < table.height()
    {
        let note = format!(
            "{} and all below it is skipped as a footer",
            table.describe(last + 1)
        );
        table.notes.push(note);
        table.cells.rows.truncate(last + 1);
    }
    let Some(names) = names else { return };
    let repeats: Vec<_> = (0..table.height())
        .filter(|&row| table.kinds(row).contains(&Kind::Text))
        .filter(|&row| table.row(row).eq(names.iter().map(String::as_str)))
        .collect();
    if let Some(&first) = repeats.first() {
        table.notes.push(format!(
            "the header recurs {}, first at {}, and is skipped",
            count(repeats.len(), "time"),
            table.row_place(first)
        ));
        let mut rows = 0..;
        let is_repeat = |row| repeats.binary_search(&row).is_ok();
        table
            .cells
            .rows
            .retain(|_| !rows.next().is_some_and(is_repeat));
    }
}

fn require_rectangle(table: &Table) -> Result<()> {
    let fits = |row: usize| {
        let reaches = table.cells.rows[row].len as usize >= table.width;
        table.filled(row) <= table.width && (reaches || table.origin == Origin::Sheet)
    };
    let Some(odd) = (0..table.height()).find(|&row| !fits(row)) else {
        return Ok(());
    };
    let lengths = || (1..table.height()).map(|row| [row - 1, row].map(|row| table.filled(row)));
    let is_triangle = table.height() > 2 && lengths().all(|[a, b]| a.abs_diff(b) == 1);
    let model = (0..table.height()).find(|&row| fits(row));
    Err(Error::Invalid(format!(
        "{} has {}, but {} has {}{}",
        table.describe(odd),
        count(table.filled(odd), "value"),
        model.map_or("the header".into(), |row| table.row_place(row)),
        table.width,
        if is_triangle {
            "; a triangle of distances needs --format"
        } else {
            ""
        }
    )))
}

/// Refuses `1,05,2,5`, in which commas both separate and mark decimals.
fn require_whole_numbers(table: &Table) -> Result<()> {
    let could_be_pairs = |row| {
        let is_fraction = |cell: &str| cell.bytes().all(|b| b.is_ascii_digit());
        table.kinds(row).iter().all(|&kind| kind == Kind::Integer)
            && table.row(row).skip(1).step_by(2).all(is_fraction)
    };
    if table.origin != Origin::Delimited(b',')
        || !table.width.is_multiple_of(2)
        || !(0..table.height()).all(could_be_pairs)
    {
        return Ok(());
    }
    for row in 0..table.height() {
        for column in (1..table.width).step_by(2) {
            let (whole, fraction) = (table.cell(row, column - 1), table.cell(row, column));
            let is_padded = |cell: &str| cell.len() > 1 && cell.starts_with('0');
            ensure!(
                whole != "-0" && (is_padded(whole) || !is_padded(fraction)),
                "{}: {} looks like one number with a decimal comma, but commas also separate \
                 the columns; save the file with decimal points, or with semicolons",
                table.row_place(row),
                quote(&format!("{whole},{fraction}"))
            );
        }
    }
    Ok(())
}
