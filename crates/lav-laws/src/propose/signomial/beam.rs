//! The search over models of one response, one term more at each level.

use std::collections::BTreeMap;

use lav_core::numeric::quantile_of;
use lav_core::{Control, numeric};

use super::model::{EXACT, Fitted, Model, Problem, Term};
use crate::statistics::Regression;

/// The most terms of P and Q together, besides the 1 of Q.
const MOST_TERMS: usize = 8;
/// Models with real exponents that go on to the next level, and the steps that fit each.
const BEAM: usize = 2;
const STEPS: usize = 30;
/// Models with whole exponents whose neighbours are tried at each level.
const CLIMBS: usize = 3;
/// The nats that a coefficient and a fitted exponent are taken to cost during the search.
const COEFFICIENT: f64 = 5.0;
const EXPONENT: f64 = 1.0;

type Key = (bool, Vec<(bool, Vec<i32>)>);

/// The models with whole exponents that have been fitted.
pub(super) struct Pool<'a> {
    problem: &'a Problem,
    /// The nats that the terms of a model cost.
    length: &'a (dyn Fn(&Model) -> f64 + Sync),
    /// Each with its total cost, and whether its neighbours have been tried.
    models: BTreeMap<Key, (f64, Model, bool)>,
}

fn key(model: &Model) -> Key {
    let whole = |term: &Term| {
        (
            term.below,
            term.exponents.iter().map(|&e| e as i32).collect(),
        )
    };
    let mut terms: Vec<_> = model.terms.iter().map(whole).collect();
    terms.sort();
    (model.squared, terms)
}

impl<'a> Pool<'a> {
    pub(super) fn new(problem: &'a Problem, length: &'a (dyn Fn(&Model) -> f64 + Sync)) -> Self {
        Self {
            problem,
            length,
            models: BTreeMap::new(),
        }
    }

    /// The models by rising cost.
    pub(super) fn ranked(&self) -> Vec<(f64, &Model)> {
        let mut all: Vec<_> = self
            .models
            .values()
            .map(|entry| (entry.0, &entry.1))
            .collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    }

    fn best(&self) -> f64 {
        self.models
            .values()
            .map(|entry| entry.0)
            .fold(f64::MAX, f64::min)
    }

    /// Records a model, and then the same without its weakest terms as long as that is no worse.
    fn record(&mut self, fitted: Fitted) {
        let cost = fitted.cost
            + (self.length)(&fitted.model)
            + COEFFICIENT * fitted.model.terms.len() as f64;
        let old = self.models.get(&key(&fitted.model));
        if old.is_some_and(|old| old.0 <= cost + 1.0) {
            return;
        }
        let size = fitted.model.terms.len();
        let equations = self.problem.normal_equations(&fitted, &[]);
        let normal =
            crate::statistics::Normal::new(&equations, &(0..size).collect::<Vec<_>>(), 0.0);
        let (variances, terms) = (normal.variances(), &fitted.model.terms);
        let loss = |k: usize| 0.5 * terms[k].coefficient.powi(2) / variances[k];
        let weakest = (0..size)
            .min_by(|&a, &b| loss(a).total_cmp(&loss(b)))
            .expect("there is a term");
        let mut simpler = fitted.model.clone();
        let response = normal.solve((0..size).map(|k| f64::from(k == weakest)));
        let shift = terms[weakest].coefficient / response[weakest];
        (simpler.terms.iter_mut().zip(&response))
            .for_each(|(term, change)| term.coefficient -= shift * change);
        // A swap of two terms passes through a larger model, and need not be a gain at once.
        let is_worth_it =
            loss(weakest) < (self.best() - cost).max(0.0) + 30.0 + 0.1 * self.problem.len() as f64;
        self.models
            .insert(key(&fitted.model), (cost, fitted.model, false));
        if let Some(simpler) = simpler.without(weakest).filter(|_| is_worth_it) {
            self.try_model(simpler);
        }
    }

    pub(super) fn try_model(&mut self, model: Model) {
        if !self.models.contains_key(&key(&model)) {
            self.record(self.problem.fit(self.problem.evaluate(model), &[], 8));
        }
    }

    fn try_rounding(&mut self, relaxed: Fitted) {
        if let Some(fitted) = self.problem.round(relaxed) {
            self.record(fitted);
        }
    }

