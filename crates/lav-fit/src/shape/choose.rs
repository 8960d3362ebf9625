//! The most special shape that the rows do not refute.
//!
//! Each shape is set against the general hypersurface of its degree. If it has q parameters
//! fewer and its cost is greater by Δ, then Δ/qv follows Fisher's F, where v is the variance of a
//! residual, times the factor by which correlated rows widen it (Rao and Scott's correction).

use lav_core::sort::Arrange;
use lav_core::{Control, Error, Result};

use super::forms::{Form, Role};
use super::guess;
use super::posed::{Frame, Posed};
use super::tolerances::{
    DOUBLED, GUESS_ERROR, HOPELESS, QUARTIC_ROWS, SIGNIFICANCE, STARTS, TRIAL_ROWS,
};
use crate::rows::Rows;
use crate::solve::{self, Minimum, Model, Solution};
use crate::tails::fisher_tail;

pub(super) struct Chooser<'a> {
    rows: &'a Rows,
    trial: Rows,
    /// The principal axes of the rows.
    frame: &'a Frame,
    /// Whether nothing but the residuals vouches for the degree, so that a pattern in them ends the
    /// search before it gets costly.
    wary: bool,
    control: &'a Control,
}

/// A fit that breaks down is no candidate, but a stop ends the search.
fn unless_failed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Numerical(_)) => Ok(None),
        other => other.map(Some),
    }
}

impl<'a> Chooser<'a> {
    pub(super) fn new(rows: &'a Rows, frame: &'a Frame, wary: bool, control: &'a Control) -> Self {
        Self {
            rows,
            trial: rows.thinned(TRIAL_ROWS),
            frame,
            wary,
            control,
        }
    }

    pub(super) fn flat(&self, dimension: usize) -> Result<Option<Solution<Posed>>> {
        let start = Posed::named(&Form::flat(dimension), self.frame.clone(), Vec::new());
        self.settle(vec![start])?
            .map_or(Ok(None), |flat| self.finish(flat))
    }

    pub(super) fn quadric(&self, span: usize) -> Result<Option<Solution<Posed>>> {
        if self.wary && !self.may_be_quadric(span)? {
            return Ok(None);
        }
        let Some(general) = self.general(span, 2)? else {
            return Ok(None);
        };
        let Some(judge) = unless_failed(solve::assess(&general, self.rows))? else {
            return Ok(None);
        };
        let slack = self
            .trial
            .iter()
            .map(|(_, d)| (GUESS_ERROR * self.frame.unit).powi(2) / lav_core::numeric::dot(d, d));
        let hopeless = HOPELESS * (solve::cost(&general.model, &self.trial) + slack.sum::<f64>());
        let frames = guess::principal_frames(&general.model);
        let mut best: Option<Minimum<Posed>> = None;
        let forms = Form::quadrics(span);
        for (place, form) in forms.iter().enumerate() {
            // Correlated rows make the test too blunt to claim a symmetry that the name does not need.
            let has_namesake = forms[place + 1..]
                .iter()
                .any(|later| later.kind == form.kind);
            if has_namesake && judge.quality.correlation.is_some() {
                continue;
            }
            let starts = frames
                .iter()
                .filter_map(|frame| guess::quadric(form, frame, &self.trial));
            let mut starts = starts.peekable();
            // The forms are listed by their number of parameters.
            let size = starts.peek().map(Model::parameters);
            if best
                .as_ref()
                .is_some_and(|best| size > Some(best.model.parameters()))
            {
                break;
            }
            let starts = starts.filter(|start| solve::cost(start, &self.trial) < hopeless);
            if let Some(fit) = self.settle(starts.collect())?
                && !refutes((&general, &judge), &fit)
                && best.as_ref().is_none_or(|best| fit.cost < best.cost)
            {
                best = Some(fit);
            }
        }
        best.map_or(Ok(None), |best| self.finish(best))
    }

    /// Whether the rows show no pattern about `fit`.
    fn is_plain(&self, fit: Option<Minimum<Posed>>) -> Result<bool> {
        let Some(fit) = fit else { return Ok(false) };
        Ok(unless_failed(solve::assess(&fit, self.rows))?.is_some_and(|found| !found.patchy))
    }

    /// Whether the rows keep to a space of this dimension, up to noise.
    fn keeps_to(&self, span: usize) -> Result<bool> {
        let flat = Posed::named(&Form::flat(span), self.frame.clone(), Vec::new());
        Ok(span == self.rows.width || self.is_plain(self.settle(vec![flat])?)?)
    }

