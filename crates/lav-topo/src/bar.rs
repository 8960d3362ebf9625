//! Bars, and the cycles that stand for them.

use std::cmp::Ordering;

use lav_core::sort::Arrange;

/// A class that exists for `birth` ≤ ε < `death`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bar {
    /// The length of the edge at which it appears.
    pub birth: f64,
    /// The length at which it is filled in; infinite if it outlives the filtration.
    pub death: f64,
}

impl Bar {
    /// `death` − `birth`.
    pub fn length(&self) -> f64 {
        self.death - self.birth
    }

    pub(crate) fn longest_first(&self, other: &Self) -> Ordering {
        (other.length().total_cmp(&self.length())).then(self.birth.total_cmp(&other.birth))
    }
}

/// Makes the bars those of the filtration up to `threshold`.
pub(crate) fn truncate(bars: &mut Vec<Bar>, threshold: f64) {
    bars.retain(|bar| bar.birth <= threshold);
    for bar in bars.iter_mut().filter(|bar| bar.death > threshold) {
        bar.death = f64::INFINITY;
    }
    bars.arrange_by(Bar::longest_first);
}

/// A cycle that stands for a bar: it exists from the birth on, and bounds from the death on.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// The dimension, at least 1.
    pub dim: usize,
    /// The place of its bar in `bars[dim]`.
    pub bar: usize,
    /// Each simplex as indices of the input's points. Their order gives the orientation.
    pub simplices: Vec<Vec<usize>>,
    /// The coefficient of each simplex, from 1 to the modulus less 1.
    pub coefficients: Vec<u32>,
}

impl Cycle {
    /// The points that form the hole, in increasing order.
    pub fn points(&self) -> Vec<usize> {
        let mut points = self.simplices.concat();
        points.arrange();
        points.dedup();
        points
    }
}
