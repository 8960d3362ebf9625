//! The constants of the reach.

// The search

/// Climbs to a maximum of curvature, from the most curved points and from points far apart.
pub(super) const CLIMBS: usize = 8;
/// Symmetry repeats a width a few times; a family repeats it without end.
pub(super) const PER_WIDTH: usize = 8;
/// Lengths this close are equal, and curvatures this small are zero.
pub(super) const SAME: f64 = 1e-7;
/// A bound must be lower than the reach by this share to show that a candidate was missed.
pub(super) const UNDERCUT: f64 = 1e-4;
/// Bottlenecks whose ends are within this share of their width are one.
pub(super) const SAME_ENDS: f64 = 1e-3;

// Bottlenecks

/// Starts taken for each of the two reasons: a small ball fits between them, or they are nearly normal.
pub(super) const STARTS: usize = 160;
/// Partners are chosen apart for each range of lengths, lest the wide bottlenecks hide the narrow.
pub(super) const LENGTH_CLASSES: usize = 12;
pub(super) const MOST_ITERATIONS: usize = 50;
/// Curvatures of the distance below this are those along a family of bottlenecks.
pub(super) const FLAT: f64 = 1e-7;
/// A height is the root of a difference of squares, and so has half the digits of its chord.
pub(super) const HEIGHT_ERROR: f64 = 1e-7;
/// The least error of a landed point.
pub(super) const POINT_ERROR: f64 = 1e-13;
/// Ends that come within this share of their first distance have met on the diagonal.
pub(super) const COLLAPSED: f64 = 1e-6;
/// However inexact the equations, a chord must be normal to within this angle.
pub(super) const MOST_SLANT: f64 = 1e-4;
/// Steps along a narrow gap are lengthened by at most the reciprocal of this.
pub(super) const LEAST_BEND: f64 = 1e-3;

// The critical equations of a curve

/// The cofactor expansion of the tangent takes (width − 1)! products.
pub(super) const WIDEST: usize = 7;
/// A path through a polynomial counts once for every so many of its terms.
pub(super) const TERMS_PER_PATH: f64 = 60.0;
/// Solutions this close to real are tried as starts; refinement decides.
pub(super) const NEARLY_REAL: f64 = 1e-4;
/// Pairs closer than this are on the diagonal, where paths end with few correct digits.
pub(super) const DIAGONAL: f64 = 1e-5;
/// The misfit allowed to a solution, which may be multiple and have few digits.
pub(super) const ON_CURVE: f64 = 1e-5;
/// A squared width with a smaller relative imaginary part is real.
pub(super) const REAL_WIDTH: f64 = 1e-6;
/// A coefficient below this share of its summands is what rounding left of a zero.
pub(super) const CANCELLED: f64 = 1e-13;

// Tracing a curve

/// All pairs of steps are compared, which for this many takes about a second.
pub(super) const MOST_STEPS: usize = 20_000;
/// Within a step the curvature may rise above its values at the ends, but not by this factor.
pub(super) const CURVATURE_MARGIN: f64 = 1.25;
