//! Putting the dimension to the estimators: on the whole sample, and on each component.

use lav_core::{PointCloud, Result, Seed, numeric};
use lav_dim::{Estimator, Vote};
use lav_ideal::{Ideal, Remainder};
use lav_metric::Space;

use crate::locus::{self, Locus};
use crate::stages::{Outcome, Stages};
use crate::thresholds::{GATHERED, NEARER, VOTED_SHARE};
use crate::units::Units;
use crate::weigh::{self, Fit};
use crate::{Answer, union};

/// The estimators look at no more rows than this. Their neighbourhoods are then as fine as they need.
const VOTE_ROWS: usize = 30_000;

/// Fewer rows than this, or than one in this many, show no shape of their own.
const LEAST_SHAPE: (usize, usize) = (16, 200);

/// The dimension, and what goes with it.
pub(crate) struct Weighed {
    pub(crate) vote: Outcome<Vote>,
    pub(crate) answer: Answer<usize>,
    pub(crate) fit: Fit,
    /// Whether the vote is in even units, because the sample's own hide a direction.
    pub(crate) stretched: bool,
}

pub(crate) fn vote(cloud: &PointCloud, stages: &Stages) -> Outcome<Vote> {
    stages.run("the dimension vote", |seed, control| {
        let rows = cloud.subsample(VOTE_ROWS, seed);
        Estimator::new().seed(seed).control(control).vote(&rows)
    })
}

/// The dimension, and the zero set that it was held against. Tentative generators join firm ones
/// only if those cut out too much, and all together do not.
pub(crate) fn settle(
    ideal: Option<&Ideal>,
    (cloud, kept): (&PointCloud, &[usize]),
    units: Option<&Units>,
    stages: &Stages,
) -> (Option<Locus>, Weighed) {
    let best = |ideal| {
        union::locus(ideal, cloud, kept, stages)
            .or_else(|| Locus::of_best(ideal, cloud, units, stages))
    };
    let (whole, best) = rayon::join(|| vote(cloud, stages), || ideal.and_then(best));
    let Some((ideal, best)) = ideal.zip(best) else {
        let is_gathered = |left: Remainder| left.gathered > GATHERED.get();
        let approximated = ideal.is_some_and(|ideal| {
            !ideal.generators.is_empty() || ideal.remainder.is_some_and(is_gathered)
        });
        let (answer, fit) = weigh::dimension_alone(&whole, cloud.space_dim(), approximated);
        return (
            None,
            Weighed {
                vote: whole,
                answer,
                fit,
                stretched: false,
            },
        );
    };
    let against = |locus: &Locus| in_any_units(whole.clone(), cloud, units, locus, stages);
    let first = against(&best);
    if first.fit == Fit::Loose
        && let Some(both) = Locus::of_both(ideal, cloud, units, stages)
        && let second = against(&both)
        && second.fit != Fit::Loose
        && second.answer.value == first.answer.value
    {
        return (Some(both), second);
    }
    (Some(best), first)
}

fn weigh_vote(whole: Outcome<Vote>, cloud: &PointCloud, locus: &Locus, stages: &Stages) -> Weighed {
    let (answer, fit) = weigh::dimension(&whole, locus, &by_component(locus, cloud, stages));
    Weighed {
        vote: whole,
        answer,
        fit,
        stretched: false,
    }
}

/// A column in small units hides a direction from the estimators, but not from the equations.
/// Without equations the noise is unknown, and such a column may be nothing else.
fn in_any_units(
    whole: Outcome<Vote>,
    cloud: &PointCloud,
    units: Option<&Units>,
    locus: &Locus,
    stages: &Stages,
) -> Weighed {
    let given = weigh_vote(whole, cloud, locus, stages);
    let doubted = given.fit == Fit::Loose || given.fit == Fit::Plausible && locus.firm;
    let units = units.filter(|_| doubted);
    let Some(even) = units.and_then(|units| units.points(cloud).ok()) else {
        return given;
    };
    let mut again = weigh_vote(vote(&even, stages), &even, locus, stages);
    let agrees = (again.vote.as_ref()).is_ok_and(|vote| vote.dimension == locus.dimension());
    let eased = agrees && (given.fit, again.fit) == (Fit::Loose, Fit::Plausible);
    if again.fit != Fit::Tight && !eased {
        return given;
    }
    // Stretching may have turned the noise of a narrow column into the direction that is now filled.
    let is_firm = again.vote.as_ref().is_ok_and(|vote| vote.firm);
    if given.fit == Fit::Loose && !is_firm {
        again.fit = Fit::Plausible;
        again
            .answer
            .doubt("in the given units the points look thinner");
    }
    let how = "the vote was taken with the columns scaled to equal ranges";
    again.answer.evidence.insert(1, how.into());
    Weighed {
        stretched: true,
        ..again
    }
}

