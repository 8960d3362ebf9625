//! The factor R of a tall matrix that arrives in blocks of rows.
//!
//! Each block C updates R by the QR factorisation of [R; C] (Demmel, Grigori, Hoemmen and Langou,
//! *Communication-optimal parallel and sequential QR and LU factorizations*). The reflectors have
//! the form [eⱼ; vⱼ], so b rows cost 2bN² operations, nearly all of them in matrix products: a run
//! of reflectors is I − Y S⁻¹ Yᵀ with S = diag(1/τ) + the strict upper triangle of VᵀV (Joffrain et
//! al., *Accumulating Householder transformations, revisited*).

use lav_core::linalg::{self, Mat, MatMut, MatRef};
use lav_core::parallel::InParallel;
use lav_core::{Control, Result};

/// Reflectors applied together: enough for matrix products to run at full speed.
const PANEL: usize = 48;
/// Panels this narrow are factored column by column.
const NARROW: usize = 6;
/// Columns that one thread updates at a time. Fixed, so that results do not depend on the threads.
const STRIP: usize = 192;
/// Squared lengths below this have lost digits to underflow, and count as zero.
const NEGLIGIBLE: f64 = 1e-290;

/// Updates the upper triangular `r` so that rᵀr gains blockᵀblock. The block is overwritten.
pub(crate) fn absorb(
    r: &mut Mat<f64>,
    mut block: MatMut<'_, f64>,
    control: &Control,
) -> Result<()> {
    let n = r.ncols();
    // A small matrix gains more from short recursions than from wide products.
    let panel = if n < 4 * PANEL { 2 * NARROW } else { PANEL };

    for start in (0..n).step_by(panel) {
        if n > STRIP {
            control.check()?;
        }
        let width = panel.min(n - start);
        let rows = r.as_mut().submatrix_mut(start, start, width, n - start);
        let columns = block.as_mut().subcols_mut(start, n - start);
        let (v, rest) = columns.split_at_col_mut(width);
        eliminate(rows, v, rest);
    }
    Ok(())
}

/// Reflects the rows of [top; v rest] so that `v`, which lies below an upper triangle, would be zero.
pub(crate) fn eliminate(top: MatMut<'_, f64>, mut v: MatMut<'_, f64>, rest: MatMut<'_, f64>) {
    let (corner, above) = top.split_at_col_mut(v.ncols());
    let mut s = Mat::zeros(v.ncols(), v.ncols());
    factor(corner, v.as_mut(), s.as_mut());
    let (v, s) = (v.as_ref(), s.as_ref());
    if rest.ncols() <= STRIP {
        return reflect(v, s, above, rest);
    }
    (strips(above, STRIP).into_iter().zip(strips(rest, STRIP)))
        .par_for_each(|(top, bottom)| reflect(v, s, top, bottom));
}

