//! The model yᵉ = P/Q, with P and Q sums of products of real powers, and its least-squares fit.

use lav_core::linalg::Mat;
use lav_core::numeric;
use lav_core::numeric::quantile_of;

use crate::statistics::{Normal, gram, sum_of_logs};

/// Degrees of freedom of the Student distribution of the residuals, whose tails forgive gross
/// errors and rows near a pole.
const FREEDOM: f64 = 6.0;
/// The median of its absolute value.
const MEDIAN: f64 = 0.718;
/// Relative residuals below this are exact.
pub(super) const EXACT: f64 = 1e-11;
/// Errors grow with the prediction above these multiples of its typical size.
const KNEES: [f64; 3] = [f64::INFINITY, 1.0, 0.02];
const GREATEST_EXPONENT: f64 = 14.0;

/// One column to be explained by the logarithms of others.
pub(super) struct Problem {
    /// For each predictor, ln |x| less its mean.
    pub(super) logs: Vec<Vec<f64>>,
    pub(super) response: Vec<f64>,
    /// The typical size of the response.
    pub(super) size: f64,
}

#[derive(Clone)]
pub(super) struct Term {
    /// Whether it belongs to Q, which also has the term 1.
    pub(super) below: bool,
    pub(super) exponents: Vec<f64>,
    pub(super) coefficient: f64,
}

#[derive(Clone)]
pub(super) struct Model {
    /// Whether e is 2 and not 1.
    pub(super) squared: bool,
    pub(super) terms: Vec<Term>,
}

/// An exponent that is fitted: its term and its predictor.
pub(super) type Slot = (usize, usize);

/// A model on the rows of a problem.
#[derive(Clone)]
pub(super) struct Fitted {
    pub(super) model: Model,
    /// For each term, its product of powers.
    pub(super) products: Vec<Vec<f64>>,
    pub(super) predictions: Vec<f64>,
    /// The derivatives of the prediction by P and by Q.
    pub(super) slopes: [Vec<f64>; 2],
    pub(super) deviations: Vec<f64>,
    /// Whether the errors do not grow with the prediction.
    pub(super) is_even: bool,
    /// −ln of the likelihood.
    pub(super) cost: f64,
}

impl Problem {
    pub(super) fn len(&self) -> usize {
        self.response.len()
    }

