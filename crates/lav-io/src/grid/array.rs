//! A matrix of typed numbers, read where it lies in the bytes of a file.

use std::borrow::Cow;

use lav_core::{Error, Result, ensure};
use lav_poly::{Rational, parse_rational};

use super::{Frame, Grid, Kind, exact_float};
use crate::limits::{self, MAX_CELLS};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Signed,
    Unsigned,
    Float,
    /// A field of a record that holds a label or a date.
    Other,
}

/// How one number is stored.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Element {
    pub(crate) class: Class,
    /// In bytes: at most 8 for an integer; 2, 4, 8, 12 or 16 for a float.
    pub(crate) size: usize,
    pub(crate) big_endian: bool,
}

impl Element {
    fn bits(self, bytes: &[u8]) -> u128 {
        let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        if self.big_endian {
            bytes[..self.size].iter().fold(0, append)
        } else {
            bytes[..self.size].iter().rev().fold(0, append)
        }
    }

    pub(crate) fn integer(self, bytes: &[u8]) -> i128 {
        let unused = if self.class == Class::Signed {
            128 - 8 * self.size
        } else {
            0
        };
        (self.bits(bytes) as i128) << unused >> unused
    }

    fn float(self, bytes: &[u8]) -> f64 {
        match (self.class, self.size) {
            (Class::Other, _) => f64::NAN,
            (Class::Signed | Class::Unsigned, _) => self.integer(bytes) as f64,
            (_, 8) => f64::from_bits(self.bits(bytes) as u64),
            (_, 4) => f32::from_bits(self.bits(bytes) as u32).into(),
            (_, 2) => half(self.bits(bytes) as u16),
            _ => extended(self.bits(bytes)),
        }
    }
}

/// IEEE binary16.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 0x1f), f64::from(bits & 0x3ff));
    let size = match exponent {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2_f64.powi(exponent - 25),
    };
    if bits >> 15 == 0 { size } else { -size }
}

/// The 80-bit `long double` of x86, whose leading bit is stored. NaN if that bit is wrong, as it
/// is for half of all numbers in the 128-bit format that other processors store under the same name.
fn extended(bits: u128) -> f64 {
    let (mantissa, exponent) = (bits as u64, (bits >> 64) as i32 & 0x7fff);
    if (mantissa >> 63 == 1) != (exponent != 0) {
        return f64::NAN;
    }
    let power = exponent - 16383;
    let size =
        mantissa as f64 * 2_f64.powi(-63) * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2);
    if bits >> 79 & 1 == 0 { size } else { -size }
}

pub(crate) struct Array<'a> {
    bytes: Cow<'a, [u8]>,
    height: usize,
    /// Bytes from one row to the next.
    stride: usize,
    /// For each column, where it starts and what it holds.
    columns: Vec<(usize, Element)>,
    names: Option<Vec<String>>,
    pub(crate) notes: Vec<String>,
}

impl<'a> Array<'a> {
    /// An array at `bytes[start..]` whose first axis counts points. The other axes are flattened
    /// with the last varying fastest, whichever order the file has.
    pub(crate) fn new(
        bytes: Cow<'a, [u8]>,
        start: usize,
        element: Element,
        shape: &[usize],
        column_major: bool,
    ) -> Result<Self> {
        let cells = require_size(shape, element.size, bytes.len() - start)?;
        let (height, inner) = (shape[0], &shape[1..]);
        let offset = |column: usize| {
            if !column_major {
                return column;
            }
            let (mut rest, mut offset) = (column, 0);
            for &length in inner.iter().rev() {
                (rest, offset) = (rest / length, offset * length + rest % length);
            }
            offset * height
        };
        let (width, mut columns) = (cells / height, Vec::new());
        limits::reserve(&mut columns, width)?;
        columns.extend((0..width).map(|column| (start + offset(column) * element.size, element)));
        let mut notes = Vec::new();
        if inner.len() > 1 {
            notes.push(format!(
                "the array of shape {shape:?} is read as {height} points of {width} coordinates, \
                 the last index varying fastest"
            ));
        }
        let stride = element.size * if column_major { 1 } else { width };
        Ok(Self {
            bytes,
            height,
            stride,
            columns,
            names: None,
            notes,
        })
    }

