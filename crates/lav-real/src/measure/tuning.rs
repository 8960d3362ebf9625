//! The constants of volumes and samples.

// Volume

/// Slices before the variance is trusted, and the unit in which more are added.
pub(super) const FIRST_SLICES: u64 = 2048;
/// Weights are rounded to multiples of this, so that sums are exact in any order.
pub(super) const QUANTUM: f64 = 1.0 / (1u64 << 26) as f64;
/// With a larger share of failed slices there is no estimate worth giving.
pub(super) const MOST_FAILURES: f64 = 0.2;

// Uniform samples

/// Batches in the first round and in the largest.
pub(super) const ROUND_BATCHES: [u64; 2] = [2, 64];
/// Trials after which a variety that the survey found empty is taken to be so.
pub(super) const EMPTY_AFTER: u64 = 16_384;
/// 4 GB of coordinates.
pub(super) const MOST_NUMBERS: usize = 1 << 29;

// Points from the slices of a volume

/// Slices are added in multiples of this, so that few are tracked beyond what the accuracy needs.
pub(super) const UNIT: u64 = 256;

// Drawing plane curves

/// The most that the tangent turns in one step, in radians.
pub(super) const TURN: f64 = 0.02;
/// The longest and the shortest step, as shares of the curve's radius. A cusp ends a branch.
pub(super) const STEPS: [f64; 2] = [0.005, 1e-8];
pub(super) const MOST_VERTICES: usize = 50_000;
/// The evolute is cut off at this many radii of the curve, lest it dwarf the curve in a picture.
pub(super) const VIEW: f64 = 2.0;