/// If there are several components: the vote on each that is not seen to be filled, and its dimension.
fn by_component(locus: &Locus, cloud: &PointCloud, stages: &Stages) -> Vec<(Outcome<Vote>, usize)> {
    let Some(pieces) = locus
        .pieces
        .as_ref()
        .ok()
        .filter(|p| p.components.len() > 1)
    else {
        return Vec::new();
    };
    let on = |label: usize| {
        if locus.filled[label].is_some() {
            return Err("no vote is needed".into());
        }
        let rows = cloud.select(&locus::members(pieces, label));
        vote(&rows.map_err(|error| error.to_string())?, stages)
    };
    let labelled = pieces.components.iter().enumerate();
    labelled
        .map(|(label, piece)| (on(label), piece.dimension))
        .collect()
}

/// Whether `strays` are far nearer to each other than to most rows of the sample. Scattered ones are
/// about as near to any point as to each other.
fn are_gathered(given: &PointCloud, strays: &PointCloud) -> Result<bool> {
    /// Distances are to the neighbour of this rank, among this many rows at most.
    const RANK: usize = 4;
    const ROWS: usize = 500;
    let [probes, strays] = [given, strays].map(|rows| rows.subsample(ROWS, Seed::default()));
    let space = Space::new(&strays);
    let typical = |rows: &PointCloud, rank: usize| -> Result<f64> {
        let near = space.neighbours_of(rows, rank)?;
        let mut distances = Vec::from_iter((0..rows.len()).map(|i| near.distances(i)[rank - 1]));
        Ok(numeric::median(&mut distances).unwrap_or(0.0))
    };
    Ok(typical(&probes, RANK)? > NEARER.get() * typical(&strays, RANK + 1)?)
}

/// Why the rows that were set aside may hold a further component.
pub(crate) struct Doubt {
    pub(crate) reason: String,
    /// Whether one shows, and is not merely possible.
    pub(crate) is_seen: bool,
}

/// The limit to which a further component among so many outliers was ruled out, if one could fit there.
pub(crate) fn unseen_component(outliers: usize, rows: usize) -> Option<String> {
    let least = (Remainder::SMALLEST * rows as f64).ceil() as usize;
    (outliers >= LEAST_SHAPE.0)
        .then(|| format!("the {outliers} outliers hold no further one of {least} rows or more"))
}

/// The rival "a further component": a doubt, if the `outliers` of a variety of this dimension are
/// not scattered.
pub(crate) fn shape_of_outliers(
    given: &PointCloud,
    (outliers, remainder): (&[usize], Option<Remainder>),
    dimension: usize,
    stages: &Stages,
) -> Option<Doubt> {
    let (count, all) = (outliers.len(), given.len() as f64);
    if count < LEAST_SHAPE.0.max(given.len() / LEAST_SHAPE.1) {
        return None;
    }
    let doubt = |is_seen, reason| Some(Doubt { reason, is_seen });
    if let Some(left) = remainder.filter(|left| left.gathered > 0.0) {
        let rows = left.gathered * all;
        return doubt(
            true,
            format!(
                "about {rows:.0} of the rows that were set aside lie along a flat or a quadric, which may be a further component"
            ),
        );
    }
    let visible = remainder.map_or(Some(VOTED_SHARE.get() * count as f64 / all), |left| {
        left.visible
    });
    if let Some(share) = visible.filter(|&share| share > Remainder::SMALLEST) {
        let rows = share * all;
        return doubt(
            false,
            format!(
                "a component of fewer than {rows:.0} rows could hide among the {count} that were set aside"
            ),
        );
    }
    let strays = given.select(outliers).ok()?;
    if are_gathered(given, &strays).unwrap_or(false) {
        return doubt(
            true,
            format!(
                "the {count} rows that were set aside lie together, so they may be a part of the shape"
            ),
        );
    }
    if remainder.is_some() {
        return None;
    }
    let vote = vote(&strays, stages).ok()?;
    let least = vote.strata.first()?.dimension;
    let is_thin = least <= dimension || vote.firm && vote.interval.1 < given.space_dim();
    doubt(false, format!("the {count} rows that were set aside have a shape of dimension {least}, which may be a further component")).filter(|_| is_thin)
}
