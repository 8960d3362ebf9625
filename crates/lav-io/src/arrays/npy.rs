//! NumPy's `.npy`: a signature, a version, a Python dictionary that describes the array, the data.

use std::borrow::Cow;

use lav_core::{Error, Result, ensure};

use super::stack::{Custom, Stored};
use crate::grid::array::{Array, Member};
use crate::grid::element::{Class, Element};
use crate::grid::{Frame, quote};
use crate::request::Request;

/// Ticks to the second for each unit of time. Months and years are the Gregorian means.
const RATES: &[(&str, f64)] = &[
    ("as", 1e18),
    ("fs", 1e15),
    ("ps", 1e12),
    ("ns", 1e9),
    ("us", 1e6),
    ("ms", 1e3),
    ("s", 1.0),
    ("m", 1.0 / 60.0),
    ("h", 1.0 / 3600.0),
    ("D", 1.0 / 86_400.0),
    ("W", 1.0 / 604_800.0),
    ("M", 1.0 / 2_629_746.0),
    ("Y", 1.0 / 31_556_952.0),
];

fn damaged() -> Error {
    Error::Invalid("the header of the .npy file is damaged or cut short".into())
}

pub(crate) fn read<'a>(bytes: Cow<'a, [u8]>, request: &Request) -> Result<Frame<'a>> {
    let (header, start) = header(&bytes).ok_or_else(damaged)?;
    let shape = value(&header, "shape")
        .and_then(shape)
        .ok_or_else(damaged)?
        .0;
    let (_, description) = header.split_once("'descr':").ok_or_else(damaged)?;
    if let Some(list) = description.trim_start().strip_prefix('[') {
        ensure!(
            shape.len() == 1,
            "an array of records must have one axis, not shape {shape:?}"
        );
        let (members, stride) = members(list, bytes.len())?;
        return Array::of_records(bytes, start, members, stride, shape[0]);
    }
    let (code, _) = string(description.trim_start()).ok_or_else(damaged)?;
    let element = element(&code)?;
    ensure!(
        !element.is_text() && !matches!(element.class, Class::Date(_)),
        "the array holds {}, not numbers",
        quote(&code)
    );
    let column_major = value(&header, "fortran_order")
        .ok_or_else(damaged)?
        .starts_with("True");
    let custom = Custom::NumPy;
    let mut frame = Stored {
        bytes,
        start,
        element,
        shape,
        column_major,
        custom,
    }
    .into_frame(request)?;
    if matches!(element.class, Class::Duration(_)) {
        frame.notes.push("the durations are read as seconds".into());
    }
    Ok(frame)
}

/// The shape of the array that begins with these bytes, if it holds numbers. The fields of records
/// count as a second axis.
pub(crate) fn outline(head: &[u8]) -> Option<Vec<usize>> {
    let (header, _) = header(head)?;
    let (mut shape, _) = shape(value(&header, "shape")?)?;
    let description = header.split_once("'descr':")?.1.trim_start();
    match description.strip_prefix('[') {
        Some(list) => shape.push(members(list, usize::from(u16::MAX)).ok()?.0.len()),
        None if element(&string(description)?.0).is_ok_and(Element::is_text) => return None,
        None => {}
    }
    Some(shape)
}

/// What follows a key that comes after the names of the fields.
fn value<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.rsplit_once(&format!("'{key}':"))?.1.trim_start())
}

