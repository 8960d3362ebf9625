//! Reading points.

use std::borrow::Cow;
use std::path::Path;

use lav_core::Result;

use crate::contents::{Contents, ExactPoints, Points, Tabulated};
use crate::data::Data;
use crate::distances::{DistanceFormat, Distances};
use crate::load;
use crate::request::{Axis, Request};
use crate::source::Source;

/// Reads a table of points.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    request: Request,
}

impl Reader {
    /// One point per row, all columns of coordinates, and a missing value is an error.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the points are the file's columns.
    pub fn transpose(mut self, transpose: bool) -> Self {
        self.request.transpose = transpose;
        self
    }

    /// The coordinates to take, in this order: names, numbers from 1, or ranges such as `2-5` and
    /// `2-`. A name wins over a number. With [`transpose`](Self::transpose) these are rows.
    pub fn columns(mut self, columns: Vec<String>) -> Self {
        self.request.columns = columns;
        self
    }

    /// Whether points with a missing or infinite coordinate are left out.
    pub fn drop_missing(mut self, drop_missing: bool) -> Self {
        self.request.drop_missing = drop_missing;
        self
    }

    /// Whether a missing value is an error even in a [`table`](Self::table), or in a scan.
    pub fn strict(mut self, strict: bool) -> Self {
        self.request.strict = strict;
        self
    }

    /// Whether the table's first row names its columns; `None` finds out.
    pub fn header(mut self, header: Option<bool>) -> Self {
        self.request.header = header;
        self
    }

    /// The sheet, array or data set to read, by name or by number from 1, if the file has several.
    /// Arrays named with commas between them are put side by side.
    pub fn dataset(mut self, dataset: Option<String>) -> Self {
        self.request.dataset = dataset;
        self
    }

    /// The axis that counts the points in a stack of matrices; `None` judges by the shape.
    pub fn point_axis(mut self, axis: Option<Axis>) -> Self {
        self.request.axis = axis;
        self
    }

    /// Whether to remove rigid motion from points that are lists of positions `x y z`.
    pub fn align(mut self, align: bool) -> Self {
        self.request.align = align;
        self
    }

    /// The contents of a file, or of standard input for `-`. Binary PLY, Parquet and HDF5 are read
    /// in pieces, so this needs less memory than [`load`](crate::load) and [`parse`](Self::parse).
    ///
    /// Errors do not name the file: add it with [`lav_core::Error::at`].
    pub fn open(&self, path: &Path) -> Result<Contents<'static>> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let (_, extension) = name
            .trim_end_matches(".gz")
            .rsplit_once('.')
            .unwrap_or_default();
        self.read(load::open(path)?, extension)
    }

    /// The contents of a file with these bytes.
    pub fn parse<'a>(&self, bytes: impl Into<Cow<'a, [u8]>>) -> Result<Contents<'a>> {
        self.read(Data::Bytes(load::gunzip(bytes.into())?), "")
    }

    fn read<'a>(&self, data: Data<'a>, extension: &str) -> Result<Contents<'a>> {
        let request = Request {
            extension: extension.into(),
            ..self.request.clone()
        };
        Ok(Contents {
            source: Source::open(data, &request)?,
            request,
        })
    }

    /// The [points](Contents::points) in the bytes of a file.
    pub fn points(&self, bytes: &[u8]) -> Result<Points> {
        self.parse(bytes)?.points()
    }

    /// The [table](Contents::table) in the bytes of a file, with all its columns.
    pub fn table(&self, bytes: &[u8]) -> Result<Tabulated> {
        self.parse(bytes)?.table()
    }

    /// The points in the bytes of a file as [exact](Contents::exact) rational numbers.
    pub fn exact(&self, bytes: &[u8]) -> Result<ExactPoints> {
        self.parse(bytes)?.exact()
    }
}

/// The distance matrix in the bytes of a file, which may be in any format that points may be in.
///
/// ```
/// use lav_io::{DistanceFormat, Entries};
///
/// let matrix = lav_io::distances(b"3, 4\n5\n", DistanceFormat::Upper)?;
/// assert_eq!((matrix.size, matrix.entries), (3, Entries::Lower(vec![3.0, 4.0, 5.0])));
/// # Ok::<(), lav_core::Error>(())
/// ```
pub fn distances(bytes: &[u8], format: DistanceFormat) -> Result<Distances> {
    Reader::new().parse(bytes)?.distances(format)
}
