//! The numbers that decide which shape is named, each with its reason.

// What is fitted, and what is accepted.

/// Rows times squared columns that are fitted: 100,000 points of space.
pub(super) const MOST_WORK: usize = 900_000;
/// However wide the table, this many rows are.
pub(super) const LEAST_KEPT: usize = 1000;
/// With fewer rows, patterns in the residuals would go unseen, so the degree must be known.
pub(super) const ROWS_TO_SEE_PATTERNS: usize = 64;
/// Nor may the scatter then exceed this share of the sample's radius, or any lump would be a line.
pub(super) const THIN: f64 = 0.1;
/// Whatever the degree, rows that leave the span of a shape by this share of their radius are not it.
pub(super) const BEYOND: f64 = 0.3;
/// A radius must be this multiple of its error and of the scatter, or the shape is degenerate.
pub(super) const RESOLVED: f64 = 2.0;

// The choice among shapes.

/// The chance of refuting a shape that is true.
pub(super) const SIGNIFICANCE: f64 = 1e-3;
/// First guesses are made and compared on this many rows.
pub(super) const TRIAL_ROWS: usize = 400;
/// A torus is set against the general quartic, whose descent is slow, on this many.
pub(super) const QUARTIC_ROWS: usize = 4000;
/// Of the guesses for one form, this many are followed to their minimum.
pub(super) const STARTS: usize = 2;
/// A guess whose cost is this many times that of the general fit is not followed.
pub(super) const HOPELESS: f64 = 100.0;
/// Guesses are right to about this share of the size of the sample, however exact the rows.
pub(super) const GUESS_ERROR: f64 = 1e-5;
/// A general surface can run twice through one layer of noise, which leaves 1 − 2/π of the cost.
/// Only one that gains more than this factor is known to be another surface.
pub(super) const DOUBLED: f64 = 4.0;

// First guesses.

/// Added to the diagonal of a Gram matrix, relative to it, to keep it definite.
pub(super) const RIDGE: f64 = 1e-12;
