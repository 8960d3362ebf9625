//! The leading principal axes of a table, by randomised subspace iteration.
//!
//! With Q an orthonormal basis of X XᵀX Ω for k random columns Ω, X = Q QᵀX + E, and the singular
//! value decomposition of the small QᵀX gives the axes (Halko, Martinsson and Tropp, *Finding
//! structure with randomness*). That takes five passes over the table, of k products an entry.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::parallel::InParallel;
use lav_core::{Control, PointCloud, Result, Seed, numeric};

/// Entries of the table per task. Fixed, so that sums do not depend on the threads.
const BLOCK: usize = 1 << 18;

/// Some columns of a sample less their means, or of its unit vectors if it is projective.
pub(super) struct Centred {
    /// Row after row, in multiples of `unit`, so that squares neither overflow nor underflow.
    entries: Vec<f64>,
    pub(super) centre: Vec<f64>,
    /// The largest entry before centring, which sets the rounding error of all.
    pub(super) unit: f64,
}

/// The leading terms of X = Σ sᵢ uᵢ vᵢᵀ, and what they leave.
pub(super) struct Principal {
    /// The sᵢ, largest first.
    pub(super) values: Vec<f64>,
    /// The vᵢ, as columns.
    pub(super) axes: Mat<f64>,
    /// For each column, the sum of the squares left.
    pub(super) left: Vec<f64>,
}

impl Centred {
    pub(super) fn new(cloud: &PointCloud, columns: &[usize]) -> Self {
        let width = columns.len();
        let mut entries = Vec::with_capacity(cloud.len() * width);
        for point in cloud.points() {
            entries.extend(columns.iter().map(|&j| point[j]));
        }
        let mut centre = vec![0.0; width];
        if cloud.is_projective() {
            for row in entries.chunks_exact_mut(width) {
                numeric::normalize(row);
            }
        } else {
            let share = (cloud.len() as f64).recip();
            for row in entries.chunks_exact(width) {
                (centre.iter_mut().zip(row)).for_each(|(mean, x)| *mean += share * x);
            }
        }
        let unit = numeric::max_abs(&entries).max(f64::MIN_POSITIVE);
        let scale = unit.recip();
        for row in entries.chunks_exact_mut(width) {
            (row.iter_mut().zip(&centre)).for_each(|(x, mean)| *x = *x * scale - mean * scale);
        }
        Self {
            entries,
            centre,
            unit,
        }
    }

    /// The numbers of rows and of columns.
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.entries.len() / self.centre.len(), self.centre.len())
    }

    /// The first `count` terms, of which the last few are rough.
    pub(super) fn principal(&self, count: usize, control: &Control) -> Result<Principal> {
        let width = self.centre.len();
        let mut random = Seed::default().derive("span").stream(0);
        let start = Mat::from_fn(width, count, |_, _| random.between(-1.0, 1.0));
        let q = self.range(start.as_ref(), control)?;
        let v = linalg::thin_qr(self.transposed_times(&q, control)?.as_ref()).0;
        let q = self.range(v.as_ref(), control)?;
        let b = self.transposed_times(&q, control)?;
        let parts = self.by_blocks(control, &|first, block| {
            let mut rest = block.transpose().to_owned();
            let q = q.subrows(first, block.nrows());
            linalg::add_product(rest.as_mut(), -1.0, b.as_ref(), q.transpose());
            let mut squares = Mat::zeros(width, 1);
            for i in 0..rest.ncols() {
                let sums = squares.col_as_slice_mut(0).iter_mut();
                (sums.zip(rest.col_as_slice(i))).for_each(|(sum, x)| *sum += x * x);
            }
            squares
        })?;
        let svd = linalg::thin_svd(b.as_ref())?;
        Ok(Principal {
            values: svd.values,
            axes: svd.u,
            left: sum(parts).col_as_slice(0).to_vec(),
        })
    }

    /// An orthonormal basis of X V.
    fn range(&self, v: MatRef<'_, f64>, control: &Control) -> Result<Mat<f64>> {
        let mut product = Mat::zeros(self.shape().0, v.ncols());
        let mut first = 0;
        for part in self.by_blocks(control, &|_, block| linalg::product(block, v))? {
            product.subrows_mut(first, part.nrows()).copy_from(&part);
            first += part.nrows();
        }
        Ok(linalg::thin_qr(product.as_ref()).0)
    }

    /// XᵀQ.
    fn transposed_times(&self, q: &Mat<f64>, control: &Control) -> Result<Mat<f64>> {
        let part = |first, block: MatRef<'_, f64>| {
            linalg::product(block.transpose(), q.subrows(first, block.nrows()))
        };
        self.by_blocks(control, &part).map(sum)
    }

    /// `work` on each block of rows, given the index of its first.
    fn by_blocks(
        &self,
        control: &Control,
        work: &(dyn Fn(usize, MatRef<'_, f64>) -> Mat<f64> + Sync),
    ) -> Result<Vec<Mat<f64>>> {
        /// Fewer rows would make the results of the blocks as large as the table.
        const LEAST_ROWS: usize = 256;
        let width = self.centre.len();
        let rows = (BLOCK / width).max(LEAST_ROWS);
        let task = |(index, block): (usize, &[f64])| {
            control.check()?;
            let block = MatRef::from_row_major_slice(block, block.len() / width, width);
            Ok(work(index * rows, block))
        };
        (self.entries.chunks(rows * width).enumerate().par_map(task)).collect()
    }
}

fn sum(parts: Vec<Mat<f64>>) -> Mat<f64> {
    (parts.into_iter().reduce(|sum, part| sum + part)).expect("a cloud is never empty")
}
