//! The coefficients that must be held when there are several equations.
//!
//! If f and g both vanish on the points and have their terms in common, then so does f + tg, and no
//! data can decide t. Left free, two such equations would drift to the same one. So among the
//! polynomials in the terms of f, those that vanish within the noise are found, and as many
//! coefficients are held as they have dimensions.
//!
//! With V the values of the terms and G their gradients, the polynomials with ‖Vc‖ < level · ‖Gc‖
//! come from the generalised singular values of the pair, by a QR factorisation of [V; level · G].

use lav_core::linalg::{self, Mat};
use lav_core::{Result, numeric};

use crate::rows::Rows;
use crate::terms::Terms;

/// A polynomial vanishes if it is within this multiple of the distance of the worst equation. Those
/// of an ideal differ by sampling error alone.
const VANISHING: f64 = 2.0;
/// Distances below this share of the size of the points are errors of arithmetic.
const ARITHMETIC: f64 = 1e-11;
/// So is a value below this share of its terms. The product of two equations can be that small.
const CANCELLED: f64 = 1e-13;
/// The distances are judged on this many rows, or on this many for each term.
const ROWS: usize = 200;
const ROWS_PER_TERM: usize = 6;
/// The weight that makes a pivoted QR take a column first.
const FIRST: f64 = 1e3;

/// The distance, in standard deviations, within which a polynomial vanishes like this one.
pub(crate) fn level(terms: &Terms, coefficients: &[f64], rows: &Rows) -> f64 {
    let rows = rows.thinned(ROWS);
    let (mut values, mut slopes) = (Vec::new(), Vec::new());
    let mut gradient = vec![0.0; rows.width];
    for (x, deviations) in rows.iter() {
        values.push(terms.evaluate(coefficients, x, &mut gradient));
        slopes.extend(gradient.iter().zip(deviations).map(|(g, d)| g * d));
    }
    let arithmetic = ARITHMETIC * numeric::norm(&rows.values) / numeric::norm(&rows.deviations);
    (VANISHING * numeric::norm(&values) / numeric::norm(&slopes)).max(arithmetic)
}

/// The terms to hold, which include `scale`, so that the rows determine the others.
pub(crate) fn held_terms(
    terms: &Terms,
    scale: usize,
    rows: &Rows,
    level: f64,
) -> Result<Vec<usize>> {
    let (size, n) = (terms.len(), rows.width);
    let rows = rows.thinned(ROWS.max(ROWS_PER_TERM * size));
    let (mut values, mut slopes) = (Vec::new(), Vec::new());
    for (x, deviations) in rows.iter() {
        values.extend(terms.values(x));
        for j in 0..n {
            slopes.extend(terms.derivatives(x, j).map(|d| level * d * deviations[j]));
        }
    }
    let [values, slopes] = [values, slopes].map(|flat| {
        linalg::qr_r(linalg::MatRef::from_row_major_slice(
            &flat,
            flat.len() / size,
            size,
        ))
    });
    let stacked = Mat::from_fn(3 * size, size, |i, t| match i / size {
        0 => values[(i, t)],
        1 => slopes[(i - size, t)],
        _ if i - 2 * size == t => CANCELLED * values.col(t).norm_l2(),
        _ => 0.0,
    });
    let (q, r) = linalg::thin_qr(stacked.as_ref());
    let (cosines, directions) = linalg::right_svd(q.subrows(0, size))?;
    let count = cosines.iter().filter(|&&c| c * c < 0.5).count();
    let mut kernel = directions.subcols(size - count, count).to_owned();
    linalg::solve_upper(r.as_ref(), kernel.as_mut());
    if count < 2 || !kernel.is_all_finite() {
        return Ok(vec![scale]);
    }
    // The terms that weigh most in these polynomials tell them apart best. A constant has no slope.
    let weight = |t: usize| (slopes.col(t).norm_l2()).max(CANCELLED * slopes.norm_max());
    let weighted = Mat::from_fn(size, count, |t, l| kernel[(t, l)] * weight(t));
    let mut sizes = linalg::thin_qr(weighted.as_ref()).0.transpose().to_owned();
    let first = FIRST / sizes.col(scale).norm_l2();
    sizes.col_mut(scale).iter_mut().for_each(|x| *x *= first);
    let mut order = linalg::pivoted_qr(sizes.as_ref()).1;
    order.truncate(count);
    Ok(order)
}
