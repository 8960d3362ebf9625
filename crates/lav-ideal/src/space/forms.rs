//! The space of forms of one degree, with its derivatives and products.
//!
//! Affine polynomials of degree at most d are forms of degree d with one more variable.

use std::collections::HashMap;

use lav_core::linalg::{Mat, MatRef};
use lav_core::{Error, Result, Seed, numeric};
use lav_poly::Monomial;

use crate::space::evaluation::Table;

/// The most monomials in one matrix. A factorisation of this size holds several matrices of 290 MB
/// and takes minutes.
pub const MAX_MONOMIALS: usize = 6000;

/// Refuses a degree with too many monomials; `usize::MAX` stands for more than can be counted.
pub(crate) fn require_few(count: usize, degree: usize) -> Result<()> {
    let text = if count == usize::MAX {
        "more than 10^19".into()
    } else {
        count.to_string()
    };
    (count <= MAX_MONOMIALS).then_some(()).ok_or_else(|| {
        Error::TooLarge(format!(
            "degree {degree} has {text} monomials; the limit is {MAX_MONOMIALS}"
        ))
    })
}

/// The monomials of one degree, in the order of [`Monomial::of_degree`].
#[derive(Debug, Clone)]
pub(crate) struct Forms {
    pub(crate) nvars: usize,
    pub(crate) degree: usize,
    pub(crate) monomials: Vec<Monomial>,
    pub(crate) table: Table,
    /// A random linear function of the exponents, so that the key of a product is the sum of keys.
    keys: Vec<u64>,
    places: HashMap<u64, usize>,
}

/// The number of monomials of a degree, or `usize::MAX` if it is greater.
pub(crate) fn count(nvars: usize, degree: usize) -> usize {
    let count = nvars
        .checked_add(degree)
        .and_then(|sum| numeric::binomial(sum.saturating_sub(1), degree));
    count.map_or(usize::MAX, |c| c.try_into().unwrap_or(usize::MAX))
}

fn variable_key(index: usize) -> u64 {
    Seed::new(0).nth(index as u64).value()
}

fn key(monomial: &Monomial) -> u64 {
    let terms = (monomial.factors()).map(|(j, e)| variable_key(j).wrapping_mul(e.into()));
    terms.fold(0, u64::wrapping_add)
}

impl Forms {
    pub(crate) fn new(nvars: usize, degree: usize) -> Self {
        let monomials = Monomial::of_degree(nvars, degree);
        let keys: Vec<_> = monomials.iter().map(key).collect();
        Self {
            nvars,
            degree,
            table: Table::new(&monomials),
            places: keys.iter().copied().zip(0..).collect(),
            keys,
            monomials,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.monomials.len()
    }

    /// The position of a monomial of this degree.
    pub(crate) fn place(&self, monomial: &Monomial) -> usize {
        self.places[&key(monomial)]
    }

    /// The position here of the product of monomial `i` of `a` and monomial `j` of `b`.
    pub(crate) fn product(&self, a: &Self, i: usize, b: &Self, j: usize) -> usize {
        self.places[&a.keys[i].wrapping_add(b.keys[j])]
    }

    /// For monomial p of `lower`, one degree down, and variable a: the position here of xₐp, and
    /// the factor by which ∂ₐ takes it back to p. Entry p · `nvars` + a.
    pub(crate) fn raised(&self, lower: &Self) -> Vec<(usize, f64)> {
        let pairs = lower.keys.iter().zip(&lower.monomials);
        pairs
            .flat_map(|(key, monomial)| {
                (monomial.exponents().iter().enumerate()).map(|(a, &exponent)| {
                    let place = self.places[&key.wrapping_add(variable_key(a))];
                    (place, f64::from(exponent + 1))
                })
            })
            .collect()
    }

    /// The derivative of each column along `direction`, as coefficients one degree down.
    pub(crate) fn derivative(
        raised: &[(usize, f64)],
        polynomials: MatRef<'_, f64>,
        direction: &[f64],
    ) -> Mat<f64> {
        let n = direction.len();
        Mat::from_fn(raised.len() / n, polynomials.ncols(), |p, k| {
            let terms = raised[p * n..][..n].iter().zip(direction);
            (terms.map(|(&(place, factor), d)| polynomials[(place, k)] * factor * d)).sum()
        })
    }

    /// The roots of the multinomial coefficients. Coefficients divided by them are orthonormal for
    /// the Bombieri inner product, which rotations preserve.
    pub(crate) fn bombieri(&self) -> Vec<f64> {
        let factorial = |n: usize| (1..=n).map(|i| i as f64).product::<f64>();
        let ways = |m: &Monomial| {
            (m.factors()).fold(factorial(self.degree), |w, (_, e)| {
                w / factorial(e as usize)
            })
        };
        self.monomials.iter().map(|m| ways(m).sqrt()).collect()
    }
}

/// The matrix with row i multiplied by `factor(i)`.
pub(crate) fn scale_rows(a: MatRef<'_, f64>, factor: impl Fn(usize) -> f64) -> Mat<f64> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)] * factor(i))
}

/// The listed columns.
pub(crate) fn columns(a: MatRef<'_, f64>, listed: &[usize]) -> Mat<f64> {
    Mat::from_fn(a.nrows(), listed.len(), |i, j| a[(i, listed[j])])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derivatives_follow_the_power_rule() {
        // (∂x + 10 ∂y)(x² + 3xy + 5y²) = 32x + 103y.
        let raised = Forms::new(2, 2).raised(&Forms::new(2, 1));
        let f = MatRef::from_column_major_slice(&[1.0, 3.0, 5.0], 3, 1);
        let derivative = Forms::derivative(&raised, f, &[1.0, 10.0]);
        assert_eq!(derivative.col_as_slice(0), [32.0, 103.0]);
    }
}
