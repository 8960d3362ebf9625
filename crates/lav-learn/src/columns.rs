//! Polynomials and points in only some of the columns.

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result};
use lav_poly::Polynomial;

/// The columns that occur in any of the polynomials, in order.
pub fn columns_of<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Vec<usize> {
    let terms = polynomials.into_iter().flat_map(Polynomial::terms);
    let mut columns: Vec<_> = terms.flat_map(|(m, _)| m.factors().map(|f| f.0)).collect();
    columns.arrange();
    columns.dedup();
    columns
}

/// The polynomial in these columns alone, which are in order and include its own.
pub fn restricted(f: &Polynomial, columns: &[usize]) -> Polynomial {
    let places: Vec<_> = (0..f.nvars())
        .map(|j| columns.partition_point(|&c| c < j))
        .collect();
    f.relabelled(columns.len(), &places)
}

/// These columns of the points, as affine points.
pub fn projected(cloud: &PointCloud, columns: &[usize]) -> Result<PointCloud> {
    let cells = cloud.points().flat_map(|x| columns.iter().map(|&j| x[j]));
    PointCloud::from_flat(cells.collect(), columns.len())
}
