//! The homotopy t·G + (1 − t)·F from a start system G to the target F.
//!
//! The coefficients of G have random phases, so with probability one its paths stay apart for t > 0
//! and reach every isolated solution of F (the gamma trick).

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use lav_core::{Control, Result, Seed};
use lav_poly::{Complex64, Monomial, Polynomial};

use super::target::Target;
use super::tuning::{BATCH, HANDOVER_TIMES, REPORT_INTERVAL};
use crate::monodromy::traced_fibre;
use crate::points::random_unit;
use crate::precise;
use crate::program::{Compiler, Program, Slot, Term, dense};
use crate::start::{Start, StartSystem, Wishes};
use crate::tracker::{Departure, Path, Route, Settings, Tracker};

#[derive(Debug, Clone)]
pub(crate) struct Options {
    pub seed: Seed,
    pub control: Control,
    pub start: Start,
    pub max_paths: u64,
}

/// The numbered paths of one system and seed, for tracking in parts, on several machines if need be.
#[doc(hidden)]
#[derive(Debug)]
pub struct Plan {
    pub(super) options: Options,
    pub(super) target: Target,
    /// Nothing if the equations have no isolated solution on their face.
    pub(super) homotopy: Option<(StartSystem, Program)>,
}

impl Plan {
    pub(crate) fn new(options: &Options, target: Target) -> Result<Self> {
        let combined = target.combined();
        let is_constant = |terms: &Vec<Term>| terms.iter().all(|term| term.factors.is_empty());
        let constant = combined.iter().any(is_constant);
        let mut homotopy = None;
        if !(constant || target.is_contradictory() || target.is_underdetermined()) {
            let group_of = |i| {
                target
                    .groups
                    .iter()
                    .position(|group| group.variables.contains(&i))
            };
            let labels = (0..target.unknowns).map(|i| group_of(i).unwrap_or(target.groups.len()));
            let wishes = Wishes {
                kind: options.start,
                target: &combined,
                max_paths: options.max_paths,
                groups: (!target.groups.is_empty()).then(|| labels.collect()),
                seed: options.seed.derive("start"),
                control: &options.control,
            };
            let by_monodromy =
                (options.start == Start::Monodromy).then(|| monodromy_start(&wishes));
            let start = match by_monodromy.transpose()?.flatten() {
                Some(start) => start,
                None => wishes.start_system()?,
            };
            let program = compile(&start, &target);
            homotopy = Some((start, program));
        }
        Ok(Self {
            options: options.clone(),
            target,
            homotopy,
        })
    }

    /// The number of paths.
    pub fn paths(&self) -> usize {
        self.homotopy.as_ref().map_or(0, |(start, _)| start.paths)
    }

    /// Tracks those paths of the range that exist. Their points are in the solver's own units.
    pub fn track(&self, range: Range<usize>) -> Vec<Path> {
        let indices: Vec<_> = (range.start..range.end.min(self.paths())).collect();
        self.track_indices(&indices, 0)
    }

    /// Where double precision hands these paths over: late if it gets that far, else early.
    pub(super) fn departures(
        &self,
        indices: &[usize],
        caution: u32,
    ) -> Vec<Option<precise::Departure>> {
        let mut departures: Vec<_> = indices.iter().map(|_| None).collect();
        let Some((start, program)) = &self.homotopy else {
            return departures;
        };
        let control = &self.options.control;
        let settings = Settings {
            caution: caution + 1,
            coefficient_error: 0.0,
            ..Settings::default()
        };
        let tracker = Tracker {
            program,
            settings,
            control,
        };
        let mut paths = start.roots(indices, settings.caution, control);
        let mut from = start.first_time();
        let stages = HANDOVER_TIMES
            .len()
            .saturating_sub(2 * caution as usize)
            .max(1);
        for to in HANDOVER_TIMES[..stages].iter().map(|log| log.exp2()) {
            let to = to.min(from);
            for (i, path) in continue_regular(&tracker, &paths, [from, to], &|| ()) {
                if path.is_regular() {
                    let (point, tau) = (path.point.clone(), to / (1.0 - to));
                    departures[i] = Some(precise::Departure { point, tau });
                }
                paths[i] = path;
            }
            from = to;
        }
        departures
    }

