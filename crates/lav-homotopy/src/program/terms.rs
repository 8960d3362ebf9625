//! Polynomials as the compiler reads them: sparse monomials with double-double coefficients.

use lav_poly::{Coefficient, Complex64, Polynomial};

/// A monomial as (variable, exponent) pairs, by increasing variable.
pub(crate) type Factors = Vec<(u32, u32)>;

/// (`high` + `low`) times a monomial.
#[derive(Debug, Clone)]
pub(crate) struct Term {
    pub high: Complex64,
    pub low: Complex64,
    pub factors: Factors,
}

impl Term {
    pub(crate) fn new(coefficient: Complex64, factors: Factors) -> Self {
        Self {
            high: coefficient,
            low: Complex64::ZERO,
            factors,
        }
    }

    pub(crate) fn degree(&self) -> u32 {
        degree(&self.factors)
    }
}

/// The terms of a polynomial, with exact coefficients kept to 32 digits.
pub(crate) fn terms_of<C: Coefficient>(polynomial: &Polynomial<C>) -> Vec<Term> {
    let terms = polynomial.terms().iter().map(|(monomial, c)| Term {
        high: c.to_complex(),
        low: c.remainder().unwrap_or_default(),
        factors: monomial.factors().map(|(i, e)| (i as u32, e)).collect(),
    });
    terms.collect()
}

pub(crate) fn degree(monomial: &Factors) -> u32 {
    monomial.iter().map(|&(_, exponent)| exponent).sum()
}

/// The exponent vector.
pub(crate) fn dense(monomial: &Factors, n: usize) -> Vec<i64> {
    let mut exponents = vec![0; n];
    (monomial.iter()).for_each(|&(i, e)| exponents[i as usize] = e.into());
    exponents
}
