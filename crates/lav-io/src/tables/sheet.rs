//! Workbooks. Cells become text, so that a sheet is laid out by the same rules as a CSV file.
//!
//! A workbook stores the last value of each formula. Libraries that write formulas do not
//! calculate them: they store nothing, or 0 and a request to calculate everything on opening.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{Data, Ods, Range, Reader, SheetType, SheetVisible, Xls, Xlsx};
use lav_core::sort::Arrange;
use lav_core::{Error, Result};

use crate::dataset::{self, Entry};
use crate::grid::number::{A_DATE, UNCALCULATED};
use crate::grid::{Grid, quote};
use crate::limits;
use crate::text::Table;

#[derive(Clone, Copy)]
pub(crate) enum Book {
    Xlsx {
        /// Whether it asks to be calculated on opening.
        is_stale: bool,
    },
    Xls,
    Ods,
}

struct Cell {
    /// Row and column, from 0.
    place: (u32, u32),
    text: String,
    is_formula: bool,
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::Invalid(format!(
        "the workbook is damaged, protected or no spreadsheet: {error}"
    ))
}

/// The sheet that is wanted, or else the first visible one that has numbers.
pub(crate) fn read(bytes: &[u8], book: Book, wanted: Option<&str>) -> Result<Table> {
    let bytes = Cursor::new(bytes);
    match book {
        Book::Xlsx { is_stale } => {
            let mut book = Xlsx::new(bytes).map_err(damaged)?;
            let sheets = book.sheets_metadata().to_vec();
            choose(&sheets, wanted, &mut |name| {
                table(streamed(&mut book, name)?, is_stale)
            })
        }
        Book::Xls => whole(Xls::new(bytes).map_err(damaged)?, wanted),
        Book::Ods => whole(Ods::new(bytes).map_err(damaged)?, wanted),
    }
}

fn choose(
    sheets: &[calamine::Sheet],
    wanted: Option<&str>,
    read: &mut dyn FnMut(&str) -> Result<Table>,
) -> Result<Table> {
    let sheets: Vec<_> = sheets
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .collect();
    if let Some(wanted) = wanted {
        let entry = |sheet: &&calamine::Sheet| Entry {
            name: sheet.name.clone(),
            shape: Vec::new(),
        };
        let entries: Vec<_> = sheets.iter().map(entry).collect();
        return read(&sheets[dataset::named(&entries, wanted)?].name);
    }
    for sheet in sheets
        .iter()
        .filter(|sheet| sheet.visible == SheetVisible::Visible)
    {
        let mut table = read(&sheet.name)?;
        if (0..table.height()).any(|row| table.has_number(row)) {
            if sheets.len() > 1 {
                table.notes.push(format!(
                    "of the workbook's {} sheets, {} is read; --dataset chooses among {}",
                    sheets.len(),
                    quote(&sheet.name),
                    crate::grid::list(sheets.iter().map(|sheet| quote(&sheet.name)))
                ));
            }
            return Ok(table);
        }
    }
    Err(Error::Invalid(
        "there are no points: no sheet of the workbook holds a number or a calculated formula"
            .into(),
    ))
}

/// The cells of an `.xlsx` sheet, without the rectangle around them, which one stray cell can
/// make huge.
fn streamed(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Vec<Cell>> {
    let (mut reader, mut cells) = (
        book.worksheet_cells_reader(name).map_err(damaged)?,
        Vec::new(),
    );
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let (value, is_formula) = (Data::from(cell.value), cell.formula.is_some());
        if is_formula || value != Data::Empty {
            limits::reserve_cells(&mut cells, 1)?;
            cells.push(Cell {
                place: cell.pos,
                text: spell(&value),
                is_formula,
            });
        }
    }
    Ok(cells)
}

fn whole<'a, B: Reader<Cursor<&'a [u8]>>>(mut book: B, wanted: Option<&str>) -> Result<Table>
where
    B::Error: std::fmt::Display,
{
    let sheets = book.sheets_metadata().to_vec();
    choose(&sheets, wanted, &mut |name| {
        let values = book.worksheet_range(name).map_err(damaged)?;
        table(
            merge(&values, &book.worksheet_formula(name).map_err(damaged)?),
            false,
        )
    })
}

fn merge(values: &Range<Data>, formulas: &Range<String>) -> Vec<Cell> {
    let place = |start: Option<(u32, u32)>, row: usize, column: usize| {
        let (top, left) = start.unwrap_or_default();
        (top + row as u32, left + column as u32)
    };
    let mut places: Vec<_> = (values
        .used_cells()
        .map(|(i, j, _)| place(values.start(), i, j)))
    .chain(
        formulas
            .used_cells()
            .map(|(i, j, _)| place(formulas.start(), i, j)),
    )
    .collect();
    places.arrange();
    places.dedup();
    let cell = |place| Cell {
        place,
        text: values.get_value(place).map(spell).unwrap_or_default(),
        is_formula: formulas
            .get_value(place)
            .is_some_and(|formula| !formula.is_empty()),
    };
    places.into_iter().map(cell).collect()
}

fn spell(value: &Data) -> String {
    match value {
        Data::Empty => String::new(),
        Data::Int(value) => value.to_string(),
        Data::Float(value) => value.to_string(),
        Data::Bool(value) => value.to_string(),
        Data::String(text) => text.clone(),
        Data::Error(_) => "#N/A".into(),
        // Excel turns a typed 1/2 into a date, so a date is never taken for its serial number.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => A_DATE.into(),
    }
}

fn table(cells: Vec<Cell>, is_stale: bool) -> Result<Table> {
    // Among formulas with other values, 0 and the empty text are values too.
    let has_value = |cell: &&Cell| !(cell.text.is_empty() || is_stale && cell.text == "0");
    let formulas = cells.iter().filter(|cell| cell.is_formula);
    let calculated: HashSet<_> = formulas
        .filter(has_value)
        .map(|cell| cell.place.1)
        .collect();
    let (mut table, mut open_row) = (Table::sheet(), 0);
    for Cell {
        place: (row, column),
        text,
        is_formula,
    } in &cells
    {
        if *row != open_row {
            table.end_row(open_row as usize + 1)?;
            open_row = *row;
        }
        let is_uncalculated = *is_formula && !calculated.contains(column);
        table.put(
            *column as usize,
            if is_uncalculated { UNCALCULATED } else { text },
        )?;
    }
    table.end_row(open_row as usize + 1)?;
    Ok(table)
}
