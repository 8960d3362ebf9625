//! MATLAB's level 5 files (`-v6`, `-v7`, `scipy.io.savemat`).
//!
//! After a header of 128 bytes come tagged elements. A variable is one element, perhaps
//! compressed, holding more: flags, dimensions and name, and then its numbers, or the row indices,
//! column starts and numbers of a sparse matrix, or the members of a cell or a struct.

use std::borrow::Cow;
use std::ops::Range;

use flate2::read::ZlibDecoder;
use lav_core::{Error, Result, ensure};

use super::stack::{Custom, Stored};
use crate::data::{measure, read_whole};
use crate::dataset::{Entry, MAX_DEPTH, MAX_ENTRIES};
use crate::grid::Cells;
use crate::grid::element::{Class, Element};
use crate::grid::sparse::Sparse;
use crate::limits::{self, MAX_BYTES};
use crate::request::Request;

const HEADER: usize = 128;
/// Types of element.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
/// Classes of array. The numeric ones run from `double` to `uint64`.
const CELL: u32 = 1;
const STRUCT: u32 = 2;
const SPARSE: u32 = 5;
const NUMERIC: Range<u32> = 6..16;
const COMPLEX_FLAG: u32 = 0x800;
/// More dimensions than this are damage.
const MAX_AXES: usize = 64;

/// The numbers in one element.
type Numbers = (Element, Range<usize>);

struct Variable {
    /// Which top-level element it lies in.
    buffer: usize,
    is_complex: bool,
    values: Numbers,
    /// The row indices and column starts of a sparse matrix.
    indices: Option<[Numbers; 2]>,
}

fn damaged() -> Error {
    Error::Invalid("the .mat file is damaged or cut short".into())
}

pub(crate) fn read(bytes: &[u8], request: &Request) -> Result<Cells<'static>> {
    let big_endian = bytes.get(HEADER - 2..HEADER).ok_or_else(damaged)? == b"MI";
    let mut walk = Walk {
        big_endian,
        buffer: 0,
        entries: Vec::new(),
        variables: Vec::new(),
    };
    let (mut at, mut inflated, mut buffers) = (HEADER, 0, Vec::new());
    while at < bytes.len() {
        let start = at;
        let (kind, data) = walk.element(bytes, &mut at).ok_or_else(damaged)?;
        let buffer = if kind == COMPRESSED {
            let size = measure(&mut ZlibDecoder::new(&bytes[data.clone()]))?;
            inflated += size;
            if inflated > MAX_BYTES as u64 {
                return Err(limits::too_many_bytes());
            }
            read_whole(&mut ZlibDecoder::new(&bytes[data]), size)?.into()
        } else {
            Cow::Borrowed(&bytes[start..data.end])
        };
        walk.buffer = buffers.len();
        walk.array(&buffer, &mut 0, None, 0).ok_or_else(damaged)?;
        buffers.push(buffer);
    }
    ensure!(
        !walk.entries.is_empty(),
        "the file holds no numeric matrix; if the points are in a table, save table2array of it"
    );
    super::pick(&walk.entries, request, &mut |place| {
        let variable = &walk.variables[place];
        load(
            variable,
            &walk.entries[place].shape,
            &buffers[variable.buffer],
            request,
        )
    })
}

fn load(
    variable: &Variable,
    shape: &[usize],
    bytes: &[u8],
    request: &Request,
) -> Result<Cells<'static>> {
    ensure!(!variable.is_complex, "it is complex; points must be real");
    let (element, data) = variable.values.clone();
    if let Some([rows, starts]) = &variable.indices {
        let floats = |(element, data): &Numbers| -> Result<Vec<_>> {
            limits::require(data.len() / element.size * 8)?;
            Ok(bytes[data.clone()]
                .chunks_exact(element.size)
                .map(|b| element.float(b))
                .collect())
        };
        let (height, values) = (
            *shape.first().ok_or_else(damaged)?,
            floats(&variable.values)?,
        );
        return Sparse::of_columns(height, &floats(starts)?, &floats(rows)?, &values)
            .map(Cells::Sparse);
    }
    if shape
        .iter()
        .fold(element.size, |size, &n| size.saturating_mul(n))
        != data.len()
    {
        return Err(damaged());
    }
    let stored = Stored {
        bytes: limits::copy(&bytes[data])?.into(),
        start: 0,
        element,
        shape: shape.into(),
        column_major: true,
        custom: Custom::Matlab,
    };
    stored.into_frame(request).map(Cells::Frame)
}

/// Lists the numeric arrays. `None` means damage.
struct Walk {
    big_endian: bool,
    buffer: usize,
    entries: Vec<Entry>,
    variables: Vec<Variable>,
}

