//! A candidate law: a few terms in a few of the variables.

use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_poly::{Monomial, Polynomial};

use crate::columns::data::Data;

/// A singular value this far below the one before it is 0.
const SPLIT: f64 = 1e-6;

/// A product of powers of variables of the data. Exponents may be negative.
pub(crate) type Powers = Vec<(usize, i32)>;

/// A polynomial with no common monomial factor, its terms in a fixed order.
#[derive(Debug, Clone)]
pub(crate) struct Terms {
    /// The variables that occur, ascending.
    pub(crate) variables: Vec<usize>,
    /// For each term, its factors: a place in `variables`, and a positive exponent.
    pub(crate) factors: Vec<Powers>,
    pub(crate) coefficients: Vec<f64>,
}

/// What makes two candidates the same.
pub(crate) type Support = (Vec<usize>, Vec<Powers>);

impl Terms {
    /// Clears denominators and common factors. `None` unless two terms are left.
    pub(crate) fn new(terms: impl IntoIterator<Item = (Powers, f64)>) -> Option<Self> {
        let terms: Vec<_> = terms.into_iter().collect();
        let exponent = |powers: &Powers, j| powers.iter().filter(|p| p.0 == j).map(|p| p.1).sum();
        let exponents = |j| {
            terms
                .iter()
                .map(move |(powers, _)| -> i32 { exponent(powers, j) })
        };
        let mut variables: Vec<_> = terms.iter().flat_map(|t| t.0.iter().map(|p| p.0)).collect();
        variables.arrange();
        variables.dedup();
        variables.retain(|&j| exponents(j).min() != exponents(j).max());
        let least: Vec<_> = variables
            .iter()
            .filter_map(|&j| exponents(j).min())
            .collect();
        let cleared = |(powers, c): &(Powers, f64)| {
            let factor = |(at, &j): (usize, &usize)| (at, exponent(powers, j) - least[at]);
            let factors = variables.iter().enumerate().map(factor);
            (
                factors.filter(|factor| factor.1 > 0).collect::<Powers>(),
                *c,
            )
        };
        let mut cleared: Vec<_> = terms.iter().map(cleared).collect();
        cleared.arrange_by(|a, b| a.0.cmp(&b.0));
        cleared.dedup_by(|a, b| {
            a.0 == b.0 && {
                b.1 += a.1;
                true
            }
        });
        cleared.retain(|term| term.1 != 0.0);
        let (factors, coefficients): (Vec<_>, Vec<f64>) = cleared.into_iter().unzip();
        if factors.len() < terms.len() && factors.len() > 1 {
            // A variable may have gone with the terms that cancelled.
            let own = |powers: &Powers| powers.iter().map(|&(at, e)| (variables[at], e)).collect();
            return Self::new(
                factors
                    .iter()
                    .map(own)
                    .zip(coefficients)
                    .collect::<Vec<_>>(),
            );
        }
        (factors.len() > 1 && coefficients.iter().all(|c| c.is_finite())).then_some(Self {
            variables,
            factors,
            coefficients,
        })
    }

    /// A polynomial in the table's units, whose variables are these of the data.
    pub(crate) fn of_polynomial(f: &Polynomial, variables: &[usize], data: &Data) -> Option<Self> {
        let term = |(monomial, c): &(Monomial, f64)| {
            let powers: Powers = monomial
                .factors()
                .map(|(j, e)| (variables[j], e as i32))
                .collect();
            let scale: f64 = powers
                .iter()
                .map(|&(j, e)| data.variables[j].scale.powi(e))
                .product();
            (powers, c * scale)
        };
        Self::new(f.terms().iter().map(term))
    }

    pub(crate) fn len(&self) -> usize {
        self.factors.len()
    }

    pub(crate) fn support(&self) -> Support {
        (self.variables.clone(), self.factors.clone())
    }

    pub(crate) fn degree(&self) -> usize {
        let degree = |powers: &Powers| powers.iter().map(|p| p.1 as usize).sum();
        self.factors.iter().map(degree).max().unwrap_or(0)
    }

