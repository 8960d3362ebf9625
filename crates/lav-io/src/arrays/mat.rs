//! MATLAB's level 5 files (`-v6`, `-v7`, `scipy.io.savemat`).
//!
//! After a header of 128 bytes come tagged elements. A variable is one element, perhaps
//! compressed, holding four more: flags, dimensions, name and data.

use std::borrow::Cow;
use std::ops::Range;

use flate2::read::ZlibDecoder;
use lav_core::{Error, Result, ensure};

use crate::dataset::{self, Entry};
use crate::grid::array::{Array, Class, Element};
use crate::grid::quote;
use crate::limits::{self, MAX_BYTES};
use crate::load::{measure, read_whole};

const HEADER: usize = 128;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
/// The classes from `double` to `uint64`; the others are cells, structs, text and sparse matrices.
const NUMERIC: Range<u32> = 6..16;
const COMPLEX_FLAG: u32 = 0x800;
/// More dimensions than this are damage.
const MAX_AXES: usize = 64;

struct Variable<'a> {
    name: String,
    shape: Vec<usize>,
    is_complex: bool,
    element: Element,
    bytes: Cow<'a, [u8]>,
    data: Range<usize>,
}

/// The file's only numeric matrix; scalars and, beside a matrix, vectors are passed over.
pub(crate) fn read<'a>(bytes: &'a [u8], wanted: Option<&str>) -> Result<Array<'a>> {
    let damaged = || Error::Invalid("the .mat file is damaged or cut short".into());
    let tags = Tags {
        big_endian: bytes.get(HEADER - 2..HEADER).ok_or_else(damaged)? == b"MI",
    };
    let (mut at, mut inflated, mut variables) = (HEADER, 0, Vec::new());
    while at < bytes.len() {
        let (kind, data, next) = tags.element(bytes, at).ok_or_else(damaged)?;
        let element = if kind == COMPRESSED {
            let size = measure(&mut ZlibDecoder::new(&bytes[data.clone()]))?;
            inflated += size;
            if inflated > MAX_BYTES as u64 {
                return Err(limits::too_many_bytes());
            }
            read_whole(&mut ZlibDecoder::new(&bytes[data]), size)?.into()
        } else {
            Cow::Borrowed(&bytes[at..data.end])
        };
        variables.extend(tags.variable(element).ok_or_else(damaged)?);
        at = next;
    }
    let entry = |v: &Variable<'_>| Entry {
        name: v.name.clone(),
        shape: v.shape.clone(),
    };
    let (entries, mut notes): (Vec<_>, _) = (variables.iter().map(entry).collect(), Vec::new());
    let Variable {
        name,
        shape,
        is_complex,
        element,
        bytes,
        data,
    } = variables.swap_remove(dataset::choose(&entries, wanted, &mut notes)?);
    ensure!(
        !is_complex,
        "{} is complex; points must be real",
        quote(&name)
    );
    let size = shape
        .iter()
        .fold(element.size, |size, &n| size.saturating_mul(n));
    if size != data.len() {
        return Err(damaged());
    }
    let mut array = Array::new(bytes, data.start, element, &shape, true)?;
    array.notes.append(&mut notes);
    Ok(array)
}

/// Reads elements in the file's byte order. `None` means damage.
#[derive(Clone, Copy)]
struct Tags {
    big_endian: bool,
}

impl Tags {
    fn word(self, bytes: &[u8], at: usize) -> Option<u32> {
        let word = *bytes.get(at..)?.first_chunk()?;
        Some(if self.big_endian {
            u32::from_be_bytes(word)
        } else {
            u32::from_le_bytes(word)
        })
    }

    /// The type and the data of the element at `at`, and where the next one starts.
    fn element(self, bytes: &[u8], at: usize) -> Option<(u32, Range<usize>, usize)> {
        let tag = self.word(bytes, at)?;
        // Up to four bytes of data are packed into the tag.
        let (kind, start, size) = match tag >> 16 {
            0 => (tag, at + 8, self.word(bytes, at + 4)? as usize),
            size @ 1..=4 => (tag & 0xffff, at + 4, size as usize),
            _ => return None,
        };
        let end = start.checked_add(size).filter(|&end| end <= bytes.len())?;
        let next = if kind == COMPRESSED {
            end
        } else {
            at + (end - at).next_multiple_of(8)
        };
        Some((kind, start..end, next))
    }

    /// The variable in an element, if it is a full numeric array.
    fn variable(self, bytes: Cow<'_, [u8]>) -> Option<Option<Variable<'_>>> {
        let (kind, contents, _) = self.element(&bytes, 0)?;
        if kind != MATRIX || contents.is_empty() {
            return Some(None);
        }
        let (_, flags, next) = self.element(&bytes, contents.start)?;
        let flags = self.word(&bytes, flags.start)?;
        if !NUMERIC.contains(&(flags & 0xff)) {
            return Some(None);
        }
        let (_, axes, next) = self.element(&bytes, next)?;
        let (_, name, next) = self.element(&bytes, next)?;
        let (storage, data, _) = self.element(&bytes, next)?;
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
        let shape = axes
            .step_by(4)
            .take(MAX_AXES)
            .map(|at| Some(self.word(&bytes, at)? as usize));
        let variable = Variable {
            name: String::from_utf8_lossy(&bytes[name]).into(),
            shape: shape.collect::<Option<_>>()?,
            is_complex: flags & COMPLEX_FLAG != 0,
            element: Element {
                class,
                size,
                big_endian: self.big_endian,
            },
            bytes,
            data,
        };
        // MATLAB keeps the innards of tables and strings in a matrix without a name.
        Some((!variable.name.is_empty()).then_some(variable))
    }
}
