//! The link of any past edge: the vertices that were joined to both of its ends when it entered.
//!
//! Lists of neighbours are merged. In a matrix of ranks that would read two columns, a cache miss
//! for each point. So the graph is also kept as squares of bits, each with twice the edges of the
//! one before, and only vertices on which two such snapshots disagree have their ranks looked up.

use super::bits::BitGraph;
use crate::graph::{Graph, Lists, Ranks};

/// The edges for each point in the first snapshot that has any.
const FIRST_DEGREE: usize = 4;

/// Snapshots are made when they are first needed.
#[derive(Debug, Default)]
pub(super) struct Links {
    /// Each with its number of edges, from none up.
    snapshots: Vec<(usize, BitGraph)>,
}

impl Links {
    pub(super) fn bytes(&self) -> usize {
        (self.snapshots.iter().map(|(_, graph)| 8 * graph.bits.len())).sum()
    }

    /// Sets `link` to that of edge `time`, in increasing order.
    pub(super) fn find(&mut self, graph: &Graph, time: u32, link: &mut Vec<u32>) {
        link.clear();
        let [u, v] = graph.edges[time as usize].ends();
        if let Ranks::Lists(lists) = &graph.ranks {
            return merge(lists, [u, v], time, link);
        }
        let around = self.around(graph, time as usize);
        let [before, after] = around.map(|bits| bits.row(u).iter().zip(bits.row(v)));
        for (place, ((a, b), (c, d))) in (0..).zip(before.zip(after)) {
            let (certain, mut possible) = (a & b, c & d);
            while possible != 0 {
                let bit = possible.trailing_zeros();
                let x = 64 * place + bit;
                // A vertex has no edge to itself, so this leaves out u and v.
                if certain >> bit & 1 == 1 || graph.rank(u, x).max(graph.rank(v, x)) < time {
                    link.push(x);
                }
                possible &= possible - 1;
            }
        }
    }

    /// The last snapshot without edge `time`, and the first with it.
    fn around(&mut self, graph: &Graph, time: usize) -> [&BitGraph; 2] {
        if self.snapshots.is_empty() {
            let mut empty = BitGraph::default();
            empty.reset(graph.points);
            self.snapshots.push((0, empty));
        }
        while let Some((edges, last)) = self.snapshots.last().filter(|last| last.0 <= time) {
            let end = (2 * edges).max(FIRST_DEGREE * graph.points);
            let (end, mut next) = (end.min(graph.edges.len()), last.clone());
            (graph.edges[*edges..end].iter()).for_each(|edge| next.toggle(edge.ends()));
            self.snapshots.push((end, next));
        }
        let after = self.snapshots.partition_point(|&(edges, _)| edges <= time);
        [after - 1, after].map(|place| &self.snapshots[place].1)
    }
}

fn merge(lists: &Lists, [u, v]: [u32; 2], time: u32, link: &mut Vec<u32>) {
    let (a, b) = (lists.of(u), lists.of(v));
    let (mut i, mut j) = (0, 0);
    while let (Some(x), Some(y)) = (a.get(i), b.get(j)) {
        if (x.to == y.to) & (x.rank < time) & (y.rank < time) {
            link.push(x.to);
        }
        i += usize::from(x.to <= y.to);
        j += usize::from(y.to <= x.to);
    }
}
