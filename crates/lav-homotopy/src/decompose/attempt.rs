//! One attempt at a decomposition, from the top dimension down.

use std::cmp::Reverse;
use std::sync::Arc;

use lav_core::sort::Arrange;
use lav_core::{Control, Generator, Result, Seed};
use lav_poly::Complex64;

use super::cascade::{Cascade, Cluster, Superset};
use super::component::{Component, Witness};
use super::deflate::deflate;
use super::problem::Problem;
use super::result::Decomposition;
use super::tuning::FEW_PATHS;
use crate::solve::{Solutions, Solver};
use crate::witness::graph::{Budget, Graph};
use crate::witness::model::{Model, settle};
use crate::witness::vector::{Slice, Vector};

/// Runs a solver on the user's system.
pub(super) type Isolated<'a> = &'a dyn Fn(Solver) -> Result<Solutions>;

pub(super) struct Options<'a> {
    pub seed: Seed,
    pub control: &'a Control,
    pub top_only: bool,
    /// Whether an exact count has shown that all solutions are isolated.
    pub finite: bool,
}

pub(super) struct Attempt<'a> {
    options: &'a Options<'a>,
    problem: &'a Problem,
    model: Arc<Model>,
    seed: Seed,
    /// The number of random streams used so far.
    streams: u64,
    budget: Budget,
    components: Vec<Component>,
    failed: usize,
    /// Why the solver is incomplete, if everything was left to it.
    unsolved: Option<String>,
}

impl<'a> Attempt<'a> {
    pub(super) fn run(
        options: &'a Options<'a>,
        problem: &'a Problem,
        isolated: Isolated<'_>,
        attempt: u64,
        budget: Budget,
    ) -> Result<Decomposition> {
        let (n, seed) = (problem.chart.nvars(), options.seed.nth(attempt));
        let model = Arc::new(Model::exact(n, n, &problem.forms, &mut seed.stream(0)));
        let mut run = Self {
            options,
            problem,
            model,
            seed,
            streams: 1,
            budget,
            components: Vec::new(),
            failed: 0,
            unsolved: None,
        };
        let unsearched = run.descend(isolated, attempt % 2 == 1)?;
        let Self {
            mut components,
            budget,
            failed,
            unsolved,
            ..
        } = run;
        components.arrange_by_key(|c| Reverse((c.dimension, c.degree)));
        let open = components.iter().filter(|c| !c.trace_passed).count();
        let stopped = options
            .control
            .stopped()
            .filter(|_| unsearched.is_some() || failed + open > 0);
        let spent = format!("the budget of {} paths was too small", budget.limit);
        let reason = match (stopped.map(|stop| stop.to_string()), unsearched) {
            (cause, Some(dimension)) => Some(format!(
                "{}, so dimensions up to {dimension} were not searched in full",
                cause.unwrap_or(spent)
            )),
            (Some(cause), None) => Some(cause),
            _ if unsolved.is_some() => unsolved,
            _ if failed + open == 0 => None,
            _ if budget.left() == 0 => Some(spent),
            _ if failed > 0 => Some(format!(
                "{failed} paths or singular points could not be resolved"
            )),
            _ => Some("monodromy stalled before the trace test passed".into()),
        };
        Ok(Decomposition {
            components,
            complete: reason.is_none(),
            reason,
            paths: budget.spent,
            failed: failed + open,
            stopped,
            seed: options.seed,
        })
    }

    fn rng(&mut self) -> Generator {
        self.streams += 1;
        self.seed.stream(self.streams)
    }

    /// Works through the dimensions, and returns the greatest that was not finished.
    fn descend(&mut self, isolated: Isolated<'_>, compact: bool) -> Result<Option<usize>> {
        let control = self.options.control;
        if self.options.finite {
            let found = self.solve(isolated, usize::MAX);
            found.iter().for_each(|found| self.add_points(found));
            self.unsolved = found.as_ref().and_then(|found| found.reason.clone());
            self.failed += found.as_ref().map_or(0, |found| found.paths.failed);
            return Ok(found
                .is_none_or(|found| found.stopped.is_some())
                .then_some(0));
        }
        let Some((mut cascade, mut found)) =
            Cascade::new(self.problem, compact, self.rng(), control)
        else {
            return Ok(None);
        };
        loop {
            let dimension = cascade.slice.len();
            self.absorb(found, &cascade.slice);
            if control.stopped().is_some() {
                return Ok(Some(dimension));
            }
            let done = self.options.top_only && !self.components.is_empty();
            let Some(paths) = cascade.next_paths().filter(|_| !done) else {
                return Ok(None);
            };
            let points = (dimension == 1).then(|| self.solve(isolated, paths.max(FEW_PATHS)));
            if let Some(found) = points.flatten().filter(|found| found.complete) {
                self.add_points(&found);
                return Ok(None);
            }
            if paths > self.budget.left() {
                return Ok(Some(dimension - 1));
            }
            control.report(
                &format!("searching dimension {}", dimension - 1),
                self.budget.spent as u64,
                0,
            );
            found = cascade.descend()?;
            self.budget.spent += paths;
        }
    }

