//! A zero set near one point: its normals, its tangents and its bending.

use lav_core::linalg::{self, Mat};
use lav_core::numeric::{self, dot};
use lav_poly::Polynomial;

/// Newton's method ends at a step of this share of the first, or of the scale of the problem.
const SETTLED: f64 = 1e-10;
const NEWTON_STEPS: usize = 12;

/// The Jacobian J at a point, cut to the rank that the codimension gives it.
pub(super) struct Local {
    /// J⁺, one column for each equation.
    pub(super) inverse: Mat<f64>,
    /// An orthonormal basis of the tangent space.
    pub(super) tangents: Vec<Vec<f64>>,
}

impl Local {
    /// `None` at a singular point.
    pub(super) fn at(equations: &[Polynomial], x: &[f64], dimension: usize) -> Option<Self> {
        let (k, n) = (equations.len(), x.len());
        let rank = n
            .checked_sub(dimension)
            .filter(|rank| (1..=k).contains(rank))?;
        let gradients: Vec<_> = equations.iter().map(|f| f.gradient(x)).collect();
        let svd = linalg::thin_svd(Mat::from_fn(k, n, |a, j| gradients[a][j]).as_ref()).ok()?;
        let entry = |j, a| {
            (0..rank)
                .map(|l| svd.v[(j, l)] * svd.u[(a, l)] / svd.values[l])
                .sum()
        };
        let inverse = Mat::from_fn(n, k, entry);
        let tangents = linalg::orthogonal_complement(svd.v.subcols(0, rank));
        inverse.is_all_finite().then(|| Self {
            inverse,
            tangents: (0..dimension)
                .map(|t| tangents.col_as_slice(t).to_vec())
                .collect(),
        })
    }

    /// −J⁺ · `values`: the least move that takes these values off the equations.
    pub(super) fn undo(&self, values: &[f64]) -> Vec<f64> {
        let entry = |j| {
            -values
                .iter()
                .enumerate()
                .map(|(a, v)| self.inverse[(j, a)] * v)
                .sum::<f64>()
        };
        (0..self.inverse.nrows()).map(entry).collect()
    }

    /// The second fundamental form on the tangents s and t: −J⁺ (sᵀ Hess fₐ t)ₐ.
    pub(super) fn bending(
        &self,
        equations: &[Polynomial],
        x: &[f64],
        s: usize,
        t: usize,
    ) -> Vec<f64> {
        let second = |f: &Polynomial| {
            let row = |j: usize| dot(&f.derivative(j).gradient(x), &self.tangents[t]);
            (0..x.len()).map(|j| self.tangents[s][j] * row(j)).sum()
        };
        self.undo(&equations.iter().map(second).collect::<Vec<f64>>())
    }
}

/// The point of the zero set that Newton's method reaches from `x`, to a tiny share of `scale`.
pub(super) fn project(
    equations: &[Polynomial],
    x: &[f64],
    dimension: usize,
    scale: f64,
) -> Option<(Vec<f64>, Local)> {
    let (mut x, mut last) = (x.to_vec(), f64::INFINITY);
    for _ in 0..NEWTON_STEPS {
        let local = Local::at(equations, &x, dimension)?;
        let step = local.undo(&equations.iter().map(|f| f.evaluate(&x)).collect::<Vec<_>>());
        let length = numeric::norm(&step);
        // Fitted equations that outnumber the codimension have no exact common zero, and those far
        // from the origin no accurate value, so a step that is small and no longer shrinks ends it too.
        if length <= SETTLED * scale || length > 0.5 * last && length < 0.01 * scale {
            return Some((x, local));
        }
        x.iter_mut().zip(&step).for_each(|(x, s)| *x += s);
        last = length;
    }
    None
}
