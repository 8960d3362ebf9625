//! Square and triangular distance matrices.
//!
//! Ripser reads a triangle as one stream of numbers. So do we, unless the lengths of the rows show
//! that the file is something else: n(n+1)/2 numbers with the diagonal would pass for n+1 points.

use std::ops::Range;

use lav_core::{Error, Result, ensure};

use super::{DistanceFormat, Distances, Entries, distance};
use crate::grid::{Grid, Kind, count, quote};
use crate::limits;
use crate::source::Source;
use crate::text;

/// How far, relative to the largest distance, d(i,j) may be from d(j,i) and d(i,i) from 0. Single
/// precision and six printed digits stay well within it.
const SLACK: f64 = 1e-4;

/// The cells that hold distances: for each row of the grid that has any, a range of columns.
struct Rows<'a> {
    grid: Box<dyn Grid + 'a>,
    spans: Vec<(usize, Range<usize>)>,
    notes: Vec<String>,
}

pub(super) fn read(source: Source<'_>, format: DistanceFormat) -> Result<Distances> {
    let mut rows = Rows::new(source)?;
    let lengths: Vec<_> = rows.spans.iter().map(|(_, span)| span.len()).collect();
    let height = lengths.len();
    let rises = lengths.iter().copied().eq(1..=height);
    let falls = lengths.iter().copied().eq((1..=height).rev());
    let is_square = height > 1 && lengths.iter().all(|&length| length == height);
    let (size, lower) = match format {
        _ if is_square => (height, rows.square()?),
        DistanceFormat::Lower | DistanceFormat::Full if rises => rows.triangle(false)?,
        DistanceFormat::Upper | DistanceFormat::Full if falls => rows.triangle(true)?,
        DistanceFormat::Full => return Err(rows.not_square(&lengths)),
        _ if rises || falls => {
            let (shape, name) = if rises {
                ("longer", "lower")
            } else {
                ("shorter", "upper")
            };
            return Err(Error::Invalid(format!(
                "each row is {shape} than the one before: this is --format {name}-distance"
            )));
        }
        _ => rows.stream(format == DistanceFormat::Upper, &lengths)?,
    };
    Ok(Distances {
        size,
        entries: Entries::Lower(lower),
        notes: rows.notes,
    })
}

impl<'a> Rows<'a> {
    fn new(source: Source<'a>) -> Result<Self> {
        let (grid, notes, first): (Box<dyn Grid>, _, _) = match source {
            Source::Table(table) => {
                let mut table = text::ragged(table)?;
                let notes = std::mem::take(&mut table.notes);
                let spans = (0..table.height())
                    .map(|row| (row, 0..table.filled(row)))
                    .collect();
                (Box::new(table), notes, spans)
            }
            array => {
                let frame = array.into_frame(text::Header::Absent)?;
                let spans = (0..frame.grid.height()).map(|row| (row, 0..frame.grid.width()));
                let spans = spans.collect();
                (frame.grid, frame.notes, spans)
            }
        };
        let mut rows = Self {
            grid,
            spans: first,
            notes,
        };
        rows.drop_labels();
        // A spreadsheet pads an upper triangle with empty cells.
        for (row, span) in &mut rows.spans {
            span.start =
                (span.clone().find(|&c| !rows.grid.text(*row, c).is_empty())).unwrap_or(span.end);
        }
        rows.spans.retain(|(_, span)| !span.is_empty());
        Ok(rows)
    }

    /// Drops a row and a column that name or number the points, as pandas and R write them.
    fn drop_labels(&mut self) {
        let (grid, height) = (&*self.grid, self.spans.len());
        let counts = |cells: &mut dyn Iterator<Item = (usize, usize)>| {
            let mut values = cells
                .map(|(row, column)| grid.float(row, column))
                .peekable();
            let start = values.peek().copied().filter(|&x| x == 0.0 || x == 1.0);
            start.is_some_and(|start| values.zip(0..).all(|(x, i)| x == start + f64::from(i)))
        };
        let is_full = |length: usize, skipped: usize| {
            height > 2
                && self.spans[skipped..]
                    .iter()
                    .all(|(_, span)| span.len() == length)
        };
        let has_corner = grid.text(0, 0).is_empty() && height > 1 && !grid.text(1, 0).is_empty();
        let lacks_corner = is_full(height, 1) && self.spans[0].1.len() == height - 1;
        let top = &mut self.spans[0]
            .1
            .clone()
            .skip(usize::from(has_corner))
            .map(|c| (0, c));
        // Points on a line have 0, 1, 2, … for their first row too, but then the matrix is square.
        let has_header = (has_corner || lacks_corner || is_full(height - 1, 0)) && counts(top);
        let body = usize::from(has_header)..height;
        let has_labels = body.clone().all(|row| grid.kind(row, 0) == Kind::Text)
            || (has_header && has_corner || is_full(body.len() + 1, body.start))
                && counts(&mut body.map(|row| (row, 0)));
        if has_header {
            self.notes.push(format!(
                "{} is skipped: it numbers the points",
                grid.row_place(0)
            ));
            self.spans.remove(0);
        }
        if has_labels {
            self.notes
                .push("column 1 is skipped: it labels the points".into());
            self.spans.iter_mut().for_each(|(_, span)| span.start = 1);
        }
    }

    /// The place in the grid of entry `j` of row `i`.
    fn cell(&self, i: usize, j: usize) -> (usize, usize) {
        let (row, span) = &self.spans[i];
        (*row, span.start + j)
    }

