//! The course of one path, from its start to its verdict.
//!
//! A path first tries to reach t = 0 and to prove its endpoint regular. With the endgame on, a path
//! that cannot descends as far as the arithmetic allows, so that close or large roots are still told
//! apart, and only then is taken to diverge or to end at a singular point.

use lav_poly::Complex64;

use super::bundle::Bundle;
use super::endgame::{Descent, Loop, Verdict};
use super::step::Stepper;
use super::{Path, PathStatus, Settings};

/// Below this strict condition number an endpoint is regular: at a multiple root known to
/// working precision it is at least about ε^(−1/2).
const PLAINLY_REGULAR: f64 = 1e5;
/// Above this condition number a factorisation in double precision has no correct digit.
const HOPELESS_CONDITION: f64 = 1e15;
/// A doubtful endpoint is displaced by this much, and by this multiple of what the errors of the
/// coefficients can move it. It is regular if Newton's method brings it back this near.
const PROBE_DISTANCE: f64 = 1e-11;
const PROBE_MARGIN: f64 = 30.0;
const PROBE_RETURN: f64 = 1e-14;
/// Rounds of three Newton steps granted to a start point, and to a point that should be close.
const STARTING_ROUNDS: u32 = 6;
const SETTLING_ROUNDS: u32 = 4;
/// The endgame may begin below this t. Paths that get here leave a fingerprint.
const ENDGAME_BOUNDARY: f64 = 1.0 / 32.0;
/// A path that may not land yet shrinks t by at most this factor per step.
const STEEPEST_DESCENT: f64 = 0.125;
/// Rounds granted to a path without caution. Typical paths take a few dozen.
const MOST_STEPS: usize = 5000;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
enum Phase {
    /// Correcting a point that was placed on the path.
    #[default]
    Start,
    Travel,
    /// At t = 0, converging.
    Land,
    /// At t = 0, converging again from a displaced point.
    Probe,
    /// Circling t = 0.
    Circle,
}

/// What a lane does next.
pub(super) enum Next {
    Go(Complex64),
    Finish(Path),
}

/// A path's lane, with what the pilot needs to know of the homotopy.
pub(super) struct Seat<'a, 'b> {
    pub bundle: &'a mut Bundle<'b>,
    pub lane: usize,
    pub settings: &'a Settings,
}

/// The state of one path. Its buffers serve the next path in the lane.
#[derive(Default)]
pub(super) struct Pilot {
    pub stepper: Stepper,
    phase: Phase,
    /// The time in which the fastest parameter changes by a large factor.
    horizon: f64,
    /// No landing is tried above this t.
    landing_time: f64,
    /// The point from which the last landing set out, and its t.
    runway: Vec<Complex64>,
    runway_time: f64,
    /// The endpoint being probed.
    candidate: Vec<Complex64>,
    scratch: Vec<Complex64>,
    fingerprint: Option<(Complex64, f64)>,
    descent: Descent,
    circle: Loop,
}

fn refill(buffer: &mut Vec<Complex64>, seat: &Seat) {
    buffer.clear();
    buffer.extend(seat.bundle.point(seat.lane));
}

impl Pilot {
    pub(super) fn begin(&mut self, time: f64, horizon: f64, caution: u32) {
        self.stepper = Stepper::new(time, caution);
        (self.phase, self.horizon, self.landing_time) = (Phase::Start, horizon, f64::INFINITY);
        if time == 0.0 {
            (self.phase, self.stepper.insists_on_precision) = (Phase::Land, true);
        }
        self.fingerprint = None;
        self.descent.clear();
        self.circle.clear();
    }

