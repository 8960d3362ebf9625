//! What the Jacobian matrix says about each row: whether it lies on the variety, and the dimension
//! there, which is the corank (section 6.1 of the paper) once noise is told from rank.
//!
//! A singular value counts if noise could not have made it: if it exceeds the change that noise
//! makes in the block of the matrix that the larger singular values leave over.

use lav_core::linalg::{self, Mat};
use lav_core::{Generator, Result, numeric};

use super::Sample;
use super::tuning::{DIRECTIONS, JACOBIAN_ROUNDING, STEP, VAGUE};
use crate::thresholds::{OFF, SIGNIFICANT};
use crate::witness::forms::Forms;
use crate::witness::model::Model;
use crate::witness::vector::{Slice, complex};

/// The local picture at one row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    /// The rank of the Jacobian matrix.
    pub(super) rank: usize,
    /// The last singular value that counts, in standard errors.
    pub(super) margin: f64,
    /// How far the variety may be, if the row is a smooth point of it.
    pub(super) radius: f64,
}

/// Reads rows against one model.
pub(super) struct Reader<'a> {
    sample: &'a Sample,
    model: &'a Model,
    /// Displacements whose squared effects add up to the variance.
    directions: Vec<Vec<f64>>,
    /// The same with one displacement per coordinate, as columns.
    axes: Mat<f64>,
}

/// The values and the Jacobian matrix, padded to at least square with a row to spare on top.
fn linearize(forms: &Forms, u: &[f64]) -> (Vec<f64>, Mat<f64>) {
    let (values, entries) = forms.linearize(&complex(u));
    let count = values.len();
    let entry = |i: usize, j: usize| {
        if (1..=count).contains(&i) {
            entries[j * count + i - 1].re
        } else {
            0.0
        }
    };
    (
        values.iter().map(|v| v.re).collect(),
        Mat::from_fn(u.len().max(count + 1), u.len(), entry),
    )
}

/// The decomposition of the Jacobian matrix across u, behind a first singular vector u itself.
fn decompose(jacobian: &Mat<f64>, u: &[f64]) -> Result<linalg::Svd> {
    let radial: Vec<f64> = jacobian
        .row_iter()
        .map(|row| row.iter().zip(u).map(|(a, u)| a * u).sum())
        .collect();
    let top = 2.0 * jacobian.norm_l2() + f64::MIN_POSITIVE.sqrt();
    let entry = |i: usize, j: usize| {
        if i == 0 {
            top * u[j]
        } else {
            jacobian[(i, j)] - radial[i] * u[j]
        }
    };
    linalg::thin_svd(Mat::from_fn(jacobian.nrows(), u.len(), entry).as_ref())
}

impl<'a> Reader<'a> {
    pub(super) fn new(sample: &'a Sample, model: &'a Model, rng: &mut Generator) -> Self {
        let m = sample.frame.span.ncols();
        let axis = |k: usize| -> Vec<f64> { (0..m).map(|j| f64::from(u8::from(j == k))).collect() };
        let direction = |k: usize| {
            let along: Vec<_> = if m <= DIRECTIONS {
                axis(k)
            } else {
                rng.direction(m)
                    .iter()
                    .map(|x| x * (m as f64 / DIRECTIONS as f64).sqrt())
                    .collect()
            };
            sample
                .frame
                .displacement(&along)
                .iter()
                .map(|x| x * sample.noise)
                .collect()
        };
        let axes: Vec<_> = (0..m)
            .map(|k| sample.frame.displacement(&axis(k)))
            .collect();
        Self {
            sample,
            model,
            axes: Mat::from_fn(sample.frame.nvars(), m, |i, k| axes[k][i] * sample.noise),
            directions: (0..m.min(DIRECTIONS)).map(direction).collect(),
        }
    }

    /// `None` if the equations do not hold at the row.
    pub(super) fn read(&self, row: usize) -> Result<Option<Reading>> {
        let (x, frame) = (self.sample.cloud.point(row), &self.sample.frame);
        let (u, length) = frame.point(x);
        // Noise acts on u through its ratio to the length.
        let excess = self.sample.excess(row);
        let length = length / excess;
        let (values, jacobian) = linearize(&self.model.forms, &u);
        let (rows, n) = (jacobian.nrows(), u.len());
        // Along a line, noise leaves the last singular value alone and the error of the fit is all
        // there is. One variant could have far too little of it, so those of all add up.
        let (mut doubt, mut changes) = (0.0_f64, Vec::new());
        for variant in &self.model.variants {
            let (varied, other) = linearize(variant, &u);
            doubt = doubt.max(numeric::squared_distance(&varied, &values).sqrt());
            changes.push(&other - &jacobian);
        }
        let spread = self.axes.norm_l2() / length;
        let response =
            doubt + linalg::product(jacobian.as_ref(), self.axes.as_ref()).norm_l2() / length;
        let mut curvature = 0.0;
        for direction in &self.directions {
            let (long, size) = (numeric::norm(direction), numeric::norm(direction) / length);
            let near: Vec<_> = u
                .iter()
                .zip(direction)
                .map(|(u, d)| u + STEP * d / long)
                .collect();
            let (_, near) = linearize(&self.model.forms, &near);
            let change = Mat::from_fn(rows, n, |i, j| {
                (near[(i, j)] - jacobian[(i, j)]) * size / STEP
            });

            curvature += change.norm_l2() * size;
            changes.push(change);
        }
        let rounding = JACOBIAN_ROUNDING * jacobian.norm_l2();
        let eliminated = (x.len() - frame.span.ncols()) as f64;
        let holds = numeric::norm(&values)
            <= OFF.get() * (response + OFF.get() * curvature) + rounding
            && numeric::squared_distance(x, &frame.project(x)).sqrt()
                <= (OFF.get() + eliminated.sqrt()) * excess * self.sample.noise
                    + JACOBIAN_ROUNDING * numeric::norm(x);
        if !holds {
            return Ok(None);
        }

        let svd = decompose(&jacobian, &u)?;
        let mut variances = Mat::<f64>::zeros(n, n);
        for change in &changes {
            let across = linalg::product(change.as_ref(), svd.v.as_ref());
            let both = linalg::product(svd.u.transpose(), across.as_ref());
            for j in 0..n {
                let mut left = across.col(j).squared_norm_l2();
                for k in 0..n {
                    variances[(k, j)] += left.max(0.0);
                    left -= both[(k, j)].powi(2);
                }
            }
        }
        let margin = |k: usize| {
            svd.values[k] / ((k..n).map(|j| variances[(k, j)]).sum::<f64>().sqrt() + rounding)
        };
        let vague = spread.sqrt().max(VAGUE);
        let rank = (1..n.min(values.len() + 1))
            .take_while(|&k| margin(k) > SIGNIFICANT.get() && doubt <= vague * svd.values[k])
            .count();
        Ok(Some(Reading {
            rank,
            margin: if rank == 0 { 0.0 } else { margin(rank) },
            radius: OFF.get() * (spread + (doubt + rounding) / svd.values[rank]),
        }))
    }

    /// The row as a point, and the slice through it that is normal to the variety at this rank.
    pub(super) fn normal_slice(&self, row: usize, rank: usize) -> Option<(Vec<f64>, Slice)> {
        let (u, _) = self.sample.frame.point(self.sample.cloud.point(row));
        let svd = decompose(&linearize(&self.model.forms, &u).1, &u).ok()?;
        let slice = (rank + 1..u.len())
            .map(|k| complex(svd.v.col_as_slice(k)))
            .collect();
        Some((u, slice))
    }
}
