//! The constants of monodromy over parameters.

// Loops

/// New nodes lie at these distances in turn, relative to the parameters, as branch points may be near
/// or far.
pub(super) const LOOP_SIZES: [f64; 4] = [1.0, 4.0, 1.0, 16.0];
/// With few solutions a loop often fixes them all, so the search also needs this many fruitless
/// paths before it ends.
pub(super) const FRUITLESS_PATHS: usize = 400;
/// Regular endpoints are good to eleven digits, so those this close are the same.
pub(super) const SAME_POINT: f64 = 1e-9;
/// Paths per batch: enough to keep all lanes full.
pub(super) const BATCH: usize = 1 << 14;
/// The default limit on solutions: about 2 GB of them.
pub(super) const MOST_SOLUTIONS: usize = 2_000_000;

// The first solution

/// Random points from which Newton's method is tried, and its steps from each.
pub(super) const FIRST_POINTS: u64 = 20;
pub(super) const NEWTON_STEPS: usize = 100;
/// It has converged with a residual this small, relative to the terms.
pub(super) const CONVERGED: f64 = 1e-14;

// The trace test

/// With the test to end the search, fruitless loops end it only after this many.
pub(super) const PATIENCE_WITH_TRACE: usize = 16;
/// How far the hyperplane moves. A point's second difference is about the square of this.
pub(super) const TRACE_STEP: f64 = 0.25;
/// The rounding error of the trace must be below this share of a typical point's term. It is about
/// the chance that a missing point goes unseen.
pub(super) const TRACE_SHARPNESS: f64 = 1e-4;