    /// Decides what follows the round just judged.
    pub(super) fn advance(&mut self, seat: &mut Seat) -> Next {
        if self.stepper.steps > self.stepper.allowance(MOST_STEPS) {
            return self.verdict(seat);
        }
        match self.phase {
            Phase::Start if self.stepper.contracted => self.travel(seat),
            Phase::Start => self
                .stay(STARTING_ROUNDS)
                .unwrap_or_else(|| self.conclude(seat)),
            Phase::Travel if self.stepper.time.re == 0.0 => self.land(seat),
            Phase::Travel => self.travel(seat),
            Phase::Land => self.land(seat),
            Phase::Probe => self.probe(seat),
            Phase::Circle => self.circle(seat),
        }
    }

    /// More Newton steps on the spot, unless `rounds` of them have not helped.
    fn stay(&self, rounds: u32) -> Option<Next> {
        let hopeful = self.stepper.stays < rounds && self.stepper.rejections == 0;
        hopeful.then_some(Next::Go(self.stepper.time))
    }

    fn travel(&mut self, seat: &mut Seat) -> Next {
        self.phase = Phase::Travel;
        let (t, reach) = (self.stepper.time.re, self.stepper.reach());
        if self.stepper.is_stuck() || self.descent.has_stalled(&self.stepper) {
            return self.conclude(seat);
        }
        if !seat.settings.endgame {
            // Terms that are still invisible here must not switch on within one step.
            let goal = (0.3 * t - self.horizon).max(0.0);
            return Next::Go(self.stepper.toward(goal.into()));
        }
        if t <= ENDGAME_BOUNDARY && self.stepper.rejections == 0 {
            if t == ENDGAME_BOUNDARY {
                self.fingerprint = Some((self.projection(seat), self.stepper.error));
            }
            self.descent
                .record(&self.stepper, seat.bundle.point(seat.lane));
            let hopeless = self.stepper.condition > HOPELESS_CONDITION;
            let may_land = reach >= t && t <= self.landing_time;
            if hopeless || !may_land && self.descent.is_over(&self.stepper, seat.settings) {
                return self.conclude(seat);
            }
        }
        if reach >= t && t <= self.landing_time {
            refill(&mut self.runway, seat);
            self.runway_time = t;
            self.landing_time = t * if t > 1e-3 {
                0.5
            } else {
                STEEPEST_DESCENT * STEEPEST_DESCENT
            };
            return Next::Go(Complex64::ZERO);
        }
        let next = (t - reach).max(STEEPEST_DESCENT * t);
        Next::Go(
            if t > ENDGAME_BOUNDARY {
                next.max(ENDGAME_BOUNDARY)
            } else {
                next
            }
            .into(),
        )
    }

    /// A generic linear form of the point, with large coordinates damped.
    fn projection(&self, seat: &Seat) -> Complex64 {
        let terms = seat.bundle.point(seat.lane).zip(&seat.bundle.phases);
        terms
            .map(|(x, phase)| x * phase / (1.0 + x.norm_sqr()).sqrt())
            .sum()
    }

    fn land(&mut self, seat: &mut Seat) -> Next {
        self.phase = Phase::Land;
        let plain = seat.bundle.findings.strict_condition.0[seat.lane] <= PLAINLY_REGULAR;
        if !plain && !self.stepper.insists_on_precision {
            (self.stepper.insists_on_precision, self.stepper.settled) = (true, false);
        }
        if !self.stepper.settled {
            return self
                .stay(SETTLING_ROUNDS)
                .unwrap_or_else(|| self.go_around(seat));
        }
        if plain {
            return self.finish(seat, PathStatus::Regular);
        }
        if self.stepper.condition > HOPELESS_CONDITION {
            return self.go_around(seat);
        }
        refill(&mut self.candidate, seat);
        let (bundle, lane) = (&mut *seat.bundle, seat.lane);
        self.scratch.clear();
        self.scratch
            .extend(self.candidate.iter().enumerate().map(|(i, x)| {
                x + bundle.phases[i] * (PROBE_DISTANCE * bundle.weight(lane, i))
                    + bundle.sensitivity(lane, i) * (PROBE_MARGIN * seat.settings.coefficient_error)
            }));
        bundle.place(lane, &self.scratch);
        self.stepper.restart(0.0);
        self.phase = Phase::Probe;
        Next::Go(Complex64::ZERO)
    }

