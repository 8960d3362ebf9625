//! From a fitted shape to the numbers that describe it, each with its error by the delta method.

use std::f64::consts::PI;

use lav_core::numeric::{self, dot};
use lav_core::sort::Arrange;
use lav_poly::Polynomial;

use super::Shape;
use super::forms::{Form, Kind, Role};
use super::posed::{DIFFERENCE, Frame, Posed};
use super::span::Narrowing;
use crate::Estimate;
use crate::solve::{Model, Solution};

/// Quantities of the model, with the errors that follow from those of its parameters.
fn propagate(solution: &Solution<Posed>, quantities: &dyn Fn(&Posed) -> Vec<f64>) -> Vec<Estimate> {
    let estimates = quantities(&solution.model)
        .into_iter()
        .map(|value| Estimate::new(value, 0.0));
    let mut estimates: Vec<_> = estimates.collect();
    for l in 0..solution.spread.ncols() {
        let direction = solution.spread.col_as_slice(l);
        let scale = DIFFERENCE / numeric::norm(direction).max(f64::MIN_POSITIVE);
        let [above, below] = [scale, -scale].map(|by| {
            quantities(
                &solution
                    .model
                    .moved(&direction.iter().map(|d| d * by).collect::<Vec<_>>()),
            )
        });
        for (estimate, (a, b)) in estimates.iter_mut().zip(above.iter().zip(below)) {
            estimate.standard_error = estimate.standard_error.hypot(0.5 * (a - b) / scale);
        }
    }
    estimates
}

/// The volume of the ellipsoid's surface, Π a · ∫ √(Σ uᵢ²/aᵢ²) over the unit sphere. As √q is a
/// multiple of ∫ (1 − e^(−tq)) t^(−3/2) dt, the mean over normal vectors u is a single integral,
/// on which the trapezoid rule in log t converges to full precision.
fn ellipsoid_volume(radii: &[f64]) -> f64 {
    let mean_root = |weights: Vec<f64>| {
        let at = |t: f64| {
            let log: f64 = weights.iter().map(|w| (t * w).ln_1p()).sum();
            -(-0.5 * log).exp_m1() / t.sqrt()
        };
        (-200..=200)
            .map(|i| at((0.4 * f64::from(i)).exp()))
            .sum::<f64>()
    };
    let unit = radii[radii.len() - 1];
    let ratio = mean_root(radii.iter().map(|a| (unit / a).powi(2)).collect())
        / mean_root(vec![1.0; radii.len()]);
    numeric::sphere_volume(radii.len() - 1) * radii.iter().product::<f64>() * ratio / unit
}

/// The volume and the reach of a compact, smooth shape with these radii, greatest first.
fn volume_and_reach(form: &Form, radii: &[f64]) -> Vec<f64> {
    let dimension = form.roles.len() - 1;
    match (form.kind, radii) {
        (Kind::Circle | Kind::Sphere, &[r]) => {
            vec![
                numeric::sphere_volume(dimension) * r.powi(dimension as i32),
                r,
            ]
        }
        (Kind::Ellipse | Kind::Ellipsoid, &[a, .., c]) => vec![ellipsoid_volume(radii), c * c / a],
        (Kind::Torus, &[major, minor]) => {
            vec![4.0 * PI * PI * major * minor, minor.min(major - minor)]
        }
        _ => Vec::new(),
    }
}

/// The axes in the order of [`Shape::axes`]: among those of one sign, the longer radius first.
fn axis_order(form: &Form, sizes: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..form.roles.len()).collect();
    let sign = |&a: &usize| std::mem::discriminant(&form.roles[a]);
    let size = |a: usize| {
        form.roles[a]
            .radius()
            .map_or(0.0, |index| sizes[index].abs())
    };
    for run in order.chunk_by_mut(|a, b| sign(a) == sign(b)) {
        run.arrange_by(|&a, &b| size(b).total_cmp(&size(a)));
    }
    order
}

/// The equations in the columns of the table: that of the shape, then those of its span.
fn equations(model: &Posed, frame: &Frame, span: usize) -> Vec<Polynomial> {
    let coordinate = |axis: &Vec<f64>| {
        Polynomial::linear(axis, -dot(axis, &frame.centre)).scaled(&frame.unit.recip())
    };
    let mut y: Vec<_> = frame.axes.iter().map(coordinate).collect();
    let linear = y.split_off(span);
    let own = Some(model.polynomial().substitute(&y)).filter(|g| !g.is_zero());
    own.into_iter().chain(linear).collect()
}