    /// Tries the neighbours of the best model that has not had its turn, and returns that model
    /// with its exponents set free.
    pub(super) fn climb(&mut self) -> Option<Fitted> {
        let waiting = self.models.values_mut().filter(|entry| !entry.2);
        let entry = waiting.min_by(|a, b| a.0.total_cmp(&b.0))?;
        entry.2 = true;
        let fitted = self.problem.evaluate(entry.1.clone());
        if fitted.model.terms.len() < MOST_TERMS {
            (self.problem.grow(&fitted, &[], 2).into_iter())
                .for_each(|model| self.try_model(model));
        }
        let slots = fitted.model.slots();
        let relaxed = self.problem.fit(fitted, &slots, STEPS / 3);
        self.try_rounding(relaxed.clone());
        Some(relaxed)
    }

    /// Climbs until that has failed to find a better model a few times.
    pub(super) fn refine(&mut self, control: &Control) {
        let mut failures = 0;
        for _ in 0..MOST_TERMS {
            let before = self.best();
            if failures == CLIMBS - 1 || control.stopped().is_some() || self.climb().is_none() {
                return;
            }
            failures += usize::from(self.best() > before - 1.0);
        }
    }

    /// Whether a model with real exponents fits no better than its freedom explains.
    fn matches(&self, relaxed: &Fitted) -> bool {
        let ranked = self.ranked();
        let Some(&(cost, best)) = ranked.first() else {
            return false;
        };
        let likelihood = cost - (self.length)(best) - COEFFICIENT * best.terms.len() as f64;
        likelihood < relaxed.cost + COEFFICIENT + EXPONENT * relaxed.model.slots().len() as f64
    }

    pub(super) fn is_exact(&self) -> bool {
        let exact = (10.0 * EXACT * self.problem.size).ln() * self.problem.len() as f64;
        self.best() < exact
    }

    /// Grows models from one term up. Returns whether the best one explains all that can be.
    pub(super) fn search(&mut self, squared: bool, control: &Control) -> bool {
        let problem = self.problem;
        let mut beam = vec![problem.relax(first_term(problem, squared), STEPS)];
        self.try_rounding(beam[0].clone());
        let mut stalls = 0;
        for level in 1..MOST_TERMS {
            let before = beam[0].cost.min(self.best());
            let climbed: Vec<_> = (0..CLIMBS)
                .map_while(|_| (!self.is_exact()).then(|| self.climb())?)
                .collect();
            if self.is_exact() || control.stopped().is_some() {
                return self.is_exact();
            }
            let rival = climbed
                .into_iter()
                .filter(|fitted| fitted.model.terms.len() <= level);
            beam.extend(
                rival
                    .min_by(|a, b| a.cost.total_cmp(&b.cost))
                    .filter(|rival| rival.cost < beam[0].cost - 1.0),
            );
            let grown = beam.iter().flat_map(|fitted| {
                problem.grow(fitted, &fitted.model.slots(), 1 + usize::from(level == 1))
            });
            let mut next: Vec<_> = grown.map(|model| problem.relax(model, STEPS)).collect();
            next.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            next.dedup_by(|a, b| (a.cost - b.cost).abs() < 0.5);
            next.truncate(BEAM + usize::from(level <= 2));
            if next.is_empty() || self.matches(&next[0]) {
                return !next.is_empty();
            }
            next.iter()
                .for_each(|fitted| self.try_rounding(fitted.clone()));
            // Terms that each cut the scatter by under a tenth are describing a cloud, not a law.
            stalls += usize::from(next[0].cost > before - 0.1 * problem.len() as f64);
            if stalls > 1 {
                break;
            }
            beam = next;
        }
        false
    }
}

/// A product of powers through the logarithms of the larger responses, which noise disturbs least.
fn first_term(problem: &Problem, squared: bool) -> Model {
    let y = &problem.response;
    let sign =
        1f64.copysign(quantile_of(y.iter().copied(), 0.5) + quantile_of(y.iter().copied(), 0.9));
    let logs: Vec<_> = y
        .iter()
        .map(|y| (sign * y).ln() * if squared { 2.0 } else { 1.0 })
        .collect();
    let weights: Vec<_> = y
        .iter()
        .map(|y| (sign * y / problem.size).clamp(0.0, 1.0).powi(2))
        .collect();
    let mut exponents = Regression::new(&problem.logs, &logs, &weights).slopes;
    let mut coefficient = sign * exponents.pop().unwrap_or(0.0).exp();
    if !coefficient.is_normal() || numeric::max_abs(&exponents) > 12.0 {
        exponents.fill(0.0);
        coefficient = sign * problem.size;
    }
    Model {
        squared,
        terms: vec![Term {
            below: false,
            exponents,
            coefficient,
        }],
    }
}
