//! Cells that a format's reader has already decoded, held row by row as floats.

use std::borrow::Cow;

use lav_core::{Error, Result};
use lav_poly::Rational;

use super::{Grid, Kind, exact_float};

/// Integers up to this size are floats exactly.
const EXACT_INTEGERS: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// What the floats of one column stand for. NaN is always a gap.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Storage {
    Double,
    Single,
    Integer,
    /// Places in this list.
    Labels(Vec<String>),
}

pub(crate) struct Dense {
    values: Vec<f64>,
    height: usize,
    columns: Vec<Storage>,
    /// What the format calls a row, such as "vertex".
    noun: &'static str,
}

impl Dense {
    /// `values` holds whole rows, and there is at least one column.
    pub(crate) fn new(values: Vec<f64>, columns: Vec<Storage>, noun: &'static str) -> Self {
        Self {
            height: values.len() / columns.len(),
            values,
            columns,
            noun,
        }
    }

    fn value(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.columns.len() + column]
    }
}

impl Grid for Dense {
    fn height(&self) -> usize {
        self.height
    }

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn kind(&self, row: usize, column: usize) -> Kind {
        match self.columns[column] {
            _ if self.value(row, column).is_nan() => Kind::Missing,
            Storage::Double | Storage::Single => Kind::Real,
            Storage::Integer => Kind::Integer,
            Storage::Labels(_) => Kind::Text,
        }
    }

    fn text(&self, row: usize, column: usize) -> Cow<'_, str> {
        let value = self.value(row, column);
        match &self.columns[column] {
            _ if value.is_nan() => "".into(),
            Storage::Double => format!("{value:?}").into(),
            Storage::Single => format!("{:?}", value as f32).into(),
            Storage::Integer => value.to_string().into(),
            Storage::Labels(labels) => labels[value as usize].as_str().into(),
        }
    }

    fn float(&self, row: usize, column: usize) -> f64 {
        match self.columns[column] {
            Storage::Labels(_) => f64::NAN,
            _ => self.value(row, column),
        }
    }

    fn exact(&self, row: usize, column: usize) -> Result<Option<Rational>> {
        let value = self.float(row, column);
        match self.columns[column] {
            Storage::Integer if value.abs() >= EXACT_INTEGERS => Err(Error::Invalid(
                "integers beyond 2^53 are rounded in this format; save them as CSV or .npy".into(),
            )),
            Storage::Integer => Ok(Rational::try_from(value).ok()),
            ref storage => exact_float(value, *storage == Storage::Single),
        }
    }

    fn row_place(&self, row: usize) -> String {
        format!("{} {}", self.noun, row + 1)
    }

    fn take_finite(&mut self, columns: &[usize]) -> Option<Vec<f64>> {
        let width = self.columns.len();
        let is_label = |&j: &usize| matches!(self.columns[j], Storage::Labels(_));
        let is_finite = |row: &[f64]| columns.iter().all(|&j| row[j].is_finite());
        if !columns.is_sorted()
            || columns.iter().any(is_label)
            || !self.values.chunks_exact(width).all(is_finite)
        {
            return None;
        }
        let mut values = std::mem::take(&mut self.values);
        if columns.len() < width {
            // The columns rise, so no number is overwritten before it has moved.
            for row in 0..self.height {
                for (k, &j) in columns.iter().enumerate() {
                    values[row * columns.len() + k] = values[row * width + j];
                }
            }
            values.truncate(self.height * columns.len());
        }
        values.shrink_to_fit();
        Some(values)
    }
}
