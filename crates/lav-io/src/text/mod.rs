//! Tables written by and for people: delimited text, pasted matrices and spreadsheets.

mod brackets;
mod delimited;
mod header;
mod layout;
mod table;

use lav_core::Result;

use crate::grid::number::{self, resembles_number};
pub(crate) use header::Header;
pub(crate) use layout::{frame, ragged};
pub(crate) use table::Table;

use crate::limits::{self, MAX_BYTES, MAX_LINE_BYTES};

/// Splits decoded text into cells.
pub(crate) fn read(text: String) -> Result<Table> {
    // Decoding can triple the size; cells are addressed by 32-bit offsets.
    if text.len() > 3 * MAX_BYTES {
        return Err(limits::too_many_bytes());
    }
    if let Some(i) = text.split('\n').position(|l| l.len() > MAX_LINE_BYTES) {
        return Err(limits::line_too_long().at(format_args!("line {}", i + 1)));
    }
    if brackets::is_matrix(&text) {
        brackets::read(text)
    } else {
        delimited::read(text)
    }
}

/// Whether a line holds no data: a comment, a Markdown fence, or a rule drawn across a table.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    if let Some(rest) = line.strip_prefix('#') {
        // `#` may head a column, and `#N/A` is a spreadsheet's missing value.
        let heads_column = rest.starts_with([',', ';']);
        return !heads_column && !number::starts_with_sheet_error(line);
    }
    let is_rule = || {
        line.chars().all(|c| "-=+|: ─┼".contains(c))
            && ["---", "===", "───"].iter().any(|run| line.contains(run))
    };
    let marks = ["%", "//", "```", "~~~", "\\hline", "\\begin", "\\end"];
    marks.iter().any(|mark| line.starts_with(mark)) || is_rule()
}