pub(super) fn shape(solution: &Solution<Posed>, form: &Form, wide: Option<&Narrowing>) -> Shape {
    let (model, span) = (&solution.model, form.roles.len());
    let frame = |m: &Posed| wide.map_or_else(|| m.frame.clone(), |wide| wide.lift(&m.frame));
    let tilted = |mut estimates: Vec<Estimate>, w: &[f64], is_point: bool| {
        for (estimate, variance) in estimates
            .iter_mut()
            .zip(wide.iter().flat_map(|wide| wide.tilt(w, is_point)))
        {
            let tilt = variance.sqrt() * solution.quality.widening;
            estimate.standard_error = estimate.standard_error.hypot(tilt);
        }
        estimates
    };
    // A direction and its opposite are the same, unless the shape opens along it.
    let direction = |a: usize| {
        let axis = tilted(
            propagate(solution, &|m| frame(m).axes[a].clone()),
            &model.frame.axes[a],
            false,
        );
        let (values, errors): (Vec<_>, Vec<_>) =
            axis.iter().map(|e| (e.value, e.standard_error)).unzip();
        let flip = form.roles.get(a) != Some(&Role::Linear)
            && values.contains(&-numeric::max_abs(&values));
        let values = values.iter().map(|&x| if flip { 0.0 - x } else { x });
        (values.collect::<Vec<_>>(), numeric::norm(&errors))
    };
    let order = axis_order(form, &model.sizes);
    let mut indices: Vec<_> = order
        .iter()
        .filter_map(|&a| form.roles[a].radius())
        .collect();
    let of_revolution = form.radii() < indices.len();
    match form.kind {
        Kind::Torus => indices = vec![0, 1],
        _ if form.radii() == 1 => indices.truncate(1),
        _ => {}
    }
    let sizes = |m: &Posed| {
        indices
            .iter()
            .map(|&i| m.sizes[i].abs())
            .collect::<Vec<_>>()
    };
    let lengths = |m: &Posed| {
        sizes(m)
            .iter()
            .map(|size| size * m.frame.unit)
            .collect::<Vec<_>>()
    };
    let (radii, half_angles) = match form.kind {
        Kind::Cone | Kind::EllipticCone => {
            let angles = |m: &Posed| {
                sizes(m)
                    .iter()
                    .map(|slope| slope.atan().to_degrees())
                    .collect()
            };
            (Vec::new(), propagate(solution, &angles))
        }
        _ => (propagate(solution, &lengths), Vec::new()),
    };
    let is_smooth = form.kind != Kind::Torus || radii[1].value < radii[0].value;
    let measures = match is_smooth {
        true => propagate(solution, &|m| volume_and_reach(form, &lengths(m))),
        false => Vec::new(),
    };
    let n = model.frame.centre.len();
    let to_sphere =
        (matches!(form.kind, Kind::Ellipse | Kind::Ellipsoid) && wide.is_none()).then(|| {
            let entries = propagate(solution, &|m| {
                let axes = || order.iter().map(|&a| &m.frame.axes[a]).zip(lengths(m));
                (0..n * n)
                    .map(|i| axes().map(|(q, r)| q[i / n] * q[i % n] / r).sum())
                    .collect()
            });
            entries.chunks(n).map(<[_]>::to_vec).collect()
        });
    let (axes, axis_errors) = order.iter().map(|&a| direction(a)).unzip();
    let (normal, normal_error) = (wide.is_none() && n == span + 1)
        .then(|| direction(span))
        .unzip();
    let mut quality = solution.quality;
    quality.scatter =
        (quality.scatter).hypot(wide.map_or(0.0, |wide| wide.squared_scatter(quality.rows).sqrt()));
    Shape {
        kind: form.kind,
        of_revolution,
        centre: tilted(
            propagate(solution, &|m| frame(m).centre),
            &model.frame.centre,
            true,
        ),
        radii,
        half_angles,
        axes,
        axis_errors,
        normal,
        normal_error,
        to_sphere,
        volume: measures.first().copied(),
        reach: measures.get(1).copied(),
        quality,
        equations: wide.map_or_else(|| equations(model, &model.frame, span), |_| Vec::new()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ellipsoids_have_their_classical_volumes() {
        // 8 E(m = 3/4), and the oblate spheroid's 2πa²(1 + (1 − e²) artanh(e)/e).
        assert!((ellipsoid_volume(&[2.0, 1.0]) - 9.688_448_220_547_675).abs() < 1e-13);
        let e = 0.75f64.sqrt();
        let oblate = 8.0 * PI * (1.0 + 0.25 * e.atanh() / e);
        assert!((ellipsoid_volume(&[2.0, 2.0, 1.0]) - oblate).abs() < 1e-12);
    }
}
