//! The Protein Data Bank's format. `ATOM` and `HETATM` records have their fields in fixed columns,
//! which may touch; `MODEL` begins a frame, and `ENDMDL` or `END` ends one.

use std::collections::HashSet;
use std::ops::Range;

use lav_core::Result;

use super::frames::Frames;
use crate::grid::{Frame, count, lines};

/// Columns, counted from 0.
const NAME: Range<usize> = 12..16;
const ALTERNATE: Range<usize> = 16..17;
const RESIDUE: Range<usize> = 21..27;
const POSITION: [Range<usize>; 3] = [30..38, 38..46, 46..54];

/// Three coordinates have at least this many digits; a header `ATOM X Y Z` has none.
const MIN_DIGITS: usize = 12;

fn is_atom(line: &str) -> bool {
    // A serial number of six digits reaches into the blanks after `ATOM`.
    line.starts_with("ATOM ") || line.starts_with("HETATM")
}

/// Whether atoms come before any line that is no record.
pub(crate) fn is_text(text: &str) -> bool {
    let is_record = |line: &&str| {
        line.bytes()
            .take(3)
            .all(|b| b.is_ascii_uppercase() || b == b' ')
    };
    let mut records = lines::filled(text, '#')
        .map(|line| line.text)
        .take_while(is_record);
    records.any(|line| is_atom(line) && line.matches(char::is_numeric).count() >= MIN_DIGITS)
}

pub(crate) fn read(text: &str) -> Result<Frame<'static>> {
    let (mut frames, mut placed, mut alternates) = (Frames::default(), HashSet::new(), 0);
    for line in lines::all(text) {
        let record = line.text.trim_start();
        if record.starts_with("END") || record.starts_with("MODEL") {
            (frames.close()).map_err(|error| error.at(format_args!("line {}", line.number)))?;
            placed.clear();
        } else if is_atom(record) {
            let odd = || line.is_not("a PDB atom, with its position in columns 31 to 54");
            let field = |columns: Range<usize>| record.get(columns).ok_or_else(odd);
            let [x, y, z] = POSITION.map(field);
            let position = [x?, y?, z?];
            // Shifted columns would give other numbers, so each must end where its field does.
            let is_aligned = |field: &&str| field.contains('.') && !field.ends_with(' ');
            let point = |field: &str| field.find('.');
            if !position
                .iter()
                .all(|f| is_aligned(f) && (point(f) == Some(4) || !f.contains(' ')))
            {
                return Err(odd());
            }
            if field(ALTERNATE)? != " " && !placed.insert((field(NAME)?, field(RESIDUE)?)) {
                alternates += 1;
            } else {
                frames.push(line, field(NAME)?.trim(), position)?;
            }
        }
    }
    frames.finish((alternates > 0).then(|| count(alternates, "alternate location")))
}