    fn may_be_quadric(&self, span: usize) -> Result<bool> {
        let few = Chooser::new(&self.trial, self.frame, true, self.control);
        Ok(few.keeps_to(span)? && few.is_plain(few.general(span, 2)?)?)
    }

    pub(super) fn torus(&self) -> Result<Option<Solution<Posed>>> {
        let some = self.rows.thinned(QUARTIC_ROWS);
        let judge = Chooser::new(&some, self.frame, self.wary, self.control);
        let Some(torus) = judge.unrefuted_torus()? else {
            return Ok(None);
        };
        unless_failed(solve::descend(torus.model, self.rows, self.control))?
            .map_or(Ok(None), |torus| self.finish(torus))
    }

    fn unrefuted_torus(&self) -> Result<Option<Minimum<Posed>>> {
        let few = Chooser::new(&self.trial, self.frame, self.wary, self.control);
        if self.wary && !few.keeps_to(3)? {
            return Ok(None);
        }
        let guess = few.settle(guess::tori(self.frame, &self.trial))?;
        if self.wary && !few.is_plain(guess.clone())? {
            return Ok(None);
        }
        let Some(torus) = self.settle(guess.into_iter().map(|fit| fit.model).collect())? else {
            return Ok(None);
        };
        let Some(other) = self.general(3, 4)? else {
            return Ok(None);
        };
        let nearby = Posed::general(&torus.model.polynomial(), 4, torus.model.frame.clone());
        let general = match unless_failed(solve::descend(nearby, self.rows, self.control))? {
            Some(nearby) if nearby.cost < DOUBLED * other.cost => nearby,
            _ => other,
        };
        let judge = unless_failed(solve::assess(&general, self.rows))?;
        Ok(judge.and_then(|judge| (!refutes((&general, &judge), &torus)).then_some(torus)))
    }

    /// `None` also if the rows are so few that it would pass through them all.
    fn general(&self, span: usize, degree: usize) -> Result<Option<Minimum<Posed>>> {
        let start = guess::general(self.frame, span, degree, &self.trial);
        self.settle(
            start
                .filter(|start| start.sizes.len() < self.trial.len())
                .into_iter()
                .collect(),
        )
    }

    /// The best minimum from these guesses.
    fn settle(&self, starts: Vec<Posed>) -> Result<Option<Minimum<Posed>>> {
        let fits = |start: &Posed| start.parameters() < start.equations() * self.trial.len();
        let costs = starts
            .into_iter()
            .filter(fits)
            .map(|start| (solve::cost(&start, &self.trial), start));
        let mut starts: Vec<_> = costs.filter(|start| start.0.is_finite()).collect();
        starts.arrange_by(|a, b| a.0.total_cmp(&b.0));
        let mut minima = Vec::new();
        for (_, start) in starts.into_iter().take(STARTS) {
            minima.extend(unless_failed(solve::descend(
                start,
                &self.trial,
                self.control,
            ))?);
        }
        match minima.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)) {
            Some(best) if self.trial.len() < self.rows.len() => {
                unless_failed(solve::descend(best.model, self.rows, self.control))
            }
            best => Ok(best),
        }
    }

    /// Slides the centre along the shape's rulings to the middle of the rows, and finds the errors.
    fn finish(&self, mut minimum: Minimum<Posed>) -> Result<Option<Solution<Posed>>> {
        let roles = minimum
            .model
            .form()
            .map_or_else(Vec::new, |form| form.roles.clone());
        for a in (0..roles.len()).filter(|&a| roles[a] == Role::Free) {
            let along = minimum.model.frame.coordinate(&self.frame.centre, a);
            minimum.model.frame.shift(a, along);
        }
        let solution = unless_failed(solve::assess(&minimum, self.rows))?;
        Ok(solution.filter(|solution| {
            minimum.converged
                && solution.spread.ncols() == solution.model.parameters()
                && solution.spread.is_all_finite()
        }))
    }
}

fn refutes(
    (general, judge): (&Minimum<Posed>, &Solution<Posed>),
    special: &Minimum<Posed>,
) -> bool {
    let excess = special.cost - general.cost - special.rounding;
    // Correlated errors can hide a departure of their own size, and no greater one.
    if judge.quality.correlation.is_some() && excess > general.cost {
        return true;
    }
    // A distortion has a part as smooth as the shape itself, which no test can tell from it.
    if excess < judge.distortion {
        return false;
    }
    let fewer = (general.model.parameters() - special.model.parameters()).max(1);
    let (variance, freedom) = judge.variance;
    fisher_tail(excess / (fewer as f64 * variance), fewer, freedom) < SIGNIFICANCE
}
