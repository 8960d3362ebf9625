//! From the cells of a file to a [`Table`]: every column, with its gaps and its text.

use lav_core::sort::Arrange;
use lav_core::{Column, Error, Result, Role, Table, ensure};

use crate::grid::number::{A_DATE, UNCALCULATED, is_date, resembles_number};
use crate::grid::{Kind, count, list, quote};
use crate::limits;
use crate::view::View;

/// A column of numbers says "unknown" in at most this many ways. More words are categories.
const MAX_UNKNOWNS: usize = 3;

/// Slips are rare: if one cell in this many is text, a column of integers holds codes.
const SLIP_RARITY: usize = 10;

/// Words that stand in this many cells each, on average, name classes.
const ROWS_PER_LABEL: usize = 5;

/// The table, and the numbers of the rows kept. Coordinates have the names that the view gave
/// them. `strict` makes a gap in a coordinate an error.
pub(crate) fn table(
    view: &mut View<'_>,
    strict: bool,
    drop_missing: bool,
) -> Result<(Table, Vec<usize>)> {
    let others = view.others();
    limits::require((view.coordinates.len() + others.len() + 1) * view.len() * 8)?;
    let mut columns = Vec::new();
    for (j, name) in view.coordinates.clone().into_iter().zip(view.names.clone()) {
        let mut column = coordinate(view, j, name, strict && !drop_missing)?;
        column.role = view.role(j);
        columns.push((j, column));
    }
    require_one_table(view)?;
    let is_gap = |i: usize| (columns.iter()).any(|(_, c)| !c.is_text() && c.values[i].is_nan());
    let (dropped, kept): (Vec<_>, Vec<_>) =
        (0..view.len()).partition(|&i| drop_missing && is_gap(i));
    view.note_dropped(&dropped)?;
    for (j, name) in others {
        let column = match view.cells(j).any(|kind| kind == Kind::Text) {
            true => text(view, j, name),
            false => numbers(view, j, name),
        };
        let holds_dates = column.is_text() && column.labels.iter().all(|label| is_date(label));
        let role = view.role(j).or(holds_dates.then_some(Role::Time));
        columns.push(match role {
            Some(role) => (j, column.with_role(role)),
            None => (j, column),
        });
    }
    if !view.is_chosen {
        columns.arrange_by_key(|&(j, _)| j);
    }
    let mut table = Table::new(columns.into_iter().map(|(_, column)| column).collect())?;
    if !dropped.is_empty() {
        table = table.select(&kept)?;
    }
    Ok((table, kept.into_iter().map(|i| i + 1).collect()))
}

/// Refuses a row of different words where the numbers should be: the header of another table.
fn require_one_table(view: &View<'_>) -> Result<()> {
    let grid = &view.frame.grid;
    for i in 0..view.len() {
        let cells = || view.coordinates.iter().map(|&j| view.cell(i, j));
        let (row, column) = view.cell(i, view.coordinates[0]);
        if cells().all(|(r, c)| grid.kind(r, c) == Kind::Text)
            && cells().any(|(r, c)| grid.text(r, c) != grid.text(row, column))
        {
            return Err(grid.not_a_number(row, column, "; if another table begins here, keep one"));
        }
    }
    Ok(())
}

fn numbers(view: &View<'_>, j: usize, name: String) -> Column {
    let value = |i| {
        let (row, column) = view.cell(i, j);
        view.frame.grid.float(row, column)
    };
    Column::numbers(name, (0..view.len()).map(value).collect())
}

fn text(view: &View<'_>, j: usize, name: String) -> Column {
    let (grid, cell) = (&view.frame.grid, |i| view.cell(i, j));
    let label = |(row, column)| {
        let text = (grid.kind(row, column) != Kind::Missing).then(|| grid.text(row, column))?;
        Some(text.replace("\"\"", "\""))
    };
    Column::text(name, (0..view.len()).map(cell).map(label))
}

/// A column that is mostly numbers. Words in it are gaps; a spoilt number is an error.
fn coordinate(view: &mut View<'_>, j: usize, name: String, strict: bool) -> Result<Column> {
    let column = numbers(view, j, name);
    let grid = &*view.frame.grid;
    let gaps = || {
        (0..view.len())
            .filter(|&i| column.values[i].is_nan())
            .map(|i| view.cell(i, j))
    };
    let of_kind = |is: fn(Kind) -> bool| gaps().filter(move |&(r, c)| is(grid.kind(r, c)));
    let texts = || of_kind(|kind| kind == Kind::Text);
    let refuse = |(row, column)| -> Error { view.unusable(row, column) };
    if let Some(gap) = gaps().next().filter(|_| strict) {
        return Err(refuse(gap));
    }
    let mut words: Vec<_> = texts().map(|(r, c)| grid.text(r, c).into_owned()).collect();
    let total = words.len();
    let meant_as_numbers = words.iter().filter(|word| resembles_number(word)).count();
    words.arrange();
    words.dedup();
    let spoilt = texts().find(|&(row, column)| {
        let text = grid.text(row, column);
        text.contains(char::is_numeric) || [A_DATE, UNCALCULATED].contains(&&*text)
    });
    let name = quote(&column.name);
    let mut notes = Vec::new();
    if spoilt.is_some() || words.len() > MAX_UNKNOWNS {
        // Ranges such as `21-49` and `3+` resemble numbers, but repeat as only classes do.
        let are_classes =
            words.len() * ROWS_PER_LABEL <= total && !words.iter().any(|word| word == UNCALCULATED);
        let holds_codes = !view.is_chosen
            && (are_classes || words.len() > MAX_UNKNOWNS && 2 * meant_as_numbers < total)
            && total * SLIP_RARITY > view.len()
            && !view.cells(j).any(|kind| kind == Kind::Real);
        if let Some(cell) = spoilt.or(texts().next()).filter(|_| !holds_codes) {
            return Err(refuse(cell));
        }
        let note = format!("column {name} mixes whole numbers and words, and is read as labels");
        view.frame.notes.push(note);
        return Ok(text(view, j, column.name));
    } else if total > 0 {
        ensure!(total < view.len(), "column {name} holds text, not numbers");
        notes.push(format!(
            "in column {name}, {} is read as a missing value ({})",
            list(words.iter().map(|word| quote(word))),
            count(total, "cell")
        ));
    }
    if let Some((row, column)) = of_kind(Kind::is_number).next() {
        notes.push(format!(
            "in column {name}, an infinite value is read as missing ({}, first at {})",
            count(of_kind(Kind::is_number).count(), "cell"),
            grid.place(row, column)
        ));
    }
    view.frame.notes.append(&mut notes);
    Ok(column)
}
