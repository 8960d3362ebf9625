//! Endpoints as the user gets them: in the given units, free of noise, and in a fixed order.

use std::cmp::Ordering;

use lav_poly::Complex64;

use super::Solution;
use super::classify::Group;
use crate::scaling::times_power_of_two;
use super::target::Target;
use crate::evaluator::Evaluator;
use crate::points::weights;
use crate::tracker::{ERROR_MARGIN, Path};

/// The solution in the given units, with parts that are mere error set to zero.
pub(super) fn present(
    target: &Target,
    evaluator: &Evaluator,
    group: &Group,
    multiplicity: usize,
) -> Solution {
    let Path {
        condition,
        mut accuracy,
        ..
    } = *group.best;
    let mut point = group.best.point.clone();
    let mut weights: Vec<_> = weights(&point).collect();
    let noise = if group.singular {
        weights
            .iter_mut()
            .for_each(|weight| *weight = weight.max(1.0));
        ERROR_MARGIN * accuracy
    } else {
        accuracy = accuracy.max(target.coefficient_error() * condition);
        ERROR_MARGIN * group.best.accuracy * f64::EPSILON * (1.0 + condition)
    };
    for i in 0..point.len() {
        if point[i].l1_norm() <= noise * weights[i] {
            point[i] = Complex64::ZERO;
        }
        point[i] = times_power_of_two(point[i], target.units[i]);
        weights[i] *= target.units[i].exp2();
    }
    if target.projective {
        // The first of the largest coordinates, whatever rounding makes of a tie.
        let largest = point.iter().map(|x| x.norm()).fold(0.0, f64::max);
        let lead = point
            .iter()
            .position(|x| x.norm() >= 0.999 * largest)
            .unwrap_or(0);
        let divisor = point[lead];
        point.iter_mut().for_each(|x| *x = x.fdiv(divisor));
        weights.iter_mut().for_each(|weight| *weight /= largest);
        point[lead] = Complex64::ONE;
    }
    let real = point
        .iter()
        .zip(&weights)
        .all(|(x, weight)| x.im.abs() <= ERROR_MARGIN * accuracy * weight);
    for x in &mut point {
        let negligible = |part: f64| part.abs() <= accuracy * x.l1_norm();
        *x = Complex64::new(
            if negligible(x.re) { 0.0 } else { x.re },
            if real || negligible(x.im) { 0.0 } else { x.im },
        );
    }
    Solution {
        point,
        real,
        multiplicity,
        singular: group.singular,
        residual: evaluator.residual(&group.best.point),
        condition: if group.singular {
            f64::INFINITY
        } else {
            condition
        },
        accuracy,
    }
}

/// Real solutions first, then by coordinates. These are compared in single precision first, so that
/// rounding errors, which vary with the seed, decide nothing.
pub(super) fn sort(solutions: &mut [Solution]) {
    let compare = |a: &Solution, b: &Solution, round: fn(f64) -> f64| {
        let pairs = a
            .point
            .iter()
            .zip(&b.point)
            .flat_map(|(x, y)| [(x.re, y.re), (x.im, y.im)]);
        let mut orders = pairs.map(|(x, y)| round(x).total_cmp(&round(y)));
        orders
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    };
    solutions.sort_by(|a, b| {
        (b.real.cmp(&a.real))
            .then_with(|| compare(a, b, |x| f64::from(x as f32)))
            .then_with(|| compare(a, b, |x| x))
    });
}
