//! The dimension. The equations rule out one more. One fewer is ruled out if the sample is seen to
//! fill their zero set, or else by the estimators.

use lav_dim::Vote;

use crate::Answer;
use crate::locus::Locus;
use crate::stages::Outcome;
use crate::thresholds::FILLS;

/// Up to this dimension the estimators are seldom too low.
const SEEN: usize = 2;
/// Noise shows in the neighbourhoods of the finest so many scales.
const FINEST: usize = 2;
/// A neighbourhood is local while it holds at most one point in this many.
const LOCAL: usize = 6;

/// How the zero set of the equations (the whole space, if there are none) relates to the sample.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    /// The sample has its dimension, and so fills components of it.
    Tight,
    /// The sample may have its dimension.
    Plausible,
    /// It has a higher dimension than the sample, or nothing is known of it.
    Loose,
}

/// What the estimators say of a set whose dimension is at most `bound`. A vote that is not
/// firm can be one too high, so it counts only if the search for equations has `settled` too.
fn fit(vote: &Vote, bound: usize, settled: bool) -> Fit {
    let (low, high) = vote.interval;
    // Too few points to vote on allow any dimension from 0 up, which confirms none.
    let bounded = low == bound && (low > 0 || vote.dimension.is_some());
    if bounded || ((vote.firm || settled) && vote.dimension == Some(bound)) {
        Fit::Tight
    } else if high < bound || (vote.firm && vote.dimension.is_some_and(|d| d < bound)) {
        Fit::Loose
    } else {
        Fit::Plausible
    }
}

fn describe(vote: &Vote) -> String {
    let (low, high) = vote.interval;
    match vote.dimension {
        Some(dimension) if low == high => format!("the estimators vote {dimension}"),
        Some(dimension) => format!("the estimators vote {dimension}, and allow {low} to {high}"),
        None => format!(
            "the estimators allow {low} to {high}: {}",
            vote.reason.as_deref().unwrap_or("they do not agree")
        ),
    }
}

/// Whether the estimators leave no other dimension, at the scale at which they read it.
fn is_sharp(vote: &Outcome<Vote>, dimension: usize) -> bool {
    vote.as_ref().is_ok_and(|vote| {
        vote.firm && vote.interval == (dimension, dimension) || is_blurred(vote, dimension)
    })
}

/// Whether a higher dimension shows only as noise does: the finest neighbourhoods fill every
/// direction, and wider ones are flat in this dimension while they are still local.
fn is_blurred(vote: &Vote, dimension: usize) -> bool {
    let flat = vote.profile.iter().find(|scale| scale.gap.is_some());
    let finest = vote.profile.iter().take(FINEST).map(|scale| scale.secants);
    vote.dimension == Some(dimension)
        && vote.interval.0 == dimension
        && flat.is_some_and(|scale| {
            scale.gap == Some(dimension) && LOCAL * scale.neighbours <= vote.distinct
        })
        && finest.fold(0.0, f64::max)
            > (vote.interval.1 as f64).max(dimension as f64 + 1.0) - FILLS.get()
}

fn is_thinner(vote: &Outcome<Vote>, bound: usize) -> bool {
    (vote.as_ref()).is_ok_and(|vote| vote.dimension.is_some_and(|voted| voted < bound))
}

/// Whether a vote can stand alone. Other votes are wrong about as often as right.
fn is_likely(vote: &Vote) -> bool {
    let (low, high) = vote.interval;
    vote.firm || vote.dimension == Some(low) && high <= low + 1
}

/// The dimension where there is no equation. `approximated` says that a polynomial nearly vanishes.
pub(crate) fn dimension_alone(
    vote: &Outcome<Vote>,
    space_dim: usize,
    approximated: bool,
) -> (Answer<usize>, Fit) {
    let mut evidence = vec![vote.as_ref().map_or_else(String::clone, describe)];
    let Some((found, voted)) = vote
        .as_ref()
        .ok()
        .and_then(|vote| Some((vote, vote.dimension?)))
    else {
        return (Answer::undetermined(evidence), Fit::Loose);
    };
    if voted < space_dim {
        evidence.push("there is no equation to check this against".into());
        let answer = match is_likely(found) || is_sharp(vote, voted) {
            true => Answer::new(voted, is_sharp(vote, voted), evidence),
            false => Answer::undetermined(evidence),
        };
        return (answer, Fit::Loose);
    }
    if approximated || found.strata.len() > 1 {
        evidence.push(
            "but the points gather near something thinner, and the rest may be noise or outliers"
                .into(),
        );
        return (Answer::undetermined(evidence), Fit::Loose);
    }
    evidence.push("that is the dimension of the whole space".into());
    let fit = fit(found, space_dim, false);
    (Answer::new(voted, fit == Fit::Tight, evidence), fit)
}

