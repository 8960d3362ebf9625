//! The constants of the routes. Those of critical points and paths are in `lav_real::morse`.

// Heights

/// Heights tried at most. Two are the rule; the others replace those that fail a check.
pub(super) const HEIGHTS: u64 = 4;

// Persistence

/// In spacings. Gaps of the net close at a little over 2; sheets are 4 apart, and a sphere whose
/// radius is the feature size fills in at about 3.2.
pub(super) const SCALES: [f64; 2] = [2.4, 2.9];
/// A second net, for a check or a second try, has this share of the spacing.
pub(super) const FINER: f64 = 0.8;
/// A smooth variety is followed down to this spacing, as a share of its size.
pub(super) const SMOOTH_FLOOR: f64 = 1e-4;
/// Near singular points the feature size falls to 0. There the spacing is this to the power 1/d,
/// which takes a few thousand points in any dimension d.
pub(super) const SINGULAR_VOLUME: f64 = 4e-3;
/// The work of a barcode grows with its edges, and these take a few seconds.
pub(super) const MOST_POINTS: usize = 12_000;
pub(super) const MOST_EDGES: usize = 600_000;
pub(super) const MEMORY: u64 = 1 << 30;
/// Up to this size a second net costs little, and is built even if duality bears out the first.
pub(super) const CHEAP_POINTS: usize = 1000;
/// Homology above this dimension takes too many simplices.
pub(super) const HIGHEST: usize = 3;
