//! The smooth sheets of a sample: the classes of rows that neighbours with like tangent spaces join.
//!
//! A sheet runs straight on where another crosses it, so it lies on one irreducible component.

use std::collections::BTreeMap;

use lav_core::sort::Arrange;
use lav_core::{Control, PointCloud, Result, Seed, numeric};
use lav_metric::{Space, UnionFind};
use lav_poly::{System, Tangents};
use lav_real::morse::Stratum;

use super::tuning::{BORDER_ROWS, NEIGHBOURS, ROWS, SHRED, TURN};
use crate::units::chord;

pub(super) struct Sheets {
    /// The rows of each, largest first.
    pub(super) rows: Vec<Vec<usize>>,
    /// Whether each is crossed by another. Sheets that lie apart may be one component, as ovals are.
    pub(super) cross: bool,
}

/// The root of the sum of the squared sines of the angles between two spaces with orthonormal bases.
fn turn(a: &[f64], b: &[f64], width: usize) -> f64 {
    let cosines =
        (a.chunks(width)).flat_map(|u| b.chunks(width).map(|v| numeric::dot(u, v).powi(2)));
    ((a.len() / width) as f64 - cosines.sum::<f64>())
        .max(0.0)
        .sqrt()
}

/// The tangent spaces at the rows that `is_singular` are not trusted.
pub(super) fn split(
    (system, exact): (&System, bool),
    (cloud, dimension): (&PointCloud, usize),
    is_singular: impl Fn(usize) -> bool,
    seed: Seed,
    control: Control,
) -> Result<Sheets> {
    let chosen: Vec<_> = (0..cloud.len())
        .step_by(cloud.len().div_ceil(ROWS))
        .collect();
    let (points, count) = (cloud.select(&chosen)?, chosen.len());
    let tangents = Tangents::with_dimension(system, &points, dimension)?;
    let basis = |i: usize| tangents.basis(i).filter(|_| !is_singular(chosen[i]));
    let space = Space::new(&points).control(control.clone());
    let near = space.neighbours(NEIGHBOURS)?;
    let step = |(i, j): (usize, usize)| {
        let both = basis(i).zip(basis(j));
        (
            both.map_or(f64::INFINITY, |(a, b)| turn(a, b, cloud.width())),
            i,
            j,
        )
    };
    let pairs = (0..count).flat_map(|i| near.indices(i).iter().map(move |&j| (i, j)));
    let mut steps: Vec<_> = pairs.map(step).collect();
    steps.arrange_by(|a, b| a.0.total_cmp(&b.0));

    let (limit, least) = (TURN * steps[steps.len() / 2].0, SHRED * count as f64);
    let (mut classes, mut sizes, mut borders) = (UnionFind::new(count), vec![1; count], Vec::new());
    for (turn, i, j) in steps {
        let (a, b) = (classes.find(i), classes.find(j));
        if a == b {
            continue;
        }
        if turn <= limit || (sizes[a].min(sizes[b]) as f64) < least {
            classes.union(a, b);
            sizes[classes.find(a)] = sizes[a] + sizes[b];
        } else {
            borders.push((i, j));
        }
    }

    // The tangent space also turns fast at a sharp bend. Only a crossing has singular points all along.
    let mut between = BTreeMap::<_, Vec<_>>::new();
    for (i, j) in borders {
        let (a, b) = (classes.find(i), classes.find(j));
        between.entry([a.min(b), a.max(b)]).or_default().push(i);
    }
    let stratum = Stratum::near(
        system,
        (Some(dimension), &points, !exact),
        None,
        seed,
        &control,
    )?;
    let mut crossings = Vec::new();
    for (pair, border) in between {
        let border = Vec::from_iter(
            border
                .iter()
                .copied()
                .step_by(border.len().div_ceil(BORDER_ROWS)),
        );
        let starts = points.select(&border)?.to_unit_rows();
        let reached = stratum.singular_points_near(&starts, &control)?;
        let is_close = |&k: &usize| {
            let gap = |point: &Vec<f64>| chord(starts.point(k), point, cloud.is_projective());
            (reached[k].as_ref())
                .is_some_and(|point| gap(point) <= 2.0 * near.distances(border[k])[NEIGHBOURS - 1])
        };
        if 2 * (0..border.len()).filter(is_close).count() > border.len() {
            crossings.push(pair);
        } else {
            classes.union(pair[0], pair[1]);
        }
    }

    let nearest = space.neighbours_of(cloud, 1)?;
    let mut rows = vec![Vec::new(); count];
    (0..cloud.len()).for_each(|row| rows[classes.find(nearest.indices(row)[0])].push(row));
    let mut crossed = vec![false; count];
    for pair in crossings {
        let [a, b] = pair.map(|i| classes.find(i));
        crossed[a] |= a != b;
        crossed[b] |= a != b;
    }
    let cross = rows
        .iter()
        .zip(crossed)
        .all(|(rows, crossed)| crossed || rows.is_empty());
    rows.retain(|rows| !rows.is_empty());
    rows.arrange_by_key(|rows| std::cmp::Reverse(rows.len()));
    Ok(Sheets { rows, cross })
}
