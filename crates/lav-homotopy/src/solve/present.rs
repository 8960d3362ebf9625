//! Endpoints as the user gets them: in the given units, free of noise, and in a fixed order.

use std::cmp::Ordering;

use lav_core::sort::Arrange;
use lav_poly::{Complex64, parse_rational};

use super::result::Solution;
use super::target::Target;
use super::tuning::{INDISTINCT, NOISE_BITS, SPARE_DIGITS};
use crate::big::Big;
use crate::points::times_power_of_two;
use crate::points::{clusters, weights};
use crate::precise::{Limit, shadow, weight};
use crate::tracker::{ERROR_MARGIN, Path};

/// The first of the largest coordinates of a projective point, given their logarithms, whatever
/// rounding makes of a tie.
fn lead(space: &[usize], log: impl Fn(usize) -> f64) -> usize {
    let largest = space.iter().map(|&i| log(i)).fold(f64::MIN, f64::max);
    (space
        .iter()
        .copied()
        .find(|&i| log(i) >= largest + 0.999_f64.log2()))
    .unwrap_or(space[0])
}

/// The solution in the given units, with parts that are mere error set to zero.
pub(crate) fn present(target: &Target, path: &Path, singular: bool, residual: f64) -> Solution {
    let Path {
        condition,
        mut accuracy,
        ..
    } = *path;
    let mut point = path.point.clone();
    let mut weights: Vec<_> = weights(&point).collect();
    let noise = if singular {
        weights
            .iter_mut()
            .for_each(|weight| *weight = weight.max(1.0));
        ERROR_MARGIN * accuracy
    } else {
        accuracy = accuracy.max(target.coefficient_error() * condition);
        ERROR_MARGIN * path.accuracy * f64::EPSILON * (1.0 + condition)
    };
    for i in 0..point.len() {
        if point[i].l1_norm() <= noise * weights[i] {
            point[i] = Complex64::ZERO;
        }
        point[i] = times_power_of_two(point[i], target.units[i]);
        weights[i] *= target.units[i].exp2();
    }
    for space in target.spaces() {
        let lead = lead(space, |i| point[i].norm().log2());
        let divisor = point[lead];
        for &i in space {
            (point[i], weights[i]) = (point[i].fdiv(divisor), weights[i] / divisor.norm());
        }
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
        multiplicity: 1,
        singular,
        residual,
        digits: None,
        condition: if singular { f64::INFINITY } else { condition },
        accuracy,
    }
}

/// The same for a point in arbitrary precision, which is returned too.
pub(super) fn present_precise(
    target: &Target,
    limit: &Limit,
    residual: f64,
) -> (Solution, Vec<Big>) {
    let mut point = limit.point.clone();
    let mut noise: Vec<_> = point
        .iter()
        .map(|x| weight(x) + limit.error + NOISE_BITS)
        .collect();
    for i in 0..point.len() {
        point[i] = point[i]
            .without_noise(noise[i])
            .doubled(target.units[i] as isize);
        noise[i] += target.units[i];
    }
    for space in target.spaces() {
        let lead = lead(space, |i| point[i].log());
        let (scale, doubt) = (point[lead].inverse(), noise[lead] - point[lead].log());
        for &i in space {
            let quotient = &point[i] * &scale;
            point[i] = quotient.without_noise((noise[i] + scale.log()).max(quotient.log() + doubt));
        }
        point[lead] = Big::integer(1, 0);
    }
    let solution = Solution {
        point: point.iter().map(Big::to_complex).collect(),
        real: point.iter().all(Big::is_real),
        multiplicity: 1,
        singular: limit.condition.is_none(),
        residual,
        condition: limit
            .condition
            .map_or(f64::INFINITY, |log| log.exp2().min(f64::MAX)),
        accuracy: f64::EPSILON,
        digits: None,
    };
    (solution, point)
}

/// Writes out the solutions that doubles cannot hold, or cannot tell from another.
pub(super) fn with_digits(solutions: Vec<(Solution, Vec<Big>)>) -> Vec<Solution> {
    let (mut solutions, points): (Vec<_>, Vec<_>) = solutions.into_iter().unzip();
    let shadows: Vec<_> = points.iter().map(|point| shadow(point)).collect();
    let shadows: Vec<_> = shadows.iter().map(Vec::as_slice).collect();
    for cluster in clusters(&shadows, &vec![INDISTINCT; shadows.len()]) {
        for &k in &cluster {
            let apart = |&other: &usize| {
                let pairs = points[k].iter().zip(&points[other]);
                pairs
                    .map(|(a, b)| (a - b).log() - a.log().max(b.log()))
                    .fold(f64::MIN, f64::max)
            };
            let nearest = cluster
                .iter()
                .filter(|&&other| other != k)
                .map(apart)
                .fold(0.0, f64::min);
            let is_held = |x: &Big| x.is_zero() || x.to_complex().norm().is_normal();
            if nearest < INDISTINCT.log2() || !points[k].iter().all(is_held) {
                let lost = -nearest.max(-1e5) * std::f64::consts::LOG10_2;
                let digits = (lost as usize + SPARE_DIGITS).max(f64::DIGITS as usize);
                solutions[k].digits = Some(points[k].iter().map(|x| x.decimals(digits)).collect());
            }
        }
    }
    solutions
}

/// Real solutions first, then by coordinates. These are compared in single precision first, so that
/// rounding errors, which vary with the seed, decide nothing.
pub(crate) fn sort(solutions: &mut [Solution]) {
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
    let written = |solution: &Solution| -> Vec<_> {
        let parts = solution.digits.iter().flatten().flatten();
        parts.map(|text| parse_rational(text).ok()).collect()
    };
    solutions.arrange_by(|a, b| {
        (b.real.cmp(&a.real))
            .then_with(|| compare(a, b, |x| f64::from(x as f32)))
            .then_with(|| compare(a, b, |x| x))
            .then_with(|| written(a).cmp(&written(b)))
    });
}
