//! Comparing exponent vectors.

use std::cmp::Ordering;

/// The graded reverse lexicographic order on exponent vectors of equal degree.
#[inline]
pub fn revlex(a: &[u32], b: &[u32]) -> Ordering {
    b.iter().rev().cmp(a.iter().rev())
}

/// Whether the monomial with exponents `a` divides that with exponents `b`.
#[inline]
pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(x, y)| x <= y)
}
