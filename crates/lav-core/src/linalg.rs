//! Dense factorisations for the `lav` crates. Not part of the public interface.
//!
//! These wrappers are not generic, so faer's kernels are compiled once. All run on the calling
//! thread, which keeps results independent of the thread count; callers split work into fixed blocks.

use faer::linalg::{matmul, triangular_solve};
use faer::{Accum, Par, Side};

pub use faer::{Mat, MatMut, MatRef, c64};

use crate::{Control, Error, Result, work};

/// A = U diag(`values`) Vᴴ.
#[derive(Debug, Clone)]
pub struct Svd<T = f64> {
    /// Left singular vectors, as columns.
    pub u: Mat<T>,
    /// Singular values, largest first.
    pub values: Vec<f64>,
    /// Right singular vectors, as columns.
    pub v: Mat<T>,
}

fn diverged<E>(_: E) -> Error {
    Error::Numerical("a matrix factorisation did not converge".into())
}

fn require_finite(finite: bool) -> Result<()> {
    finite
        .then_some(())
        .ok_or_else(|| Error::Numerical("a matrix entry overflowed or is undefined".into()))
}

/// Counts a factorisation that takes `sweeps` times as long as the product AᵀA or AAᵀ, whichever
/// is smaller.
fn count<T>(a: MatRef<'_, T>, sweeps: usize) {
    work::count([sweeps, a.nrows(), a.ncols(), a.nrows().min(a.ncols())]);
}

/// `factorise(a)`, which cannot poll. If that would take long, `control` can stop the wait for it.
pub fn stoppable<T: Send + 'static>(
    control: &Control,
    a: MatRef<'_, f64>,
    factorise: fn(MatRef<'_, f64>) -> Result<T>,
) -> Result<T> {
    /// The entries times the shorter side, of a matrix whose SVD takes a few hundredths of a second.
    const QUICK: usize = 50_000_000;
    control.check()?;
    if a.nrows() * a.ncols() * a.nrows().min(a.ncols()) <= QUICK {
        return factorise(a);
    }
    let a = a.to_owned();
    control.detached(move || factorise(a.as_ref()))
}

/// The min(rows, columns) singular values, largest first.
pub fn singular_values(a: MatRef<'_, f64>) -> Result<Vec<f64>> {
    require_finite(a.is_all_finite())?;
    count(a, 4);
    a.singular_values().map_err(diverged)
}

/// The thin singular value decomposition.
pub fn thin_svd(a: MatRef<'_, f64>) -> Result<Svd> {
    require_finite(a.is_all_finite())?;
    count(a, 10);
    let svd = a.thin_svd().map_err(diverged)?;
    Ok(Svd {
        u: svd.U().to_owned(),
        values: svd.S().column_vector().iter().copied().collect(),
        v: svd.V().to_owned(),
    })
}

/// One singular value per column (zeros where rows run out), largest first, and the square V.
pub fn right_svd(a: MatRef<'_, f64>) -> Result<(Vec<f64>, Mat<f64>)> {
    let n = a.ncols();
    let mut square = if a.nrows() > n { qr_r(a) } else { a.to_owned() };
    square.resize_with(n, n, |_, _| 0.0);
    thin_svd(square.as_ref()).map(|svd| (svd.values, svd.v))
}

/// The full singular value decomposition of a complex matrix: U and V are square.
pub fn complex_svd(a: MatRef<'_, c64>) -> Result<Svd<c64>> {
    require_finite(a.is_all_finite())?;
    count(a, 40);
    let svd = a.svd().map_err(diverged)?;
    Ok(Svd {
        u: svd.U().to_owned(),
        values: svd.S().column_vector().iter().map(|s| s.re).collect(),
        v: svd.V().to_owned(),
    })
}

/// Eigenvalues, smallest first, and eigenvectors as columns. Reads the lower triangle.
pub fn symmetric_eigen(a: MatRef<'_, f64>) -> Result<(Vec<f64>, Mat<f64>)> {
    require_finite(a.is_all_finite())?;
    count(a, 5);
    let eigen = a.self_adjoint_eigen(Side::Lower).map_err(diverged)?;
    let values = eigen.S().column_vector().iter().copied().collect();
    Ok((values, eigen.U().to_owned()))
}

/// Eigenvalues alone, smallest first. Reads the lower triangle.
pub fn symmetric_eigenvalues(a: MatRef<'_, f64>) -> Result<Vec<f64>> {
    require_finite(a.is_all_finite())?;
    count(a, 2);
    a.self_adjoint_eigenvalues(Side::Lower).map_err(diverged)
}

/// The factor R of A = QR, with min(rows, columns) rows.
pub fn qr_r(a: MatRef<'_, f64>) -> Mat<f64> {
    count(a, 1);
    a.qr().thin_R().to_owned()
}

/// Q and R of the thin factorisation A = QR.
pub fn thin_qr(a: MatRef<'_, f64>) -> (Mat<f64>, Mat<f64>) {
    count(a, 2);
    let qr = a.qr();
    (qr.compute_thin_Q(), qr.thin_R().to_owned())
}