    fn value(&self, i: usize, j: usize) -> f64 {
        let (row, column) = self.cell(i, j);
        self.grid.float(row, column)
    }

    fn describe(&self, i: usize, j: usize) -> String {
        let (row, column) = self.cell(i, j);
        format!(
            "{} at {}",
            quote(&self.grid.text(row, column)),
            self.grid.place(row, column)
        )
    }

    /// The lower triangle for `size` points, d(i,j) being in the grid at `cell(i, j)`.
    fn gather(
        &self,
        size: usize,
        cell: &dyn Fn(usize, usize) -> (usize, usize),
    ) -> Result<Vec<f64>> {
        let mut lower = Vec::new();
        limits::reserve_cells(&mut lower, size * (size - 1) / 2)?;
        for (i, j) in pairs(size) {
            let (row, column) = cell(i, j);
            lower.push(distance(&*self.grid, row, column)?);
        }
        Ok(lower)
    }

    fn square(&mut self) -> Result<Vec<f64>> {
        let size = self.spans.len();
        let is_void = |(i, j)| {
            let (row, column) = self.cell(i, j);
            self.value(i, j) == 0.0 || self.grid.kind(row, column) == Kind::Missing
        };
        let (no_lower, no_upper) = (
            pairs(size).all(is_void),
            pairs(size).all(|(i, j)| is_void((j, i))),
        );
        let lower = self.gather(size, &|i, j| {
            if no_lower {
                self.cell(j, i)
            } else {
                self.cell(i, j)
            }
        })?;
        let slack = SLACK
            * lower
                .iter()
                .filter(|d| d.is_finite())
                .fold(0.0, |most, d| d.max(most));
        for i in 0..size {
            ensure!(
                is_void((i, i)) || self.value(i, i).abs() <= slack,
                "the diagonal of a distance matrix is 0, but there is {}",
                self.describe(i, i)
            );
        }
        if no_lower != no_upper {
            let side = if no_lower { "above" } else { "below" };
            self.notes.push(format!(
                "only the entries {side} the diagonal are filled in and read"
            ));
            return Ok(lower);
        }
        for ((i, j), &below) in pairs(size).zip(&lower) {
            let (row, column) = self.cell(j, i);
            let above = distance(&*self.grid, row, column)?;
            ensure!(
                above == below || (above - below).abs() <= slack,
                "the matrix is not symmetric: it has {}, but {}",
                self.describe(i, j),
                self.describe(j, i)
            );
        }
        Ok(lower)
    }

    /// Rows of lengths 1, 2, 3, … or the reverse, with or without the diagonal.
    fn triangle(&mut self, upper: bool) -> Result<(usize, Vec<f64>)> {
        let height = self.spans.len();
        let has_diagonal =
            height > 1 && (0..height).all(|i| self.value(i, if upper { 0 } else { i }) == 0.0);
        if has_diagonal {
            self.notes
                .push("the zeros along the triangle's edge are taken as its diagonal".into());
        }
        let shift = usize::from(!has_diagonal);
        let cell = |i, j| {
            if upper {
                self.cell(j, i - j - shift)
            } else {
                self.cell(i - shift, j)
            }
        };
        Ok((height + shift, self.gather(height + shift, &cell)?))
    }

    /// The entries of a triangle, row after row, with line breaks anywhere.
    fn stream(&self, upper: bool, lengths: &[usize]) -> Result<(usize, Vec<f64>)> {
        let mut ends = lengths.to_vec();
        (1..ends.len()).for_each(|i| ends[i] += ends[i - 1]);
        let total = ends.last().copied().unwrap_or(0);
        let size = (2 * total).isqrt() + 1;
        let size = if size * (size - 1) / 2 > total {
            size - 1
        } else {
            size
        };
        if size * (size - 1) / 2 != total || total == 0 {
            let expected = |i: usize| {
                if upper {
                    lengths[0].saturating_sub(i)
                } else {
                    i + 1
                }
            };
            let odd = (0..lengths.len())
                .find(|&i| lengths[i] != expected(i))
                .filter(|&i| i > 1);
            let place = odd.map_or(String::new(), |i| {
                let place = self.grid.row_place(self.spans[i].0);
                format!("; {place} has {} where {} are due", lengths[i], expected(i))
            });
            return Err(Error::Invalid(format!(
                "there are {total} distances, but a triangle has {} for {} and {} for {}{place}",
                size * (size - 1) / 2,
                count(size, "point"),
                size * (size + 1) / 2,
                size + 1
            )));
        }
        let cell = |i: usize, j: usize| {
            let k = if upper {
                j * (2 * size - j - 1) / 2 + (i - j - 1)
            } else {
                i * (i - 1) / 2 + j
            };
            let row = ends.partition_point(|&end| end <= k);
            self.cell(row, k + lengths[row] - ends[row])
        };
        Ok((size, self.gather(size, &cell)?))
    }

    fn not_square(&self, lengths: &[usize]) -> Error {
        let odd = lengths.iter().position(|&length| length != lengths.len());
        Error::Invalid(match odd {
            Some(i) => format!(
                "a distance matrix is square, but this has {} and {} has {}",
                count(lengths.len(), "row"),
                self.grid.row_place(self.spans[i].0),
                count(lengths[i], "value")
            ),
            None => "there are no distances".into(),
        })
    }
}

/// (1,0), (2,0), (2,1), (3,0), …
fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..size).flat_map(|i| (0..i).map(move |j| (i, j)))
}
