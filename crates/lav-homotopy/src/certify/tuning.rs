//! The constants of certification. They decide what is tried, never whether a proof holds.

// The list of points

/// How far a point may be from the solution it is certified for, relative to max(1, |x|∞). Without
/// a limit, any point that Newton's method happens to lead to a solution would pass for one.
pub(super) const NEARNESS: f64 = 1e-6;
/// Points between reports of progress.
pub(super) const BATCH: usize = 512;

// The test

/// Newton steps before the test. The point is meant to be a solution already.
pub(super) const NEWTON_STEPS: usize = 3;
/// Times that the radii are widened before the test is given up.
pub(super) const INFLATIONS: usize = 5;
/// The least radius, for a coordinate that is exactly zero: far above the subnormal numbers.
pub(super) const LEAST_RADIUS: f64 = 1e-270;
/// Exact evaluation is tried only up to this sum of squared term degrees, as its cost follows that.
pub(super) const EXACT_WORK: usize = 4_000_000;
