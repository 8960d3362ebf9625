//! Plane curves: polynomials follow a piece of one best, and no two equations hold on one.

use lav_core::linalg::Mat;
use lav_core::{Result, numeric};

use crate::noise::frame::row_lengths;
use crate::spectrum::view::{Local, View};
use crate::thresholds::EXTRUDED;

/// The rows looked at. All pairs of them are compared.
const ROWS: usize = 400;
/// Four times the neighbours lie twice as far on a surface, and four times as far on a curve.
const CURVE_GROWTH: f64 = 2.8;

/// The angles between the rows in the frame of the fit.
fn angles(view: &View, rows: &[f64]) -> Vec<Vec<f64>> {
    let z = view.design.frame.place(&view.design.noise, rows).points;
    let lengths = row_lengths(&z);
    let unit = Mat::from_fn(z.ncols(), z.nrows(), |a, i| z[(i, a)] / lengths[i]);
    let angle = |i, j| {
        let cosine = numeric::dot(unit.col_as_slice(i), unit.col_as_slice(j));
        let cosine = if view.design.frame.projective {
            cosine.abs()
        } else {
            cosine
        };
        (2.0 - 2.0 * cosine).max(0.0).sqrt()
    };
    (0..z.nrows())
        .map(|i| (0..z.nrows()).map(|j| angle(i, j)).collect())
        .collect()
}

pub(crate) fn is_curve(view: &View, rows: &[f64]) -> bool {
    let angles = angles(
        view,
        &rows[..rows.len().min(ROWS * view.design.frame.width())],
    );
    let near = (angles.len() / 40).max(2);
    let growth = |row: &Vec<f64>| {
        let mut row = row.clone();
        let mut at = |rank: usize| *row.select_nth_unstable_by(rank, f64::total_cmp).1;
        at(4 * near) / at(near)
    };
    angles.len() <= 16 * near
        || numeric::median(&mut angles.iter().map(growth).collect::<Vec<_>>())
            .is_none_or(|g| g > CURVE_GROWTH)
}

/// Whether the best polynomial depends on two directions only, so that its zeros are a plane curve or
/// a cylinder over one.
pub(crate) fn is_plane(view: &View, rows: &[f64]) -> Result<bool> {
    let rows = &rows[..rows.len().min(ROWS * view.design.frame.width())];
    if view.design.frame.nvars() <= 3 {
        return Ok(true);
    }
    let local = Local::new(&view.design, view.vectors()?.subcols(0, 1), rows);
    let spread = local.gradient_spread()?;
    Ok(spread
        .get(2)
        .is_none_or(|&third| third < EXTRUDED.get() * spread[1]))
}
