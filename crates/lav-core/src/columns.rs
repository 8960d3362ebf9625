//! What the columns of a table are taken to mean.

/// Up to this many columns may be positions in space.
pub const SPACE: usize = 3;
/// Columns whose spreads differ by this factor are taken to be in different units.
pub const LOPSIDED: f64 = 10.0;
