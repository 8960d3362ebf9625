//! Simple constants in place of fitted ones, where they shorten the description.
//!
//! A fitted coefficient c ± s costs ln(R·|c| / s√(2π)) nats, for a prior that spreads ln |c| over
//! a range R. A constant (p/q)·10ᵐ·πᵏ costs its own short code, and ½χ² for missing c. So the better
//! a coefficient is known, the more a constant that hits it earns.

use std::f64::consts::PI;

use lav_core::linalg::Mat;
use lav_core::sort::Arrange;

use super::model::{Fit, ROUNDING_SLACK};
use crate::statistics::{GAUSSIAN_WIDTH, Normal};

/// R above: coefficients within a factor of about 150 either way are unsurprising.
const LOG_RANGE: f64 = 10.0;
/// A constant must save this many nats, so that about one in e times as many is an accident.
const MARGIN: f64 = 2.5;
/// A constant lies within this many standard errors.
const ERRORS: f64 = 3.5;
/// No coefficient is known better than this, relative to its size.
const RESOLUTION: f64 = 1e-14;
/// What the constants 2 and ½ cost, and a little more.
const USUAL: f64 = 3.0;
const LARGEST_PART: f64 = 1e6;
/// The terms that are tried as the one with coefficient 1.
const PIVOTS: usize = 4;
/// Longer polynomials are left as they were fitted.
const MOST_TERMS: usize = 48;

/// ±(p/q)·10ᵐ·πᵏ, the sign being that of p.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Constant {
    pub(crate) numerator: i64,
    pub(crate) denominator: i64,
    pub(crate) tens: i32,
    pub(crate) pi: i32,
}

impl Constant {
    const ONE: Self = Self {
        numerator: 1,
        denominator: 1,
        tens: 0,
        pi: 0,
    };

    pub(crate) fn value(self) -> f64 {
        self.numerator as f64 / self.denominator as f64 * 10f64.powi(self.tens) * PI.powi(self.pi)
    }

    /// About −ln of a prior that sums to 1 over all constants.
    fn cost(self) -> f64 {
        let parts = (self.numerator.abs() as f64).ln() * 1.4 + (self.denominator as f64).ln() * 1.4;
        let is_fraction = self.numerator.abs() > 1 && self.denominator > 1;
        let optional = |power: i32, first: f64| match power {
            0 => 0.0,
            _ => first + f64::from(power.abs()).ln(),
        };
        let plain = if self == Self::ONE || self.numerator == -1 && self.denominator == 1 {
            1.0
        } else {
            1.7
        };
        plain + parts + f64::from(is_fraction) + optional(self.tens, 2.0) + optional(self.pi, 1.5)
    }

    /// The constant that describes `value` ± `error` most briefly, and its cost with the miss.
    fn near(value: f64, error: f64) -> Option<(Self, f64)> {
        let mut best: Option<(Self, f64)> = None;
        let decade = value.abs().log10().floor() as i32;
        for (tens, pi) in (decade - 3..=decade + 2)
            .chain([0])
            .flat_map(|m| (-2..=2).map(move |k| (m, k)))
        {
            let x = value.abs() / (10f64.powi(tens) * PI.powi(pi));
            let (mut previous, mut current, mut rest) = ((0.0, 1.0), (1.0, 0.0), x);
            while rest.is_finite() {
                let whole = rest.floor();
                let next = (
                    whole * current.0 + previous.0,
                    whole * current.1 + previous.1,
                );
                (previous, current, rest) = (current, next, (rest - whole).recip());
                if current.0.max(current.1) > LARGEST_PART {
                    break;
                }
                let (numerator, denominator) = (current.0.copysign(value) as i64, current.1 as i64);
                let constant = Self {
                    numerator,
                    denominator,
                    tens,
                    pi,
                };
                let miss = (constant.value() - value) / error;
                let cost = constant.cost() + 0.5 * miss * miss;
                if numerator != 0 && miss.abs() <= ERRORS && best.is_none_or(|best| cost < best.1) {
                    best = Some((constant, cost));
                }
            }
        }
        best
    }
}

/// The cost of a fitted number that is `t` times its standard error.
pub(crate) fn fitted_cost(t: f64) -> f64 {
    (LOG_RANGE / GAUSSIAN_WIDTH * t.abs().clamp(1.0, RESOLUTION.recip()))
        .ln()
        .max(0.0)
}

