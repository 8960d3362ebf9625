//! The lazy witness complex (de Silva and Carlsson, *Topological estimation using witness complexes*).
//!
//! Landmarks a and b are joined at ε = min over all points x of max(d(x, a), d(x, b)) − m(x), or at 0
//! if that is negative. Here m(x) is the distance from x to its ν-th nearest landmark, and 0 if ν = 0.

use lav_core::parallel::InParallel;
use lav_core::{Error, Result, ensure};

use crate::budget::Budget;
use crate::landmarks::Cover;
use crate::order::Length;

/// The lower triangle of the times at which landmarks are joined.
pub(crate) fn lengths(
    cover: Option<&Cover>,
    nu: usize,
    distance: Length<'_>,
    points: usize,
    budget: &Budget,
) -> Result<Vec<f64>> {
    /// Witnesses held at once: their distances stay in cache while every pair of landmarks is visited.
    const BLOCK: usize = 64;
    let Some(Cover { indices, .. }) = cover else {
        return Err(Error::Invalid(
            "a witness complex needs a number of landmarks".into(),
        ));
    };
    let count = indices.len();
    ensure!(
        nu <= count,
        "ν must be at most the number of landmarks, {count}, but it is {nu}"
    );
    budget.reserve(4 * count * (count + 2 * BLOCK), "the witnessed edges")?;
    let mut lengths = vec![f64::INFINITY; count * (count - 1) / 2];
    let mut rest = &mut lengths[..];
    let mut rows: Vec<_> = (0..count).filter_map(|a| rest.split_off_mut(..a)).collect();
    for start in (0..points).step_by(BLOCK) {
        budget.control.check()?;
        (budget.control).report("asking witnesses", start as u64, points as u64);
        let discounted = |x: usize| {
            let distances: Vec<f64> = indices.iter().map(|&a| distance(x, a)).collect();
            let discount = nu.checked_sub(1).map_or(0.0, |place| {
                *distances
                    .clone()
                    .select_nth_unstable_by(place, f64::total_cmp)
                    .1
            });
            let less = |d: f64| {
                if d.is_finite() {
                    (d - discount).max(0.0)
                } else {
                    d
                }
            };
            distances.into_iter().map(less).collect()
        };
        let block: Vec<Vec<f64>> = (start..points.min(start + BLOCK))
            .par_map(discounted)
            .collect();
        rows.iter_mut().enumerate().par_for_each(|(a, row)| {
            lav_metric::vectorised(
                #[inline(always)]
                || {
                    for witness in &block {
                        let own = witness[a];
                        for (length, &other) in row.iter_mut().zip(witness) {
                            *length = length.min(own.max(other));
                        }
                    }
                },
            );
        });
    }
    Ok(lengths)
}