    /// The isolated points, if the solver needs no more than this many paths.
    fn solve(&mut self, isolated: Isolated<'_>, paths: usize) -> Option<Solutions> {
        let chart = &self.problem.chart;
        let solver = Solver::new()
            .seed(self.seed)
            .control(self.options.control.clone());
        let solver = solver
            .projective(chart.projective)
            .max_paths(paths.min(self.budget.left()) as u64);
        let found = isolated(solver).ok()?;
        self.budget.spent += found.paths.tracked;
        Some(found)
    }

    fn add_points(&mut self, found: &Solutions) {
        let chart = &self.problem.chart;
        for solution in &found.solutions {
            let witness =
                self.witness(&self.model, Vec::new(), vec![chart.inward(&solution.point)]);
            let mut component = Component::new(witness, true, solution.multiplicity);
            if !chart.projective {
                component.points = vec![solution.point.clone()];
            }
            self.components.push(component);
        }
    }

    fn witness(&self, model: &Arc<Model>, slice: Slice, points: Vec<Vector>) -> Witness {
        Witness {
            chart: self.problem.chart.clone(),
            model: model.clone(),
            slice,
            points,
        }
    }

    /// Adds the components through these regular points of a slice.
    fn add_components(
        &mut self,
        model: &Arc<Model>,
        slice: &Slice,
        points: Vec<Vector>,
        multiplicity: usize,
    ) {
        if slice.is_empty() {
            for point in points {
                let witness = self.witness(model, Vec::new(), vec![point]);
                self.components
                    .push(Component::new(witness, true, multiplicity));
            }
            return;
        }
        let mut graph = Graph::new(model, slice.clone(), self.rng(), self.options.control);
        for point in points {
            match settle(&model.forms, slice, &point) {
                Some((x, _)) => drop(graph.insert(0, x)),
                None => self.failed += 1,
            }
        }
        graph.grow(&mut self.budget);
        for piece in graph.pieces() {
            let witness = self.witness(model, piece.slice, piece.points);
            self.components
                .push(Component::new(witness, piece.closed, multiplicity));
        }
    }

    /// Whether a singular point lies on a component found so far; `None` if that is undecided.
    fn is_known(&mut self, point: &[Complex64], error: f64, dimension: usize) -> Option<bool> {
        let mut decided = true;
        let candidates = self
            .components
            .iter()
            .filter(|c| c.dimension > dimension || c.multiplicity > 1);
        for component in candidates.filter(|c| c.dimension > 0) {
            if component.degree > self.budget.left() || self.options.control.stopped().is_some() {
                return None;
            }
            self.budget.spent += component.degree;
            match component.holds(point, error, self.seed, self.options.control) {
                Some(true) => return Some(true),
                answer => decided &= answer.is_some(),
            }
        }
        decided.then_some(false)
    }

    fn absorb(&mut self, found: Superset, slice: &Slice) {
        let has_higher = !self.components.is_empty();
        self.failed += found.failed;
        self.add_components(&self.model.clone(), slice, found.regular, 1);
        for Cluster {
            point,
            error,
            paths,
        } in found.singular
        {
            // An isolated singular point attracts several paths, so this one is not isolated.
            if paths == Some(1) {
                self.failed += usize::from(!has_higher);
                continue;
            }
            match (self.is_known(&point, error, slice.len()), paths) {
                (Some(true), _) => {}
                (Some(false), Some(paths)) if slice.is_empty() => {
                    self.add_components(&self.model.clone(), slice, vec![point], paths)
                }
                (Some(false), Some(paths)) => {
                    match deflate(&self.problem.forms, slice, &point, &mut self.rng()) {
                        Some((forms, lifted)) => {
                            let model =
                                Model::exact(lifted.len(), point.len(), &forms, &mut self.rng());
                            self.add_components(&Arc::new(model), slice, vec![lifted], paths);
                        }
                        None => self.failed += 1,
                    }
                }
                _ => self.failed += 1,
            }
        }
    }
}
