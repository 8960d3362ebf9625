//! The rival of a sample that seems to fill its space: a thick layer about something thinner.
//!
//! Noise fills small neighbourhoods, and curvature large ones, so a noisy sphere can be flat at no
//! scale. But curvature can be taken out. In wide neighbourhoods, the thinner principal coordinates
//! are regressed on the quadratic polynomials in the others, and what is left is the thickness.

use lav_core::linalg::{self, Mat};
use lav_core::{Result, numeric};
use lav_metric::Space;

use super::judge::Verdict;
use super::patch::points_for_quadric;
use super::thresholds::{LAYER, POSSIBLE_LAYER};
use crate::tangent;

/// Beyond this dimension, a sixth of the sample is no neighbourhood.
const MOST_DIMENSIONS: usize = 5;
/// The points searched, the centres among them, and the number of points to one in a neighbourhood.
const POINTS: usize = 3000;
const CENTRES: usize = 25;
const LOCAL: usize = 6;

/// For each dimension from 1 below `span`, the thickness about a graph of that dimension over its width.
fn thicknesses(space: &Space, centre: usize, span: usize) -> Result<Vec<f64>> {
    let mut distances = vec![0.0; space.len().min(POINTS)];
    space.row(centre, 0, &mut distances);
    let radius = numeric::quantile(&mut distances.clone(), 1.0 / LOCAL as f64).unwrap_or(0.0);
    let near: Vec<_> = (0..distances.len())
        .filter(|&i| i != centre && distances[i] <= radius)
        .collect();
    let mut secants = Mat::zeros(space.width(), near.len());
    for (k, &i) in near.iter().enumerate() {
        tangent::secant(space, centre, i, secants.col_as_slice_mut(k));
    }
    let means: Vec<_> = secants
        .row_iter()
        .map(|row| row.sum() / near.len() as f64)
        .collect();
    let centred = Mat::from_fn(near.len(), space.width(), |k, a| secants[(a, k)] - means[a]);
    let linalg::Svd { u, values, .. } = linalg::thin_svd(centred.as_ref())?;
    let about = |d: usize| {
        let products: Vec<_> = (0..=d).flat_map(|a| (a..=d).map(move |b| (a, b))).collect();
        let factor = |i: usize, a: usize| if a == d { 1.0 } else { u[(i, a)] };
        let quadrics = Mat::from_fn(near.len(), products.len(), |i, k| {
            factor(i, products[k].0) * factor(i, products[k].1)
        });
        let explained =
            linalg::product(linalg::thin_qr(quadrics.as_ref()).0.transpose(), u.as_ref());
        let left =
            |a: usize| values[a] * (1.0 - explained.col(a).squared_norm_l2()).max(0.0).sqrt();
        (d..span).map(left).fold(0.0, f64::max) / values[d - 1]
    };
    Ok((1..span).map(about).collect())
}

/// Lowers a verdict of the full dimension `span` if the sample is a layer. Its points are in random order.
pub(super) fn question(verdict: &mut Verdict, space: &Space, span: usize) -> Result<()> {
    if verdict.dimension < span
        || !(2..=MOST_DIMENSIONS).contains(&span)
        || space.len() < 4 * LOCAL * points_for_quadric(span - 1).max(6)
    {
        return Ok(());
    }
    let all: Vec<_> = (0..CENTRES)
        .map(|centre| thicknesses(space, centre, span))
        .collect::<Result<_>>()?;
    let typical =
        |d: usize| numeric::median(&mut all.iter().map(|own| own[d - 1]).collect::<Vec<_>>());
    let thinner_than = |bound: f64| (1..span).find(|&d| typical(d).is_some_and(|t| t < bound));
    if let Some(least) = thinner_than(POSSIBLE_LAYER.get()) {
        (verdict.interval.0, verdict.firm) = (verdict.interval.0.min(least), false);
        verdict.dimension = thinner_than(LAYER.get()).unwrap_or(span);
    }
    Ok(())
}
