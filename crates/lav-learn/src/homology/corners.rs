//! A barcode against its rival: a hole finer than it shows.
//!
//! Such a hole is no secret from afar. A small loop looks like a cusp, and a narrow neck like two
//! sheets that touch. So a sample that is flat everywhere at the barcode's scale has none.

use lav_core::linalg::{self, Mat};
use lav_core::{PointCloud, Result, Seed, numeric};

use super::tuning::{CENTRES, PER_DIMENSION, ROWS};
use crate::thresholds::{BENT, SURROUNDING};

/// The extent of the points about `centre` across their best plane of this dimension, over the
/// least extent along it. `None` if they are too few to tell.
fn thickness(
    cloud: &PointCloud,
    centre: &[f64],
    radius: f64,
    dimension: usize,
) -> Result<Option<f64>> {
    let sign = |x: &[f64]| match cloud.is_projective() {
        true => numeric::dot(x, centre).signum(),
        false => 1.0,
    };
    let is_near = |&(x, sign): &(&[f64], f64)| {
        let squares = x.iter().zip(centre).map(|(x, c)| (sign * x - c).powi(2));
        squares.sum::<f64>() <= radius * radius
    };
    let near = Vec::from_iter(cloud.points().map(|x| (x, sign(x))).filter(is_near));
    if near.len() < PER_DIMENSION * (dimension + 1) {
        return Ok(None);
    }
    let entry = |i: usize, j: usize| near[i].1 * near[i].0[j];
    let mean = |j| (0..near.len()).map(|i| entry(i, j)).sum::<f64>() / near.len() as f64;
    let means = Vec::from_iter((0..cloud.width()).map(mean));
    let centred = Mat::from_fn(near.len(), cloud.width(), |i, j| entry(i, j) - means[j]);
    let extents = linalg::singular_values(centred.as_ref())?;
    Ok((extents.get(dimension)).map(|across| across / extents[dimension - 1]))
}

/// Whether the sample has a corner, a crossing or a pinch, as seen at the length `resolution`.
pub(super) fn has_corner(cloud: &PointCloud, dimension: usize, resolution: f64) -> Result<bool> {
    if dimension == 0 {
        return Ok(false);
    }
    let cloud = cloud.subsample(ROWS, Seed::default()).to_unit_rows();
    for centre in cloud.subsample(CENTRES, Seed::new(1)).points() {
        if thickness(&cloud, centre, SURROUNDING.get() * resolution, dimension)? > Some(BENT.get())
        {
            return Ok(true);
        }
    }
    Ok(false)
}
