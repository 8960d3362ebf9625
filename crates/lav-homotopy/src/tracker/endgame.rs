//! Paths that do not end at a regular point.
//!
//! Near t = 0 a path is a Puiseux series Σ aⱼ·t^(j/m). It diverges if some coordinate has a negative
//! leading exponent, which is the limit of d log|xᵢ| / d log t. Otherwise it closes after m loops
//! around t = 0, and its mean over them is the endpoint a₀ (Morgan, Sommese and Wampler, *Computing
//! Singular Solutions to Nonlinear Analytic Systems*). The same samples give a₋₁, …, a₋ₘ, which
//! vanish unless the loops enclose another singularity, and so measure the error.

use std::f64::consts::TAU;

use lav_poly::Complex64;

use super::settings::Settings;
use super::step::Stepper;
use super::tuning::{
    CHECKPOINT_SPACING, CLOSURE, COEFFICIENT_MARGIN, COMFORTABLE_CONDITION, FAR, FAR_IF_EXHAUSTED,
    GOOD_ERROR, GREATEST_WINDING, GROSS_ERROR, ILL_CONDITIONED, LARGEST_COORDINATE, MOST_RADII,
    RESOLUTION, SMALLEST_TIME, SMOOTH_STEPS, STALLED_ARC_STEPS, STALLED_STEPS, TINY_TIME, VERTICES,
    WORST_ERROR, WORST_SHARE,
};
use crate::points::{distance, weights};

struct Checkpoint {
    time: f64,
    drift: f64,
    /// The steps taken so far.
    steps: usize,
    condition: f64,
    /// Whether the way here was easy.
    smooth: bool,
}

/// Points of a path at geometrically falling t.
#[derive(Default)]
pub(super) struct Descent {
    checkpoints: Vec<Checkpoint>,
    points: Vec<Complex64>,
}

impl Descent {
    pub(super) fn clear(&mut self) {
        self.checkpoints.clear();
        self.points.clear();
    }

    /// Keeps the point if it is far enough below the last checkpoint.
    pub(super) fn record(&mut self, stepper: &Stepper, point: impl Iterator<Item = Complex64>) {
        let time = stepper.time.re;
        if (self.checkpoints.last()).is_none_or(|last| time * CHECKPOINT_SPACING <= last.time) {
            let smooth = self.steps_since_last(stepper) <= stepper.allowance(SMOOTH_STEPS);
            self.checkpoints.push(Checkpoint {
                time,
                steps: stepper.steps,
                condition: stepper.condition,
                smooth,
                drift: stepper.drift(),
            });
            self.points.extend(point);
        }
    }

    fn steps_since_last(&self, stepper: &Stepper) -> usize {
        self.checkpoints
            .last()
            .map_or(0, |last| stepper.steps - last.steps)
    }

    /// Whether the path has all but stopped descending.
    pub(super) fn has_stalled(&self, stepper: &Stepper) -> bool {
        self.steps_since_last(stepper) > stepper.allowance(STALLED_STEPS)
    }

    /// Whether the condition number still grows like a power of 1/t, as it does not near a simple root.
    pub(super) fn nears_a_singularity(&self, stepper: &Stepper) -> bool {
        let [.., before, _] = &self.checkpoints[..] else {
            return false;
        };
        stepper.condition / before.condition > (before.time / stepper.time.re).sqrt()
    }

    fn point(&self, index: usize) -> &[Complex64] {
        let n = self.points.len() / self.checkpoints.len();
        &self.points[index * n..][..n]
    }

    /// Whether going further down can tell nothing more.
    pub(super) fn is_over(&self, stepper: &Stepper, settings: &Settings) -> bool {
        let [_, .., before, _] = &self.checkpoints[..] else {
            return false;
        };
        let noise = COEFFICIENT_MARGIN * settings.coefficient_error * stepper.condition;
        let last = self.point(self.checkpoints.len() - 1);
        // A path that is only now getting under way has a small but growing drift.
        stepper.drift() < noise.max(RESOLUTION)
            && stepper.drift() < 2.0 * before.drift + f64::EPSILON
            || stepper.time.re < SMALLEST_TIME
            || last.iter().any(|x| x.l1_norm() > LARGEST_COORDINATE) && self.plainly_diverges()
    }

    /// Whether `test` holds for some coordinate that is `margin` times far, given its exponents
    /// between the last three checkpoints, the later one second.
    fn some_exponents(&self, margin: f64, test: impl Fn(f64, f64) -> bool) -> bool {
        let Some(first) = self.checkpoints.len().checked_sub(3) else {
            return false;
        };
        let last = &self.checkpoints[first + 2];
        let size = if last.condition > ILL_CONDITIONED || last.time < TINY_TIME {
            margin * FAR_IF_EXHAUSTED
        } else {
            FAR
        };
        let exponent = |k: usize, i: usize| {
            let growth = self.point(k + 1)[i].norm() / self.point(k)[i].norm();
            growth.ln() / (self.checkpoints[k + 1].time / self.checkpoints[k].time).ln()
        };
        (self.point(first + 2).iter().enumerate())
            .any(|(i, x)| x.norm() > size && test(exponent(first, i), exponent(first + 1, i)))
    }

    /// Whether an exponent has settled, within 5%, at a clearly negative value.
    pub(super) fn plainly_diverges(&self) -> bool {
        self.some_exponents(1.0, |before, now| {
            now < -0.05 && (now - before).abs() < -0.05 * now
        })
    }

