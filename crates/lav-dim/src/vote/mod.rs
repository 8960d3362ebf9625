//! The vote: one dimension, an interval, and the dimensions of the sample's parts.

mod calibration;
mod judge;
mod layer;
mod patch;
mod profile;
mod repeats;
mod strata;
mod survey;
pub(crate) mod thresholds;
mod weigh;

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result, Stop};
use lav_metric::Space;

use self::judge::{LEAST_SIZE, Verdict};
use self::profile::Profile;
use self::strata::Parts;
use self::survey::Survey;
use crate::{Estimator, order};

/// The dimension of a sample, and the evidence for it. Dimensions of projective samples are projective.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Vote {
    /// The dimension; the greatest, if there are several [`strata`](Self::strata).
    pub dimension: Option<usize>,
    /// Why there is none, if so.
    pub reason: Option<String>,
    /// The weighted mean of the ballots, if there are any.
    pub estimate: Option<f64>,
    /// The least and the greatest dimension that the sample allows.
    pub interval: (usize, usize),
    /// The range of neighbourhood radii over which the dimension holds, as fractions of the diameter.
    pub scale: Option<(f64, f64)>,
    /// Whether the estimators agree, and the interval leaves at most one alternative.
    pub firm: bool,
    /// What each estimator said.
    pub ballots: Vec<Ballot>,
    /// The dimensions that occur, lowest first: one for a manifold, none if undetermined.
    pub strata: Vec<Stratum>,
    /// The dimension at each point, if [asked for](Estimator::per_point) and determined.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub per_point: Option<Vec<usize>>,
    /// The estimates at every scale that was looked at, finest first.
    pub profile: Vec<Scale>,
    /// The number of different points. Duplicates have no say, nor have repeated measurements.
    pub distinct: usize,
    /// The number of points, drawn by seed, whose neighbourhoods were examined.
    pub centres: usize,
}

/// An estimator with a say in the vote.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Voter {
    /// Local PCA: a gap in the singular values of most neighbourhoods.
    Gap,
    /// The angles between secants of a neighbourhood, as in ESS and ANOVA.
    Secants,
    /// The median growth of neighbourhoods, corrected for the size of the sample.
    Fsa,
    /// The ratio of the two nearest distances (Facco et al.), corrected likewise.
    TwoNn,
    /// Levina and Bickel's maximum likelihood estimate.
    Mle,
}

impl Voter {
    /// A short name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gap => "gap",
            Self::Secants => "secants",
            Self::Fsa => "fsa",
            Self::TwoNn => "twonn",
            Self::Mle => "mle",
        }
    }
}

/// One estimator's say.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Ballot {
    /// The estimator.
    #[cfg_attr(feature = "serde", serde(rename = "estimator"))]
    pub voter: Voter,
    /// Its estimate.
    pub value: f64,
    /// Its weight; 0 where it is unreliable. The weights sum to 1.
    pub weight: f64,
}

/// The part of a sample that has one dimension.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Stratum {
    /// That dimension.
    pub dimension: usize,
    /// Its share of the different points, estimated from the centres.
    pub share: f64,
}

/// The estimates from neighbourhoods of one size.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Scale {
    /// The number of points in a neighbourhood.
    pub neighbours: usize,
    /// Its median radius, as a fraction of the diameter.
    pub radius: f64,
    /// The estimate of [`Voter::Gap`].
    pub gap: Option<usize>,
    /// The estimate of [`Voter::Secants`].
    pub secants: f64,
    /// The estimate of [`Voter::Fsa`].
    pub fsa: f64,
}

impl Vote {
    pub(crate) fn undetermined(reason: String, interval: (usize, usize), distinct: usize) -> Self {
        Self {
            dimension: None,
            reason: Some(reason),
            estimate: None,
            interval,
            scale: None,
            firm: false,
            ballots: Vec::new(),
            strata: Vec::new(),
            per_point: None,
            profile: Vec::new(),
            distinct,
            centres: 0,
        }
    }

