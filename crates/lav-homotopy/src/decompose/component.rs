//! An irreducible component as a witness set, and the membership test.

use std::sync::Arc;

use lav_core::parallel::InParallel;
use lav_core::{Control, Error, Result, Seed, ensure};
use lav_poly::Complex64;

use super::problem::Chart;
use super::tuning::{GREATEST_ERROR, MEMBERSHIP_SLICES, NEARBY, NEARLY_DONE, TOLERANCE};
use crate::points::random_unit;
use crate::witness::follow::Route;
use crate::witness::model::{Local, Model};
use crate::witness::vector::{Slice, Vector, angle, random_slice, unit};

/// An irreducible component, given by the points in which a random linear space meets it.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Component {
    /// The dimension; projective for a projective system.
    pub dimension: usize,
    /// The number of witness points: the degree if the trace test passed, else a lower bound.
    pub degree: usize,
    /// Whether the trace test passed. If not, this may be several components.
    pub trace_passed: bool,
    /// 1 if the component is reduced. Otherwise the multiplicity along it of as many random
    /// combinations of the equations as its codimension.
    pub multiplicity: usize,
    /// The witness points; if projective, scaled to largest coordinate 1.
    #[cfg_attr(feature = "serde", serde(serialize_with = "crate::serialize::points"))]
    pub points: Vec<Vec<Complex64>>,
    /// The linear space, as `dimension` rows (a₁, …, aₙ, b) with a·x + b = 0; b is 0 if projective.
    #[cfg_attr(feature = "serde", serde(serialize_with = "crate::serialize::points"))]
    pub slice: Vec<Vec<Complex64>>,
    #[cfg_attr(feature = "serde", serde(skip))]
    witness: Witness,
}

/// The witness set in scaled homogeneous coordinates, lifted if the model is deflated.
#[derive(Debug, Clone)]
pub(super) struct Witness {
    pub(super) chart: Arc<Chart>,
    pub(super) model: Arc<Model>,
    pub(super) slice: Slice,
    pub(super) points: Vec<Vector>,
}

impl Component {
    pub(super) fn new(witness: Witness, trace_passed: bool, multiplicity: usize) -> Self {
        Self {
            dimension: witness.slice.len(),
            degree: witness.points.len(),
            trace_passed,
            multiplicity,
            points: witness
                .points
                .iter()
                .map(|x| witness.chart.outward(x))
                .collect(),
            slice: witness
                .slice
                .iter()
                .map(|form| witness.chart.form_outward(form))
                .collect(),
            witness,
        }
    }

    /// Whether a point, known to about nine digits, lies on this component: whether a witness point
    /// arrives at it when the slice is moved through it.
    pub fn contains(&self, point: &[Complex64]) -> Result<bool> {
        let chart = &self.witness.chart;
        ensure!(
            point.len() == chart.variables(),
            "the point has {} coordinates, but the system has {} variables",
            point.len(),
            chart.variables()
        );
        let x = chart.inward(point);
        ensure!(
            x.iter().all(|x| x.is_finite()),
            "the point must be finite, and not zero if projective"
        );
        self.holds(&x, 0.0, Seed::default(), &Control::new()).ok_or_else(|| {
            Error::Numerical("the membership test is undecided: the witness set is incomplete or its paths fail".into())
        })
    }

    /// The membership test for a unit vector with this error; `None` if it is undecided.
    pub(super) fn holds(
        &self,
        x: &[Complex64],
        error: f64,
        seed: Seed,
        control: &Control,
    ) -> Option<bool> {
        let Witness {
            model,
            slice,
            points,
            ..
        } = &self.witness;
        let distance = |y: &[Complex64]| angle(&unit(y[..x.len()].to_vec()), x);
        let error = error.max(TOLERANCE);
        if slice.is_empty() {
            return Some(points.iter().any(|y| distance(y) <= error));
        }
        (0..MEMBERSHIP_SLICES).find_map(|attempt| {
            let rng = &mut seed.derive("membership").stream(attempt);
            let target = random_slice(rng, slice.len(), x.len(), &[x.to_vec()]);
            let route = Route::new(slice, random_unit(rng), &target);
            let arrives = |start: &Vector| match route.follow(model, start, control) {
                Ok(end) => {
                    let uncertainty = Local::new(&model.forms, &target, &end)?.uncertainty(error);
                    let near = distance(&end) <= uncertainty.min(NEARBY);
                    (!near || distance(&end) <= GREATEST_ERROR).then_some(near)
                }
                Err(stall) => (stall.remaining <= NEARLY_DONE && distance(&stall.point) <= NEARBY)
                    .then_some(true),
            };
            let ends: Vec<_> = points.iter().par_map(arrives).collect();
            let sure = self.trace_passed && ends.iter().all(Option::is_some);
            ends.contains(&Some(true))
                .then_some(true)
                .or(sure.then_some(false))
        })
    }
}
