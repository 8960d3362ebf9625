//! The Morse function h(x) = ½ (x − u)ᵀ A (x − u), for a generic positive definite A.
//!
//! Its sublevel sets are compact, so it serves for unbounded varieties too. With u = 0 it is even,
//! and so a function on projective space. With A near the identity and u near the centre of a ball,
//! that ball is nearly a sublevel set.

use lav_core::Result;
use lav_core::Seed;
use lav_core::linalg::{Mat, symmetric_eigen};
use lav_core::numeric::{dot, norm};

use super::stratum::Stratum;
use super::tuning::{ANISOTROPY, BALL_DISTORTIONS};
use crate::local::curvature::Shape;
use crate::local::dense::{Rows, difference, moved};
use crate::local::manifold::{Manifold, Site};

#[derive(Debug, Clone)]
pub(super) struct Height {
    pub matrix: Rows,
    pub centre: Vec<f64>,
    /// The levels between which the sphere of the stratum's ball lies.
    pub rim: Option<[f64; 2]>,
}

impl Height {
    pub(super) fn generic(stratum: &Stratum, attempt: u64, seed: Seed) -> Self {
        let (width, random) = (
            stratum.manifold.width(),
            &mut seed.derive("height").stream(0),
        );
        let distortion = BALL_DISTORTIONS[attempt as usize % BALL_DISTORTIONS.len()];
        let entries = random.normals(width * width);
        let symmetric = |k: usize| entries[k] + entries[k % width * width + k / width];
        let mut data: Vec<_> = (0..width * width).map(symmetric).collect();
        let size = stratum.clip.as_ref().map_or(ANISOTROPY, |_| distortion) / norm(&data);
        data.iter_mut().for_each(|a| *a *= size);
        (0..width).for_each(|i| data[i * width + i] += 1.0);
        let direction = random.direction(width);
        let centre = match &stratum.clip {
            Some(ball) => moved(&ball.centre, distortion * ball.radius, &direction),
            None if stratum.manifold.projective => vec![0.0; width],
            // From outside, a variety has fewer critical points than from within.
            None => moved(&vec![0.0; width], random.between(1.5, 3.0), &direction),
        };
        // The centre's shift changes h by two distortions at most, and the matrix by one.
        let rim = |ball: &crate::local::frame::Ball| {
            [-3.1, 3.1].map(|k| 0.5 * ball.radius.powi(2) * (1.0 + k * distortion))
        };
        Self {
            matrix: Rows { data, width },
            centre,
            rim: stratum.clip.as_ref().map(rim),
        }
    }

    pub(super) fn gradient(&self, x: &[f64]) -> Vec<f64> {
        self.matrix.times(&difference(x, &self.centre))
    }

    pub(super) fn level(&self, x: &[f64]) -> f64 {
        0.5 * dot(&self.gradient(x), &difference(x, &self.centre))
    }

    /// The eigenvalues of the Hessian on the manifold, ∇²h + ⟨II, ∇h⟩, smallest first, with their
    /// unit eigenvectors.
    pub(super) fn hessian(&self, manifold: &Manifold, site: &Site) -> Result<Vec<(f64, Vec<f64>)>> {
        let d = manifold.dimension;
        if d == 0 {
            return Ok(Vec::new());
        }
        let shape = Shape::at(manifold, site);
        let (tangents, bends) = (&shape.tangents, shape.towards(&self.gradient(&site.point)));
        let turned: Vec<_> = tangents.iter().map(|t| self.matrix.times(t)).collect();
        let hessian = Mat::from_fn(d, d, |a, b| {
            bends[(a, b)] + dot(&turned[a], tangents.row(b))
        });
        let (values, vectors) = symmetric_eigen(hessian.as_ref())?;
        let axis = |k: usize| (values[k], tangents.combine(vectors.col_as_slice(k)));
        Ok((0..d).map(axis).collect())
    }
}
