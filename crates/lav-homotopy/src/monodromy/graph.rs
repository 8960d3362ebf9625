//! The graph of a monodromy search. Nodes are members of a family, each with the solutions known
//! there, and edges are routes between them. Every solution is carried along every edge once, and
//! then the caller adds edges or stops.

use std::collections::{BTreeSet, HashMap};

use lav_core::Control;
use lav_poly::Complex64;

type Vector = Vec<Complex64>;

/// A count of paths, and the most that may be tracked.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) spent: usize,
    pub(crate) limit: usize,
}

impl Budget {
    pub(crate) fn left(self) -> usize {
        self.limit.saturating_sub(self.spent)
    }
}

/// One solution to be carried along an edge.
pub struct Passage<'a, Member> {
    /// The solution.
    pub start: &'a [Complex64],
    /// The member that it solves.
    pub from: &'a Member,
    /// The member that it goes to.
    pub to: &'a Member,
    /// A number of modulus 1 that may choose among the routes. The way back has its conjugate.
    pub turn: Complex64,
}

/// A family whose members have finitely many solutions, which can be carried from one to another.
pub trait Covering {
    /// What tells one system of the family from another.
    type Member;
    /// Paths per batch.
    const BATCH: usize;

    /// A non-negative number, and how much it can differ for the same solution.
    fn key(&self, x: &[Complex64]) -> (f64, f64);
    /// Whether two solutions of one member are the same.
    fn is_same(&self, a: &[Complex64], b: &[Complex64]) -> bool;
    /// The end of each path that stands.
    fn carry(&self, passages: &[Passage<Self::Member>]) -> Vec<Option<Vector>>;
}

pub(crate) struct Node<Member> {
    pub member: Member,
    /// The bits of each point's key, and its number.
    index: BTreeSet<(u64, usize)>,
}

impl<Member> Node<Member> {
    pub(crate) fn count(&self) -> usize {
        self.index.len()
    }
}

pub(crate) struct Point {
    pub node: usize,
    pub x: Vector,
    /// Whether its orbit is known in full, so that it needs no more carrying.
    pub closed: bool,
}

struct Edge {
    ends: [usize; 2],
    turn: Complex64,
    /// The points that have been tracked along it, with the other end of each path that stands.
    partners: HashMap<usize, Option<usize>>,
}

pub(crate) struct Graph<C: Covering> {
    pub covering: C,
    pub nodes: Vec<Node<C::Member>>,
    pub points: Vec<Point>,
    edges: Vec<Edge>,
    /// The paths that were lost.
    pub failed: usize,
}

impl<C: Covering> Graph<C> {
    /// A graph without points, whose node 0 is `base`.
    pub(crate) fn new(covering: C, base: C::Member) -> Self {
        let mut graph = Self {
            covering,
            nodes: Vec::new(),
            points: Vec::new(),
            edges: Vec::new(),
            failed: 0,
        };
        graph.add_node(base);
        graph
    }

    pub(crate) fn add_node(&mut self, member: C::Member) -> usize {
        let index = BTreeSet::new();
        self.nodes.push(Node { member, index });
        self.nodes.len() - 1
    }

    pub(crate) fn add_edge(&mut self, ends: [usize; 2], turn: Complex64) {
        let partners = HashMap::new();
        self.edges.push(Edge {
            ends,
            turn,
            partners,
        });
    }

    /// The number of independent loops, if the graph is connected.
    pub(crate) fn loops(&self) -> usize {
        self.edges.len() + 1 - self.nodes.len()
    }

    /// The solutions at a node, in the order in which they were found.
    pub(crate) fn fibre(&self, node: usize) -> Vec<Vector> {
        let points = self.points.iter().filter(|point| point.node == node);
        points.map(|point| point.x.clone()).collect()
    }

    /// The pairs of points that a path joins, each in both orders.
    pub(crate) fn paths(&self) -> impl Iterator<Item = (usize, usize)> {
        let partners = self.edges.iter().flat_map(|edge| &edge.partners);
        partners.filter_map(|(&a, &b)| Some((a, b?)))
    }

    /// The number of a solution at a node, which is added if it is new.
    pub(crate) fn insert(&mut self, node: usize, x: Vector) -> usize {
        let (key, slack) = self.covering.key(&x);
        let [low, high] = [(key - slack).max(0.0), key + slack].map(|k| (k.to_bits(), 0));
        let index = &mut self.nodes[node].index;
        let mut near = index.range(low..high).map(|&(_, id)| id);
        near.find(|&id| self.covering.is_same(&self.points[id].x, &x))
            .unwrap_or_else(|| {
                index.insert((key.to_bits(), self.points.len()));
                self.points.push(Point {
                    node,
                    x,
                    closed: false,
                });
                self.points.len() - 1
            })
    }

    /// Paths not yet tracked, as (edge, point). Each edge runs one way, lest a path be tracked twice.
    fn pending(&self, most: usize) -> Vec<(usize, usize)> {
        let paths = self.edges.iter().enumerate().flat_map(|(e, edge)| {
            let [there, back] = edge.ends.map(|node| {
                let ids = self.nodes[node].index.iter().map(|&(_, id)| id);
                ids.filter(|id| !self.points[*id].closed && !edge.partners.contains_key(id))
                    .collect::<Vec<_>>()
            });
            let ids = if back.len() > there.len() {
                back
            } else {
                there
            };
            ids.into_iter().map(move |id| (e, id))
        });
        paths.take(most).collect()
    }

    fn track(&mut self, paths: &[(usize, usize)]) {
        let passage = |&(e, id): &(usize, usize)| {
            let (Edge { ends, turn, .. }, point) = (&self.edges[e], &self.points[id]);
            let (turn, target) = if point.node == ends[0] {
                (*turn, ends[1])
            } else {
                (turn.conj(), ends[0])
            };
            let (from, to) = (&self.nodes[point.node].member, &self.nodes[target].member);
            (
                target,
                Passage {
                    start: &point.x,
                    from,
                    to,
                    turn,
                },
            )
        };
        let (targets, passages): (Vec<_>, Vec<_>) = paths.iter().map(passage).unzip();
        let ends = self.covering.carry(&passages);
        for ((&(e, id), node), end) in paths.iter().zip(targets).zip(ends) {
            self.failed += usize::from(end.is_none());
            let other = end.map(|x| self.insert(node, x));
            let partners = &mut self.edges[e].partners;
            partners.insert(id, other);
            let Some(other) = other else { continue };
            // Of two paths with one end, one has jumped: neither is believed.
            if let Some(Some(rival)) = partners.insert(other, Some(id)) {
                partners.extend([id, other, rival].map(|id| (id, None)));
            }
        }
    }

    /// Tracks paths until node 0 has `enough` solutions, or `extend` returns false. That is called,
    /// to add nodes and edges, whenever no path is left or can be afforded.
    pub(crate) fn grow(
        &mut self,
        enough: usize,
        budget: &mut Budget,
        control: &Control,
        mut extend: impl FnMut(&mut Self, Budget) -> bool,
    ) {
        while control.stopped().is_none() && self.nodes[0].count() < enough {
            let paths = self.pending(C::BATCH.min(budget.left()));
            if !paths.is_empty() {
                self.track(&paths);
                budget.spent += paths.len();
                control.report("monodromy", budget.spent as u64, 0);
            } else if !extend(self, *budget) || budget.left() == 0 {
                return;
            }
        }
    }
}
