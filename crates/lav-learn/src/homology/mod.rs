//! The homology stage: from the equations where they cut out the sample, else from a barcode.
//!
//! | file | job |
//! |---|---|
//! | `equations` | the numbers of the real zeros, or of those in the sample's ball |
//! | `verdict` | those numbers against a barcode's |
//! | `part`, `meeting`, `glue` | each component of a union, where they meet, and the union from them |

mod equations;
mod glue;
mod meeting;
mod part;
mod tuning;
mod verdict;

use lav_core::PointCloud;
use lav_ideal::Finder;
use lav_topo::Homology;

use self::equations::{Solved, Zeros};
use self::meeting::Union;
use self::part::Part;
use self::tuning::{DENSER, MOST_COMPONENTS};
use self::verdict::{Barcode, Verdict};
use crate::betti::{self, Gauge};
use crate::completion::Completion;
use crate::locus::Locus;
use crate::real_zeros::{RealZeros, closes_up};
use crate::stages::{Outcome, Stages};
use crate::units::Units;
use crate::{Answer, Findings};

/// What the earlier stages found.
pub(crate) struct Stage<'a> {
    /// The rows that were not set aside, and their places in the sample.
    pub(crate) cloud: &'a PointCloud,
    pub(crate) kept: &'a [usize],
    /// The zero set, if it may be the sample's variety.
    pub(crate) locus: Option<&'a Locus>,
    pub(crate) real: Option<&'a RealZeros>,
    pub(crate) completion: Option<&'a Completion>,
    pub(crate) units: Option<&'a Units>,
    pub(crate) gauge: Gauge<'a>,
    pub(crate) finder: &'a Finder,
    pub(crate) stages: &'a Stages,
}

