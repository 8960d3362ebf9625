//! The constants of locating the real points.

// The real dimension

/// Each round of deflation lowers a multiplicity.
pub(super) const MOST_DEFLATIONS: usize = 6;
/// A step of a path costs about the cube of the number of variables. This many paths times that
/// cube take several seconds; a few paths are allowed at any size.
pub(super) const MOST_WORK: f64 = 1e8;
pub(super) const FEWEST_PATHS: u64 = 64;
/// A misfit below this at a higher dimension suggests coefficients that were rounded.
pub(super) const SUSPICIOUS: f64 = 1e-4;

// Repeated factors

/// Beyond this, dividing out a factor would cost more than the rest of the work.
pub(super) const MOST_UNKNOWNS: u128 = 1500;

// Building the variety

/// Real points, far apart, whose components are followed by monodromy.
pub(super) const SEEDS: usize = 32;
/// A unit vector with a larger last coordinate is finite, however inexact the equations.
pub(super) const AT_INFINITY: f64 = 1e-3;

// The survey of its extent

/// Random starts, which cover nine octaves of distance from the centre.
pub(super) const RANDOM_STARTS: u64 = 384;
/// Paths spent on the survey's slices, within these numbers of slices.
pub(super) const SURVEY_PATHS: usize = 1024;
pub(super) const SURVEY_SLICES: [usize; 2] = [8, 256];
/// Ascents to a farthest point, from points far apart.
pub(super) const ASCENTS: usize = 48;
/// An ascent that gets this many frame widths out has escaped.
pub(super) const ESCAPE: f64 = 1e7;
/// One that is stuck on a slope this far out has been stopped by rounding, not by the variety.
pub(super) const FAR: f64 = 100.0;
/// A centre that moves by less than this share of the radius needs no second round.
pub(super) const SETTLED: f64 = 1e-3;
/// A smaller ball holds a single point, which has no size of its own.
pub(super) const ONE_POINT: f64 = 1e-12;
/// Steps of an ascent are sized for a variety at least this large.
pub(super) const LEAST_SIZE: f64 = 1e-6;
/// An ascent ends at steps of this share of the size.
pub(super) const LAST_STEP: f64 = 1e-7;
/// A step that tests whether the way goes on.
pub(super) const TRIAL_STEP: f64 = 1e-4;

// Its central part

/// The radius of the central part of an unbounded variety, in frame widths: its bends are within about one.
pub(super) const VIEW: f64 = 3.0;
