//! Step control for one path.
//!
//! A step is a fraction of the distance ‖c₃‖/‖c₄‖ to the nearest singularity. It stands only if
//! Newton's method contracts fast from the prediction, which puts the prediction well inside the
//! basin of one path and is the guard against jumping to another. Where rounding errors come near
//! the scale on which the path bends, residuals switch to double-double. Both ideas follow Timme,
//! *Mixed Precision Path Tracking for Polynomial Homotopy Continuation*.

use lav_poly::Complex64;

use super::bundle::{Findings, Orders};
use super::tuning::{
    AIMED_CONTRACTION, BENIGN_CONDITION, CRAWL, CRAWLING_CONDITION, FIRST_BOLDNESS,
    GREATEST_BOLDNESS, GREATEST_GROWTH, GREATEST_RADIUS, LOOP_BOLDNESS, MOST_CRAWLS,
    MOST_REJECTIONS, NEGLIGIBLE_CORRECTION, NOISE_MARGIN, SHORTEST_STEP, TOLERATED_NOISE,
    WORST_CONTRACTION, WORST_CORRECTION,
};

/// Where a path is and how it has been behaving.
#[derive(Debug, Clone, Default)]
pub(super) struct Stepper {
    pub time: Complex64,
    /// The time being tried and its distance from `time`.
    trial: Complex64,
    length: f64,
    /// The unit of the accepted expansion and of the one on trial.
    unit: f64,
    trial_unit: f64,
    /// The distance to the nearest singularity; 0 until the first round.
    radius: f64,
    boldness: f64,
    /// 1 by default, halved for each level of caution.
    daring: f64,
    /// Whether the next round uses double-double, and whether every round must.
    extended: bool,
    pub insists_on_precision: bool,
    /// Whether the path is on a loop around t = 0.
    circles: bool,
    pub condition: f64,
    /// ‖dx/dt‖.
    speed: f64,
    /// An estimate of the relative error of the point.
    pub error: f64,
    /// Whether Newton's method contracted fast in the last round.
    pub contracted: bool,
    /// Whether the point is as accurate as the precision allows.
    pub settled: bool,
    /// Whether a round has been spent on the spot since the last move.
    polished: bool,
    /// Rounds in a row without moving, and rejected.
    pub stays: u32,
    pub rejections: u32,
    crawls: u32,
    pub steps: usize,
}

impl Stepper {
    pub(super) fn new(time: f64, caution: u32) -> Self {
        let daring = 0.5_f64.powi(caution.min(8) as i32);
        let mut stepper = Self {
            daring,
            unit: 1.0,
            ..Self::default()
        };
        stepper.restart(time);
        stepper
    }

    /// Begins afresh at a point that has just been placed.
    pub(super) fn restart(&mut self, time: f64) {
        *self = Self {
            time: time.into(),
            unit: if time > 0.0 { time.min(1.0) } else { self.unit },
            boldness: FIRST_BOLDNESS * self.daring,
            daring: self.daring,
            extended: self.extended,
            insists_on_precision: self.insists_on_precision,
            steps: self.steps,
            ..Self::default()
        };
    }

    /// Begins a loop around t = 0 at a point that has just been placed.
    pub(super) fn restart_on_loop(&mut self, radius: f64) {
        self.insists_on_precision = true;
        self.restart(radius);
        (self.circles, self.boldness) = (true, LOOP_BOLDNESS * self.daring);
    }

    /// How many steps are due where a path without caution is due `steps`.
    pub(super) fn allowance(&self, steps: usize) -> usize {
        (steps as f64 / self.daring) as usize
    }

    /// The length of the step that is expected to succeed.
    pub(super) fn reach(&self) -> f64 {
        self.boldness * self.radius
    }

    /// ‖t·dx/dt‖: roughly the way left to the endpoint.
    pub(super) fn drift(&self) -> f64 {
        self.speed * self.time.l1_norm()
    }

    /// Whether the next round uses double-double.
    pub(super) fn needs_precision(&self) -> bool {
        self.extended || self.insists_on_precision
    }

    pub(super) fn is_stuck(&self) -> bool {
        self.rejections >= MOST_REJECTIONS
            || self.crawls >= MOST_CRAWLS
            || self.reach() <= SHORTEST_STEP * self.time.l1_norm()
    }

    /// The time within reach that is nearest to `goal`.
    pub(super) fn toward(&self, goal: Complex64) -> Complex64 {
        let (way, reach) = (goal - self.time, self.reach());
        match way.norm_sqr().sqrt() {
            length if length <= reach => goal,
            // Two equal steps are safer than a long one and a short one.
            length if length <= 2.0 * reach => self.time + way * 0.5,
            length => self.time + way * (reach / length),
        }
    }

