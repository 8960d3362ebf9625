//! Testing a proposed polynomial against the data, and refitting some of its coefficients.
//!
//! Coefficients here refer to monomials scaled to length 1 over the sample, so their sizes show how
//! much each term contributes.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::{Control, Result};

use crate::linalg::tsqr;
use crate::space::forms::{columns, scale_rows};
use crate::spectrum::view::ARITHMETIC;

pub(crate) struct Evidence<'a> {
    /// The matrix M whose kernel holds the equations; see [`crate::blocks::project`].
    pub(crate) misfit: Mat<f64>,
    /// Some rows of the Vandermonde matrix.
    pub(crate) rows: Mat<f64>,
    /// The number of all rows.
    pub(crate) count: usize,
    /// The factor by which errors that do not average out add to a variance.
    pub(crate) inflation: f64,
    pub(crate) control: &'a Control,
}

/// The result of refitting.
pub(crate) struct Refit {
    /// The misfit that remains.
    pub(crate) misfit: f64,
    /// The standard error of each free coefficient.
    pub(crate) errors: Vec<f64>,
}

/// The most that so many squared errors add up to, in variances. A χ² variable would stay within a
/// few deviations of its mean; the rest allows for noise that is uneven across the sample.
pub(crate) fn allowance(count: usize) -> f64 {
    3.0 * count as f64 + 30.0
}

pub(crate) fn as_column(f: &[f64]) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(f, f.len(), 1)
}

impl<'a> Evidence<'a> {
    /// The variance of each entry of Mf, if f is an equation with this many fitted coefficients.
    pub(crate) fn variance(&self, f: &[f64], fitted: usize) -> f64 {
        let squares = linalg::product(self.rows.as_ref(), as_column(f)).squared_norm_l2();
        let arithmetic = ARITHMETIC.powi(2) * as_column(f).squared_norm_l2();
        (squares * self.gain(fitted) / self.count as f64).max(arithmetic)
    }

    /// What turns a sum of squared residuals over `rows` into one of errors over all rows.
    fn gain(&self, fitted: usize) -> f64 {
        let count = self.count as f64;
        let spare = self.count.saturating_sub(fitted).max(1) as f64;
        self.inflation * (count / spare) * (count / self.rows.nrows() as f64)
    }

    /// The number of coefficients that the data determine in an unrestricted equation.
    pub(crate) fn rank(&self) -> usize {
        self.misfit.nrows()
    }

    /// ‖Mf‖².
    pub(crate) fn misfit(&self, f: &[f64]) -> f64 {
        linalg::product(self.misfit.as_ref(), as_column(f)).squared_norm_l2()
    }

    /// The greatest ‖Mf‖² of an equation, in variances.
    pub(crate) fn allowance(&self) -> f64 {
        allowance(self.rank())
    }

    /// The same evidence about polynomials with these terms only. Its M is upper triangular, and
    /// invertible thanks to a ridge at the level of rounding.
    pub(crate) fn restricted(&self, support: &[usize]) -> Result<Evidence<'a>> {
        let n = support.len();
        let mut misfit = Mat::from_fn(n, n, |i, j| f64::from(i == j) * f64::EPSILON);
        let mut chosen = columns(self.misfit.as_ref(), support);
        tsqr::absorb(&mut misfit, chosen.as_mut(), self.control)?;
        Ok(Self {
            misfit,
            rows: columns(self.rows.as_ref(), support),
            ..*self
        })
    }

    /// Sets the `free` entries of `f` so as to minimise the misfit.
    ///
    /// Residuals are larger where the gradient is, so a term that lives there is less certain than
    /// the mean variance says. The sandwich estimator of Eicker, Huber and White accounts for that.
    pub(crate) fn refit(&self, f: &mut [f64], free: &[usize]) -> Result<Refit> {
        let (m, n) = (&self.misfit, free.len());
        free.iter().for_each(|&j| f[j] = 0.0);
        let fixed = linalg::product(m.as_ref(), as_column(f));
        let entry = |i, j| {
            if j < n {
                m[(i, free[j])]
            } else {
                -fixed[(i, 0)]
            }
        };
        // faer's QR would put zeros on the diagonal for columns that only the ridge keeps apart.
        let t = tsqr::of(Mat::from_fn(m.nrows(), n + 1, entry), self.control)?;
        let r = t.submatrix(0, 0, n, n);
        let right = |i, j| if j < n { f64::from(i == j) } else { t[(i, n)] };
        let mut solved = Mat::from_fn(n, n + 1, right);
        linalg::solve_upper(r, solved.as_mut());
        (free.iter().enumerate()).for_each(|(i, &j)| f[j] = solved[(i, n)]);

        let residuals = linalg::product(self.rows.as_ref(), as_column(f));
        let terms = columns(self.rows.as_ref(), free);
        let mut influence = scale_rows(terms.as_ref(), |i| residuals[(i, 0)]);
        linalg::solve_lower(r.transpose(), influence.as_mut().transpose_mut());
        linalg::solve_upper(r, influence.as_mut().transpose_mut());
        let (variance, gain) = (self.variance(f, n), self.gain(n));
        let error = |i| {
            let plain = variance * solved.row(i).subcols(0, n).squared_norm_l2();
            plain.max(gain * influence.col(i).squared_norm_l2()).sqrt()
        };
        Ok(Refit {
            misfit: t[(n, n)].powi(2),
            errors: (0..n).map(error).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_that_are_dependent_to_rounding_refit_to_finite_values() {
        // The powers of t on [1/2, 1] are dependent to double precision from the twelfth or so on.
        let (count, terms, control) = (200, 40, Control::new());
        let power = |i: usize, j: usize| (0.5 + 0.5 * i as f64 / count as f64).powi(j as i32);
        let rows = Mat::from_fn(count, terms, power);
        let evidence = Evidence {
            misfit: rows.clone(),
            rows,
            count,
            inflation: 1.0,
            control: &control,
        };
        let all: Vec<_> = (0..terms).collect();
        let mut f = vec![1.0; terms];
        let few = evidence.restricted(&all).unwrap();
        let fit = few.refit(&mut f, &all[1..]).unwrap();
        assert!(f.iter().chain(&fit.errors).all(|x| x.is_finite()), "{f:?}");
        assert!(fit.misfit < 1e-10);
    }
}
