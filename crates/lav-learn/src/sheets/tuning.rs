//! The constants of smooth sheets and their degrees.

// Parting the rows

/// Rows whose tangent spaces are compared. Any others go with the nearest of them.
pub(super) const ROWS: usize = 20_000;
/// Neighbours of each row: twice those that surround a point of a surface.
pub(super) const NEIGHBOURS: usize = 12;
/// Along a sheet, the tangent space turns from a row to its neighbour by at most this multiple of
/// the median turn, on enough steps to hold the sheet together.
pub(super) const TURN: f64 = 2.0;
/// A class with fewer than this share of the rows is a shred, and joins the sheet most like it.
pub(super) const SHRED: f64 = 0.02;
/// Rows on the border between two classes from which a singular point is sought.
pub(super) const BORDER_ROWS: usize = 32;

// From sheets to components

/// Rows of each sheet that are tracked to its witness set, as a check that it is one sheet.
pub(super) const CHECKED_ROWS: usize = 32;
/// Witness points sought of one component. A fit's errors add points far from the sample and join
/// components there, so with fitted equations a longer search would only count those.
pub(super) const EXACT_POINTS: usize = 200_000;
pub(super) const FITTED_POINTS: usize = 1000;

/// The rows to which the reference of an Eckart frame is fitted, and the multiple of the noise within
/// which its conditions must hold.
pub(super) const FRAME_ROWS: usize = 2000;
pub(super) const FRAME_FIT: f64 = 1.5;

// Witness sets

/// How far the slice moves for the trace test, in units of the sample's size.
pub(super) const STEP: f64 = 0.05;
/// A missing point leaves its own term in the trace. So the trace must be below this share of a
/// term that is small, in that only this share of the points have a smaller one.
pub(super) const SHARPNESS: f64 = 0.1;
pub(super) const SMALL_TERMS: f64 = 0.01;
/// Searches for more points after which a trace that does not vanish is given up.
pub(super) const ROUNDS: u64 = 3;
/// Points of one slice this close are the same.
pub(super) const SAME: f64 = 1e-7;
