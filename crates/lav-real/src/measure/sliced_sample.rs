//! The volume and a uniform sample from the same slices.
//!
//! Each real point of a slice is kept with a chance in proportion to its weight. Points of one slice
//! are not independent, unlike those of a [`Sampler`](crate::Sampler), but each is uniform, and they
//! cost no path beyond those of the volume.

use lav_core::{PointCloud, Result};

use super::tuning::UNIT;
use crate::{RealVariety, Volume, VolumeEstimator};

impl VolumeEstimator {
    /// The volume, and up to `most` uniform points; `None` if no slice met a real one.
    #[doc(hidden)]
    pub fn estimate_with_points(
        &self,
        variety: &RealVariety,
        most: usize,
    ) -> Result<(Volume, Option<PointCloud>)> {
        let mut met = Vec::new();
        let volume = self.accumulate(variety, UNIT, &mut |slices| {
            let (tally, points) = self.slice(variety, slices, true)?;
            met.extend(points);
            Ok(tally)
        })?;
        let heaviest = met.iter().fold(0.0, |top, point| point.1.max(top));
        let mut random = self.seed.derive("thinning").stream(0);
        met.retain(|point| random.uniform() * heaviest < point.1);
        let points: Vec<_> = met.into_iter().take(most).map(|point| point.0).collect();
        Ok((volume, variety.cloud(&points)?))
    }
}
