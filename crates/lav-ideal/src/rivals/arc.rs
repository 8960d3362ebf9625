//! Plane curves, and the surfaces that they sweep out: polynomials follow a piece of one best.

use std::f64::consts::TAU;

use lav_core::linalg::{self, Mat};
use lav_core::{Result, numeric};

use crate::noise::frame::row_lengths;
use crate::space::forms::scale_rows;
use crate::space::taubin::{Evaluated, Fit};
use crate::spectrum::view::{Local, View};
use crate::thresholds::{EXTRUDED, REVOLVED};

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

/// The plane curve over which the zeros of a polynomial are a cylinder, or which sweeps them out as it turns.
pub(crate) struct Section {
    /// The greatest step in its spectrum, after the equation.
    pub(crate) step: f64,
    /// Whether the sample goes all round it.
    pub(crate) is_closed: bool,
}

/// The points in the half-planes through an axis and in their mirror images, if the unit `normals`
/// are those of a surface that an affine map takes to one of revolution.
///
/// Such a surface is tangent to a field x ↦ Ax + b that turns about the axis. With ω² = −tr A² / 2,
/// the matrix A / ω turns a velocity v by a quarter, so |v|² + |Av / ω|² is constant on each orbit.
fn profile(points: &Mat<f64>, normals: &Mat<f64>) -> Result<Option<Mat<f64>>> {
    let count = points.nrows();
    let at = |i: usize, a: usize| if a < 3 { points[(i, a)] } else { 1.0 };
    let velocity = Mat::from_fn(3 * count, 12, |p, k| {
        f64::from(p % 3 == k % 3) * at(p / 3, k / 3)
    });
    let across = Mat::from_fn(count, 12, |i, k| normals[(i, k % 3)] * at(i, k / 3));
    let r = linalg::qr_r(velocity.as_ref());
    let mut shares = across.transpose().to_owned();
    linalg::solve_lower(r.transpose(), shares.as_mut());
    let (shares, fields) = linalg::right_svd(shares.transpose())?;
    let mut field = fields.subcols(11, 1).to_owned();
    linalg::solve_upper(r.as_ref(), field.as_mut());
    let a = Mat::from_fn(3, 3, |i, j| field[(3 * j + i, 0)]);
    let square = linalg::product(a.as_ref(), a.as_ref());
    let rate = -0.5 * (0..3).map(|j| square[(j, j)]).sum::<f64>();
    if shares[11] >= REVOLVED.get() * shares[10] || rate <= 0.0 {
        return Ok(None);
    }
    let (_, axes) = linalg::right_svd(a.transpose())?;
    let place = |i: usize| {
        let entry = |j: usize, _| (0..4).map(|k| field[(3 * k + j, 0)] * at(i, k)).sum();
        let v = Mat::from_fn(3, 1, entry);
        let turned = linalg::product(a.as_ref(), v.as_ref());
        let radius =
            ((v.squared_norm_l2() + turned.squared_norm_l2() / rate) / (2.0 * rate)).sqrt();
        [radius, (0..3).map(|j| axes[(j, 2)] * at(i, j)).sum()]
    };
    let places = Vec::from_iter((0..count).map(place));
    let mirrored =
        |i: usize, j: usize| places[i / 2][j] * if j == 0 && i % 2 == 1 { -1.0 } else { 1.0 };
    Ok(Some(Mat::from_fn(2 * count, 2, mirrored)))
}

/// The section, if the best polynomial depends on two of more directions, or on the height along an
/// axis in space and the distance from it.
pub(crate) fn section(view: &View, rows: &[f64]) -> Result<Option<Section>> {
    /// The normals of a closed curve point into each of this many sectors.
    const SECTORS: usize = 12;
    let design = &view.design;
    if design.frame.nvars() <= 3 || design.frame.projective {
        return Ok(None);
    }
    let rows = &rows[..rows.len().min(ROWS * design.frame.width())];
    let local = Local::new(design, view.vectors()?.subcols(0, 1), rows);
    let [points, gradients] = local.in_units_of_noise(design, rows);
    // A few rows with steep gradients would always span few directions.
    let slopes = row_lengths(&gradients);
    let gradients = scale_rows(gradients.as_ref(), |i| {
        slopes[i].max(f64::MIN_POSITIVE).recip()
    });
    let (spread, axes) = linalg::right_svd(gradients.as_ref())?;
    let (points, is_closed) = if spread[2] < EXTRUDED.get() * spread[1] {
        let [points, normals] =
            [points, gradients].map(|a| linalg::product(a.as_ref(), axes.subcols(0, 2)));
        let mut met = [false; SECTORS];
        for normal in normals.row_iter() {
            let turns = 0.5 + normal[1].atan2(normal[0]) / TAU;
            met[(turns * SECTORS as f64) as usize % SECTORS] = true;
        }
        (points, met.into_iter().all(|met| met))
    } else {
        // Any quadric turns about many axes.
        let may_turn = design.degree > 2 && points.ncols() == 3 && points.nrows() > 12;
        match may_turn.then(|| profile(&points, &gradients)).transpose()? {
            Some(Some(profile)) => (profile, false),
            _ => return Ok(None),
        }
    };
    let all = Vec::from_iter(0..points.nrows());
    let size = points.norm_max();
    let points = Evaluated::new(
        &scale_rows(points.as_ref(), |_| size.recip()),
        design.degree,
    );
    let values = Fit::new(&points, &all)?.values;
    let steps = values[1..values.len() - 1]
        .windows(2)
        .map(|pair| pair[1] / pair[0]);
    Ok(Some(Section {
        step: steps.fold(1.0, f64::max),
        is_closed,
    }))
}
