//! The solver's options and its entry points.

use lav_core::{Control, Error, Result, Seed};
use lav_poly::{Coefficient, System};

use super::plan::{Options, Plan};
use super::result::Solutions;
use super::target::{Group, Target};
use crate::start::Start;

/// Finds all isolated complex solutions of a polynomial system by homotopy continuation.
///
/// Exact coefficients are taken as they are, with as much precision as that needs, and the result is
/// checked against an exact count. Floating-point ones are taken to be rounded: roots that their
/// errors could merge come out as one multiple root.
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
    pub(crate) options: Options,
    projective: bool,
    groups: Vec<Group>,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            options: Options {
                seed: Seed::default(),
                control: Control::new(),
                start: Start::Auto,
                max_paths: Self::DEFAULT_MAX_PATHS,
            },
            projective: false,
            groups: Vec::new(),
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
        self.options.seed = seed.into();
        self
    }

    /// The handle for progress and cancellation. A stopped run returns what it has, marked incomplete.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.options.control = control;
        self
    }

    /// Whether the variables are homogeneous coordinates.
    #[must_use]
    pub fn projective(mut self, projective: bool) -> Self {
        self.projective = projective;
        self
    }

    /// Adds a group of unknowns, by their places, for the multihomogeneous start system. Those in no
    /// group form one more.
    #[must_use]
    pub fn variable_group(mut self, variables: impl Into<Vec<usize>>) -> Self {
        let variables = variables.into();
        self.groups.push(Group {
            variables,
            homogeneous: false,
        });
        self
    }

    /// Adds a group of unknowns that are the homogeneous coordinates of one projective space.
    #[must_use]
    pub fn homogeneous_group(mut self, variables: impl Into<Vec<usize>>) -> Self {
        let variables = variables.into();
        self.groups.push(Group {
            variables,
            homogeneous: true,
        });
        self
    }

    /// The start system.
    #[must_use]
    pub fn start(mut self, start: Start) -> Self {
        self.options.start = start;
        self
    }

    /// Systems that need more paths are refused with [`Error::TooLarge`].
    #[must_use]
    pub fn max_paths(mut self, max_paths: u64) -> Self {
        self.options.max_paths = max_paths;
        self
    }

    /// Solves a system with any number of equations.
    pub fn solve<C: Coefficient>(&self, system: &System<C>) -> Result<Solutions> {
        match self.plan(system) {
            Ok(plan) => plan.finish(plan.track(0..plan.paths())),
            Err(Error::Stopped(why)) => Ok(Solutions {
                stopped: Some(why),
                reason: Some(format!("{why} before any path was tracked")),
                ..Solutions::empty(self.options.start, self.options.seed)
            }),
            Err(error) => Err(error),
        }
    }

    /// The paths that [`solve`](Self::solve) would track.
    #[doc(hidden)]
    pub fn plan<C: Coefficient>(&self, system: &System<C>) -> Result<Plan> {
        Plan::new(&self.options, self.target(system)?)
    }

    pub(crate) fn target<C: Coefficient>(&self, system: &System<C>) -> Result<Target> {
        let mut groups = self.groups.clone();
        if self.projective && !groups.iter().any(|group| group.homogeneous) {
            let variables = (0..system.nvars()).collect();
            groups = vec![Group {
                variables,
                homogeneous: true,
            }];
        }
        Target::new(
            system,
            groups,
            &mut self.options.seed.derive("target").stream(0),
        )
    }
}
