//! The principal axes of a set of points.

use lav_core::Result;
use lav_core::linalg::{self, Mat};

/// Up to this many coordinates the axes are a basis, however few the points.
pub(crate) const NARROW: usize = 12;

/// The directions in which points spread, widest first.
#[derive(Debug, Clone)]
pub struct PrincipalAxes {
    /// The point through which they pass.
    pub centre: Vec<f64>,
    /// Orthonormal directions: one for each coordinate, or in a wide table at most one for each point.
    pub axes: Vec<Vec<f64>>,
    /// The root mean square of the points along each.
    pub spreads: Vec<f64>,
}

impl PrincipalAxes {
    /// Of points given one after another, about their mean if `centred` and else about the origin.
    pub fn new(values: &[f64], width: usize, centred: bool) -> Result<Self> {
        let count = values.len() / width;
        let mean = |j: usize| match centred {
            true => (values.chunks_exact(width).map(|x| x[j] / count as f64)).sum(),
            false => 0.0,
        };
        let centre: Vec<f64> = (0..width).map(mean).collect();
        let offsets = Mat::from_fn(count, width, |i, j| values[i * width + j] - centre[j]);
        let (singular, axes) = match width <= count.max(NARROW) {
            true => linalg::right_svd(offsets.as_ref())?,
            false => linalg::thin_svd(offsets.as_ref()).map(|svd| (svd.values, svd.v))?,
        };
        Ok(Self {
            centre,
            axes: (0..axes.ncols())
                .map(|a| axes.col_as_slice(a).to_vec())
                .collect(),
            spreads: (singular.iter().map(|s| s / (count as f64).sqrt())).collect(),
        })
    }
}
