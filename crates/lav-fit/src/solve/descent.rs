//! Levenberg–Marquardt descent on the sum of squared geometric distances.
//!
//! The derivative of a distance by the parameters is L⁻¹ ∂f/∂θ at the foot, whose own motion is
//! of second order. Steps come from a QR factorisation, as monomials are often nearly collinear.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::numeric::{self, dot};
use lav_core::{Control, Error, Result};

use super::foot::Foot;
use super::model::Model;
use super::tolerances::{
    CONVERGED, JACOBIAN_ENTRIES, LEAST_DAMPING, MOST_DAMPING, MOST_TRIALS, ROWS_PER_PARAMETER,
    SINGULAR, STEP_WORK,
};
use crate::rows::Rows;

/// The number of rows on which a model can be fitted within the work allowed.
pub(crate) fn affordable_rows(model: &impl Model, width: usize) -> usize {
    let (k, p) = (model.equations(), model.parameters().max(1));
    let work = k * (p * p + k * (p + width * width));
    let rows = (STEP_WORK / work).min(JACOBIAN_ENTRIES / (k * p));
    rows.max(ROWS_PER_PARAMETER * p)
}

/// A model at a minimum, or as near as the descent came.
#[derive(Debug, Clone)]
pub(crate) struct Minimum<M> {
    pub(crate) model: M,
    /// The sum of the squared residuals.
    pub(crate) cost: f64,
    /// The part of the cost that double precision explains.
    pub(crate) rounding: f64,
    pub(crate) converged: bool,
}

/// The sum of the squared residuals.
pub(crate) fn cost(model: &impl Model, rows: &Rows) -> f64 {
    let mut foot = Foot::new(model.equations(), rows.width);
    let squared = |(x, deviations)| {
        foot.find(model, x, deviations);
        dot(&foot.residual, &foot.residual)
    };
    rows.iter().map(squared).sum()
}

/// The matrix [J r], row after row.
struct Linearised {
    matrix: Vec<f64>,
    cost: f64,
    rounding: f64,
}

fn linearise(model: &impl Model, rows: &Rows) -> Linearised {
    let (k, p) = (model.equations(), model.parameters());
    let (mut foot, mut block) = (Foot::new(k, rows.width), vec![0.0; k * p]);
    let mut matrix = Vec::with_capacity(rows.len() * k * (p + 1));
    let (mut cost, mut rounding) = (0.0, 0.0);
    for (x, deviations) in rows.iter() {
        foot.find(model, x, deviations);
        model.sensitivities(&foot.point, &mut block);
        foot.whiten(&mut block);
        for (a, &residual) in foot.residual.iter().enumerate() {
            matrix.extend_from_slice(&block[a * p..][..p]);
            matrix.push(residual);
        }
        cost += dot(&foot.residual, &foot.residual);
        rounding += foot.rounding(model);
    }
    Linearised {
        matrix,
        cost,
        rounding,
    }
}

/// The least-squares problem J δ ≈ b in the basis of singular vectors of J, with its columns
/// scaled to length 1. Directions that J does not determine are left out.
pub(super) struct Directions {
    pub(super) values: Vec<f64>,
    /// One column for each value: the step that changes the residuals by a unit vector.
    pub(super) steps: Mat<f64>,
    /// The component of b along each of these unit vectors.
    pub(super) along: Vec<f64>,
}

impl Directions {
    /// From the matrix [J b], row after row, which has more rows than J has columns.
    pub(super) fn new(matrix: &[f64], p: usize) -> Result<Self> {
        let matrix = MatRef::from_row_major_slice(matrix, matrix.len() / (p + 1), p + 1);
        let r = linalg::qr_r(matrix);
        let length = |j| numeric::norm(r.col_as_slice(j)).max(f64::MIN_POSITIVE);
        let lengths: Vec<_> = (0..p).map(length).collect();
        let svd = linalg::thin_svd(Mat::from_fn(p, p, |i, j| r[(i, j)] / lengths[j]).as_ref())?;
        let mut values = svd.values;
        values.retain(|&value| value > SINGULAR);
        let along = |l| dot(svd.u.col_as_slice(l), r.col_as_slice(p));
        Ok(Self {
            steps: Mat::from_fn(p, values.len(), |j, l| {
                svd.v[(j, l)] / lengths[j] / values[l]
            }),
            along: (0..values.len()).map(along).collect(),
            values,
        })
    }

    /// `sign` times the damped solution δ.
    pub(super) fn solve(&self, sign: f64, damping: f64) -> Vec<f64> {
        let mut step = vec![0.0; self.steps.nrows()];
        for (l, (value, along)) in self.values.iter().zip(&self.along).enumerate() {
            let weight = sign * along * value * value / (value * value + damping);
            (step.iter_mut().zip(self.steps.col_as_slice(l))).for_each(|(s, d)| *s += weight * d);
        }
        step
    }
}

/// Minimises the distances from `rows`, which must give more conditions than there are parameters.
pub(crate) fn descend<M: Model>(model: M, rows: &Rows, control: &Control) -> Result<Minimum<M>> {
    descend_within(model, rows, MOST_TRIALS, control)
}

/// The same, trying at most this many steps.
pub(crate) fn descend_within<M: Model>(
    mut model: M,
    rows: &Rows,
    mut trials: usize,
    control: &Control,
) -> Result<Minimum<M>> {
    let p = model.parameters();
    let conditions = rows.len() * model.equations();
    let mut here = linearise(&model, rows);
    if !here.cost.is_finite() {
        return Err(Error::Numerical(
            "the distances to the first guess overflow".into(),
        ));
    }
    let (mut damping, mut converged) = (0.0, p == 0);
    'descent: loop {
        if p == 0 {
            break;
        }
        let directions = Directions::new(&here.matrix, p)?;
        let gain = dot(&directions.along, &directions.along);
        let variance = here.cost / conditions as f64;
        converged = gain <= variance + here.rounding;
        if gain <= CONVERGED * CONVERGED * variance + here.rounding / conditions as f64 {
            break;
        }
        loop {
            if trials == 0 {
                break 'descent;
            }
            trials -= 1;
            control.check()?;
            let trial = model.moved(&directions.solve(-1.0, damping));
            let there = linearise(&trial, rows);
            if there.cost < here.cost {
                (model, here) = (trial, there);
                damping *= 0.1;
                break;
            }
            // Within a standard error of the minimum, a failed step is the noise of the feet.
            if converged || damping > MOST_DAMPING {
                break 'descent;
            }
            let weakest = directions.values.last().map_or(0.0, |v| v * v);
            damping = (10.0 * damping).max(weakest).max(LEAST_DAMPING);
        }
    }
    Ok(Minimum {
        model,
        cost: here.cost,
        rounding: here.rounding,
        converged,
    })
}
