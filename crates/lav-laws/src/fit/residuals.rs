//! The distance of each row from a law, in the metric of the errors.
//!
//! A row x is moved to its foot x̂ on f = 0 by x̂ ← x − V∇f · e / ∇fᵀV∇f, with the excess
//! e = f(x̂) + ∇f·(x − x̂) and V the variances of the cells (Kanatani and Sugaya's strict maximum
//! likelihood). The first step gives Sampson's first-order distance, and is the last for a tight law.

use lav_core::numeric::quantile_of;

use super::noise::Pattern;
use super::terms::Terms;
use crate::columns::rows::Rows;
use crate::statistics::{GAUSSIAN_WIDTH, mean, normal_quantile, sum_of_logs};

const MOST_STEPS: usize = 4;
/// A foot has settled once it moves by less than this share of every column's spread.
const SETTLED: f64 = 1e-3;
/// A column has one sign if the mean sign of its larger half exceeds this.
const ONE_SIGN: f64 = 0.9;
/// The rounding of arithmetic in a derived column and in the law, relative to the terms.
const ARITHMETIC: f64 = 4.0 * f64::EPSILON;
/// The share of gross errors that is expected before any is seen.
const GROSS_PRIOR: f64 = 0.02;

/// The law linearised at each foot. Matrices are stored column after column.
pub(crate) struct Residuals {
    pub(crate) excess: Vec<f64>,
    pub(crate) feet: Vec<f64>,
    pub(crate) gradients: Vec<f64>,
    pub(crate) monomials: Vec<f64>,
    /// The variance of the excess that the finest cell and the arithmetic cause. No law can be
    /// shown to hold better.
    pub(crate) floor: Vec<f64>,
    /// The range of the excess if the cells were unrelated, as they are in a gross error.
    pub(crate) range: Vec<f64>,
}

/// The excess of each row as Gaussian noise, or else a gross error.
#[derive(Clone)]
pub(crate) struct Mixture {
    pub(crate) pattern: Pattern,
    /// The factor on the pattern's deviations.
    pub(crate) level: f64,
    /// The variance of each excess.
    pub(crate) variances: Vec<f64>,
    /// For each row, the probability that it is no gross error.
    pub(crate) weights: Vec<f64>,
    /// −ln of the likelihood, against that of unrelated cells.
    pub(crate) cost: f64,
}

impl Residuals {
    pub(crate) fn new(terms: &Terms, rows: &Rows, pattern: Pattern) -> Self {
        let (n, k) = (rows.len(), rows.width());
        let mut all = Self {
            excess: Vec::new(),
            feet: rows.cells.clone(),
            gradients: vec![0.0; n * k],
            monomials: vec![0.0; n * terms.len()],
            floor: Vec::new(),
            range: vec![0.0; n],
        };
        let is_placed = pattern
            .only
            .is_some_and(|only| all.take_roots(terms, rows, only));
        for step in 1..=MOST_STEPS {
            all.excess = terms.evaluate(&all.feet, &mut all.monomials, &mut all.gradients);
            for j in 0..k * usize::from(step > 1 || is_placed) {
                let moves = (rows
                    .column(&rows.cells, j)
                    .iter()
                    .zip(rows.column(&all.feet, j)))
                .map(|(x, foot)| x - foot);
                let parts = moves.zip(rows.column(&all.gradients, j));
                (all.excess.iter_mut().zip(parts))
                    .for_each(|(excess, (by, slope))| *excess += by * slope);
            }
            if step == MOST_STEPS || is_placed || !all.move_feet(rows, pattern) {
                break;
            }
        }
        let (mut finest, mut size) = (vec![f64::INFINITY; n], vec![0.0; n]);
        for j in 0..k {
            let [slopes, units, lengths] =
                [&all.gradients, &rows.units, &rows.lengths].map(|matrix| rows.column(matrix, j));
            for i in 0..n {
                let cell = (slopes[i] * units[i]).abs();
                finest[i] = if cell > 0.0 && cell < finest[i] {
                    cell
                } else {
                    finest[i]
                };
                all.range[i] = all.range[i].max((slopes[i] * lengths[i]).abs());
            }
        }
        for (at, c) in terms.coefficients.iter().enumerate() {
            (size.iter_mut().zip(rows.column(&all.monomials, at)))
                .for_each(|(size, m)| *size += (c * m).abs());
        }
        let floor = |(&finest, size): (&f64, f64)| {
            (if finest.is_finite() {
                finest / GAUSSIAN_WIDTH
            } else {
                0.0
            })
            .max(ARITHMETIC * size)
            .powi(2)
        };
        all.floor = finest.iter().zip(size).map(floor).collect();
        all
    }

    /// If the one variable with errors occurs only as a square, puts the feet at its roots: steps
    /// from a value near 0 would overshoot them. A small value may have the wrong sign by its error.
    fn take_roots(&mut self, terms: &Terms, rows: &Rows, only: usize) -> bool {
        let is_square = |&j: &usize| {
            terms
                .factors
                .iter()
                .flatten()
                .all(|factor| factor.0 != j || factor.1 == 2)
        };
        let Some(j) = rows.variables.binary_search(&only).ok().filter(is_square) else {
            return false;
        };
        let (n, y) = (rows.len(), rows.column(&rows.cells, j));
        let [at_0, at_1] = [0.0, 1.0].map(|value| {
            self.feet[j * n..][..n].fill(value);
            terms.evaluate(&self.feet, &mut self.monomials, &mut self.gradients)
        });
        let middle = quantile_of(y.iter().map(|y| y.abs()), 0.5);
        let balance = mean(y.iter().filter(|y| y.abs() >= middle).map(|y| y.signum()));
        for (i, foot) in self.feet[j * n..][..n].iter_mut().enumerate() {
            let sign = if balance.abs() > ONE_SIGN {
                balance
            } else {
                y[i]
            };
            let root = (at_0[i] / (at_0[i] - at_1[i])).sqrt().copysign(sign);
            *foot = if root.is_normal() { root } else { y[i] };
        }
        true
    }

