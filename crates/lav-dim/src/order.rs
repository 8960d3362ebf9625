//! An order of the points that owes nothing to the order of the rows, the units or the axes.
//!
//! Subsamples are prefixes of a seeded shuffle of this order, so they share those invariances.

use lav_core::parallel::InParallel;
use lav_core::{Generator, numeric};
use lav_metric::Space;
use rayon::prelude::*;

/// Unit vectors along one line differ by a few rounding errors.
const SAME_LINE: f64 = 1e-14;
/// How far back in the order a point's duplicate is looked for. Only points with the same key to
/// rounding can come between them.
const LOOK_BACK: usize = 8;

/// The squared chord up to which two points count as one.
pub(crate) fn coincidence(space: &Space) -> f64 {
    if space.is_projective() {
        SAME_LINE * SAME_LINE
    } else {
        0.0
    }
}

/// The points sorted by their mean squared distance to the others (mean squared cosine, if
/// projective). Only a cloud with exact symmetries has ties; coordinates break them.
pub(crate) fn canonical(space: &Space) -> Vec<usize> {
    let mut order: Vec<usize> = (0..space.len()).collect();
    // Sums are taken in this first order, so that even their rounding ignores the rows' order.
    order.par_sort_by(|&i, &j| {
        let pairs = space.coordinates(i).iter().zip(space.coordinates(j));
        pairs
            .map(|(x, y)| x.total_cmp(y))
            .find(|o| o.is_ne())
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let keys = if space.is_projective() {
        cosine_keys(space, &order)
    } else {
        distance_keys(space, &order)
    };
    let mut keyed: Vec<(f64, usize)> = keys.into_iter().zip(order).collect();
    keyed.par_sort_by(|a, b| a.0.total_cmp(&b.0));
    keyed.into_iter().map(|(_, i)| i).collect()
}

fn distance_keys(space: &Space, order: &[usize]) -> Vec<f64> {
    let mut centroid = vec![0.0; space.width()];
    for &i in order {
        for (sum, x) in centroid.iter_mut().zip(space.coordinates(i)) {
            *sum += x / order.len() as f64;
        }
    }
    order
        .iter()
        .map(|&i| numeric::squared_distance(space.coordinates(i), &centroid))
        .collect()
}

fn cosine_keys(space: &Space, order: &[usize]) -> Vec<f64> {
    let width = space.width();
    if order.len() < width {
        let cosine = |i: usize, j: usize| numeric::dot(space.coordinates(i), space.coordinates(j));
        return order
            .iter()
            .par_map(|&i| order.iter().map(|&j| cosine(i, j).powi(2)).sum())
            .collect();
    }
    let mut moments = vec![0.0; width * width];
    for &i in order {
        let u = space.coordinates(i);
        for (row, x) in moments.chunks_exact_mut(width).zip(u) {
            row.iter_mut().zip(u).for_each(|(sum, y)| *sum += x * y);
        }
    }
    let form = |u: &[f64]| {
        moments
            .chunks_exact(width)
            .zip(u)
            .map(|(row, x)| x * numeric::dot(row, u))
            .sum()
    };
    order
        .iter()
        .par_map(|&i| form(space.coordinates(i)))
        .collect()
}

/// The points of a canonical order that repeat no earlier one.
pub(crate) fn distinct(space: &Space, order: &[usize]) -> Vec<usize> {
    let same = coincidence(space);
    let mut kept: Vec<usize> = Vec::with_capacity(order.len());
    for &i in order {
        if !kept
            .iter()
            .rev()
            .take(LOOK_BACK)
            .any(|&j| space.squared_chord(i, j) <= same)
        {
            kept.push(i);
        }
    }
    kept
}

pub(crate) fn shuffle(order: &mut [usize], random: &mut Generator) {
    for last in (1..order.len()).rev() {
        order.swap(last, random.below(last + 1));
    }
}
