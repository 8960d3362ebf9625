//! Telling the row that names the columns from titles above it and from points below it.

use std::collections::HashSet;

use lav_core::{Error, Result};

use super::layout::drop_titles;
use super::table::{Origin, Table};
use super::{delimited, is_comment, resembles_number};
use crate::grid::{Grid, Kind, count};

/// Units that may fill a row under the names; others are recognised by brackets or by repeating.
const UNITS: &[&str] = &[
    "-", "mm", "cm", "m", "km", "nm", "µm", "Å", "s", "ms", "kg", "deg", "rad", "°",
];

/// What may come before a colon and the names in a comment.
const LEADS: &[&str] = &["columns", "fields", "format", "header", "variables"];

/// Words that show a comment to be a sentence.
const PROSE: &[&str] = &[
    "an", "and", "at", "by", "data", "for", "from", "in", "is", "of", "on", "points", "the", "to",
    "with",
];

/// Whether the first row of a table names its columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Header {
    Present,
    Absent,
    /// If it has words, or numbers the columns.
    Detect,
    /// If it has words: in a list of edges, `0 1 2` is an edge.
    Words,
}

/// Removes everything above the first point, and returns the names of the columns if there are any.
pub(super) fn take(table: &mut Table, expected: Header) -> Result<Option<Vec<String>>> {
    let header = match expected {
        Header::Present => Some(true),
        Header::Absent => Some(false),
        Header::Detect | Header::Words => None,
    };
    let numeric = numeric_columns(table);
    let mut first = first_point(table, &numeric, header);
    // R quotes the names of rows and columns even if they are numbers.
    if first == 0 && header != Some(false) && table.height() > 1 && lacks_corner(table, 0) {
        first = 1;
    }
    let above = first.checked_sub(1);
    let mut names_row = above.filter(|&row| spans_table(table, row, &numeric));
    if let Some(row) = names_row {
        if row > 0 && is_units(table, row) && spans_table(table, row - 1, &numeric) {
            table.notes.push(format!(
                "{} is skipped as a row of units",
                table.describe(row)
            ));
            names_row = Some(row - 1);
        }
    } else if let Some(row) = above.filter(|&row| lacks_corner(table, row)) {
        let names = std::iter::once("")
            .chain(table.row(row))
            .map(String::from)
            .collect();
        drop_titles(table, row);
        table.cells.rows.remove(0);
        return Ok(Some(names));
    } else if header
        .unwrap_or_else(|| expected == Header::Detect && is_numbered_header(table, first))
    {
        (names_row, first) = (Some(first), first + 1);
    } else if let Some(row) = above {
        require_title(table, row)?;
    }
    let names = match names_row {
        Some(row) => Some(
            (0..table.width)
                .map(|c| table.cell(row, c).replace("\"\"", "\""))
                .collect(),
        ),
        None if header.is_none() && first == 0 => commented_names(table),
        None => None,
    };
    let titles = names_row.unwrap_or(first);
    drop_titles(table, titles);
    table.cells.rows.drain(..first - titles);
    Ok(names)
}

/// The first row that is meant as a point, even if a slip in it will be refused later.
fn first_point(table: &Table, numeric: &[bool], header: Option<bool>) -> usize {
    let is_point = |row| {
        let kinds = table.kinds(row);
        let is_misplaced = |(kind, numeric): (&Kind, &bool)| *kind == Kind::Text && *numeric;
        let is_dashes = table.row(row).all(|cell| matches!(cell, "" | "-"));
        // No title begins with a decimal.
        kinds[0] == Kind::Real
            || (table.has_number(row) || !kinds.contains(&Kind::Text) && !is_dashes)
                && !kinds.iter().zip(numeric).any(is_misplaced)
    };
    let is_spoilt_point = |row| {
        let has_numbers = table.has_number(row) && counted(table, row) < 2;
        spans_table(table, row, numeric)
            && header.map_or(has_numbers || table.row(row).all(resembles_number), |has| {
                !has
            })
    };
    let mut first = (0..table.height()).find(|&row| is_point(row)).unwrap_or(0);
    while first > 0 && is_spoilt_point(first - 1) {
        first -= 1;
    }
    first
}

