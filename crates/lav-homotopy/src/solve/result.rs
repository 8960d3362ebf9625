//! What the solver returns.

use lav_core::{Seed, Stop};
use lav_poly::Complex64;

use crate::start::Start;

/// One solution of a system.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Solution {
    /// One coordinate per variable. A projective point has its largest coordinate set to 1.
    #[cfg_attr(feature = "serde", serde(serialize_with = "crate::serialize::point"))]
    pub point: Vec<Complex64>,
    /// Whether the imaginary parts vanish within the accuracy. If so, they are exactly zero.
    pub real: bool,
    /// The multiplicity; for a point that is not isolated, the number of paths that end there.
    pub multiplicity: usize,
    /// Whether the Jacobian matrix drops rank.
    pub singular: bool,
    /// The largest value of an equation, relative to the size of its terms.
    pub residual: f64,
    /// By how much relative changes of the coefficients are magnified; infinite if singular.
    pub condition: f64,
    /// An estimate of the relative error.
    pub accuracy: f64,
    /// The real and imaginary parts in decimal, where doubles cannot hold the point or tell it from
    /// another solution.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub digits: Option<Vec<[String; 2]>>,
}

/// What became of the paths. Each tracked path is in one of the five counts from `regular` on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PathCounts {
    /// The paths of the start system.
    pub total: usize,
    /// Those tracked to a verdict: all, unless the work was stopped.
    pub tracked: usize,
    /// Those that reached a regular solution.
    pub regular: usize,
    /// Those that reached a multiple solution or one that is not isolated.
    pub singular: usize,
    /// Those that went to infinity.
    pub diverged: usize,
    /// Those that solve only the random combination of an overdetermined system.
    pub extraneous: usize,
    /// Those that were lost. Each may hide a solution.
    pub failed: usize,
    /// Those that were tracked again, because they or others had failed or merged.
    pub retracked: usize,
    /// Those whose end was found or checked in arbitrary precision.
    pub precise: usize,
}

/// The isolated solutions of a system, and how sure it is that none is missing.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Solutions {
    /// The distinct isolated solutions: the real ones first, then by coordinates.
    pub solutions: Vec<Solution>,
    /// Points at which paths met a positive-dimensional component. Such components can also exist
    /// without being met.
    pub non_isolated: Vec<Solution>,
    /// Whether `non_isolated` also holds points of a multiplicity too high to test for isolation.
    pub undecided: bool,
    /// What became of the paths.
    pub paths: PathCounts,
    /// Whether the equations are too few or miss a variable, so that no solution can be isolated.
    /// No path is tracked then.
    pub underdetermined: bool,
    /// Whether every path is accounted for, so that `solutions` holds all isolated solutions.
    pub complete: bool,
    /// Why the list is not complete, in words.
    pub reason: Option<String>,
    /// The number of all solutions with their multiplicities, by a Gröbner basis modulo a prime; if
    /// the paths left a doubt, the number is finite, and the basis could be afforded.
    pub exact_count: Option<usize>,
    /// The points that are left out although they satisfy the surplus equations to 12 digits.
    pub near_misses: usize,
    /// Why the work ended early, if it did.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub stopped: Option<Stop>,
    /// The start system used.
    pub start: Start,
    /// The seed that reproduces this result.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub seed: Seed,
}

impl Solutions {
    pub(crate) fn empty(start: Start, seed: Seed) -> Self {
        Self {
            solutions: Vec::new(),
            non_isolated: Vec::new(),
            undecided: false,
            paths: PathCounts::default(),
            underdetermined: false,
            complete: false,
            stopped: None,
            reason: None,
            exact_count: None,
            near_misses: 0,
            start,
            seed,
        }
    }

    /// The real isolated solutions.
    pub fn real(&self) -> impl Iterator<Item = &Solution> {
        self.solutions.iter().filter(|solution| solution.real)
    }
}
