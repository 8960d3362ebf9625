//! First guesses, all by linear algebra.
//!
//! Each rests on Taubin's fit: the polynomial in a given linear family that minimises
//! Σ f² / Σ ‖∇f‖². A general quadric gives the axes for the special ones. The axis of a torus is
//! the line that all its normals meet.

use lav_core::linalg::{self, Mat};
use lav_core::numeric::{self, dot};
use lav_poly::{Monomial, Polynomial};

use super::forms::{Form, Kind, Role};
use super::posed::{Frame, Posed};
use super::tolerances::RIDGE;
use crate::rows::Rows;

fn coordinates(frame: &Frame, span: usize, rows: &Rows) -> Vec<Vec<f64>> {
    let point = |x| (0..span).map(|a| frame.coordinate(x, a)).collect();
    rows.points().map(point).collect()
}

fn columns(matrix: &Mat<f64>) -> Vec<Vec<f64>> {
    (0..matrix.ncols())
        .map(|j| matrix.col_as_slice(j).to_vec())
        .collect()
}

/// Taubin's fit among the combinations of `basis` and 1.
fn taubin(basis: &[Polynomial], points: &[Vec<f64>]) -> Option<Polynomial> {
    let (size, span) = (basis.len(), points[0].len());
    let mut values = Mat::from_fn(points.len(), size, |i, t| basis[t].evaluate(&points[i]));
    let means: Vec<_> = (0..size)
        .map(|t| values.col(t).sum() / points.len() as f64)
        .collect();
    (0..size).for_each(|t| values.col_mut(t).iter_mut().for_each(|v| *v -= means[t]));
    let slopes = |f: &Polynomial| points.iter().flat_map(|y| f.gradient(y)).collect();
    let slopes: Vec<Vec<f64>> = basis.iter().map(slopes).collect();
    let gram = Mat::from_fn(size, size, |s, t| {
        dot(&slopes[s], &slopes[t]) * (1.0 + RIDGE * f64::from(s == t))
    });
    let lower = linalg::cholesky(gram.as_ref())?;
    linalg::solve_lower(lower.as_ref(), values.transpose_mut());
    let mut best = linalg::right_svd(values.as_ref())
        .ok()?
        .1
        .subcols(size - 1, 1)
        .to_owned();
    linalg::solve_upper(lower.transpose(), best.as_mut());
    let weights = best.col_as_slice(0);
    let constant = Polynomial::constant(span, -dot(weights, &means));
    Some((basis.iter().zip(weights)).fold(constant, |sum, (f, w)| &sum + &f.scaled(w)))
}

fn monomials(span: usize, degree: usize) -> Vec<Polynomial> {
    let all = Monomial::up_to_degree(span, degree)
        .into_iter()
        .filter(|m| m.degree() > 0);
    all.map(|m| Polynomial::from_terms(span, [(m, 1.0)]))
        .collect()
}

fn square(span: usize, axis: usize) -> Monomial {
    Monomial::variable(span, axis).times(&Monomial::variable(span, axis))
}

fn sum_of_squares(span: usize, axes: impl Iterator<Item = usize>) -> Polynomial {
    Polynomial::from_terms(span, axes.map(|a| (square(span, a), 1.0)))
}

/// A hypersurface of this degree in the span of the frame's first axes.
pub(super) fn general(frame: &Frame, span: usize, degree: usize, rows: &Rows) -> Option<Posed> {
    let f = taubin(&monomials(span, degree), &coordinates(frame, span, rows))?;
    Some(Posed::general(&f, degree, frame.clone()))
}

/// The frame of a general quadric's principal axes, in each order that can matter to a form.
pub(super) fn principal_frames(quadric: &Posed) -> Vec<Frame> {
    let f = quadric.polynomial();
    let span = f.nvars();
    let origin = vec![0.0; span];
    let hessian = Mat::from_fn(span, span, |i, j| f.derivative(i).gradient(&origin)[j]);
    let Ok((_, vectors)) = linalg::symmetric_eigen(hessian.as_ref()) else {
        return Vec::new();
    };
    let (mut axes, mut frames) = (columns(&vectors), Vec::new());
    for step in 0..[1, 1, 2, 6].get(span).copied().unwrap_or(1) {
        frames.push(quadric.frame.turned(&axes));
        // Alternating these two swaps runs through all orders of up to three axes.
        axes.swap(0, 1 + step % 2 % (span - 1));
    }
    frames
}

/// The Hessian of a parabolic cylinder vanishes on two axes, so its linear terms must part them.
fn along_the_opening(frame: &Frame, rows: &Rows) -> Option<Frame> {
    let basis = [monomials(3, 1), vec![sum_of_squares(3, 1..2)]].concat();
    let slopes = taubin(&basis, &coordinates(frame, 3, rows))?.gradient(&[0.0; 3]);
    let mut frame = frame.clone();
    frame.turn(0, 2, slopes[2].atan2(slopes[0]));
    Some(frame)
}

