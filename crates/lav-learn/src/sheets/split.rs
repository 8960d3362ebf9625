//! The smooth sheets of a sample: the classes of rows that neighbours with like tangent spaces join.
//!
//! A sheet runs straight on where another crosses it, so it lies on one irreducible component.

use lav_core::{Control, PointCloud, Result, numeric};
use lav_metric::{Space, UnionFind};
use lav_poly::{System, Tangents};

use super::tuning::{NEIGHBOURS, ROWS, SHRED, TURN};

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
    system: &System,
    (cloud, dimension): (&PointCloud, usize),
    is_singular: impl Fn(usize) -> bool,
    control: Control,
) -> Result<Sheets> {
    let chosen: Vec<_> = (0..cloud.len())
        .step_by(cloud.len().div_ceil(ROWS))
        .collect();
    let (points, count) = (cloud.select(&chosen)?, chosen.len());
    let tangents = Tangents::with_dimension(system, &points, dimension)?;
    let basis = |i: usize| tangents.basis(i).filter(|_| !is_singular(chosen[i]));
    let space = Space::new(&points).control(control);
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
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (limit, least) = (TURN * steps[steps.len() / 2].0, SHRED * count as f64);
    let (mut classes, mut sizes, mut crossings) =
        (UnionFind::new(count), vec![1; count], Vec::new());
    for (turn, i, j) in steps {
        let (a, b) = (classes.find(i), classes.find(j));
        if a == b {
            continue;
        }
        if turn <= limit || (sizes[a].min(sizes[b]) as f64) < least {
            classes.union(a, b);
            sizes[classes.find(a)] = sizes[a] + sizes[b];
        } else {
            crossings.extend([a, b]);
        }
    }

    let nearest = space.neighbours_of(cloud, 1)?;
    let mut rows = vec![Vec::new(); count];
    (0..cloud.len()).for_each(|row| rows[classes.find(nearest.indices(row)[0])].push(row));
    let mut crossed = vec![false; count];
    crossings
        .into_iter()
        .for_each(|i| crossed[classes.find(i)] = true);
    let cross = rows
        .iter()
        .zip(crossed)
        .all(|(rows, crossed)| crossed || rows.is_empty());
    rows.retain(|rows| !rows.is_empty());
    rows.sort_by_key(|rows| std::cmp::Reverse(rows.len()));
    Ok(Sheets { rows, cross })
}
