//! Taubin's fit to chosen rows of a small table with even errors, for when many fits are wanted.
//!
//! The monomials are evaluated once at all rows. A fit finds the stationary values of
//! ρ(f) = ‖f‖ / ‖∇f‖ over some of them, which is their distance from f = 0 to first order.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::{Error, Result};

use crate::space::forms::Forms;

/// Added to the Gram matrix of the gradients, relative to its trace: constants have no gradient.
const RIDGE: f64 = 1e-12;

/// The polynomials up to a degree at some points, which should be of size about 1.
pub(crate) struct Evaluated {
    pub(crate) degree: usize,
    /// The number of coordinates.
    pub(crate) width: usize,
    pub(crate) values: Mat<f64>,
    /// The monomials one degree down, of which derivatives are made.
    lower: Mat<f64>,
    raised: Vec<(usize, f64)>,
}

impl Evaluated {
    pub(crate) fn new(points: &Mat<f64>, degree: usize) -> Self {
        let (count, width) = points.shape();
        let homogeneous = Mat::from_fn(count, width + 1, |i, j| {
            if j < width { points[(i, j)] } else { 1.0 }
        });
        let [forms, lower] = [degree, degree - 1].map(|degree| Forms::new(width + 1, degree));
        let ones = vec![1.0; count];
        Self {
            degree,
            width,
            values: forms.table.evaluate(&homogeneous, &ones),
            lower: lower.table.evaluate(&homogeneous, &ones),
            raised: forms.raised(&lower),
        }
    }

    /// For each coordinate, the derivative of each polynomial at each row.
    pub(crate) fn gradients(&self, polynomials: MatRef<'_, f64>) -> Vec<Mat<f64>> {
        let by = |a: usize| {
            let entry = |p: usize, k: usize| {
                let (place, factor) = self.raised[p * (self.width + 1) + a];
                factor * polynomials[(place, k)]
            };
            let derivative = Mat::from_fn(self.lower.ncols(), polynomials.ncols(), entry);
            linalg::product(self.lower.as_ref(), derivative.as_ref())
        };
        (0..self.width).map(by).collect()
    }

    /// For each polynomial, the signed distance of each row from its zeros, to first order.
    pub(crate) fn distances(&self, polynomials: MatRef<'_, f64>) -> Vec<Vec<f32>> {
        let values = linalg::product(self.values.as_ref(), polynomials);
        let gradients = self.gradients(polynomials);
        let mut slopes = vec![0.0; values.nrows()];
        let column = |k: usize| {
            slopes.fill(0.0);
            for gradient in &gradients {
                (slopes.iter_mut().zip(gradient.col_as_slice(k)))
                    .for_each(|(sum, x)| *sum += x * x);
            }
            let pairs = values.col_as_slice(k).iter().zip(&slopes);
            (pairs.map(|(&value, &slope)| value as f32 / (slope as f32).sqrt())).collect()
        };
        (0..values.ncols()).map(column).collect()
    }
}

/// The stationary values of ρ, with their polynomials.
#[derive(Clone)]
pub(crate) struct Fit {
    /// Smallest first. The last is that of the constant.
    pub(crate) values: Vec<f64>,
    /// As columns, with gradients of mean square 1 on the fitted rows.
    pub(crate) polynomials: Mat<f64>,
}

impl Fit {
    pub(crate) fn new(all: &Evaluated, rows: &[usize]) -> Result<Self> {
        let mean = (rows.len() as f64).sqrt().recip();
        let chosen =
            |a: &Mat<f64>| Mat::from_fn(rows.len(), a.ncols(), |i, j| mean * a[(rows[i], j)]);
        let (lower, terms) = (chosen(&all.lower), all.values.ncols());
        let moments = linalg::product(lower.transpose(), lower.as_ref());
        let mut gram = Mat::<f64>::zeros(terms, terms);
        for a in 0..all.width {
            let raised = || all.raised.iter().skip(a).step_by(all.width + 1).enumerate();
            for (q, &(column, outer)) in raised() {
                raised().for_each(|(p, &(row, inner))| {
                    gram[(row, column)] += inner * outer * moments[(p, q)]
                });
            }
        }
        let trace: f64 = (0..terms).map(|j| gram[(j, j)]).sum();
        (0..terms).for_each(|j| gram[(j, j)] += RIDGE * trace);
        let cholesky = linalg::cholesky(gram.as_ref()).ok_or_else(|| {
            Error::Numerical("the gradients of a local fit are out of range".into())
        })?;
        let mut r = linalg::qr_r(chosen(&all.values).as_ref());
        linalg::solve_lower(cholesky.as_ref(), r.as_mut().transpose_mut());
        let (mut values, vectors) = linalg::right_svd(r.as_ref())?;
        values.reverse();
        let mut polynomials = vectors.reverse_cols().to_owned();
        linalg::solve_upper(cholesky.transpose(), polynomials.as_mut());
        Ok(Self {
            values,
            polynomials,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_value_is_the_distance_from_the_curve() {
        // Points alternate between the circles of radii 0.99 and 1.01.
        let entry = |i: usize, j: usize| {
            [0.99, 1.01][i % 2] * (i as f64 + [0.0, std::f64::consts::FRAC_PI_2][j]).sin()
        };
        let all = Evaluated::new(&Mat::from_fn(500, 2, entry), 2);
        let fit = Fit::new(&all, &Vec::from_iter(0..500)).unwrap();
        assert!(
            (fit.values[0] - 0.01).abs() < 1e-4 && fit.values[1] > 0.3,
            "{:?}",
            fit.values
        );
    }
}
