//! Growing one component from a few neighbouring points.
//!
//! This is the forward search of Atkinson and Riani. Polynomials are fitted to a set of rows, and the
//! next set holds the rows that the fit predicts, to within the noise, where it predicts well: where
//! their leverage is small. So the set creeps along a component and across the others. If the degree
//! is too low, or there is only clutter, the estimate of the noise runs away instead.

use lav_core::linalg::{self, Mat};
use lav_core::numeric::NORMAL_MEDIAN;
use lav_core::sort::Arrange;
use lav_core::{Result, numeric};

use crate::space::taubin::{Evaluated, Fit};
use crate::thresholds::{GROWN_GAP, MOST_NOISE};

/// Distances below this share of the size of the data are errors of arithmetic, and all alike.
pub(super) const COMPUTED: f64 = 1e-9;
/// Polynomials within this factor of the best one's residual count as vanishing with it.
const PLATEAU: f64 = 2.0;
/// Rows join a growing set within this many deviations…
pub(super) const WINDOW: f64 = 3.0;
/// …if their leverage is at most this, or the prediction errs by no more than this share of the size
/// of the data, within which there is next to no clutter.
const LEVERAGE: f64 = 2.0;
const SHARP: f64 = 1e-4;
/// A fit uses at most this many rows for each coefficient.
const ROWS_PER_TERM: usize = 40;
/// Concentration steps that clean a start, the share of it that they keep, and steps of growth.
const CONCENTRATIONS: usize = 4;
const KEPT: f64 = 0.6;
const STEPS: usize = 40;

/// Polynomials that vanish on some rows to within a noise level.
#[derive(Clone)]
pub(super) struct Model {
    pub(super) degree: usize,
    fit: Fit,
    /// The number of them.
    pub(super) count: usize,
    pub(super) noise: f64,
    pub(super) rows: Vec<usize>,
}

impl Model {
    /// The fit to these rows, with the noise that the median row shows.
    pub(super) fn new(all: &Evaluated, rows: Vec<usize>) -> Result<(Self, Vec<f64>)> {
        let fitted = thinned(all, &rows);
        let fit = Fit::new(all, &fitted)?;
        let count = fit
            .values
            .partition_point(|&v| v <= PLATEAU * fit.values[0].max(COMPUTED))
            .max(1);
        let mut model = Self {
            degree: all.degree,
            fit,
            count,
            noise: 0.0,
            rows,
        };
        let distances = model.distances(all);
        let median = numeric::median(&mut fitted.iter().map(|&i| distances[i]).collect::<Vec<_>>());
        let spare = (fitted.len() + count)
            .saturating_sub(model.fit.values.len())
            .max(1);
        let gain = (fitted.len() as f64 / spare as f64).sqrt();
        model.noise = (gain * median.unwrap_or(0.0) / NORMAL_MEDIAN).max(COMPUTED);
        Ok((model, distances))
    }

    fn vanishing(&self, all: &Evaluated) -> (Mat<f64>, Vec<Mat<f64>>) {
        let polynomials = self.fit.polynomials.subcols(0, self.count);
        (
            linalg::product(all.values.as_ref(), polynomials),
            all.gradients(polynomials),
        )
    }

    /// Each row's distance from the zero set, to first order; signed, if there is one polynomial.
    pub(super) fn residuals(&self, all: &Evaluated) -> Vec<f64> {
        /// Near a singular point the gradient is taken to have this share of its mean square.
        const LEAST_SLOPE: f64 = 0.02;
        let (values, gradients) = self.vanishing(all);
        let [mut squares, mut slopes] = [(); 2].map(|()| vec![0.0; values.nrows()]);
        let add = |sums: &mut [f64], a: &Mat<f64>| {
            for k in 0..a.ncols() {
                sums.iter_mut()
                    .zip(a.col_as_slice(k))
                    .for_each(|(sum, x)| *sum += x * x);
            }
        };
        add(&mut squares, &values);
        gradients
            .iter()
            .for_each(|gradient| add(&mut slopes, gradient));
        let least = LEAST_SLOPE * self.count as f64;
        let residual = |i: usize| {
            (squares[i] / slopes[i].max(least))
                .sqrt()
                .copysign(values[(i, 0)])
        };
        (0..squares.len()).map(residual).collect()
    }

