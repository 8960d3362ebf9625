//! The course of one path, from its start to its verdict.
//!
//! A path first tries to reach t = 0 and to prove its endpoint regular. With the endgame on, a path
//! that cannot descends as far as the arithmetic allows, so that close or large roots are still told
//! apart, and only then is taken to diverge or to end at a singular point.

use lav_poly::Complex64;

use super::bundle::Bundle;
use super::endgame::{Descent, Loop, Verdict};
use super::path::{Path, PathStatus};
use super::settings::Settings;
use super::step::Stepper;
use super::tuning::{
    ENDGAME_BOUNDARY, FINGERPRINT_ERROR, HOPELESS_CONDITION, MOST_STEPS, PLAINLY_REGULAR,
    PROBE_DISTANCE, PROBE_MARGIN, PROBE_RETURN, SETTLING_ROUNDS, STARTING_ROUNDS, STEEPEST_DESCENT,
};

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

/// A path's lane, with the settings of the homotopy.
pub(super) struct Lane<'a, 'b> {
    pub bundle: &'a mut Bundle<'b>,
    pub index: usize,
    pub settings: &'a Settings,
}

/// The state of one path. Its buffers serve the next path in the lane.
#[derive(Default)]
pub(super) struct PathState {
    pub stepper: Stepper,
    phase: Phase,
    /// The time in which the fastest parameter changes by a large factor.
    horizon: f64,
    /// No landing is tried above this t.
    landing_time: f64,
    /// The point from which the last landing set out, and its t.
    last_point: Vec<Complex64>,
    last_time: f64,
    /// The endpoint being probed.
    candidate: Vec<Complex64>,
    scratch: Vec<Complex64>,
    fingerprint: Option<(Complex64, f64)>,
    descent: Descent,
    circle: Loop,
}

fn refill(buffer: &mut Vec<Complex64>, lane: &Lane) {
    buffer.clear();
    buffer.extend(lane.bundle.point(lane.index));
}

impl PathState {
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
    pub(super) fn advance(&mut self, lane: &mut Lane) -> Next {
        if self.stepper.steps > self.stepper.allowance(MOST_STEPS) {
            return self.verdict(lane);
        }
        match self.phase {
            Phase::Start if self.stepper.contracted => self.travel(lane),
            Phase::Start => self
                .stay(STARTING_ROUNDS)
                .unwrap_or_else(|| self.conclude(lane)),
            Phase::Travel if self.stepper.time.re == 0.0 => self.land(lane),
            Phase::Travel => self.travel(lane),
            Phase::Land => self.land(lane),
            Phase::Probe => self.probe(lane),
            Phase::Circle => self.circle(lane),
        }
    }

    /// More Newton steps on the spot, unless `rounds` of them have not helped.
    fn stay(&self, rounds: u32) -> Option<Next> {
        let hopeful = self.stepper.stays < rounds && self.stepper.rejections == 0;
        hopeful.then_some(Next::Go(self.stepper.time))
    }

