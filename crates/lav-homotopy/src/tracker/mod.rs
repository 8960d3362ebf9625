//! Following the solutions of F(x; p(t)) = 0 down to t = 0.
//!
//! Each thread keeps one path in each of its vector lanes. A round does the same arithmetic in all
//! lanes (`bundle`); then each path judges its step (`step`) and chooses the next (`pilot`). A lane
//! whose path has ended takes the next one from a shared counter. Rounds allocate nothing.

mod bundle;
mod endgame;
mod factor;
mod path;
mod course;
mod step;

use std::sync::atomic::{AtomicUsize, Ordering};

use lav_core::Control;
use lav_poly::Complex64;
use rayon::prelude::*;

use crate::lanes::{LANES, Pack, Real};
use crate::program::Program;
use bundle::{Bundle, Orders};
use course::{Next, Pilot, Seat};

pub(crate) use path::{ERROR_MARGIN, retrack};
pub use path::{Path, PathStatus};

/// A toric path starts where the slowest term has decayed by e to this power, below 10⁻⁶.
const TORIC_START: f64 = 14.0;

/// How each parameter depends on t.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    /// base + slope·t, from t = 1.
    Segment,
    /// base·exp(−slope·t), from large t. Slopes are real, and 0 or at least 1.
    Toric,
    /// The end of a segment: the point is only refined there, in double-double.
    Standstill,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings {
    pub route: Route,
    pub endgame: bool,
    /// Each level halves the steps.
    pub caution: u32,
    /// The relative error of the target's coefficients. Roots that it could merge are singular.
    pub coefficient_error: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            route: Route::Segment,
            endgame: false,
            caution: 0,
            coefficient_error: f64::EPSILON,
        }
    }
}

/// The start of one path and the route of its parameters.
pub(crate) struct Departure {
    pub point: Vec<Complex64>,
    pub base: Vec<Complex64>,
    pub slope: Vec<Complex64>,
}

/// Fills in the departure of the path with a given index.
pub(crate) type Timetable<'a> = &'a (dyn Fn(usize, &mut Departure) + Sync);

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
        timetable: Timetable,
        on_finish: &(dyn Fn() + Sync),
    ) -> Vec<Path> {
        let next = AtomicUsize::new(0);
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
        let work = || self.work(&take, timetable, on_finish);
        let finished: Vec<_> = match count.div_ceil(LANES).min(rayon::current_num_threads()) {
            0 | 1 => vec![work()],
            workers => (0..workers).into_par_iter().map(|_| work()).collect(),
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
        timetable: Timetable,
        on_finish: &dyn Fn(),
    ) -> Vec<(usize, Path)> {
        let mut finished = Vec::new();
        let mut indices: [_; LANES] = std::array::from_fn(|_| take());
        if indices[0].is_none() {
            return finished;
        }
        let mut bundle = Bundle::new(self.program, self.settings.route);
        let mut pilots: [Pilot; LANES] = Default::default();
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
        let mut boarding = [true; LANES];
        while indices.iter().any(Option::is_some) && self.control.stopped().is_none() {
            let mut some_lane_ends = false;
            for lane in 0..LANES {
                let Some(index) = indices[lane] else { continue };
                if std::mem::take(&mut boarding[lane]) {
                    timetable(index, &mut departure);
                    let pilot = &mut pilots[lane];
                    self.board(&departure, &mut bundle, pilot, lane);
                    pilot.stepper.order(pilot.stepper.time, &mut orders, lane);
                }
                some_lane_ends |= orders.time.get(lane) == Complex64::ZERO;
            }
            bundle.round(&orders, some_lane_ends);
            bundle.accept(Real(std::array::from_fn(|lane| {
                f64::from(
                    indices[lane].is_some() && pilots[lane].stepper.judge(&bundle.findings, lane),
                )
            })));
            for lane in 0..LANES {
                let Some(index) = indices[lane] else { continue };
                let mut seat = Seat {
                    bundle: &mut bundle,
                    lane,
                    settings: &self.settings,
                };
                match pilots[lane].advance(&mut seat) {
                    Next::Go(time) => pilots[lane].stepper.order(time, &mut orders, lane),
                    Next::Finish(path) => {
                        finished.push((index, path));
                        on_finish();
                        (indices[lane], boarding[lane]) = (take(), true);
                        orders.extended.0[lane] = 0.0;
                    }
                }
            }
        }
        finished
    }

    fn board(&self, departure: &Departure, bundle: &mut Bundle, pilot: &mut Pilot, lane: usize) {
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
        pilot.begin(time, horizon, self.settings.caution);
    }
}
