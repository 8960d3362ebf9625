//! Comparing and scaling complex points.

use std::f64::consts::TAU;

use lav_core::Generator;
use lav_poly::Complex64;

/// A coordinate's weight is its modulus, but at least this part of min(1, ‖x‖∞)…
pub(crate) const WEIGHT_FLOOR: f64 = 0.1;
/// …and at least this, so that relative errors make sense at the origin too.
pub(crate) const SMALLEST_WEIGHT: f64 = 1e-6;

/// The sizes against which errors in the coordinates are measured.
pub(crate) fn weights(point: &[Complex64]) -> impl Iterator<Item = f64> + '_ {
    let largest = point
        .iter()
        .fold(0.0, |most: f64, x| most.max(x.norm_sqr()))
        .sqrt();
    let floor = (WEIGHT_FLOOR * largest.min(1.0)).max(SMALLEST_WEIGHT);
    point.iter().map(move |x| x.norm_sqr().sqrt().max(floor))
}

/// maxᵢ |aᵢ − bᵢ| / max(1, |aᵢ|, |bᵢ|).
pub(crate) fn distance(a: &[Complex64], b: &[Complex64]) -> f64 {
    let squares = a
        .iter()
        .zip(b)
        .map(|(a, b)| (a - b).norm_sqr() / a.norm_sqr().max(b.norm_sqr()).max(1.0));
    squares.fold(0.0, f64::max).sqrt()
}

/// A uniform point of the unit circle.
pub(crate) fn random_unit(generator: &mut Generator) -> Complex64 {
    Complex64::cis(TAU * generator.uniform())
}

/// A fixed sequence on the unit circle that no structure of a system is likely to match.
pub(crate) fn spread_phase(index: usize) -> Complex64 {
    let k = index as f64 + 1.0;
    Complex64::cis(k * (k + 2.0).sqrt() * 2.399_963)
}

/// The connected groups of points, two being joined if their [`distance`] is at most the sum of
/// their radii. Groups and their members are in the order of the points.
pub(crate) fn clusters(points: &[&[Complex64]], radii: &[f64]) -> Vec<Vec<usize>> {
    // A generic linear form of the damped coordinates changes by at most 2n times the distance, so
    // each point is compared only with those whose intervals of keys meet its own.
    let n = points.first().map_or(0, |point| point.len());
    let phases: Vec<_> = (0..n).map(spread_phase).collect();
    let mut intervals: Vec<_> = (points.iter().zip(radii).enumerate())
        .map(|(index, (point, radius))| {
            let damped = point.iter().map(|x| x / x.norm_sqr().sqrt().max(1.0));
            let key: f64 = damped.zip(&phases).map(|(x, phase)| (x * phase).re).sum();
            let slack = 2.0 * n as f64 * (radius + f64::EPSILON);
            (key - slack, key + slack, index)
        })
        .collect();
    intervals.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

    let mut parents: Vec<_> = (0..points.len()).collect();
    let root = |parents: &mut [usize], mut i: usize| {
        while parents[i] != i {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        i
    };
    for (k, &(_, end, i)) in intervals.iter().enumerate() {
        for &(_, _, j) in intervals[k + 1..].iter().take_while(|other| other.0 <= end) {
            let (a, b) = (root(&mut parents, i), root(&mut parents, j));
            if a != b && distance(points[i], points[j]) <= radii[i] + radii[j] {
                parents[a.max(b)] = a.min(b);
            }
        }
    }
    let mut groups = vec![Vec::new(); points.len()];
    for i in 0..points.len() {
        groups[root(&mut parents, i)].push(i);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// Units stay well within the range of `f64`.
pub(crate) const LARGEST_EXPONENT: f64 = 1000.0;

/// z·2^exponent, in two factors because the power alone may overflow.
pub(crate) fn times_power_of_two(z: Complex64, exponent: f64) -> Complex64 {
    let half = (exponent / 2.0)
        .floor()
        .clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT);
    z * half.exp2() * (exponent - half).min(LARGEST_EXPONENT).exp2()
}
