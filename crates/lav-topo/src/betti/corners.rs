//! A barcode against its rival: a hole finer than it shows.
//!
//! Such a hole shows from afar. A small loop looks like a cusp, and a narrow neck like two
//! sheets that touch. So a sample that is flat everywhere at the barcode's scale has none.

use lav_core::{PointCloud, Result, Seed};
use lav_metric::Space;

use crate::tangents::principal;
use crate::thresholds::{BENT, SURROUNDING};

/// The rows looked at, and those about which a corner is sought.
const ROWS: usize = 4000;
const CENTRES: usize = 400;
/// A neighbourhood has a shape from this many points for each dimension, and as many again.
const PER_DIMENSION: usize = 8;

/// Whether the sample has a corner, a crossing or a pinch, as seen at the length `resolution`: a
/// neighbourhood that extends across its best plane of this dimension nearly as far as along it.
pub fn has_corner(cloud: &PointCloud, dimension: usize, resolution: f64) -> Result<bool> {
    if dimension == 0 {
        return Ok(false);
    }
    let space = Space::new(&cloud.subsample(ROWS, Seed::default()));
    let mut distances = vec![0.0; space.len()];
    for centre in Seed::new(1)
        .stream(0)
        .choose(CENTRES.min(space.len()), space.len())
    {
        space.row(centre, 0, &mut distances);
        let is_near = |&i: &usize| i != centre && distances[i] <= SURROUNDING.get() * resolution;
        let near = Vec::from_iter((0..space.len()).filter(is_near));
        if near.len() >= PER_DIMENSION * (dimension + 1) {
            let extents = principal(&space, centre, &near)?.values;
            if extents
                .get(dimension)
                .is_some_and(|&across| across > BENT.get() * extents[dimension - 1])
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
