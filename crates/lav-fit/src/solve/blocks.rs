//! Correlated rows: finding them, and the covariance that allows for them.
//!
//! Rows are halved again and again, once by their order in the table and once by their place in
//! space. Each row has a score u = Jᵀr, its pull on the parameters. If rows are independent, the
//! products ⟨u_left, u_right⟩ of the summed scores of two halves have random signs. If they do
//! not, the covariance comes from leaving out one block at a time (the block jackknife), with
//! blocks well above the longest scale at which the halves still agree.

use super::tolerances::{BLOCK_LEVELS, MARGIN, MOST_LEVERAGE, SIGNIFICANT};
use lav_core::linalg::{self, Mat, MatRef};
use lav_core::numeric::dot;

/// Which rows share their errors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Correlation {
    /// Rows that follow each other, as in a time series.
    Serial,
    /// Rows that are near each other, as in a scan, or where the model is slightly wrong.
    Spatial,
}

/// An order of the rows in which neighbours are correlated, and the number of blocks to cut it into.
pub(super) struct Blocks {
    pub(super) kind: Correlation,
    pub(super) count: usize,
    order: Vec<usize>,
}

/// Where block `index` of 2^`level` starts.
fn boundary(rows: usize, level: u32, index: usize) -> usize {
    ((rows as u128 * index as u128) >> level) as usize
}

/// The rows in the order of a k-d tree, whose cells are the blocks of every level.
fn spatial_order(points: &[f64], width: usize) -> Vec<usize> {
    let rows = points.len() / width;
    let mut order: Vec<_> = (0..rows).collect();
    for level in 0..rows.ilog2() {
        for index in 0..1 << level {
            let [start, middle, end] = [0, 1, 2].map(|i| boundary(rows, level + 1, 2 * index + i));
            let cell = &mut order[start..end];
            let range = |j: usize| {
                let column = || cell.iter().map(|i| points[i * width + j]);
                column().fold(f64::MIN, f64::max) - column().fold(f64::MAX, f64::min)
            };
            let ranges = (0..width).map(|j| (range(j), j));
            let widest = ranges.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |r| r.1);
            let at = |i: &usize| points[i * width + widest];
            cell.select_nth_unstable_by(middle - start, |a, b| at(a).total_cmp(&at(b)));
        }
    }
    order
}

impl Blocks {
    /// The orders in which the `scores` (one column per row) are correlated. `feet` are the rows
    /// moved onto the model: the rows themselves would be neighbours because their errors agree.
    pub(super) fn find(scores: &Mat<f64>, feet: &[f64]) -> Vec<Self> {
        let rows = scores.ncols();
        let orders = [
            (Correlation::Serial, (0..rows).collect()),
            (Correlation::Spatial, spatial_order(feet, feet.len() / rows)),
        ];
        let test = |(kind, order): (Correlation, Vec<usize>)| {
            let level = coarsest_correlated(scores, &order)?.saturating_sub(MARGIN);
            let count = 1 << level.clamp(BLOCK_LEVELS.0, BLOCK_LEVELS.1);
            Some(Self { kind, count, order })
        };
        orders.into_iter().filter_map(test).collect()
    }

    /// The part of the sum of squares that neighbours share, from k `residuals` for each row.
    pub(super) fn shared(&self, residuals: &[f64]) -> f64 {
        let k = residuals.len() / self.order.len();
        let of = |row: usize| &residuals[row * k..][..k];
        let pairs = self.order.chunks_exact(2);
        2.0 * pairs.map(|pair| dot(of(pair[0]), of(pair[1]))).sum::<f64>()
    }

    /// The jackknife covariance, for a Jacobian with orthonormal columns and k rows per point.
    pub(super) fn jackknife(&self, jacobian: MatRef<'_, f64>, scores: &Mat<f64>) -> Mat<f64> {
        let (p, rows) = scores.shape();
        let (k, level) = (jacobian.nrows() / rows, self.count.ilog2());
        let mut shifts = Mat::zeros(p, self.count);
        for index in 0..self.count {
            let block = &self.order[boundary(rows, level, index)..boundary(rows, level, index + 1)];
            let own = Mat::from_fn(block.len() * k, p, |i, j| {
                jacobian[(block[i / k] * k + i % k, j)]
            });
            let mut others = Mat::identity(p, p);
            linalg::add_product(
                others.as_mut(),
                -MOST_LEVERAGE,
                own.transpose(),
                own.as_ref(),
            );
            let mut shift = Mat::from_fn(p, 1, |j, _| block.iter().map(|&i| scores[(j, i)]).sum());
            if let Some(lower) = linalg::cholesky(others.as_ref()) {
                linalg::solve_lower(lower.as_ref(), shift.as_mut());
                linalg::solve_upper(lower.transpose(), shift.as_mut());
            }
            shifts.col_mut(index).copy_from(shift.col(0));
        }
        let mut covariance = Mat::zeros(p, p);
        let factor = 1.0 - 1.0 / self.count as f64;
        linalg::add_product(
            covariance.as_mut(),
            factor,
            shifts.as_ref(),
            shifts.transpose(),
        );
        covariance
    }
}

/// The least level whose blocks agree with their siblings more than chance allows.
fn coarsest_correlated(scores: &Mat<f64>, order: &[usize]) -> Option<u32> {
    let (p, rows) = scores.shape();
    let finest = rows.ilog2();
    let mut sums = vec![0.0; p << finest];
    for (index, sum) in sums.chunks_exact_mut(p).enumerate() {
        for &i in &order[boundary(rows, finest, index)..boundary(rows, finest, index + 1)] {
            (sum.iter_mut().zip(scores.col_as_slice(i))).for_each(|(s, u)| *s += u);
        }
    }
    let mut found = None;
    for level in (1..=finest).rev() {
        let pairs = || sums.chunks_exact(2 * p).map(|pair| pair.split_at(p));
        let products: Vec<_> = pairs().map(|(left, right)| dot(left, right)).collect();
        if products.iter().sum::<f64>() > SIGNIFICANT * lav_core::numeric::norm(&products) {
            found = Some(level);
        }
        let merged = pairs().flat_map(|(left, right)| left.iter().zip(right).map(|(a, b)| a + b));
        sums = merged.collect();
    }
    found
}
