//! Samples of offsets and evolutes, from which their equations can be learned.
//!
//! The offset at distance r is {x ± r·n(x)}, and the evolute is the curve of centres of curvature
//! x + II/|II|². Section 4.4 of the paper.

use lav_core::numeric::{dot, norm};
use lav_core::{Result, ensure};

use super::tuning::FARTHEST_CENTRE;
use crate::local::curvature::Shape;
use crate::local::dense::moved;
use crate::{RealVariety, Sample, Sampler};

impl Sampler {
    /// Points of the offset of an affine hypersurface, above uniform points, on either side in turn.
    pub fn offset(&self, variety: &RealVariety, distance: f64, count: usize) -> Result<Sample> {
        let manifold = &variety.manifold;
        ensure!(
            distance > 0.0 && distance.is_finite(),
            "the distance must be positive and finite, not {distance}"
        );
        ensure!(
            !manifold.projective && manifold.rank() == 1,
            "an offset needs an affine hypersurface, but this variety has dimension {} in {} variables",
            manifold.dimension,
            manifold.width()
        );
        let (points, sample) = self.draw(variety, count)?;
        let lift = |(i, point): (usize, Vec<f64>)| {
            let side = if i % 2 == 0 { distance } else { -distance };
            let site = manifold.site(point);
            moved(
                &site.point,
                side / manifold.frame.scale,
                site.normals.row(0),
            )
        };
        let points: Vec<_> = points.into_iter().enumerate().map(lift).collect();
        Ok(Sample {
            points: variety.cloud(&points)?,
            ..sample
        })
    }

    /// Centres of curvature of an affine curve, at uniform points where it is not nearly straight.
    pub fn evolute(&self, variety: &RealVariety, count: usize) -> Result<Sample> {
        let manifold = &variety.manifold;
        ensure!(
            !manifold.projective && manifold.dimension == 1,
            "an evolute needs an affine curve, but this variety has dimension {}",
            manifold.dimension
        );
        let farthest = FARTHEST_CENTRE * variety.ball().radius;
        let centre = |point: Vec<f64>| {
            let site = manifold.site(point);
            let bend = Shape::at(manifold, &site).bend(&[1.0]);
            (norm(&bend) * farthest > 1.0)
                .then(|| moved(&site.point, dot(&bend, &bend).recip(), &bend))
        };
        let mut drawn = count;
        loop {
            let (points, sample) = self.draw(variety, drawn)?;
            let is_last = points.len() < drawn || drawn >= 64 * count;
            let centres: Vec<_> = points.into_iter().filter_map(centre).take(count).collect();
            if centres.len() == count || is_last {
                return Ok(Sample {
                    complete: centres.len() == count || (sample.complete && centres.is_empty()),
                    points: variety.cloud(&centres)?,
                    ..sample
                });
            }
            drawn *= 4;
        }
    }
}
