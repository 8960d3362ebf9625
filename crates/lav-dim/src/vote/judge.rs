//! From a profile over scales to one dimension and an interval.
//!
//! A gap in the singular values of most neighbourhoods is the strongest evidence, and decides if
//! the other estimators bear it out. Without one they are weighed at the finest scale above the noise.

use super::patch::points_for_quadric;
use super::profile::{Gap, Level, Profile};
use super::thresholds::{GAP_ABOVE, IRREGULAR, JUMP, STILL_FALLING, THIN, THINNER};
use super::weigh::{by_estimates, mean};
use super::{Ballot, Voter};

/// The smallest neighbourhood whose estimates are more than noise.
pub(super) const LEAST_SIZE: usize = 8;
/// Neighbourhoods this large average over lattices and repeated measurements.
pub(super) const SMOOTH_SIZE: usize = 24;

/// The reading of one group of centres.
#[derive(Debug, Clone)]
pub(super) struct Verdict {
    pub(super) dimension: usize,
    /// Why `dimension` is no more than a guess.
    pub(super) doubt: Option<String>,
    pub(super) estimate: f64,
    pub(super) interval: (usize, usize),
    pub(super) scale: (f64, f64),
    pub(super) firm: bool,
    pub(super) ballots: Vec<Ballot>,
}

pub(super) fn judge(profile: &Profile) -> Verdict {
    // Below the last jump lie repeated measurements of single points, unless they have a shape.
    let jump = profile
        .levels
        .iter()
        .rfind(|level| level.growth.plain < JUMP.get());
    let start = jump.map_or(0, |level| 4 * level.size).max(LEAST_SIZE);
    let gaps = || {
        profile
            .levels
            .iter()
            .filter_map(|level| Some((level, level.gap?)))
    };
    let mut verdict = match gaps().find(|&(level, gap)| is_tangent(profile, level, gap)) {
        Some((level, gap)) => by_gap(profile, level, gap),
        None => match jump {
            Some(jump) if start > profile.at(usize::MAX).size => return clusters(profile, jump),
            _ => by_estimates(profile, plateau(profile, start)),
        },
    };
    // A finer gap that was passed over may yet be the truth, and so may a layer's thin reading.
    if let Some((level, gap)) = gaps().next()
        && gap.dimension < verdict.interval.0
        && level.size > profile.levels[1].size
        && level.growth.plain * IRREGULAR.get() > gap.dimension as f64
    {
        (verdict.interval.0, verdict.firm) = (gap.dimension, false);
    }
    // A cloud that is thinner at a coarser scale may be the noise around something else.
    let coarser = (profile.levels.iter())
        .filter(|level| level.radius > verdict.scale.0 && level.size >= SMOOTH_SIZE)
        .filter(|level| is_local(profile, level))
        .map(|level| level.secants.max(level.growth.corrected));
    if let Some(least) = coarser.min_by(f64::total_cmp)
        && least < THINNER.get() * verdict.interval.0 as f64
        && least > JUMP.get()
    {
        let least = least.round() as usize;
        verdict.firm &= least == verdict.interval.0;
        verdict.interval.0 = least;
    }
    verdict
}

fn clusters(profile: &Profile, jump: &Level) -> Verdict {
    Verdict {
        dimension: 0,
        doubt: None,
        estimate: jump.growth.plain,
        interval: (0, profile.span),
        scale: (profile.at(jump.size / 4).radius, jump.radius),
        firm: false,
        ballots: vec![Ballot {
            voter: Voter::Fsa,
            value: jump.growth.plain,
            weight: 1.0,
        }],
    }
}

/// The geometric mean of the two estimators that hold at every size.
pub(super) fn consensus(level: &Level) -> f64 {
    (level.secants * level.growth.corrected).sqrt()
}

pub(super) fn near(a: f64, b: f64, factor: f64) -> bool {
    a < factor * b && b < factor * a
}

/// Whether the neighbourhoods are a small part of the sample.
fn is_local(profile: &Profile, level: &Level) -> bool {
    6 * level.size <= profile.points
}

/// Whether the sample has room, in this dimension, for neighbourhoods half as wide as itself.
pub(super) fn is_dense(profile: &Profile, dimension: f64) -> bool {
    2.0 * LEAST_SIZE as f64 * dimension.exp2() <= profile.points as f64
}

