//! The constants of tracking in arbitrary precision. They set the speed, and whether a path is lost;
//! what a verdict rests on is the depth that the caller asks for. Sizes are logarithms to base 2.

/// Bits kept beyond those that the condition number and the smallness of τ use up.
pub(super) const GUARD_BITS: f64 = 80.0;
/// Rounding errors stay within this many bits of the last place. Newton's method stops there.
pub(super) const NOISE_BITS: f64 = 16.0;

/// In a narrow curved valley Newton's method converges in bursts, so it gets many iterations…
pub(super) const MOST_ITERATIONS: usize = 40;
/// …but few updates within this of the one before. Those come from a point that is far from two
/// paths alike, where the ratio is 1/2 or more, and the iteration could end on either.
pub(super) const SLOW_CONTRACTION: f64 = 2.0;
pub(super) const MOST_SLOW_UPDATES: usize = 1;

/// The order of the Taylor predictor. It rises for paths whose steps are short, as they run close
/// beside others.
pub(super) const LEAST_ORDER: usize = 7;
pub(super) const GREATEST_ORDER: usize = 23;
pub(super) const SHORT_STEP: f64 = 0.4;
/// The last term of the predictor, relative to the first: about 10⁻³.
pub(super) const TRUNCATION: f64 = -10.0;
/// The correction allowed, relative to the distance travelled: 2%, less than half the gap between
/// the sheets of a path that winds twenty times.
pub(super) const CORRECTION: f64 = -5.6;
/// A step in log τ below this has failed; one above that would underflow a double.
pub(super) const SHORTEST_STEP: f64 = 1e-5;
pub(super) const LONGEST_STEP: f64 = 200.0;

/// A path heads for a simple root if each coordinate nears its limit with at least this power of τ,
/// and the condition number has grown by less than this many bits in a step.
pub(super) const ANALYTIC_EXPONENT: f64 = 0.9;
pub(super) const STEADY_CONDITION: f64 = 1.0;

/// The first loops are at this log τ. Each later stage doubles it, down to that.
pub(super) const FIRST_RADIUS: isize = -32;
pub(super) const LAST_RADIUS: isize = -(1 << 16);
/// Whole powers of τ below the leading one that must vanish. A perturbation ε of the coefficients
/// acts through ε/τ, so this sees its first and second order.
pub(super) const WINDOW: usize = 2;
/// Each further sample on a loop is expected to gain this share of the radius's bits.
pub(super) const GAIN: f64 = 0.6;
/// With more samples per turn than this it is cheaper to descend first.
pub(super) const MOST_SAMPLES: usize = 32;
pub(super) const GREATEST_WINDING: usize = 256;
/// One in this many paths loops at a time, as a loop also settles the other paths of its cycle.
pub(super) const CYCLE_SHARE: usize = 24;

/// The trace test moves its slice by 2 to this power: little enough for Newton's method alone.
pub(super) const TRACE_STEP: f64 = -30.0;

/// Work is counted in products of short numbers. One of this many bits costs two.
pub(super) const DOUBLING_BITS: f64 = 400.0;
/// Evaluations with a factorisation that a typical path takes, to tell hopeless tasks at once.
pub(super) const TYPICAL_EVALUATIONS: f64 = 200.0;