/// The coefficients of a law in the table's units, one of them 1.
#[derive(Debug, Clone)]
pub(crate) struct Coefficients {
    pub(crate) values: Vec<f64>,
    /// The standard errors before any was replaced by a constant; 0 for the one that is 1.
    pub(crate) errors: Vec<f64>,
    pub(crate) constants: Vec<Option<Constant>>,
    /// The nats that writing them takes, misses included.
    pub(crate) cost: f64,
    /// How many numbers were fitted, and how many different constants are neither small nor whole.
    pub(crate) fitted: usize,
    pub(crate) unusual: usize,
    /// The same if none is replaced.
    fitted_cost: f64,
}

impl Coefficients {
    /// `independence` is the share of the rows that count.
    pub(crate) fn new(fit: &Fit, independence: f64) -> Self {
        let (size, information) = (fit.terms.len(), fit.information());
        let (c, units) = (
            &fit.terms.coefficients,
            fit.terms.to_table_units(fit.rows.data),
        );
        // Exact rows show no scatter, and fix the coefficients far better than the floor says.
        let spare = (fit.noise.weights.iter().sum::<f64>() - (size - 1) as f64).max(1.0);
        let variance = (information[(size, size)] / spare).min(1.0) * fit.rows.len() as f64
            / fit.telling_rows(independence);
        // A formula that holds to the printed digits was computed, and then ±1 is the rule.
        let is_computed = fit.level_of_rounding() <= ROUNDING_SLACK;
        let margin =
            |constant: Constant| MARGIN * f64::from(!is_computed || constant.value().abs() != 1.0);
        let mut pivots: Vec<_> = (0..size).collect();
        let weight = |k: usize| c[k].powi(2) * information[(k, k)];
        pivots.arrange_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        let written = pivots
            .iter()
            .take(if size <= MOST_TERMS { PIVOTS } else { 1 })
            .map(|&pivot| {
                let units: Vec<_> = units
                    .iter()
                    .map(|unit| unit / (units[pivot] * c[pivot]))
                    .collect();
                Self::with_pivot(c, &units, (&information, variance), &margin, pivot)
            });
        // Of nearly equal ways, the one in which the term that is alone on its side has coefficient 1,
        // and then the one without fractions.
        let is_alone = |written: &Self| written.values.iter().filter(|&&c| c > 0.0).count() == 1;
        let is_least = |written: &Self| written.values.iter().all(|c| c.abs() >= 1.0);
        let rank = |written: &Self| {
            written.cost - f64::from(is_alone(written)) - 0.5 * f64::from(is_least(written))
        };
        let best = written.min_by(|a, b| rank(a).total_cmp(&rank(b)));
        best.expect("a law has terms")
    }

    /// The numbers that were taken from the rows. One constant that is not simple comes free.
    pub(crate) fn numbers(&self) -> usize {
        self.fitted + self.unusual.saturating_sub(1)
    }

    /// Of a law whose terms form two groups, each in whole proportions.
    pub(crate) fn in_two_groups(
        fit: &Fit,
        is_first: &dyn Fn(usize) -> bool,
        independence: f64,
    ) -> Self {
        let (size, information, c) = (fit.terms.len(), fit.information(), &fit.terms.coefficients);
        let (own, others): (Vec<_>, Vec<_>) = (0..size).partition(|&k| is_first(k));
        let values: Vec<_> = c
            .iter()
            .zip(fit.terms.to_table_units(fit.rows.data))
            .map(|(c, unit)| c * unit)
            .collect();
        let least = |side: &[usize]| {
            side.iter()
                .map(|&k| values[k].abs())
                .fold(f64::MAX, f64::min)
        };
        let ratio = least(&others) / least(&own);
        let precision: f64 = others
            .iter()
            .flat_map(|&a| others.iter().map(move |&b| (a, b)))
            .map(|(a, b)| c[a] * c[b] * information[(a, b)])
            .sum();
        let error = ratio * (precision * independence).sqrt().recip().max(RESOLUTION);
        let plain = fitted_cost(ratio / error);
        let simple = ratio
            .is_normal()
            .then(|| Constant::near(ratio, error))
            .flatten()
            .filter(|near| plain - near.1 >= MARGIN);
        let whole =
            |k: usize| (values[k] / least(if own.contains(&k) { &own } else { &others })).round();
        let constant = |k: usize| {
            let unit = if own.contains(&k) {
                Constant::ONE
            } else {
                simple?.0
            };
            Some(Constant {
                numerator: unit.numerator * whole(k) as i64,
                ..unit
            })
        };
        Self {
            values: (0..size)
                .map(|k| constant(k).map_or(ratio * whole(k), Constant::value))
                .collect(),
            errors: (0..size)
                .map(|k| {
                    if own.contains(&k) {
                        0.0
                    } else {
                        error * whole(k).abs()
                    }
                })
                .collect(),
            constants: (0..size).map(constant).collect(),
            cost: simple.map_or(plain, |near| near.1),
            fitted: usize::from(simple.is_none()),
            unusual: usize::from(simple.is_some_and(|near| near.0.cost() > USUAL)),
            fitted_cost: plain,
        }
    }