impl Walk {
    fn word(&self, bytes: &[u8], at: usize) -> Option<u32> {
        let word = *bytes.get(at..)?.first_chunk()?;
        Some(if self.big_endian {
            u32::from_be_bytes(word)
        } else {
            u32::from_le_bytes(word)
        })
    }

    /// The type and the data of the element at `at`, which moves on to the next.
    fn element(&self, bytes: &[u8], at: &mut usize) -> Option<(u32, Range<usize>)> {
        let tag = self.word(bytes, *at)?;
        // Up to four bytes of data are packed into the tag.
        let (kind, start, size) = match tag >> 16 {
            0 => (tag, *at + 8, self.word(bytes, *at + 4)? as usize),
            size @ 1..=4 => (tag & 0xffff, *at + 4, size as usize),
            _ => return None,
        };
        let end = start.checked_add(size).filter(|&end| end <= bytes.len())?;
        *at = if kind == COMPRESSED {
            end
        } else {
            *at + (end - *at).next_multiple_of(8)
        };
        Some((kind, start..end))
    }

    fn numbers(&self, bytes: &[u8], at: &mut usize) -> Option<Numbers> {
        let (storage, data) = self.element(bytes, at)?;
        // A matrix of doubles is stored in the smallest type that holds its values.
        let (class, size) = match storage {
            1 | 3 | 5 => (Class::Signed, 1 << (storage / 2)),
            2 | 4 | 6 => (Class::Unsigned, 1 << (storage / 2 - 1)),
            7 => (Class::Float, 4),
            9 => (Class::Float, 8),
            12 => (Class::Signed, 8),
            13 => (Class::Unsigned, 8),
            _ => return None,
        };
        Some((
            Element {
                class,
                size,
                big_endian: self.big_endian,
            },
            data,
        ))
    }

    /// Lists the array at `next`, or its members. A member has its `path` in place of a name.
    fn array(
        &mut self,
        bytes: &[u8],
        next: &mut usize,
        path: Option<String>,
        depth: usize,
    ) -> Option<()> {
        let (kind, contents) = self.element(bytes, next)?;
        if kind != MATRIX
            || contents.is_empty()
            || depth > MAX_DEPTH
            || self.entries.len() > MAX_ENTRIES
        {
            return Some(());
        }
        let (bytes, at) = (&bytes[..contents.end], &mut { contents.start });
        let flags = self.word(bytes, self.element(bytes, at)?.1.start)?;
        let class = flags & 0xff;
        if !NUMERIC.contains(&class) && ![CELL, STRUCT, SPARSE].contains(&class) {
            return Some(());
        }
        let axes = self.element(bytes, at)?.1.step_by(4).take(MAX_AXES);
        let shape: Vec<_> = axes
            .map(|at| Some(self.word(bytes, at)? as usize))
            .collect::<Option<_>>()?;
        let own_name = text(&bytes[self.element(bytes, at)?.1]);
        let name = path.unwrap_or(own_name);
        let members = shape
            .iter()
            .fold(1_usize, |members, &n| members.saturating_mul(n));
        match class {
            // MATLAB keeps the innards of tables and strings in a matrix without a name.
            _ if name.is_empty() => {}
            CELL => {
                for i in 1..=members {
                    self.array(bytes, at, Some(format!("{name}{{{i}}}")), depth + 1)?;
                }
            }
            STRUCT => {
                let length = self.word(bytes, self.element(bytes, at)?.1.start)?.max(1);
                let fields = bytes[self.element(bytes, at)?.1].chunks(length as usize);
                for i in (1..=members).take_while(|_| fields.len() > 0) {
                    let index = if members > 1 {
                        format!("({i})")
                    } else {
                        String::new()
                    };
                    for field in fields.clone().map(text) {
                        self.array(bytes, at, Some(format!("{name}{index}.{field}")), depth + 1)?;
                    }
                }
            }
            _ => {
                let indices = match class {
                    SPARSE => Some([self.numbers(bytes, at)?, self.numbers(bytes, at)?]),
                    _ => None,
                };
                let (values, is_complex) = (self.numbers(bytes, at)?, flags & COMPLEX_FLAG != 0);
                self.variables.push(Variable {
                    buffer: self.buffer,
                    is_complex,
                    values,
                    indices,
                });
                self.entries.push(Entry { name, shape });
            }
        }
        Some(())
    }
}

/// A name, which has at most 63 characters and is padded with zeros.
fn text(bytes: &[u8]) -> String {
    let name = bytes.iter().take(64).take_while(|&&byte| byte != 0);
    name.map(|&byte| char::from(byte)).collect()
}
