//! The constants of path tracking in double precision.

// Starting

/// A toric path starts where the slowest term has decayed by e to this power, below 10⁻⁶.
pub(crate) const TORIC_START: f64 = 14.0;

// Scheduling

/// Paths that need double-double get the lanes when this many are waiting.
pub(super) const MOST_WAITING: usize = 128;

// Linear algebra

/// A row displaces the diagonal only if its entry is this much larger, which spares most exchanges
/// and keeps the multipliers small (threshold pivoting).
pub(super) const PIVOT_PREFERENCE: f64 = 4.0;

// Step control, after Timme, *Mixed Precision Path Tracking*

/// The ratio of the first two Newton updates that steps aim for.
pub(super) const AIMED_CONTRACTION: f64 = 0.03;
/// The most that is accepted. At a multiple root the ratio is at least 1/4.
pub(super) const WORST_CONTRACTION: f64 = 0.15;
/// The correction may be this part of the distance travelled.
pub(super) const WORST_CORRECTION: f64 = 0.25;
/// An update below this part of the distance travelled counts as converged.
pub(super) const NEGLIGIBLE_CORRECTION: f64 = 1e-6;
/// The fraction of the distance to the singularity that the first step covers, and any step.
pub(super) const FIRST_BOLDNESS: f64 = 0.35;
pub(super) const GREATEST_BOLDNESS: f64 = 0.7;
/// On a loop it may be more, so that one step can span the chord of 0.77 to the next vertex.
pub(super) const LOOP_BOLDNESS: f64 = 0.8;
/// The estimated distance may grow by this factor per step, in case c₄ is small by accident.
pub(super) const GREATEST_GROWTH: f64 = 4.0;
/// No route is longer than this.
pub(super) const GREATEST_RADIUS: f64 = 100.0;
/// Rounding errors stay below this multiple of their estimate.
pub(super) const NOISE_MARGIN: f64 = 16.0;
/// Double precision serves while its errors are below this part of the path's own scale…
pub(super) const TOLERATED_NOISE: f64 = 1e-8;
/// …or the condition number is below this, where more digits would gain nothing.
pub(super) const BENIGN_CONDITION: f64 = 1e2;
/// After this many rejections in a row the step has shrunk a thousandfold or more to no avail.
pub(super) const MOST_REJECTIONS: u32 = 12;
/// Above this condition number the Jacobian matrix has few digits left. A path that then takes this
/// many steps shorter than this part of |t| will not recover.
pub(super) const CRAWLING_CONDITION: f64 = 1e12;
pub(super) const MOST_CRAWLS: u32 = 40;
pub(super) const CRAWL: f64 = 0.02;
/// A step below this part of |t| is lost in the rounding of t.
pub(super) const SHORTEST_STEP: f64 = 1e-14;

// Reaching a regular endpoint

/// Below this strict condition number an endpoint is regular: at a multiple root known to
/// working precision it is at least about ε^(−1/2).
pub(super) const PLAINLY_REGULAR: f64 = 1e5;
/// Above this condition number a factorisation in double precision has no correct digit.
pub(super) const HOPELESS_CONDITION: f64 = 1e15;
/// A doubtful endpoint is displaced by this much, and by this multiple of what the errors of the
/// coefficients can move it. It is regular if Newton's method brings it back this near.
pub(super) const PROBE_DISTANCE: f64 = 1e-11;
pub(super) const PROBE_MARGIN: f64 = 30.0;
pub(super) const PROBE_RETURN: f64 = 1e-14;
/// Rounds of three Newton steps granted to a start point, and to a point that should be close.
pub(super) const STARTING_ROUNDS: u32 = 6;
pub(super) const SETTLING_ROUNDS: u32 = 4;
/// The endgame may begin below this t. Paths that get here leave a fingerprint.
pub(super) const ENDGAME_BOUNDARY: f64 = 1.0 / 32.0;
/// A point less accurate than this is corrected first, lest a million fingerprints meet by chance.
pub(super) const FINGERPRINT_ERROR: f64 = 1e-8;
/// A path that may not land yet shrinks t by at most this factor per step.
pub(super) const STEEPEST_DESCENT: f64 = 0.125;
/// Rounds granted to a path without caution. Typical paths take a few dozen.
pub(super) const MOST_STEPS: usize = 5000;

// The endgame

/// Checkpoints are at least this factor apart in t.
pub(super) const CHECKPOINT_SPACING: f64 = 16.0;
/// From one checkpoint to the next a path normally takes a few steps. Where it takes more than the
/// first number, rounding errors are troubling it; where more than the second, they have won.
pub(super) const SMOOTH_STEPS: usize = 14;
pub(super) const STALLED_STEPS: usize = 120;
/// Likewise from one vertex of a loop to the next.
pub(super) const STALLED_ARC_STEPS: usize = 30;
/// Paths to large or ill-conditioned roots grow like a power for a while, so a path diverges only
/// if it has got this far; or the lesser distance, if it is ill-conditioned there or t is tiny.
pub(super) const FAR: f64 = 1e5;
pub(super) const FAR_IF_EXHAUSTED: f64 = 10.0;
pub(super) const ILL_CONDITIONED: f64 = 1e9;
pub(super) const TINY_TIME: f64 = 1e-24;
/// The descent ends at this t, or at a coordinate this large, before powers leave the range of `f64`.
pub(super) const SMALLEST_TIME: f64 = 1e-80;
pub(super) const LARGEST_COORDINATE: f64 = 1e20;
/// It also ends when the way left is too short to resolve, or below this multiple of what the
/// errors of the coefficients can move the point.
pub(super) const RESOLUTION: f64 = 1e-11;
pub(super) const COEFFICIENT_MARGIN: f64 = 100.0;
/// Samples per loop. The error of the mean falls with this power of the radius.
pub(super) const VERTICES: usize = 8;
pub(super) const GREATEST_WINDING: usize = 128;
/// Loops start where the condition number leaves the predictor some digits.
pub(super) const COMFORTABLE_CONDITION: f64 = 1e13;
/// A loop has closed if it is back within this part of the way left to the endpoint.
pub(super) const CLOSURE: f64 = 1e-6;
/// An endpoint this accurate needs no second radius; one less accurate than that is no endpoint.
pub(super) const GOOD_ERROR: f64 = 1e-12;
pub(super) const WORST_ERROR: f64 = 1e-6;
/// Between the two, the error must be below this part of the path's own movement. A path that only
/// lingers near a start root moves little, but all of its movement is error.
pub(super) const WORST_SHARE: f64 = 1e-3;
pub(super) const GROSS_ERROR: f64 = 1e-4;
pub(super) const MOST_RADII: usize = 6;

// Tracking again

/// Paths are tracked again with caution 1, 2 and this.
pub(super) const GREATEST_CAUTION: u32 = 3;
