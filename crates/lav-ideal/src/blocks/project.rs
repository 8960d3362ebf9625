//! The second look at the rows, once a degree's equations are counted.
//!
//! Let the columns of U be the values, orthonormal over the sample, of the polynomials that do
//! *not* vanish. A polynomial with values v is an equation exactly when Uᵀv is noise. So with Φ the
//! Vandermonde matrix in the sample's own coordinates, M = UᵀΦ has the equations as its kernel, and
//! ‖Mf‖² is a χ² statistic for the hypothesis that a proposed f is one.
//!
//! The same U gives leave-one-out validation in closed form: row i has leverage h = ‖Uᵢ‖², and
//! without it the polynomial that leans on it most has its residual fall to √(h(1 − h)) / ‖Uᵢ/ρ‖.

use lav_core::linalg::{self, Mat};

use crate::noise::frame::Placed;
use crate::space::forms::{Forms, columns, scale_rows};
use crate::spectrum::factor::{Design, Totals};

/// The sample's coordinates, scaled, with columns shifted only if they lie far from zero.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Chart {
    pub(crate) origin: Vec<f64>,
    /// The coordinates of u that are used, in order; the constant is the last of an affine sample.
    pub(crate) variables: Vec<usize>,
}

/// A polynomial this close to the noise level passes for an equation.
const PASSES: f64 = 1.5;
/// Leverages are not computed more accurately than this.
const LEVERAGE_ERROR: f64 = 1e-10;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Projection {
    pub(crate) design: Design,
    pub(crate) chart: Chart,
    /// The polynomials behind U, as columns.
    pub(crate) others: Mat<f64>,
    /// Their residuals ρ, in units of the noise.
    pub(crate) residuals: Vec<f64>,
}

/// A projection with its tables. Its sums hold M, a row of squared column lengths of Φ, and a row
/// that starts with the number of points that fail validation.
pub(crate) struct Projecting<'a> {
    projection: &'a Projection,
    fitted: Forms,
    pub(crate) written: Forms,
}

impl<'a> Projecting<'a> {
    pub(crate) fn new(projection: &'a Projection) -> Self {
        let design = &projection.design;
        Self {
            projection,
            fitted: Forms::new(design.frame.nvars(), design.degree),
            written: Forms::new(projection.chart.variables.len(), design.degree),
        }
    }

    pub(crate) fn zero(&self) -> Totals {
        Totals::zero(0, (self.projection.others.ncols() + 2, self.written.len()))
    }

    /// The rows of Φ, weighted like those of the fit.
    pub(crate) fn vandermonde(&self, rows: &[f64], placed: &Placed) -> Mat<f64> {
        let Projection { design, chart, .. } = self.projection;
        let u = columns(
            design.frame.standardised(rows, &chart.origin).as_ref(),
            &chart.variables,
        );
        let points = scale_rows(u.as_ref(), |i| placed.lengths[i].recip());
        self.written.table.evaluate(&points, &placed.weights)
    }

    pub(crate) fn add(&self, totals: &mut Totals, rows: &[f64]) {
        let Projection {
            design,
            others,
            residuals,
            ..
        } = self.projection;
        let placed = design.frame.place(&design.noise, rows);
        let values = self.fitted.table.evaluate(&placed.points, &placed.weights);
        let u = linalg::product(values.as_ref(), others.as_ref());
        let phi = self.vandermonde(rows, &placed);
        let rank = u.ncols();
        totals.rows += u.nrows();
        let m = totals.sums.as_mut().subrows_mut(0, rank);
        linalg::add_product(m, 1.0, u.transpose(), phi.as_ref());
        for j in 0..phi.ncols() {
            totals.sums[(rank, j)] += phi.col(j).squared_norm_l2();
        }

        let (mut leverage, mut reach) = (vec![0.0; u.nrows()], vec![0.0; u.nrows()]);
        for (l, residual) in residuals.iter().enumerate() {
            let inverse = residual.powi(-2);
            for ((u, h), reach) in u.col_as_slice(l).iter().zip(&mut leverage).zip(&mut reach) {
                *h += u * u;
                *reach += u * u * inverse;
            }
        }
        let fails = |&(&h, &reach): &(&f64, &f64)| {
            h > 0.9 && h * (1.0 - h) < LEVERAGE_ERROR.max(PASSES * PASSES * reach)
        };
        totals.sums[(rank + 1, 0)] += leverage.iter().zip(&reach).filter(fails).count() as f64;
    }
}
