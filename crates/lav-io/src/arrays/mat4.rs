//! MATLAB's level 4 files: matrices one after another, with no signature.
//!
//! Each has five integers (type, rows, columns, whether it is complex, the length of its name), the
//! name, and its entries by columns. The decimal digits of the type are the byte order, a zero,
//! the precision, and whether the matrix is full, text or sparse.

use std::ops::Range;

use lav_core::{Error, Result, ensure};

use super::stack::{Custom, Stored};
use crate::dataset::Entry;
use crate::grid::Cells;
use crate::grid::element::{Class, Element};
use crate::grid::sparse::Sparse;
use crate::limits;
use crate::request::Request;

const HEADER: usize = 20;
const TEXT: usize = 1;
const SPARSE: usize = 2;

struct Variable {
    name: String,
    shape: [usize; 2],
    kind: usize,
    is_complex: bool,
    element: Element,
    /// Both parts, if it is complex. The file may end before they do.
    data: Range<usize>,
}

pub(crate) fn is_start(head: &[u8]) -> bool {
    variable(head, 0).is_some()
}

fn variable(bytes: &[u8], at: usize) -> Option<Variable> {
    let header = bytes.get(at..)?.first_chunk::<HEADER>()?;
    // The type is below 1000 in little-endian files, and from 1000 to 1999 in big-endian ones.
    let big_endian = header[..2] == [0, 0] && header[2] != 0;
    let word = Element {
        class: Class::Unsigned,
        size: 4,
        big_endian,
    };
    let [code, rows, columns, complex, length] =
        [0, 4, 8, 12, 16].map(|at| word.integer(&header[at..]) as usize);
    let (class, size) = match code.checked_sub(1000 * usize::from(big_endian))? / 10 {
        0 => (Class::Float, 8),
        1 => (Class::Float, 4),
        2 => (Class::Signed, 4),
        3 => (Class::Signed, 2),
        4 => (Class::Unsigned, 2),
        5 => (Class::Unsigned, 1),
        _ => return None,
    };
    let (&0, name) = bytes[at + HEADER..].get(..length)?.split_last()? else {
        return None;
    };
    let is_name = !name.is_empty() && name.iter().all(u8::is_ascii_graphic);
    let start = at + HEADER + length;
    let bytes = rows
        .saturating_mul(columns)
        .saturating_mul(size << complex.min(1));
    (is_name && complex <= 1 && code % 10 <= SPARSE).then(|| Variable {
        name: String::from_utf8_lossy(name).into(),
        shape: [rows, columns],
        kind: code % 10,
        is_complex: complex == 1,
        element: Element {
            class,
            size,
            big_endian,
        },
        data: start..start.saturating_add(bytes),
    })
}

pub(crate) fn read(bytes: &[u8], request: &Request) -> Result<Cells<'static>> {
    let (mut at, mut variables) = (0, Vec::new());
    while at < bytes.len() {
        let variable = (variable(bytes, at).filter(|v| v.data.end <= bytes.len()))
            .ok_or_else(|| Error::Invalid("the .mat file is damaged or cut short".into()))?;
        at = variable.data.end;
        variables.extend((variable.kind != TEXT).then_some(variable));
    }
    let entry = |v: &Variable| Entry {
        name: v.name.clone(),
        shape: v.shape.into(),
    };
    let entries: Vec<_> = variables.iter().map(entry).collect();
    super::pick(&entries, request, &mut |place| {
        let v = &variables[place];
        let is_sparse = v.kind == SPARSE;
        ensure!(
            !(v.is_complex || is_sparse && v.shape[1] == 4),
            "it is complex; points must be real"
        );
        let stored = Stored {
            bytes: limits::copy(&bytes[v.data.clone()])?.into(),
            start: 0,
            element: v.element,
            shape: v.shape.into(),
            column_major: true,
            custom: Custom::Matlab,
        };
        let frame = stored.into_frame(request)?;
        if !is_sparse {
            return Ok(Cells::Frame(frame));
        }
        // The rows are `i j value`, counted from 1, and the last gives the size.
        ensure!(v.shape[1] == 3, "the sparse matrix is damaged");
        let (grid, last) = (&frame.grid, v.shape[0] - 1);
        let index = |row, column| grid.float(row, column) as usize;
        let mut sparse = Sparse::new([index(last, 0), index(last, 1)]);
        for k in 0..last {
            sparse.push(
                index(k, 0).wrapping_sub(1),
                index(k, 1).wrapping_sub(1),
                grid.float(k, 2),
            )?;
        }
        Ok(Cells::Sparse(sparse))
    })
}