/// `parts` has the vote and the dimension of each component, if there are several.
pub(crate) fn dimension(
    vote: &Outcome<Vote>,
    locus: &Locus,
    parts: &[(Outcome<Vote>, usize)],
) -> (Answer<usize>, Fit) {
    let mut evidence = vec![vote.as_ref().map_or_else(String::clone, describe)];
    let voted = vote.as_ref().ok().and_then(|vote| vote.dimension);
    let Some(bound) = locus.dimension() else {
        evidence.extend(locus.jacobian.clone().err());
        return (Answer::undetermined(evidence), Fit::Loose);
    };

    let sources = [
        ("Jacobian", locus.jacobian.as_ref().ok().copied()),
        ("witness set", locus.witness_dimension()),
        (
            "Hilbert function",
            locus.hilbert().map(|(dimension, _)| dimension),
        ),
    ];
    let said: Vec<_> = (sources.iter())
        .filter_map(|(name, dimension)| Some(format!("{name} {}", (*dimension)?)))
        .collect();
    evidence.push(format!("from the equations: {}", said.join(", ")));

    let judge = |vote: &Outcome<Vote>, bound, filled: Option<f64>| match (
        vote.as_ref()
            .map_or(Fit::Plausible, |v| fit(v, bound, locus.settled)),
        filled,
    ) {
        (Fit::Plausible, Some(_)) => Fit::Tight,
        (Fit::Plausible, None) if bound <= SEEN && is_thinner(vote, bound) => Fit::Loose,
        (fit, _) => fit,
    };
    let filled = locus.filled.first().copied().flatten();
    let mut overall = judge(vote, bound, filled);
    if parts.is_empty() {
        evidence.extend(
            filled.map(|radius| format!("the points fill the zero set at radius {radius:.1e}")),
        );
    } else {
        // A vote on the whole is blurred where components cross, and blind to the lesser ones.
        let fits: Vec<_> = (parts.iter().zip(&locus.filled))
            .map(|((vote, bound), &filled)| judge(vote, *bound, filled))
            .collect();
        let tight = fits.iter().filter(|&&fit| fit == Fit::Tight).count();
        evidence.push(format!(
            "the points fill {tight} of the {} components",
            fits.len()
        ));
        overall = match tight {
            _ if fits.contains(&Fit::Loose) => Fit::Loose,
            _ if tight == fits.len() => Fit::Tight,
            _ => Fit::Plausible,
        };
    }
    // The Jacobian speaks for most points, which may lie on a component of lower dimension.
    let jacobian_agrees = (locus.jacobian.as_ref())
        .is_ok_and(|&d| d == bound || locus.firm && parts.iter().any(|&(_, part)| part == d));
    // An approximation that the points fill has their dimension too.
    let certain = overall == Fit::Tight && jacobian_agrees || is_sharp(vote, bound);
    if overall == Fit::Tight && !(locus.firm && jacobian_agrees) {
        overall = Fit::Plausible;
    }
    let answer = match (overall, voted) {
        (Fit::Tight | Fit::Plausible, _) => {
            evidence.extend((!certain).then(|| {
                format!(
                    "the equations bound it by {bound}; more or cleaner points could confirm that"
                )
            }));
            // A few rows near a singular point can pass for a component of higher dimension.
            // And the errors of surplus equations can pass for further conditions.
            let is_firm = vote.as_ref().is_ok_and(|vote| vote.firm);
            let agreed = voted.filter(|&voted| {
                !certain
                    && (locus.jacobian == Ok(voted)
                        || is_firm && voted > bound && !locus.is_exact())
            });
            Answer::new(agreed.unwrap_or(bound), certain, evidence)
        }
        (Fit::Loose, voted) => {
            evidence.push("so the equations cut out more than the sample".into());
            match voted {
                Some(voted) => Answer::new(
                    voted.min(bound),
                    voted <= bound && is_sharp(vote, voted),
                    evidence,
                ),
                None => Answer::undetermined(evidence),
            }
        }
    };
    (answer, overall)
}
