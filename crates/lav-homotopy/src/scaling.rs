//! Units for the variables and the equations that bring all coefficients near 1.
//!
//! With xⱼ = 2^vⱼ·yⱼ and equation i multiplied by 2^eᵢ, the coefficient c of x^α gets the logarithm
//! log₂|c| + eᵢ + ⟨α, v⟩. Morgan (*Solving Polynomial Systems Using Continuation*, chapter 5) makes
//! these small by least squares. Reweighting turns that into least absolute values, so that a few
//! negligible terms do not decide. Powers of two leave every digit as it was.

use lav_core::{Result, ensure};
use lav_poly::Complex64;

use crate::lu::Lu;
use crate::points::{LARGEST_EXPONENT, times_power_of_two};
use crate::program::Term;

const REWEIGHTINGS: usize = 8;
/// A slight pull towards the given units, which settles the directions that the terms leave free.
const RIDGE: f64 = 1e-4;
/// The power of two that a term gains in the new units.
pub(crate) fn shift(term: &Term, units: &[f64]) -> f64 {
    term.factors
        .iter()
        .map(|&(j, e)| f64::from(e) * units[j as usize])
        .sum()
}

fn logarithm(term: &Term) -> f64 {
    term.high
        .re
        .abs()
        .max(term.high.im.abs())
        .max(f64::MIN_POSITIVE)
        .log2()
}

/// The exponents v; an error if they leave the range of `f64`.
pub(crate) fn variable_units(polynomials: &[Vec<Term>], n: usize) -> Result<Vec<f64>> {
    let mut units = vec![0.0; n];
    let mut weights: Vec<_> = polynomials
        .iter()
        .map(|terms| vec![1.0; terms.len()])
        .collect();
    for _ in 0..REWEIGHTINGS {
        // The normal equations, with each eᵢ eliminated by centring on the weighted mean.
        let mut matrix = vec![Complex64::ZERO; n * n];
        let mut right = vec![Complex64::ZERO; n];
        (0..n).for_each(|j| matrix[j * n + j].re = RIDGE);
        for (terms, weights) in polynomials.iter().zip(&weights) {
            let total: f64 = weights.iter().sum();
            let mean = terms
                .iter()
                .zip(weights)
                .map(|(t, w)| w * logarithm(t))
                .sum::<f64>()
                / total;
            let mut sums = vec![0.0; n];
            for (term, weight) in terms.iter().zip(weights) {
                for &(j, e) in &term.factors {
                    let (j, weighted) = (j as usize, weight * f64::from(e));
                    sums[j] += weighted;
                    right[j].re -= weighted * (logarithm(term) - mean);
                    for &(k, f) in &term.factors {
                        matrix[j * n + k as usize].re += weighted * f64::from(f);
                    }
                }
            }
            for j in (0..n).filter(|&j| sums[j] != 0.0) {
                (0..n).for_each(|k| matrix[j * n + k].re -= sums[j] * sums[k] / total);
            }
        }
        let Some(lu) = Lu::new(n, matrix) else { break };
        lu.solve(&mut right);
        units = right.iter().map(|unit| unit.re).collect();
        for (terms, weights) in polynomials.iter().zip(&mut weights) {
            let level = |term| logarithm(term) + shift(term, &units);
            let total: f64 = weights.iter().sum();
            let mean = terms
                .iter()
                .zip(&*weights)
                .map(|(t, w)| w * level(t))
                .sum::<f64>()
                / total;
            for (term, weight) in terms.iter().zip(weights) {
                *weight = 1.0 / (level(term) - mean).abs().max(1.0);
            }
        }
    }
    for (j, unit) in units.iter().enumerate() {
        ensure!(
            unit.abs() <= LARGEST_EXPONENT,
            "the coefficients put variable {} near 1e{:.0}, outside the range from 1e-300 to 1e300",
            j + 1,
            unit * std::f64::consts::LOG10_2
        );
    }
    Ok(units.iter().map(|unit| unit.round()).collect())
}

/// Rewrites a polynomial in the new units with its largest coefficient near 1, and returns e.
pub(crate) fn rescale(terms: &mut [Term], units: &[f64]) -> f64 {
    let levels = terms
        .iter()
        .map(|term| logarithm(term) + shift(term, units));
    let exponent = -levels.reduce(f64::max).unwrap_or(0.0).round();
    for term in terms {
        let exponent = exponent + shift(term, units);
        term.high = times_power_of_two(term.high, exponent);
        term.low = times_power_of_two(term.low, exponent);
    }
    exponent
}
