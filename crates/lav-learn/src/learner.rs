//! The order of the stages, and what each is given.

use std::borrow::Cow;
use std::time::Duration;

use lav_core::{Control, PointCloud, Result, Seed};
use lav_ideal::{Finder, Ideal};
use lav_laws::{Errors, Laws};
use lav_metric::Span;

use crate::betti::Gauge;
use crate::completion;
use crate::locus::Locus;
use crate::naming::{self, Learned, Match};
use crate::real_zeros::RealZeros;
use crate::stages::{self, Outcome, Stages};
use crate::units::Units;
use crate::weigh::{self, Case, Fit};
use crate::{Findings, betti, cone, homology, sheets, span, votes};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

pub(crate) const SEARCH: &str = "the search for equations";

/// Answers the five questions about a sample.
#[derive(Debug, Clone)]
pub struct Learner {
    pub(crate) finder: Finder,
    pub(crate) errors: Errors,
    homology: bool,
    descriptions: bool,
    time_limit: Duration,
    pub(crate) seed: Seed,
    pub(crate) control: Control,
}

impl Default for Learner {
    fn default() -> Self {
        Self {
            finder: Finder::new(),
            errors: Errors::default(),
            homology: true,
            descriptions: true,
            time_limit: DEFAULT_TIME_LIMIT,
            seed: Seed::default(),
            control: Control::new(),
        }
    }
}

impl Learner {
    /// The defaults, which need no tuning.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches for equations with this finder's greatest degree, noise level and robustness.
    #[must_use]
    pub fn finder(mut self, finder: Finder) -> Self {
        self.finder = finder;
        self
    }

    /// States the errors of the columns of a table, within which its laws must then hold.
    #[must_use]
    pub fn errors(mut self, errors: Errors) -> Self {
        self.errors = errors;
        self
    }

    /// Whether to compute the homology, and with it coverage, volume and reach, as by default.
    /// They take most of the time.
    #[must_use]
    pub fn homology(mut self, wanted: bool) -> Self {
        self.homology = wanted;
        self
    }

    /// Whether to look for names and classical shapes, and give error bars, as by default. They have
    /// no say in the five answers.
    #[must_use]
    pub fn descriptions(mut self, wanted: bool) -> Self {
        self.descriptions = wanted;
        self
    }

