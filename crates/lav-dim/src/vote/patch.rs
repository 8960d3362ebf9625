//! The shape of one neighbourhood: whether it is flat, and how its secants are spread.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::{Result, numeric};
use lav_metric::Space;

use super::thresholds::{FALSE_GAP, GAP, UNEXPLAINED};
use crate::{eigenvalues, tangent};

/// Eigenvalues of a Gram matrix this far below the largest are rounding errors.
const ROUNDING: f64 = 1e-13;

/// A centre and its neighbours, nearest first, as tangent vectors at the centre.
pub(super) struct Patch {
    /// One column per point.
    vectors: Mat<f64>,
    gram: Mat<f64>,
}

/// What the centre and its first k neighbours show.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    /// The plane they lie close to, if its dimension is less than that of the sample's span.
    pub(super) flat: Option<Flat>,
    /// The mean squared cosine between their secants: 1/d in dimension d.
    pub(super) squared_cosine: f64,
}

/// A gap in the singular values of a neighbourhood.
#[derive(Debug, Clone, Copy)]
pub(super) struct Flat {
    pub(super) dimension: usize,
    /// The ratio of the singular values across the gap.
    pub(super) thickness: f64,
    /// Whether the thickness looks like a narrow further dimension: it is neither curvature nor
    /// spread over all directions, as noise would be.
    pub(super) ribbon: bool,
}

impl Patch {
    pub(super) fn new(space: &Space, centre: usize, neighbours: &[usize]) -> Self {
        let mut vectors = Mat::zeros(space.width(), neighbours.len() + 1);
        for (rank, &neighbour) in neighbours.iter().enumerate() {
            tangent::secant(space, centre, neighbour, vectors.col_as_slice_mut(rank + 1));
        }
        // Fourth powers of the entries are summed, so they must be of size about 1.
        let size = vectors.norm_max().max(f64::MIN_POSITIVE);
        for column in 0..vectors.ncols() {
            vectors
                .col_as_slice_mut(column)
                .iter_mut()
                .for_each(|x| *x /= size);
        }
        let gram = linalg::product(vectors.transpose(), vectors.as_ref());
        Self { vectors, gram }
    }

    pub(super) fn shape(&self, k: usize, span: usize) -> Result<Shape> {
        let gram = self.centred_gram(k + 1);
        let centred = (self.vectors.nrows() < k).then(|| self.centred(k + 1));
        let scatter = centred
            .as_ref()
            .map(|x| linalg::product(x.as_ref(), x.transpose()));
        let smaller = scatter.as_ref().unwrap_or(&gram).as_ref();
        let variances = eigenvalues::descending(smaller)?;
        let floor = ROUNDING * variances[0];
        let thickness = |d: usize| (variances[d].max(floor) / variances[d - 1].max(floor)).sqrt();
        let mut gaps = (1..span.min(k))
            .filter(|&d| thickness(d) < GAP.get())
            .filter(|&d| thickness(d) < GAP.get() * FALSE_GAP.get().powf(1.0 / (k - d) as f64));
        let mut flat = gaps.next().map(|d| Flat {
            dimension: d,
            thickness: thickness(d),
            ribbon: false,
        });
        // A ribbon looks like a curve with a second gap. So does a bent curve, but there the thin
        // direction is a function of the long one.
        if let Some(flat) = &mut flat
            && k >= points_for_quadric(flat.dimension)
            && gaps.next().is_some_and(|d| d <= 2 * flat.dimension)
        {
            let (_, axes) = linalg::symmetric_eigen(smaller)?;
            let scores = match &centred {
                Some(x) => linalg::product(x.transpose(), axes.as_ref()),
                None => axes,
            };
            flat.ribbon = !is_bent(scores.as_ref(), flat.dimension);
        }
        Ok(Shape {
            flat,
            squared_cosine: squared_cosine(&gram),
        })
    }

    fn centred(&self, points: usize) -> Mat<f64> {
        let mut centred = self.vectors.subcols(0, points).to_owned();
        let mut mean = vec![0.0; centred.nrows()];
        for j in 0..points {
            mean.iter_mut()
                .zip(centred.col_as_slice(j))
                .for_each(|(mean, x)| *mean += x / points as f64);
        }
        for j in 0..points {
            centred
                .col_as_slice_mut(j)
                .iter_mut()
                .zip(&mean)
                .for_each(|(x, mean)| *x -= mean);
        }
        centred
    }

    fn centred_gram(&self, points: usize) -> Mat<f64> {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / points as f64;
        let means: Vec<f64> = (0..points)
            .map(|j| mean(&self.gram.col_as_slice(j)[..points]))
            .collect();
        let overall = mean(&means);
        let mut gram = self.gram.submatrix(0, 0, points, points).to_owned();
        for j in 0..points {
            for (entry, mean) in gram.col_as_slice_mut(j).iter_mut().zip(&means) {
                *entry += overall - means[j] - mean;
            }
        }
        gram
    }
}

/// Σ ⟨u, v⟩² / Σ ‖u‖²‖v‖² over all pairs of secants u, v without a common end, from the centred Gram
/// matrix. Independent directions in ℝᵈ have a mean squared cosine of 1/d, whatever the number of
/// points, so this needs no correction in high dimension. Curvature and noise lower it.
fn squared_cosine(gram: &Mat<f64>) -> f64 {
    let n = gram.nrows() as f64;
    let (mut trace, mut diagonal, mut squares) = (0.0, 0.0, 0.0);
    for j in 0..gram.ncols() {
        let column = gram.col_as_slice(j);
        trace += column[j];
        diagonal += n * (n - 1.0) * column[j] * column[j];
        squares += numeric::dot(column, column);
    }
    let lengths = 2.0 * squares + (n * n - 3.0 * n + 1.0) * trace * trace - diagonal;
    let products = (n - 1.0) * (n - 2.0) * squares + trace * trace - diagonal;
    if lengths > 0.0 {
        (products / lengths).clamp(0.0, 1.0)
    } else {
        1.0
    }
}

/// Twice the number of coefficients of a quadric in d variables: enough points to test a fit.
pub(super) fn points_for_quadric(d: usize) -> usize {
    (d + 1) * (d + 2)
}

/// Whether principal coordinate d + 1 is mostly a quadratic function of the first d. The columns of
/// `scores` are the principal coordinates, thinnest first.
fn is_bent(scores: MatRef<'_, f64>, d: usize) -> bool {
    let (points, terms) = (scores.nrows(), (d + 1) * (d + 2) / 2);
    let coordinate = |i: usize, axis: usize| scores[(i, scores.ncols() - 1 - axis)];
    let factor = |i: usize, axis: usize| if axis == d { 1.0 } else { coordinate(i, axis) };
    let products: Vec<(usize, usize)> =
        (0..=d).flat_map(|a| (a..=d).map(move |b| (a, b))).collect();
    let design = Mat::from_fn(points, terms + 1, |i, term| match products.get(term) {
        Some(&(a, b)) => factor(i, a) * factor(i, b),
        None => coordinate(i, d),
    });
    let residual = linalg::qr_r(design.as_ref())[(terms, terms)].powi(2) / (points - terms) as f64;
    let thin = design.col_as_slice(terms);
    residual < UNEXPLAINED.get() * numeric::dot(thin, thin) / (points - d - 1) as f64
}