    /// Whether a coordinate keeps growing: the verdict when no loop has found a finite endpoint.
    pub(super) fn seems_to_diverge(&self) -> bool {
        self.some_exponents(10.0, |before, now| {
            before < -0.01 && now < -0.01 && now < 0.7 * before
        })
    }
}

/// An estimate of a singular endpoint.
pub(super) struct Limit {
    pub point: Vec<Complex64>,
    pub error: f64,
    pub winding: usize,
}

#[derive(PartialEq)]
pub(super) enum Verdict {
    Continue,
    Done,
}

/// Loops around t = 0 from one checkpoint after another, the deepest first.
#[derive(Default)]
pub(super) struct Loop {
    /// The checkpoint in use, and how many have been.
    checkpoint: Option<usize>,
    radii: usize,
    radius: f64,
    samples: Vec<Complex64>,
    count: usize,
    /// The steps taken up to the last sample.
    steps: usize,
    best: Option<Limit>,
    /// Whether wider loops would only do worse.
    worsening: bool,
}

impl Loop {
    pub(super) fn clear(&mut self) {
        (self.checkpoint, self.radii, self.best, self.worsening) = (None, 0, None, false);
    }

    /// The t and the point at which to start the next loops, unless no more are worth trying.
    pub(super) fn next_start<'a>(
        &mut self,
        descent: &'a Descent,
    ) -> Option<(f64, &'a [Complex64])> {
        let good = self
            .best
            .as_ref()
            .is_some_and(|best| best.error <= GOOD_ERROR);
        if good || self.worsening || self.radii == MOST_RADII {
            return None;
        }
        // Each radius that yields nothing makes the next leap upwards longer.
        let leap = if self.best.is_some() {
            0
        } else {
            (1 << self.radii) / 2 - usize::from(self.radii > 0)
        };
        let end = self
            .checkpoint
            .map_or(descent.checkpoints.len(), |last| last - leap.min(last / 2));
        let above = &descent.checkpoints[..end];
        let usable = |checkpoint: &Checkpoint| checkpoint.condition <= COMFORTABLE_CONDITION;
        let smooth = above
            .iter()
            .rposition(|checkpoint| usable(checkpoint) && checkpoint.smooth);
        let index = smooth.or_else(|| above.iter().rposition(usable))?;
        (self.checkpoint, self.radius, self.count) = (Some(index), above[index].time, 0);
        self.radii += 1;
        self.samples.clear();
        Some((self.radius, descent.point(index)))
    }

    /// Where the next sample is to be taken.
    pub(super) fn vertex(&self) -> Complex64 {
        Complex64::from_polar(
            self.radius,
            TAU * (self.count % VERTICES) as f64 / VERTICES as f64,
        )
    }

    /// Whether the next vertex is taking too long to reach.
    pub(super) fn has_stalled(&self, stepper: &Stepper) -> bool {
        self.count > 0 && stepper.steps - self.steps > stepper.allowance(STALLED_ARC_STEPS)
    }

    /// Takes the sample at the vertex.
    pub(super) fn sample(&mut self, point: &[Complex64], stepper: &Stepper) -> Verdict {
        if self.count > 0 && self.count.is_multiple_of(VERTICES) {
            let tolerance = CLOSURE * stepper.drift().min(1.0) + 10.0 * stepper.error;
            let first = &self.samples[..point.len()];
            if (weights(point).zip(point).zip(first))
                .all(|((w, x), y)| (x - y).norm() <= tolerance * w)
            {
                let limit = self.limit(point.len());
                // A gross error comes from singularities inside the loop, and a wider one has more.
                self.worsening =
                    limit.error > self.best.as_ref().map_or(GROSS_ERROR, |best| best.error);
                let credible = (WORST_SHARE * stepper.drift()).clamp(GOOD_ERROR, WORST_ERROR);
                if !self.worsening && limit.error <= credible {
                    self.best = Some(limit);
                }
                return Verdict::Done;
            }
            if self.count == GREATEST_WINDING * VERTICES {
                return Verdict::Done;
            }
        }
        self.samples.extend_from_slice(point);
        (self.count, self.steps) = (self.count + 1, stepper.steps);
        Verdict::Continue
    }

    /// a₋ⱼ·t^(−j/m) at the loop's radius, by the trapezoidal rule.
    fn coefficient(&self, j: usize, n: usize) -> Vec<Complex64> {
        let mut sum = vec![Complex64::ZERO; n];
        for (k, sample) in self.samples.chunks_exact(n).enumerate() {
            let angle = TAU * (j * k % self.count) as f64 / self.count as f64;
            let factor = Complex64::from_polar(1.0 / self.count as f64, angle);
            for i in 0..n {
                // Differences from the first sample keep the rounding errors of the sum small.
                sum[i] += (sample[i] - self.samples[i]) * factor;
            }
        }
        sum
    }

    fn limit(&self, n: usize) -> Limit {
        let shifted = |base: &[Complex64], j| -> Vec<_> {
            (base.iter().zip(self.coefficient(j, n)))
                .map(|(x, a)| x + a)
                .collect()
        };
        let (point, winding) = (shifted(&self.samples[..n], 0), self.count / VERTICES);
        let errors = (1..=winding).map(|j| distance(&point, &shifted(&point, j)));
        Limit {
            error: errors.fold(4.0 * f64::EPSILON, f64::max),
            point,
            winding,
        }
    }

    /// The best credible estimate.
    pub(super) fn endpoint(&self) -> Option<&Limit> {
        self.best.as_ref()
    }
}
