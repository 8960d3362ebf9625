//! A classical shape in words.

use lav_fit::{Correlation, Estimate, Kind, Quality, Shape};

use crate::output::number;

/// Points and directions are written out up to this many coordinates.
const COORDINATES_SHOWN: usize = 6;

/// Errors that are widened by less than this factor need no remark.
const NOTABLE: f64 = 1.1;

/// A relative error below this comes from arithmetic, and such a number is given to these digits.
const ARITHMETIC: f64 = 1e-12;
const EXACT_DIGITS: usize = 11;

/// "a, b and c".
pub(super) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// With its error, unless that is only the error of arithmetic on numbers of this `size`.
fn text(estimate: &Estimate, size: f64) -> String {
    let unit = ARITHMETIC * size;
    match (estimate.standard_error < unit, estimate.value.abs() < unit) {
        (true, true) => "0".into(),
        (true, false) => number(estimate.value, EXACT_DIGITS),
        (false, _) => estimate.to_string(),
    }
}

fn texts(shape: &Shape, estimates: &[Estimate]) -> Vec<String> {
    let lengths = shape.radii.iter().map(|radius| radius.value);
    let size = lengths.reduce(f64::min).unwrap_or(0.0);
    estimates.iter().map(|e| text(e, size)).collect()
}

/// "an ellipsoid of revolution".
pub(super) fn name(shape: &Shape) -> String {
    let name = shape.kind.name();
    let article = if name.starts_with(['a', 'e']) {
        "an"
    } else {
        "a"
    };
    let is_implied = matches!(
        shape.kind,
        Kind::Circle | Kind::Sphere | Kind::Cylinder | Kind::Cone | Kind::Torus
    );
    let suffix = if shape.of_revolution && !is_implied {
        " of revolution"
    } else {
        ""
    };
    format!("{article} {name}{suffix}")
}

/// What its sizes are called, and their values.
fn sizes(shape: &Shape) -> Option<(&'static str, String)> {
    use Kind::{HyperbolicParaboloid, Parabola, ParabolicCylinder, Paraboloid, Torus};
    if !shape.half_angles.is_empty() {
        let label = if shape.half_angles.len() == 1 {
            "half-angle"
        } else {
            "half-angles"
        };
        return Some((
            label,
            listed(&texts(shape, &shape.half_angles)) + " degrees",
        ));
    }
    let label = match (shape.kind, shape.radii.len()) {
        (_, 0) => return None,
        (Parabola | ParabolicCylinder | Paraboloid, 1) => "vertex radius",
        (Paraboloid | HyperbolicParaboloid, _) => "vertex radii",
        (_, 1) => "radius",
        (Torus, _) => "radii",
        _ => "semi-axes",
    };
    Some((label, listed(&texts(shape, &shape.radii))))
}

/// "a cylinder of radius 0.0390 ± 0.0012".
pub(super) fn phrase(shape: &Shape) -> String {
    match sizes(shape) {
        Some((label, values)) if shape.radii.len() <= 3 => {
            format!("{} of {label} {values}", name(shape))
        }
        _ => name(shape),
    }
}

fn tuple(mut entries: Vec<String>) -> String {
    if entries.len() > COORDINATES_SHOWN {
        entries.splice(COORDINATES_SHOWN.., ["…".into()]);
    }
    format!("({})", entries.join(", "))
}

fn direction(axis: &[f64], error: f64) -> String {
    if error < ARITHMETIC {
        return tuple(
            axis.iter()
                .map(|&x| text(&Estimate::new(x, error), 1.0))
                .collect(),
        );
    }
    let entries = axis
        .iter()
        .map(|&x| Estimate::new(x, error).rounded())
        .collect();
    format!("{} ± {}°", tuple(entries), number(error.to_degrees(), 2))
}

/// What to know before quoting the errors of a fit over so many rows.
pub(super) fn caveat(quality: &Quality) -> Option<String> {
    let which = match quality
        .correlation
        .filter(|_| quality.widening >= NOTABLE)?
    {
        Correlation::Serial => "successive",
        _ => "neighbouring",
    };
    let factor = number(quality.widening, 2);
    Some(format!(
        "widened about {factor} times, as {which} rows share their errors"
    ))
}

/// The numbers that place and size the shape, each with its label.
pub(super) fn details(shape: &Shape) -> Vec<(&'static str, String)> {
    use Kind::*;
    let mut rows: Vec<_> = sizes(shape).into_iter().collect();
    let place = match shape.kind {
        Line | Plane | Flat => "through",
        Cylinder | EllipticCylinder | HyperbolicCylinder => "axis through",
        Cone | EllipticCone => "apex",
        Parabola | ParabolicCylinder | Paraboloid | HyperbolicParaboloid => "vertex",
        _ => "centre",
    };
    rows.push((place, tuple(texts(shape, &shape.centre))));
    let axes = match shape.kind {
        Circle | Sphere | Plane | Flat => 0,
        Line | Parabola | Cylinder | Cone | Torus => 1,
        _ if shape.of_revolution && shape.kind != Ellipsoid => 1,
        _ => shape.axes.len(),
    };
    for (i, (axis, &error)) in shape
        .axes
        .iter()
        .zip(&shape.axis_errors)
        .take(axes)
        .enumerate()
    {
        let label = if axes == 1 {
            "axis"
        } else if i == 0 {
            "axes"
        } else {
            ""
        };
        rows.push((label, direction(axis, error)));
    }
    let normal = shape.normal.as_ref().zip(shape.normal_error);
    rows.extend(normal.map(|(normal, error)| ("normal", direction(normal, error))));
    let measure = ["length", "area", "volume"][shape.axes.len().clamp(2, 4) - 2];
    rows.extend(
        shape
            .volume
            .map(|volume| (measure, text(&volume, volume.value))),
    );
    rows.extend(
        shape
            .reach
            .map(|reach| ("reach", text(&reach, reach.value))),
    );
    for (i, row) in shape.to_sphere.iter().flatten().enumerate() {
        let entries: Vec<_> = row.iter().map(Estimate::concise).collect();
        if i == 0 {
            rows.push((
                "to a sphere",
                "M (x - centre) has length 1, where M has the rows".into(),
            ));
        }
        rows.push(("", entries.join(", ")));
    }
    rows.extend(caveat(&shape.quality).map(|caveat| ("errors", caveat)));
    rows
}