    /// One step towards the feet. Returns whether any has not settled.
    fn move_feet(&mut self, rows: &Rows, pattern: Pattern) -> bool {
        let n = rows.len();
        let mut factors = self.variances(rows, pattern);
        for (factor, excess) in factors.iter_mut().zip(&self.excess) {
            *factor = Some(excess / *factor)
                .filter(|factor| factor.is_finite())
                .unwrap_or(0.0);
        }
        let mut moved = false;
        for (j, feet) in self.feet.chunks_mut(n.max(1)).enumerate() {
            let Some(variances) = pattern.variances(rows, j, feet) else {
                continue;
            };
            let (x, slopes, spread) = (
                rows.column(&rows.cells, j),
                rows.column(&self.gradients, j),
                rows.variable(j).spread,
            );
            for i in 0..n {
                let next = x[i] - factors[i] * slopes[i] * variances[i];
                moved |= (next - feet[i]).abs() > SETTLED * spread.min(x[i].abs());
                feet[i] = next;
            }
        }
        moved
    }

    /// The variance of each excess at level 1.
    pub(crate) fn variances(&self, rows: &Rows, pattern: Pattern) -> Vec<f64> {
        let mut sums = vec![0.0; rows.len()];
        for j in 0..rows.width() {
            let variances = pattern
                .variances(rows, j, rows.column(&self.feet, j))
                .unwrap_or_default();
            let parts = rows.column(&self.gradients, j).iter().zip(variances);
            (sums.iter_mut().zip(parts))
                .for_each(|(sum, (slope, variance))| *sum += slope * slope * variance);
        }
        sums
    }

    /// A quick measure of how ill a pattern suits the excess: −ln of the likelihood, up to a
    /// constant, if √|excess| were exponential. Such tails need no list of gross errors.
    pub(crate) fn misfit(&self, rows: &Rows, pattern: Pattern) -> f64 {
        let mut unit = self.variances(rows, pattern);
        let least = f64::EPSILON * mean(unit.iter().copied());
        unit.iter_mut().for_each(|unit| *unit = unit.max(least));
        let squares = self
            .excess
            .iter()
            .zip(&self.floor)
            .map(|(excess, floor)| excess * excess + floor);
        let roots = squares
            .zip(&unit)
            .map(|(square, unit)| (square / unit).sqrt().sqrt());
        let misfit =
            2.0 * rows.len() as f64 * mean(roots).ln() + 0.5 * sum_of_logs(unit.iter().copied());
        if misfit.is_finite() { misfit } else { f64::MAX }
    }

    /// The likeliest level of a pattern, by expectation maximisation from the level at which this
    /// share of the rows is no gross error. `fitted` coefficients have used up as many rows.
    pub(crate) fn mixture(
        &self,
        rows: &Rows,
        pattern: Pattern,
        share: f64,
        rounds: usize,
        fitted: usize,
    ) -> Mixture {
        let (n, unit) = (rows.len(), self.variances(rows, pattern));
        let ratios: Vec<_> = (0..n).map(|i| self.excess[i].powi(2) / unit[i]).collect();
        let mut square =
            quantile_of(ratios.iter().copied(), share) / normal_quantile(0.5 + 0.5 * share).powi(2);
        let (mut variances, mut weights) = (vec![0.0; n], vec![0.0; n]);
        let (mut gross, mut cost) = (GROSS_PRIOR, 0.0);
        for round in 0..=rounds {
            let (mut sum, mut mass, mut product) = (0.0, 0.0, 1.0);
            cost = 0.0;
            for i in 0..n {
                variances[i] = (square * unit[i]).max(self.floor[i]);
                let precision = variances[i].recip();
                let density = precision.sqrt() * (-0.5 * self.excess[i].powi(2) * precision).exp();
                let near = (1.0 - gross) / GAUSSIAN_WIDTH * self.range[i] * density;
                // Where the gradient vanishes, a row says nothing for the law or against it.
                let near = if near.is_finite() { near } else { 0.0 };
                weights[i] = near / (near + gross);
                product *= near + gross;
                if !(1e-200..1e200).contains(&product) {
                    (cost, product) = (cost - product.ln(), 1.0);
                }
                if weights[i] > 0.0 && unit[i] > 0.0 {
                    sum += weights[i] * ratios[i];
                    mass += weights[i];
                }
            }
            cost -= product.ln();
            if round < rounds {
                square = sum / (mass - fitted as f64).max(1.0);
                gross = (1.0 - mean(weights.iter().copied())).clamp(0.5 / (n as f64 + 25.0), 0.5);
            }
        }
        Mixture {
            pattern,
            level: square.sqrt(),
            variances,
            weights,
            cost,
        }
    }
}
