//! The trace test in arbitrary precision.
//!
//! As a slice moves parallel to itself, the sum of its points on a union of components moves along a
//! straight line, and the sum of any other set does not (Sommese, Verschelde and Wampler, *Symmetric
//! Functions Applied to Decomposing Solution Sets of Polynomial Systems*).

use lav_core::Control;
use lav_poly::Complex64;
use rayon::prelude::*;

use super::homotopy::Homotopy;
use super::newton::Corrector;
use super::tuning::{CORRECTION, GUARD_BITS, NOISE_BITS, TRACE_STEP};
use super::vector::{exactly, weight};
use crate::big::Big;

/// Whether the second differences in τ of these simple roots cancel, to `depth` bits.
pub(crate) fn trace_is_linear(
    homotopy: &Homotopy,
    points: &[Vec<Complex64>],
    depth: f64,
    control: &Control,
) -> bool {
    let step = Big::power_of_two(TRACE_STEP);
    let difference = |point: &Vec<Complex64>| {
        let corrector = &mut Corrector::new(homotopy, f64::INFINITY, control);
        corrector.set_bits(depth + GUARD_BITS - 2.0 * TRACE_STEP);
        let middle = corrector.settle(&exactly(point), &Big::default(), CORRECTION)?;
        let left = corrector.settle(&middle.x, &-&step, CORRECTION)?;
        let right = corrector.settle(&middle.x, &step, CORRECTION)?;
        let second = |(i, x): (usize, &Big)| &(&left.x[i] - x) + &(&right.x[i] - x);
        let size = middle.x.iter().map(weight).fold(0.0, f64::max);
        Some((
            middle.x.iter().enumerate().map(second).collect::<Vec<_>>(),
            size + middle.error,
        ))
    };
    let Some(differences) = points
        .par_iter()
        .map(difference)
        .collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let error = differences
        .iter()
        .map(|pair| pair.1)
        .fold(f64::MIN, f64::max);
    let sum = |i: usize| {
        differences
            .iter()
            .fold(Big::default(), |sum, pair| &sum + &pair.0[i])
    };
    (0..homotopy.program.unknowns).all(|i| sum(i).log() <= error + NOISE_BITS)
}
