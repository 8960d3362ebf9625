//! Excel workbooks. Cells become text, so that a sheet is laid out by the same rules as a CSV file.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use lav_core::{Error, Result};

use crate::dataset::{self, Entry};
use crate::grid::number::A_DATE;
use crate::grid::{Grid, quote};
use crate::text::Table;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The first visible sheet that has numbers, or text that reads as numbers.
pub(crate) fn read(bytes: &[u8], dataset: Option<&str>) -> Result<Table> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names: Vec<_> = (workbook.sheets_metadata().iter())
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible)
        .map(|sheet| sheet.name.clone())
        .collect();
    if let Some(wanted) = dataset {
        let entry = |name: &String| Entry {
            name: name.clone(),
            shape: Vec::new(),
        };
        let entries: Vec<_> = names.iter().map(entry).collect();
        return sheet(&mut workbook, &names[dataset::named(&entries, wanted)?]);
    }
    for name in &names {
        let mut table = sheet(&mut workbook, name)?;
        if (0..table.height()).any(|row| table.has_number(row)) {
            if names.len() > 1 {
                let note = format!(
                    "of the workbook's {} sheets, {} is read",
                    names.len(),
                    quote(name)
                );
                table.notes.push(note);
            }
            return Ok(table);
        }
    }
    Err(Error::Invalid(
        "there are no points: no sheet of the workbook holds a number".into(),
    ))
}

fn sheet(workbook: &mut Workbook<'_>, name: &str) -> Result<Table> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut table, mut open_row) = (Table::sheet(), 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if row != open_row {
            table.end_row(open_row as usize + 1)?;
            open_row = row;
        }
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => value.to_string(),
            DataRef::Bool(value) => value.to_string(),
            DataRef::String(text) => text.clone(),
            DataRef::SharedString(text) => (*text).into(),
            DataRef::Error(_) => "#N/A".into(),
            // Excel turns a typed 1/2 into a date, so a date is never taken for its serial number.
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                A_DATE.into()
            }
        };
        table.put(column as usize, &text)?;
    }
    table.end_row(open_row as usize + 1)?;
    Ok(table)
}

fn damaged(error: XlsxError) -> Error {
    Error::Invalid(format!("the workbook is damaged: {error}"))
}