    /// The time for all stages together, 60 s by default. What is unfinished then is undetermined.
    /// Only a longer limit starts the search for a degree in the thousands.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = limit;
        self
    }

    /// The source of all random choices.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// Cancellation and progress. A cancelled run returns the answers that are finished.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The answers. Only bad input is an error; a stage that fails leaves its answer undetermined.
    pub fn learn(&self, given: &PointCloud) -> Result<Findings> {
        given.require_spread()?;
        let stages = self.stages();
        let findings = match &span::find(given, &stages) {
            Some(span) => self.answer_in_span(span, given, &stages),
            None => self.answer(given, self.search(given, &stages)?, &stages),
        }?;
        Ok(self.finish(findings, None, given, &stages))
    }

    /// Adds what follows the five answers. A table's laws come with the row of each point.
    pub(crate) fn finish(
        &self,
        mut findings: Findings,
        table: Option<(Laws, Vec<usize>)>,
        cloud: &PointCloud,
        stages: &Stages,
    ) -> Findings {
        (findings.laws, findings.rows) = table.unzip();
        if self.descriptions {
            crate::estimates::add(&mut findings, cloud, stages);
        }
        crate::advice::add(&mut findings);
        findings
    }

    pub(crate) fn stages(&self) -> Stages {
        Stages::new(self.control.with_time_limit(self.time_limit), self.seed)
    }

    pub(crate) fn answer_in_span(
        &self,
        span: &Span,
        given: &PointCloud,
        stages: &Stages,
    ) -> Result<Findings> {
        let found = self.answer(&span.points, self.search(&span.points, stages)?, stages)?;
        span::lift(found, (span, given), &self.finder, stages)
    }

    pub(crate) fn dense_search(
        &self,
        given: &PointCloud,
        seed: Seed,
        control: Control,
    ) -> Result<Ideal> {
        self.finder
            .clone()
            .seed(seed)
            .control(control)
            .fit_union(given)
    }

    /// The equations of a sample, or why the search failed. Only bad input is an error.
    pub(crate) fn search(&self, given: &PointCloud, stages: &Stages) -> Result<Outcome<Ideal>> {
        match stages.attempt(SEARCH, |seed, control| {
            self.dense_search(given, seed, control)
        }) {
            Err(error) if error.is_bad_input() => Err(error),
            result => Ok(result.map_err(|error| stages::failure(SEARCH, &error))),
        }
    }

    /// The five answers about a sample, from its equations.
    pub(crate) fn answer(
        &self,
        given: &PointCloud,
        ideal: Outcome<Ideal>,
        stages: &Stages,
    ) -> Result<Findings> {
        let set_aside = ideal.as_ref().map_or(&[][..], |ideal| &ideal.outliers);
        let (kept, cloud) = without(given, set_aside)?;
        let cloud = cloud.as_ref();
        let noise = ideal.as_ref().map_or(0.0, |ideal| ideal.noise.unit_level);

        let units = (ideal.as_ref().ok()).and_then(|ideal| Units::even(cloud, ideal));
        let (locus, weighed) =
            votes::settle(ideal.as_ref().ok(), (cloud, &kept), units.as_ref(), stages);
        let (locus, dimension, fit) = (locus.as_ref(), weighed.answer, weighed.fit);

        let mut notes = ideal
            .as_ref()
            .map_or_else(|_| Vec::new(), |ideal| ideal.notes.clone());
        // From here on, only equations that may cut out the sample's variety are of use.
        let fitting = locus.filter(|_| fit != Fit::Loose);
        let matches = fitting
            .filter(|_| self.descriptions)
            .map_or_else(Vec::new, |locus| {
                name(locus, cloud, noise, stages, &mut notes)
            });

        // A slice adds nothing to a degree that is the Bézout number, or a sum of others.
        let counted = |locus: &Locus| {
            !locus.parts.is_empty() || locus.bezout(cloud.space_dim()) == locus.degree()
        };
        let of_sample = || {
            let dimension = dimension.value.filter(|_| self.homology);
            let gauge = Gauge {
                noise,
                is_measured: fitting.is_some() || self.finder.stated().1.is_some(),
                units: fitting.and(units.as_ref()),
            };
            betti::of_sample(cloud, dimension, (gauge, weighed.stretched), stages)
        };
        let of_equations = || {
            let locus = fitting
                .filter(|locus| locus.degree().is_some() && (self.homology || !counted(locus)))?;
            let lowest = self
                .homology
                .then(|| RealZeros::of_lowest(locus, (cloud, noise), stages));
            let zeros =
                (lowest.flatten()).map_or_else(|| RealZeros::of_all(locus, cloud, stages), Ok);
            let completion = self.homology.then(|| {
                let zeros = zeros.as_ref().map_err(String::clone)?;
                completion::complete(locus, zeros, (cloud, noise), stages)
            });
            Some((zeros, completion))
        };
        let ((sample_homology, gauge), located) = rayon::join(of_sample, of_equations);
        let (located, completion) = located.unzip();
        if sample_homology.is_ok() && cloud.len() > betti::MOST_ROWS {
            let rows = betti::MOST_ROWS;
            notes.push(format!(
                "The sample's barcode is of {rows} rows drawn at random."
            ));
        }
        if gauge.units.is_some() {
            notes.push("The barcode is of the columns scaled to equal ranges.".into());
        }
        let real = located.as_ref().and_then(|zeros| zeros.as_ref().ok());
        let case = Case {
            cloud,
            ideal: &ideal,
            locus,
            fit,
            slice: real.and_then(|zeros| zeros.slice),
        };
        let equations = weigh::equations(&case);
        let degree = weigh::degree(&case, &equations);
        let components = weigh::components(&case, &degree);

        let note = |why| notes.push(format!("No coverage, volume or reach: {why}."));
        let completion = completion
            .flatten()
            .and_then(|completion| completion.map_err(note).ok());
        let unbounded = real.is_some_and(RealZeros::is_unbounded);
        if let (Some(locus), Ok(ideal)) = (locus, &ideal)
            && cone::is_cone(&locus.system, cloud, ideal)
        {
            notes.push(
                "The data look like a cone with its apex at the origin: try --projective.".into(),
            );
        }

        let mut findings = Findings {
            dimension,
            equations,
            degree,
            components,
            matches,
            outliers: set_aside.to_vec(),
            notes,
            vote: weighed.vote.ok(),
            ..Findings::undetermined(given.len())
        };
        findings.place_points(fitting, &kept);
        if let Some(locus) = fitting {
            let patient = self.time_limit > DEFAULT_TIME_LIMIT;
            sheets::revise(
                &mut findings,
                (locus, noise),
                (cloud, &kept),
                patient,
                stages,
            );
        }
        if self.homology {
            let stage = homology::Stage {
                cloud,
                kept: &kept,
                locus: fitting,
                real,
                completion: completion.as_ref(),
                units: units.as_ref(),
                gauge,
                finder: &self.finder,
                stages,
            };
            findings.resolution = stage.run(sample_homology, &mut findings);
        }
        if let Some(completion) = completion {
            findings.add_geometry(completion);
        }
        findings.drop_lookalikes(fitting.is_some_and(|locus| locus.firm), unbounded);
        let doubt = (findings.dimension.value).and_then(|dimension| {
            let remainder = ideal.as_ref().ok().and_then(|ideal| ideal.remainder);
            votes::shape_of_outliers(given, (&findings.outliers, remainder), dimension, stages)
        });
        if let Some(doubt) = doubt {
            if doubt.is_seen {
                findings.allow_for_a_further_part(&doubt.reason, locus.is_none_or(|l| l.firm));
            }
            findings.doubt_all_but_the_dimension(&doubt.reason);
        } else if findings.components.is_supported() {
            let unseen = votes::unseen_component(set_aside.len(), given.len());
            findings.components.evidence.extend(unseen);
        }
        findings.stopped = stages.stopped();
        findings.ideal = ideal.ok();
        findings.resolution = findings.finest_length(cloud, locus.is_some());
        Ok(findings)
    }
}

