//! What trusted equations add to a sample of a compact variety: fresh points, coverage, volume, reach.

use lav_core::PointCloud;
use lav_poly::Tangents;
use lav_real::{Extent, Reach, ReachFinder, RealVariety, Sampler, Volume, VolumeEstimator};

use crate::coverage;
use crate::locus::Locus;
use crate::real_zeros::{RealZeros, closes_up, size};
use crate::stages::{Outcome, Stages};
use crate::thresholds::FULL;

/// Enough fresh points for the homology of a threefold, and to meet an oval of a thousandth of a
/// curve's length.
const FRESH_POINTS: usize = 6000;

/// Trials allowed for drawing them.
const SAMPLING_PATHS: u64 = 200_000;

/// Coverage is a share, which this many sample points settle.
const COVERAGE_POINTS: usize = 8000;

/// The volume is given to this relative standard error, within this many paths.
const VOLUME_ACCURACY: f64 = 0.01;
const VOLUME_PATHS: u64 = 200_000;

/// Paths allowed to the critical equations of a curve's reach.
const REACH_PATHS: u64 = 3000;

/// Points searched for the reach where it is only bounded.
const REACH_POINTS: usize = 800;

/// Up to this relative error, equations count as exact for the critical equations of the reach.
const NEGLIGIBLE: f64 = 1e-11;

pub(crate) struct Completion {
    /// Uniform points of the variety.
    pub(crate) fresh: PointCloud,
    pub(crate) coverage: Option<f64>,
    /// Whether the noise could open or close a singular point, and so change homology and reach.
    pub(crate) fragile: bool,
    pub(crate) volume: Outcome<Volume>,
    pub(crate) reach: Outcome<Reach>,
}

impl Completion {
    /// Whether the sample is spread over all of the variety, as far as is known.
    pub(crate) fn is_covered(&self) -> bool {
        self.coverage.is_none_or(|share| share >= FULL.get())
    }
}

/// Completes the sample if the real zeros of the equations are the sample's variety, and compact.
pub(crate) fn complete(
    locus: &Locus,
    zeros: &RealZeros,
    (sample, noise): (&PointCloud, f64),
    stages: &Stages,
) -> Outcome<Completion> {
    let variety = &zeros.variety;
    let of_fit = if locus.is_exact() { 0.0 } else { noise };
    let error = of_fit / size(sample);
    let mut pieces = locus.pieces.iter().flat_map(|pieces| &pieces.components);
    let obstacle = match variety.extent() {
        _ if !locus.firm => "the equations may be mere approximations",
        _ if !zeros.is_tight => "the equations have components without sample points",
        Extent::Unbounded => "the variety is unbounded",
        _ if !closes_up(variety, &zeros.system, of_fit, sample) => {
            "the noise hides what the variety is like far from the sample"
        }
        _ if pieces.any(|piece| piece.dimension != variety.dimension()) => {
            "the components differ in dimension"
        }
        _ if variety.dimension() == 0 => "the variety is finite",
        _ => return measure(zeros, error, (sample, noise), stages),
    };
    Err(obstacle.into())
}

/// `error` is that of the equations, relative to the size of the sample.
fn measure(
    RealZeros {
        system, variety, ..
    }: &RealZeros,
    error: f64,
    (sample, noise): (&PointCloud, f64),
    stages: &Stages,
) -> Outcome<Completion> {
    let dimension = variety.dimension();
    let (volume, fresh) = slice(variety, stages)?;
    // An error e in the equations opens a node into a neck, where the gradient is √e.
    let fragile = error > 0.0
        && Tangents::with_dimension(system, &fresh, dimension)
            .is_ok_and(|tangents| tangents.least_margin().powi(2) < error);
    let coverage = || {
        stages.run("the coverage", |seed, control| {
            let rows =
                coverage::moved_onto(system, dimension, &sample.subsample(COVERAGE_POINTS, seed))?;
            coverage::estimate(&rows, &fresh, noise, control)
        })
    };
    let reach = || {
        stages.run("the reach", |seed, control| {
            let finder = ReachFinder::new()
                .points(REACH_POINTS)
                .max_paths(REACH_PATHS);
            let finder = finder.seed(seed).control(control);
            match dimension {
                1 if error < NEGLIGIBLE => finder.reach(variety),
                _ => finder.bound(system, dimension, &fresh),
            }
        })
    };
    let (coverage, reach) = rayon::join(coverage, reach);
    Ok(Completion {
        fresh,
        coverage: coverage.ok().flatten(),
        fragile,
        volume,
        reach,
    })
}

/// The volume, and fresh uniform points. The slices of the volume give points at no further cost,
/// and only the rest are drawn.
fn slice(variety: &RealVariety, stages: &Stages) -> Outcome<(Outcome<Volume>, PointCloud)> {
    let sliced = stages.run("the volume", |seed, control| {
        VolumeEstimator::new()
            .accuracy(VOLUME_ACCURACY)
            .max_slices((VOLUME_PATHS / variety.degree().max(1) as u64).max(1))
            .seed(seed)
            .control(control)
            .estimate_with_points(variety, FRESH_POINTS)
    });
    let (volume, met) = match sliced {
        Ok((volume, met)) if 2.0 * volume.standard_error < volume.value => (Ok(volume), met),
        Ok(_) => (
            Err("the volume is within two standard errors of 0".into()),
            None,
        ),
        Err(reason) => (Err(reason), None),
    };
    let missing = FRESH_POINTS - met.as_ref().map_or(0, PointCloud::len);
    if missing == 0
        && let Some(met) = met
    {
        return Ok((volume, met));
    }
    let fresh = stages.run("drawing fresh points", |seed, control| {
        let sampler = Sampler::new().max_paths(SAMPLING_PATHS).seed(seed);
        match (
            sampler.control(control).sample(variety, missing)?.points,
            met,
        ) {
            (Some(drawn), Some(met)) => {
                (drawn.with_points([drawn.as_flat(), met.as_flat()].concat())).map(Some)
            }
            (drawn, met) => Ok(drawn.or(met)),
        }
    })?;
    Ok((volume, fresh.ok_or("no fresh real point was found")?))
}