/// Which columns hold more numbers than text.
fn numeric_columns(table: &Table) -> Vec<bool> {
    let mut balance = vec![0_i64; table.width];
    for row in (0..table.height()).filter(|&row| table.has_number(row)) {
        for (sum, &kind) in balance.iter_mut().zip(table.kinds(row)) {
            *sum += 2 * i64::from(kind.is_number()) - i64::from(kind == Kind::Text);
        }
    }
    balance.into_iter().map(|sum| sum > 0).collect()
}

/// Whether a row has a cell for each column, and is not one title padded with separators.
fn spans_table(table: &Table, row: usize, numeric: &[bool]) -> bool {
    let reaches =
        table.cells.rows[row].len as usize >= table.width || table.origin == Origin::Sheet;
    let names_last = (numeric.iter().rposition(|&is_numeric| is_numeric))
        .is_some_and(|column| !table.cell(row, column).is_empty());
    let named = table.row(row).filter(|cell| !cell.is_empty()).count();
    // Julia prints `3×2 Matrix{Float64}:` above a matrix.
    let is_caption = table
        .row(row)
        .last()
        .is_some_and(|cell| cell.ends_with(':'));
    reaches && !is_caption && table.filled(row) <= table.width && (named > 1 || names_last)
}

/// Whether `row` names all columns but a first one of row names, as R's `write.table` has it.
fn lacks_corner(table: &Table, row: usize) -> bool {
    let end = (0..table.height())
        .rfind(|&r| table.has_number(r))
        .map_or(0, |last| last + 1);
    let body = || row + 1..end;
    let is_quoted = |r, column| table.text[..table.span(r, column).start].ends_with('"');
    let is_row_name = |r| match table.kind(r, 0) {
        Kind::Integer => is_quoted(r, 0) && !is_quoted(r, 1),
        kind => kind == Kind::Text,
    };
    let counts_from = |start| {
        body()
            .zip(start..)
            .all(|(r, i)| table.float(r, 0) == f64::from(i))
    };
    // The rows that were left after filtering keep their numbers.
    let numbers_rows = || {
        let mut seen = HashSet::new();
        let is_name = |cell: &str| !cell.contains([' ', ':']) && !PROSE.contains(&cell);
        table.row(row).all(is_name)
            && body().all(|r| table.kind(r, 0) == Kind::Integer && seen.insert(table.cell(r, 0)))
            && body().any(|r| table.kinds(r).contains(&Kind::Real))
    };
    table.filled(row) + 1 == table.width
        && (!table.has_number(row) || (0..table.filled(row)).all(|column| is_quoted(row, column)))
        && !body().is_empty()
        && (body().all(is_row_name)
            || body().len() > 2 && (counts_from(0) || counts_from(1) || numbers_rows()))
}

fn is_units(table: &Table, row: usize) -> bool {
    let cells = || table.row(row).filter(|cell| !cell.is_empty());
    let distinct: HashSet<_> = cells().collect();
    distinct.len() < cells().count()
        || cells().all(|cell| cell.starts_with(['(', '[']) || UNITS.contains(&cell))
}

/// How many numbers a row holds if they are 0, 1, 2, … or 1, 2, 3, …; otherwise 0.
fn counted(table: &Table, row: usize) -> usize {
    let numbers = || (0..table.filled(row)).filter(|&column| table.kind(row, column).is_number());
    let counts_from = |start: usize| {
        numbers()
            .zip(start..)
            .all(|(column, i)| table.cell(row, column) == i.to_string())
    };
    if counts_from(0) || counts_from(1) {
        numbers().count()
    } else {
        0
    }
}