    fn travel(&mut self, lane: &mut Lane) -> Next {
        self.phase = Phase::Travel;
        let (t, reach) = (self.stepper.time.re, self.stepper.reach());
        if self.stepper.is_stuck() || self.descent.has_stalled(&self.stepper) {
            return self.conclude(lane);
        }
        if !lane.settings.endgame {
            // Terms that are still invisible here must not switch on within one step.
            let goal = (0.3 * t - self.horizon).max(0.0);
            return Next::Go(self.stepper.toward(goal.into()));
        }
        let mut may_land = reach >= t && t <= self.landing_time;
        if t <= ENDGAME_BOUNDARY && self.stepper.rejections == 0 {
            if t == ENDGAME_BOUNDARY {
                if self.stepper.error > FINGERPRINT_ERROR && self.stepper.stays == 0 {
                    return Next::Go(self.stepper.time);
                }
                self.fingerprint = Some((self.projection(lane), self.stepper.error));
            }
            self.descent
                .record(&self.stepper, lane.bundle.point(lane.index));
            let is_over = self.descent.is_over(&self.stepper, lane.settings);
            if self.stepper.condition > HOPELESS_CONDITION || is_over && !may_land {
                return self.conclude(lane);
            }
            may_land &= is_over || !self.descent.nears_a_singularity(&self.stepper);
        }
        if may_land {
            refill(&mut self.last_point, lane);
            self.last_time = t;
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
    fn projection(&self, lane: &Lane) -> Complex64 {
        let terms = lane.bundle.point(lane.index).zip(&lane.bundle.phases);
        terms
            .map(|(x, phase)| x * phase / (1.0 + x.norm_sqr()).sqrt())
            .sum()
    }

    fn land(&mut self, lane: &mut Lane) -> Next {
        self.phase = Phase::Land;
        let plain = lane.bundle.findings.strict_condition.0[lane.index] <= PLAINLY_REGULAR;
        if !plain && !self.stepper.insists_on_precision {
            (self.stepper.insists_on_precision, self.stepper.settled) = (true, false);
        }
        if !self.stepper.settled {
            return self
                .stay(SETTLING_ROUNDS)
                .unwrap_or_else(|| self.back_off(lane));
        }
        if plain {
            return self.finish(lane, PathStatus::Regular);
        }
        if self.stepper.condition > HOPELESS_CONDITION {
            return self.back_off(lane);
        }
        refill(&mut self.candidate, lane);
        let (bundle, index) = (&mut *lane.bundle, lane.index);
        self.scratch.clear();
        self.scratch
            .extend(self.candidate.iter().enumerate().map(|(i, x)| {
                x + bundle.phases[i] * (PROBE_DISTANCE * bundle.weight(index, i))
                    + bundle.sensitivity(index, i)
                        * (PROBE_MARGIN * lane.settings.coefficient_error)
            }));
        bundle.place(index, &self.scratch);
        self.stepper.restart(0.0);
        self.phase = Phase::Probe;
        Next::Go(Complex64::ZERO)
    }

    fn probe(&mut self, lane: &mut Lane) -> Next {
        // Rounded coefficients split a multiple root into simple ones, and Newton's method would
        // find its way back to one of them, but slowly.
        let rounded = lane.settings.coefficient_error >= f64::EPSILON;
        if rounded && self.stepper.stays == 1 && !self.stepper.contracted {
            return self.back_off(lane);
        }
        if !self.stepper.settled {
            return self
                .stay(SETTLING_ROUNDS)
                .unwrap_or_else(|| self.back_off(lane));
        }
        let back = (lane
            .bundle
            .point(lane.index)
            .zip(&self.candidate)
            .enumerate())
        .all(|(i, (x, y))| (x - y).l1_norm() <= PROBE_RETURN * lane.bundle.weight(lane.index, i));
        if back {
            self.finish(lane, PathStatus::Regular)
        } else {
            self.back_off(lane)
        }
    }

    /// Returns to the path after a landing that found no regular point.
    fn back_off(&mut self, lane: &mut Lane) -> Next {
        if !lane.settings.endgame {
            return self.finish(lane, PathStatus::Failed);
        }
        lane.bundle.place(lane.index, &self.last_point);
        self.stepper.insists_on_precision = false;
        self.stepper.restart(self.last_time);
        self.phase = Phase::Start;
        Next::Go(self.stepper.time)
    }

    /// Ends the descent.
    fn conclude(&mut self, lane: &mut Lane) -> Next {
        if self.descent.plainly_diverges() {
            return self.finish(lane, PathStatus::Diverged);
        }
        self.next_circle(lane)
    }

    fn next_circle(&mut self, lane: &mut Lane) -> Next {
        if let Some((time, point)) = self.circle.next_start(&self.descent) {
            lane.bundle.place(lane.index, point);
            self.stepper.restart_on_loop(time);
            self.phase = Phase::Circle;
            return Next::Go(self.stepper.time);
        }
        self.verdict(lane)
    }

    /// Ends a path that has not reached a regular point.
    fn verdict(&self, lane: &Lane) -> Next {
        match self.circle.endpoint() {
            Some(limit) => Next::Finish(Path {
                point: limit.point.clone(),
                condition: f64::INFINITY,
                accuracy: limit.error,
                winding: limit.winding,
                ..self.path(lane, PathStatus::Singular)
            }),
            None if self.descent.seems_to_diverge() => self.finish(lane, PathStatus::Diverged),
            None => self.finish(lane, PathStatus::Failed),
        }
    }

    fn circle(&mut self, lane: &mut Lane) -> Next {
        if self.stepper.time == self.circle.vertex() {
            if !self.stepper.settled {
                return self
                    .stay(SETTLING_ROUNDS)
                    .unwrap_or_else(|| self.next_circle(lane));
            }
            refill(&mut self.scratch, lane);
            if self.circle.sample(&self.scratch, &self.stepper) == Verdict::Done {
                return self.next_circle(lane);
            }
        }
        if self.stepper.is_stuck() || self.circle.has_stalled(&self.stepper) {
            return self.next_circle(lane);
        }
        Next::Go(self.stepper.toward(self.circle.vertex()))
    }

    fn path(&self, lane: &Lane, status: PathStatus) -> Path {
        Path {
            status,
            point: lane.bundle.point(lane.index).collect(),
            condition: self.stepper.condition,
            accuracy: self.stepper.error,
            winding: 1,
            steps: self.stepper.steps,
            fingerprint: self.fingerprint,
        }
    }

    fn finish(&self, lane: &Lane, status: PathStatus) -> Next {
        Next::Finish(self.path(lane, status))
    }
}
