//! The builder: which real points are meant, and the effort allowed.

use lav_core::{Control, Error, PointCloud, Result, Seed, ensure};
use lav_poly::{Coefficient, System};
use lav_real::morse::{Strata, Stratum};
use lav_real::{Extent, Locator};

use crate::result::{Homology, Status};
use crate::routes::{Problem, Source};

/// Finds the Betti numbers mod 2 of the real points of a system.
#[derive(Debug, Clone)]
#[must_use]
pub struct HomologyFinder {
    projective: bool,
    dimension: Option<usize>,
    ball: Option<(Vec<f64>, f64)>,
    max_paths: u64,
    blind_sampling: bool,
    seed: Seed,
    control: Control,
}

impl Default for HomologyFinder {
    fn default() -> Self {
        Self {
            projective: false,
            dimension: None,
            ball: None,
            max_paths: 10_000,
            blind_sampling: true,
            seed: Seed::default(),
            control: Control::new(),
        }
    }
}

impl HomologyFinder {
    /// For all real points of an affine system, bounded or not.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the equations as homogeneous, and the variety as one in real projective space.
    pub fn projective(mut self, projective: bool) -> Self {
        self.projective = projective;
        self
    }

    /// Takes only the components of this dimension. Redundant equations may then be inexact.
    pub fn dimension(mut self, dimension: impl Into<Option<usize>>) -> Self {
        self.dimension = dimension.into();
        self
    }

    /// Takes only the part within a closed ball.
    pub fn ball(mut self, centre: &[f64], radius: f64) -> Self {
        self.ball = Some((centre.to_vec(), radius));
        self
    }

    /// Does without critical points if those of one height take more paths than this (10,000).
    pub fn max_paths(mut self, paths: u64) -> Self {
        self.max_paths = paths;
        self
    }

    /// Whether to read a sample of the variety even where critical points bound nothing, as by
    /// default. That is the slowest route, and it may miss a component.
    pub fn blind_sampling(mut self, allowed: bool) -> Self {
        self.blind_sampling = allowed;
        self
    }

    /// Sets the source of randomness.
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// Sets the handle for cancellation, time limits and progress. A stopped run returns what it has.
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The homology of the real points of exact equations, isolated points included.
    pub fn find<C: Coefficient>(&self, system: &System<C>) -> Result<Homology> {
        let mut locator = Locator::new()
            .projective(self.projective)
            .dimension(self.dimension);
        if let Some((centre, radius)) = &self.ball {
            locator = locator.ball(centre, *radius);
        }
        let located = locator
            .seed(self.seed)
            .control(self.control.clone())
            .locate(system);
        let located = located.and_then(|variety| {
            let all = self.dimension.is_none();
            Ok((
                Strata::new(system, &variety, all, self.seed, &self.control)?,
                variety,
            ))
        });
        let (Strata { strata, doubts }, variety) = match located {
            Ok(located) => located,
            Err(error) => return undetermined(error),
        };
        let mut found = if strata.is_empty() {
            Homology {
                betti: Some(vec![0]),
                euler_characteristic: Some(0),
                status: Status::Supported,
                evidence: vec!["the equations have no such solutions, real or complex".into()],
                ..Homology::default()
            }
        } else {
            self.solve(
                &strata,
                Source::Given,
                *variety.extent() != Extent::Unbounded,
            )?
        };
        if let Some(betti) = &mut found.betti {
            // Complex components of a higher dimension may have no real points.
            let last = betti.iter().rposition(|&b| b > 0).unwrap_or(0);
            betti.truncate(last.max(variety.dimension()) + 1);
        }
        doubts.into_iter().for_each(|why| found.doubt(why));
        Ok(found)
    }

    /// The homology of the variety near a sample, whose kind of space it takes. If the equations
    /// were `fitted` to the sample, the answer is supported only if it holds across the errors of
    /// that fit. Isolated real points and components of other dimensions are left out.
    ///
    /// A variety of dimension 3 or more must be bounded, or cut by a [`ball`](Self::ball).
    pub fn find_near<C: Coefficient>(
        &self,
        system: &System<C>,
        sample: &PointCloud,
        fitted: bool,
    ) -> Result<Homology> {
        ensure!(
            !sample.is_projective() || self.ball.is_none(),
            "a projective variety is compact and takes no radius"
        );
        let ball = self
            .ball
            .as_ref()
            .map(|(centre, radius)| (&centre[..], *radius));
        let what = (self.dimension, sample, fitted);
        match Stratum::near(system, what, ball, self.seed, &self.control) {
            Ok(stratum) => {
                let source = if fitted {
                    Source::Fitted
                } else {
                    Source::Learned
                };
                self.solve(&[stratum], source, true)
            }
            Err(error) => undetermined(error),
        }
    }

    fn solve(&self, strata: &[Stratum], source: Source, bounded: bool) -> Result<Homology> {
        let problem = Problem {
            finite: bounded || self.ball.is_some(),
            max_paths: self.max_paths,
            blind_sampling: self.blind_sampling,
            seed: self.seed.derive("homology"),
            control: &self.control,
            strata,
            source,
        };
        let mut found = problem.solve()?;
        match (&self.ball, found.closed) {
            (Some((_, radius)), _) => found.evidence.push(format!(
                "this is the part within the ball of radius {}",
                format!("{radius:.5e}").parse().unwrap_or(*radius)
            )),
            (None, Some(false)) => found.evidence.push(
                "the variety is unbounded, and this is all of it, as within any large radius"
                    .into(),
            ),
            _ => {}
        }
        Ok(found)
    }
}

/// A breakdown or a stop leaves the answer open; bad input stays an error.
fn undetermined(error: Error) -> Result<Homology> {
    if error.is_bad_input() {
        return Err(error);
    }
    Ok(Homology {
        evidence: vec![error.to_string()],
        stopped: match error {
            Error::Stopped(why) => Some(why),
            _ => None,
        },
        ..Homology::default()
    })
}
