//! A linear map that takes one space of forms onto another.
//!
//! A search over all matrices would slide to singular ones. So each space is first *balanced*: put
//! into coordinates in which its moment matrix is a multiple of the identity. By the theorem of
//! Kempf and Ness, two balanced spaces that are linearly equivalent differ by an orthogonal map.
//! That is sought from random starts, in a compact group, and then polished by Newton's method.
//!
//! For an affine map the last coordinate is the constant 1. All maps then keep it, and it has a
//! weight of its own in the moment, which fixes the hyperplane at infinity.

use lav_core::Generator;
use lav_core::linalg::{self, Mat};

use super::forms::Forms;
use super::tolerances::{
    ASCENT_STEPS, BALANCED, BALANCING_STEPS, CONSTANT_WEIGHT, GRADIENT_STEPS, NEAR, NEWTON_STEPS,
    SOLVED, STALLED,
};

/// An orthonormal basis of a space of forms in balanced coordinates y, with x = `map` · y.
pub(super) struct Balanced {
    pub(super) forms: Forms,
    pub(super) map: Mat<f64>,
}

fn times(a: &Mat<f64>, b: &Mat<f64>) -> Mat<f64> {
    linalg::product(a.as_ref(), b.as_ref())
}

/// `a` + `factor` · `b`.
fn plus(a: &Mat<f64>, factor: f64, b: &Mat<f64>) -> Mat<f64> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)] + factor * b[(i, j)])
}

/// Counts work in substitutions, and so is the same on every machine.
pub(super) struct Aligner {
    pub(super) affine: bool,
    pub(super) substitutions: u64,
}

impl Aligner {
    fn substituted(&mut self, forms: &Forms, map: &Mat<f64>) -> Forms {
        self.substitutions += 1;
        forms.substituted(map)
    }

    pub(super) fn balance(&mut self, forms: &Forms) -> Option<Balanced> {
        let n = forms.width;
        let (mut forms, mut map) = (forms.orthonormal(), Mat::identity(n, n));
        let extra = CONSTANT_WEIGHT * f64::from(self.affine);
        for _ in 0..BALANCING_STEPS {
            let mut moment = forms.moment(&forms);
            let mean = forms.count() as f64 / n as f64;
            moment[(n - 1, n - 1)] += extra * mean;
            let (values, vectors) = linalg::symmetric_eigen(moment.as_ref()).ok()?;
            let values: Vec<_> = values
                .iter()
                .map(|v| v / (mean * (1.0 + extra / n as f64)))
                .collect();
            if values.iter().all(|v| (v - 1.0).abs() < BALANCED) {
                break;
            }
            // The step acts on every index, so each takes its share. A triangular one keeps the constant.
            let power = |l: usize| values[l].max(BALANCED).powf(0.5 / forms.degree as f64);
            let root = Mat::from_fn(n, n, |i, l| vectors[(i, l)] * power(l));
            let lower =
                linalg::cholesky(linalg::product(root.as_ref(), root.transpose()).as_ref())?;
            let mut step = Mat::identity(n, n);
            linalg::solve_upper(lower.transpose(), step.as_mut());
            (forms, map) = (
                self.substituted(&forms, &step).orthonormal(),
                times(&map, &step),
            );
        }
        Some(Balanced { forms, map })
    }

    /// The orthogonal matrix nearest to `a`, among those that keep the constant.
    fn orthogonal(&self, a: &Mat<f64>) -> Option<Mat<f64>> {
        let (n, free) = (a.nrows(), a.nrows() - usize::from(self.affine));
        let svd = linalg::thin_svd(a.submatrix(0, 0, free, free)).ok()?;
        let mut nearest = Mat::identity(n, n);
        (nearest.submatrix_mut(0, 0, free, free))
            .copy_from(linalg::product(svd.u.as_ref(), svd.v.transpose()));
        Some(nearest)
    }

    /// From one random start, a map that takes `from` near to `to`.
    pub(super) fn attempt(
        &mut self,
        from: &Forms,
        to: &Forms,
        random: &mut Generator,
    ) -> Option<Mat<f64>> {
        let (n, count) = (from.width, from.count() as f64);
        let entries = random.normals(n * n);
        let mut map = self.orthogonal(&Mat::from_fn(n, n, |i, j| entries[i * n + j]))?;
        let mut missing = f64::INFINITY;
        for _ in 0..ASCENT_STEPS {
            let turned = self.substituted(from, &map);
            let inside = turned.projected(to);
            let overlap = inside.tensors.squared_norm_l2();
            let before = std::mem::replace(&mut missing, 1.0 - overlap / count);
            if missing < NEAR {
                return Some(self.polish(from, to, map));
            }
            if missing < before && before - missing < STALLED * missing.min(1.0 - missing) {
                break;
            }
            // Without this shift the step overshoots by a factor that grows with the degree.
            let shift = (0.75 * from.degree as f64 - 1.0) * overlap / n as f64;
            let ascent = plus(&turned.moment(&inside), shift, &Mat::identity(n, n));
            map = times(&map, &self.orthogonal(&ascent)?);
        }
        None
    }

    /// The adjoint of δ ↦ d/dt `base`∘(I + tδ), up to a factor, on maps that keep the constant.
    fn pull_back(&self, base: &Forms, change: &Forms) -> Mat<f64> {
        let mut moment = base.moment(change);
        if self.affine {
            moment.row_mut(base.width - 1).fill(0.0);
        }
        moment
    }

    /// Gauss–Newton over all matrices. Its equations are taken at `to`, where the symmetries of the
    /// variety are exactly their kernel, which conjugate gradients never enter.
    fn polish(&mut self, from: &Forms, to: &Forms, mut map: Mat<f64>) -> Mat<f64> {
        const SMALL: f64 = 1e-5;
        let (n, identity) = (from.width, Mat::identity(from.width, from.width));
        let outside =
            |forms: &Forms| forms.with(plus(&forms.tensors, -1.0, &forms.projected(to).tensors));
        let mut best = (map.clone(), f64::INFINITY);
        for _ in 0..NEWTON_STEPS {
            let moved = self.substituted(from, &map).orthonormal();
            let error = outside(&moved);
            let missing = error.tensors.squared_norm_l2() / from.count() as f64;
            if missing.is_nan() || missing > 0.8 * best.1 {
                break;
            }
            best = (map.clone(), missing);
            let mut residual = self.pull_back(&moved.projected(to), &error);
            let (mut direction, mut step) = (residual.clone(), Mat::zeros(n, n));
            let first = residual.squared_norm_l2();
            for _ in 0..GRADIENT_STEPS {
                let squares = residual.squared_norm_l2();
                if squares <= SOLVED * first {
                    break;
                }
                let t = SMALL / direction.norm_l2();
                let nudged = self.substituted(to, &plus(&identity, t, &direction));
                let image = self.pull_back(to, &outside(&nudged));
                let along = linalg::product(direction.transpose(), image.as_ref());
                let length = squares * t / (0..n).map(|i| along[(i, i)]).sum::<f64>();
                step = plus(&step, length, &direction);
                residual = plus(&residual, -length / t, &image);
                direction = plus(&residual, residual.squared_norm_l2() / squares, &direction);
            }
            map = times(&map, &plus(&identity, -1.0, &step));
        }
        best.0
    }
}
