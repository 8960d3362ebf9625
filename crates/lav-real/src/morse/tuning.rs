//! The constants of the Morse routes. Lengths are in the frame, where the variety has about unit size.

// When the equations count as singular.

pub(super) use crate::local::manifold::{LEAST_MAGNITUDE, ROUNDING};

/// The error of a value, relative to the sum of its terms, in equations from which a repeated factor was divided out numerically.
pub(super) const DEFLATED_ROUNDING: f64 = 1e-11;
/// Bootstrap draws of the error, which then is known to an eighth of its size.
pub(super) const DRAWS: usize = 32;
/// The errors of a fit are estimated on this many rows, and refused beyond this many monomials.
pub(super) const FIT_ROWS: usize = 1500;
pub(super) const FIT_MONOMIALS: u128 = 1000;
/// Steps towards a singular point, and how many may pass without halving the gradient. Convergence
/// to a cusp is linear.
pub(super) const SINGULAR_STEPS: usize = 150;
pub(super) const SINGULAR_PATIENCE: usize = 10;

// The height and its critical points.

/// The height's matrix differs from the identity by this much, which breaks every symmetry and
/// leaves it well conditioned.
pub(super) const ANISOTROPY: f64 = 0.4;
/// For a ball, the height differs from the squared distance by these shares, in turn.
pub(super) const BALL_DISTORTIONS: [f64; 4] = [1e-3, 1e-4, 1e-5, 1e-5];
/// Solutions with a smaller imaginary part, relative to their size, are real.
pub(super) const REAL: f64 = 1e-8;
/// The end of a path to a multiple solution, or of a stalled one, may be off by this much.
pub(super) const ROUGH: f64 = 1e-3;
/// A path that stalls with less than this left is close to its end, or on its way to infinity.
pub(super) const NEARLY_ARRIVED: f64 = 1e-6;
/// One that stalls this far out has diverged: double precision could not follow the variety there.
pub(super) const HORIZON: f64 = 1e6;
/// Newton steps to a critical point of inexact equations.
pub(super) const NEWTON_STEPS: usize = 25;
/// Coefficients and pivots below this are what rounding left of a zero, when linear equations are eliminated.
pub(super) const ELIMINATED: f64 = 1e-9;
/// Paths allowed for finding the dimensions of all components of redundant equations.
pub(super) const DECOMPOSITION_PATHS: usize = 20_000;

// Paths on the variety.

/// The most by which the Jacobian may change in a step, as ‖J₀⁺(J − J₀)‖. Between two sheets it
/// changes by 1, so no step crosses. Steps aim at two thirds of this.
pub(super) const MOST_CHANGE: f64 = 0.3;
/// A step is at most this multiple of the last, so that the change cannot leap past the limit.
pub(super) const STEP_GROWTH: f64 = 1.6;
/// A step covers at most this share of the way to the nearest critical point, and so passes none.
pub(super) const APPROACH: f64 = 0.7;
/// A path has reached a critical point within these shares of the distance to the next critical
/// point and of the distance to the next sheet.
pub(super) const CAPTURE: [f64; 2] = [0.25, 0.1];
/// Gauss–Newton iterations after a step; with so small a change four are the rule.
pub(super) const CORRECTIONS: usize = 10;
/// Steps of one path. A gap of 10⁻⁶ all along takes a few thousand.
pub(super) const MOST_STEPS: usize = 50_000;
/// Steps for a dense trace of a curve are cut into this many.
pub(super) const SUBDIVISIONS: usize = 4;

// Level sets of a singular hypersurface.

/// The level lies this far from the values that count as zero towards the first that does not, on
/// a logarithmic scale; attempts alternate.
pub(super) const LEVELS: [f64; 2] = [0.85, 0.7];
/// The first critical value is taken to be at most this, which keeps the level sets near the variety.
pub(super) const HIGHEST_LEVEL: f64 = 1e-2;

// The net.

/// Points are this share of the local feature size apart. Sheets are then four spacings apart, and
/// the gaps of the net close at a little over two.
pub(super) const SPACING: f64 = 0.5;
/// In projective space it is at most this, as the shortest loop that does not contract has length π.
pub(super) const PROJECTIVE_FEATURE: f64 = 0.55;
/// The spacing grows by at most this factor from a point to the next, as the feature size is 1-Lipschitz.
pub(super) const SPACING_GROWTH: f64 = 1.3;
/// Tries for a neighbour of each point, times 2 to the dimension: enough to leave no wide gap.
pub(super) const TRIES: usize = 8;