    /// `height` records at `bytes[start..]`, with a column for each field.
    pub(crate) fn of_records(
        bytes: Cow<'a, [u8]>,
        start: usize,
        fields: Vec<(String, Element)>,
        height: usize,
    ) -> Result<Self> {
        let (mut stride, mut names, mut columns) = (0_usize, Vec::new(), Vec::new());
        for (name, element) in fields {
            // Padding has no name.
            if !name.is_empty() {
                names.push(name);
                columns.push((start.saturating_add(stride), element));
            }
            stride = stride.saturating_add(element.size);
        }
        require_size(&[height, columns.len()], 0, 0)?;
        require_size(&[height], stride, bytes.len() - start)?;
        Ok(Self {
            bytes,
            height,
            stride,
            columns,
            names: Some(names),
            notes: Vec::new(),
        })
    }

    pub(crate) fn into_frame(mut self) -> Frame<'a> {
        let (header, notes) = (self.names.take(), std::mem::take(&mut self.notes));
        Frame {
            is_matrix: header.is_none(),
            header,
            notes,
            ..Frame::new(self)
        }
    }

    fn cell(&self, row: usize, column: usize) -> (Element, &[u8]) {
        let (start, element) = self.columns[column];
        (element, &self.bytes[start + row * self.stride..])
    }
}

/// The number of entries, if there are some and the file holds them all.
fn require_size(shape: &[usize], size: usize, available: usize) -> Result<usize> {
    let cells = shape
        .iter()
        .fold(1_usize, |cells, &length| cells.saturating_mul(length));
    ensure!(
        !shape.is_empty(),
        "the array is a single number, not a table of points"
    );
    ensure!(
        cells > 0,
        "there are no points: the array has shape {shape:?}"
    );
    if cells > MAX_CELLS {
        return Err(Error::TooLarge(format!(
            "the array of shape {shape:?} has more than {MAX_CELLS} entries, which is the limit"
        )));
    }
    ensure!(
        cells.saturating_mul(size) <= available,
        "the file is cut short: an array of shape {shape:?} does not fit in its {available} bytes"
    );
    Ok(cells)
}

impl Grid for Array<'_> {
    fn height(&self) -> usize {
        self.height
    }

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn kind(&self, row: usize, column: usize) -> Kind {
        match self.columns[column].1.class {
            Class::Other => Kind::Text,
            Class::Float if self.float(row, column).is_nan() => Kind::Missing,
            Class::Float => Kind::Real,
            Class::Signed | Class::Unsigned => Kind::Integer,
        }
    }

    fn text(&self, row: usize, column: usize) -> Cow<'_, str> {
        let (element, bytes) = self.cell(row, column);
        match (element.class, element.size) {
            (Class::Other, _) => "text".into(),
            (Class::Float, 4) => format!("{:?}", element.float(bytes) as f32).into(),
            (Class::Float, _) => format!("{:?}", element.float(bytes)).into(),
            _ => element.integer(bytes).to_string().into(),
        }
    }

    fn float(&self, row: usize, column: usize) -> f64 {
        let (element, bytes) = self.cell(row, column);
        element.float(bytes)
    }

    fn exact(&self, row: usize, column: usize) -> Result<Option<Rational>> {
        let (element, bytes) = self.cell(row, column);
        match element.class {
            Class::Signed | Class::Unsigned => parse_rational(&self.text(row, column)).map(Some),
            _ => exact_float(element.float(bytes), element.size == 4),
        }
    }

    fn row_place(&self, row: usize) -> String {
        format!("row {}", row + 1)
    }
}
