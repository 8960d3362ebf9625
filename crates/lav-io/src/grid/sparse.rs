//! A matrix of which only some entries are stored.

use lav_core::{Error, Result, ensure};

use super::dense::{Dense, Storage};
use super::{Frame, count};
use crate::limits;

/// A matrix is filled in with zeros unless that takes more cells than this, and also
/// [`MAX_SWELLING`] times as many as are stored.
const SMALL: usize = 1 << 20;
const MAX_SWELLING: usize = 1000;

pub(crate) struct Sparse {
    pub(crate) shape: [usize; 2],
    /// Row, column and value, counted from 0 and within the shape.
    pub(crate) entries: Vec<(usize, usize, f64)>,
    pub(crate) notes: Vec<String>,
}

impl Sparse {
    pub(crate) fn new(shape: [usize; 2]) -> Self {
        Self {
            shape,
            entries: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Adds an entry; an error if it lies outside.
    pub(crate) fn push(&mut self, row: usize, column: usize, value: f64) -> Result<()> {
        let [height, width] = self.shape;
        ensure!(
            row < height && column < width,
            "an entry lies outside the matrix of {height} × {width}"
        );
        limits::reserve_cells(&mut self.entries, 1)?;
        self.entries.push((row, column, value));
        Ok(())
    }

    /// From compressed columns: column `j` holds the entries `starts[j]..starts[j + 1]`.
    pub(crate) fn of_columns(
        height: usize,
        starts: &[f64],
        rows: &[f64],
        values: &[f64],
    ) -> Result<Self> {
        let mut sparse = Self::new([height, starts.len().saturating_sub(1)]);
        let stored = rows.len().min(values.len()) as f64;
        ensure!(
            starts.is_sorted() && starts.iter().all(|start| (0.0..=stored).contains(start)),
            "the sparse matrix is damaged"
        );
        for (column, ends) in starts.windows(2).enumerate() {
            for k in ends[0] as usize..ends[1] as usize {
                sparse.push(rows[k] as usize, column, values[k])?;
            }
        }
        Ok(sparse)
    }

    /// The full matrix. Entries in one place add up.
    pub(crate) fn into_frame(self) -> Result<Frame<'static>> {
        let ([height, width], stored) = (self.shape, self.entries.len());
        let cells = height.saturating_mul(width);
        ensure!(
            cells > 0,
            "there are no points: the matrix is {height} × {width}"
        );
        if cells > SMALL.max(MAX_SWELLING * stored) {
            return Err(Error::TooLarge(format!(
                "a matrix of {height} × {width} with {stored} entries is too empty to be points; if \
                 they are distances, use `barcode --format sparse`"
            )));
        }
        let mut values = Vec::new();
        limits::reserve_cells(&mut values, cells)?;
        values.resize(cells, 0.0);
        self.entries
            .into_iter()
            .for_each(|(i, j, value)| values[i * width + j] += value);
        let mut frame = Frame::new(Dense::new(values, vec![Storage::Double; width], "row"));
        (frame.is_matrix, frame.notes) = (true, self.notes);
        if stored < cells {
            let absent = count(cells - stored, "cell");
            frame.notes.push(format!(
                "the sparse matrix is filled in with zeros ({absent})"
            ));
        }
        Ok(frame)
    }
}
