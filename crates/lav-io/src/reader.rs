//! Reading points.

use lav_core::{PointCloud, Result, Table};
use lav_poly::Rational;

use crate::load::gunzip;
use crate::source::Source;
use crate::tabulate;
use crate::text::Header;
use crate::view::View;

/// Points read from a file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Points {
    /// The points, affine, with variables named after the columns.
    pub cloud: PointCloud,
    /// What the user must be told: every row or column left out, and every guess made.
    pub notes: Vec<String>,
    /// For each point, which of the file's data rows it is, counted from 1.
    pub rows: Vec<usize>,
}

/// Points read from a file without rounding.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExactPoints {
    /// One point per row.
    pub rows: Vec<Vec<Rational>>,
    /// The variable names.
    pub names: Vec<String>,
    /// As in [`Points::notes`].
    pub notes: Vec<String>,
}

/// A file with all its columns.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Tabulated {
    /// The columns. Those that [`Points`] has as coordinates have the same names here.
    pub table: Table,
    /// As in [`Points::notes`].
    pub notes: Vec<String>,
    /// As in [`Points::rows`].
    pub rows: Vec<usize>,
}

/// Reads a table of points.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    transpose: bool,
    columns: Vec<String>,
    drop_missing: bool,
    strict: bool,
    header: Option<bool>,
    dataset: Option<String>,
}

impl Reader {
    /// One point per row, all columns of coordinates, and a missing value is an error.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the points are the file's columns.
    pub fn transpose(self, transpose: bool) -> Self {
        Self { transpose, ..self }
    }

    /// The coordinates to take, in this order: names, numbers from 1, or ranges such as `2-5` and
    /// `2-`. A name wins over a number. With [`transpose`](Self::transpose) these are rows.
    pub fn columns(self, columns: Vec<String>) -> Self {
        Self { columns, ..self }
    }

    /// Whether points with a missing or infinite coordinate are left out.
    pub fn drop_missing(self, drop_missing: bool) -> Self {
        Self {
            drop_missing,
            ..self
        }
    }

    /// Whether a gap among the numbers of a [`table`](Self::table) is an error, as it is in points.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// The sheet, array or data set to read, by name or by number from 1, if the file has several.
    pub fn dataset(self, dataset: Option<String>) -> Self {
        Self { dataset, ..self }
    }

    /// Whether the table's first row names its columns; `None` finds out.
    pub fn header(self, header: Option<bool>) -> Self {
        Self { header, ..self }
    }

    /// The points in the bytes of a file, whose format is recognised from those bytes.
    pub fn points(&self, bytes: &[u8]) -> Result<Points> {
        let bytes = gunzip(bytes)?;
        let mut view = self.view(&bytes)?;
        let (data, rows) = view.floats(self.drop_missing)?;
        let mut cloud = PointCloud::from_flat(data, view.names.len())?;
        cloud = cloud.with_names(view.names)?;
        Ok(Points {
            cloud,
            notes: view.frame.notes,
            rows,
        })
    }

    /// Every column of the file: numbers with NaN for gaps, and text as text.
    ///
    /// A role is set only where the file or [`columns`](Self::columns) states it.
    pub fn table(&self, bytes: &[u8]) -> Result<Tabulated> {
        let bytes = gunzip(bytes)?;
        let mut view = self.view(&bytes)?;
        let (table, rows) = tabulate::table(&mut view, self.strict, self.drop_missing)?;
        let notes = view.frame.notes;
        Ok(Tabulated { table, notes, rows })
    }

    /// The same points as exact rational numbers: `0.1` is 1/10, and integers have any size.
    pub fn exact(&self, bytes: &[u8]) -> Result<ExactPoints> {
        let bytes = gunzip(bytes)?;
        let mut view = self.view(&bytes)?;
        let (data, rows) = view.values(self.drop_missing, |frame, row, column| {
            (frame.grid.exact(row, column)).map_err(|error| error.at(frame.grid.place(row, column)))
        })?;
        let mut data = data.into_iter();
        let rows = rows
            .iter()
            .map(|_| data.by_ref().take(view.names.len()).collect());
        Ok(ExactPoints {
            rows: rows.collect(),
            names: view.names,
            notes: view.frame.notes,
        })
    }

    fn view<'a>(&self, bytes: &'a [u8]) -> Result<View<'a>> {
        let header = match self.header {
            Some(true) => Header::Present,
            Some(false) => Header::Absent,
            None => Header::Detect,
        };
        let frame = Source::open(bytes, self.dataset.as_deref())?.into_frame(header)?;
        if self.transpose {
            View::of_columns(frame, &self.columns)
        } else {
            View::of_rows(frame, &self.columns)
        }
    }
}