    pub(super) fn track_indices(&self, indices: &[usize], caution: u32) -> Vec<Path> {
        let Some((start, program)) = &self.homotopy else {
            return Vec::new();
        };
        let control = &self.options.control;
        let stage = if caution == 0 {
            "tracking paths"
        } else {
            "retracking paths"
        };
        let (done, total) = (AtomicU64::new(0), indices.len() as u64);
        let report = || {
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            if done.is_multiple_of(REPORT_INTERVAL) || done == total {
                control.report(stage, done, total);
            }
        };
        let coefficient_error = self.target.coefficient_error();
        let settings = Settings {
            route: Route::Segment,
            endgame: true,
            caution,
            coefficient_error,
        };
        let main = Tracker {
            program,
            settings,
            control,
        };
        let polish = Tracker {
            settings: Settings {
                route: Route::Standstill,
                endgame: false,
                ..settings
            },
            ..main
        };

        let mut all = Vec::with_capacity(indices.len());
        for batch in indices.chunks(BATCH * rayon::current_num_threads()) {
            if control.stopped().is_some() {
                break;
            }
            let mut paths = start.roots(batch, caution, control);
            for (i, path) in continue_regular(&main, &paths, [start.first_time(), 0.0], &report) {
                paths[i] = Path {
                    steps: paths[i].steps + path.steps,
                    ..path
                };
            }
            for (i, path) in continue_regular(&polish, &paths, [1.0, 0.0], &|| ()) {
                if path.is_regular() {
                    (paths[i].point, paths[i].accuracy) = (path.point, path.accuracy);
                }
            }
            all.append(&mut paths);
        }
        all.resize(indices.len(), Path::stopped());
        all
    }
}

/// The roots of F + c for random constants c. The pairs (x, c) form the graph of −F, which is
/// irreducible, so monodromy reaches them all. `None` if F is singular everywhere.
fn monodromy_start(wishes: &Wishes) -> Result<Option<StartSystem>> {
    let n = wishes.target.len();
    let term = |term: &Term| {
        let exponents: Vec<_> = (dense(&term.factors, 2 * n).iter())
            .map(|&e| e as u32)
            .collect();
        (Monomial::new(exponents), term.high)
    };
    let equation = |(i, terms): (usize, &Vec<Term>)| {
        &Polynomial::from_terms(2 * n, terms.iter().map(term)) + &Polynomial::variable(2 * n, n + i)
    };
    let equations: Vec<_> = wishes.target.iter().enumerate().map(equation).collect();
    let generator = &mut wishes.seed.stream(0);
    let constants: Vec<_> = (0..n).map(|_| random_unit(generator)).collect();
    let most = wishes.max_paths as usize;
    let fibre = traced_fibre(&equations, &constants, most, wishes.seed, wishes.control)?;
    Ok(fibre.map(|fibre| StartSystem::constants(&constants, fibre)))
}

/// The program with the two parameters t and 1 − t.
fn compile(start: &StartSystem, target: &Target) -> Program {
    let mut compiler = Compiler::new(target.unknowns, 2, 1);
    let t = target.unknowns as Slot;
    let polynomials: Vec<_> = target
        .polynomials
        .iter()
        .map(|terms| compiler.polynomial(terms))
        .collect();
    let values = (start.equations.iter().zip(&target.rows))
        .map(|(factors, row)| {
            let factors: Vec<_> = factors
                .iter()
                .map(|terms| compiler.polynomial(terms))
                .collect();
            let pairs = [
                (t, compiler.product(&factors)),
                (t + 1, compiler.combination(row, &polynomials)),
            ];
            compiler.products(&pairs)
        })
        .collect();
    compiler.finish(values)
}

/// Tracks on from the regular endpoints, from one t to another, and returns the new paths with their places.
fn continue_regular(
    tracker: &Tracker,
    paths: &[Path],
    [from, to]: [f64; 2],
    report: &(dyn Fn() + Sync),
) -> Vec<(usize, Path)> {
    let places: Vec<_> = (0..paths.len())
        .filter(|&i| paths[i].is_regular())
        .collect();
    let departures = |k: usize, departure: &mut Departure| {
        departure.point.copy_from_slice(&paths[places[k]].point);
        departure
            .base
            .copy_from_slice(&[to, 1.0 - to].map(Complex64::from));
        departure
            .slope
            .copy_from_slice(&[from - to, to - from].map(Complex64::from));
    };
    let continued = tracker.track(places.len(), &departures, report);
    places.into_iter().zip(continued).collect()
}