    fn probe(&mut self, seat: &mut Seat) -> Next {
        // Rounded coefficients split a multiple root into simple ones, and Newton's method would
        // find its way back to one of them, but slowly.
        let rounded = seat.settings.coefficient_error >= f64::EPSILON;
        if rounded && self.stepper.stays == 1 && !self.stepper.contracted {
            return self.go_around(seat);
        }
        if !self.stepper.settled {
            return self
                .stay(SETTLING_ROUNDS)
                .unwrap_or_else(|| self.go_around(seat));
        }
        let back = (seat
            .bundle
            .point(seat.lane)
            .zip(&self.candidate)
            .enumerate())
        .all(|(i, (x, y))| (x - y).l1_norm() <= PROBE_RETURN * seat.bundle.weight(seat.lane, i));
        if back {
            self.finish(seat, PathStatus::Regular)
        } else {
            self.go_around(seat)
        }
    }

    /// Returns to the path after a landing that found no regular point.
    fn go_around(&mut self, seat: &mut Seat) -> Next {
        if !seat.settings.endgame {
            return self.finish(seat, PathStatus::Failed);
        }
        seat.bundle.place(seat.lane, &self.runway);
        self.stepper.insists_on_precision = false;
        self.stepper.restart(self.runway_time);
        self.phase = Phase::Start;
        Next::Go(self.stepper.time)
    }

    /// Ends the descent.
    fn conclude(&mut self, seat: &mut Seat) -> Next {
        if self.descent.plainly_diverges() {
            return self.finish(seat, PathStatus::Diverged);
        }
        self.next_circle(seat)
    }

    fn next_circle(&mut self, seat: &mut Seat) -> Next {
        if let Some((time, point)) = self.circle.next_start(&self.descent) {
            seat.bundle.place(seat.lane, point);
            self.stepper.insists_on_precision = true;
            self.stepper.restart(time);
            self.phase = Phase::Circle;
            return Next::Go(self.stepper.time);
        }
        self.verdict(seat)
    }

    /// Ends a path that has not reached a regular point.
    fn verdict(&self, seat: &Seat) -> Next {
        match self.circle.endpoint() {
            Some(limit) => Next::Finish(Path {
                point: limit.point.clone(),
                condition: f64::INFINITY,
                accuracy: limit.error,
                winding: limit.winding,
                ..self.path(seat, PathStatus::Singular)
            }),
            None if self.descent.seems_to_diverge() => self.finish(seat, PathStatus::Diverged),
            None => self.finish(seat, PathStatus::Failed),
        }
    }

    fn circle(&mut self, seat: &mut Seat) -> Next {
        if self.stepper.time == self.circle.vertex() {
            if !self.stepper.settled {
                return self
                    .stay(SETTLING_ROUNDS)
                    .unwrap_or_else(|| self.next_circle(seat));
            }
            refill(&mut self.scratch, seat);
            if self.circle.sample(&self.scratch, &self.stepper) == Verdict::Done {
                return self.next_circle(seat);
            }
        }
        if self.stepper.is_stuck() || self.circle.has_stalled(&self.stepper) {
            return self.next_circle(seat);
        }
        Next::Go(self.stepper.toward(self.circle.vertex()))
    }

    fn path(&self, seat: &Seat, status: PathStatus) -> Path {
        Path {
            status,
            point: seat.bundle.point(seat.lane).collect(),
            condition: self.stepper.condition,
            accuracy: self.stepper.error,
            winding: 1,
            steps: self.stepper.steps,
            fingerprint: self.fingerprint,
        }
    }

    fn finish(&self, seat: &Seat, status: PathStatus) -> Next {
        Next::Finish(self.path(seat, status))
    }
}
