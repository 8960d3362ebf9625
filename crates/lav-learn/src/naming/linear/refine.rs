//! A map that matches coefficients, corrected on the points themselves.
//!
//! The coefficients of a high degree are far less certain than the points, and so is a map that
//! was found from them. One Gauss–Newton step brings it down to the noise.

use lav_core::linalg::{self, Mat};
use lav_core::{PointCloud, numeric};
use lav_poly::Polynomial;

use super::tolerances::{GREATEST_CORRECTION, SYMMETRY};
use crate::naming::Map;

/// `None` unless a small change of the map does it.
pub(super) fn refined(
    map: &Map,
    equations: &[Polynomial],
    points: &PointCloud,
    affine: bool,
) -> Option<Map> {
    let width = points.width() + usize::from(affine);
    let (mut rows, mut values) = (Vec::new(), Vec::new());
    for x in points.points() {
        let (y, x) = (map.apply(x), [x, &[1.0]].concat());
        for f in equations {
            values.push(f.evaluate(&y));
            rows.extend(
                f.gradient(&y)
                    .iter()
                    .flat_map(|g| x[..width].iter().map(move |x| g * x)),
            );
        }
    }
    let unknowns = map.matrix.len() * width;
    let jacobian = Mat::from_fn(values.len(), unknowns, |i, k| rows[i * unknowns + k]);
    let svd = linalg::thin_svd(jacobian.as_ref()).ok()?;
    let mut step = vec![0.0; unknowns];
    for (k, value) in svd
        .values
        .iter()
        .enumerate()
        .filter(|value| *value.1 > SYMMETRY * svd.values[0])
    {
        let along = numeric::dot(svd.u.col_as_slice(k), &values) / value;
        (step.iter_mut().zip(svd.v.col_as_slice(k))).for_each(|(sum, v)| *sum += along * v);
    }
    let mut moved = map.clone();
    for ((row, offset), step) in
        (moved.matrix.iter_mut().zip(&mut moved.offset)).zip(step.chunks(width))
    {
        (row.iter_mut().chain([offset]).zip(step)).for_each(|(entry, step)| *entry -= step);
    }
    (numeric::norm(&step) < GREATEST_CORRECTION * numeric::norm(&map.matrix.concat()))
        .then_some(moved)
}
