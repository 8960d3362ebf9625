//! Following a witness point while its slice moves: S(t) = (1 − t)·γ·A + t·B.
//!
//! The predictor is the cubic Taylor polynomial of the path, whose coefficients also set the step;
//! the corrector is Gauss–Newton. A step stands only if the corrector contracts at once and the
//! path still heads the way that was predicted, which a crossing sheet would not.

use lav_core::Control;
use lav_poly::Complex64;

use super::forms::ORDERS;
use super::model::{Local, Model, Obstacle, settle};
use super::tuning::{CONTRACTION, MAX_STEPS, SETTLED, SHORTEST_STEP, STRIDE, SWERVE};
use super::vector::{Slice, Vector, add, apply, difference, norm, reject, unit};

/// Where a path that could not be finished came to rest.
pub(crate) struct Stall {
    pub(crate) point: Vector,
    /// What was left of t ∈ [0, 1].
    pub(crate) remaining: f64,
    pub(crate) obstacle: Obstacle,
}

/// A straight segment between two slices.
pub(crate) struct Route {
    to: Slice,
    velocity: Slice,
}

impl Route {
    /// The forms of `from` are multiplied by `turn`, which changes the route but not its ends.
    pub(crate) fn new(from: &[Vector], turn: Complex64, to: &[Vector]) -> Self {
        let mut velocity = to.to_vec();
        velocity
            .iter_mut()
            .zip(from)
            .for_each(|(form, old)| add(form, -turn, old));
        Self {
            to: to.to_vec(),
            velocity,
        }
    }

    fn slice(&self, remaining: f64) -> Slice {
        let mut slice = self.to.clone();
        slice
            .iter_mut()
            .zip(&self.velocity)
            .for_each(|(form, v)| add(form, -remaining, v));
        slice
    }

    /// The first Taylor coefficients of the path through `x`.
    fn series(&self, model: &Model, local: &Local, x: Vector) -> Vec<Vector> {
        let mut series = vec![x];
        while series.len() < ORDERS {
            let values = match series.len() {
                1 => vec![Complex64::ZERO; model.forms.count()],
                _ => model.forms.next_order(&series),
            };
            let offsets = forms_at(&self.velocity, &series[series.len() - 1]);
            series.push(local.cancel(&values, &offsets));
        }
        series
    }

    /// The series after a step of length `h` that leaves `remaining`, unless the step is too long.
    fn advance(
        &self,
        model: &Model,
        series: &[Vector],
        h: f64,
        remaining: f64,
    ) -> Option<(Local, Vec<Vector>)> {
        let (mut x, mut heading) = (series[0].clone(), vec![Complex64::ZERO; series[0].len()]);
        for (k, coefficient) in series.iter().enumerate().skip(1) {
            add(&mut x, h.powi(k as i32), coefficient);
            add(&mut heading, k as f64 * h.powi(k as i32 - 1), coefficient);
        }
        let length = norm(&x);
        let (mut x, slice) = (unit(x), self.slice(remaining));
        let local = Local::new(&model.forms, &slice, &x)?;
        let first = local.step();
        add(&mut x, 1.0, &first);
        let second = local.cancel(&model.forms.values(&x), &forms_at(&slice, &x));
        add(&mut x, 1.0, &second);
        let contracts = norm(&second) <= CONTRACTION * norm(&first) + SETTLED
            && norm(&first) <= CONTRACTION * h * norm(&series[1]) + SETTLED;
        if !contracts {
            return None;
        }
        let mut x = unit(x);
        let local = Local::new(&model.forms, &slice, &x)?;
        add(&mut x, 1.0, &local.step());
        let next = self.series(model, &local, unit(x));
        heading.iter_mut().for_each(|v| *v /= length);
        let miss = norm(&difference(&reject(heading, &next[0]), &next[1]));
        (miss <= SWERVE * norm(&next[1]) + SETTLED).then_some((local, next))
    }

    /// The end of the path that starts at or near `start`.
    pub(crate) fn follow(
        &self,
        model: &Model,
        start: &[Complex64],
        control: &Control,
    ) -> Result<Vector, Stall> {
        let settled = |remaining: f64, x: &[Complex64]| {
            let stall = |obstacle| Stall {
                point: x.to_vec(),
                remaining,
                obstacle,
            };
            let (end, local) = settle(&model.forms, &self.slice(remaining), x)
                .ok_or_else(|| stall(Obstacle::Singular))?;
            model.check(&local, &end).map_err(stall)?;
            Ok((end, local))
        };
        let mut remaining = 1.0;
        let (x, local) = settled(remaining, start)?;
        let mut series = self.series(model, &local, x);
        let (mut limit, mut obstacle) = (1.0, Obstacle::Singular);
        for _ in 0..MAX_STEPS {
            let [speed, bend, twist] = [1, 2, 3].map(|k| norm(&series[k]));
            let radius = (speed / bend)
                .min((speed / twist).sqrt())
                .min(speed.recip());
            let h = (STRIDE * radius).min(limit).min(remaining);
            if h < SHORTEST_STEP.min(remaining) || control.stopped().is_some() {
                break;
            }
            match self.advance(model, &series, h, remaining - h) {
                Some((local, next)) => {
                    if let Err(found) = model.check(&local, &next[0]) {
                        obstacle = found;
                        break;
                    }
                    (series, remaining, limit) = (next, remaining - h, 2.0 * h);
                }

                None => limit = 0.5 * h,
            }
            if remaining == 0.0 {
                return settled(remaining, &series[0]).map(|(x, _)| x);
            }
        }
        Err(Stall {
            point: series.swap_remove(0),
            remaining,
            obstacle,
        })
    }
}

fn forms_at(slice: &[Vector], x: &[Complex64]) -> Vector {
    slice.iter().map(|form| apply(form, x)).collect()
}
