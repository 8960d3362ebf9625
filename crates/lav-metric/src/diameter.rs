//! The greatest distance between two points, by branch and bound over the tree.
//!
//! On a sphere or in projective space nearly every point has a partner at almost the diameter, so
//! the proof takes quadratic work while the value is settled after a few points. The work is capped.

use lav_core::Result;
use rayon::prelude::*;

use crate::Space;
use crate::tiles::LANES;
use crate::tree::{Stack, Visitor};

/// A proof that would compare more coordinates is given up: all pairs of 40,000 points in ℝ¹⁰.
const WORK_LIMIT: usize = 9_000_000_000;
/// Searches between two looks at the work done.
const BATCH: usize = 128;
/// Batches from which the work of the whole proof is forecast.
const TRIAL: usize = 2;
/// Steps of the walk from a point to its farthest, which gives the first lower bound.
const WALK: usize = 4;
/// Beyond this many points a rough diameter is the best of this many walks.
const ROUGH_POINTS: usize = 4096;
const ROUGH_WALKS: usize = 16;

struct Farthest {
    negated: f64,
    position: usize,
    /// Earlier positions have had their own search.
    first: usize,
}

impl Visitor for Farthest {
    const FAR: bool = true;

    #[inline(always)]
    fn bound(&self) -> f64 {
        self.negated
    }

    #[inline(always)]
    fn skips(&self, level: usize, index: usize) -> bool {
        (index + 1) << (LANES.ilog2() as usize * (level + 1)) <= self.first
    }

    #[inline(always)]
    fn meet(&mut self, position: usize, negated: f64) {
        (self.negated, self.position) = (negated, position);
    }
}

impl Space {
    /// The greatest distance between two points; but see [`Space::diameter_is_exact`].
    pub fn diameter(&self) -> Result<f64> {
        Ok(self.length_of(self.widest()?.0))
    }

    /// Whether the diameter is proven. It is for up to 40,000 points in 10 coordinates, and for
    /// larger clouds unless they are round. Otherwise it is the greatest distance from one of
    /// many points spread over the cloud to any other, and a scaled distance can slightly exceed 1.
    pub fn diameter_is_exact(&self) -> Result<bool> {
        Ok(self.widest()?.1)
    }

    pub(crate) fn widest(&self) -> Result<(f64, bool)> {
        if let Some(&known) = self.widest.get() {
            return Ok(known);
        }
        let found = self.find_widest()?;
        Ok(*self.widest.get_or_init(|| found))
    }

    fn find_widest(&self) -> Result<(f64, bool)> {
        let tree = self.tree();
        let search = |from: usize, beyond: f64, first: usize, stack: &mut Stack| {
            let mut far = Farthest {
                negated: -beyond,
                position: from,
                first,
            };
            let opened = tree.search(self.coordinates(tree.order[from]), &mut far, stack);
            (-far.negated, far.position, opened)
        };
        let walk = |mut from: usize| {
            let mut reached = 0.0;
            for _ in 0..WALK {
                self.control.check()?;
                (reached, from, _) = search(from, reached, 0, &mut Stack::default());
            }
            Ok(reached)
        };
        let rough = self.rough && self.len() > ROUGH_POINTS;
        let stride = self.len().div_ceil(if rough { ROUGH_WALKS } else { BATCH });
        let starts = (0..self.len()).into_par_iter().step_by(stride);
        let mut widest = starts
            .map(walk)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .fold(0.0, f64::max);
        if rough {
            return Ok((widest, false));
        }
        let mut work = 0;
        // Each batch is spread over the whole cloud, so stopping early neglects no region.
        for batch in 0..stride {
            self.control.check()?;
            if batch >= TRIAL && work / batch > WORK_LIMIT / stride {
                return Ok((widest, false));
            }
            let (found, opened) = (batch..self.len())
                .into_par_iter()
                .step_by(stride)
                .map_init(Stack::default, |stack, from| {
                    let (found, _, opened) = search(from, widest, from, stack);
                    (found, opened)
                })
                .reduce(|| (widest, 0), |a, b| (a.0.max(b.0), a.1 + b.1));
            widest = found;
            work += opened * LANES * self.width();
        }
        Ok((widest, true))
    }
}
