//! The coordinates in which polynomials are fitted.
//!
//! A row x becomes u = (x − centre) / scale, with a last coordinate 1 if it is affine, and then
//! z = Wu. The map W whitens the sample, which keeps the monomials in z well conditioned however
//! the data are sheared, and leaves out the directions that linear equations fix.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::numeric::quantile_of;
use lav_core::{Result, numeric};

use crate::noise::model::NoiseModel;
use crate::space::evaluation::{as_matrix, multiply};
use crate::space::forms::scale_rows;

/// The quantile that measures spread: it ignores far points, but not a minor component.
const BULK: f64 = 0.9;
/// A column this small beside its centre, or beside another column, is constant up to rounding.
const CONSTANT: f64 = 1e-14;
/// Rounds of normalising the rows and rescaling. A few are enough: any frame is valid.
const ROUNDS: usize = 3;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Frame {
    pub(crate) projective: bool,
    pub(crate) centre: Vec<f64>,
    pub(crate) scale: Vec<f64>,
    /// The length of u for a typical row.
    pub(crate) typical: f64,
    /// W, with a row for each coordinate of z.
    pub(crate) map: Mat<f64>,
    /// Rows are divided by the length of z, or by this if it is greater. So far points do not
    /// dominate, and in the bulk of an affine sample the weights do not depend on the noise.
    pub(crate) radius: f64,
}

/// A block of rows in a frame.
pub(crate) struct Placed {
    /// The points z, each divided by its entry of `lengths`.
    pub(crate) points: Mat<f64>,
    pub(crate) lengths: Vec<f64>,
    /// The factor that brings a row's noise to unit size.
    pub(crate) weights: Vec<f64>,
    /// The variance of each coordinate of u, once divided by the length and weighted.
    pub(crate) variances: Mat<f64>,
}

/// The length of each row.
pub(crate) fn row_lengths(a: &Mat<f64>) -> Vec<f64> {
    let mut squares = vec![0.0; a.nrows()];
    for j in 0..a.ncols() {
        (squares.iter_mut().zip(a.col_as_slice(j))).for_each(|(sum, x)| *sum += x * x);
    }
    let length = |(i, square): (usize, f64)| match square.is_normal() {
        true => square.sqrt(),
        false => numeric::norm(&a.row(i).iter().copied().collect::<Vec<_>>()),
    };
    squares.into_iter().enumerate().map(length).collect()
}

/// For each column the size of its bulk, or of its largest entry if the bulk is zero.
fn spreads(a: MatRef<'_, f64>) -> Vec<f64> {
    let spread = |j| {
        let [bulk, top] = [BULK, 1.0].map(|q| quantile_of(a.col(j).iter().map(|x| x.abs()), q));
        if bulk > CONSTANT * top { bulk } else { top }
    };
    (0..a.ncols()).map(spread).collect()
}

impl Frame {
    /// The frame that centres and scales each column of these rows.
    pub(crate) fn new(rows: &[f64], width: usize, projective: bool) -> Self {
        let x = as_matrix(rows, width);
        let middle = |j| quantile_of(x.col(j).iter().copied(), 0.5) * f64::from(!projective);
        let size = width + usize::from(!projective);
        let mut frame = Self {
            projective,
            centre: (0..width).map(middle).collect(),
            scale: vec![1.0; width],
            typical: 1.0,
            map: Mat::identity(size, size),
            radius: 0.0,
        };
        for _ in 0..if projective { 3 * ROUNDS } else { 1 } {
            let mut u = frame.standardised(rows, &frame.centre);
            if projective {
                let lengths = row_lengths(&u);
                let typical = quantile_of(lengths.iter().copied(), 0.5);
                u = scale_rows(u.as_ref(), |i| typical / lengths[i]);
            }
            multiply(&mut frame.scale, &spreads(u.subcols(0, width)));
            let widest = numeric::max_abs(&frame.scale);
            for (scale, centre) in frame.scale.iter_mut().zip(&frame.centre) {
                if *scale <= CONSTANT * centre.abs() {
                    *scale = centre.abs();
                }
                if *scale <= CONSTANT * widest {
                    *scale = if widest > 0.0 { widest } else { 1.0 };
                }
            }
        }
        let lengths = row_lengths(&frame.standardised(rows, &frame.centre));
        frame.typical = quantile_of(lengths, if projective { 0.5 } else { BULK });
        frame.fit_radius(rows);
        frame
    }