    pub(super) fn product(&self, exponents: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.len()];
        for (logs, &e) in self.logs.iter().zip(exponents).filter(|(_, e)| **e != 0.0) {
            (sums.iter_mut().zip(logs)).for_each(|(sum, log)| *sum += e * log);
        }
        sums.iter_mut().for_each(|sum| *sum = sum.exp());
        sums
    }

    pub(super) fn misfit(&self, predictions: &[f64], deviations: &[f64]) -> f64 {
        let z =
            (self.response.iter().zip(predictions).zip(deviations)).map(|((y, p), s)| (y - p) / s);
        0.5 * (FREEDOM + 1.0) * sum_of_logs(z.map(|z| (1.0 + z * z / FREEDOM).min(1e50)))
    }

    /// The predictions, and their derivatives by P and Q.
    fn predict(&self, model: &Model, products: &[Vec<f64>]) -> (Vec<f64>, [Vec<f64>; 2]) {
        let mut sums = [vec![0.0; self.len()], vec![1.0; self.len()]];
        for (term, product) in model.terms.iter().zip(products) {
            let sums = &mut sums[usize::from(term.below)];
            (sums.iter_mut().zip(product)).for_each(|(sum, m)| *sum += term.coefficient * m);
        }
        let [above, below] = &mut sums;
        let row = |(p, q): (&mut f64, &mut f64)| {
            let ratio = *p / *q;
            let y = if model.squared {
                ratio.abs().sqrt().copysign(ratio)
            } else {
                ratio
            };
            let slope = if model.squared {
                0.5 / y.abs().max(1e-3 * self.size)
            } else {
                1.0
            };
            (*p, *q) = (slope / *q, -slope * ratio / *q);
            y
        };
        (above.iter_mut().zip(below).map(row).collect(), sums)
    }

    /// A model as it is, under the errors that suit it best.
    pub(super) fn evaluate(&self, model: Model) -> Fitted {
        let products: Vec<_> = model
            .terms
            .iter()
            .map(|term| self.product(&term.exponents))
            .collect();
        let (predictions, slopes) = self.predict(&model, &products);
        let mut fitted = Fitted {
            model,
            products,
            predictions,
            slopes,
            deviations: Vec::new(),
            is_even: true,
            cost: 0.0,
        };
        self.reweigh(&mut fitted);
        fitted
    }

    fn reweigh(&self, fitted: &mut Fitted) {
        let under = |knee: f64| {
            let shape = |p: &f64| (1.0 + (p / (knee * self.size)).powi(2)).sqrt();
            let mut deviations: Vec<_> = fitted.predictions.iter().map(shape).collect();
            let z = || {
                (self
                    .response
                    .iter()
                    .zip(&fitted.predictions)
                    .zip(&deviations))
                .map(|((y, p), s)| ((y - p) / s).abs())
            };
            let mut level = (quantile_of(z(), 0.5) / MEDIAN).max(EXACT * self.size);
            for _ in 0..2 {
                let weighted = z()
                    .map(|z| (z / level).powi(2).min(1e50))
                    .map(|z| (FREEDOM + 1.0) * z / (FREEDOM + z));
                level = (level * (weighted.sum::<f64>() / self.len() as f64).sqrt())
                    .max(EXACT * self.size);
            }
            deviations.iter_mut().for_each(|s| *s *= level);
            let cost = sum_of_logs(deviations.iter().copied())
                + self.misfit(&fitted.predictions, &deviations);
            (
                if cost.is_finite() { cost } else { f64::MAX },
                knee,
                deviations,
            )
        };
        let best = KNEES
            .map(under)
            .into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("there are knees");
        (fitted.cost, fitted.is_even, fitted.deviations) = (best.0, best.1.is_infinite(), best.2);
    }

    /// The weight of each row in a step.
    pub(super) fn weights(&self, fitted: &Fitted) -> Vec<f64> {
        let weight = |((y, p), s): ((&f64, &f64), &f64)| {
            ((FREEDOM + 1.0) / (FREEDOM * s * s + (y - p).powi(2))).sqrt()
        };
        self.response
            .iter()
            .zip(&fitted.predictions)
            .zip(&fitted.deviations)
            .map(weight)
            .collect()
    }

    /// The weighted columns of a step: for the coefficients, for the `free` exponents, and the residual.
    pub(super) fn columns(&self, fitted: &Fitted, free: &[Slot]) -> Vec<f64> {
        let (n, weights, terms) = (self.len(), self.weights(fitted), &fitted.model.terms);
        let mut columns = Vec::with_capacity(n * (terms.len() + free.len() + 1));
        for (term, product) in terms.iter().zip(&fitted.products) {
            let slopes = &fitted.slopes[usize::from(term.below)];
            columns.extend(
                product
                    .iter()
                    .zip(slopes)
                    .zip(&weights)
                    .map(|((m, slope), w)| m * slope * w),
            );
        }
        for &(k, j) in free {
            let start = columns.len();
            columns.extend_from_within(k * n..(k + 1) * n);
            (columns[start..].iter_mut().zip(&self.logs[j]))
                .for_each(|(x, log)| *x *= terms[k].coefficient * log);
        }
        columns.extend(
            (self.response.iter().zip(&fitted.predictions).zip(&weights))
                .map(|((y, p), w)| (y - p) * w),
        );
        columns
    }

    pub(super) fn normal_equations(&self, fitted: &Fitted, free: &[Slot]) -> Mat<f64> {
        gram(&self.columns(fitted, free), self.len())
    }

    /// Levenberg–Marquardt steps in the coefficients and the `free` exponents.
    pub(super) fn fit(&self, mut fitted: Fitted, free: &[Slot], steps: usize) -> Fitted {
        let size = fitted.model.terms.len();
        let unknowns: Vec<_> = (0..size + free.len()).collect();
        let mut damping = if free.is_empty() { 1e-9 } else { 1e-4 };
        let mut misfit = self.misfit(&fitted.predictions, &fitted.deviations);
        let mut since_weighing = 0.0;
        for _ in 0..steps {
            let equations = self.normal_equations(&fitted, free);
            let mut progress = 0.0;
            for _ in 0..6 {
                let step = Normal::new(&equations, &unknowns, damping)
                    .solve(unknowns.iter().map(|&k| equations[(k, unknowns.len())]));
                let mut model = fitted.model.clone();
                (model.terms.iter_mut().zip(&step))
                    .for_each(|(term, change)| term.coefficient += change);
                (free.iter().zip(&step[size..]))
                    .for_each(|(&(k, j), change)| model.terms[k].exponents[j] += change);
                let is_tame = model
                    .terms
                    .iter()
                    .all(|term| numeric::max_abs(&term.exponents) <= GREATEST_EXPONENT);
                if is_tame {
                    let moved = (!free.is_empty()).then(|| {
                        model
                            .terms
                            .iter()
                            .map(|term| self.product(&term.exponents))
                            .collect::<Vec<_>>()
                    });
                    let (predictions, slopes) =
                        self.predict(&model, moved.as_ref().unwrap_or(&fitted.products));
                    let trial = self.misfit(&predictions, &fitted.deviations);
                    if trial < misfit {
                        (progress, misfit) = (misfit - trial, trial);
                        fitted = Fitted {
                            model,
                            products: moved.unwrap_or(fitted.products),
                            predictions,
                            slopes,
                            ..fitted
                        };
                        damping *= 0.1;
                        break;
                    }
                }
                damping = (damping * 20.0).max(1e-7);
            }
            since_weighing += progress;
            if since_weighing > 0.1 * self.len() as f64 {
                self.reweigh(&mut fitted);
                (misfit, since_weighing) =
                    (self.misfit(&fitted.predictions, &fitted.deviations), 0.0);
            } else if progress < 0.05 {
                break;
            }
        }
        self.reweigh(&mut fitted);
        fitted
    }
}