/// Whether the first row of numbers only numbers the columns, as pandas does. Either answer leaves
/// a note where the other was possible.
fn is_numbered_header(table: &mut Table, row: usize) -> bool {
    let is_whole = |row| !table.kinds(row).contains(&Kind::Real);
    if table.origin == Origin::Brackets || !is_whole(row) || row + 1 == table.height() {
        return false;
    }
    let stands_out = !(row + 1..table.height()).any(is_whole);
    let numbers: Vec<_> = (0..table.width)
        .map(|c| table.float(row, c))
        .filter(|x| !x.is_nan())
        .collect();
    let (counted, from_zero) = (counted(table, row), numbers.first() == Some(&0.0));
    let rises = numbers.len() > 1 && numbers[0] >= 0.0 && numbers.is_sorted_by(|a, b| a < b);
    let has_corner = table.cell(row, 0).is_empty()
        && (row + 1..table.height()).all(|r| !table.cell(r, 0).is_empty());
    // Among small integer points, (0, 1) and (1, 2, 3) are common and (0, 1, 2) is not.
    let is_header = counted > 0 && has_corner
        || stands_out && (rises && has_corner || counted > 0 && (from_zero || counted > 2))
        || from_zero && counted > 2;
    let row = table.describe(row);
    if is_header {
        table.notes.push(format!(
            "{row} is taken as a header that numbers the columns; --no-header reads it as a point"
        ));
    } else if from_zero && counted > 1 || stands_out && rises {
        table.notes.push(format!(
            "{row} is read as a point; if it numbers the columns, pass --header"
        ));
    }
    is_header
}

/// Refuses a row of names that does not fit the table: the columns are not what the user thinks.
fn require_title(table: &Table, row: usize) -> Result<()> {
    let is_name = |cell: &str| !cell.is_empty() && !cell.contains([' ', ':']);
    let names = table.filled(row);
    if table.origin == Origin::Delimited(b' ')
        || names < 2
        || table.has_number(row)
        || !table.row(row).all(is_name)
    {
        return Ok(());
    }
    let is_halved = table.origin == Origin::Delimited(b',') && table.width == 2 * names;
    Err(Error::Invalid(format!(
        "{} names {names} columns, but the rows below it have {}{}",
        table.describe(row),
        count(table.width, "value"),
        if is_halved {
            "; with decimal commas, separate the columns by semicolons"
        } else {
            ""
        }
    )))
}

/// The names in the last comment above the data, where `numpy.savetxt` and many loggers put them.
fn commented_names(table: &mut Table) -> Option<Vec<String>> {
    let Origin::Delimited(separator) = table.origin else {
        return None;
    };
    let above = table
        .text
        .lines()
        .take(table.cells.rows[0].line as usize - 1);
    let has_words = |(line, _): &(&str, usize)| line.contains(char::is_alphanumeric);
    let (line, number) = above.zip(1..).filter(has_words).last()?;
    let names = line.trim_start().trim_start_matches(['#', '%', '/']).trim();
    let names = match names.split_once(':') {
        Some((lead, names)) if LEADS.iter().any(|word| word.eq_ignore_ascii_case(lead)) => names,
        _ => names,
    };
    let split = |separator| {
        let cells = delimited::split(names, separator).ok()?;
        let row = Table::new(names.into(), cells, table.origin);
        let is_name =
            |name: &str| name.starts_with(char::is_alphabetic) && !name.contains([':', '=']);
        (row.height() == 1 && row.filled(0) == table.width && row.row(0).all(is_name))
            .then(|| (row.row(0).map(String::from).collect::<Vec<_>>(), separator))
    };
    let (names, separator) =
        ([separator, b',', b' '].into_iter().find_map(split)).filter(|_| is_comment(line))?;
    // Prose is told from names by its blanks, and by its words being words.
    let is_symbol = |name: &&String| {
        name.chars().count() <= 2 && !PROSE.contains(&name.as_str())
            || !name.chars().all(char::is_alphabetic)
    };
    let has_blanks = separator == b' ' || names.iter().any(|name| name.contains(' '));
    if !has_blanks || 2 * names.iter().filter(is_symbol).count() > names.len() {
        return Some(names);
    }
    let mut words = names.iter().flat_map(|name| name.split(' '));
    if names.len() < 3 || words.any(|word| PROSE.contains(&word.to_lowercase().as_str())) {
        return None;
    }
    let note = format!("the comment on line {number} is taken to name the columns");
    table.notes.push(note);
    Some(names)
}
