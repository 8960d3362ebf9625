//! Evaluating many real polynomials at once: each monomial costs one product, each term one more.

use std::collections::HashMap;
use std::iter::Sum;
use std::ops::Mul;

use lav_poly::{Monomial, Polynomial};

#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// Monomial k + 1 is an earlier monomial times a variable; monomial 0 is 1.
    products: Vec<(usize, usize)>,
    /// For each polynomial, its monomials and coefficients.
    rows: Vec<Vec<(usize, f64)>>,
}

impl Table {
    pub(crate) fn new<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let (mut products, mut known) = (Vec::new(), HashMap::new());
        let mut index_of = |monomial: &Monomial| {
            let mut index = 0;
            for (variable, exponent) in monomial.factors() {
                for _ in 0..exponent {
                    index = *known.entry((index, variable)).or_insert_with(|| {
                        products.push((index, variable));
                        products.len()
                    });
                }
            }
            index
        };
        let mut row = |p: &Polynomial| p.terms().iter().map(|(m, c)| (index_of(m), *c)).collect();
        let rows = polynomials.into_iter().map(&mut row).collect();
        Self { products, rows }
    }

    fn monomials<T: Number>(&self, x: &[T]) -> Vec<T> {
        let mut monomials = Vec::with_capacity(self.products.len() + 1);
        monomials.push(T::from(1.0));
        for &(earlier, variable) in &self.products {
            monomials.push(monomials[earlier] * x[variable]);
        }
        monomials
    }

    fn sums<T: Number>(&self, monomials: &[T]) -> Vec<T> {
        let sum = |row: &Vec<(usize, f64)>| row.iter().map(|&(k, c)| monomials[k] * c).sum();
        self.rows.iter().map(sum).collect()
    }

    pub(crate) fn values<T: Number>(&self, x: &[T]) -> Vec<T> {
        self.sums(&self.monomials(x))
    }

    /// The values, and the largest sum of absolute terms among the first `sized` polynomials.
    pub(crate) fn evaluate(&self, x: &[f64], sized: usize) -> (Vec<f64>, f64) {
        let monomials = self.monomials(x);
        let size =
            |row: &Vec<(usize, f64)>| row.iter().map(|&(k, c)| (monomials[k] * c).abs()).sum();
        (
            self.sums(&monomials),
            self.rows[..sized].iter().map(size).fold(0.0, f64::max),
        )
    }
}

/// A real or a complex coordinate.
pub(crate) trait Number:
    Copy + From<f64> + Sum + Mul<Output = Self> + Mul<f64, Output = Self>
{
}
impl Number for f64 {}
impl Number for lav_poly::Complex64 {}
