//! The point of the zero set that is nearest to a row (the Gauss–Helmert iteration).
//!
//! With S = diag(σ), factor ∂f/∂x · S = L E at the present foot x̂, where L is lower triangular and
//! E has orthonormal rows. The residual is r = L⁻¹(f + ∂f/∂x · (x − x̂)), and the next foot is
//! x − S Eᵀ r. The first round gives Sampson's distance, and the limit the geometric one.

use lav_core::numeric::dot;

use super::model::Model;
use super::tolerances::{DEPENDENT, HALVE_FROM, MOST_ROUNDS, SETTLED};

/// The foot of one row at a time, with reused storage.
pub(super) struct Foot {
    pub(super) point: Vec<f64>,
    /// r: the signed distance along each normal, in standard deviations.
    pub(super) residual: Vec<f64>,
    /// ∂f/∂x at the foot.
    pub(super) gradients: Vec<f64>,
    /// E.
    pub(super) normals: Vec<f64>,
    lower: Vec<f64>,
}

impl Foot {
    pub(super) fn new(equations: usize, width: usize) -> Self {
        Self {
            point: vec![0.0; width],
            residual: vec![0.0; equations],
            gradients: vec![0.0; equations * width],
            normals: vec![0.0; equations * width],
            lower: vec![0.0; equations * equations],
        }
    }

    /// Finds the foot of `x`. Where the iteration does not settle, Sampson's distance stands in.
    pub(super) fn find(&mut self, model: &impl Model, x: &[f64], deviations: &[f64]) {
        let n = x.len();
        self.point.copy_from_slice(x);
        for round in 0..MOST_ROUNDS {
            self.linearise(model, x, deviations);
            let mut moved = 0.0;
            for j in (0..n).filter(|&j| deviations[j] > 0.0) {
                let normals = self.normals[j..].iter().step_by(n);
                let along: f64 = normals.zip(&self.residual).map(|(e, r)| e * r).sum();
                let step = x[j] - deviations[j] * along - self.point[j];
                if step.abs() > 4.0 * f64::EPSILON * x[j].abs() {
                    moved += (step / deviations[j]).powi(2);
                }
                self.point[j] += if round < HALVE_FROM { step } else { 0.5 * step };
            }
            if moved <= SETTLED * SETTLED * dot(&self.residual, &self.residual) {
                return;
            }
        }
        self.point.copy_from_slice(x);
        self.linearise(model, x, deviations);
    }

    fn linearise(&mut self, model: &impl Model, x: &[f64], deviations: &[f64]) {
        let (k, n) = (self.residual.len(), x.len());
        model.evaluate(&self.point, &mut self.residual, &mut self.gradients);
        for a in 0..k {
            let (earlier, rest) = self.normals.split_at_mut(a * n);
            let normal = &mut rest[..n];
            for j in 0..n {
                let slope = self.gradients[a * n + j];
                self.residual[a] += slope * (x[j] - self.point[j]);
                normal[j] = slope * deviations[j];
            }
            let whole = dot(normal, normal);
            for (b, other) in earlier.chunks_exact(n).enumerate() {
                let along = dot(normal, other);
                self.lower[a * k + b] = along;
                (normal.iter_mut().zip(other)).for_each(|(e, o)| *e -= along * o);
            }
            let left = dot(normal, normal);
            let length = match left <= DEPENDENT * DEPENDENT * whole {
                true => f64::INFINITY,
                false => left.sqrt(),
            };
            self.lower[a * k + a] = length;
            normal.iter_mut().for_each(|e| *e /= length);
        }
        forward_substitute(&self.lower, &mut self.residual, k);
    }

    /// Multiplies a matrix of k rows by L⁻¹, which turns values of f into distances.
    pub(super) fn whiten(&self, matrix: &mut [f64]) {
        forward_substitute(&self.lower, matrix, self.residual.len());
    }

    /// The squared error that double precision alone leaves in the residual.
    pub(super) fn rounding(&self, model: &impl Model) -> f64 {
        let (k, n) = (self.residual.len(), self.point.len());
        let of_equation = |a: usize| {
            let slopes = self.gradients[a * n..][..n].iter().zip(&self.point);
            let input: f64 = slopes.map(|(g, x)| (g * x).abs()).sum();
            f64::EPSILON * (input + model.magnitude(&self.point, a)) / self.lower[a * k + a]
        };
        (0..k).map(|a| of_equation(a).powi(2)).sum()
    }
}

fn forward_substitute(lower: &[f64], matrix: &mut [f64], k: usize) {
    let width = matrix.len() / k;
    for a in 0..k {
        let (earlier, rest) = matrix.split_at_mut(a * width);
        let row = &mut rest[..width];
        for b in 0..a {
            let (factor, other) = (lower[a * k + b], &earlier[b * width..]);
            (row.iter_mut().zip(other)).for_each(|(x, o)| *x -= factor * o);
        }
        let scale = lower[a * k + a].recip();
        row.iter_mut().for_each(|x| *x *= scale);
    }
}
