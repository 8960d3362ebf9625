//! The estimators that average over single-linkage clusters, weighted by size.
//!
//! PHCurve is |log m / log(mean edge of the spanning tree)| for a cluster of m points. NPCA is the
//! place of the largest gap in the logarithms of its singular values. The clusters at every ε come
//! from one spanning tree, and each keeps the triangular factor of its centred points, so that a
//! merger never returns to the points.

use std::collections::BTreeMap;

use lav_core::linalg::{self, MatRef};
use lav_core::{Control, Result};
use lav_metric::{Space, UnionFind};

use super::chart::Chart;
use super::{Diagrams, Mean, Method};
use crate::{Estimator, order};

/// Rows gathered before they are folded into a triangular factor.
const BLOCK: usize = 2048;

/// A cluster of at least two points.
struct Cluster {
    size: usize,
    /// The total length of its spanning tree.
    length: f64,
    scatter: Option<Scatter>,
}

struct Scatter {
    mean: Vec<f64>,
    /// Rows with the singular values of the centred points.
    factor: Vec<f64>,
    dimension: Option<usize>,
}

pub(super) fn add_curves(
    estimator: &Estimator,
    space: &Space,
    chart: &Chart<'_>,
    diagrams: &mut Diagrams,
) -> Result<()> {
    let tree = space.spanning_tree()?;
    let zero = space.length_of(order::coincidence(space));
    let mut edges = &tree[..];
    let mut sets = UnionFind::new(space.len());
    let mut clusters: BTreeMap<usize, Cluster> = BTreeMap::new();
    let (mut ph_curve, mut npca) = (Vec::new(), Vec::new());
    for &epsilon in &diagrams.epsilon {
        let new;
        (new, edges) = edges.split_at(edges.partition_point(|edge| edge.length <= epsilon));
        // Each edge ends one former cluster, known by its least point, in favour of another.
        let mut absorbed: Vec<(usize, usize, f64)> = Vec::with_capacity(new.len());
        for edge in new {
            let ended = sets.find(edge.i).max(sets.find(edge.j));
            sets.union(edge.i, edge.j);
            absorbed.push((0, ended, if edge.length > zero { edge.length } else { 0.0 }));
        }
        absorbed
            .iter_mut()
            .for_each(|(root, ended, _)| *root = sets.find(*ended));
        absorbed.sort_unstable_by_key(|&(root, ended, _)| (root, ended));
        for merger in absorbed.chunk_by(|a, b| a.0 == b.0) {
            let root = merger[0].0;
            let members: Vec<usize> = std::iter::once(root)
                .chain(merger.iter().map(|part| part.1))
                .collect();
            let mut cluster = Cluster {
                size: members.len(),
                length: merger.iter().map(|part| part.2).sum(),
                scatter: None,
            };
            if estimator.methods.contains(&Method::Npca) {
                cluster.scatter = Some(Scatter::merged(
                    &members,
                    &clusters,
                    chart,
                    &estimator.control,
                )?);
            }
            for former in members.iter().filter_map(|member| clusters.remove(member)) {
                cluster.size += former.size - 1;
                cluster.length += former.length;
            }
            clusters.insert(root, cluster);
        }
        let (mut by_edges, mut by_gaps) = (Mean::default(), Mean::default());
        for cluster in clusters.values().filter(|cluster| cluster.length > 0.0) {
            let size = cluster.size as f64;
            let edge = cluster.length / (size - 1.0);
            by_edges.add((edge != 1.0).then(|| (size.ln() / edge.ln()).abs()), size);
            by_gaps.add(
                cluster
                    .scatter
                    .as_ref()
                    .and_then(|s| s.dimension)
                    .map(|d| d as f64),
                size,
            );
        }
        ph_curve.push(by_edges.value());
        npca.push(by_gaps.value());
    }
    diagrams
        .curves
        .extend([(Method::PhCurve, ph_curve), (Method::Npca, npca)]);
    Ok(())
}

impl Scatter {
    /// The union of `members`: former clusters if they are in `clusters`, else single points.
    fn merged(
        members: &[usize],
        clusters: &BTreeMap<usize, Cluster>,
        chart: &Chart<'_>,
        control: &Control,
    ) -> Result<Self> {
        let dim = chart.dim();
        let (mut size, mut mean, mut factor) = (0, vec![0.0; dim], Vec::new());
        let mut part = Vec::with_capacity(dim);
        for &member in members {
            part.clear();
            let mut count = 1;
            if let Some(Cluster {
                size,
                scatter: Some(scatter),
                ..
            }) = clusters.get(&member)
            {
                count = *size;
                part.extend_from_slice(&scatter.mean);
                factor.extend_from_slice(&scatter.factor);
            } else {
                chart.push(member, &mut part);
            }
            // The scatter of a union is that of its parts plus one row between their means (Chan).
            let share = count as f64 / (size + count) as f64;
            let weight = (size as f64 * share).sqrt();
            for (mean, x) in mean.iter_mut().zip(&part) {
                factor.push(weight * (x - *mean));
                *mean += share * (x - *mean);
            }
            size += count;
            if factor.len() >= (BLOCK + 2 * dim) * dim {
                fold(&mut factor, dim, control)?;
            }
        }
        fold(&mut factor, dim, control)?;
        let mut values = linalg::stoppable(control, rows(&factor, dim), linalg::singular_values)?;
        values.resize(size.min(dim), 0.0);
        Ok(Self {
            mean,
            factor,
            dimension: largest_gap(&values, size.max(dim)),
        })
    }
}

fn rows(flat: &[f64], dim: usize) -> MatRef<'_, f64> {
    MatRef::from_row_major_slice(flat, flat.len() / dim, dim)
}

/// Replaces more than `dim` rows by their triangular factor.
fn fold(factor: &mut Vec<f64>, dim: usize, control: &Control) -> Result<()> {
    if factor.len() > dim * dim {
        let r = linalg::stoppable(control, rows(factor, dim), |a| Ok(linalg::qr_r(a)))?;
        *factor = (0..dim * dim).map(|at| r[(at / dim, at % dim)]).collect();
    }
    Ok(())
}

/// The number of singular values before the largest gap. Those below the rounding error of a
/// matrix with this many rows or columns count as equal.
fn largest_gap(values: &[f64], longer_side: usize) -> Option<usize> {
    let floor = values[0] * f64::EPSILON * longer_side as f64;
    let gap = |k: usize| values[k - 1].max(floor) / values[k].max(floor);
    (1..values.len())
        .rev()
        .max_by(|&a, &b| gap(a).total_cmp(&gap(b)))
}
