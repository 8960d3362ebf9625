//! Small pieces of statistics and least squares that the proposers and the judge share.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::numeric;

/// √(2π), the width of a unit Gaussian as a code sees it.
pub(crate) const GAUSSIAN_WIDTH: f64 = 2.506_628_274_631_000_5;

/// Φ⁻¹(p) to three decimals (Abramowitz and Stegun, 26.2.23).
pub(crate) fn normal_quantile(p: f64) -> f64 {
    let t = (-2.0 * p.min(1.0 - p).ln()).sqrt();
    let above = 2.515_517 + t * (0.802_853 + t * 0.010_328);
    let below = 1.0 + t * (1.432_788 + t * (0.189_269 + t * 0.001_308));
    (t - above / below).copysign(p - 0.5)
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = (values.into_iter()).fold((0.0, 0usize), |(s, n), x| (s + x, n + 1));
    sum / count.max(1) as f64
}

/// The share of these residuals that count as independent: (1 − ρ)/(1 + ρ) for the correlation ρ of
/// successive ones, or 1 if chance explains it.
pub(crate) fn successive_independence(z: &[f64]) -> f64 {
    let steps = mean(z.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)));
    let rho = 1.0 - 0.5 * steps / mean(z.iter().map(|z| z * z));
    if rho.is_nan() || rho * (z.len() as f64).sqrt() < 2.0 {
        return 1.0;
    }
    ((1.0 - rho) / (1.0 + rho)).max(1.0 / z.len() as f64)
}

/// Σ ln x, with few logarithms.
pub(crate) fn sum_of_logs(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, product) = values.fold((0.0, 1.0), |(sum, product): (f64, f64), x| {
        match product * x {
            next if (1e-100..1e100).contains(&next) => (sum, next),
            next => (sum + next.ln(), 1.0),
        }
    });
    sum + product.ln()
}

/// ln C(n, k).
pub(crate) fn log_choices(n: usize, k: usize) -> f64 {
    (0..k.min(n))
        .map(|i| ((n - i) as f64 / (i + 1) as f64).ln())
        .sum()
}

/// Subtracts the mean and scales to length 1, unless nothing is left. Returns the length.
pub(crate) fn standardise(column: &mut [f64]) -> f64 {
    let centre = mean(column.iter().copied());
    column.iter_mut().for_each(|x| *x -= centre);
    let length = numeric::dot(column, column).sqrt();
    let factor = if length.is_normal() {
        length.recip()
    } else {
        0.0
    };
    column
        .iter_mut()
        .for_each(|x| *x = if factor > 0.0 { *x * factor } else { 0.0 });
    length
}

/// AᵀA for the matrix whose columns of this height follow each other.
pub(crate) fn gram(columns: &[f64], height: usize) -> Mat<f64> {
    let a = MatRef::from_column_major_slice(columns, height, columns.len() / height.max(1));
    linalg::product(a.transpose(), a)
}

/// The factors of the normal equations in some of the unknowns.
pub(crate) struct Normal {
    lower: Vec<f64>,
    scales: Vec<f64>,
}

impl Normal {
    /// `ridge`, relative to the diagonal, damps the solution and keeps it finite.
    pub(crate) fn new(gram: &Mat<f64>, unknowns: &[usize], ridge: f64) -> Self {
        let n = unknowns.len();
        let scale = |&k: &usize| Some(gram[(k, k)].sqrt().recip()).filter(|s| s.is_normal());
        let scales: Vec<_> = unknowns.iter().map(|k| scale(k).unwrap_or(1.0)).collect();
        let (mut lower, ridge) = (vec![0.0; n * n], ridge.max(4.0 * f64::EPSILON));
        for i in 0..n {
            for j in 0..=i {
                let entry = gram[(unknowns[i], unknowns[j])] * scales[i] * scales[j];
                let rest = entry - numeric::dot(&lower[i * n..][..j], &lower[j * n..][..j]);
                lower[i * n + j] = match i == j {
                    true => (rest + ridge).max(ridge).sqrt(),
                    false => rest / lower[j * n + j],
                };
            }
        }
        Self { lower, scales }
    }

