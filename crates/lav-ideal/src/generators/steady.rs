//! Generators that do not magnify their errors, for when none with few terms exist.
//!
//! In a dense polynomial, a term that was dropped as insignificant is an error that saves no reading.
//! And a basis chosen for its zeros can be nearly dependent, or nearly a multiple of earlier
//! generators; rounding its coefficients then moves its zero set by far more than the noise.
//! Independence is measured on the residuals, whose inner products are those of the gradients.

use lav_core::Result;
use lav_core::linalg::{self, Mat};

use crate::generators::evidence::Evidence;
use crate::generators::sparse;

/// A basis may magnify errors by this much.
const MAGNIFICATION: f64 = 3.0;
/// The share of the residuals that every polynomial is granted, since some equations hold exactly.
/// Products of linear equations nearly do, and with much less they would swamp the generators.
const RIDGE: f64 = 1e-3;
/// Shares of the terms of an echelon basis. Above the first, sparsity is not worth any dependence;
/// above the second it is an accident.
const DENSE: [f64; 2] = [0.5, 0.75];

/// Other generators in place of `chosen`, if those are neither steady nor sparse.
///
/// `kernel` has orthonormal columns, and so has `new`, in those coordinates.
pub(crate) fn replacement(
    evidence: &Evidence,
    kernel: &Mat<f64>,
    new: &Mat<f64>,
    chosen: &[Vec<f64>],
) -> Result<Option<Vec<Vec<f64>>>> {
    let terms = chosen.iter().flatten().filter(|&&c| c != 0.0).count();
    let share = terms as f64 / (chosen.len() * (evidence.rank() + 1)) as f64;
    if kernel.ncols() == 1 || share <= DENSE[0] {
        return Ok(None);
    }
    if share <= DENSE[1] {
        return independent(evidence, kernel, new, chosen);
    }
    let plain = sparse::echelon(kernel, new)?;
    Ok(independent(evidence, kernel, new, &plain)?.or(Some(plain)))
}

/// Generators that are orthogonal to each other and to the multiples, if `chosen` are far from it.
fn independent(
    evidence: &Evidence,
    kernel: &Mat<f64>,
    new: &Mat<f64>,
    chosen: &[Vec<f64>],
) -> Result<Option<Vec<Vec<f64>>>> {
    let (dimension, count) = new.shape();
    let spare = (evidence.count.saturating_sub(evidence.rank())).min(evidence.rows.nrows());
    if spare < 2 * dimension {
        return Ok(None);
    }
    // The multiples come first, so that the last rows of R measure what is not one.
    let (multiples, old) = (
        linalg::orthogonal_complement(new.as_ref()),
        dimension - count,
    );
    let ordered = Mat::from_fn(dimension, dimension, |i, j| match j.checked_sub(old) {
        None => multiples[(i, j)],
        Some(k) => new[(i, k)],
    });
    let basis = linalg::product(kernel.as_ref(), ordered.as_ref());
    let mut residuals = linalg::product(evidence.rows.as_ref(), basis.as_ref());
    let (rows, ridge) = (residuals.nrows(), RIDGE * residuals.norm_l2());
    if !ridge.is_normal() {
        return Ok(None);
    }
    residuals.resize_with(rows + dimension, dimension, |i, j| {
        f64::from(i == rows + j) * ridge
    });
    let r = linalg::qr_r(residuals.as_ref());

    let given = Mat::from_fn(basis.nrows(), count, |i, k| chosen[k][i]);
    let given = linalg::product(basis.transpose(), given.as_ref());
    let given = linalg::product(r.as_ref(), given.as_ref());
    let novel = Mat::from_fn(count, count, |i, k| {
        given[(old + i, k)] / given.col(k).norm_l2()
    });
    if linalg::right_svd(novel.as_ref())?.0[count - 1] * MAGNIFICATION >= 1.0 {
        return Ok(None);
    }
    let mut steady = Mat::from_fn(dimension, count, |i, k| f64::from(i == old + k));
    linalg::solve_upper(r.as_ref(), steady.as_mut());
    let steady = linalg::product(basis.as_ref(), steady.as_ref());
    let unit = |k| {
        let length = steady.col(k).norm_l2();
        steady.col(k).iter().map(|c| c / length).collect()
    };
    Ok(Some((0..count).map(unit).collect()))
}
