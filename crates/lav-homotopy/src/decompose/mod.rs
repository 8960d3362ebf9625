//! The numerical irreducible decomposition of Sommese, Verschelde and Wampler.
//!
//! The cascade gives, dimension by dimension, points that include a witness set. Regular ones are
//! sorted into components by monodromy and the trace test. A singular one either lies on a
//! component already found, or belongs to a new one that is not reduced and needs deflation.

mod cascade;
mod component;
mod deflate;
mod problem;
mod attempt;

use lav_core::{Control, Result, Seed, Stop};
use lav_poly::{Coefficient, System};

use crate::Solver;
use crate::witness::graph::Budget;
use problem::Problem;
use attempt::Search;

pub use component::Component;

/// A run that loses a path to an unlucky slice is repeated, up to this many runs in all.
const ATTEMPTS: u64 = 4;

/// So few failures are bad luck, not a feature of the system, and are worth this many runs.
const FEW_FAILURES: usize = 2;
const ATTEMPTS_IF_FEW: u64 = 10;

/// Splits the complex zero set of a system into its irreducible components, of all dimensions.
///
/// ```
/// use lav_homotopy::Decomposer;
/// use lav_poly::System;
///
/// // A sphere, and a line through it.
/// let system = System::parse("x*(x^2 + y^2 + z^2 - 1)\ny*(x^2 + y^2 + z^2 - 1)")?;
/// let found = Decomposer::new().decompose(&system)?;
/// assert!(found.complete);
/// assert!(found.components.iter().map(|c| (c.dimension, c.degree)).eq([(2, 2), (1, 1)]));
/// assert!(found.components[1].contains(&[0.0, 0.0, 5.0].map(Into::into))?);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Decomposer {
    seed: Seed,
    control: Control,
    projective: bool,
    top_only: bool,
    max_paths: usize,
}

/// The irreducible components of a system.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Decomposition {
    /// By falling dimension, then by falling degree.
    pub components: Vec<Component>,
    /// Whether these are all the components asked for, and all passed the trace test.
    pub complete: bool,
    /// Why the result is not complete, in words.
    pub reason: Option<String>,
    /// The number of paths tracked, in all attempts.
    pub paths: usize,
    /// The number of paths, points and witness sets that could not be resolved.
    pub failed: usize,
    /// Why the work ended early, if it did.
    pub stopped: Option<Stop>,
    /// The seed that gives this result again.
    pub seed: Seed,
}

impl Decomposition {
    /// The greatest dimension of a component; `None` if there is none.
    pub fn dimension(&self) -> Option<usize> {
        self.components.first().map(|component| component.dimension)
    }

    /// The sum of the degrees in that dimension, without multiplicities.
    pub fn degree(&self) -> usize {
        let top = self
            .components
            .iter()
            .filter(|c| Some(c.dimension) == self.dimension());
        top.map(|component| component.degree).sum()
    }
}

impl Default for Decomposer {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            control: Control::new(),
            projective: false,
            top_only: false,
            max_paths: Self::DEFAULT_MAX_PATHS,
        }
    }
}

impl Decomposer {
    /// The default of [`max_paths`](Self::max_paths).
    pub const DEFAULT_MAX_PATHS: usize = 500_000;

    /// A decomposer for affine systems.
    pub fn new() -> Self {
        Self::default()
    }

    /// The source of all random choices.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The handle for progress and cancellation. A stopped run returns what it has, marked incomplete.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Whether the variables are homogeneous coordinates. Dimensions are then projective.
    #[must_use]
    pub fn projective(mut self, projective: bool) -> Self {
        self.projective = projective;
        self
    }

    /// Whether to stop after the components of greatest dimension, which is often much quicker.
    #[must_use]
    pub fn top_only(mut self, top_only: bool) -> Self {
        self.top_only = top_only;
        self
    }

    /// The most paths to track. A run that needs more returns what it has, marked incomplete.
    #[must_use]
    pub fn max_paths(mut self, max_paths: usize) -> Self {
        self.max_paths = max_paths;
        self
    }

    /// Decomposes a system with any number of equations.
    pub fn decompose<C: Coefficient>(&self, system: &System<C>) -> Result<Decomposition> {
        let problem = Problem::new(system, self.projective)?;
        let isolated = |solver: Solver| solver.solve(system);
        let attempt = |number: u64, spent: usize| {
            let budget = Budget {
                spent,
                limit: self.max_paths,
            };
            Search::run(self, &problem, &isolated, number, budget)
        };
        let mut best = attempt(0, 0)?;
        for number in 1..ATTEMPTS_IF_FEW {
            // A repeat needs about as many paths again.
            let affordable = best.paths <= self.max_paths / 2;
            let hopeful = number < ATTEMPTS || best.failed <= FEW_FAILURES;
            if best.failed == 0 || best.stopped.is_some() || !affordable || !hopeful {
                break;
            }
            let next = attempt(number, best.paths)?;
            (best.paths, best.stopped) = (next.paths, next.stopped);
            if next.complete || (1..best.failed).contains(&next.failed) && next.stopped.is_none() {
                best = next;
            }
        }
        Ok(best)
    }
}
