//! The numbers that steer the search for a change of coordinates, each with its reason.

// Candidates, and their confirmation.

/// The most entries in the tensors of the generators.
pub(super) const MOST_ENTRIES: f64 = 2e6;
/// The most points that are used.
pub(super) const POINTS: usize = 500;
/// The multiplications allowed to all candidates, and the fixed cost of a substitution in them.
pub(super) const WORK: u64 = 4_000_000_000;
pub(super) const OVERHEAD: u64 = 50_000;
/// Random starts for one candidate, and the number of near misses that rule it out.
pub(super) const STARTS: u64 = 60;
pub(super) const NEAR_MISSES: usize = 4;
/// The forms may be free of the variables beyond a fall of their moments by this factor.
pub(super) const GAP: f64 = 100.0;
/// The entry's equations may miss the points by this multiple of the noise.
pub(super) const TOLERANCE: f64 = 2.0;
/// The relative error of exact data, after the arithmetic that made them and that of the map.
pub(super) const ROUNDING: f64 = 1e-10;

// The search for a map.

/// Balancing ends when each eigenvalue of the moment is this near to their mean, or after these steps.
pub(super) const BALANCED: f64 = 3e-3;
pub(super) const BALANCING_STEPS: usize = 300;
/// The weight of the constant, relative to a coordinate. It must be below 1.
pub(super) const CONSTANT_WEIGHT: f64 = 0.3;
/// An ascent ends after these steps, or when one gains less than this share of what is missing.
pub(super) const ASCENT_STEPS: usize = 200;
pub(super) const STALLED: f64 = 1e-3;
/// Newton's method takes over when the mean squared sine between the spaces is below this.
pub(super) const NEAR: f64 = 0.02;
/// It doubles the digits in each step.
pub(super) const NEWTON_STEPS: usize = 10;
/// Conjugate gradients end after these steps, or at this share of the first squared residual.
pub(super) const GRADIENT_STEPS: usize = 30;
pub(super) const SOLVED: f64 = 1e-6;
/// A change of a map that moves the points this much less than another is a symmetry of the entry.
pub(super) const SYMMETRY: f64 = 1e-6;
/// A map is corrected on the points by at most this share of itself.
pub(super) const GREATEST_CORRECTION: f64 = 1e-2;
