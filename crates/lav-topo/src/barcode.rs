//! The result: bars, cycles, and how they were obtained.

use crate::bar::{Bar, Cycle};
use crate::engine::Strategy;
use crate::outline::Outline;

/// The points that stood in for the whole input.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Landmarks {
    /// Their indices in the input, in the order of choice.
    pub indices: Vec<usize>,
    /// The greatest distance from a point to its nearest landmark.
    pub covering_radius: f64,
    /// Twice the covering radius, which bounds the bottleneck distance to the Rips barcode of all
    /// the points. `None` for witness and ellipsoid complexes, and where the triangle inequality is
    /// not known to hold.
    pub error_bound: Option<f64>,
}

/// The persistence barcode of a filtered flag complex.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Barcode {
    /// For each dimension from 0, the bars of positive length, longest first.
    pub bars: Vec<Vec<Bar>>,
    /// The cycles asked for, by dimension and then by bar.
    pub cycles: Vec<Cycle>,
    /// The prime of the coefficient field.
    pub modulus: u32,
    /// Where the filtration was cut, if that may have left bars unfinished.
    pub threshold: Option<f64>,
    /// Whether time or work ran out, so that `threshold` is lower than was asked.
    pub cut_short: bool,
    /// What a length of 1 is in the units of the input: the diameter if scaled, else 1.
    pub scale: f64,
    /// The landmarks, if not all points were used.
    pub landmarks: Option<Landmarks>,
    /// The number of vertices of the complex.
    pub vertices: usize,
    /// The number of edges that had to be looked at.
    pub edges: usize,
    /// The strategy that was used.
    pub strategy: Strategy,
    pub(crate) outline: Outline,
}

impl Barcode {
    /// The Betti numbers of the complex at `epsilon`.
    pub fn betti_at(&self, epsilon: f64) -> Vec<usize> {
        let alive = |bar: &&Bar| bar.birth <= epsilon && epsilon < bar.death;
        (self
            .bars
            .iter()
            .map(|bars| bars.iter().filter(alive).count()))
        .collect()
    }
}
