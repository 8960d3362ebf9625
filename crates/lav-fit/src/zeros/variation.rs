//! The errors of volume, bottlenecks and curvature that follow from those of the coefficients.
//!
//! A change δf moves the zero set by v = −J⁺ δf. The volume changes by −∫ H·v, where H is the mean
//! curvature vector, and the width of a bottleneck by the difference of v at its ends. The
//! greatest curvature is differentiated numerically; as it is a maximum, its place may be held.

use lav_core::PointCloud;
use lav_core::linalg::{self, Mat};
use lav_core::numeric::{self, dot};
use lav_poly::Polynomial;

use super::local::{Local, project};
use crate::Fit;

/// Rounds of choosing the sharpest tangent for a normal, then the normal for that tangent.
const ROUNDS: usize = 8;
/// The step of the numerical derivative, in standard errors.
const STEP: f64 = 0.1;

impl Fit {
    fn polynomials(&self) -> Vec<Polynomial> {
        self.equations
            .iter()
            .map(|e| e.polynomial.clone())
            .collect()
    }

    /// The derivative of `direction`·v at `x` by each coefficient.
    fn motion(&self, local: &Local, x: &[f64], direction: &[f64]) -> Vec<f64> {
        let mut gradient = Vec::new();
        for (a, equation) in self.equations.iter().enumerate() {
            let factor = -dot(local.inverse.col_as_slice(a), direction);
            gradient.extend(equation.coefficients.iter().map(|(monomial, _)| {
                monomial
                    .factors()
                    .fold(factor, |p, (j, e)| p * x[j].powi(e as i32))
            }));
        }
        gradient
    }

    /// The relative standard error of the volume, given points drawn uniformly from the zero set.
    /// `None` if one of them is singular.
    pub fn relative_volume_error(&self, uniform: &PointCloud) -> Option<f64> {
        let equations = self.polynomials();
        let dimension = uniform.width().checked_sub(equations.len())?;
        let mut gradient = vec![0.0; self.spread.nrows()];
        for x in uniform.points() {
            let local = Local::at(&equations, x, dimension)?;
            for t in 0..dimension {
                let part = self.motion(&local, x, &local.bending(&equations, x, t, t));
                gradient
                    .iter_mut()
                    .zip(part)
                    .for_each(|(sum, part)| *sum -= part);
            }
        }
        Some(self.standard_error(&gradient) / uniform.len() as f64)
    }

    /// The standard error of the width of the bottleneck with these ends.
    pub fn width_error(&self, ends: [&[f64]; 2]) -> Option<f64> {
        let equations = self.polynomials();
        let mut across: Vec<_> = ends[0].iter().zip(ends[1]).map(|(a, b)| a - b).collect();
        numeric::normalize(&mut across);
        let dimension = across.len().checked_sub(equations.len())?;
        let [first, second] =
            ends.map(|x| Some(self.motion(&Local::at(&equations, x, dimension)?, x, &across)));
        let gradient: Vec<_> = first?.iter().zip(second?).map(|(a, b)| a - b).collect();
        Some(self.standard_error(&gradient))
    }

    /// The standard error of the least radius of curvature, which is about `radius` at `point`.
    pub fn curvature_radius_error(&self, point: &[f64], radius: f64) -> Option<f64> {
        let radius_at = |l: usize, by: f64| {
            let mut changes = self.spread.col_as_slice(l).iter();
            let moved = self.equations.iter().map(|equation| {
                let terms = equation.coefficients.iter().zip(changes.by_ref());
                Polynomial::from_terms(
                    point.len(),
                    terms.map(|((m, c), d)| (m.clone(), c.value + by * d)),
                )
            });
            curvature(&moved.collect::<Vec<_>>(), point, radius).map(f64::recip)
        };
        let slope = |l| Some((radius_at(l, STEP)? - radius_at(l, -STEP)?) / (2.0 * STEP));
        let slopes: Option<Vec<_>> = (0..self.spread.ncols()).map(slope).collect();
        Some(numeric::norm(&slopes?))
    }
}

/// The greatest curvature of a geodesic at the point of the zero set next to `x`.
fn curvature(equations: &[Polynomial], x: &[f64], scale: f64) -> Option<f64> {
    let d = x.len().checked_sub(equations.len()).filter(|&d| d > 0)?;
    let (x, local) = project(equations, x, d, scale)?;
    let form: Vec<_> = (0..d * d)
        .map(|i| local.bending(equations, &x, i / d, i % d))
        .collect();
    let mut greatest = 0.0f64;
    for start in 0..d {
        let mut normal = form[start * (d + 1)].clone();
        for _ in 0..ROUNDS {
            let shape = Mat::from_fn(d, d, |s, t| dot(&form[s * d + t], &normal));
            let vectors = linalg::symmetric_eigen(shape.as_ref()).ok()?.1;
            let tangent = vectors.col_as_slice(d - 1);
            let entry = |j: usize| {
                (0..d * d)
                    .map(|i| form[i][j] * tangent[i / d] * tangent[i % d])
                    .sum()
            };
            normal = (0..x.len()).map(entry).collect();
        }
        greatest = greatest.max(numeric::norm(&normal));
    }
    Some(greatest)
}
