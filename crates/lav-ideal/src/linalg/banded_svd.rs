//! Singular values of a large square matrix, by way of a band.
//!
//! Direct bidiagonalisation spends half its work in matrix–vector products, which wait for memory.
//! Reducing to a band first uses only matrix products, in parallel, and the band then fits in cache
//! (Großer and Lang, *Efficient parallel reduction to bidiagonal form*). The values are accurate to
//! the rounding error of the largest.

use lav_core::linalg::{self, Mat, MatMut, MatRef};
use lav_core::sort::Arrange;
use lav_core::{Control, Error, Result, numeric};

use crate::linalg::tsqr::{self, dot};

/// Below this order the direct route is as quick.
const LARGE: usize = 256;
/// Implicit QR steps need two or three sweeps for each value; this many means they have failed.
const SWEEPS: usize = 100;

/// The singular values of a square matrix, largest first.
pub(crate) fn singular_values(a: MatRef<'_, f64>, control: &Control) -> Result<Vec<f64>> {
    let (n, scale) = (a.ncols(), a.norm_max());
    if n < LARGE || !scale.is_normal() || !a.is_all_finite() {
        return linalg::singular_values(a);
    }
    // A wider band speeds the first stage and slows the second.
    let width = if n < 4 * LARGE { 16 } else { 32 };
    let mut a = Mat::from_fn(n, n, |i, j| a[(i, j)] / scale);
    for k in (0..n).step_by(width) {
        control.check()?;
        clear_columns(a.as_mut().submatrix_mut(k, k, n - k, n - k), width);
        if k + width < n {
            let right = a.as_mut().submatrix_mut(k, k + width, n - k, n - k - width);
            clear_columns(right.transpose_mut(), width);
        }
    }
    let mut band = Band::new(&a, width);
    for row in 0..n - 2 {
        control.check()?;
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || band.chase(row),
        );
    }
    // The singular values and their negatives are the eigenvalues of this tridiagonal matrix.
    let beside = (0..2 * n - 1).map(|k| band.entries[band.place(k / 2, k.div_ceil(2))]);
    let mut values = eigenvalues(beside.collect())?;
    values.arrange_by(|a, b| b.total_cmp(a));
    Ok(values[..n]
        .iter()
        .map(|value| value.max(0.0) * scale)
        .collect())
}

/// Makes the first `width` columns upper triangular by an orthogonal map of the rows. Entries that
/// become zero are left as they are, and never read again.
fn clear_columns(a: MatMut<'_, f64>, width: usize) {
    let rows = width.min(a.nrows());
    let (mut top, bottom) = a.split_at_row_mut(rows);
    let q = linalg::thin_qr(top.as_ref().subcols(0, rows)).0;
    let rotated = linalg::product(q.transpose(), top.as_ref());
    top.copy_from(&rotated);
    if bottom.nrows() > 0 {
        let (panel, rest) = bottom.split_at_col_mut(width);
        tsqr::eliminate(top, panel.to_owned().as_mut(), rest);
    }
}

/// An upper band matrix by columns, with room for a bulge above and below.
struct Band {
    entries: Vec<f64>,
    order: usize,
    width: usize,
}

impl Band {
    fn new(a: &Mat<f64>, width: usize) -> Self {
        let order = a.ncols();
        let mut band = Self {
            entries: vec![0.0; (3 * width + 1) * (order + 1)],
            order,
            width,
        };
        for j in 0..order {
            for i in j.saturating_sub(width)..=j {
                let place = band.place(i, j);
                band.entries[place] = a[(i, j)];
            }
        }
        band
    }

    #[inline(always)]
    fn place(&self, i: usize, j: usize) -> usize {
        3 * self.width * j + 2 * self.width + i
    }

    #[inline(always)]
    fn column(&mut self, j: usize, from: usize, to: usize) -> &mut [f64] {
        let start = self.place(from, j);
        &mut self.entries[start..start + to - from]
    }

