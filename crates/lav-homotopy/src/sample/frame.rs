//! Coordinates in which a sample has size 1 in every direction, with linear equations eliminated.

use super::tuning::{DEPENDENT, FLAT_NOISE, FLAT_SHARE, MAX_DENSE_TERMS, SKEW};
use lav_core::linalg::{self, Mat};
use lav_core::{PointCloud, Result, numeric};
use lav_poly::{Monomial, Polynomial};

/// x = centre + basis · y and y = dual · (x − centre). An affine frame appends 1 to y.
pub(super) struct Frame {
    centre: Vec<f64>,
    basis: Mat<f64>,
    dual: Mat<f64>,
    /// An orthonormal basis of the solutions of the linear equations.
    pub(super) span: Mat<f64>,
    projective: bool,
}

fn times(matrix: &Mat<f64>, x: impl Fn(usize) -> f64) -> Vec<f64> {
    (0..matrix.nrows())
        .map(|i| (0..matrix.ncols()).map(|j| matrix[(i, j)] * x(j)).sum())
        .collect()
}

/// Moves the centre onto the solutions of the linear equations, and returns a basis of them.
fn solve_linear(linear: &[&Polynomial], centre: &mut [f64]) -> Result<Mat<f64>> {
    let n = centre.len();
    if linear.is_empty() {
        return Ok(Mat::identity(n, n));
    }
    let mut rows: Vec<_> = linear.iter().map(|p| p.gradient(centre)).collect();
    let offsets = linear
        .iter()
        .zip(&mut rows)
        .map(|(p, row)| p.evaluate(centre) / numeric::normalize(row));
    let offsets: Vec<_> = offsets.collect();
    let matrix = Mat::from_fn(rows.len(), n, |i, j| rows[i][j]);
    let (values, vectors) = linalg::right_svd(matrix.as_ref())?;
    let rank = values
        .iter()
        .filter(|&&s| s > DEPENDENT * values[0])
        .count();
    let shift = linalg::least_squares(matrix.as_ref(), &offsets, rank)?;
    centre.iter_mut().zip(shift).for_each(|(c, s)| *c -= s);
    Ok(vectors.subcols(rank, n - rank).to_owned())
}

impl Frame {
    /// The frame of a cloud, whose rows have length 1 if it is projective.
    pub(super) fn new(equations: &[Polynomial], cloud: &PointCloud, noise: f64) -> Result<Self> {
        let (count, projective) = (cloud.len() as f64, cloud.is_projective());
        let mean = |j: usize| {
            if projective {
                0.0
            } else {
                cloud.points().map(|x| x[j] / count).sum()
            }
        };
        let mut centre: Vec<f64> = (0..cloud.width()).map(mean).collect();
        let linear: Vec<_> = equations.iter().filter(|p| p.degree() == 1).collect();
        let span = solve_linear(&linear, &mut centre)?;
        let m = span.ncols();
        let centred = Mat::from_fn(cloud.len(), cloud.width(), |i, j| {
            (cloud.point(i)[j] - centre[j]) / count.sqrt()
        });
        let data = linalg::product(centred.as_ref(), span.as_ref());

        let mut scales: Vec<_> = (0..m)
            .map(|j| numeric::norm(data.col_as_slice(j)))
            .collect();
        let widest = Some(numeric::max_abs(&scales))
            .filter(|&s| s > 0.0)
            .unwrap_or(1.0);
        scales
            .iter_mut()
            .filter(|s| **s <= FLAT_NOISE * noise)
            .for_each(|s| *s = widest);
        let (mut spreads, mut axes) = (vec![1.0; m], Mat::identity(m, m));
        let degree = equations.iter().map(Polynomial::degree).max().unwrap_or(0);
        if m > 0 && numeric::binomial(m + degree, m).is_some_and(|terms| terms <= MAX_DENSE_TERMS) {
            let scaled = Mat::from_fn(cloud.len(), m, |i, j| data[(i, j)] / scales[j]);
            let (mut values, vectors) = linalg::right_svd(scaled.as_ref())?;
            let top = values[0];
            for (k, value) in values.iter_mut().enumerate() {
                let gain: Vec<_> = (0..m).map(|j| vectors[(j, k)] / scales[j]).collect();
                if *value <= FLAT_NOISE * noise * numeric::norm(&gain) + FLAT_SHARE * top {
                    *value = top;
                }
            }
            if values.iter().any(|&value| top > SKEW * value) {
                (spreads, axes) = (values, vectors);
            }
        }
        // The appended 1 should be neither lost among the coordinates nor dwarf each of them.
        let size = (m as f64).powf(0.25);
        let stretch = Mat::from_fn(m, m, |j, k| scales[j] * axes[(j, k)] * spreads[k] * size);
        let shrink = Mat::from_fn(m, m, |k, j| axes[(j, k)] / (scales[j] * spreads[k] * size));
        Ok(Self {
            centre,
            basis: linalg::product(span.as_ref(), stretch.as_ref()),
            dual: linalg::product(shrink.as_ref(), span.transpose()),
            span,
            projective,
        })
    }

