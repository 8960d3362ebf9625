//! The constants of the solver.

// Tracking

/// Each thread keeps eight dense Jacobian matrices and factors them twice per step.
pub(super) const MOST_UNKNOWNS: usize = 500;
/// Paths per thread that pass through all stages together. Lanes idle only at the end of a batch,
/// and a stopped run keeps the batches before.
pub(super) const BATCH: usize = 1024;
/// Progress is reported once for this many paths.
pub(super) const REPORT_INTERVAL: u64 = 64;
/// More precision cannot help where the coefficients are rounded, but another start system can.
/// Such systems of up to this many paths are solved again if they lose one, this many times at most.
pub(super) const RESTART_PATHS: usize = 2000;
pub(super) const RESTARTS: u64 = 2;

// Endpoints in double precision

/// The mean of a loop is trusted to no more than this, with exact and with rounded coefficients: the
/// mean of the roots into which rounding splits a multiple root depends a little on the loop.
pub(super) const BEST_LOOP_ERROR: [f64; 2] = [1e-13, 1e-10];
/// An equation holds if moving the point by this multiple of its error could make it vanish.
pub(super) const VANISHING_MARGIN: f64 = 100.0;
/// The error allowed to any endpoint in that test. Exact systems are then tested again, precisely.
pub(super) const LEAST_ERROR: f64 = 1e-14;
/// The relative error allowed to floating-point coefficients, which earlier arithmetic has rounded.
pub(super) const ROUNDED_COEFFICIENTS: f64 = 1e-14;
/// Endpoints less accurate than this may not all have been grouped rightly.
pub(super) const TRUSTED_ACCURACY: f64 = 1e-10;
/// A coordinate is vague unless it exceeds its error by this factor. It might be zero, and is
/// computed again.
pub(super) const SIGNIFICANT: f64 = 1e8;

// The test for isolation

/// Lost paths may have been bound for any point. The test allows for up to this many.
pub(super) const MOST_MISSING_PATHS: usize = 24;
/// Multiplications granted to the test at one point, about a second's worth. A square system gets
/// less, as it can be sliced instead, at about this cost per path and unknown.
pub(super) const MOST_WORK: f64 = 1e9;
pub(super) const SLICING_WORK: f64 = 1e4;
/// What the points share that remain undecided after both.
pub(super) const LAST_RESORT_WORK: f64 = 1e10;
/// What one point gets in arbitrary precision: a few seconds' worth.
pub(super) const MOST_PRECISE_WORK: f64 = 3e7;
/// A row counts towards the rank if it exceeds its estimated error this many times, or the ceiling.
pub(super) const RANK_MARGIN: f64 = 1e3;
pub(super) const RANK_CEILING: f64 = 1e-6;
/// Paths of a sliced system that are tracked at a time; one solution among them is enough.
pub(super) const SLICE_BATCH: usize = 64;

// The exact count, in steps of about a nanosecond

/// What it gets when only the count can spare the work in arbitrary precision, when it is a check on
/// verdicts that stand without it, and when those verdicts have already met a curve.
pub(super) const NEEDED_COUNT: f64 = 6e9;
pub(super) const CHECKING_COUNT: f64 = 3e8;
pub(super) const CHECKING_CURVE: f64 = 2e7;
/// What it gets in a second try, if those verdicts include an isolated multiple root.
pub(super) const CLUSTER_COUNT: f64 = 2e9;

// Arbitrary precision

/// Coefficients of up to this many bits are short. Twice as many are about what the endgame in
/// double precision resolves, so its verdicts stand for them where no exact count is known.
pub(super) const SHORT_HEIGHT: f64 = 20.0;
/// Verdicts must hold to twice the bits of the coefficients, since roots δ apart need δ in the
/// coefficients and are within δ² of a double root; and to this many more.
pub(super) const SPARE_DEPTH: f64 = 96.0;
/// With an exact count to say whether that was enough, the first try goes no deeper than this.
pub(super) const FIRST_DEPTH: f64 = 384.0;
/// A point is within this many bits of its estimated error.
pub(super) const NOISE_BITS: f64 = 16.0;
/// Products of short numbers granted to all paths together: about half a minute of one core.
pub(super) const PRECISE_WORK: f64 = 5e8;
/// Double precision hands a path over at the last of these values of log₂ t that it reaches. Each
/// level of caution leaves out two.
pub(super) const HANDOVER_TIMES: [f64; 5] = [-2.0, -6.0, -12.0, -20.0, -28.0];
/// Points this close in double precision are compared in full. Solutions this close are written out
/// in decimal, with so many digits beyond the first that differs.
pub(super) const INDISTINCT: f64 = 1e-12;
pub(super) const SPARE_DIGITS: usize = 7;
