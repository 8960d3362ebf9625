//! The options of a decomposition, and its repetition after bad luck.

use lav_core::{Control, Result, Seed};
use lav_poly::{Coefficient, System};

use super::attempt::{Attempt, Isolated, Options};
use super::confirm::confirm;
use super::problem::Problem;
use super::result::Decomposition;
use super::tuning::{ATTEMPTS, ATTEMPTS_IF_FEW, FEW_FAILURES, QUICK_COUNT, SLICE_COUNT};
use crate::solve::Solver;
use crate::witness::graph::Budget;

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
        let solver = Solver::new()
            .seed(self.seed)
            .control(self.control.clone())
            .projective(self.projective);
        let target = solver.target(system)?;
        let steps = if target.is_short() {
            QUICK_COUNT
        } else {
            SLICE_COUNT
        };
        let reduction = target
            .reduction(self.seed)
            .filter(|_| !target.is_underdetermined());
        let finite = reduction.is_some_and(|r| r.count(steps, &self.control).total().is_some());
        let mut found = self.search(&problem, &|solver| solver.solve(system), finite)?;
        if found.complete && !finite && !target.is_short() {
            confirm(&mut found, system, &solver, target, self.top_only)?;
        }
        Ok(found)
    }

    fn search(
        &self,
        problem: &Problem,
        isolated: Isolated<'_>,
        finite: bool,
    ) -> Result<Decomposition> {
        let options = Options {
            finite,
            seed: self.seed,
            control: &self.control,
            top_only: self.top_only,
        };
        let attempt = |number: u64, spent: usize| {
            let budget = Budget {
                spent,
                limit: self.max_paths,
            };
            Attempt::run(&options, problem, isolated, number, budget)
        };
        let mut best = attempt(0, 0)?;
        for number in 1..ATTEMPTS_IF_FEW {
            // A repeat needs about as many paths again.
            let affordable = best.paths <= self.max_paths / 2;
            let hopeful = number < ATTEMPTS || best.failed <= FEW_FAILURES;
            if best.failed == 0 || best.stopped.is_some() || finite || !affordable || !hopeful {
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
