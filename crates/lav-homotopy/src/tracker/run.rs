//! Keeping the lanes of each thread filled with paths.
//!
//! A round in double-double costs all lanes the same, whichever needs it. So a path that comes to
//! need it waits, until enough others do to fill the lanes for a while.

use std::sync::atomic::{AtomicUsize, Ordering};

use lav_core::Control;
use lav_core::parallel::InParallel;
use lav_poly::Complex64;

use super::bundle::{Bundle, Orders};
use super::course::{Lane, Next, PathState};
use super::path::Path;
use super::settings::{Route, Settings};
use super::tuning::{MOST_WAITING, TORIC_START};
use crate::lanes::{LANES, Pack, Real};
use crate::program::Program;

/// The start of one path and the route of its parameters.
pub(crate) struct Departure {
    pub point: Vec<Complex64>,
    pub base: Vec<Complex64>,
    pub slope: Vec<Complex64>,
}

/// Fills in the departure of the path with a given index.
pub(crate) type Departures<'a> = &'a (dyn Fn(usize, &mut Departure) + Sync);

/// A path that has left its lane, with the time that it is to go to next.
struct Waiting {
    index: usize,
    state: PathState,
    time: Complex64,
    saved: Vec<Complex64>,
}

/// A square program with the rules for tracking its paths.
pub(crate) struct Tracker<'a> {
    pub program: &'a Program,
    pub settings: Settings,
    pub control: &'a Control,
}

impl Tracker<'_> {
    /// Tracks `count` paths and returns them in order. `on_finish` is called once for each.
    pub(crate) fn track(
        &self,
        count: usize,
        departures: Departures,
        on_finish: &(dyn Fn() + Sync),
    ) -> Vec<Path> {
        let next = AtomicUsize::new(0);
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
        let work = || self.work(&take, departures, on_finish);
        let finished: Vec<_> = match count.div_ceil(LANES).min(rayon::current_num_threads()) {
            0 | 1 => vec![work()],
            workers => (0..workers).par_map(|_| work()).collect(),
        };
        let mut paths = vec![Path::stopped(); count];
        for (index, path) in finished.into_iter().flatten() {
            paths[index] = path;
        }
        paths
    }

    fn work(
        &self,
        take: &dyn Fn() -> Option<usize>,
        departures: Departures,
        on_finish: &dyn Fn(),
    ) -> Vec<(usize, Path)> {
        let mut finished = Vec::new();
        let mut indices: [_; LANES] = std::array::from_fn(|_| take());
        if indices[0].is_none() {
            return finished;
        }
        let mut bundle = Bundle::new(self.program, self.settings.route);
        let mut states: [PathState; LANES] = Default::default();
        let mut orders = Orders {
            time: Pack::ONE,
            step: Pack::ZERO,
            unit: Real::ONE,
            extended: Real::ZERO,
        };
        let mut departure = Departure {
            point: vec![Complex64::ZERO; self.program.unknowns],
            base: vec![Complex64::ZERO; self.program.parameters],
            slope: vec![Complex64::ZERO; self.program.parameters],
        };
        let (mut waiting, mut is_their_turn) = (Vec::<Waiting>::new(), false);
        // With no new path to take its place, a path keeps its lane.
        let mut has_more = self.settings.route != Route::Standstill;
        let mut is_new = [true; LANES];
        while indices.iter().any(Option::is_some) && self.control.stopped().is_none() {
            let mut some_lane_ends = false;
            for lane in 0..LANES {
                let Some(index) = indices[lane] else { continue };
                if std::mem::take(&mut is_new[lane]) {
                    departures(index, &mut departure);
                    let state = &mut states[lane];
                    self.begin(&departure, &mut bundle, state, lane);
                    state.stepper.order(state.stepper.time, &mut orders, lane);
                }
                some_lane_ends |= orders.time.get(lane) == Complex64::ZERO;
            }
            bundle.round(&orders, some_lane_ends);
            bundle.accept(Real(std::array::from_fn(|lane| {
                f64::from(
                    indices[lane].is_some() && states[lane].stepper.judge(&bundle.findings, lane),
                )
            })));
            for lane in 0..LANES {
                let Some(index) = indices[lane] else { continue };
                let mut place = Lane {
                    bundle: &mut bundle,
                    index: lane,
                    settings: &self.settings,
                };
                let state = &mut states[lane];
                match state.advance(&mut place) {
                    Next::Go(time)
                        if has_more && !is_their_turn && state.stepper.needs_precision() =>
                    {
                        waiting.push(Waiting {
                            index,
                            state: std::mem::take(state),
                            time,
                            saved: bundle.save(lane),
                        });
                    }
                    Next::Go(time) => {
                        state.stepper.order(time, &mut orders, lane);
                        continue;
                    }
                    Next::Finish(path) => {
                        finished.push((index, path));
                        on_finish();
                    }
                }
                is_their_turn =
                    waiting.len() >= MOST_WAITING || is_their_turn && !waiting.is_empty();
                indices[lane] = if is_their_turn { None } else { take() };
                has_more &= is_their_turn || indices[lane].is_some();
                (is_new[lane], orders.extended.0[lane]) = (indices[lane].is_some(), 0.0);
                if !is_new[lane]
                    && let Some(path) = waiting.pop()
                {
                    bundle.restore(lane, &path.saved);
                    (indices[lane], *state) = (Some(path.index), path.state);
                    state.stepper.order(path.time, &mut orders, lane);
                }
            }
        }
        finished
    }

    fn begin(
        &self,
        departure: &Departure,
        bundle: &mut Bundle,
        state: &mut PathState,
        lane: usize,
    ) {
        bundle.set_route(lane, &departure.base, &departure.slope);
        bundle.place(lane, &departure.point);
        let (time, horizon) = match self.settings.route {
            Route::Segment => (1.0, 1.0),
            Route::Standstill => (0.0, 1.0),
            Route::Toric => {
                let fastest = departure
                    .slope
                    .iter()
                    .fold(1.0, |most: f64, slope| most.max(slope.re));
                (TORIC_START, 3.0 / fastest)
            }
        };
        state.begin(time, horizon, self.settings.caution);
    }
}