/// The indices that are not `omitted`, and their points.
fn without<'a>(
    cloud: &'a PointCloud,
    omitted: &[usize],
) -> Result<(Vec<usize>, Cow<'a, PointCloud>)> {
    let mut keep = vec![true; cloud.len()];
    omitted.iter().for_each(|&i| keep[i] = false);
    let kept: Vec<_> = (0..cloud.len()).filter(|&i| keep[i]).collect();
    let rest = match omitted {
        [] => Cow::Borrowed(cloud),
        _ => Cow::Owned(cloud.select(&kept)?),
    };
    Ok((kept, rest))
}

fn name(
    locus: &Locus,
    cloud: &PointCloud,
    noise: f64,
    stages: &Stages,
    notes: &mut Vec<String>,
) -> Vec<Match> {
    let learned = Learned {
        generators: &locus.system,
        noise,
        dimension: locus.dimension(),
        degree: locus.degree().map(|degree| degree as u64),
    };
    match stages.run("naming", |_, control| {
        naming::identify(cloud, &learned, &control)
    }) {
        Ok(naming) => {
            if !naming.unfinished.is_empty() {
                notes.push(format!(
                    "Neither confirmed nor ruled out: {}.",
                    naming.unfinished.join(", ")
                ));
            }
            naming.matches
        }
        Err(reason) => {
            notes.push(format!("No name: {reason}."));
            Vec::new()
        }
    }
}
