//! Volume by the kinematic formula: vol V = vol ℙᵈ · E #(V ∩ L), over uniform slices L.
//!
//! Section 6.2 of the paper. The points of an affine variety are weighted, as the window describes.

use std::ops::Range;

use lav_core::{Control, Error, Result, Seed, Stop, ensure};
use rayon::prelude::*;

use super::tuning::{FIRST_SLICES, MOST_FAILURES, QUANTUM};
use crate::RealVariety;
use crate::slice::conjugates::End;

/// Paths handed to the tracker at once: enough to fill its lanes.
pub(crate) const BATCH_PATHS: usize = 512;

/// The sums over some slices. Tallies of disjoint ranges add up to exactly the tally of their union.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// Slices tried.
    pub slices: u64,
    /// Those that no route could solve.
    pub failed: u64,
    /// Real points met.
    pub points: u64,
    /// The sum over slices of the weight of their points.
    pub sum: f64,
    /// The sum of the squares of those weights.
    pub squares: f64,
}

impl Tally {
    /// The tally with these fields, to read one back from another process.
    pub fn from_parts(slices: u64, failed: u64, points: u64, sum: f64, squares: f64) -> Self {
        Self {
            slices,
            failed,
            points,
            sum,
            squares,
        }
    }

    /// The tally of both sets of slices.
    #[must_use]
    pub fn merge(self, other: Self) -> Self {
        Self {
            slices: self.slices.saturating_add(other.slices),
            failed: self.failed.saturating_add(other.failed),
            points: self.points.saturating_add(other.points),
            sum: self.sum + other.sum,
            squares: self.squares + other.squares,
        }
    }

    /// The mean weight of a slice and its standard error, for at most `degree` points on each.
    fn mean(&self, degree: usize) -> (f64, f64) {
        let solved = (self.slices - self.failed) as f64;
        let mean = self.sum / solved;
        let variance = (self.squares - self.sum * mean).max(0.0) / (solved - 1.0);
        // A failed slice could have held any weight, so the error covers the worst it could do.
        let doubt = self.failed as f64 / self.slices as f64 * mean.max(degree as f64 - mean);
        (mean, (variance / solved).sqrt().hypot(doubt))
    }
}

/// An estimate of volume: length for a curve, area for a surface, the number of points in dimension 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Volume {
    /// The estimate.
    pub value: f64,
    /// Its standard error, widened by the most that failed slices could change it.
    pub standard_error: f64,
    /// The mean number of real points on a slice, for a projective variety.
    pub real_degree: Option<f64>,
    /// Slices tried.
    pub slices: u64,
    /// Slices that no route could solve.
    pub failed_slices: u64,
    /// Real points met.
    pub real_points: u64,
    /// Whether the standard error is within the accuracy asked for.
    pub accurate: bool,
    /// The estimate as slices were added: their number, the value and its standard error.
    pub history: Vec<(u64, f64, f64)>,
    /// Why the work ended early, if it did.
    pub stopped: Option<Stop>,
}

/// Estimates the volume of a [`RealVariety`] from random slices.
#[derive(Debug, Clone)]
#[must_use]
pub struct VolumeEstimator {
    slices: Option<u64>,
    accuracy: f64,
    max_slices: Option<u64>,
    pub(super) seed: Seed,
    control: Control,
}

impl Default for VolumeEstimator {
    fn default() -> Self {
        Self {
            slices: None,
            accuracy: 0.004,
            max_slices: None,
            seed: Seed::default(),
            control: Control::new(),
        }
    }
}

impl VolumeEstimator {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses exactly this many slices, whatever the accuracy.
    pub fn slices(mut self, slices: impl Into<Option<u64>>) -> Self {
        self.slices = slices.into();
        self
    }

    /// Stops once the standard error is this share of the volume (0.004).
    pub fn accuracy(mut self, accuracy: f64) -> Self {
        self.accuracy = accuracy;
        self
    }

    /// Gives up on the accuracy after this many slices (as many as make 5 million paths).
    pub fn max_slices(mut self, slices: u64) -> Self {
        self.max_slices = Some(slices);
        self
    }

    crate::seed_and_control!();

    /// The volume. If the work is stopped, the estimate from the slices finished by then.
    pub fn estimate(&self, variety: &RealVariety) -> Result<Volume> {
        self.accumulate(variety, FIRST_SLICES, &mut |slices| {
            self.tally(variety, slices)
        })
    }

    /// Adds the tallies of ever more slices, in multiples of `unit`, until they settle the volume.
    pub(super) fn accumulate(
        &self,
        variety: &RealVariety,
        unit: u64,
        tally_of: &mut dyn FnMut(Range<u64>) -> Result<Tally>,
    ) -> Result<Volume> {
        let accuracy = self.accuracy;
        ensure!(
            accuracy > 0.0 && accuracy < 1.0,
            "the accuracy must be between 0 and 1, not {accuracy}"
        );
        let degree = variety.degree().max(1) as u64;
        let limit = self
            .slices
            .or(self.max_slices)
            .unwrap_or((5_000_000 / degree).max(FIRST_SLICES));
        ensure!(
            limit >= 2,
            "a standard error needs at least 2 slices, not {limit}"
        );
        let mut goal = self.slices.unwrap_or(FIRST_SLICES.min(limit));
        let (mut tally, mut history, mut stopped) = (Tally::default(), Vec::new(), None);
        while tally.slices < goal {
            // Rounds grow with the work done, and are short enough that little is lost to a stop.
            let round = (tally.slices / 4)
                .clamp(128, 16_384)
                .min((65_536 / degree).max(2));
            match tally_of(tally.slices..goal.min(tally.slices + round)) {
                Ok(more) => tally = tally.merge(more),
                Err(Error::Stopped(why)) if tally.slices > 0 => {
                    stopped = Some(why);
                    break;
                }
                Err(error) => return Err(error),
            }
            let so_far = self.finish(variety, &tally)?;
            history.push((tally.slices, so_far.value, so_far.standard_error));
            if tally.slices == goal && self.slices.is_none() && !so_far.accurate {
                goal = self.next_goal(&so_far, unit).min(limit);
            }
            self.control.report("slicing", tally.slices, goal);
        }
        Ok(Volume {
            history,
            stopped,
            ..self.finish(variety, &tally)?
        })
    }

