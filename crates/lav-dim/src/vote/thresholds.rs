//! The numbers that decide a vote, and whether it is firm.

// The gap in a neighbourhood.
/// The ratio of consecutive singular values that counts as a gap in a large neighbourhood.
pub(super) const GAP: f64 = 0.4;
/// With ν points more than a d-plane needs, a sample of greater dimension shows a ratio below t
/// with a chance of about (t / `GAP`)^ν. This is the chance that is accepted.
pub(super) const FALSE_GAP: f64 = 0.025;
/// Eigenvalues of a Gram matrix this far below the largest are rounding errors.
pub(super) const ROUNDING: f64 = 1e-13;
/// Thickness is put down to curvature if a quadric leaves less than this share of its variance.
pub(super) const UNEXPLAINED: f64 = 0.5;

// The scale at which to read.
/// Growth slower than this dimension means empty space: the radius has jumped to another cluster.
pub(super) const JUMP: f64 = 0.5;
/// An estimate that falls below this fraction when the size doubles is still measuring noise.
pub(super) const STILL_FALLING: f64 = 0.88;
/// Distances that give a dimension off by more than this factor are not those of a random sample.
pub(super) const IRREGULAR: f64 = 1.6;
/// Uneven sampling hides up to a fifth of the dimensions below a gap from the estimators. A gap
/// further above them marks the end of the curvature, not of the tangent space.
pub(super) const GAP_ABOVE: f64 = 1.25;
/// A layer thinner than this, relative to its width, is a noisy copy of something thin.
pub(super) const THIN: f64 = 0.2;
/// A boundary alone does not lower local estimates to this fraction.
pub(super) const THINNER: f64 = 0.72;

// The agreement of the estimators.
/// Estimators further apart than this factor leave the dimension undetermined.
pub(super) const DISCORD: f64 = 1.45;
/// Twice the spread of log-density that chance gives an even sample in neighbourhoods of 16.
pub(super) const EVEN: f64 = 1.2;
/// An estimate this many times the span comes from tied distances, and is not worth showing.
pub(super) const ABSURD: f64 = 100.0;

// Parts of different dimensions.
/// A group whose estimate is this far above the vote may have a greater dimension.
pub(super) const ABOVE: f64 = 0.75;

// The rival "a thick layer".
/// Thickness over width. Below the first the layer is the better reading, and below the second it is
/// a possible one. A solid has more than a half, even at its boundary.
pub(super) const LAYER: [f64; 2] = [0.25, 0.33];
