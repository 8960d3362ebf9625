//! The eigenvalues of the small symmetric matrices of which a vote meets some ten thousand.
//!
//! Householder reflections make the matrix tridiagonal, and the QR steps then work on the squares
//! of the entries beside the diagonal, without roots (Pal, Walker and Kahan; see Parlett, *The
//! Symmetric Eigenvalue Problem*, 8.15). At these sizes a general routine spends most of its time
//! on plane rotations that no one needs.

use lav_core::linalg::{self, MatRef};
use lav_core::sort::Arrange;
use lav_core::{Result, work};

/// Columns are padded to a multiple of this, so that loops over them have no remainder.
const LANES: usize = 8;
/// Two or three steps settle a value; this many mean that the entries are not numbers.
const MOST_STEPS: usize = 60;

/// The eigenvalues, largest first, each to the rounding error of the largest.
pub(crate) fn descending(a: MatRef<'_, f64>) -> Result<Vec<f64>> {
    work::count([a.nrows(); 3]);
    let scale = (0..a.nrows()).map(|i| a[(i, i)].abs()).sum::<f64>();
    let (diagonal, squares) = lav_metric::vectorised(
        #[inline(always)]
        || tridiagonal(a, scale.recip()),
    );
    let mut values = match iterate(diagonal, squares) {
        Some(values) => values.into_iter().map(|x| x * scale).collect(),
        None => linalg::symmetric_eigenvalues(a)?,
    };
    values.arrange_by(|a, b| b.total_cmp(a));
    Ok(values)
}

/// The diagonal of a tridiagonal form of `factor` · A, and the squares of the entries beside it.
#[inline(always)]
fn tridiagonal(given: MatRef<'_, f64>, factor: f64) -> (Vec<f64>, Vec<f64>) {
    let n = given.nrows();
    let stride = n.next_multiple_of(LANES);
    let mut a = vec![0.0; n * stride];
    for (column, given) in a.chunks_exact_mut(stride).zip(given.col_iter()) {
        (column.iter_mut().zip(given.iter())).for_each(|(x, given)| *x = given * factor);
    }
    let (mut v, mut w, mut squares) = (vec![0.0; stride], vec![0.0; stride], vec![0.0; n]);
    // Each reflection I − vvᵀ clears the last column of what is left.
    for k in (1..n).rev() {
        let rows = k.next_multiple_of(LANES);
        let (v, w) = (&mut v[..rows], &mut w[..rows]);
        v[..k].copy_from_slice(&a[k * stride..][..k]);
        v[k..].fill(0.0);
        squares[k - 1] = v.iter().map(|x| x * x).sum();
        let length = squares[k - 1].sqrt();
        if k == 1 || length < f64::EPSILON.powi(2) {
            continue;
        }
        let scale = (length * (length + v[k - 1].abs())).sqrt().recip();
        v[k - 1] += length.copysign(v[k - 1]);
        v.iter_mut().for_each(|x| *x *= scale);
        for (first, w) in (0..).step_by(LANES).zip(w.as_chunks_mut::<LANES>().0) {
            let mut sums = [0.0; LANES];
            for (column, x) in a.chunks_exact(stride).zip(&v[..k]) {
                let part = &column[first..first + LANES];
                (0..LANES).for_each(|lane| sums[lane] += part[lane] * x);
            }
            *w = sums;
        }
        w[k..].fill(0.0);
        let half = 0.5 * v.iter().zip(&*w).map(|(v, w)| v * w).sum::<f64>();
        (w.iter_mut().zip(&*v)).for_each(|(w, v)| *w -= half * v);
        let pairs = || (v.as_chunks::<LANES>().0.iter()).zip(w.as_chunks::<LANES>().0);
        for (j, column) in a.chunks_exact_mut(stride).take(k).enumerate() {
            let (vj, wj) = (v[j], w[j]);
            for (part, (v, w)) in column.as_chunks_mut::<LANES>().0.iter_mut().zip(pairs()) {
                *part = std::array::from_fn(|lane| part[lane] - (v[lane] * wj + w[lane] * vj));
            }
        }
    }
    ((0..n).map(|i| a[i * stride + i]).collect(), squares)
}

/// The eigenvalues of a tridiagonal matrix of size about 1, unless they do not settle.
fn iterate(mut d: Vec<f64>, mut squares: Vec<f64>) -> Option<Vec<f64>> {
    let negligible = |square: f64| square <= f64::EPSILON.powi(2) / 4.0;
    for last in (1..d.len()).rev() {
        let mut steps = 0;
        while !negligible(squares[last - 1]) {
            steps += 1;
            if steps > MOST_STEPS {
                return None;
            }
            let first = (squares[..last].iter().rposition(|&x| negligible(x))).map_or(0, |k| k + 1);
            // Wilkinson's shift.
            let (half, corner) = ((d[last - 1] - d[last]) / 2.0, squares[last - 1]);
            let shift = d[last] - corner / (half + (half * half + corner).sqrt().copysign(half));
            // `cosine` and `sine` are the squares of those of the last rotation.
            let (mut cosine, mut sine, mut gamma) = (1.0, 0.0, d[first] - shift);
            let mut pivot = gamma * gamma;
            for k in first..last {
                let (beside, before, earlier) = (squares[k], cosine, gamma);
                let sum = pivot + beside;
                if k > first {
                    squares[k - 1] = sine * sum;
                }
                (cosine, sine) = (pivot / sum, beside / sum);
                gamma = cosine * (d[k + 1] - shift) - sine * earlier;
                d[k] = earlier + (d[k + 1] - gamma);
                pivot = match cosine > f64::MIN_POSITIVE {
                    true => gamma * gamma * (sum / pivot),
                    false => before * beside,
                };
            }
            (squares[last - 1], d[last]) = (sine * pivot, shift + gamma);
        }
    }
    d.iter().all(|x| x.is_finite()).then_some(d)
}

#[cfg(test)]
mod tests {
    use lav_core::Seed;
    use lav_core::linalg::Mat;

    use super::*;

    #[test]
    fn planted_spectra_are_found() {
        let mut random = Seed::new(1).stream(0);
        for n in [1, 2, 3, 8, 9, 24, 65] {
            let q = linalg::thin_qr(Mat::from_fn(n, n, |_, _| random.normal()).as_ref()).0;
            for decay in [1.0, 0.9, 1e-3, 0.0] {
                let value = |k: usize| 7.0 * f64::powi(decay, k as i32 / 2);
                let scaled = Mat::from_fn(n, n, |i, k| q[(i, k)] * value(k));
                let a = linalg::product(scaled.as_ref(), q.transpose());
                for (k, found) in descending(a.as_ref()).unwrap().iter().enumerate() {
                    assert!((found - value(k)).abs() < 1e-13, "{n} {decay} {k}: {found}");
                }
            }
        }
        assert_eq!(descending(Mat::zeros(3, 3).as_ref()).unwrap(), [0.0; 3]);
    }
}
