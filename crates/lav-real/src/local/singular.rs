//! Real singular points, by Gauss–Newton on F = 0 and uᵀJv = 0.
//!
//! Here u is the left singular vector of the Jacobian's last needed singular value, and v runs over
//! its right singular vector and the tangent space, so that together they make that value vanish.

use lav_core::linalg::{Mat, least_squares, right_svd, singular_values};
use lav_core::numeric::{dot, max_abs, median, norm, normalize};
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Result, Seed};

use crate::local::dense::moved;
use crate::local::frame::Ball;
use crate::local::manifold::{Manifold, Site};
use crate::local::points::{scattered, spread};

/// Convergence to a cusp is linear and slow.
const MOST_ITERATIONS: usize = 150;
/// Starts at the points with the weakest Jacobian, and as many off the variety, for isolated points.
const STARTS: usize = 24;
/// A search that has not halved its defect in this many steps has found no singular point.
const PATIENCE: usize = 10;
/// A singular value below this share of its usual size has vanished.
const VANISHED: f64 = 1e-7;
/// Far from the variety's own scale, branches that only approach each other look as if they met.
const FARTHEST: f64 = 100.0;
/// Singular points within this share of the radius are one.
const SAME: f64 = 1e-3;
/// A relative step that is all rounding.
const LAST_STEP: f64 = 1e-14;
/// Singular values this far below the first are directions along the singular locus.
pub(crate) const RANK: f64 = 1e-10;

/// Distinct singular points reached from regular `sites` in and around `ball`, and from `hints`.
pub(crate) fn singular_points(
    manifold: &Manifold,
    (sites, hints): (&[Site], &[Vec<f64>]),
    ball: &Ball,
    seed: Seed,
    control: &Control,
) -> Result<Vec<Vec<f64>>> {
    let usual = median(&mut sites.iter().map(|site| site.weakest).collect::<Vec<_>>());
    let Some(usual) = usual.filter(|_| manifold.dimension > 0 && manifold.rank() > 0) else {
        return Ok(Vec::new());
    };
    let mut order: Vec<_> = sites.iter().collect();
    order.arrange_by(|a, b| a.weakest.total_cmp(&b.weakest));
    let weak: Vec<_> = order
        .iter()
        .take(8 * STARTS)
        .map(|site| site.point.clone())
        .collect();
    let mut starts = [hints, &weak[..1]].concat();
    starts.extend(spread(&weak, STARTS).into_iter().map(|i| weak[i].clone()));
    starts.extend((0..STARTS as u64).map(|i| scattered(manifold, ball, seed, i)));
    let search = |start: &Vec<f64>| {
        control
            .check()
            .map(|()| singular_point(manifold, start, usual))
    };
    let found = starts.iter().par_map(search).collect::<Result<Vec<_>>>()?;
    let mut distinct: Vec<Vec<f64>> = Vec::new();
    for point in found
        .into_iter()
        .flatten()
        .filter(|p| norm(p) < FARTHEST * (1.0 + ball.radius))
    {
        if distinct
            .iter()
            .all(|other| manifold.separation(other, &point) > SAME * ball.radius)
        {
            distinct.push(point);
        }
    }
    Ok(distinct)
}

fn singular_point(manifold: &Manifold, start: &[f64], usual: f64) -> Option<Vec<f64>> {
    let noise = if manifold.is_exact() {
        0.0
    } else {
        manifold.tolerance
    };
    let (mut site, mut found) = (manifold.site(start.to_vec()), None);
    let (mut record, mut idle) = (f64::INFINITY, 0);
    for _ in 0..MOST_ITERATIONS {
        let Some((value, step)) = singular_step(manifold, &site, RANK) else {
            break;
        };
        let residual = max_abs(&site.values);
        if value <= usual * noise.max(VANISHED)
            && (site.touches() || residual <= 0.3 * noise * usual)
        {
            found = Some(site.point.clone());
        }
        idle += 1;
        if value + residual < 0.5 * record {
            (record, idle) = (value + residual, 0);
        }
        let (length, size) = (norm(&step), 1.0 + norm(&site.point));
        if idle > PATIENCE || length <= LAST_STEP * size {
            break;
        }
        site = manifold.site(moved(&site.point, -(size / length).min(1.0), &step));
    }
    found
}

/// The singular value that is to vanish, and the step to subtract. The step has no part along
/// directions that are weaker than `cut` times the strongest.
pub(crate) fn singular_step(manifold: &Manifold, site: &Site, cut: f64) -> Option<(f64, Vec<f64>)> {
    let (width, count, last) = (manifold.width(), site.values.len(), manifold.rank() - 1);
    let jacobian = Mat::from_fn(count, width, |e, i| site.jacobian.row(e)[i]);
    let (values, v) = right_svd(jacobian.as_ref()).ok()?;
    let mut u = site.jacobian.times(v.col_as_slice(last));
    normalize(&mut u);
    let mut hessian = Mat::<f64>::zeros(width, width);
    manifold.hessians(&site.point, |[e, i, j], value| {
        hessian[(i, j)] += u[e] * value
    });
    let rows = count + width - last;
    let matrix = Mat::from_fn(rows, width, |row, j| match row.checked_sub(count) {
        None => jacobian[(row, j)],
        Some(k) => dot(v.col_as_slice(last + k), hessian.col_as_slice(j)),
    });
    let mut right = site.values.clone();
    right.push(values[last]);
    right.resize(rows, 0.0);
    // Along a singular locus of positive dimension the matrix loses rank.
    let sizes = singular_values(matrix.as_ref()).ok()?;
    let rank = sizes.iter().filter(|&&size| size > cut * sizes[0]).count();
    Some((
        values[last],
        least_squares(matrix.as_ref(), &right, rank).ok()?,
    ))
}