    /// What the coefficients of a fit cost as plain numbers.
    pub(crate) fn unsimplified_cost(fit: &Fit, independence: f64) -> f64 {
        Self::new(fit, independence).fitted_cost
    }

    /// Replaces one coefficient after the other, best first, and refits the rest each time.
    fn with_pivot(
        c: &[f64],
        units: &[f64],
        (information, variance): (&Mat<f64>, f64),
        margin: &dyn Fn(Constant) -> f64,
        pivot: usize,
    ) -> Self {
        let size = c.len();
        let mut written = Self {
            values: (0..size).map(|k| c[k] * units[k]).collect(),
            errors: vec![0.0; size],
            constants: (0..size)
                .map(|k| (k == pivot).then_some(Constant::ONE))
                .collect(),
            cost: 0.0,
            fitted: 0,
            unusual: 0,
            fitted_cost: 0.0,
        };
        written.values[pivot] = 1.0;
        loop {
            let free = written.free();
            let normal = Normal::new(information, &free, 0.0);
            let variances = normal.variances();
            let error = |at: usize| {
                let k = free[at];
                ((variance * variances[at]).sqrt() * units[k].abs())
                    .max(RESOLUTION * written.values[k].abs())
            };
            let errors: Vec<_> = (0..free.len()).map(error).collect();
            let costs: Vec<_> = (free.iter().zip(&errors))
                .map(|(&k, s)| fitted_cost(written.values[k] / s))
                .collect();
            if free.len() == size - 1 {
                (free.iter().zip(&errors)).for_each(|(&k, &s)| written.errors[k] = s);
                written.fitted_cost = costs.iter().sum();
            }
            let offers = (0..free.len())
                .filter(|&at| size <= MOST_TERMS && written.values[free[at]].is_normal())
                .filter_map(|at| {
                    let (constant, cost) = Constant::near(written.values[free[at]], errors[at])?;
                    (costs[at] - cost >= margin(constant)).then_some((at, constant, cost))
                });
            let Some((at, constant, cost)) =
                offers.min_by(|a, b| (a.2 - costs[a.0]).total_cmp(&(b.2 - costs[b.0])))
            else {
                written.cost += costs.iter().sum::<f64>();
                written.fitted = free.len();
                let unusual = written
                    .constants
                    .iter()
                    .flatten()
                    .filter(|c| c.cost() > USUAL);
                let mut sizes: Vec<_> = unusual.map(|c| c.value().abs().to_bits()).collect();
                sizes.arrange();
                sizes.dedup();
                written.unusual = sizes.len();
                return written;
            };
            let shift = (constant.value() - written.values[free[at]]) / units[free[at]];
            let response = normal.solve((0..free.len()).map(|i| f64::from(i == at)));
            for (&k, change) in free.iter().zip(&response) {
                written.values[k] += shift * change / response[at] * units[k];
            }
            written.values[free[at]] = constant.value();
            written.constants[free[at]] = Some(constant);
            written.cost += cost;
        }
    }

    /// The terms whose coefficients are fitted.
    pub(crate) fn free(&self) -> Vec<usize> {
        (0..self.values.len())
            .filter(|&k| self.constants[k].is_none())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_are_found_only_within_the_error() {
        let near = |value, error| Constant::near(value, error).unwrap();
        assert_eq!(
            near(12.5661, 3e-4).0,
            Constant {
                numerator: 4,
                denominator: 1,
                tens: 0,
                pi: 1
            }
        );
        assert_eq!(near(-9999.6, 0.5).0.value(), -1e4);
        assert_eq!(near(2.0 / 3.0, 1e-9).0.denominator, 3);
        // √2 to five digits has no description shorter than its digits.
        let root = 2f64.sqrt();
        assert!(near(root, 1e-5).1 > fitted_cost(root / 1e-5) - MARGIN);
    }
}
