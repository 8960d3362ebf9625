//! Choosing rows of a matrix.

use lav_core::linalg::Mat;
use lav_core::sort::Arrange;

pub(super) fn select(points: &Mat<f64>, rows: &[usize]) -> Mat<f64> {
    Mat::from_fn(rows.len(), points.ncols(), |i, j| points[(rows[i], j)])
}

pub(super) fn squared_distances(points: &Mat<f64>, from: usize) -> Vec<f64> {
    let mut squares = vec![0.0; points.nrows()];
    for j in 0..points.ncols() {
        let column = points.col_as_slice(j);
        (squares.iter_mut().zip(column)).for_each(|(sum, x)| *sum += (x - column[from]).powi(2));
    }
    squares
}

/// The positions of the `count` least values, ascending.
pub(super) fn least(values: &[f64], count: usize) -> Vec<usize> {
    let mut order = Vec::from_iter(0..values.len());
    order.select_nth_unstable_by(count - 1, |&a, &b| values[a].total_cmp(&values[b]));
    order.truncate(count);
    order.arrange();
    order
}
