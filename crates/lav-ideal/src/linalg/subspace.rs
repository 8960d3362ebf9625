//! The span of the right singular vectors with small values, without computing them all.
//!
//! Subspace iteration on p vectors finds the k leading ones with an error that shrinks by
//! (σₚ₊₁ / σₖ)² in each step (Golub and Van Loan, *Matrix Computations*). The singular values are
//! known beforehand, so p and the number of steps can be planned. It runs on RᵀR if the rank is
//! small and on its inverse if the kernel is, and gives way to a full SVD where that is cheaper.

use lav_core::linalg::{self, Mat};
use lav_core::parallel::InParallel;
use lav_core::{Control, Result, Seed};

use crate::linalg::tsqr;

/// The angle to which the subspace is found, with a margin for an unlucky start.
const ACCURACY: f64 = 1e-16;
/// A full SVD costs as much as this many steps on a full set of vectors.
const FULL_SVD: usize = 3;

/// Vectors that one thread takes at a time. Fixed, so that results do not depend on the threads.
const STRIP: usize = 96;

/// The cheapest number of vectors and of steps that isolate the first `count` of `values`, which
/// are positive and descend.
fn plan(values: &[f64], count: usize) -> Option<(usize, usize)> {
    let steps = |p: usize| {
        let rate = (values[p] / values[count - 1]).powi(2);
        (rate < 0.5).then(|| (p, (ACCURACY.ln() / rate.ln()).ceil() as usize))
    };
    // A few spare vectors keep a random start from missing a direction.
    ((count + 4..values.len() / 2).filter_map(steps))
        .min_by_key(|&(p, steps)| p * (steps + 1))
        .filter(|&(p, steps)| p * steps <= FULL_SVD * values.len())
}

/// An orthonormal basis of the singular vectors of the triangular `r` after the first `rank`.
pub(crate) fn trailing(
    r: &Mat<f64>,
    values: &[f64],
    rank: usize,
    control: &Control,
) -> Result<Mat<f64>> {
    let n = r.ncols();
    if rank == 0 || rank == n {
        return Ok(Mat::identity(n, n - rank));
    }
    let shift = f64::EPSILON * values[0];
    let mut values: Vec<_> = values.iter().map(|value| value.hypot(shift)).collect();
    let inverse = 2 * rank > n;
    if inverse {
        values = values.iter().rev().map(|value| value.recip()).collect();
    }
    let Some((size, steps)) = plan(&values, rank.min(n - rank)) else {
        return Ok(linalg::stoppable(control, r.as_ref(), linalg::thin_svd)?
            .v
            .split_at_col(rank)
            .1
            .to_owned());
    };
    let mut shifted = Mat::new();
    if inverse {
        shifted = Mat::from_fn(n, n, |i, j| f64::from(i == j) * shift);
        tsqr::absorb(&mut shifted, r.clone().as_mut(), control)?;
    }
    let mut random = Seed::default().stream(0);
    let mut x = Mat::from_fn(n, size, |_, _| random.between(-1.0, 1.0));
    for half_step in 0..2 * steps {
        control.check()?;
        tsqr::strips(x.as_mut(), STRIP)
            .into_iter()
            .par_for_each(|mut x| match (inverse, half_step % 2) {
                (false, 0) => x.copy_from(linalg::product(r.as_ref(), x.as_ref())),
                (false, _) => x.copy_from(linalg::product(r.transpose(), x.as_ref())),
                (true, 0) => linalg::solve_lower(shifted.transpose(), x),
                (true, _) => linalg::solve_upper(shifted.as_ref(), x),
            });
        x = linalg::thin_qr(x.as_ref()).0;
    }
    let v = linalg::right_svd(linalg::product(r.as_ref(), x.as_ref()).as_ref())?.1;
    Ok(if inverse {
        linalg::product(x.as_ref(), v.split_at_col(size - (n - rank)).1)
    } else {
        linalg::orthogonal_complement(linalg::product(x.as_ref(), v.subcols(0, rank)).as_ref())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_route_finds_the_planted_subspace() {
        let (n, control) = (120, Control::new());
        let mut random = Seed::new(1).stream(0);
        let v = linalg::thin_qr(Mat::from_fn(n, n, |_, _| random.normal()).as_ref()).0;
        for (rank, small) in [(10, 1e-3), (10, 0.0), (60, 1e-3), (115, 1e-3), (115, 0.0)] {
            let values: Vec<_> = (0..n)
                .map(|i| if i < rank { 1.0 } else { small } / (i + 1) as f64)
                .collect();
            let r = tsqr::of(Mat::from_fn(n, n, |i, j| values[i] * v[(j, i)]), &control).unwrap();
            let basis = trailing(&r, &values, rank, &control).unwrap();
            assert_eq!(basis.ncols(), n - rank);
            assert!((basis.norm_l2().powi(2) - (n - rank) as f64).abs() < 1e-10);
            let overlap = linalg::product(v.subcols(0, rank).transpose(), basis.as_ref());
            assert!(overlap.norm_max() < 1e-12, "{rank}, {small}");
        }
    }
}