/// Whether a gap is that between the tangent space and the rest.
fn is_tangent(profile: &Profile, level: &Level, gap: Gap) -> bool {
    let d = gap.dimension as f64;
    let (own, fine) = (
        profile.at(level.size.max(LEAST_SIZE)),
        profile.at(LEAST_SIZE),
    );
    let seen = if level.size <= 2 * SMOOTH_SIZE {
        own.secants.max(fine.secants)
    } else {
        own.secants
    };
    if d > GAP_ABOVE.get() * seen || level.growth.plain * IRREGULAR.get() < d {
        return false;
    }
    if level.size >= SMOOTH_SIZE {
        // Any flattened blob looks flat from afar; a noisy manifold does so while still local.
        return fine.secants < d + 0.5 || is_local(profile, level);
    }
    // A few points of a lattice, or a few repeated ones, are flat whatever they are drawn from.
    let random = near(profile.two_nn.plain, d, IRREGULAR.get())
        && near(profile.levels[0].growth.plain, d, IRREGULAR.get());
    random
        || profile
            .at((profile.points / 16)
                .clamp(LEAST_SIZE, SMOOTH_SIZE)
                .max(level.size))
            .secants
            < d + 0.5
}

fn by_gap(profile: &Profile, first: &Level, gap: Gap) -> Verdict {
    let d = gap.dimension;
    let onwards = || {
        profile
            .levels
            .iter()
            .skip_while(|level| level.size < first.size)
    };
    let run: Vec<(&Level, Gap)> = onwards()
        .map_while(|level| Some((level, level.gap.filter(|gap| gap.dimension == d)?)))
        .collect();
    let (last, _) = run[run.len() - 1];
    let candidates = run
        .iter()
        .map(|&(level, _)| profile.at(level.size.max(LEAST_SIZE)));
    let level = candidates
        .min_by(|a, b| {
            (consensus(a) - d as f64)
                .abs()
                .total_cmp(&(consensus(b) - d as f64).abs())
        })
        .unwrap_or(first);
    let mut verdict = by_estimates(profile, level);

    let (mut low, mut high) = (d, d);
    if level.secants < d as f64 - 0.35 || !is_local(profile, first) {
        // The sample is squeezed in some of these directions, so it may be in further ones too;
        // or it is flat only as a whole, which says nothing of its fine structure.
        (low, high) = (verdict.interval.0.min(d), profile.span);
    }
    if !is_dense(profile, d as f64) {
        // Wide neighbourhoods of a curved space fill more directions than its tangent space has.
        low = low.min(verdict.interval.0);
    }
    let finest = profile.at(LEAST_SIZE);
    if first.size > LEAST_SIZE && run.iter().all(|(_, gap)| gap.thickness > THIN.get()) {
        high = high.max((consensus(finest).round() as usize).min(profile.span));
    }
    if run
        .iter()
        .find(|(level, _)| level.size >= points_for_quadric(d))
        .is_some_and(|(_, gap)| gap.ribbon)
    {
        high = high.max(d + 1);
    }
    if last.size < 2 * LEAST_SIZE {
        // Sheets of a higher dimension may have been sampled along lines.
        high = high.max((consensus(level).round() as usize).min(profile.span));
        let next = onwards()
            .filter_map(|level| level.gap)
            .find(|gap| gap.dimension != d);
        high = high.max(next.map_or(d, |gap| gap.dimension.min(d + 1)));
    }
    verdict
        .ballots
        .iter_mut()
        .for_each(|ballot| ballot.weight /= 3.0);
    verdict.ballots.insert(
        0,
        Ballot {
            voter: Voter::Gap,
            value: d as f64,
            weight: 2.0 / 3.0,
        },
    );
    Verdict {
        dimension: d,
        doubt: None,
        estimate: mean(&verdict.ballots),
        interval: (low, high),
        scale: (first.radius, last.radius),
        firm: low == high,
        ballots: verdict.ballots,
    }
}

/// The finest level at which noise has stopped inflating the estimates.
fn plateau(profile: &Profile, start: usize) -> &Level {
    let settled = |level: &&Level| {
        consensus(profile.at(2 * level.size)) > STILL_FALLING.get() * consensus(level)
    };
    profile
        .levels
        .iter()
        .filter(|level| level.size >= start)
        .find(settled)
        .unwrap_or(profile.at(start))
}
