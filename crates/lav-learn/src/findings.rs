//! Everything that was learned from one sample.

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Stop, numeric};
use lav_dim::Vote;
use lav_ideal::{Generator, Ideal};
use lav_laws::{Law, Laws};
use lav_real::{Reach, Volume};
use lav_topo::Homology;

use crate::completion::Completion;
use crate::locus::Locus;
use crate::thresholds::DEVIATIONS;
use crate::{Answer, Match, Meeting};

/// An irreducible component over ℂ that holds sample points.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// The dimension; projective for a projective sample.
    pub dimension: usize,
    /// The degree, or a lower bound on it unless `degree_known`.
    pub degree: usize,
    /// Whether the degree is known. It always is if the components are supported.
    pub degree_known: bool,
    /// The number of sample points on it.
    pub points: usize,
}

impl Component {
    /// The degree, if it is known.
    pub fn known_degree(&self) -> Option<usize> {
        self.degree_known.then_some(self.degree)
    }
}

/// "dimension 2, degree 4", without the degree if that is not known.
impl std::fmt::Display for Component {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "dimension {}", self.dimension)?;
        (self.known_degree()).map_or(Ok(()), |degree| write!(f, ", degree {degree}"))
    }
}

/// The five answers and what goes with them. Points are counted from 0.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Findings {
    /// The dimension; projective for a projective sample.
    pub dimension: Answer<usize>,
    /// Generators of the ideal, by degree.
    pub equations: Answer<Vec<Generator>>,
    /// The degree over ℂ, summed over the components of top dimension.
    pub degree: Answer<usize>,
    /// The components that hold sample points, by falling dimension.
    pub components: Answer<Vec<Component>>,
    /// Betti numbers mod 2, from 0 to the dimension.
    pub homology: Answer<Vec<usize>>,
    /// Whether the homology is that of the equations' real zeros, and not of the sample's shape.
    pub homology_of_variety: bool,
    /// The Betti numbers of each component, in the order of `components`.
    pub component_homology: Vec<Answer<Vec<usize>>>,
    /// The pairs of components that share real points; `None` if they were not searched for.
    pub meetings: Option<Vec<Meeting>>,
    /// The length below which the answers say nothing: a gap, neck or hole that is narrower may
    /// have been missed. In the sample's units, or radians if it is projective.
    pub resolution: Option<f64>,
    /// Catalogue entries that fit, best first.
    pub matches: Vec<Match>,
    /// Error bars and classical shapes.
    pub estimates: crate::Estimates,
    /// For each point, its place in `components`, if it could be told.
    pub labels: Vec<Option<usize>>,
    /// Points near the singular locus.
    pub singular: Vec<usize>,
    /// Points that were set aside, or at which the equations fail.
    pub outliers: Vec<usize>,
    /// The share of the variety's volume that the sample covers, if the variety is compact.
    pub coverage: Option<f64>,
    /// The volume, if the variety is compact.
    pub volume: Option<Volume>,
    /// The reach, or an upper bound on it, if the variety is compact.
    pub reach: Option<Reach>,
    /// Remarks and suggestions.
    pub notes: Vec<String>,
    /// Why a stage was cut short, if one was. Only then can the result depend on the clock.
    pub stopped: Option<Stop>,
    /// The dimension estimators' vote, which uses no equation.
    pub vote: Option<Vote>,
    /// The search for equations, with its noise level and spectra.
    pub ideal: Option<Ideal>,
    /// What became of the columns of a table, and its laws; `None` for a cloud of points.
    pub laws: Option<Laws>,
    /// The row of the table that each point came from.
    pub rows: Option<Vec<usize>>,
    /// The barcode that the homology was read from, or held against.
    pub topology: Option<Homology>,
    /// Whether that barcode is of fresh points from the equations, and not of the sample.
    pub topology_of_variety: bool,
}

/// Whether two values are equal, as far as both are known.
fn agree<T: PartialEq>(ours: Option<T>, theirs: Option<T>) -> bool {
    ours.zip(theirs).is_none_or(|(ours, theirs)| ours == theirs)
}

impl Findings {
    /// Nothing known about so many points.
    pub(crate) fn undetermined(points: usize) -> Self {
        Self {
            dimension: Answer::undetermined([]),
            equations: Answer::undetermined([]),
            degree: Answer::undetermined([]),
            components: Answer::undetermined([]),
            homology: Answer::undetermined(["it was not asked for".into()]),
            homology_of_variety: false,
            component_homology: Vec::new(),
            meetings: None,
            resolution: None,
            matches: Vec::new(),
            estimates: Default::default(),
            labels: vec![None; points],
            singular: Vec::new(),
            outliers: Vec::new(),
            coverage: None,
            volume: None,
            reach: None,
            notes: Vec::new(),
            stopped: None,
            vote: None,
            ideal: None,
            laws: None,
            rows: None,
            topology: None,
            topology_of_variety: false,
        }
    }

