//! The constants of start systems.

// The choice

/// A path costs as much as several hundred steps of the search for mixed cells. The search gets this
/// many steps for each path that it could save, and a minimum of work, at n² per step.
pub(super) const STEPS_PER_PATH: u64 = 50;
pub(super) const LEAST_WORK: u64 = 10_000_000;
/// The polyhedral start needs its cells, and has dearer steps than the others; but their surplus paths
/// diverge, at about this many times that extra cost.
pub(super) const DIVERGING_COST: f64 = 8.0;
/// Additions granted to the search for groups of variables: so many per path of the best start known,
/// a few per cent of its cost, and at most so many.
pub(super) const GROUPING_WORK_PER_PATH: f64 = 500.0;
pub(super) const MOST_GROUPING_WORK: f64 = 2e8;
/// Those granted to a first guess at groups: about a millisecond.
pub(super) const GUESSING_WORK: f64 = 1e6;
/// The most states in the recursion for a multihomogeneous Bézout number: 32 MB.
pub(super) const MOST_STATES: usize = 1 << 22;

// Supports

/// The test for equal bounds looks at every set of variables, so it stops at this many.
pub(super) const MOST_VARIABLES: usize = 20;
/// Finding midpoints takes quadratic time, so it stops at this many points.
pub(super) const MOST_POINTS: usize = 2000;

// The polyhedral start

/// Its paths end at this t of the way from the random system, at 1, to the target, at 0.
pub(super) const FIRST_TIME: f64 = 0.125;
/// They must then carry the target's terms inside the Newton polytopes too, each at several times
/// the usual cost. With more than this many for each other term they end at the random system.
pub(super) const MOST_INNER_TERMS: f64 = 0.5;

// Mixed cells

/// Integers are kept in doubles, and must stay below this to be recovered by rounding.
pub(super) const LARGEST_INTEGER: f64 = 1e14;
/// The search goes breadth first until this many cells can be shared among threads.
pub(super) const FRONTIER: usize = 64;
/// Steps between looks at the shared limits.
pub(super) const POLL_INTERVAL: u64 = 1024;