impl Stage<'_> {
    /// Fills in the homology of the whole and of each component, and the meetings. Returns the
    /// width of the holes and necks that may have been missed, if that is more than the noise hides.
    pub(crate) fn run(&self, sample: Outcome<Homology>, found: &mut Findings) -> Option<f64> {
        let firm = found.dimension.is_supported() && self.locus.is_none_or(|locus| locus.firm);
        let zeros = self.zeros(found);
        let solved = zeros.map(|zeros| zeros.solve(self.cloud, self.units, self.stages));
        let numbers = |solved: &Outcome<Solved>| solved.as_ref().ok()?.homology.betti.clone();
        let numbers = solved.as_ref().and_then(numbers);

        let fresh = (self.completion.filter(|_| numbers.is_none()))
            .and_then(|completion| self.fresh_barcode(completion, &sample, found));
        let unbounded = self.real.is_some_and(RealZeros::is_unbounded);
        let covered = self.completion.is_none_or(Completion::is_covered);
        let barcode = Barcode {
            homology: fresh.as_ref().unwrap_or(&sample),
            fresh: fresh.is_some(),
            covers: !unbounded && (fresh.is_some() || covered),
            reach: (self.completion.filter(|_| self.gauge.units.is_none()))
                .and_then(|completion| Some(completion.reach.as_ref().ok()?.value)),
        };
        let mut whole = verdict::weigh(solved.as_ref(), &barcode, firm);
        let from_equations = numbers.is_some() && numbers == whole.answer.value;
        if !from_equations && fresh.is_none() && !covered && whole.answer.value.is_some() {
            let mut evidence = whole.answer.evidence;
            evidence
                .push("the sample covers only part of the variety, so it cannot stand in".into());
            (whole.answer, whole.resolution) = (Answer::undetermined(evidence), None);
        }
        let is_alone = !from_equations && fresh.is_none() && whole.answer.is_supported();
        if is_alone && self.has_corner(whole.resolution, found) {
            (whole.answer)
                .doubt("the sample has a corner or a pinch, where a finer hole could hide");
        }
        if self.locus.is_none() && firm && found.dimension.value == Some(self.cloud.width()) {
            whole.hold_against_the_space();
        }
        self.add_components(&mut whole, from_equations, found);

        found.topology_of_variety = fresh.is_some();
        found.topology = fresh.unwrap_or(sample).ok();
        (found.homology, found.homology_of_variety) = (whole.answer, whole.of_variety);
        whole.resolution
    }

    /// A test that fails rules nothing out.
    fn has_corner(&self, resolution: Option<f64>, found: &Findings) -> bool {
        let Some((resolution, dimension)) = resolution.zip(found.dimension.value) else {
            return false;
        };
        let test = |cloud: &PointCloud| lav_topo::has_corner(cloud, dimension, resolution);
        match self.gauge.units {
            Some(units) => units.points(self.cloud).and_then(|even| test(&even)),
            None => test(self.cloud),
        }
        .unwrap_or(true)
    }

    /// The equations, if their zeros in the sample's dimension are its variety and no more.
    fn zeros(&self, found: &Findings) -> Option<Zeros<'_>> {
        let (locus, dimension) = (
            self.locus.filter(|locus| locus.firm)?,
            found.dimension.value?,
        );
        let mut components = found.components.value.iter().flatten();
        let pure = components.all(|component| component.dimension == dimension);
        // A least equation has no factor without data; several may have a component without.
        let tight =
            locus.system.polynomials().len() == 1 || self.real.is_some_and(|real| real.is_tight);
        let exact = locus.is_exact();
        let noise = if exact { 0.0 } else { self.gauge.noise };
        let system = self.real.map_or(&locus.system, |real| &real.system);
        (pure && tight && locus.dimension() == Some(dimension)).then(|| Zeros {
            system,
            compact: (self.real)
                .is_some_and(|real| closes_up(&real.variety, system, noise, self.cloud)),
            dimension,
            exact,
        })
    }

    /// The barcode of fresh points, if it is a better witness than the sample's.
    fn fresh_barcode(
        &self,
        completion: &Completion,
        sample: &Outcome<Homology>,
        found: &Findings,
    ) -> Option<Outcome<Homology>> {
        // A sample that is all over the variety, and as dense, has shown what they would.
        let is_settled = betti::strength(sample) == lav_topo::Strength::Convincing
            && completion.coverage.is_some_and(|_| completion.is_covered())
            && self.cloud.len() >= DENSER * completion.fresh.len();
        if is_settled {
            return None;
        }
        let (name, dimension) = ("the homology of fresh points", found.dimension.value?);
        let fresh = betti::read(name, &completion.fresh, dimension, self.gauge, self.stages);
        let (ours, theirs) = (betti::strength(&fresh), betti::strength(sample));
        // Noise in the equations may have opened a singular point that the sample still shows.
        let better = if completion.fragile {
            ours > theirs
        } else {
            ours >= theirs
        };
        (ours != lav_topo::Strength::Undetermined && (better || !completion.is_covered()))
            .then_some(fresh)
    }

    fn add_components(&self, whole: &mut Verdict, from_equations: bool, found: &mut Findings) {
        let components = found.components.value.clone().unwrap_or_default();
        let (Some(locus), 2..) = (self.locus, components.len()) else {
            found.component_homology = vec![whole.answer.clone(); components.len()];
            found.meetings = (components.len() == 1).then(Vec::new);
            return;
        };
        let top = locus.system.polynomials().iter().map(|f| f.degree()).max();
        let mut parts = Vec::new();
        for (label, &component) in components.iter().enumerate() {
            let is_member = |&i: &usize| {
                found.labels[self.kept[i]] == Some(label)
                    && found.singular.binary_search(&self.kept[i]).is_err()
            };
            let members: Vec<_> = (0..self.cloud.len()).filter(is_member).collect();
            let Ok(rows) = self.cloud.select(&members) else {
                let none = Answer::undetermined(["all its rows are singular".into()]);
                found.component_homology.push(none);
                continue;
            };
            // A variety is cut out by equations of at most its degree.
            let degree = top.unwrap_or(1).min(component.degree).max(1);
            let finder = self.finder.clone().max_degree(degree);
            let known = (component, found.components.is_supported());
            let part = Part::new(rows, known, (&finder, self.gauge), self.stages);
            found.component_homology.push(part.verdict.answer.clone());
            parts.push(part);
        }
        if parts.len() < components.len() || parts.len() > MOST_COMPONENTS {
            found.notes.push(format!(
                "Meetings are searched for up to {MOST_COMPONENTS} components, each with regular rows."
            ));
            return;
        }
        let union = Union {
            system: &locus.system,
            exact: locus.is_exact(),
            noise: self.gauge.noise,
        };
        match self.stages.run("the search for meetings", |seed, control| {
            union.junctions(&parts, seed, &control)
        }) {
            Ok(junctions) => {
                glue::revise(whole, (&parts, &junctions), [from_equations, union.exact]);
                found.meetings = Some(junctions.into_iter().map(|j| j.meeting).collect());
            }
            Err(reason) => found.notes.push(format!("No meetings: {reason}.")),
        }
    }
}
