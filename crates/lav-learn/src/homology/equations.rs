//! The Betti numbers of learned equations, and which part of their real zeros they are of.
//!
//! The errors of a fit are bounded near the sample only. Far from it they turn a cylinder into a
//! long ellipsoid, or add a branch. So unless the equations are exact or close up near the sample,
//! the answer is that of the part in the sample's ball.

use std::borrow::Cow;

use lav_core::{PointCloud, numeric};
use lav_homology::{Homology, HomologyFinder, Status};
use lav_poly::System;

use super::tuning::{MARGIN, PATHS};
use crate::stages::{Outcome, Stages};
use crate::units::Units;
use crate::words;

/// Equations that cut out a sample's variety, and no other component of its dimension.
#[derive(Clone, Copy)]
pub(super) struct Zeros<'a> {
    pub(super) system: &'a System,
    pub(super) dimension: usize,
    /// Whether the coefficients owe nothing to the noise.
    pub(super) exact: bool,
    /// Whether the real zeros are compact, and the noise hides none of them.
    pub(super) compact: bool,
}

/// What equations say of the homology.
pub(super) struct Solved {
    pub(super) homology: Homology,
    /// Whether it is of all real zeros, and not of those in the sample's ball.
    pub(super) whole: bool,
}

fn ball(cloud: &PointCloud) -> (Vec<f64>, f64) {
    let middle = |j: usize| {
        let column = || cloud.points().map(|x| x[j]);
        (column().fold(f64::MAX, f64::min)).midpoint(column().fold(f64::MIN, f64::max))
    };
    let centre: Vec<_> = (0..cloud.width()).map(middle).collect();
    let distance =
        |x: &[f64]| numeric::norm(&Vec::from_iter(x.iter().zip(&centre).map(|(x, c)| x - c)));
    let radius = cloud.points().map(distance).fold(0.0, f64::max);
    (centre, MARGIN * radius)
}

impl Zeros<'_> {
    /// The homology near `cloud`, worked out in `units` if there are any.
    pub(super) fn solve(
        self,
        cloud: &PointCloud,
        units: Option<&Units>,
        stages: &Stages,
    ) -> Outcome<Solved> {
        let solve = |whole: bool| {
            stages.run("the homology of the equations", |seed, control| {
                let (system, cloud) = match units {
                    Some(units) => (units.system(self.system)?, Cow::Owned(units.points(cloud)?)),
                    None => (self.system.clone(), Cow::Borrowed(cloud)),
                };
                let mut finder = HomologyFinder::new()
                    .dimension(self.dimension)
                    .max_paths(PATHS)
                    .blind_sampling(false);
                if !whole {
                    let (centre, radius) = ball(&cloud);
                    finder = finder.ball(&centre, radius);
                }
                let finder = finder.seed(seed).control(control);
                let homology = finder.find_near(&system, &cloud, !self.exact)?;
                Ok(Solved { homology, whole })
            })
        };
        if self.compact || cloud.is_projective() {
            return solve(true);
        }
        // In higher dimensions the numbers may need a sample, which an unbounded variety has not.
        let whole = || {
            let solved = (self.dimension <= 2).then(|| solve(true))?.ok()?;
            solved.homology.betti.is_some().then_some(solved)
        };
        if self.exact
            && let Some(whole) = whole()
        {
            return Ok(whole);
        }
        let mut part = solve(false)?;
        if part.homology.betti.is_none() {
            return Ok(part);
        }
        let beyond = match whole() {
            Some(mut whole) if whole.homology.betti == part.homology.betti => {
                whole.homology.status = whole.homology.status.min(part.homology.status);
                let same = "the part within the sample's ball has the same numbers";
                whole.homology.evidence.push(same.into());
                return Ok(whole);
            }
            Some(whole) => format!(
                "all real zeros of the equations have {}, which may be due to their errors",
                words::list(&whole.homology.betti.unwrap_or_default())
            ),
            None => "the equations say nothing of what lies beyond that ball".into(),
        };
        if part.homology.closed != Some(true) {
            part.homology.status = part.homology.status.min(Status::Tentative);
        }
        part.homology.evidence.push(beyond);
        Ok(part)
    }
}
