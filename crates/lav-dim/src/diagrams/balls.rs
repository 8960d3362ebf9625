//! CorrSum and MLE, which look at the ε-ball around each point, from one pass over the distances.
//!
//! CorrSum is the slope of log C(ε) against log ε from one tick to the next, where C counts the
//! pairs closer than ε. MLE at a point with k neighbours at distances Tᵢ ≤ ε is k / Σ log(ε / Tᵢ),
//! averaged with the size of the ball as weight. In projective space both take the sine of every
//! scaled distance. Each distance is tallied in the shell between two ticks; balls are sums of shells.

use std::ops::Range;

use lav_core::parallel::InParallel;
use lav_core::{Control, Result};
use lav_metric::Space;

use super::shells::{GROUP, Rims, Shell};
use super::{Diagrams, Mean, Method};
use crate::Estimator;

/// Up to this many points every one is a centre. Beyond, the number of distances stays the same.
const ALL_CENTRES: usize = 12_000;
/// The fewest centres of a large cloud.
const LEAST_CENTRES: usize = 256;
/// Centres that share one reading of the points.
const BATCH: usize = 8;
/// Points read at a time: they stay in the cache while the batch passes over them.
const CHUNK: usize = 4 * GROUP;

/// Sums over centres, for each tick.
#[derive(Clone, Copy, Default)]
struct Totals {
    pairs: u64,
    mle: Mean,
}

struct Pass<'a> {
    space: &'a Space,
    rims: &'a Rims,
    control: &'a Control,
}

pub(super) fn add_curves(
    estimator: &Estimator,
    space: &Space,
    rims: &Rims,
    diagrams: &mut Diagrams,
) -> Result<()> {
    let (len, ticks, control) = (space.len(), diagrams.epsilon.len(), &estimator.control);
    let pass = Pass {
        space,
        rims,
        control,
    };
    let centres = match estimator.exact {
        true => len,
        false => (ALL_CENTRES * ALL_CENTRES / len)
            .max(LEAST_CENTRES)
            .min(len),
    };
    let mut totals = vec![Totals::default(); ticks + 1];
    let firsts: Vec<usize> = (0..centres).step_by(BATCH).collect();
    // Batches are summed in order, a few dozen at a time, whatever the number of threads.
    for round in firsts.chunks(64) {
        control.report("measuring distances", round[0] as u64, centres as u64);
        let batches = round
            .iter()
            .par_map(|&first| pass.batch(first..centres.min(first + BATCH)));
        for batch in batches.collect::<Result<Vec<_>>>()? {
            for (total, part) in totals.iter_mut().zip(batch) {
                total.pairs += part.pairs;
                total.mle.merge(part.mle);
            }
        }
    }
    let slope = |t: usize| {
        let rise = (totals[t + 1].pairs as f64 / totals[t].pairs as f64).ln();
        (totals[t].pairs > 0).then(|| rise / (pass.size(t + 2) / pass.size(t + 1)).ln())
    };
    let mle = totals[..ticks].iter().map(|total| total.mle.value());
    diagrams.sampled_centres = (centres < len).then_some(centres);
    diagrams.curves.extend([
        (Method::CorrSum, (0..ticks).map(slope).collect()),
        (Method::Mle, mle.collect()),
    ]);
    Ok(())
}

impl Pass<'_> {
    /// The radius of the flat ball that stands for the ball of this tick.
    fn size(&self, tick: usize) -> f64 {
        match self.space.is_projective() {
            true => self.rims.radii[tick].sin(),
            false => self.rims.radii[tick],
        }
    }

    fn batch(&self, centres: Range<usize>) -> Result<Vec<Totals>> {
        let space = self.space;
        let mut tallies = vec![vec![Shell::EMPTY; self.rims.len()]; centres.len()];
        let (mut squared, mut sines) = ([0.0; CHUNK], [0.0; CHUNK]);
        for first in (0..space.len()).step_by(CHUNK) {
            self.control.check()?;
            let count = CHUNK.min(space.len() - first);
            let squared = &mut squared[..count.next_multiple_of(GROUP)];
            squared[count..].fill(f64::INFINITY);
            for (centre, shells) in centres.clone().zip(&mut tallies) {
                space.squared_chords_nearby(centre, first, &mut squared[..count]);
                if space.is_projective() {
                    for (sine, &x) in sines.iter_mut().zip(&squared[..count]) {
                        *sine = space.length_of(x).sin().powi(2);
                    }
                    self.rims.tally(squared, &sines, shells);
                } else {
                    self.rims.tally(squared, squared, shells);
                }
            }
        }
        // The factors are squares of sizes, but for this unit.
        let unit = match space.is_projective() {
            true => 1.0,
            false => space.length_of(1.0),
        };
        let ticks = 1..self.rims.radii.len();
        let rims: Vec<f64> = ticks.map(|t| (self.size(t) / unit).ln()).collect();
        let mut totals = vec![Totals::default(); rims.len()];
        (tallies.iter()).for_each(|shells| sum_up(shells, &rims, &mut totals));
        Ok(totals)
    }
}

/// Adds the balls around one centre, whose rims have these logarithms.
fn sum_up(shells: &[Shell], log_rims: &[f64], totals: &mut [Totals]) {
    /// If every neighbour is on the rim, the sum of logarithms is 0 but for rounding.
    const ROUNDING: f64 = 1e-12;
    let same = shells[0].counts().0;
    let (mut k, mut logs) = (0, 0.0);
    for ((shell, log_rim), total) in shells[1..].iter().zip(log_rims).zip(totals) {
        let (count, on_rim) = shell.counts();
        k += count;
        logs += 0.5 * shell.logs();
        total.pairs += same - 1 + k - on_rim;
        let spread = k as f64 * log_rim - logs;
        let estimate = (spread > ROUNDING * k as f64).then(|| k as f64 / spread);
        total.mle.add(estimate, (same + k) as f64);
    }
}
