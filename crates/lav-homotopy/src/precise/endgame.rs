//! The verdict on a path from its Puiseux series, read off a loop around τ = 0.
//!
//! A path that closes after m turns is Σ aⱼ·τ^(j/m) in the ring that the loop lies in. If τ = 0 is the
//! only singularity inside, the series has a first term. Another one, as a cluster or a huge root puts
//! at some tiny τ*, adds terms below it of relative size τ*/τ. So terms that vanish to d bits show
//! what following the path through d more halvings of τ would show.

use std::f64::consts::TAU;

use lav_poly::Complex64;

use super::newton::{Corrector, Settled};
use super::path::Position;
use super::tuning::{GAIN, GREATEST_WINDING, GUARD_BITS, MOST_SAMPLES, NOISE_BITS, WINDOW};
use super::vector::{gap, weight};
use crate::big::Big;

/// A finite end of a path.
#[derive(Debug, Clone)]
pub(crate) struct Limit {
    pub point: Vec<Big>,
    pub error: f64,
    pub winding: usize,
    /// The condition number, if the point was shown to be a simple root.
    pub condition: Option<f64>,
}

impl From<Settled> for Limit {
    fn from(root: Settled) -> Self {
        Self {
            point: root.x,
            error: root.error,
            winding: 1,
            condition: Some(root.condition),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Outcome {
    Finite(Limit),
    Diverged,
    Failed,
}

/// The paths that one loop visits.
pub(super) struct Cycle {
    /// Their points at the start of the loop.
    pub sheets: Vec<Vec<Big>>,
    /// What holds for all of them; `None` if the loop encloses another singularity.
    pub outcome: Option<Outcome>,
}

/// The samples per turn that resolve `depth` bits at this log τ, if they are few enough.
pub(super) fn samples_per_turn(radius: isize, depth: f64) -> Option<usize> {
    let samples = WINDOW + (depth / (GAIN * -radius as f64)).ceil().max(2.0) as usize;
    (samples <= MOST_SAMPLES).then_some(samples)
}

/// Follows the path around τ = 0 until it closes.
pub(super) fn circle(
    corrector: &mut Corrector,
    start: &Position,
    per_turn: usize,
    depth: f64,
) -> Option<Cycle> {
    let bits = (start.condition + depth + GUARD_BITS / 2.0).max(start.bits_needed());
    corrector.set_bits(bits);
    let precision = corrector.bits;
    let first = corrector.settle(&start.x, &start.tau, start.error + NOISE_BITS)?;
    let (mut here, mut samples) = (start.clone(), vec![first.x]);
    let vertices = powers(&Big::root_of_unity(per_turn, precision), per_turn);
    let vertex = |k: usize| &first.tau * &vertices[k % per_turn];
    // One Taylor series serves for as many samples as it reaches. `here` is at this one.
    let mut anchor = 0;
    loop {
        let k = samples.len();
        let angle = TAU * (k - anchor) as f64 / per_turn as f64;
        let ahead = (angle <= here.reach())
            .then(|| here.ahead(corrector, angle * Complex64::I, &vertex(k), bits));
        let x = match ahead.flatten() {
            Some(settled) => settled.x,
            None if anchor + 1 < k => {
                let last =
                    corrector.settle(&samples[k - 1], &vertex(k - 1), first.error + NOISE_BITS)?;
                here.move_to(corrector, last);
                anchor = k - 1;
                continue;
            }
            None => {
                while !here.toward(corrector, &vertex(k), bits)? {}
                anchor = k;
                here.x.clone()
            }
        };
        if k % per_turn == 0 && gap(&x, &samples[0]) <= first.error + NOISE_BITS {
            break;
        }
        if samples.len() == GREATEST_WINDING * per_turn {
            return None;
        }
        samples.push(x);
    }
    let series = Series {
        turns: powers(&Big::root_of_unity(samples.len(), precision), samples.len()),
        share: Big::integer(samples.len(), precision).inverse(),
        winding: samples.len() / per_turn,
        samples: &samples,
    };
    Some(Cycle {
        outcome: series.verdict(start, depth),
        sheets: samples.iter().step_by(per_turn).cloned().collect(),
    })
}

fn powers(z: &Big, count: usize) -> Vec<Big> {
    std::iter::successors(Some(z.pow(0)), |power| Some(power * z))
        .take(count)
        .collect()
}

/// A Puiseux series by its values at equal angles.
struct Series<'a> {
    samples: &'a [Vec<Big>],
    /// The roots of unity of the samples' number, and the inverse of that number.
    turns: Vec<Big>,
    share: Big,
    winding: usize,
}

impl Series<'_> {
    /// The term with τ^(−j/m) of coordinate i, by the trapezoidal rule.
    fn term(&self, j: usize, i: usize) -> Big {
        let mut sum = Big::default();
        for (k, sample) in self.samples.iter().enumerate() {
            sum.add_product(&sample[i], &self.turns[j * k % self.turns.len()]);
        }
        &sum * &self.share
    }

    /// Whether coordinate i has no term above `floor` beyond that with τ^(−j/m).
    fn ends_at(&self, j: usize, i: usize, floor: f64) -> bool {
        (j + 1..=j + WINDOW * self.winding).all(|j| self.term(j, i).log() <= floor)
    }

    fn verdict(&self, start: &Position, depth: f64) -> Option<Outcome> {
        let (n, m) = (start.x.len(), self.winding as f64);
        let has_pole = |i: usize| {
            let order = -m * start.exponent(1, i);
            let (j, size) = (order.round() as usize, start.x[i].log());
            (1..1 << 20).contains(&j)
                && self.term(j, i).log() > size - 1.0
                && self.ends_at(j, i, size - depth)
        };
        if (0..n).any(has_pole) {
            return Some(Outcome::Diverged);
        }
        let is_finite = |i: usize| self.ends_at(0, i, weight(&start.x[i]) - depth);
        (0..n).all(is_finite).then(|| {
            Outcome::Finite(Limit {
                point: (0..n).map(|i| self.term(0, i)).collect(),
                error: -depth,
                winding: self.winding,
                condition: None,
            })
        })
    }
}