    /// The slices that the accuracy calls for, with a tenth to spare so that one more round does it.
    fn next_goal(&self, so_far: &Volume, unit: u64) -> u64 {
        let excess = so_far.standard_error / (self.accuracy * so_far.value);
        let growth = if excess.is_finite() {
            1.1 * excess * excess
        } else {
            4.0
        };
        // More slices do not shrink the part of the error that is due to failures.
        if so_far.failed_slices as f64 > self.accuracy * so_far.slices as f64
            && so_far.slices > 8 * FIRST_SLICES
        {
            return so_far.slices;
        }
        ((so_far.slices as f64 * growth.min(16.0)) as u64).next_multiple_of(unit)
    }

    /// The sums over a range of slices. Slice i depends only on i, the seed and the variety.
    pub fn tally(&self, variety: &RealVariety, slices: Range<u64>) -> Result<Tally> {
        Ok(self.slice(variety, slices, false)?.0)
    }

    /// The tally of a range of slices, and their real points in order if these are to be kept.
    pub(super) fn slice(
        &self,
        variety: &RealVariety,
        slices: Range<u64>,
        keep: bool,
    ) -> Result<(Tally, Vec<Weighted>)> {
        variety.require_bounded()?;
        let count = slices.end.saturating_sub(slices.start);
        let Some(slicer) = &variety.slicer else {
            return Ok((Tally::from_parts(count, 0, 0, 0.0, 0.0), Vec::new()));
        };
        let (batch, seed) = (
            BATCH_PATHS.div_ceil(slicer.degree()) as u64,
            self.seed.derive("volume"),
        );
        let tally_batch = |k: u64| {
            let first = slices.start + k * batch;
            let draw = |i| variety.window.slice(&variety.manifold, &mut seed.stream(i));
            let forms: Vec<_> = (first..slices.end.min(first.saturating_add(batch)))
                .map(draw)
                .collect();
            let forms: Vec<_> = forms.iter().map(Vec::as_slice).collect();
            let fibres = slicer.fibres(&forms, &self.control)?;
            let mut points = Vec::new();
            let tallies = (fibres.iter()).map(|ends| weigh(variety, ends.as_deref(), &mut points));
            let tally = tallies.fold(Tally::default(), Tally::merge);
            Ok((tally, if keep { points } else { Vec::new() }))
        };
        let batches = (0..count.div_ceil(batch)).into_par_iter().map(tally_batch);
        batches.try_reduce(Default::default, |(a, mut points), (b, more)| {
            points.extend(more);
            Ok((a.merge(b), points))
        })
    }

    /// The volume that a tally of this variety gives.
    pub fn finish(&self, variety: &RealVariety, tally: &Tally) -> Result<Volume> {
        variety.require_bounded()?;
        let Tally {
            slices,
            failed,
            points,
            ..
        } = *tally;
        ensure!(
            slices >= 2,
            "a standard error needs at least 2 slices, not {slices}"
        );
        if failed as f64 > MOST_FAILURES * slices as f64 {
            return Err(Error::Numerical(format!(
                "{failed} of {slices} slices could not be solved: \
                 the equations are too ill-conditioned or too inexact"
            )));
        }
        let (mean, mut error) = tally.mean(variety.degree());
        let missed = points == 0 && variety.is_inhabited();
        if missed {
            // Real points exist but no slice met them: the next one might have.
            error = error.max(2.0 / slices as f64);
        }
        let unit = variety.window.unit(&variety.manifold);
        if !unit.is_normal() {
            return Err(Error::Numerical(
                "the volume is beyond the range of floating point".into(),
            ));
        }
        let value = if variety.dimension() == 0 {
            (unit * mean).round()
        } else {
            unit * mean
        };
        Ok(Volume {
            value,
            standard_error: if variety.dimension() == 0 {
                0.0
            } else {
                unit * error
            },
            real_degree: variety.is_projective().then_some(mean),
            slices,
            failed_slices: failed,
            real_points: points,
            accurate: !missed && (points == 0 || error <= self.accuracy * mean),
            history: Vec::new(),
            stopped: None,
        })
    }
}

/// A real point in the frame, and the volume that it stands for.
pub(super) type Weighted = (Vec<f64>, f64);

/// The tally of one slice, whose real points are added to `met`.
fn weigh(variety: &RealVariety, ends: Option<&[End]>, met: &mut Vec<Weighted>) -> Tally {
    let RealVariety {
        manifold, window, ..
    } = variety;
    let real = ends.into_iter().flatten().filter(|end| end.real);
    let (mut points, mut sum) = (0, 0.0);
    for point in real
        .filter_map(|end| window.unlift(&end.point))
        .filter(|p| window.admits(p))
    {
        points += 1;
        let weight = if manifold.projective {
            1.0
        } else {
            window.weight(manifold, &manifold.site(point.clone()))
        };
        sum += weight;
        met.push((point, weight));
    }
    let rounded = |x: f64| (x / QUANTUM).round() * QUANTUM;
    let sum = rounded(sum);
    Tally::from_parts(
        1,
        u64::from(ends.is_none()),
        points,
        sum,
        rounded(sum * sum),
    )
}
