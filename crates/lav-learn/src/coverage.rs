//! The share of a variety that a sample covers, from fresh uniform points.
//!
//! A point's *gap* is its distance to the nearest sample point, over that sample point's own
//! spacing. Where the sample is present, fresh points have the gaps that sample points have; elsewhere
//! theirs are large. So twice the share of fresh gaps below the sample's median estimates the
//! coverage, at any density and with little spill over the edge of the covered part.
//!
//! That holds for independent points. Errors that drift lead the sample off the variety, so it is
//! moved back first; and repeated measurements of one point are counted once.

use lav_core::linalg;
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, PointCloud, Result, numeric};
use lav_metric::Space;
use lav_poly::System;

/// A point's spacing is the distance to its neighbour of this rank.
const SPACING_RANK: usize = 8;

/// With this share of fresh points within one spacing there is no hole to measure.
const NO_HOLE: f64 = 0.97;

/// Two measurements of one point are at most this many deviations of the noise apart on the variety.
const REPEAT: f64 = 5.0;

/// Rows are repeats if their next neighbours are this many times as far as those within the noise.
const APART: f64 = 2.0;

/// The rows after one Newton step towards the zero set, which leaves an error of second order.
pub(crate) fn moved_onto(
    system: &System,
    dimension: usize,
    sample: &PointCloud,
) -> Result<PointCloud> {
    let rank = sample.space_dim() - dimension;
    let mut moved = sample.to_unit_rows().as_flat().to_vec();
    moved
        .chunks_exact_mut(sample.width())
        .par_map(|x| {
            let step =
                linalg::least_squares(system.jacobian(x).as_ref(), &system.evaluate(x), rank)?;
            x.iter_mut().zip(step).for_each(|(x, step)| *x -= step);
            Result::Ok(())
        })
        .collect::<Result<()>>()?;
    sample.with_points(moved)
}

/// One row of each group that lies within `radius`, and whether the groups stand apart.
fn thinned(sample: &PointCloud, radius: f64, control: &Control) -> Result<(PointCloud, bool)> {
    let net = Space::new(sample)
        .control(control.clone())
        .landmarks(sample.len(), 0)?;
    let count = |radius: f64| {
        net.radii
            .partition_point(|&r| r > radius)
            .min(net.indices.len() - 1)
            + 1
    };
    let (groups, coarser) = (count(radius), count(APART * radius));
    Ok((
        sample.select(&net.indices[..groups])?,
        3 * coarser > 2 * groups,
    ))
}

/// `noise` is the deviation of a coordinate. `None` if there are too few points to have a spacing.
pub(crate) fn estimate(
    sample: &PointCloud,
    fresh: &PointCloud,
    noise: f64,
    control: Control,
) -> Result<Option<f64>> {
    let (groups, apart) = thinned(sample, REPEAT * noise, &control)?;
    let Some((near, share)) = shares(&groups, fresh, control.clone())? else {
        return Ok(None);
    };
    if near >= NO_HOLE {
        return Ok(Some(near));
    }
    // Where the points are closer than the noise, thinning them leaves a lattice, not a random sample.
    let (near, share) = match apart {
        true => (near, share),
        false => shares(sample, fresh, control)?.unwrap_or((near, share)),
    };
    Ok(Some(share.min(near)))
}

/// The share of fresh points within one spacing of the sample, and twice that below the median gap.
fn shares(sample: &PointCloud, fresh: &PointCloud, control: Control) -> Result<Option<(f64, f64)>> {
    let mut rows: Vec<_> = sample.points().collect();
    rows.arrange_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    rows.dedup();
    if rows.len() <= SPACING_RANK {
        return Ok(None);
    }
    let space = Space::new(&sample.with_points(rows.concat())?).control(control);
    let own = space.neighbours(SPACING_RANK)?;
    let gaps = |nearest: &lav_metric::Neighbours| -> Vec<f64> {
        let spacing = |point| own.distances(point)[SPACING_RANK - 1];
        (0..nearest.queries())
            .map(|q| nearest.distances(q)[0] / spacing(nearest.indices(q)[0]))
            .collect()
    };
    let fresh_gaps = gaps(&space.neighbours_of(fresh, 1)?);
    let below = |bound: f64| {
        fresh_gaps.iter().filter(|&&gap| gap <= bound).count() as f64 / fresh_gaps.len() as f64
    };
    Ok(numeric::median(&mut gaps(&own)).map(|median| (below(1.0), 2.0 * below(median))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_covers_its_share_of_the_sphere() {
        let sphere = lav_catalog::find("sphere-2").unwrap();
        let (all, fresh) = (
            sphere.sample(16_000, 1).unwrap(),
            sphere.sample(16_000, 2).unwrap(),
        );
        // By Archimedes, the cap above height h has the share (1 − h) / 2.
        for height in [-1.0, 0.0, 0.6] {
            let cap: Vec<_> = all.points().filter(|p| p[2] > height).collect();
            let cap = PointCloud::from_rows(&cap).unwrap();
            let share = estimate(&cap, &fresh, 0.0, Control::new())
                .unwrap()
                .unwrap();
            assert!(
                (share - (1.0 - height) / 2.0).abs() < 0.05,
                "{height}: {share}"
            );
        }
    }
}