    /// Orders a step to `time`, or more Newton steps if the path is there already.
    pub(super) fn order(&mut self, time: Complex64, orders: &mut Orders, lane: usize) {
        // Repeated rejections may be the fault of the point left behind.
        let time = if self.rejections >= 2 && !self.polished {
            self.time
        } else {
            time
        };
        let step = time - self.time;
        (self.trial, self.length) = (time, step.norm_sqr().sqrt());
        self.trial_unit = if self.radius > 0.0 {
            self.radius.min(1.0)
        } else {
            self.unit
        };
        self.extended |= self.insists_on_precision;
        orders.time.set(lane, time);
        orders.step.set(lane, step / self.unit);
        orders.unit.0[lane] = self.trial_unit;
        orders.extended.0[lane] = f64::from(self.extended);
    }

    /// Decides whether the round stands, and adapts the step size and the precision.
    pub(super) fn judge(&mut self, findings: &Findings, lane: usize) -> bool {
        let [first, second, third] = findings.updates.map(|update| update.0[lane]);
        let [c1, _, c3, c4] = findings.coefficients.map(|norm| norm.0[lane]);
        let (travel, condition) = (findings.travel.0[lane], findings.condition.0[lane]);
        let moving = self.length > 0.0;
        self.steps += 1;
        self.polished |= !moving;
        self.stays = if moving { 0 } else { self.stays + 1 };

        if self.condition < CRAWLING_CONDITION {
            self.crawls = 0;
        } else if self.length < CRAWL * self.daring * self.time.l1_norm() {
            self.crawls += 1;
        }

        // A wild prediction must not excuse itself by its own bad condition.
        let trusted = if moving {
            condition.min(100.0 * self.condition + 100.0)
        } else {
            condition
        };
        let precision = if self.extended { f64::EPSILON } else { 1.0 };
        let noise = f64::EPSILON * (4.0 + NOISE_MARGIN * precision * trusted);
        let negligible = noise.max(NEGLIGIBLE_CORRECTION * travel);
        let finite = (first + second + third + condition + c1 + c3 + c4).is_finite();
        self.contracted = finite
            && second <= negligible.max(WORST_CONTRACTION * self.daring * first)
            && third <= negligible.max(0.5 * second);
        let near = first <= WORST_CORRECTION * travel + 10.0 * self.error + noise;

        let tried = self.length / self.radius;
        if !finite || moving && !(self.contracted && near) {
            self.rejections += 1;
            self.settled = false;
            if moving {
                self.boldness = tried * if second < first { 0.5 } else { 0.3 };
                // The noise may have been underestimated.
                self.extended |= second < 1e3 * noise;
            }
            return false;
        }

        if moving {
            self.polished = false;
            // The contraction grows with the fifth power of the step; the fourth root errs safely.
            let contraction = if second > negligible {
                second / first
            } else {
                0.0
            };
            let ratio = AIMED_CONTRACTION * self.daring * self.daring / contraction;
            let fitted = tried * ratio.sqrt().sqrt().min(2.0);
            let boldness = if ratio > 1.0 {
                fitted.max(self.boldness)
            } else {
                fitted
            };
            let greatest = if self.circles {
                LOOP_BOLDNESS
            } else {
                GREATEST_BOLDNESS
            };
            self.boldness = boldness.min(greatest * self.daring);
        }
        // Terms of the series that stay below the noise say nothing about singularities.
        let radius = self.trial_unit * (c3 / c4).max((noise / c4).sqrt().sqrt());
        let limit = if self.radius > 0.0 {
            GREATEST_GROWTH * self.radius
        } else {
            f64::INFINITY
        };
        self.radius = radius.min(limit).min(GREATEST_RADIUS);
        (self.time, self.unit, self.rejections) = (self.trial, self.trial_unit, 0);
        (self.condition, self.speed) = (condition, c1 / self.unit);

        let left = third * (third / second).min(1.0);
        self.settled = third <= noise || self.contracted && left <= f64::EPSILON;
        self.settled &= self.extended || !self.insists_on_precision;
        self.error = left.max(f64::EPSILON * (1.0 + precision * condition));
        let scale = (self.speed * self.radius).min(1.0);
        self.extended =
            condition > BENIGN_CONDITION && f64::EPSILON * condition > TOLERATED_NOISE * scale;
        true
    }
}
