//! The constants of distances to a variety.

// Projection

/// Points between polls of the control.
pub(super) const BLOCK: usize = 256;
/// Singular values of the Jacobian that differ by this factor are on different sides of its rank.
pub(super) const RANK_GAP: f64 = 0.05;
/// Singular values this far below the first are zero.
pub(super) const ROUNDING: f64 = 1e-12;

// Nearest points

/// Distances this close are equal, and the solved critical point is preferred.
pub(super) const TIE: f64 = 1e-12;
/// Ends of paths are real, or one point, to within this.
pub(super) const RESOLUTION: f64 = 1e-6;
/// The tangent part that the direction to a critical point may have.
pub(super) const SLOPE: f64 = 1e-5;

// Offsets

/// Centres of curvature farther off than this many radii of the curve are left out: near an
/// inflection they run to infinity, and would outweigh all others in a fit.
pub(super) const FARTHEST_CENTRE: f64 = 4.0;