    /// The law of the table that one of the equations is, unless that has been refitted since.
    pub fn law(&self, generator: &Generator) -> Option<&Law> {
        let mut laws = self.laws.iter().flat_map(|all| &all.laws);
        laws.find(|law| law.generator.polynomial == generator.polynomial)
    }

    /// Drops matches of invariants alone if the equations are not `firm`, or the entry differs in
    /// its components, its homology or in being compact.
    pub(crate) fn drop_lookalikes(&mut self, firm: bool, unbounded: bool) {
        let betti = (self.homology.value.as_ref())
            .filter(|_| self.homology.is_supported() || self.homology_of_variety);
        let components = self.components.value.as_ref().map(Vec::len);
        let alike = |found: &Match| {
            lav_catalog::find(&found.name).is_ok_and(|entry| {
                let known = entry.invariants();
                agree(betti, known.betti.as_ref())
                    && agree(components, known.components)
                    && !(unbounded && known.volume.is_some())
            })
        };
        self.matches
            .retain(|found| found.labelling.is_some() || (firm && alike(found)));
    }

    /// Records the label of each point, and those that are singular or off the variety.
    pub(crate) fn place_points(&mut self, locus: Option<&Locus>, kept: &[usize]) {
        let placed = self.components.value.is_some();
        let Some(pieces) = locus.and_then(|locus| locus.pieces.as_ref().ok()) else {
            kept.iter()
                .for_each(|&i| self.labels[i] = placed.then_some(0));
            return;
        };
        for (&i, label) in kept.iter().zip(&pieces.labels) {
            self.labels[i] = label.filter(|_| placed);
        }
        self.singular = pieces.singular.iter().map(|&i| kept[i]).collect();
        self.outliers
            .extend(pieces.outliers.iter().map(|&i| kept[i]));
        self.outliers.arrange();
    }

    /// Withdraws what a part of the shape that was set aside makes false. Unless the equations of the
    /// other parts are `firm`, those are likelier to be pieces of one shape than components.
    pub(crate) fn allow_for_a_further_part(&mut self, reason: &str, firm: bool) {
        if let Some(degree) = self.degree.value {
            let bound = firm.then(|| format!("it is at least {degree}"));
            self.degree = Answer::undetermined(bound.into_iter().chain([reason.into()]));
        }
        if !firm {
            self.equations = Answer::undetermined([reason.into()]);
            self.components = Answer::undetermined([reason.into()]);
            self.homology = Answer::undetermined([reason.into()]);
            (self.component_homology, self.meetings) = (Vec::new(), None);
            self.labels.fill(None);
        }
    }

    /// Lowers the answers that a further component would change.
    pub(crate) fn doubt_all_but_the_dimension(&mut self, doubt: &str) {
        self.equations.doubt(doubt);
        self.degree.doubt(doubt);
        self.components.doubt(doubt);
        self.homology.doubt(doubt);
        (self.component_homology.iter_mut()).for_each(|answer| answer.doubt(doubt));
    }

    /// The coarsest of the lengths that the answers rest on: that of the noise about the `equations`,
    /// or else of the neighbourhoods that gave the dimension, and that of the homology.
    pub(crate) fn finest_length(&self, cloud: &PointCloud, equations: bool) -> Option<f64> {
        let diameter = match cloud.is_projective() {
            true => std::f64::consts::FRAC_PI_2,
            false => numeric::norm(&cloud.column_ranges()),
        };
        // Errors that drift average out a quarter as well, and a neck hides by the root of that.
        let blur = |ideal: &Ideal| {
            let is_neck = ideal.has_drift() && ideal.parts.len() > 1;
            DEVIATIONS.get() * ideal.noise.unit_level * if is_neck { 2.0 } else { 1.0 }
        };
        let algebra = match equations {
            true => self.ideal.as_ref().map(blur),
            false => (self.vote.as_ref()).and_then(|vote| Some(vote.scale?.0 * diameter)),
        };
        algebra.into_iter().chain(self.resolution).reduce(f64::max)
    }

    pub(crate) fn add_geometry(&mut self, completion: Completion) {
        let mut note = |why| self.notes.push(format!("Left out: {why}."));
        self.volume = completion.volume.map_err(&mut note).ok();
        self.reach = completion.reach.map_err(&mut note).ok();
        if completion.fragile {
            (self.notes).push("Within the noise the variety may be singular, with reach 0.".into());
        }
        self.coverage = completion.coverage;
    }
}
