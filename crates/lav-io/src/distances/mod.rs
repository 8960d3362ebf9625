//! Ripser's formats for distance matrices.

mod dense;
mod sparse;

use lav_core::{Error, Result};

use crate::grid::{Cells, Grid, Kind, quote};
use crate::source::Source;

/// How a file lists distances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistanceFormat {
    /// The square matrix: Ripser's `distance`.
    Full,
    /// The entries below the diagonal, row by row: `lower-distance`.
    Lower,
    /// The entries above the diagonal, row by row, as from `pdist`: `upper-distance`.
    Upper,
    /// One edge `i j distance` per line, with points counted from 0: `sparse`.
    Sparse,
}

/// Distances read from a file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Distances {
    /// The number of points.
    pub size: usize,
    /// The distances, none negative or NaN.
    pub entries: Entries,
    /// What the user must be told.
    pub notes: Vec<String>,
}

/// The two ways to hold distances.
#[derive(Debug, Clone, PartialEq)]
pub enum Entries {
    /// d(1,0), d(2,0), d(2,1), d(3,0), …, with infinity where there is no edge.
    Lower(Vec<f64>),
    /// Finite edges `(i, j, distance)` with `i > j`, sorted, each once.
    Edges(Vec<(usize, usize, f64)>),
}

pub(crate) fn read(source: Source<'_>, format: DistanceFormat) -> Result<Distances> {
    match (source, format) {
        (Source::Fixed(Cells::Sparse(matrix)), _) => sparse::of_matrix(matrix, format),
        (source, DistanceFormat::Sparse) => sparse::read(source),
        (source, _) => dense::read(source, format),
    }
}

/// The distance in a cell: a number that is not negative, or infinity.
fn distance(grid: &dyn Grid, row: usize, column: usize) -> Result<f64> {
    let fault = match (grid.float(row, column), grid.kind(row, column)) {
        // Adding zero turns −0 into 0.
        (value, _) if value >= 0.0 => return Ok(value + 0.0),
        (_, Kind::Text) => return Err(grid.not_a_number(row, column, "")),
        (_, Kind::Missing) => "the distance is missing; `inf` stands for no edge".into(),
        _ => format!(
            "the distance {} is negative",
            quote(&grid.text(row, column))
        ),
    };
    Err(Error::Invalid(fault).at(grid.place(row, column)))
}