/// An orthonormal basis of the vectors orthogonal to the columns of A, which must be independent.
pub fn orthogonal_complement(a: MatRef<'_, f64>) -> Mat<f64> {
    use faer::dyn_stack::{MemBuffer, MemStack};
    use faer::linalg::householder;
    let (n, rank) = a.shape();
    let mut basis = Mat::from_fn(n, n - rank, |i, j| f64::from(i == rank + j));
    if rank == 0 {
        return basis;
    }
    work::count([2, n, n, rank]);
    let qr = a.qr();
    let scratch = householder::apply_block_householder_sequence_on_the_left_in_place_scratch::<f64>(
        n,
        qr.Q_coeff().nrows(),
        n - rank,
    );
    householder::apply_block_householder_sequence_on_the_left_in_place_with_conj(
        qr.Q_basis(),
        qr.Q_coeff(),
        faer::Conj::No,
        basis.as_mut(),
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(scratch)),
    );
    basis
}

/// The factor R of AP = QR with column pivoting, and the column of A behind each column of R.
pub fn pivoted_qr(a: MatRef<'_, f64>) -> (Mat<f64>, Vec<usize>) {
    if a.norm_max() == 0.0 {
        // faer scales by the largest column norm.
        let r = Mat::zeros(a.nrows().min(a.ncols()), a.ncols());
        return (r, (0..a.ncols()).collect());
    }
    count(a, 4);
    let qr = a.col_piv_qr();
    (qr.thin_R().to_owned(), qr.P().arrays().0.to_vec())
}

/// The lower factor L of A = LLᵀ, or `None` unless A is positive definite.
pub fn cholesky(a: MatRef<'_, f64>) -> Option<Mat<f64>> {
    count(a, 1);
    a.llt(Side::Lower).ok().map(|llt| llt.L().to_owned())
}

/// The product AB.
pub fn product(a: MatRef<'_, f64>, b: MatRef<'_, f64>) -> Mat<f64> {
    let mut c = Mat::zeros(a.nrows(), b.ncols());
    add_product(c.as_mut(), 1.0, a, b);
    c
}

/// C += `factor` · AB.
pub fn add_product(c: MatMut<'_, f64>, factor: f64, a: MatRef<'_, f64>, b: MatRef<'_, f64>) {
    work::count([a.nrows(), a.ncols(), b.ncols()]);
    matmul::matmul(c, Accum::Add, a, b, factor, Par::Seq);
}

/// Overwrites B with R⁻¹B, for upper triangular R.
pub fn solve_upper(r: MatRef<'_, f64>, b: MatMut<'_, f64>) {
    work::count([r.nrows(), b.nrows() / 2, b.ncols()]);
    triangular_solve::solve_upper_triangular_in_place(r, b, Par::Seq);
}

/// Overwrites B with L⁻¹B, for lower triangular L.
pub fn solve_lower(l: MatRef<'_, f64>, b: MatMut<'_, f64>) {
    work::count([l.nrows(), b.nrows() / 2, b.ncols()]);
    triangular_solve::solve_lower_triangular_in_place(l, b, Par::Seq);
}

/// The shortest x that minimises ‖Ax − b‖ once A is cut to at most `rank` singular values, and to
/// those above its rounding error.
pub fn least_squares(a: MatRef<'_, f64>, b: &[f64], rank: usize) -> Result<Vec<f64>> {
    let svd = thin_svd(a)?;
    let top = svd.values.first().copied().unwrap_or(0.0);
    let floor = top * f64::EPSILON * a.nrows().max(a.ncols()) as f64;
    let mut x = vec![0.0; a.ncols()];
    for (k, &value) in svd.values.iter().enumerate().take(rank) {
        if value > floor {
            let weight = crate::numeric::dot(svd.u.col_as_slice(k), b) / value;
            for (x, v) in x.iter_mut().zip(svd.v.col_as_slice(k)) {
                *x += weight * v;
            }
        }
    }
    Ok(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_matrix_shows_its_kernel() {
        let a = faer::mat![[3.0, 4.0]];
        let (values, v) = right_svd(a.as_ref()).unwrap();
        assert!((values[0] - 5.0).abs() < 1e-14 && values[1].abs() < 1e-14);
        assert!((3.0 * v[(0, 1)] + 4.0 * v[(1, 1)]).abs() < 1e-14);
        let x = least_squares(a.as_ref(), &[25.0], 2).unwrap();
        assert!((x[0] - 3.0).abs() < 1e-13 && (x[1] - 4.0).abs() < 1e-13);
    }

    #[test]
    fn degenerate_matrices_do_not_poison_results() {
        let zero = Mat::<f64>::zeros(3, 2);
        assert!(pivoted_qr(zero.as_ref()).0.is_all_finite());
        assert_eq!(right_svd(zero.as_ref()).unwrap().0, [0.0, 0.0]);
        assert!(thin_svd(faer::mat![[f64::NAN]].as_ref()).is_err());
    }

    #[test]
    fn pivoting_takes_the_longest_column_first() {
        let a = faer::mat![[1.0, 0.0, 0.0], [0.0, 0.0, 9.0], [0.0, 4.0, 0.0]];
        assert_eq!(pivoted_qr(a.as_ref()).1, [2, 1, 0]);
    }
}
