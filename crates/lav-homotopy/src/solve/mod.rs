//! All isolated solutions of a polynomial system.

mod classify;
mod multiplicity;
mod plan;
mod present;
mod result;
mod target;

use lav_core::{Control, Error, Result, Seed};
use lav_poly::{Coefficient, System};

use crate::Start;
use target::Target;

pub use plan::Plan;
pub use result::{PathCounts, Solution, Solutions};

/// Finds all isolated complex solutions of a polynomial system by homotopy continuation.
///
/// Exact coefficients are used to 32 digits, so close roots are told apart. Floating-point ones are
/// taken to be rounded: roots that their errors could merge come out as one multiple root.
///
/// ```
/// use lav_homotopy::Solver;
/// use lav_poly::System;
///
/// let tangent = Solver::new().solve(&System::parse("x^2 + y^2 - 1\ny - 1")?)?;
/// assert_eq!(tangent.solutions.len(), 1);
/// assert_eq!(tangent.solutions[0].multiplicity, 2);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Solver {
    seed: Seed,
    control: Control,
    projective: bool,
    start: Start,
    max_paths: u64,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            control: Control::new(),
            projective: false,
            start: Start::Auto,
            max_paths: Self::DEFAULT_MAX_PATHS,
        }
    }
}

impl Solver {
    /// The default of [`max_paths`](Self::max_paths). The endpoints of so many take about 2 GB.
    pub const DEFAULT_MAX_PATHS: u64 = 2_000_000;

    /// A solver for affine systems that chooses its own start system.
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

    /// Whether the variables are homogeneous coordinates.
    #[must_use]
    pub fn projective(mut self, projective: bool) -> Self {
        self.projective = projective;
        self
    }

    /// The start system.
    #[must_use]
    pub fn start(mut self, start: Start) -> Self {
        self.start = start;
        self
    }

    /// Systems that need more paths are refused with [`Error::TooLarge`].
    #[must_use]
    pub fn max_paths(mut self, max_paths: u64) -> Self {
        self.max_paths = max_paths;
        self
    }

    /// Solves a system with any number of equations.
    pub fn solve<C: Coefficient>(&self, system: &System<C>) -> Result<Solutions> {
        self.carry_out(self.plan(system))
    }

    /// The paths that [`solve`](Self::solve) would track.
    #[doc(hidden)]
    pub fn plan<C: Coefficient>(&self, system: &System<C>) -> Result<Plan> {
        let mut generator = self.seed.derive("target").stream(0);
        Plan::new(self, Target::new(system, self.projective, &mut generator)?)
    }

    fn carry_out(&self, plan: Result<Plan>) -> Result<Solutions> {
        match plan {
            Ok(plan) => plan.finish(plan.track(0..plan.paths())),
            Err(Error::Stopped(why)) => Ok(Solutions {
                stopped: Some(why),
                ..Solutions::empty(self)
            }),
            Err(error) => Err(error),
        }
    }
}
