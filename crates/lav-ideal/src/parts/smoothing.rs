//! A union of hypersurfaces against its rivals: one irreducible hypersurface that is nearly reducible,
//! as a hyperbola is nearly its asymptotes; or a part that has a higher degree.
//!
//! Adding δ to the product f₁⋯fₖ moves the zeros of fᵢ by −δ / (|∇fᵢ| ∏ⱼ≠ᵢ fⱼ). So the residuals are
//! regressed on those shifts, for all δ of the product's degree (Rao's score test), once each
//! part has been moved as far as its own coefficients allow.

use std::ops::Range;

use lav_core::linalg::{self, Mat};
use lav_core::{PointCloud, Result, numeric};
use lav_poly::Polynomial;

use super::grow::COMPUTED;
use crate::generators::evidence::allowance;
use crate::rivals::residuals::serial_correlation;
use crate::space::forms;
use crate::space::taubin::Evaluated;
use crate::thresholds::INLIER;

/// The most coefficients of δ, and the most rows of each part.
const TERMS: usize = 130;
const ROWS: usize = 2000;

/// The share of the squared residuals that a rival explains, if that is more than chance would.
/// Each part is an equation with its rows, whose errors have the deviation `noise`.
pub fn smoothing_gain(
    parts: &[(&Polynomial, &[usize])],
    cloud: &PointCloud,
    noise: f64,
) -> Result<Option<f64>> {
    let equation = |k: usize| parts[k].0;
    let degree = (0..parts.len()).map(|k| equation(k).degree()).sum();
    let (terms, ranges) = (
        forms::count(cloud.width() + 1, degree),
        cloud.column_ranges(),
    );
    if terms > TERMS || noise < COMPUTED * numeric::max_abs(&ranges) {
        return Ok(None);
    }
    let (mut feet, mut residuals, mut gains) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
    let (mut slopes, mut ends) = (Vec::new(), vec![0]);
    for (k, (_, rows)) in parts.iter().enumerate() {
        for x in rows.iter().take(ROWS).map(|&i| cloud.point(i)) {
            let mut normal = equation(k).gradient(x);
            let slope = numeric::normalize(&mut normal);
            let residual = equation(k).evaluate(x) / slope;
            let foot: Vec<_> = x
                .iter()
                .zip(normal)
                .map(|(x, n)| x - residual * n)
                .collect();
            let others = || (0..parts.len()).filter(|&j| j != k).map(equation);
            // Where parts cross, rows have the wrong label.
            let is_clear = others().all(|f| {
                f.evaluate(&foot).abs() > INLIER.get() * noise * numeric::norm(&f.gradient(&foot))
            });
            let gain = (slope * others().map(|f| f.evaluate(&foot)).product::<f64>()).recip();
            if is_clear && gain.is_finite() && residual.is_finite() {
                feet.push(foot);
                residuals.push(residual);
                gains.push(gain);
                slopes.push(slope);
            }
        }
        ends.push(feet.len());
    }
    if feet.len() < 2 * terms {
        return Ok(None);
    }
    let scaled = |i: usize, j: usize| (feet[i][j] - feet[0][j]) / ranges[j];
    // What is left of the residuals in a range, after the best shift by a polynomial of a degree.
    // The multiples of their own equation, of degree `own`, vanish at the feet.
    let unexplained =
        |range: Range<usize>, [degree, own]: [usize; 2], gain: &dyn Fn(usize) -> f64| {
            let (start, residuals) = (range.start, &residuals[range]);
            let points = Mat::from_fn(residuals.len(), cloud.width(), |i, j| scaled(start + i, j));
            let monomials = Evaluated::new(&points, degree).values;
            let shifts = forms::scale_rows(monomials.as_ref(), |i| gain(start + i));
            if shifts.nrows() < shifts.ncols() {
                return Ok((residuals.to_vec(), 0));
            }
            let rank = shifts.ncols() - forms::count(cloud.width() + 1, degree - own);
            let delta = linalg::least_squares(shifts.as_ref(), residuals, rank)?;
            let shift = |i: usize| {
                (0..delta.len())
                    .map(|j| shifts[(i, j)] * delta[j])
                    .sum::<f64>()
            };
            let left = (0..residuals.len()).map(|i| residuals[i] - shift(i));
            Result::Ok((Vec::from_iter(left), rank))
        };
    let apart = |k: usize, more: usize| {
        let own = equation(k).degree();
        unexplained(ends[k]..ends[k + 1], [own + more, own], &|i| {
            slopes[i].recip()
        })
    };
    let own: Vec<_> = (0..parts.len())
        .map(|k| apart(k, 0))
        .collect::<Result<_>>()?;
    let together = (
        Vec::from_iter(own.iter().flat_map(|part| &part.0).copied()),
        own.iter().map(|part| part.1).sum(),
    );
    let mut gain = significant(
        &together,
        &unexplained(0..feet.len(), [degree; 2], &|i| gains[i])?,
    );
    for (k, own) in own.iter().enumerate() {
        gain = gain.or(significant(own, &apart(k, 1)?));
    }
    Ok(gain)
}

/// Residuals, and the number of coefficients that were fitted to them.
type Fitted = (Vec<f64>, usize);

/// The share of the squared residuals that the second fit removes, if that is more than chance would.
fn significant((before, few): &Fitted, (after, more): &Fitted) -> Option<f64> {
    let share = 1.0 - numeric::dot(after, after) / numeric::dot(before, before);
    let drift = serial_correlation(after).max(0.0);
    let independent = after.len() as f64 * (1.0 - drift) / (1.0 + drift);
    (share * independent > allowance(more.saturating_sub(*few)) * (1.0 - share)).then_some(share)
}
