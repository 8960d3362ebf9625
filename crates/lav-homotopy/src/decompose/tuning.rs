//! The constants of the irreducible decomposition.

// Size

/// Slices are dense, so each step of a path costs the cube of the number of variables.
pub(super) const MAX_VARIABLES: usize = 200;

// Repetition

/// A run that loses a path to an unlucky slice is repeated, up to this many runs in all.
pub(super) const ATTEMPTS: u64 = 4;
/// So few failures are bad luck, not a feature of the system, and are worth this many runs.
pub(super) const FEW_FAILURES: usize = 2;
pub(super) const ATTEMPTS_IF_FEW: u64 = 10;

// Isolated points

/// Isolated points are left to the solver, which uses exact coefficients and sparse start systems,
/// unless it needs more paths than the cascade and more than this.
pub(super) const FEW_PATHS: usize = 256;

// Exact counts, in steps of about a nanosecond

/// What the test for finitely many solutions gets with short coefficients, where it only saves time.
pub(super) const QUICK_COUNT: f64 = 5e6;
/// What it gets with long ones, as does the count on each slice.
pub(super) const SLICE_COUNT: f64 = 3e8;

// The cascade

/// A linear equation of which less than this is left by the earlier ones follows from them.
pub(super) const DEPENDENT: f64 = 1e-12;
/// A regular endpoint solves all equations if its relative residual is below this multiple of its
/// condition number, kept within these bounds.
pub(super) const RESIDUAL_PER_CONDITION: f64 = 1e-14;
pub(super) const RESIDUAL_BOUNDS: (f64, f64) = (1e-12, 1e-9);
/// Singular endpoints this close are one point, or at infinity, and solve the equations to this residual.
pub(super) const SINGULAR_ERROR: f64 = 1e-5;
/// A regular endpoint is at infinity if its homogenising coordinate is below this share of it.
pub(super) const INFINITE_IF_REGULAR: f64 = 1e-12;
/// A path with a residual of the size of rounding is next to the zero set.
pub(super) const ARRIVED: f64 = 1e-14;

// The membership test

/// The error that a point under test may have, in the scaled coordinates.
pub(super) const TOLERANCE: f64 = 1e-9;
/// A path that stalls with at most this much left, and this near the point, is running into it.
/// Off the component, a random slice through the point would have no singular point at all.
pub(super) const NEARLY_DONE: f64 = 1e-3;
pub(super) const NEARBY: f64 = 0.1;
/// However ill-conditioned its end, a path that misses by more than this proves no membership.
pub(super) const GREATEST_ERROR: f64 = 1e-4;
/// Slices tried before membership is left undecided.
pub(super) const MEMBERSHIP_SLICES: u64 = 4;

// Deflation

/// Deflation ends when the system outgrows these; each round can double both.
pub(super) const MAX_DEFLATED_VARIABLES: usize = 300;
pub(super) const MAX_TERMS: usize = 200_000;
pub(super) const MAX_ROUNDS: usize = 32;
/// A gradient counts if it is at least this share of the change that a unit step makes in it.
/// Singular endpoints are good to about eight digits at worst.
pub(super) const SIGNIFICANT: f64 = 1e-6;