/// The dictionary, and where the data start.
fn header(bytes: &[u8]) -> Option<(String, usize)> {
    let (start, length) = match *bytes.get(6..)? {
        [1, _, a, b, ..] => (10_usize, u16::from_le_bytes([a, b]).into()),
        [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return None,
    };
    let end = start.checked_add(length)?;
    // Versions 1 and 2 are in Latin-1.
    let text = match std::str::from_utf8(bytes.get(start..end)?) {
        Ok(text) => text.into(),
        Err(_) => bytes[start..end].iter().copied().map(char::from).collect(),
    };
    Some((text, end))
}

/// A tuple of lengths at the start of `text`, and what follows it.
fn shape(text: &str) -> Option<(Vec<usize>, &str)> {
    /// NumPy's own limit.
    const MAX_AXES: usize = 64;
    let (lengths, rest) = text.strip_prefix('(')?.split_once(')')?;
    let lengths = lengths
        .split(',')
        .map(str::trim)
        .filter(|length| !length.is_empty());
    // Python 2 wrote 3L.
    let shape: Option<Vec<_>> = lengths
        .map(|n| n.trim_end_matches('L').parse().ok())
        .collect();
    Some((shape.filter(|shape| shape.len() <= MAX_AXES)?, rest))
}

/// A Python string at the start of `text`, and what follows it. Escapes for characters that
/// cannot be printed become blanks.
fn string(text: &str) -> Option<(String, &str)> {
    let (mut rest, mut string) = (text.chars(), String::new());
    let mark = rest.next().filter(|c| matches!(c, '\'' | '"'))?;
    loop {
        string.push(match rest.next()? {
            c if c == mark => return Some((string, rest.as_str())),
            '\\' => match rest.next()? {
                c @ ('\\' | '\'' | '"') => c,
                'x' => rest.nth(1).map(|_| ' ')?,
                'u' => rest.nth(3).map(|_| ' ')?,
                'U' => rest.nth(7).map(|_| ' ')?,
                _ => ' ',
            },
            c => c,
        });
    }
}

/// The cells and the size of a record like `('x', '<f8'), ('v', '<f4', (3,))]`, in a file of
/// `limit` bytes.
fn members(mut list: &str, limit: usize) -> Result<(Vec<Member>, usize)> {
    let (mut members, mut stride) = (Vec::new(), 0_usize);
    while !list.starts_with(']') {
        let field = || {
            let (name, rest) = string(list.strip_prefix('(')?)?;
            let (code, rest) = string(rest.trim_start_matches([',', ' ']))?;
            let (shape, rest) =
                shape(rest.trim_start_matches([',', ' '])).unwrap_or((Vec::new(), rest));
            let count = shape.into_iter().try_fold(1, usize::checked_mul)?;
            Some((
                name,
                code,
                count,
                rest.strip_prefix(')')?.trim_start_matches([',', ' ']),
            ))
        };
        let (name, code, count, rest) = field().ok_or_else(|| {
            Error::Invalid(format!(
                "the field {} is not a number or an array of them",
                quote(list)
            ))
        })?;
        let element =
            element(&code).map_err(|error| error.at(format_args!("column {}", quote(&name))))?;
        let (start, size) = (stride, element.size.saturating_mul(count));
        stride = stride.saturating_add(size);
        // An empty array may be shorter than one record, and is refused for being empty.
        ensure!(
            count == 1 || stride <= limit,
            "the file is cut short: a record does not fit in it"
        );
        // Padding has no name.
        for k in (0..count).filter(|_| !name.is_empty()) {
            let name = if count == 1 {
                name.clone()
            } else {
                format!("{name:.64}_{}", k + 1)
            };
            members.push(Member {
                name,
                offset: start.saturating_add(k * element.size),
                element,
            });
        }
        list = rest;
    }
    Ok((members, stride))
}

/// What a code such as `<f8` stands for.
fn element(code: &str) -> Result<Element> {
    let bare = code.trim_start_matches(['<', '>', '|', '=']);
    let (kind, unit) = bare
        .trim_end_matches(']')
        .split_once('[')
        .unwrap_or((bare, ""));
    let size: usize = kind
        .get(1..)
        .and_then(|digits| digits.parse().ok())
        .unwrap_or(0);
    let rate = RATES
        .iter()
        .find(|(name, _)| *name == unit)
        .map(|&(_, rate)| rate);
    let refuse = |why: &str| Err(Error::Invalid(format!("the type {} {why}", quote(code))));
    let (class, size) = match (bare.chars().next(), size, rate) {
        (Some('f'), 2 | 4 | 8 | 12 | 16, _) => (Class::Float, size),
        (Some('i'), 1 | 2 | 4 | 8, _) => (Class::Signed, size),
        (Some('u' | 'b'), 1 | 2 | 4 | 8, _) => (Class::Unsigned, size),
        (Some('m'), 8, Some(rate)) => (Class::Duration(rate), size),
        (Some('M'), 8, Some(rate)) => (Class::Date(rate), size),
        (Some('S' | 'V'), 1.., _) => (Class::Bytes, size),
        (Some('U'), 1.., _) => (Class::Unicode, size.saturating_mul(4)),
        (Some('c'), ..) => return refuse("is complex; points must be real"),
        (Some('O'), ..) => return refuse("holds pickled objects; save it with .astype(float)"),
        _ => return refuse("is unknown"),
    };
    Ok(Element {
        class,
        size,
        big_endian: code.starts_with('>'),
    })
}