    /// The vote on too few different points to have neighbourhoods.
    fn of_few(cloud: &PointCloud, distinct: usize, per_point: bool) -> Self {
        /// Drawing each point this often on average shows that there are few others to draw.
        const REPEATS: usize = 3;
        let reason = format!(
            "{distinct} different points are too few; at least {} are needed",
            2 * LEAST_SIZE
        );
        let mut vote = Self::undetermined(reason, (0, cloud.space_dim()), distinct);
        if cloud.len() >= REPEATS * distinct {
            (vote.dimension, vote.reason) = (Some(0), None);
            vote.strata = vec![Stratum {
                dimension: 0,
                share: 1.0,
            }];
            vote.per_point = per_point.then(|| vec![0; cloud.len()]);
        }
        vote
    }

    fn from_verdict(verdict: Verdict, profile: &Profile, strata: Vec<Stratum>) -> Self {
        let sure = verdict.doubt.is_none();
        let scale = |level: &profile::Level| Scale {
            neighbours: level.size,
            radius: level.radius,
            gap: level.gap.map(|gap| gap.dimension),
            secants: level.secants,
            fsa: level.growth.corrected,
        };
        Self {
            dimension: sure.then_some(verdict.dimension),
            reason: verdict.doubt,
            estimate: Some(verdict.estimate),
            interval: verdict.interval,
            scale: sure.then_some(verdict.scale),
            firm: sure && verdict.firm,
            ballots: verdict.ballots,
            strata: if sure { strata } else { Vec::new() },
            per_point: None,
            profile: profile.levels.iter().map(scale).collect(),
            distinct: profile.points,
            centres: profile.centres,
        }
    }
}

impl Estimator {
    /// The dimension of the sample, or the reason why it is undetermined. An error unless there
    /// are two different points.
    pub fn vote(&self, cloud: &PointCloud) -> Result<Vote> {
        let vote = self
            .span(cloud)
            .and_then(|span| vote(self, span.as_ref().map_or(cloud, |span| &span.points)));
        let late = || {
            Vote::undetermined(
                Stop::TimeLimit.to_string(),
                (0, cloud.space_dim()),
                cloud.len(),
            )
        };
        Ok(self.in_time(vote)?.unwrap_or_else(late))
    }
}

fn vote(estimator: &Estimator, cloud: &PointCloud) -> Result<Vote> {
    cloud.require_spread()?;
    let control = &estimator.control;
    let mut shuffled = {
        let space = Space::new(cloud);
        order::distinct(&space, &order::canonical(&space))
    };
    if shuffled.len() < 2 * LEAST_SIZE {
        return Ok(Vote::of_few(cloud, shuffled.len(), estimator.per_point));
    }
    order::shuffle(&mut shuffled, &mut estimator.seed.derive("vote").stream(0));
    let mut sample = cloud.select(&shuffled)?;
    let once = repeats::representatives(&Space::new(&sample).control(control.clone()))?;
    if let Some(once) = once.filter(|once| once.len() >= 2 * LEAST_SIZE) {
        sample = sample.select(&once)?;
    }
    let space = Space::new(&sample).rough_diameter();
    let space = space.control(control.clone()).scaled()?;
    let survey = Survey::new(&sample, &space, control)?;
    let all: Vec<usize> = (0..survey.two_nearest.len()).collect();
    let (profile, centres) = (Profile::new(&survey, &all), sample.select(&all)?);
    let Parts {
        mut top,
        mut dimensions,
    } = strata::split(&survey, &centres, judge::judge(&profile))?;
    layer::question(&mut top, &space, survey.span)?;
    if top.doubt.is_none() {
        dimensions
            .iter_mut()
            .for_each(|d| *d = top.dimension.min(*d));
    }
    let mut sorted = dimensions.clone();
    sorted.arrange();
    let stratum = |run: &[usize]| Stratum {
        dimension: run[0],
        share: run.len() as f64 / sorted.len() as f64,
    };
    let mut vote = Vote::from_verdict(
        top,
        &profile,
        sorted.chunk_by(|a, b| a == b).map(stratum).collect(),
    );
    if estimator.per_point {
        vote.per_point = match vote.strata[..] {
            [] => None,
            [only] => Some(vec![only.dimension; cloud.len()]),
            _ => {
                let nearest = Space::new(&centres)
                    .control(control.clone())
                    .neighbours_of(cloud, 1)?;
                Some(
                    (0..cloud.len())
                        .map(|i| dimensions[nearest.indices(i)[0]])
                        .collect(),
                )
            }
        };
    }
    Ok(vote)
}
