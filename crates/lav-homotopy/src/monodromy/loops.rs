//! Monodromy over the parameters of a family, from a known solution.

use lav_core::{Control, Generator, Result, Seed, ensure};
use lav_poly::Complex64;

use super::graph::{Covering, Passage};
use super::orbit::{Fibre, Fruitless, Orbit};
use super::tuning::{BATCH, FRUITLESS_PATHS, LOOP_SIZES, MOST_SOLUTIONS, SAME_POINT};
use crate::parameter::{Job, ParameterHomotopy};
use crate::points::{distance, spread_phase};

type Point = Vec<Complex64>;

/// Members are parameter vectors, and routes are straight.
impl Covering for ParameterHomotopy {
    type Member = Point;
    const BATCH: usize = BATCH;

    fn key(&self, x: &[Complex64]) -> (f64, f64) {
        let damped = x
            .iter()
            .enumerate()
            .map(|(i, x)| x * spread_phase(i) / x.norm().max(1.0));
        (
            damped.sum::<Complex64>().norm(),
            2.0 * x.len() as f64 * SAME_POINT,
        )
    }

    fn is_same(&self, a: &[Complex64], b: &[Complex64]) -> bool {
        distance(a, b) <= SAME_POINT
    }

    fn carry(&self, passages: &[Passage<Point>]) -> Vec<Option<Point>> {
        let jobs: Vec<_> = (passages.iter())
            .map(
                |&Passage {
                     start, from, to, ..
                 }| Job { start, from, to },
            )
            .collect();
        let paths = self
            .track(&jobs)
            .expect("the known points had the right lengths");
        paths
            .into_iter()
            .map(|path| path.is_regular().then_some(path.point))
            .collect()
    }
}

/// Finds the solutions that monodromy connects to known ones, without a start system.
///
/// ```
/// use lav_homotopy::{Monodromy, ParameterHomotopy};
/// use lav_poly::System;
///
/// let family = ParameterHomotopy::new(&System::parse("variables: x a b\nx^5 + a*x + b")?, 1)?;
/// let fibre = Monodromy::new().solve(&family, &[1.0.into(), (-2.0).into()], &[vec![1.0.into()]])?;
/// assert_eq!(fibre.points.len(), 5);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Monodromy {
    seed: Seed,
    control: Control,
    expected: usize,
    patience: usize,
}

impl Default for Monodromy {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            control: Control::new(),
            expected: MOST_SOLUTIONS,
            patience: 6,
        }
    }
}

impl Monodromy {
    /// A search that ends when six loops in a row find nothing new.
    pub fn new() -> Self {
        Self::default()
    }

    /// The source of the loops.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The handle for progress and cancellation, in place of the family's own.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Ends the search as soon as this many solutions are known; two million by default.
    #[must_use]
    pub fn expected(mut self, count: usize) -> Self {
        self.expected = count;
        self
    }

    /// Ends the search when at least this many loops in a row have found nothing new.
    #[must_use]
    pub fn patience(mut self, loops: usize) -> Self {
        self.patience = loops;
        self
    }

    /// The solutions at `parameters`, given one or more regular ones.
    pub fn solve(
        &self,
        family: &ParameterHomotopy,
        parameters: &[Complex64],
        known: &[Vec<Complex64>],
    ) -> Result<Fibre> {
        self.solve_until(family, parameters, known, &mut |_| false)
    }

    /// The same, but ends as soon as `is_all` holds. That is asked when a loop has found nothing new.
    pub(super) fn solve_until(
        &self,
        family: &ParameterHomotopy,
        parameters: &[Complex64],
        known: &[Point],
        is_all: &mut dyn FnMut(&[Point]) -> bool,
    ) -> Result<Fibre> {
        ensure!(
            !known.is_empty(),
            "monodromy needs a known solution to start from"
        );
        let family = family.clone().endgame(false).control(self.control.clone());
        let jobs: Vec<_> = known
            .iter()
            .map(|start| Job {
                start,
                from: parameters,
                to: parameters,
            })
            .collect();
        let refined = family.track(&jobs)?;
        self.control.check()?;
        for (i, path) in refined.iter().enumerate() {
            ensure!(
                path.is_regular(),
                "known point {} is not near a regular solution",
                i + 1
            );
        }
        let patience = self.patience.max(1);
        let orbit = Orbit {
            enough: self.expected,
            seed: self.seed,
            control: &self.control,
            is_all: &mut |points, Fruitless { loops, paths }| {
                is_all(points) || loops >= patience && paths >= FRUITLESS_PATHS
            },
        };
        let known = refined.into_iter().map(|path| path.point).collect();
        orbit.grow(family, parameters.to_vec(), known, |number, generator| {
            let size = LOOP_SIZES[number % LOOP_SIZES.len()];
            Ok(displaced(parameters, size, generator))
        })
    }
}

/// Random parameters at about `size` times the size of `base` from it.
fn displaced(base: &[Complex64], size: f64, generator: &mut Generator) -> Point {
    let mean = base.iter().map(|p| p.norm()).sum::<f64>() / base.len() as f64;
    let moved = |p: &Complex64| {
        let scale = size * if mean > 0.0 { p.norm().max(mean) } else { 1.0 };
        p + Complex64::new(generator.normal(), generator.normal()) * scale
    };
    base.iter().map(moved).collect()
}
