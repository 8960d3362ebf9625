//! The weighted mean of the estimators at one scale, and the interval around it.
//!
//! Weights are 1/error², where each error is sampling noise plus the bias that the sample itself
//! reveals: curvature for the secants, the size of the correction for the distances.

use super::judge::{LEAST_SIZE, SMOOTH_SIZE, Verdict, consensus, is_dense, near};
use super::profile::{Level, Profile};
use super::thresholds::{ABSURD, DISCORD, EVEN, IRREGULAR};
use super::{Ballot, Voter};

/// In fewer points than this even the smallest neighbourhood can reach across the sample.
const TINY_SAMPLE: usize = 64;

pub(super) fn mean(ballots: &[Ballot]) -> f64 {
    ballots
        .iter()
        .map(|ballot| ballot.weight * ballot.value)
        .sum()
}

/// The estimators at one level.
struct Panel<'a> {
    profile: &'a Profile,
    level: &'a Level,
    /// The level for the secants, which are unbiased only once the centre is one point among many.
    wide: &'a Level,
    /// The relative error of a mean over the centres.
    noise: f64,
    /// Whether the two nearest neighbours are those of a random sample.
    random: bool,
}

pub(super) fn by_estimates(profile: &Profile, level: &Level) -> Verdict {
    let panel = Panel {
        profile,
        level,
        wide: profile.at(level.size.max((profile.points / 16).min(2 * LEAST_SIZE))),
        noise: (profile.centres as f64).sqrt().recip(),
        random: near(
            profile.two_nn.corrected,
            level.growth.corrected,
            IRREGULAR.get(),
        ),
    };
    let (ballots, span) = (panel.ballots(), profile.span as f64);
    let estimate = mean(&ballots).min(span);
    let dimension = (estimate.round() as usize).max(1);
    let doubt = panel.doubt(estimate);
    let greatest = if doubt.is_none() {
        panel.greatest(estimate)
    } else {
        span
    };
    let interval = (
        (panel.least().round() as usize).clamp(1, dimension),
        (greatest.round() as usize).max(dimension),
    );

    let holds = |other: &&Level| near(consensus(other), estimate, 1.0 + 0.5 / estimate.min(5.0));
    let coarser = profile
        .levels
        .iter()
        .skip_while(|other| other.size < level.size);
    let agrees = |value: f64| (value.min(span) - dimension as f64).abs() < 0.5;
    let alternatives = usize::from(panel.is_ample());
    Verdict {
        dimension,
        doubt: doubt.filter(|_| interval.0 < interval.1),
        estimate,
        interval,
        scale: (
            level.radius,
            coarser.take_while(holds).last().unwrap_or(level).radius,
        ),
        firm: agrees(panel.wide.secants)
            && agrees(level.growth.corrected)
            && interval.1 - interval.0 <= alternatives,
        ballots,
    }
}

impl Panel<'_> {
    fn ballots(&self) -> Vec<Ballot> {
        let (level, noise, two_nn) = (self.level, self.noise, self.profile.two_nn.corrected);
        // The models behind a correction are not the sample: half of it is counted as error.
        let correction = level.growth.corrected / level.growth.plain - 1.0;
        let bias_if = |reliable: bool, bias: f64| if reliable { bias } else { f64::INFINITY };
        // Each estimate, its relative spread at one centre, and its relative bias.
        let voters = [
            (
                Voter::Secants,
                self.wide.secants,
                0.5,
                self.curvature_bias(),
            ),
            (Voter::Fsa, level.growth.corrected, 1.2, correction / 2.0),
            (
                Voter::TwoNn,
                two_nn,
                1.5,
                bias_if(self.random && level.size == LEAST_SIZE, correction / 2.0),
            ),
            (
                Voter::Mle,
                level.mle,
                1.0,
                bias_if(
                    near(level.mle, level.growth.plain, IRREGULAR.get()),
                    2.0 * correction,
                ),
            ),
        ];
        let ballots = voters.map(|(voter, value, spread, bias)| Ballot {
            voter,
            value,
            weight: (spread * noise).hypot(bias).powi(-2),
        });
        let total: f64 = ballots.iter().map(|ballot| ballot.weight).sum();
        (ballots.into_iter())
            .filter(|ballot| {
                ballot.weight > 0.0 || ballot.value < ABSURD.get() * self.profile.span as f64
            })
            .map(|ballot| Ballot {
                weight: ballot.weight / total,
                ..ballot
            })
            .collect()
    }

    /// The share of the secant estimate that is due to curvature. It grows as the squared radius,
    /// so it is extrapolated from the rise up to neighbourhoods four times as large.
    fn curvature_bias(&self) -> f64 {
        let (near, far) = (self.wide, self.profile.at(4 * self.wide.size));
        if far.size < 4 * near.size {
            return (near.secants / near.growth.corrected - 1.0)
                .abs()
                .max(self.noise);
        }
        let rise = (far.secants / near.secants - 1.0 - self.noise / 3.0).max(0.0);
        rise / ((far.radius / near.radius).powi(2) - 1.0).max(self.noise)
    }

    /// Whether the sample holds enough neighbourhoods to compare.
    fn is_ample(&self) -> bool {
        self.profile.points >= 16 * self.level.size
    }

    /// The lowest and the highest of the estimates that have no known bias.
    fn range(&self) -> (f64, f64) {
        let (secants, growth) = (self.wide.secants, self.level.growth.corrected);
        let span = self.profile.span as f64;
        // Only the very nearest neighbours are local in a small sample.
        let is_small = self.profile.points < 16 * SMOOTH_SIZE && self.level.size == LEAST_SIZE;
        let nearest = if is_small {
            self.profile.two_nn.corrected
        } else {
            span
        };
        (
            secants.min(growth).min(nearest).min(span),
            secants.max(growth).min(span),
        )
    }

    fn doubt(&self, estimate: f64) -> Option<String> {
        let ((low, high), points) = (self.range(), self.profile.points);
        if high > DISCORD.get() * low {
            Some(format!(
                "the estimates range from {low:.1} to {high:.1}, as the neighbourhoods of these {points} points are not flat"
            ))
        } else {
            (points < TINY_SAMPLE && (points as f64) < 2.0 * estimate.exp2()).then(|| {
                format!("{points} points are too few to show a dimension of about {estimate:.0}")
            })
        }
    }

    fn least(&self) -> f64 {
        let (mut low, high) = self.range();
        // What curvature adds to the secants beyond the growth, it may have added to the growth too.
        let curved = (high - self.level.growth.corrected).clamp(0.0, low / 4.0);
        if self.random && curved > 2.0 * self.noise * low {
            low = low.min(self.profile.two_nn.corrected);
        }
        let thinness = (self.profile.points as f64 / TINY_SAMPLE as f64).clamp(0.0, 1.0);
        (low * (1.0 - 2.0 * self.noise) - curved) * thinness
    }

    /// Directions too narrow for the neighbourhoods are ruled out only by a dense, even sample.
    /// Otherwise nothing but the linear span bounds the dimension.
    fn greatest(&self, estimate: f64) -> f64 {
        let span = self.profile.span as f64;
        let dense = is_dense(self.profile, estimate);
        if dense && self.is_ample() && self.profile.at(2 * self.level.size).unevenness < EVEN.get()
        {
            (self.range().1 * (1.0 + 2.0 * self.noise))
                .max(estimate + 1.0)
                .min(span)
        } else {
            span
        }
    }
}