    /// Whether it is a quadric that splits into two linear factors, as its matrix has rank 2.
    pub(crate) fn is_product_of_lines(&self) -> bool {
        let one = self.variables.len();
        let mut matrix = Mat::<f64>::zeros(one + 1, one + 1);
        for (factors, &c) in self.factors.iter().zip(&self.coefficients) {
            let mut places = factors
                .iter()
                .flat_map(|&(j, e)| std::iter::repeat_n(j, e as usize));
            let [a, b] = [0; 2].map(|_| places.next().unwrap_or(one));
            matrix[(a, b)] += c;
            matrix[(b, a)] += c;
        }
        let is_thin =
            |values: Vec<f64>| values.get(2).is_none_or(|&third| third < SPLIT * values[1]);
        self.degree() == 2 && linalg::thin_svd(matrix.as_ref()).is_ok_and(|svd| is_thin(svd.values))
    }

    /// Term `k` in the variables of the data.
    pub(crate) fn powers(&self, k: usize) -> Powers {
        self.factors[k]
            .iter()
            .map(|&(at, e)| (self.variables[at], e))
            .collect()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Powers, f64)> + '_ {
        (0..self.len()).map(|k| (self.powers(k), self.coefficients[k]))
    }

    /// For each term, what turns its coefficient into one in the table's units.
    pub(crate) fn to_table_units(&self, data: &Data) -> Vec<f64> {
        let factor = |k| {
            self.powers(k)
                .iter()
                .map(|&(j, e)| data.variables[j].scale.powi(-e))
                .product()
        };
        (0..self.len()).map(factor).collect()
    }

    /// The values at points in the law's own variables. Fills in the monomials and the gradients.
    /// All three are stored column after column.
    pub(crate) fn evaluate(
        &self,
        x: &[f64],
        monomials: &mut [f64],
        gradients: &mut [f64],
    ) -> Vec<f64> {
        let n = x.len() / self.variables.len();
        let (mut values, mut rest) = (vec![0.0; n], vec![0.0; n]);
        let column = |j: usize| &x[j * n..][..n];
        gradients.fill(0.0);
        for ((factors, &c), monomial) in self
            .factors
            .iter()
            .zip(&self.coefficients)
            .zip(monomials.chunks_mut(n.max(1)))
        {
            monomial.fill(1.0);
            factors
                .iter()
                .for_each(|&(j, e)| multiply(monomial, column(j), e));
            (values.iter_mut().zip(&*monomial)).for_each(|(value, m)| *value += c * m);
            for &(j, e) in factors {
                rest.fill(c * f64::from(e));
                for &(i, e) in factors {
                    multiply(&mut rest, column(i), e - i32::from(i == j));
                }
                (gradients[j * n..].iter_mut().zip(&rest)).for_each(|(sum, part)| *sum += part);
            }
        }
        values
    }
}

/// Multiplies each product by a power, from 0 up, of its factor.
fn multiply(products: &mut [f64], factors: &[f64], exponent: i32) {
    for _ in 0..exponent / 2 {
        (products.iter_mut().zip(factors)).for_each(|(product, x)| *product *= x * x);
    }
    if exponent % 2 == 1 {
        (products.iter_mut().zip(factors)).for_each(|(product, x)| *product *= x);
    }
}

/// As `powi`, but quick for the usual exponents.
#[inline]
pub(crate) fn power(x: f64, exponent: i32) -> f64 {
    match exponent {
        0 => 1.0,
        1 => x,
        2 => x * x,
        3 => x * x * x,
        _ => x.powi(exponent),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn denominators_and_common_factors_go() {
        // z (x / y − 2) is x − 2y.
        let terms = [(vec![(0, 1), (3, -1), (5, 1)], 1.0), (vec![(5, 1)], -2.0)];
        let f = Terms::new(terms).unwrap();
        assert_eq!(f.support(), (vec![0, 3], vec![vec![(0, 1)], vec![(1, 1)]]));
        let mut gradient = [0.0; 2];
        assert_eq!(f.evaluate(&[7.0, 3.0], &mut [0.0; 2], &mut gradient), [1.0]);
        assert_eq!(gradient, [1.0, -2.0]);
    }
}
