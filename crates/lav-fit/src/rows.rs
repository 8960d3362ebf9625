//! The points to be fitted, each cell with its standard deviation.

use lav_core::{PointCloud, Result, ensure};

/// How large the errors of the cells are relative to one another. Their common factor is always
/// estimated from the residuals. A deviation of 0 marks a cell as exact.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Deviations {
    /// One level for all cells.
    #[default]
    Equal,
    /// One deviation for each column.
    Columns(Vec<f64>),
    /// One for each cell, row after row.
    Cells(Vec<f64>),
}

#[derive(Debug, Clone)]
pub(crate) struct Rows {
    pub(crate) width: usize,
    pub(crate) values: Vec<f64>,
    pub(crate) deviations: Vec<f64>,
}

impl Rows {
    /// The listed columns of a cloud.
    pub(crate) fn new(cloud: &PointCloud, errors: &Deviations, columns: &[usize]) -> Result<Self> {
        let (given, wanted) = match errors {
            Deviations::Equal => (&[1.0][..], 1),
            Deviations::Columns(given) => (&given[..], cloud.width()),
            Deviations::Cells(given) => (&given[..], cloud.as_flat().len()),
        };
        ensure!(
            given.len() == wanted,
            "{} standard deviations were given, but {wanted} are needed",
            given.len()
        );
        for (i, deviation) in given.iter().enumerate() {
            ensure!(
                deviation.is_finite() && *deviation >= 0.0,
                "standard deviation {} is {deviation}",
                i + 1
            );
        }
        let cells =
            || (0..cloud.len()).flat_map(|i| columns.iter().map(move |j| i * cloud.width() + j));
        let deviations: Vec<_> = cells().map(|cell| given[cell % wanted]).collect();
        ensure!(
            deviations.iter().any(|&d| d > 0.0),
            "all standard deviations are 0, so nothing can be fitted"
        );
        Ok(Self {
            width: columns.len(),
            values: cells().map(|cell| cloud.as_flat()[cell]).collect(),
            deviations,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len() / self.width
    }

    pub(crate) fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.width)
    }

    /// Each point with its deviations.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[f64], &[f64])> {
        self.points().zip(self.deviations.chunks_exact(self.width))
    }

    /// At most `count` rows, one from each of as many runs, in their order. The place within a run
    /// follows the golden ratio, so that it cannot fall in step with the lines of a scan.
    pub(crate) fn thinned(&self, count: usize) -> Self {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (total, count) = (self.len(), count.min(self.len()));
        let row = |run: usize| {
            let (start, end) = (run * total / count, (run + 1) * total / count);
            start + ((run as f64 * GOLDEN).fract() * (end - start) as f64) as usize
        };
        let pick = |cells: &[f64]| {
            let rows = (0..count).flat_map(|run| &cells[row(run) * self.width..][..self.width]);
            rows.copied().collect()
        };
        Self {
            width: self.width,
            values: pick(&self.values),
            deviations: pick(&self.deviations),
        }
    }
}
