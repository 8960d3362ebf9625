//! Whether a sample is a single arc, the shape that polynomials approximate best.
//!
//! An arc asks one more condition of a polynomial for each order of contact, where a surface asks
//! many. Two separate branches ask twice as many as one.

use lav_core::linalg::Mat;
use lav_core::{Result, numeric};

use crate::noise::frame::row_lengths;
use crate::spectrum::gap::Cut;
use crate::spectrum::view::{Local, View};

/// The rows looked at. All pairs of them are compared.
const ROWS: usize = 400;
/// Four times the neighbours lie twice as far on a surface, and four times as far on a curve.
const CURVE_GROWTH: f64 = 2.8;
/// A branch holds at least one row in this many.
const BRANCH: usize = 10;
/// The bridge between two branches leaves the curve by this share of its length. One across a gap in
/// the sampling does so only if the curve turns by a right angle there.
const ACROSS: f64 = 0.2;
/// A shorter bridge, in deviations of the noise, may be noise itself.
const LEAST_BRIDGE: f64 = 10.0;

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

fn is_curve(angles: &[Vec<f64>]) -> bool {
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

/// The longest edge of the minimum spanning tree that has a branch on either side.
fn bridge(angles: &[Vec<f64>]) -> Option<(usize, usize)> {
    let count = angles.len();
    let (mut parent, mut order, mut outside) =
        (vec![0; count], Vec::new(), Vec::from_iter(1..count));
    let length = |i: usize, parent: &[usize]| angles[i][parent[i]];
    while let Some(k) = (0..outside.len())
        .min_by(|&a, &b| length(outside[a], &parent).total_cmp(&length(outside[b], &parent)))
    {
        let next = outside.swap_remove(k);
        order.push(next);
        for &i in &outside {
            if angles[i][next] < length(i, &parent) {
                parent[i] = next;
            }
        }
    }
    let mut below = vec![1; count];
    order
        .iter()
        .rev()
        .for_each(|&i| below[parent[i]] += below[i]);
    let balanced = order
        .into_iter()
        .filter(|&i| BRANCH * below[i].min(count - below[i]) >= count);
    let longest = balanced.max_by(|&a, &b| length(a, &parent).total_cmp(&length(b, &parent)));
    longest.map(|i| (i, parent[i]))
}

/// Whether `rows` are a curve, and lie on one branch of the zeros of the polynomials below `cut`.
pub(crate) fn is_single(view: &View, cut: &Cut, rows: &[f64]) -> Result<bool> {
    let (design, width) = (&view.design, view.design.frame.width());
    let rows = &rows[..rows.len().min(ROWS * width)];
    let angles = angles(view, rows);
    if !is_curve(&angles) {
        return Ok(false);
    }
    let Some((i, j)) = bridge(&angles).filter(|_| !design.frame.projective) else {
        return Ok(true);
    };
    let [from, to] = [i, j].map(|k| &rows[k * width..][..width]);
    let middle: Vec<_> = from.iter().zip(to).map(|(a, b)| 0.5 * (a + b)).collect();
    let frame = &design.frame;
    let noise = frame.deviations(
        &design.noise,
        &middle,
        &frame.standardised(&middle, &frame.centre),
    );
    let chord: Vec<_> = (0..width)
        .map(|a| (to[a] - from[a]) / frame.scale[a] / noise[(0, a)])
        .collect();
    let local = Local::new(design, view.vectors()?.subcols(0, cut.count), &middle);
    let distance = (local.values.squared_norm_l2() / local.variances(design, &middle).sum()).sqrt();
    let length = numeric::norm(&chord);
    Ok(length < LEAST_BRIDGE * cut.level || distance < ACROSS * length)
}
