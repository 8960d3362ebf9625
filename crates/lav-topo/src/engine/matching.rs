//! The Morse matching, asked about one simplex at a time.
//!
//! The simplices that enter with an edge uv are uv ∪ τ, for the cliques τ of its link S, the common
//! neighbours of u and v. Choose an *apex* w in S. The cliques among w and its neighbours form a
//! cone and pair off, τ with τ ∪ w. Every other clique has a greatest vertex x not joined to w, and
//! is x ∪ τ′ for a clique τ′ of
//!
//! S′ = { y ∈ S : y is joined to x, and y is joined to w or y < x },
//!
//! where the same is done again. Only when S′ is empty does a simplex stay unpaired, or *critical*.
//! This is a matching tree (Bousquet-Mélou, Linusson and Nevo, *On the independence complex of square
//! grids*), so it is acyclic. Its pairs include Ripser's kind, a simplex and a coface that enter
//! together, but a central apex leaves far fewer simplices unpaired.
//!
//! The apex is found by elimination: try the least candidate; if some vertex is not joined to it,
//! keep only the candidates joined to the greatest such *witness*. This ends with a vertex joined to
//! all of S if there is one, and else with one that is joined to most of the rim.

use lav_core::Result;

use super::links::Links;
use super::table::Table;
use crate::budget::Budget;
use crate::graph::{Graph, NONE};

/// What the matching does with a simplex.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is paired with one of its faces.
    Down,
    /// It is paired with its coface that has this further vertex.
    Up(u32),
    Critical,
}

pub(crate) struct Matching<'a> {
    pub(crate) graph: &'a Graph,
    links: Links,
    /// The visited nodes of the trees: (rank, `NONE`) for a root, else (parent, x).
    nodes: Table,
    apexes: Vec<u32>,
    /// The vertices x that led to the node of the simplex last asked about.
    pub(crate) path: Vec<u32>,
    path_apexes: Vec<u32>,
    rest: Vec<u32>,
    set: Vec<u32>,
    witnesses: Vec<u32>,
    held: usize,
    pub(crate) work: u64,
}

impl<'a> Matching<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            links: Links::default(),
            nodes: Table::new(2),
            apexes: Vec::new(),
            path: Vec::new(),
            path_apexes: Vec::new(),
            rest: Vec::new(),
            set: Vec::new(),
            witnesses: Vec::new(),
            held: 0,
            work: 0,
        }
    }

    /// Reports the work and the memory used so far.
    pub(crate) fn settle(&mut self, budget: &Budget) -> Result<()> {
        let bytes = self.links.bytes() + self.nodes.bytes() + 8 * self.apexes.capacity();
        budget.grow(&mut self.held, bytes, "the pairs of simplices")?;
        budget.spend(std::mem::take(&mut self.work))
    }

    /// The rank of the last edge of a simplex that has one.
    pub(crate) fn time(&self, simplex: &[u32]) -> u32 {
        let mut time = 0;
        for (i, &a) in simplex.iter().enumerate() {
            for &b in &simplex[..i] {
                time = time.max(self.graph.rank(a, b));
            }
        }
        time
    }

    /// The role of a simplex with sorted vertices that enters at `time`.
    pub(crate) fn role(&mut self, simplex: &[u32], time: u32) -> Role {
        let graph = self.graph;
        let ends = graph.edges[time as usize].ends();
        self.rest.clear();
        (self.rest).extend(simplex.iter().filter(|x| !ends.contains(x)));
        self.path.clear();
        self.path_apexes.clear();
        self.work += 4 * simplex.len() as u64;
        let mut key = [time, NONE];
        loop {
            let node = self.nodes.find(&key).unwrap_or_else(|| {
                let apex = self.find_apex(time);
                self.apexes.push(apex);
                self.nodes.insert(&key)
            });
            let apex = self.apexes[node as usize];
            if apex == NONE {
                return Role::Critical;
            }
            if self.rest.contains(&apex) {
                return Role::Down;
            }
            let Some(i) = self.rest.iter().rposition(|&x| graph.rank(apex, x) >= time) else {
                return Role::Up(apex);
            };
            let x = self.rest.remove(i);
            self.path.push(x);
            self.path_apexes.push(apex);
            key = [node, x];
        }
    }

    /// The apex at the end of the path, or `NONE` if the set there is empty.
    fn find_apex(&mut self, time: u32) -> u32 {
        let graph = self.graph;
        let joined = |a: u32, b: u32| a == b || graph.rank(a, b) < time;
        self.links.find(graph, time, &mut self.set);
        self.work += 64 + 4 * self.set.len() as u64;
        for (&x, &apex) in self.path.iter().zip(&self.path_apexes) {
            (self.set).retain(|&y| y != x && joined(x, y) && (y < x || joined(apex, y)));
        }
        self.witnesses.clear();
        let mut apex = NONE;
        for &candidate in &self.set {
            if self.witnesses.iter().all(|&x| joined(x, candidate)) {
                apex = candidate;
                match self.set.iter().rfind(|&&x| !joined(apex, x)) {
                    Some(&witness) => self.witnesses.push(witness),
                    None => break,
                }
            }
        }
        apex
    }
}
