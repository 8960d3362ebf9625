//! What the residuals of single rows say about a polynomial that the spectrum admits.
//!
//! Noise has one size all over the sample, and is independent from row to row. The misfit of an
//! approximation is smooth instead, so neighbours share it; that shows even below the noise level,
//! as in the test of Durbin and Watson for a regression.

use std::ops::Range;

use lav_core::linalg::Mat;
use lav_core::{Result, numeric};
use rayon::prelude::*;

use crate::NoiseSource;
use crate::dense::gap::Cut;
use crate::dense::spectrum::{ARITHMETIC, Local, View};
use crate::noise::frame::row_lengths;

/// The rows looked at. All pairs of them are compared.
const ROWS: usize = 1500;
/// The polynomials looked at: those with the largest residuals below the cut.
const SUSPECTS: usize = 24;
const NEIGHBOURS: usize = 4;
/// Neighbours are at least this many lengths of the noise apart. Nearer ones are near because their
/// errors are alike.
const APART: f64 = 10.0;
/// Residuals are clipped at this many deviations, so that no few rows decide.
const CLIP: f64 = 3.0;
/// Neighbours agree if the sum of their products is this many standard errors…
const SIGNIFICANT: f64 = 4.5;
/// …and their correlation this large, which the bias of second order in the noise never is.
const CORRELATED: f64 = 0.1;
/// Within this factor of the rounding of exact entries or of arithmetic, residuals are the smooth
/// error of the fit itself.
const ROUNDING: f64 = 5.0;
/// So they are below a gap this wide, which no approximation has.
const ABYSS: f64 = 1e8;
/// The median of |x| for a standard normal x.
const MEDIAN: f64 = 0.6745;

fn head<'a>(view: &View, rows: &'a [f64]) -> &'a [f64] {
    &rows[..rows.len().min(ROWS * view.design.frame.width())]
}

/// For each of some polynomials, its value at each row over what noise would give there, but at
/// least `floor` times what it gives on average.
fn standardised(
    view: &View,
    polynomials: Range<usize>,
    rows: &[f64],
    floor: f64,
) -> Result<Vec<Vec<f64>>> {
    let (design, all) = (&view.design, view.vectors()?);
    let local = Local::new(
        design,
        all.subcols(polynomials.start, polynomials.len()),
        rows,
    );
    let variances = local.variances(design, rows);
    let weights = design.frame.place(&design.noise, rows).weights;
    let column = |k| {
        let expected = weights.iter().zip(variances.col(k).iter());
        let expected: Vec<_> = expected.map(|(w, variance)| w * variance.sqrt()).collect();
        let least = floor * numeric::norm(&expected) / (expected.len() as f64).sqrt();
        let at = |i: usize| weights[i] * local.values[(i, k)] / expected[i].max(least);
        (0..expected.len()).map(at).collect()
    };
    Ok((0..polynomials.len()).map(column).collect())
}

/// The noise level that the best polynomial shows at a typical row. Its value in the spectrum is
/// far lower if its gradient is large only at a few remote rows, through which it passes.
pub(crate) fn typical(view: &View, rows: &[f64]) -> Result<f64> {
    let mut sizes = standardised(view, 0..1, head(view, rows), 0.0)?.remove(0);
    sizes.iter_mut().for_each(|r| *r = r.abs());
    Ok(numeric::median(&mut sizes).unwrap_or(0.0) / MEDIAN)
}

/// Pairs of neighbouring rows, each with the sign that a form takes from the one to the other.
fn neighbours(view: &View, level: f64, rows: &[f64]) -> Vec<(usize, usize, f64)> {
    let (frame, width) = (&view.design.frame, view.design.frame.width());
    let u = frame.standardised(rows, &frame.centre);
    let noise = row_lengths(&frame.deviations(&view.design.noise, rows, &u));
    let lengths = match frame.projective {
        true => row_lengths(&u),
        false => vec![1.0; u.nrows()],
    };
    let points = Mat::from_fn(width, u.nrows(), |a, i| u[(i, a)] / lengths[i]);
    let row = |i: usize| &rows[i * width..][..width];
    let varying: Vec<_> = (0..width)
        .filter(|&a| (1..u.nrows()).any(|i| row(i)[a] != row(0)[a]))
        .collect();
    let degree = view.design.degree as i32;
    let nearest = |i: usize| {
        let (x, least) = (
            points.col_as_slice(i),
            APART * level * noise[i] / lengths[i],
        );
        let mut best: Vec<(f64, usize, f64)> = Vec::new();
        for j in 0..u.nrows() {
            let y = points.col_as_slice(j);
            let opposite = frame.projective && numeric::dot(x, y) < 0.0;
            let sign = if opposite { -1.0 } else { 1.0 };
            let square: f64 = x.iter().zip(y).map(|(x, y)| (x - sign * y).powi(2)).sum();
            let is_near = best.len() < NEIGHBOURS || square < best[NEIGHBOURS - 1].0;
            // Rows of a grid that share a coordinate share its rounding error.
            if is_near && square > least * least && varying.iter().all(|&a| row(i)[a] != row(j)[a])
            {
                best.insert(best.partition_point(|b| b.0 <= square), (square, j, sign));
                best.truncate(NEIGHBOURS);
            }
        }
        (best.into_iter()).map(move |(_, j, sign)| (i.min(j), i.max(j), sign.powi(degree)))
    };
    let mut pairs: Vec<_> = (0..u.nrows())
        .into_par_iter()
        .flat_map_iter(nearest)
        .collect();
    pairs.sort_unstable_by_key(|&(i, j, _)| (i, j));
    pairs.dedup();
    pairs
}

fn neighbours_agree(residuals: &[f64], pairs: &[(usize, usize, f64)]) -> bool {
    let unit = numeric::norm(residuals) / (residuals.len() as f64).sqrt();
    let at = |i: usize| (residuals[i] / unit).clamp(-CLIP, CLIP);
    let (mut sum, mut squares, mut sizes) = (0.0, 0.0, 0.0);
    for &(i, j, sign) in pairs {
        let (a, b) = (at(i), sign * at(j));
        sum += a * b;
        squares += (a * b).powi(2);
        sizes += 0.5 * (a * a + b * b);
    }
    sum > SIGNIFICANT * squares.sqrt() && sum > CORRELATED * sizes
}

/// How many of the best polynomials below the cut have residuals that pass for noise.
pub(crate) fn count_random(view: &View, cut: &Cut, rows: &[f64]) -> Result<usize> {
    let entries = f64::from(view.design.noise.source == NoiseSource::Exact);
    if cut.top < ROUNDING * entries.max(ARITHMETIC * view.size) || cut.gap > ABYSS {
        return Ok(cut.count);
    }
    let (rows, first) = (head(view, rows), cut.count.saturating_sub(SUSPECTS));
    let pairs = neighbours(view, cut.level, rows);
    // Where the gradient is small, as near a singular point, the smooth error of the fit prevails.
    let residuals = standardised(view, first..cut.count, rows, 1.0)?;
    Ok(
        match residuals.iter().position(|r| neighbours_agree(r, &pairs)) {
            None => cut.count,
            Some(0) => 0,
            Some(k) => first + k,
        },
    )
}