    /// The number of homogeneous coordinates.
    pub(super) fn nvars(&self) -> usize {
        self.span.ncols() + usize::from(!self.projective)
    }

    /// A point in homogeneous coordinates of length 1, and the length that was divided out.
    pub(super) fn point(&self, x: &[f64]) -> (Vec<f64>, f64) {
        let mut y = times(&self.dual, |j| x[j] - self.centre[j]);
        y.resize(self.nvars(), 1.0);
        let length = numeric::normalize(&mut y);
        (y, length)
    }

    /// A displacement, given in the basis `span`.
    pub(super) fn displacement(&self, along: &[f64]) -> Vec<f64> {
        let x = times(&self.span, |k| along[k]);
        let mut y = times(&self.dual, |j| x[j]);
        y.resize(self.nvars(), 0.0);
        y
    }

    /// The nearest solution of the linear equations.
    pub(super) fn project(&self, x: &[f64]) -> Vec<f64> {
        let offset: Vec<_> = x.iter().zip(&self.centre).map(|(x, c)| x - c).collect();
        let along: Vec<_> = (0..self.span.ncols())
            .map(|k| numeric::dot(self.span.col_as_slice(k), &offset))
            .collect();
        (times(&self.span, |k| along[k]).iter().zip(&self.centre))
            .map(|(x, c)| x + c)
            .collect()
    }

    /// A polynomial as a form of the same degree in this frame.
    pub(super) fn form(&self, polynomial: &Polynomial) -> Polynomial {
        let image = |row: Vec<f64>, last: f64| {
            Polynomial::linear(&[&row[..], &[last]].concat()[..self.nvars()], 0.0)
        };
        let row = |i: usize| self.basis.row(i).iter().copied().collect();
        let mut images: Vec<_> = (0..self.centre.len())
            .map(|i| image(row(i), self.centre[i]))
            .collect();
        images.push(image(vec![0.0; self.span.ncols()], 1.0));
        horner(polynomial.homogenized().terms(), &images)
    }
}

/// Substitutes `images` into terms of one degree, greatest first, by splitting off first variables.
fn horner(terms: &[(Monomial, f64)], images: &[Polynomial]) -> Polynomial {
    let nvars = images[0].nvars();
    let first = |m: &Monomial| m.factors().next().map(|(i, _)| i);
    let parts = terms
        .chunk_by(|a, b| first(&a.0) == first(&b.0))
        .flat_map(|group| {
            let Some(i) = first(&group[0].0) else {
                return vec![(Monomial::one(nvars), group[0].1)];
            };
            let variable = Monomial::variable(images.len(), i);
            let rest: Vec<_> = group
                .iter()
                .filter_map(|(m, c)| Some((m.divided_by(&variable)?, *c)))
                .collect();
            (&horner(&rest, images) * &images[i]).terms().to_vec()
        });
    Polynomial::from_terms(nvars, parts)
}