    fn fit_radius(&mut self, rows: &[f64]) {
        if !self.projective {
            let u = self.standardised(rows, &self.centre);
            let z = linalg::product(u.as_ref(), self.map.transpose());
            self.radius = quantile_of(row_lengths(&z), BULK);
        }
    }

    /// The frame whose coordinates span the linear forms in the columns of `forms`, and are
    /// uncorrelated on the normalised rows (Tyler's estimator of scatter, stopped early).
    pub(crate) fn whitened(&self, rows: &[f64], forms: MatRef<'_, f64>) -> Result<Self> {
        /// Stretching a direction by more than this would lift rounding errors into view.
        const STRETCH: f64 = 1e6;
        let mut frame = self.clone();
        let basis = linalg::thin_qr(linalg::product(self.map.transpose(), forms).as_ref()).0;
        frame.map = basis.transpose().to_owned();
        let exact = NoiseModel::exact(self.width());
        for _ in 0..ROUNDS {
            frame.fit_radius(rows);
            let (values, v) = linalg::right_svd(frame.place(&exact, rows).points.as_ref())?;
            let stretch = |i: usize| (values[0] / values[i]).min(STRETCH.powf(1.0 / ROUNDS as f64));
            let whiten = scale_rows(v.transpose(), stretch);
            frame.map = linalg::product(whiten.as_ref(), frame.map.as_ref());
        }
        frame.fit_radius(rows);
        Ok(frame)
    }

    /// The number of columns of the table.
    pub(crate) fn width(&self) -> usize {
        self.scale.len()
    }

    /// The number of coordinates of z.
    pub(crate) fn nvars(&self) -> usize {
        self.map.nrows()
    }

    /// The points u, measured from `origin`.
    pub(crate) fn standardised(&self, rows: &[f64], origin: &[f64]) -> Mat<f64> {
        let width = self.width();
        let mut u = Mat::ones(rows.len() / width, self.map.ncols());
        for j in 0..width {
            for (u, row) in u
                .col_as_slice_mut(j)
                .iter_mut()
                .zip(rows.chunks_exact(width))
            {
                *u = (row[j] - origin[j]) / self.scale[j];
            }
        }
        u
    }

    /// The standard deviation of each entry, in units of its column's scale.
    pub(crate) fn deviations(&self, noise: &NoiseModel, rows: &[f64], u: &Mat<f64>) -> Mat<f64> {
        let lengths = row_lengths(u);
        let mut deviations = Mat::zeros(u.nrows(), self.width());
        for j in 0..self.width() {
            let deviation = noise.column(j, self.scale[j], self.typical);
            let entries = rows.chunks_exact(self.width()).zip(&lengths);
            for (out, (row, &length)) in deviations.col_as_slice_mut(j).iter_mut().zip(entries) {
                *out = deviation(row[j], length) / self.scale[j];
            }
        }
        deviations
    }

    /// The rows in this frame, weighted so that each carries the same amount of noise.
    pub(crate) fn place(&self, noise: &NoiseModel, rows: &[f64]) -> Placed {
        let u = self.standardised(rows, &self.centre);
        let mut points = linalg::product(u.as_ref(), self.map.transpose());
        let mut lengths = row_lengths(&points);
        lengths
            .iter_mut()
            .for_each(|l| *l = l.max(self.radius).max(f64::MIN_POSITIVE));
        let shrink: Vec<_> = lengths.iter().map(|l| l.recip()).collect();
        (0..points.ncols()).for_each(|a| multiply(points.col_as_slice_mut(a), &shrink));

        let mut variances = self.deviations(noise, rows, &u);
        let mut total = vec![0.0; u.nrows()];
        for j in 0..self.width() {
            // The floor keeps the weights finite when z does not depend on the row at all.
            let gain = self.map.col(j).squared_norm_l2().max(f64::EPSILON);
            let column = variances.col_as_slice_mut(j).iter_mut();
            for ((entry, shrink), total) in column.zip(&shrink).zip(&mut total) {
                *entry = (*entry * shrink).min(1.0 / f64::EPSILON).powi(2);
                *total += *entry * gain;
            }
        }
        total.iter_mut().for_each(|t| *t = t.recip());
        (0..self.width()).for_each(|j| multiply(variances.col_as_slice_mut(j), &total));
        Placed {
            points,
            lengths,
            weights: total.into_iter().map(f64::sqrt).collect(),
            variances,
        }
    }
}