    /// Clears a row beyond its superdiagonal, and chases the bulge this makes off the end.
    #[inline(always)]
    fn chase(&mut self, mut row: usize) {
        let (mut v, mut w) = (Vec::new(), Vec::new());
        let mut first = row + 1;
        while first + 1 < self.order {
            let end = self.order.min(first + self.width);
            v.clear();
            v.extend((first..end).map(|j| self.entries[self.place(row, j)]));
            reflector(&mut v);
            w.clear();
            w.resize(end - row, 0.0);
            for (j, &v) in (first..end).zip(&v) {
                (w.iter_mut().zip(self.column(j, row, end))).for_each(|(w, a)| *w += v * *a);
            }
            for (j, &v) in (first..end).zip(&v) {
                (self.column(j, row, end).iter_mut().zip(&w)).for_each(|(a, w)| *a -= v * w);
            }
            v.copy_from_slice(self.column(first, first, end));
            reflector(&mut v);
            for j in first..self.order.min(end + self.width) {
                let column = self.column(j, first, end);
                let along = dot(&v, column);
                column.iter_mut().zip(&v).for_each(|(a, v)| *a -= along * v);
            }
            (row, first) = (first, end);
        }
    }
}

/// Replaces x by the v for which I − vvᵀ maps x onto the first axis.
#[inline(always)]
fn reflector(x: &mut [f64]) {
    let length = dot(x, x).sqrt();
    if length < f64::EPSILON.powi(2) {
        return x.fill(0.0);
    }
    let scale = (length * (length + x[0].abs())).sqrt().recip();
    x[0] += length.copysign(x[0]);
    x.iter_mut().for_each(|x| *x *= scale);
}

/// The eigenvalues of the symmetric tridiagonal matrix with zero diagonal and these entries beside
/// it, by implicit QR steps with Wilkinson's shift.
fn eigenvalues(mut e: Vec<f64>) -> Result<Vec<f64>> {
    let negligible = 0.5 * f64::EPSILON * numeric::max_abs(&e);
    let mut d = vec![0.0f64; e.len() + 1];
    for last in (1..d.len()).rev() {
        let mut sweeps = 0;
        while e[last - 1].abs() > negligible {
            sweeps += 1;
            if sweeps > SWEEPS {
                return Err(Error::Numerical(
                    "a matrix factorisation did not converge".into(),
                ));
            }
            let first =
                (e[..last].iter().rposition(|e| e.abs() <= negligible)).map_or(0, |k| k + 1);
            let (half, corner) = ((d[last - 1] - d[last]) / 2.0, e[last - 1]);
            let shift = d[last] - corner * corner / (half + half.hypot(corner).copysign(half));
            let (mut x, mut bulge) = (d[first] - shift, e[first]);
            for k in first..last {
                let length = (x * x + bulge * bulge).sqrt();
                let (c, s) = if length > 1e-150 {
                    (x / length, bulge / length)
                } else {
                    (1.0, 0.0)
                };
                if k > first {
                    e[k - 1] = length;
                }
                let t = s * (d[k + 1] - d[k]) + 2.0 * c * e[k];
                d[k] += s * t;
                d[k + 1] -= s * t;
                e[k] = c * t - e[k];
                if k + 1 < last {
                    (x, bulge) = (e[k], s * e[k + 1]);
                    e[k + 1] *= c;
                }
            }
        }
    }
    Ok(d)
}

#[cfg(test)]
mod tests {
    use super::*;
    use lav_core::Seed;

    #[test]
    fn values_agree_with_direct_bidiagonalisation() {
        let mut random = Seed::new(1).stream(0);
        for (n, decay, rank) in [(256, 1.0, 256), (273, 0.8, 273), (290, 1.0, 40)] {
            let entry = |i, j| random.normal() * f64::powi(decay, j as i32) * f64::from(i < rank);
            let a = Mat::from_fn(n, n, entry);
            let expected = linalg::singular_values(a.as_ref()).unwrap();
            let found = singular_values(a.as_ref(), &Control::new()).unwrap();
            let error = numeric::squared_distance(&expected, &found).sqrt();
            assert!(error < 1e-13 * expected[0], "{n}: {error}");
        }
    }
}
