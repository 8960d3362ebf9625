//! Sizes of vectors, as logarithms to base 2.
//!
//! A coordinate is measured against its modulus or 1, whichever is larger. That is a metric of the
//! Riemann sphere and no tolerance: distances in it are compared only with errors and other distances.

use lav_poly::Complex64;

use crate::big::{Big, DOUBLES};

/// Squares of doubles up to 2 to this power do not overflow.
const LARGEST_SHADOW: isize = 400;

pub(crate) fn weight(x: &Big) -> f64 {
    x.rough_log().max(0) as f64
}

pub(super) fn exactly(point: &[Complex64]) -> Vec<Big> {
    point.iter().map(|&z| Big::new(z, DOUBLES)).collect()
}

/// The size of a displacement from `at`.
pub(super) fn norm(vector: &[Big], at: &[Big]) -> f64 {
    let logs = vector.iter().zip(at).map(|(v, x)| v.log() - weight(x));
    logs.fold(f64::NEG_INFINITY, f64::max)
}

/// The distance between two points.
pub(crate) fn gap(a: &[Big], b: &[Big]) -> f64 {
    let logs = a.iter().zip(b).map(|(a, b)| (a - b).log() - weight(a));
    logs.fold(f64::NEG_INFINITY, f64::max)
}

/// The point in doubles, with huge coordinates shortened. Points that are close have close shadows.
pub(crate) fn shadow(point: &[Big]) -> Vec<Complex64> {
    let shorten = |x: &Big| {
        let excess = x.log() - LARGEST_SHADOW as f64;
        (x * &Big::power_of_two(-excess.max(0.0))).to_complex()
    };
    point.iter().map(shorten).collect()
}
