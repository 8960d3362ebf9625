//! The minimum spanning tree, by Borůvka's method over the k-d tree.
//!
//! In each round every component takes its shortest edge to another. A search passes over subtrees
//! that lie wholly in its own component, and a point searches again only if what it learned in
//! earlier rounds leaves it a chance to hold that edge.

use lav_core::Result;
use lav_core::parallel::InParallel;
use rayon::prelude::*;

use crate::tiles::LANES;
use crate::tree::{Stack, Visitor};
use crate::{Edge, Space};

/// Positions per task. Fixed, since a task's searches bound one another and so settle ties.
const BATCH: usize = 256;
/// No point, or no single component.
const NONE: usize = usize::MAX;

/// Disjoint sets of the numbers `0..len`.
#[derive(Debug, Clone)]
pub struct UnionFind(Vec<usize>);

impl UnionFind {
    /// Every number in a set of its own.
    pub fn new(len: usize) -> Self {
        Self((0..len).collect())
    }

    /// The least number in the set of `i`.
    pub fn find(&mut self, mut i: usize) -> usize {
        while self.0[i] != i {
            self.0[i] = self.0[self.0[i]];
            i = self.0[i];
        }
        i
    }

    /// Joins two sets. False if they were one already.
    pub fn union(&mut self, i: usize, j: usize) -> bool {
        let (i, j) = (self.find(i), self.find(j));
        self.0[i.max(j)] = i.min(j);
        i != j
    }
}

/// A point's nearest point in another component. Without a target, `squared` is a lower bound.
#[derive(Clone, Copy)]
struct Link {
    squared: f64,
    target: usize,
}

struct Foreign<'a> {
    /// The component of each position, then of each box, level by level.
    labels: &'a [Vec<usize>],
    own: usize,
    link: Link,
}

impl Visitor for Foreign<'_> {
    #[inline(always)]
    fn bound(&self) -> f64 {
        self.link.squared
    }

    #[inline(always)]
    fn skips(&self, level: usize, index: usize) -> bool {
        self.labels[level + 1][index] == self.own
    }

    #[inline(always)]
    fn meet(&mut self, target: usize, squared: f64) {
        if self.labels[0][target] != self.own {
            self.link = Link { squared, target };
        }
    }
}

impl Space {
    /// The edges of a minimum spanning tree, shortest first. Those of length at most ε join the
    /// single-linkage clusters at ε.
    pub fn spanning_tree(&self) -> Result<Vec<Edge>> {
        let (len, tree) = (self.len(), self.tree());
        let mut sets = UnionFind::new(len);
        let mut links = vec![
            Link {
                squared: 0.0,
                target: NONE
            };
            len
        ];
        let mut edges = Vec::with_capacity(len - 1);
        while edges.len() + 1 < len {
            self.control
                .report("spanning tree", edges.len() as u64, len as u64 - 1);
            let labels = label(&mut sets, len, tree.levels());
            for (link, &own) in links.iter_mut().zip(&labels[0]) {
                if link.target != NONE && labels[0][link.target] == own {
                    link.target = NONE;
                }
            }
            self.relink(&mut links, &labels)?;
            for from in shortest_links(&links, &labels[0]) {
                // Chosen edges can close a cycle only if they are equally long, so any may go.
                if from != NONE && sets.union(from, links[from].target) {
                    let (i, j) = (tree.order[from], tree.order[links[from].target]);
                    edges.push(Edge {
                        i: i.min(j),
                        j: i.max(j),
                        length: self.length_of(links[from].squared),
                    });
                }
            }
        }
        edges.par_sort_unstable_by_key(|edge| (edge.length.to_bits(), edge.i, edge.j));
        Ok(edges)
    }

    /// Searches from every point that might hold a shorter link than its component has.
    fn relink(&self, links: &mut [Link], labels: &[Vec<usize>]) -> Result<()> {
        let tree = self.tree();
        let known: Vec<f64> = (shortest_links(links, &labels[0]).into_iter())
            .map(|from| links.get(from).map_or(f64::INFINITY, |link| link.squared))
            .collect();
        links
            .chunks_mut(BATCH)
            .enumerate()
            .par_map(|(batch, links)| {
                self.control.check()?;
                let mut stack = Stack::default();
                let (mut last, mut bound) = (NONE, 0.0);
                for (position, link) in (batch * BATCH..).zip(links) {
                    let own = labels[0][position];
                    if own != last {
                        (last, bound) = (own, known[own]);
                    }
                    if link.target == NONE && link.squared < bound {
                        let mut foreign = Foreign {
                            labels,
                            own,
                            link: Link {
                                squared: bound,
                                target: NONE,
                            },
                        };
                        tree.search(
                            self.coordinates(tree.order[position]),
                            &mut foreign,
                            &mut stack,
                        );
                        *link = foreign.link;
                        bound = link.squared;
                    }
                }
                Ok(())
            })
            .collect::<Result<()>>()
    }
}

/// The component of every position, and of every box whose points all share one.
fn label(sets: &mut UnionFind, len: usize, levels: usize) -> Vec<Vec<usize>> {
    let mut labels: Vec<Vec<usize>> = vec![(0..len).map(|position| sets.find(position)).collect()];
    for level in 0..levels {
        let shared = |tile: &[usize]| {
            if tile.iter().all(|&x| x == tile[0]) {
                tile[0]
            } else {
                NONE
            }
        };
        labels.push(labels[level].chunks(LANES).map(shared).collect());
    }
    labels
}

/// For each component, the position that holds its shortest known link.
fn shortest_links(links: &[Link], components: &[usize]) -> Vec<usize> {
    let mut holders = vec![NONE; links.len()];
    for (position, (link, &own)) in links.iter().zip(components).enumerate() {
        if link.target != NONE
            && (holders[own] == NONE || link.squared < links[holders[own]].squared)
        {
            holders[own] = position;
        }
    }
    holders
}
