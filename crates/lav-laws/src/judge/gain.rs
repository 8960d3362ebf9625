//! The nats per row that a law saves in writing one of its columns.
//!
//! Given the other cells, the law puts cell j within σ/|∂f/∂xⱼ| of a known value. Its probability
//! under that Gaussian is compared with the one under the column's own distribution, by which gross
//! errors are written too. Neither depends on the column's unit or origin.

use super::accepted::Accepted;
use super::limits::{LAST_DIGIT, MOST_CORRELATED};
use crate::columns::marginal::Marginal;
use crate::fit::model::{Fit, ROUNDING_SLACK};
use crate::statistics::{GAUSSIAN_WIDTH, mean, standardise, sum_of_logs};

pub(crate) struct Gain {
    /// The variable that is cheapest to write by the law.
    pub(crate) coded: usize,
    pub(crate) marginal: Marginal,
    pub(crate) per_row: f64,
    /// The most that a mere correlation could gain on that variable.
    pub(crate) correlated: f64,
    /// ln of the column's spread over the scatter: `per_row`, or more if the tails are long.
    pub(crate) tightness: f64,
    /// Whether the digits or the stated errors explain the residuals. A law that multiplies in an
    /// accepted one may not count the errors that this brings along.
    pub(crate) within_errors: bool,
    /// The scatter as a multiple of those errors.
    pub(crate) rounding_level: f64,
}

/// The mean of ln((1 − ε)eˡ + ε) over log-likelihood ratios l, for the best share ε of gross errors.
pub(crate) fn with_gross_errors(ratios: impl Iterator<Item = f64>) -> f64 {
    let odds: Vec<_> = ratios
        .map(|l| if l.is_nan() { 1.0 } else { l.min(200.0).exp() })
        .collect();
    let mut gross = 0.05;
    for _ in 0..4 {
        let share = mean(
            odds.iter()
                .map(|odds| gross / ((1.0 - gross) * odds + gross)),
        );
        gross = share.max(0.5 / (odds.len() as f64 + 25.0));
    }
    sum_of_logs(odds.iter().map(|odds| (1.0 - gross) * odds + gross)) / odds.len().max(1) as f64
}

/// ln of the probability of a cell of size `unit` at this distance from the centre of a Gaussian.
pub(crate) fn cell_likelihood(distance: f64, deviation: f64, unit: f64) -> f64 {
    let deviation = deviation.max(unit / GAUSSIAN_WIDTH);
    (unit / (GAUSSIAN_WIDTH * deviation)).ln() - 0.5 * (distance / deviation).powi(2)
}

impl Gain {
    /// For these values of the excess. `None` if the accepted laws leave no column to save.
    pub(crate) fn new(fit: &Fit, excess: &[f64], accepted: &Accepted) -> Option<Self> {
        let (rows, data) = (&fit.rows, fit.rows.data);
        let (n, involved) = (rows.len(), accepted.involved(&rows.variables));
        let (mut full, mut reduced) = (vec![0.0; data.width()], vec![0.0; n * involved.len()]);
        for i in 0..n {
            (rows.variables.iter().enumerate())
                .for_each(|(at, &j)| full[j] = fit.residuals.gradients[at * n + i]);
            accepted.reduce(rows.places[i], &mut full);
            for (at, &j) in involved.iter().enumerate() {
                reduced[at * n + i] = std::mem::take(&mut full[j]);
            }
        }
        let of = |(&coded, slopes): (&usize, &[f64])| {
            let marginal = data.marginal(coded, &rows.places);
            // With several roots, the sign of the slope tells which one is meant.
            let mut factors = fit.terms.factors.iter().flatten();
            let is_curved = involved != rows.variables && fit.terms.degree() > 1
                || factors.any(|&(at, exponent)| rows.variables[at] == coded && exponent > 1);
            let rising = mean(slopes.iter().map(|&slope| f64::from(slope > 0.0)));
            let branches =
                [1.0 - rising, rising].map(|share| if is_curved { share.ln() } else { 0.0 });
            let ratio = |i: usize| {
                let (slope, unit) = (slopes[i].abs(), data.variables[coded].units[rows.places[i]]);
                let likelihood = cell_likelihood(
                    excess[i] / slope,
                    fit.noise.variances[i].sqrt() / slope,
                    unit,
                );
                likelihood + branches[usize::from(slopes[i] > 0.0)] + marginal.cost[i]
            };
            (with_gross_errors((0..n).map(ratio)), coded, marginal)
        };
        let options = involved.iter().zip(reduced.chunks(n.max(1))).map(of);
        let (per_row, coded, marginal) = options
            .filter(|option| option.0.is_finite())
            .max_by(|a, b| a.0.total_cmp(&b.0))?;

        let most = |i: usize| match fit.is_gross(i) {
            true => f64::NEG_INFINITY,
            false => (marginal.cost[i] - LAST_DIGIT).clamp(0.0, MOST_CORRELATED.get()),
        };
        let mut tightness = per_row;
        if fit.noise.pattern.only == Some(coded) && involved == rows.variables {
            let slopes = &reduced[involved.binary_search(&coded).ok()? * n..];
            let scatter = mean((0..n).map(|i| (excess[i] / slopes[i]).powi(2))).sqrt();
            let spread = standardise(&mut data.values(coded, &rows.places)) / (n as f64).sqrt();
            tightness = tightness.max((spread / scatter).ln());
        }
        let mut unit = vec![0.0; n];
        for (&j, slopes) in involved.iter().zip(reduced.chunks(n)) {
            let variable = &data.variables[j];
            for (i, &place) in rows.places.iter().enumerate() {
                let stated = variable
                    .stated
                    .as_ref()
                    .map_or(0.0, |errors| errors[place].powi(2));
                unit[i] += slopes[i].powi(2) * stated.max(variable.units[place].powi(2) / 12.0);
            }
        }
        let rounding_level = fit.level_of_rounding().max(fit.level_against(&unit));
        Some(Self {
            within_errors: rounding_level <= ROUNDING_SLACK,
            rounding_level,
            correlated: with_gross_errors((0..n).map(most)),
            coded,
            marginal,
            per_row,
            tightness,
        })
    }
}