/// A matrix cut into runs of `width` columns, for threads to share.
pub(super) fn strips(mut rest: MatMut<'_, f64>, width: usize) -> Vec<MatMut<'_, f64>> {
    let mut strips = Vec::new();
    while rest.ncols() > 0 {
        let strip;
        let width = width.min(rest.ncols());
        (strip, rest) = rest.split_at_col_mut(width);
        strips.push(strip);
    }
    strips
}

/// The square factor R of a matrix, which is overwritten.
pub(crate) fn of(mut matrix: Mat<f64>, control: &Control) -> Result<Mat<f64>> {
    let mut r = Mat::zeros(matrix.ncols(), matrix.ncols());
    absorb(&mut r, matrix.as_mut(), control)?;
    Ok(r)
}

/// Triangularises [r; v], leaving the reflectors in `v` and their coupling in `s`.
fn factor(r: MatMut<'_, f64>, v: MatMut<'_, f64>, s: MatMut<'_, f64>) {
    if v.ncols() <= NARROW {
        return pulp::Arch::new().dispatch(
            #[inline(always)]
            || factor_narrow(r, v, s),
        );
    }
    let half = v.ncols() / 2;
    let (r_left, r_corner, _, r_right) = r.split_at_mut(half, half);
    let (mut s_left, mut s_corner, _, s_right) = s.split_at_mut(half, half);
    let (mut left, mut right) = v.split_at_col_mut(half);
    factor(r_left, left.as_mut(), s_left.as_mut());
    reflect(left.as_ref(), s_left.as_ref(), r_corner, right.as_mut());
    factor(r_right, right.as_mut(), s_right);
    s_corner.fill(0.0);
    linalg::add_product(s_corner, 1.0, left.as_ref().transpose(), right.as_ref());
}

#[inline(always)]
fn factor_narrow(mut r: MatMut<'_, f64>, v: MatMut<'_, f64>, mut s: MatMut<'_, f64>) {
    let mut columns: Vec<&mut [f64]> = (v.col_iter_mut())
        .map(|column| {
            (column
                .try_as_col_major_mut()
                .expect("columns are contiguous"))
            .as_slice_mut()
        })
        .collect();
    for j in 0..columns.len() {
        let (before, rest) = columns.split_at_mut(j);
        let (x, after) = rest.split_first_mut().expect("j is in range");
        let (alpha, tail) = (r[(j, j)], dot(x, x));
        let (beta, tau, scale) = if tail < NEGLIGIBLE {
            (-alpha, 2.0, 0.0)
        } else {
            let beta = -(alpha * alpha + tail).sqrt().copysign(alpha);
            (beta, (beta - alpha) / beta, 1.0 / (alpha - beta))
        };
        x.iter_mut().for_each(|x| *x *= scale);
        r[(j, j)] = beta;
        s[(j, j)] = 1.0 / tau;
        for (i, earlier) in before.iter().enumerate() {
            s[(i, j)] = dot(earlier, x);
        }
        for (k, y) in after.iter_mut().enumerate() {
            let w = tau * (r[(j, j + 1 + k)] + dot(x, y));
            r[(j, j + 1 + k)] -= w;
            y.iter_mut().zip(x.iter()).for_each(|(y, x)| *y -= w * x);
        }
    }
}

/// An inner product in independent lanes: it vectorises, and rounds alike on every processor.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 16;
    let ((a, a_tail), (b, b_tail)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + lav_core::numeric::dot(a_tail, b_tail)
}

/// Applies the reflectors to the columns [top; bottom].
fn reflect(
    v: MatRef<'_, f64>,
    s: MatRef<'_, f64>,
    mut top: MatMut<'_, f64>,
    bottom: MatMut<'_, f64>,
) {
    let mut w = top.to_owned();
    linalg::add_product(w.as_mut(), 1.0, v.transpose(), bottom.as_ref());
    linalg::solve_lower(s.transpose(), w.as_mut());
    top -= &w;
    linalg::add_product(bottom, -1.0, v, w.as_ref());
}

#[cfg(test)]
mod tests {
    use super::*;
    use lav_core::Seed;

    #[test]
    fn blocks_of_any_shape_keep_the_gram_matrix() {
        let mut random = Seed::new(1).stream(0);
        for (rows, n) in [(1, 1), (3, 9), (70, 31), (40, 260)] {
            // Column 1 is zero, which takes the branch without a reflection.
            let a = Mat::from_fn(2 * rows, n, |_, j| random.normal() * f64::from(j != 1));
            let mut r = of(a.subrows(0, rows).to_owned(), &Control::new()).unwrap();
            let mut second = a.subrows(rows, rows).to_owned();
            absorb(&mut r, second.as_mut(), &Control::new()).unwrap();
            let gram = |a: &Mat<f64>| linalg::product(a.transpose(), a.as_ref());
            assert!((gram(&a) - gram(&r)).norm_max() < 1e-11);
        }
    }
}
