//! Evaluating many real polynomials at once: each monomial costs one product, each term one more.

use std::iter::Sum;
use std::ops::Mul;

use lav_poly::{Polynomial, Products};

#[derive(Debug, Clone)]
pub(crate) struct Table {
    products: Products,
    /// For each polynomial, its monomials and coefficients.
    rows: Vec<Vec<(usize, f64)>>,
}

impl Table {
    pub(crate) fn new<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let mut products = Products::default();
        let mut row = |p: &Polynomial| {
            let terms = p.terms().iter();
            terms
                .map(|(m, c)| (products.insert(m.variables()), *c))
                .collect()
        };
        let rows = polynomials.into_iter().map(&mut row).collect();
        Self { products, rows }
    }

    fn monomials<T: Number>(&self, x: &[T]) -> Vec<T> {
        let mut monomials = Vec::with_capacity(self.products.steps().len() + 1);
        monomials.push(T::from(1.0));
        for &(earlier, variable) in self.products.steps() {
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
