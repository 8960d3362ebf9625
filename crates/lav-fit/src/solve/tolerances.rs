//! The numbers that steer a fit and decide its errors, each with its reason.

// The nearest point of the zero set.

/// The foot has settled once it moves by this share of the distance, whose error is the square.
pub(super) const SETTLED: f64 = 1e-4;
/// Near the zero set it settles in two or three rounds.
pub(super) const MOST_ROUNDS: usize = 24;
/// Far outside a bend the feet swing to and fro, so from this round on they move half way.
pub(super) const HALVE_FROM: usize = 4;
/// A gradient with no more than this share outside the span of the others adds no condition.
pub(super) const DEPENDENT: f64 = 1e-10;

// The descent.

/// Short arcs, whose valleys are long and bent, take a few dozen steps, and some of those fail.
pub(super) const MOST_TRIALS: usize = 100;
/// The descent ends once a full step is this share of a standard error.
pub(super) const CONVERGED: f64 = 0.01;
/// The first damping after a failed step, and the last, relative to columns of length 1.
pub(super) const LEAST_DAMPING: f64 = 1e-10;
pub(super) const MOST_DAMPING: f64 = 1e3;
/// Singular values below this share of the greatest are rounding errors.
pub(super) const SINGULAR: f64 = 1e-14;
/// Multiplications allowed to one step, and entries to its Jacobian.
pub(super) const STEP_WORK: usize = 400_000_000;
pub(super) const JACOBIAN_ENTRIES: usize = 4_000_000;
/// Whatever the work, this many rows are kept for each parameter.
pub(super) const ROWS_PER_PARAMETER: usize = 4;

// The covariance.

/// With this many rows for each parameter, the sandwich and the bound weigh the same.
pub(super) const TRUST_IN_DEVIATIONS: f64 = 10.0;
/// The relative variance of a squared residual is 2 for normal noise, 0.8 for rounding, and 0 for
/// two thin layers. Below this it is no noise.
pub(super) const HOLLOW: f64 = 0.5;

// Correlated rows.

/// Σ products / √Σ products² beyond this happens by chance at one scale in two thousand.
pub(super) const SIGNIFICANT: f64 = 3.3;
/// Blocks are this many halvings coarser than the last scale with a visible correlation, as the
/// test loses its power before the correlation ends.
pub(super) const MARGIN: u32 = 3;
/// From 8 to 64 blocks: fewer give no estimate, and more add no precision worth their bias.
pub(super) const BLOCK_LEVELS: (u32, u32) = (3, 6);
/// A block is taken to hold at most this share of the information on any parameter.
pub(super) const MOST_LEVERAGE: f64 = 0.99;