/// The quadric of this form with the axes of `frame`, unless the best fit has other signs.
pub(super) fn quadric(form: &Form, frame: &Frame, rows: &Rows) -> Option<Posed> {
    let (roles, span) = (&form.roles, form.roles.len());
    let frame = &match form.kind {
        Kind::ParabolicCylinder => along_the_opening(frame, rows)?,
        _ => frame.clone(),
    };
    let squared = |&a: &usize| !matches!(roles[a], Role::Free | Role::Linear);
    let firsts = (0..span)
        .filter(squared)
        .filter(|&a| !roles[..a].contains(&roles[a]));
    let alike = |a: usize| sum_of_squares(span, (0..span).filter(|&b| roles[b] == roles[a]));
    let placed = (0..span).filter(|&a| roles[a] != Role::Free);
    let basis: Vec<_> = (firsts.map(alike))
        .chain(placed.map(|a| Polynomial::variable(span, a)))
        .collect();
    let f = taubin(&basis, &coordinates(frame, span, rows))?;
    let quadratic = |a| f.coefficient(&square(span, a));
    let linear = |a| f.coefficient(&Monomial::variable(span, a));

    // Completing the squares.
    let (mut frame, mut constant) = (frame.clone(), f.coefficient(&Monomial::one(span)));
    for a in (0..span).filter(squared) {
        frame.shift(a, -0.5 * linear(a) / quadratic(a));
        constant -= 0.25 * linear(a).powi(2) / quadratic(a);
    }
    let scale = match roles[0] {
        Role::Axis => -quadratic(0),
        Role::Linear => {
            frame.shift(0, -constant / linear(0));
            if linear(0) * quadratic(1) > 0.0 {
                frame.axes[0].iter_mut().for_each(|q| *q = -*q);
            }
            linear(0).abs() * quadratic(1).signum()
        }
        _ => -constant,
    };
    let mut radii = vec![0.0; form.radii()];
    for (a, role) in roles.iter().enumerate() {
        let Some(index) = role.radius() else { continue };
        let sign = if matches!(role, Role::Plus(_)) {
            1.0
        } else {
            -1.0
        };
        let ratio = sign * scale / quadratic(a);
        radii[index] = if roles[0] == Role::Linear {
            0.5 * ratio
        } else {
            ratio.sqrt()
        };
    }
    (radii.iter().all(|r| r.is_finite() && *r > 0.0)).then(|| Posed::named(form, frame, radii))
}

fn cross(a: &[f64], b: &[f64]) -> Vec<f64> {
    (0..3)
        .map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
        .collect()
}

/// The three lines, each a direction c and a point, that come nearest to meeting all normals of
/// f. With the moment c̄ of the line, that is c·(y × n) + c̄·n = 0 (Pottmann and Randrup).
fn axes_of_revolution(f: &Polynomial, points: &[Vec<f64>]) -> Option<Vec<[Vec<f64>; 2]>> {
    let line = |y: &Vec<f64>| {
        let normal = f.gradient(y);
        [normal.clone(), cross(y, &normal)].concat()
    };
    let lines: Vec<_> = points.iter().map(line).collect();
    let r = linalg::qr_r(Mat::from_fn(lines.len(), 6, |i, j| lines[i][j]).as_ref());
    let directions = linalg::right_svd(r.submatrix(3, 3, 3, 3)).ok()?.1;
    let mut moments = linalg::product(r.submatrix(0, 3, 3, 3), directions.as_ref());
    linalg::solve_upper(r.submatrix(0, 0, 3, 3), moments.as_mut());
    let axis = |(c, negated): (Vec<f64>, Vec<f64>)| [c.clone(), cross(&negated, &c)];
    Some(
        columns(&directions)
            .into_iter()
            .zip(columns(&moments))
            .map(axis)
            .collect(),
    )
}

/// Tori in the span of the frame's first three axes. The normals come from a Darboux cyclide, of
/// which the torus is one, and from a cubic, which is steadier on a small patch.
pub(super) fn tori(frame: &Frame, rows: &Rows) -> Vec<Posed> {
    let points = coordinates(frame, 3, rows);
    let length = sum_of_squares(3, 0..3);
    let mut cyclides = monomials(3, 2);
    cyclides.extend((0..3).map(|a| &length * &Polynomial::variable(3, a)));
    cyclides.push(length.pow(2));
    let surfaces = [cyclides, monomials(3, 3)].map(|basis| taubin(&basis, &points));
    let axes = (surfaces.iter().flatten()).filter_map(|f| axes_of_revolution(f, &points));
    let about = |[direction, point]: [Vec<f64>; 2]| {
        let across =
            linalg::orthogonal_complement(Mat::from_fn(3, 1, |i, _| direction[i]).as_ref());
        let mut frame = frame.clone();
        (0..3).for_each(|a| frame.shift(a, point[a]));
        let mut frame = frame.turned(&[vec![direction], columns(&across)].concat());
        let profile = |y: &Vec<f64>| vec![y[0], numeric::norm(&y[1..])];
        let profile: Vec<_> = coordinates(&frame, 3, rows).iter().map(profile).collect();
        let circle = taubin(
            &[monomials(2, 1), vec![sum_of_squares(2, 0..2)]].concat(),
            &profile,
        )?;
        let scale = circle.coefficient(&square(2, 0));
        let centre = [0, 1].map(|a| -0.5 * circle.coefficient(&Monomial::variable(2, a)) / scale);
        let radii = vec![centre[1].abs(), (-circle.evaluate(&centre) / scale).sqrt()];
        frame.shift(0, centre[0]);
        (radii.iter().all(|r| r.is_normal())).then(|| Posed::named(&Form::torus(), frame, radii))
    };
    axes.flatten().filter_map(about).collect()
}
