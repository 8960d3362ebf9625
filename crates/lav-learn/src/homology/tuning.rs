//! The constants of the homology stage.

// The equations

/// Paths allowed to the critical points of one height: enough for a surface of degree 10 in ℝ³.
pub(super) const PATHS: u64 = 1000;
/// The sample's ball is this much wider than the sample, so that its sphere keeps clear of a
/// variety that the sample covers.
pub(super) const MARGIN: f64 = 1.25;

// One component

/// Fresh points of a compact component, by which meetings are found that the sample passes by.
pub(super) const FRESH_POINTS: usize = 1000;
/// Paths allowed to a slice of the component, and to drawing those points.
pub(super) const SLICE_PATHS: u64 = 2000;
pub(super) const SAMPLING_PATHS: u64 = 20_000;

// Meetings

/// Pairs of components are searched for meetings, so their number is limited.
pub(super) const MOST_COMPONENTS: usize = 12;

// The search for one meeting

/// Rows of each component that are searched.
pub(super) const ROWS: usize = 4000;
/// The spacing of a component is the distance within which this share of its points have this many neighbours.
pub(super) const SPACING: (f64, usize) = (0.9, 8);
/// Starts for one pair, which outline a few closed curves.
pub(super) const STARTS: usize = 1000;
/// Points within this share of the spacing are one.
pub(super) const SAME: f64 = 0.125;
/// Points listed of a meeting that has infinitely many.
pub(super) const LISTED: usize = 16;

/// A sample with this many times the fresh points is as dense even where it is thin.
pub(super) const DENSER: usize = 4;
