//! The constants of the decomposition of a sample.

// Sizes and the budget

/// The rows on which sizes are measured.
pub(super) const PROBES: usize = 128;
/// Noise is never taken to be less than this share of the largest coordinate.
pub(super) const LEAST_NOISE: f64 = 4.0 * f64::EPSILON;
/// The default budget is this much work, in paths × multiplications per step, within these bounds:
/// five to ten seconds of one core.
pub(super) const DEFAULT_WORK: usize = 50_000_000;
pub(super) const DEFAULT_PATHS: (usize, usize) = (500, 40_000);

// Coordinates

/// Linear equations with singular values below this share of the largest are dependent.
pub(super) const DEPENDENT: f64 = 1e-9;
/// A spread of at most this many times the noise, or this share of the largest, is no spread.
pub(super) const FLAT_NOISE: f64 = 5.0;
pub(super) const FLAT_SHARE: f64 = 1e-7;
/// Coordinates are mixed, which makes sparse equations dense, only to mend a ratio of spreads above
/// this, and only while a dense equation has at most this many terms.
pub(super) const SKEW: f64 = 4.0;
pub(super) const MAX_DENSE_TERMS: u128 = 3000;

// The errors of the equations

/// Beyond this many monomials the Vandermonde matrix is too dear, and errors are drawn at random
/// with the size of the noise at the sample: more than a fit leaves.
pub(super) const MAX_MONOMIALS: usize = 800;
/// The rows used: at least this many, and this many per monomial.
pub(super) const MIN_ROWS: usize = 2000;
pub(super) const ROWS_PER_MONOMIAL: usize = 4;
/// Polynomials that are at most this many times as large on the sample as noise makes them are
/// equations themselves, and adding them changes nothing.
pub(super) const VANISHING: f64 = 1.5;

// Reading a row

/// Nor does it count if it fixes the variety only to this distance, or to the root of the noise if
/// that is more: it is then of the size of the error in the equations.
pub(super) const VAGUE: f64 = 3e-3;
/// The share of the Jacobian matrix that is put down to rounding.
pub(super) const JACOBIAN_ROUNDING: f64 = 1e-11;
/// Noise is represented by at most this many displacements.
pub(super) const DIRECTIONS: usize = 6;
/// The step of the finite differences for second derivatives.
pub(super) const STEP: f64 = 1e-6;

// Screening long tables

/// Rows read in full. About one in 500 of the others then falls outside the envelope by chance.
pub(super) const REFERENCES: usize = 2048;
/// The margin of a row that shapes an envelope. Pivots are singular values only to within a small
/// factor, so this is several times what makes a singular value count.
pub(super) const SURE: f64 = 20.0;

// Tracking rows to witness points

/// Rows tracked in one dimension: to seed the monodromy, then in all while there is one component
/// (so that one with 1% of the rows is missed once in 400 runs), then in all if there are several.
pub(super) const ROUNDS: [usize; 3] = [16, 600, 10_000];
/// Routes tried for a row before it is left to its neighbours.
pub(super) const ATTEMPTS: usize = 3;
/// Paths also fail near the singular locus of a component that was found, so a row from which none
/// arrives counts only this much as a sign of another one.
pub(super) const LOST_WEIGHT: f64 = 0.25;

// Labels and completeness

/// A row is sure of its rank from this many standard errors on, or if it is in the surest quarter.
pub(super) const FIRM: f64 = 10.0;
/// The checked rows that must agree on the label of an unchecked one.
pub(super) const NEIGHBOURS: usize = 3;
