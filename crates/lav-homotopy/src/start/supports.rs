//! What the sets of monomials of a square system say about its number of roots.

use std::collections::HashSet;

use lav_core::sort::Arrange;

use super::tuning::{MOST_POINTS, MOST_VARIABLES};
use crate::program::{Factors, degree as degree_of, dense};

pub(super) fn degree(support: &[Factors]) -> u32 {
    support.iter().map(degree_of).max().unwrap_or(0)
}

/// Whether a generic system on these supports is known to have no solution at infinity, so that the
/// mixed volume is the Bézout number. That is so if on every coordinate subspace at least as many
/// leading forms survive as it has dimensions.
pub(super) fn attains_bezout_number(supports: &[Vec<Factors>]) -> bool {
    if supports.len() > MOST_VARIABLES {
        return false;
    }
    let leading: Vec<Vec<u32>> = (supports.iter())
        .map(|support| {
            let top = degree(support);
            let points = support.iter().filter(|point| degree_of(point) == top);
            let mut masks: Vec<u32> = points
                .map(|point| point.iter().map(|&(i, _)| 1 << i).sum())
                .collect();
            masks.arrange_by_key(|mask| mask.count_ones());
            masks
        })
        .collect();
    (1..1_u32 << supports.len()).all(|subspace| {
        let mut survivors = leading
            .iter()
            .filter(|masks| masks.iter().any(|mask| mask & !subspace == 0));
        survivors.nth(subspace.count_ones() as usize - 1).is_some()
    })
}

/// The support with the origin, which lets the paths reach roots with zero coordinates (Li and Wang,
/// *The BKK Root Count in ℂⁿ*), and without midpoints of other points, which add nothing to its hull.
pub(super) fn outline(support: &[Factors], n: usize) -> Vec<Factors> {
    let mut points = support.to_vec();
    points.push(Vec::new());
    points.arrange();
    points.dedup();
    if points.len() > MOST_POINTS {
        return points;
    }
    let all: Vec<_> = points.iter().map(|point| dense(point, n)).collect();
    let known: HashSet<_> = all.iter().map(Vec::as_slice).collect();
    let mut mirror = vec![0; n];
    points.retain(|point| {
        let centre = dense(point, n);
        !all.iter().any(|other| {
            let in_range = (0..n).all(|i| {
                mirror[i] = 2 * centre[i] - other[i];
                mirror[i] >= 0
            });
            in_range && *other != centre && known.contains(&mirror[..])
        })
    });
    points
}