    /// L⁻¹b, whose squared length is bᵀG⁻¹b.
    pub(crate) fn whiten(&self, right: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let n = self.scales.len();
        let mut x: Vec<_> = right
            .into_iter()
            .zip(&self.scales)
            .map(|(b, s)| b * s)
            .collect();
        for i in 0..n {
            x[i] =
                (x[i] - numeric::dot(&self.lower[i * n..][..i], &x[..i])) / self.lower[i * n + i];
        }
        x
    }

    /// G⁻¹b.
    pub(crate) fn solve(&self, right: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let (n, mut x) = (self.scales.len(), self.whiten(right));
        for i in (0..n).rev() {
            x[i] /= self.lower[i * n + i];
            for j in 0..i {
                x[j] -= self.lower[i * n + j] * x[i];
            }
        }
        x.iter().zip(&self.scales).map(|(x, s)| x * s).collect()
    }

    /// The diagonal of G⁻¹.
    pub(crate) fn variances(&self) -> Vec<f64> {
        let n = self.scales.len();
        let variance = |k| numeric::norm(&self.whiten((0..n).map(|i| f64::from(i == k)))).powi(2);
        (0..n).map(variance).collect()
    }
}

/// A weighted linear regression with an intercept.
pub(crate) struct Regression {
    /// The intercept is last.
    pub(crate) slopes: Vec<f64>,
    pub(crate) residuals: Vec<f64>,
    /// The standard deviation of the residuals that have weight.
    pub(crate) deviation: f64,
    /// Each slope, and the intercept, over its standard error.
    pub(crate) t_values: Vec<f64>,
}

impl Regression {
    /// Rows of weight 0 may hold NaN.
    pub(crate) fn new(regressors: &[Vec<f64>], response: &[f64], weights: &[f64]) -> Self {
        let (n, k) = (response.len(), regressors.len() + 1);
        let ones = vec![1.0; n];
        let all: Vec<&[f64]> = (regressors.iter().map(|x| &x[..]))
            .chain([&ones, response])
            .collect();
        let roots: Vec<_> = weights.iter().map(|w| w.sqrt()).collect();
        let weighted = all.iter().flat_map(|column| column.iter().zip(&roots));
        let matrix: Vec<_> = weighted
            .map(|(x, &w)| if w > 0.0 { x * w } else { 0.0 })
            .collect();
        let gram = gram(&matrix, n);
        let normal = Normal::new(&gram, &(0..k).collect::<Vec<_>>(), 1e-13);
        let slopes = normal.solve((0..k).map(|j| gram[(j, k)]));
        let mut residuals = response.to_vec();
        for (column, slope) in all.iter().zip(&slopes) {
            (residuals.iter_mut().zip(*column)).for_each(|(r, x)| *r -= slope * x);
        }
        let used = residuals.iter().zip(weights).filter(|(_, w)| **w > 0.0);
        let squares: f64 = used.map(|(r, w)| w * r * r).sum();
        let deviation = (squares / (weights.iter().sum::<f64>() - k as f64).max(0.5)).sqrt();
        let t = |(slope, variance): (&f64, f64)| slope / (deviation * variance.sqrt());
        Self {
            t_values: slopes.iter().zip(normal.variances()).map(t).collect(),
            slopes,
            residuals,
            deviation,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_those_of_the_tables() {
        for (p, z) in [(0.975, 1.96), (0.5, 0.0), (0.001, -3.0902)] {
            assert!((normal_quantile(p) - z).abs() < 1e-3);
        }
    }

    #[test]
    fn a_regression_ignores_rows_without_weight() {
        let fit = Regression::new(
            &[vec![0.0, 1.0, 2.0, 3.0]],
            &[1.0, 3.0, 5.0, 17.0],
            &[1.0, 1.0, 1.0, 0.0],
        );
        assert!(fit.residuals[1].abs() < 1e-9 && (fit.residuals[3] - 10.0).abs() < 1e-9);
    }
}
