//! From the rows of one rank to witness points, and from those to components.

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Seed};

use super::SampleComponent;
use super::rows::{Reader, Reading};
use super::tuning::{ATTEMPTS, LOST_WEIGHT, ROUNDS};
use crate::points::random_unit;
use crate::witness::follow::Route;
use crate::witness::graph::{Budget, Graph};
use crate::witness::model::{Model, Obstacle, settle};
use crate::witness::vector::{Slice, Vector, angle, complex, random_slice};

/// A component with the rows that paths have led to it.
pub(super) struct Found {
    pub(super) component: SampleComponent,
    pub(super) rank: usize,
    pub(super) rows: Vec<usize>,
}

/// What became of the rows of one rank.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) found: Vec<Found>,
    /// Rows whose paths showed that the variety has a lower dimension there than the rank suggests.
    pub(super) misfits: Vec<usize>,
    /// The share of the rows that the components do not account for.
    pub(super) unexplained: f64,
}

/// The rows tracked so far.
#[derive(Default)]
struct Tracked {
    /// Each with its witness point.
    arrived: Vec<(usize, usize)>,
    /// Each with whether some path met a misfit.
    lost: Vec<(usize, bool)>,
}

pub(super) struct RowTracker<'a> {
    pub(super) model: &'a Model,
    pub(super) reader: Reader<'a>,
    pub(super) readings: Vec<Option<Reading>>,
    /// The margin from which a row is sure of its rank.
    pub(super) firm: f64,
    /// The dimension and the degree of the whole zero set, if they are known.
    pub(super) whole: Option<(usize, usize)>,
    pub(super) seed: Seed,
    pub(super) control: &'a Control,
}

impl RowTracker<'_> {
    pub(super) fn is_firm(&self, row: usize) -> bool {
        self.readings[row].is_some_and(|reading| reading.margin >= self.firm)
    }

    /// The point of the target slice to which a path leads from a row.
    fn track(&self, row: usize, target: &Slice, attempt: usize) -> Result<Vector, Obstacle> {
        let start = || {
            let reading = self.readings[row].filter(|_| self.control.stopped().is_none())?;
            let (u, slice) = self.reader.normal_slice(row, reading.rank)?;
            let u = complex(&u);
            let (x, _) = settle(&self.model.forms, &slice, &u)?;
            (angle(&x, &u) <= reading.radius).then_some((x, slice))
        };
        let (start, slice) = start().ok_or(Obstacle::Singular)?;
        let turn = random_unit(&mut self.seed.nth(attempt as u64).stream(row as u64));
        let end = Route::new(&slice, turn, target).follow(self.model, &start, self.control);
        end.map_err(|stall| stall.obstacle)
    }

    /// Tracks rows to slices of the graph.
    fn connect(
        &self,
        graph: &mut Graph<'_>,
        rows: &[usize],
        tracked: &mut Tracked,
        budget: &mut Budget,
    ) {
        let mut waiting: Vec<_> = rows.iter().map(|&row| (row, false)).collect();
        for attempt in 0..ATTEMPTS {
            if waiting.len() > budget.left() {
                break;
            }
            let (node, target) = graph.fullest(attempt);
            let ends: Vec<_> = waiting
                .iter()
                .par_map(|&(row, _)| self.track(row, target, attempt))
                .collect();
            budget.spent += ends.len();
            self.control
                .report("assigning points", budget.spent as u64, 0);
            for ((row, misfit), end) in std::mem::take(&mut waiting).into_iter().zip(ends) {
                match end {
                    Ok(x) => tracked.arrived.push((row, graph.insert(node, x))),
                    Err(obstacle) => waiting.push((row, misfit || obstacle == Obstacle::Misfit)),
                }
            }
        }
        tracked.lost.extend(waiting);
    }

    /// The components of the rows at which the Jacobian matrix has this rank.
    pub(super) fn components(&self, rank: usize, rows: &[usize], budget: &mut Budget) -> Outcome {
        let nvars = self.model.forms.nvars();
        let dimension = nvars - 1 - rank;
        let mut rng = self.seed.derive("monodromy").stream(rank as u64);
        let mut rows: Vec<_> = rng
            .choose(rows.len(), rows.len())
            .iter()
            .map(|&k| rows[k])
            .collect();
        rows.arrange_by_key(|&row| !self.is_firm(row));
        let base = random_slice(&mut rng, dimension, nvars, &[]);
        let mut graph = Graph::new(self.model, base, rng, self.control);
        let (mut tracked, mut done, mut pieces) = (Tracked::default(), 0, Vec::new());
        for end in ROUNDS {
            let batch = &rows[done..end.min(rows.len()).min(done + budget.left() / 2)];
            let before = tracked.arrived.len();
            self.connect(&mut graph, batch, &mut tracked, budget);
            done += batch.len();
            if tracked.arrived.len() == before {
                break;
            }
            graph.grow(budget);
            pieces = graph.pieces();
            let is_all =
                |degree| self.whole == Some((dimension, degree)) && tracked.lost.is_empty();
            if let [only] = &pieces[..]
                && (end > ROUNDS[0] || !only.closed || is_all(only.points.len()))
            {
                break;
            }
        }

        let mut outcome = Outcome::default();
        for &(row, misfit) in &tracked.lost {
            outcome.misfits.extend(misfit.then_some(row));
            outcome.unexplained += if misfit { 1.0 } else { LOST_WEIGHT };
        }
        for piece in pieces {
            let arrived = tracked
                .arrived
                .iter()
                .filter(|(_, id)| piece.members.binary_search(id).is_ok());
            let rows: Vec<_> = arrived.map(|&(row, _)| row).collect();
            // Rows unsure of their rank may lie where another component meets this one, and belong
            // to that one alone.
            if rows.iter().any(|&row| self.is_firm(row)) {
                let component = SampleComponent {
                    dimension,
                    degree: piece.points.len(),
                    trace_passed: piece.closed,
                    points: 0,
                };
                outcome.found.push(Found {
                    component,
                    rank,
                    rows,
                });
            } else {
                outcome.unexplained += rows.len() as f64;
            }
        }
        outcome.unexplained = if outcome.found.is_empty() {
            1.0
        } else {
            outcome.unexplained / done as f64
        };
        outcome
    }
}