    pub(super) fn distances(&self, all: &Evaluated) -> Vec<f64> {
        self.residuals(all).into_iter().map(f64::abs).collect()
    }

    /// The variance of the prediction at each row, over that of the noise.
    fn leverages(&self, all: &Evaluated, fitted: usize) -> Vec<f64> {
        let others = self.fit.polynomials.split_at_col(self.count).1;
        let values = linalg::product(all.values.as_ref(), others);
        let mut leverages = vec![0.0; values.nrows()];
        for (k, size) in self.fit.values[self.count..].iter().enumerate() {
            let weight = (size * size * fitted as f64).recip();
            (leverages.iter_mut().zip(values.col_as_slice(k)))
                .for_each(|(h, x)| *h += weight * x * x);
        }
        leverages
    }

    /// The rank of the Jacobian matrix at most of the rows.
    pub(super) fn codimension(&self, all: &Evaluated) -> Result<usize> {
        /// Noise leaves singular values far below this share of the first.
        const RANK: f64 = 0.15;
        const PROBES: usize = 9;
        let (_, gradients) = self.vanishing(all);
        let mut ranks = Vec::new();
        for &i in self.rows.iter().step_by(self.rows.len().div_ceil(PROBES)) {
            let jacobian = Mat::from_fn(self.count, all.width, |k, a| gradients[a][(i, k)]);
            let values = linalg::singular_values(jacobian.as_ref())?;
            ranks.push(values.iter().filter(|&&v| v >= RANK * values[0]).count());
        }
        ranks.arrange();
        Ok(ranks[ranks.len() / 2])
    }

    /// Whether the polynomials stand apart from the others.
    pub(super) fn has_gap(&self) -> bool {
        let values = &self.fit.values;
        self.count + 1 < values.len()
            && values[self.count] >= GROWN_GAP.get() * values[self.count - 1].max(COMPUTED)
    }
}

fn thinned(all: &Evaluated, rows: &[usize]) -> Vec<usize> {
    let step = rows
        .len()
        .div_ceil(ROWS_PER_TERM * all.values.ncols())
        .max(1);
    rows.iter().copied().step_by(step).collect()
}

/// The fewest rows that test a fit.
pub(super) fn least_rows(all: &Evaluated) -> usize {
    2 * all.values.ncols() + 10
}

/// The component that grows from most of the rows of `start`, if one does.
pub(super) fn grow(all: &Evaluated, start: &[usize]) -> Result<Option<Model>> {
    let (mut model, mut distances) = Model::new(all, start.to_vec())?;
    for _ in 0..CONCENTRATIONS {
        let mut best = start.to_vec();
        best.arrange_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        best.truncate((KEPT * start.len() as f64).ceil() as usize);
        best.arrange();
        (model, distances) = Model::new(all, best)?;
    }
    let mut steady = 0;
    for _ in 0..STEPS {
        if model.noise > MOST_NOISE.get() || model.count + 1 >= model.fit.values.len() {
            return Ok(None);
        }
        let fitted = thinned(all, &model.rows);
        let leverages = model.leverages(all, fitted.len());
        let reach = LEVERAGE.max((SHARP / model.noise).powi(2));
        // A fitted row has drawn the fit towards itself, and any other shares in its error.
        let mut variances: Vec<_> = leverages.iter().map(|h| 1.0 + h).collect();
        fitted
            .iter()
            .for_each(|&i| variances[i] = (1.0 - leverages[i]).max(0.01));
        let joins = |&i: &usize| {
            leverages[i] <= reach && distances[i] <= WINDOW * model.noise * variances[i].sqrt()
        };
        let rows: Vec<_> = (0..distances.len()).filter(joins).collect();
        if rows.len() <= all.values.ncols() {
            return Ok(None);
        }
        steady = if 200 * rows.len().abs_diff(model.rows.len()) <= rows.len() {
            steady + 1
        } else {
            0
        };
        (model, distances) = Model::new(all, rows)?;
        if steady == 2 {
            break;
        }
    }
    Ok(Some(model).filter(|model| model.rows.len() >= least_rows(all) && model.has_gap()))
}
