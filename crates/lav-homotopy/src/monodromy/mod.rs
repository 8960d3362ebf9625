//! Solving from a known point.
//!
//! Carrying the parameters around a loop permutes the solutions, and the loops together act
//! transitively on those of one irreducible family. Every known solution is sent around every loop
//! until nothing new appears (Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving Polynomial
//! Systems via Homotopy Continuation and Monodromy*).

use lav_core::{Control, Result, Seed, Stop, ensure};
use lav_poly::Complex64;

use crate::points::clusters;
use crate::tracker::ERROR_MARGIN;
use crate::{Job, ParameterHomotopy, Path, Solver};

type Point = Vec<Complex64>;

/// Loops take these sizes in turn, relative to the parameters, as branch points may be near or far.
const LOOP_SIZES: [f64; 4] = [1.0, 4.0, 1.0, 16.0];
/// With few solutions a loop often fixes them all, so the search also needs this many fruitless
/// paths before it ends.
const FRUITLESS_PATHS: usize = 200;
/// New loops are added until there are this many paths to track, enough to fill the lanes.
const BATCH: usize = 32;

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

/// The solutions found at one parameter vector.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fibre {
    /// Distinct regular solutions, the given ones first.
    pub points: Vec<Vec<Complex64>>,
    /// The number of loops.
    pub loops: usize,
    /// How often a solution was lost on its way around a loop.
    pub failed: usize,
    /// Whether the search ended because loops found nothing new: strong evidence, but no proof, that
    /// the points are all there are.
    pub saturated: bool,
    /// Why the work ended early, if it did.
    pub stopped: Option<Stop>,
}

impl Default for Monodromy {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            control: Control::new(),
            expected: Solver::DEFAULT_MAX_PATHS as usize,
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
        let mut found = Vec::new();
        absorb(&mut found, refined);

        // The two far corners of each loop, and how many of the solutions have been around it.
        let mut loops: Vec<([Point; 2], usize)> = Vec::new();
        let (mut failed, mut loops_at_last_find, mut fruitless_paths) = (0, 0, 0);
        let saturated = loop {
            self.control.report("monodromy", found.len() as u64, 0);
            if found.len() >= self.expected || self.control.stopped().is_some() {
                break false;
            }
            if loops.len() - loops_at_last_find >= self.patience.max(1)
                && fruitless_paths >= FRUITLESS_PATHS
            {
                break true;
            }
            while loops
                .iter()
                .map(|(_, done)| found.len() - done)
                .sum::<usize>()
                < BATCH
            {
                loops.push((self.corners(parameters, loops.len()), 0));
            }
            let mut travellers: Vec<_> = (loops.iter())
                .flat_map(|([a, b], done)| {
                    found[*done..]
                        .iter()
                        .map(|path| ([parameters, a, b, parameters], path.clone()))
                })
                .collect();
            let sent = travellers.len();
            for leg in 0..3 {
                let jobs = travellers.iter().map(|(route, path)| Job {
                    start: &path.point,
                    from: route[leg],
                    to: route[leg + 1],
                });
                let paths = family.track(&jobs.collect::<Vec<_>>())?;
                let moved = travellers.iter().map(|(route, _)| *route).zip(paths);
                travellers = moved.filter(|(_, path)| path.is_regular()).collect();
            }
            let arrivals: Vec<_> = travellers.into_iter().map(|(_, path)| path).collect();
            if self.control.stopped().is_none() {
                failed += sent - arrivals.len();
            }
            let before = found.len();
            loops.iter_mut().for_each(|(_, done)| *done = before);
            absorb(&mut found, arrivals);
            fruitless_paths += sent;
            if found.len() > before {
                (loops_at_last_find, fruitless_paths) = (loops.len(), 0);
            }
        };
        Ok(Fibre {
            stopped: self
                .control
                .stopped()
                .filter(|_| !saturated && found.len() < self.expected),
            points: found.into_iter().map(|path| path.point).collect(),
            loops: loops.len(),
            failed,
            saturated,
        })
    }

    fn corners(&self, parameters: &[Complex64], index: usize) -> [Point; 2] {
        let mut generator = self.seed.derive("monodromy").stream(index as u64);
        let mean = parameters.iter().map(|p| p.norm()).sum::<f64>() / parameters.len() as f64;
        let size = LOOP_SIZES[index % LOOP_SIZES.len()];
        let mut moved = |p: &Complex64| {
            let scale = size * if mean > 0.0 { p.norm().max(mean) } else { 1.0 };
            p + Complex64::new(generator.normal(), generator.normal()) * scale
        };
        [(); 2].map(|()| parameters.iter().map(&mut moved).collect())
    }
}

/// Appends the endpoints that are new.
fn absorb(found: &mut Vec<Path>, arrivals: Vec<Path>) {
    let all = || found.iter().chain(&arrivals);
    let points: Vec<_> = all().map(|path| &path.point[..]).collect();
    let radii: Vec<_> = all()
        .map(|path| ERROR_MARGIN * path.accuracy.max(1e-13))
        .collect();
    let known = found.len();
    let new = clusters(&points, &radii)
        .into_iter()
        .filter_map(|group| group[0].checked_sub(known));
    found.extend(new.map(|i| arrivals[i].clone()));
}
