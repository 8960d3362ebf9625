//! Where the next slice or route goes, and when the search ends.

use lav_core::sort::Arrange;
use lav_core::{Control, Generator};

use super::classes::{Classes, Piece};
use super::slices::{SliceGraph, Slices};
use crate::monodromy::graph::Budget;
use crate::points::random_unit;
use crate::witness::model::Model;
use crate::witness::trace::Probes;
use crate::witness::tuning::{MAX_NODES, PATIENCE, PATIENCE_TO_JOIN};
use crate::witness::vector::{Slice, Vector, gaussian, random_slice, unit};

/// The witness points found so far in one dimension.
pub(crate) struct Graph<'a> {
    slices: SliceGraph<'a>,
    classes: Classes,
    rng: Generator,
}

/// The node with the `rank`-th most points.
fn fullest(graph: &SliceGraph, rank: usize) -> usize {
    let mut order: Vec<_> = (0..graph.nodes.len()).collect();
    order.arrange_by_key(|&node| std::cmp::Reverse(graph.nodes[node].count()));
    order[rank % order.len()]
}

fn add_slice(graph: &mut SliceGraph, rng: &mut Generator) {
    let slice = random_slice(
        rng,
        graph.nodes[0].member.len(),
        graph.covering.model.visible,
        &[],
    );
    let ends = [fullest(graph, 0), graph.add_node(slice)];
    graph.add_edge(ends, random_unit(rng));
}

impl<'a> Graph<'a> {
    /// A graph without points, whose node 0 is `base`.
    pub(crate) fn new(
        model: &'a Model,
        base: Slice,
        mut rng: Generator,
        control: &'a Control,
    ) -> Self {
        let key = unit(gaussian(&mut rng, model.forms.nvars()));
        let classes = Classes::new(Probes::new(&mut rng, model.visible));
        let mut slices = SliceGraph::new(
            Slices {
                model,
                control,
                key,
            },
            base,
        );
        if !slices.nodes[0].member.is_empty() {
            add_slice(&mut slices, &mut rng);
        }
        Self {
            slices,
            classes,
            rng,
        }
    }

    /// The node with the `rank`-th most points, and its slice.
    pub(crate) fn fullest(&self, rank: usize) -> (usize, &Slice) {
        let node = fullest(&self.slices, rank);
        (node, &self.slices.nodes[node].member)
    }

    /// The number of a settled point of a node's slice, which is added if it is new.
    pub(crate) fn insert(&mut self, node: usize, x: Vector) -> usize {
        self.slices.insert(node, x)
    }

    /// The closed classes, then all open ones as a single piece.
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        self.classes.pieces(&self.slices)
    }

    /// Tracks paths until every class is closed, the search stalls, or the budget is spent.
    pub(crate) fn grow(&mut self, budget: &mut Budget) {
        let Slices { model, control, .. } = self.slices.covering;
        let (mut stale, mut seen, degree) = (0, Vec::new(), model.forms.degree());
        self.slices
            .grow(usize::MAX, budget, control, |graph, budget| {
                let survey = self.classes.close(graph, stale >= PATIENCE_TO_JOIN);
                stale = if survey.open == seen { stale + 1 } else { 0 };
                if survey.open.is_empty() || stale > PATIENCE + degree || budget.left() == 0 {
                    return false;
                }
                seen = survey.open;
                // A slice can also be unlucky, with a point where no path may go.
                let wants_node = survey.unclear || (model.noisy && stale % 4 == 3);
                if wants_node && graph.nodes.len() < MAX_NODES + degree {
                    add_slice(graph, &mut self.rng);
                } else {
                    let ends = self.rng.choose(2, graph.nodes.len());
                    graph.add_edge([ends[0], ends[1]], random_unit(&mut self.rng));
                }
                true
            });
    }
}
