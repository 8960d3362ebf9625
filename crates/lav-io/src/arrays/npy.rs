//! NumPy's `.npy`: a signature, a version, a Python dictionary that describes the array, the data.

use std::borrow::Cow;

use lav_core::{Error, Result, ensure};

use crate::grid::array::{Array, Class, Element};
use crate::grid::quote;

pub(crate) fn read(bytes: Cow<'_, [u8]>) -> Result<Array<'_>> {
    let damaged = || Error::Invalid("the header of the .npy file is damaged or cut short".into());
    let (header, start) = header(&bytes).ok_or_else(damaged)?;
    let value = |key: &str| {
        let (_, rest) = header
            .rsplit_once(&format!("'{key}':"))
            .ok_or_else(damaged)?;
        Ok::<_, Error>(rest.trim_start())
    };
    let shape = shape(value("shape")?).ok_or_else(damaged)?;
    let description = value("descr")?;
    if let Some(list) = description.strip_prefix('[') {
        ensure!(
            shape.len() == 1,
            "an array of records must have one axis, not shape {shape:?}"
        );
        let fields = fields(list)?;
        return Array::of_records(bytes, start, fields, shape[0]);
    }
    let (code, _) = string(description).ok_or_else(damaged)?;
    let element = element(code)?;
    ensure!(
        element.class != Class::Other,
        "the array holds {}, not numbers",
        quote(code)
    );
    let column_major = value("fortran_order")?.starts_with("True");
    Array::new(bytes, start, element, &shape, column_major)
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

fn shape(text: &str) -> Option<Vec<usize>> {
    /// NumPy's own limit.
    const MAX_AXES: usize = 64;
    let (lengths, _) = text.strip_prefix('(')?.split_once(')')?;
    let lengths = lengths
        .split(',')
        .map(str::trim)
        .filter(|length| !length.is_empty());
    // Python 2 wrote 3L.
    let shape: Option<Vec<_>> = lengths
        .map(|n| n.trim_end_matches('L').parse().ok())
        .collect();
    shape.filter(|shape| shape.len() <= MAX_AXES)
}

/// A Python string at the start of `text`, and what follows it.
fn string(text: &str) -> Option<(&str, &str)> {
    let mark = text.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    text[1..].split_once(mark)
}

/// The fields in `('x', '<f8'), ('y', '<f8')]`.
fn fields(mut list: &str) -> Result<Vec<(String, Element)>> {
    let mut fields = Vec::new();
    while !list.starts_with(']') {
        let field = || {
            let (name, rest) = string(list.strip_prefix('(')?)?;
            let (code, rest) = string(rest.trim_start_matches([',', ' ']))?;
            Some((
                name,
                code,
                rest.strip_prefix(')')?.trim_start_matches([',', ' ']),
            ))
        };
        let (name, code, rest) = field().ok_or_else(|| {
            Error::Invalid(format!("the field {} is not a single number", quote(list)))
        })?;
        fields.push((name.into(), element(code)?));
        list = rest;
    }
    Ok(fields)
}

/// What a code such as `<f8` stands for.
fn element(code: &str) -> Result<Element> {
    let bare = code.trim_start_matches(['<', '>', '|', '=']);
    let digits = bare.get(1..).and_then(|rest| rest.split('[').next());
    let size: usize = digits.and_then(|digits| digits.parse().ok()).unwrap_or(0);
    let refuse = |why: &str| {
        Err(Error::Invalid(format!(
            "the array's type {} {why}",
            quote(code)
        )))
    };
    let (class, size) = match (bare.chars().next(), size) {
        (Some('f'), 2 | 4 | 8 | 12 | 16) => (Class::Float, size),
        (Some('i'), 1 | 2 | 4 | 8) => (Class::Signed, size),
        (Some('u' | 'b'), 1 | 2 | 4 | 8) => (Class::Unsigned, size),
        (Some('S' | 'V' | 'M' | 'm'), 1..) => (Class::Other, size),
        (Some('U'), 1..) => (Class::Other, size.saturating_mul(4)),
        (Some('c'), _) => return refuse("is complex; points must be real"),
        (Some('O'), _) => return refuse("holds pickled objects; save it with .astype(float)"),
        _ => return refuse("is unknown"),
    };
    Ok(Element {
        class,
        size,
        big_endian: code.starts_with('>'),
    })
}
