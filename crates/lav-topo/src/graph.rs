//! A filtered graph: edges in the order they enter, and the place of any pair in that order.
//!
//! The place of an edge is its *rank*. "Before `time`" means among the edges of rank below `time`.

use lav_core::Result;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::order::Edge;

/// The rank of a pair that is no edge, and the vertex that is none.
pub(crate) const NONE: u32 = u32::MAX;

/// A neighbour, and the rank of the edge to it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Arc {
    pub(crate) to: u32,
    pub(crate) rank: u32,
}

/// For each vertex, its neighbours in increasing order.
#[derive(Debug)]
pub(crate) struct Lists {
    starts: Vec<usize>,
    arcs: Vec<Arc>,
}

impl Lists {
    pub(crate) fn new(points: usize, edges: &[Edge]) -> Self {
        let mut starts = vec![0; points + 1];
        for end in edges.iter().flat_map(|edge| edge.ends()) {
            starts[end as usize + 1] += 1;
        }
        for i in 0..points {
            starts[i + 1] += starts[i];
        }
        let mut next = starts.clone();
        let mut arcs = vec![Arc::default(); 2 * edges.len()];
        for (edge, rank) in edges.iter().zip(0..) {
            let [u, v] = edge.ends();
            for (from, to) in [(u, v), (v, u)] {
                arcs[next[from as usize]] = Arc { to, rank };
                next[from as usize] += 1;
            }
        }
        let mut rest = &mut arcs[..];
        let rows: Vec<_> = (starts.windows(2))
            .filter_map(|ends| rest.split_off_mut(..ends[1] - ends[0]))
            .collect();
        (rows.into_par_iter()).for_each(|row| row.sort_unstable_by_key(|arc| arc.to));
        Self { starts, arcs }
    }

    #[inline]
    pub(crate) fn of(&self, vertex: u32) -> &[Arc] {
        &self.arcs[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}

/// Where ranks are looked up.
#[derive(Debug)]
pub(crate) enum Ranks {
    /// The lower triangle with the diagonal, row after row.
    Matrix(Vec<u32>),
    Lists(Lists),
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) points: usize,
    pub(crate) edges: Vec<Edge>,
    pub(crate) ranks: Ranks,
}

impl Graph {
    /// Indexes sorted edges, in a matrix if `dense`.
    pub(crate) fn new(
        points: usize,
        edges: Vec<Edge>,
        dense: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let ranks = if dense {
            budget.reserve(points.saturating_mul(2 * points), "the matrix of edges")?;
            Ranks::Matrix(rank_matrix(points, &edges))
        } else {
            budget.reserve(16 * edges.len() + 32 * points, "the lists of neighbours")?;
            Ranks::Lists(Lists::new(points, &edges))
        };
        Ok(Self {
            points,
            edges,
            ranks,
        })
    }

    /// The rank of the edge between two vertices, or [`NONE`].
    #[inline]
    pub(crate) fn rank(&self, a: u32, b: u32) -> u32 {
        match &self.ranks {
            Ranks::Matrix(matrix) => matrix[place(a.min(b), a.max(b))],
            Ranks::Lists(lists) => {
                let arcs = lists.of(a);
                (arcs.binary_search_by_key(&b, |arc| arc.to)).map_or(NONE, |i| arcs[i].rank)
            }
        }
    }

    /// The sorted vertices of the simplex spanned by edge `time` and `others`.
    pub(crate) fn simplex(&self, time: u32, others: &[u32]) -> Vec<u32> {
        let mut vertices = [&self.edges[time as usize].ends(), others].concat();
        vertices.sort_unstable();
        vertices
    }
}

/// The place of a pair in the lower triangle.
#[inline]
fn place(low: u32, high: u32) -> usize {
    high as usize * (high as usize + 1) / 2 + low as usize
}

fn rank_matrix(points: usize, edges: &[Edge]) -> Vec<u32> {
    let mut matrix = vec![NONE; place(0, points as u32)];
    for (edge, rank) in edges.iter().zip(0..) {
        let [u, v] = edge.ends();
        matrix[place(u, v)] = rank;
    }
    matrix
}
