//! From one model to its neighbours: a term more, a term less, and whole exponents.

use lav_core::linalg::{self, MatRef};
use lav_core::numeric;

use super::model::{Fitted, Model, Problem, Slot, Term};
use crate::statistics::{Normal, gram};

/// The powers of one predictor by which a new term may differ from an old one.
const SHIFTS: [f64; 4] = [-2.0, -1.0, 1.0, 2.0];
/// An exponent known this well is rounded at once, with the others of its kind.
const SURE: f64 = 0.12;

impl Model {
    /// Every exponent.
    pub(super) fn slots(&self) -> Vec<Slot> {
        let width = self.terms[0].exponents.len();
        (0..self.terms.len())
            .flat_map(|k| (0..width).map(move |j| (k, j)))
            .collect()
    }

    pub(super) fn without(&self, k: usize) -> Option<Self> {
        let mut model = self.clone();
        model.terms.remove(k);
        model.terms.iter().any(|term| !term.below).then_some(model)
    }

    /// Merges terms with equal exponents, and those of Q that are 1.
    fn merged(mut self) -> Option<Self> {
        let mut terms: Vec<Term> = Vec::new();
        let mut one = 1.0;
        for term in self.terms {
            match terms
                .iter_mut()
                .find(|old| old.below == term.below && old.exponents == term.exponents)
            {
                Some(old) => old.coefficient += term.coefficient,
                None if term.below && numeric::max_abs(&term.exponents) == 0.0 => {
                    one += term.coefficient
                }
                None => terms.push(term),
            }
        }
        terms.iter_mut().for_each(|term| term.coefficient /= one);
        self.terms = terms;
        one.is_normal().then_some(self)
    }
}

impl Problem {
    /// For each side, the `count` models with one more term that promise most, by Rao's score test.
    /// A new term is an old one times powers of one or two predictors.
    pub(super) fn grow(&self, fitted: &Fitted, free: &[Slot], count: usize) -> Vec<Model> {
        let (n, width, model) = (self.len(), self.logs.len(), &fitted.model);
        let columns = self.columns(fitted, free);
        let size = columns.len() / n - 1;
        let equations = gram(&columns, n);
        let normal = Normal::new(&equations, &(0..size).collect::<Vec<_>>(), 1e-11);
        let explained = normal.whiten((0..size).map(|k| equations[(k, size)]));
        let powers = |j: usize| {
            SHIFTS.map(|shift| {
                self.logs[j]
                    .iter()
                    .map(|log| (shift * log).exp())
                    .collect::<Vec<_>>()
            })
        };
        let powers: Vec<_> = (0..width).map(powers).collect();
        let singles = || (0..width).flat_map(|j| (0..SHIFTS.len()).map(move |s| (j, s)));
        // Free exponents will move on from ±1 by themselves.
        let is_tried =
            |a: usize, b: usize| free.is_empty() || SHIFTS[a].abs() * SHIFTS[b].abs() == 1.0;
        let pairs = singles().flat_map(|a| {
            singles()
                .filter(move |b| b.0 < a.0 && is_tried(a.1, b.1))
                .map(move |b| vec![a, b])
        });
        let shifts: Vec<_> = [Vec::new()]
            .into_iter()
            .chain(singles().map(|a| vec![a]))
            .chain(pairs)
            .collect();

        let weights = self.weights(fitted);
        let (one, ones) = (
            Term {
                below: true,
                exponents: vec![0.0; width],
                coefficient: 1.0,
            },
            vec![1.0; n],
        );
        let mut offers = Vec::new();
        let mut trial = Vec::with_capacity(n * shifts.len());
        for (base, product) in (model.terms.iter().zip(&fitted.products)).chain([(&one, &ones)]) {
            let slopes = &fitted.slopes[usize::from(base.below)];
            let column: Vec<_> = (0..n)
                .map(|i| product[i] * slopes[i] * weights[i])
                .collect();
            trial.clear();
            for shift in &shifts {
                let start = trial.len();
                trial.extend_from_slice(&column);
                for &(j, s) in shift {
                    (trial[start..].iter_mut().zip(&powers[j][s]))
                        .for_each(|(x, power)| *x *= power);
                }
            }
            let old = MatRef::from_column_major_slice(&columns, n, size + 1);
            let shared = linalg::product(
                old.transpose(),
                MatRef::from_column_major_slice(&trial, n, shifts.len()),
            );
            for (at, (shift, column)) in shifts.iter().zip(trial.chunks(n)).enumerate() {
                let along = normal.whiten(shared.col_as_slice(at)[..size].iter().copied());
                let (whole, score) = (
                    numeric::dot(column, column),
                    shared[(size, at)] - numeric::dot(&along, &explained),
                );
                let rest = whole - numeric::dot(&along, &along);
                if rest > 1e-9 * whole {
                    let mut term = Term {
                        coefficient: 0.0,
                        ..base.clone()
                    };
                    shift
                        .iter()
                        .for_each(|&(j, s)| term.exponents[j] += SHIFTS[s]);
                    offers.push((score * score / rest, term));
                }
            }
        }
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut grown: Vec<Model> = Vec::new();
        for below in [false, true] {
            let mut taken: Vec<&Term> = Vec::new();
            for (_, term) in offers.iter().filter(|offer| offer.1.below == below) {
                if taken.len() < count && taken.iter().all(|old| old.exponents != term.exponents) {
                    taken.push(term);
                    grown.push(Model {
                        terms: [&model.terms[..], std::slice::from_ref(term)].concat(),
                        ..*model
                    });
                }
            }
        }
        grown
    }

    /// Fits a model whose last term is new. Its exponents cannot move until it has a coefficient.
    pub(super) fn relax(&self, model: Model, steps: usize) -> Fitted {
        let slots = model.slots();
        self.fit(self.fit(self.evaluate(model), &[], 3), &slots, steps)
    }

    /// Rounds the best-known exponents, refits the others, and so on (Babai's nearest plane).
    pub(super) fn round(&self, mut fitted: Fitted) -> Option<Fitted> {
        let mut free = fitted.model.slots();
        let size = fitted.model.terms.len();
        while !free.is_empty() {
            let equations = self.normal_equations(&fitted, &free);
            let variances = Normal::new(
                &equations,
                &(0..size + free.len()).collect::<Vec<_>>(),
                1e-12,
            )
            .variances();
            let mut model = fitted.model;
            let doubt = |at: usize| {
                let exponent = model.terms[free[at].0].exponents[free[at].1];
                variances[size + at].sqrt() + 0.5 * (exponent - exponent.round()).abs()
            };
            let mut order: Vec<_> = (0..free.len()).map(|at| (doubt(at), free[at])).collect();
            order.sort_by(|a, b| a.0.total_cmp(&b.0));
            let count = order
                .partition_point(|slot| slot.0 < SURE)
                .max(free.len().div_ceil(4));
            for &(_, (k, j)) in &order[..count] {
                model.terms[k].exponents[j] = model.terms[k].exponents[j].round() + 0.0;
            }
            free = order[count..].iter().map(|slot| slot.1).collect();
            fitted = self.fit(self.evaluate(model), &free, 5);
        }
        Some(self.fit(self.evaluate(fitted.model.merged()?), &[], 10))
    }
}
