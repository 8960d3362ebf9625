//! Growing the solutions of one member by loops through random others, until loops find no more.

use lav_core::{Control, Generator, Result, Seed, Stop};
use lav_poly::Complex64;

use super::graph::{Budget, Covering, Graph};

type Point = Vec<Complex64>;

/// The solutions found at one parameter vector.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fibre {
    /// Distinct regular solutions, the given ones first.
    pub points: Vec<Vec<Complex64>>,
    /// The number of loops.
    pub loops: usize,
    /// How often a solution was lost on its way from one parameter vector to another.
    pub failed: usize,
    /// Whether the search ended because loops found nothing new: strong evidence, but no proof, that
    /// the points are all there are.
    pub saturated: bool,
    /// Why the work ended early, if it did.
    pub stopped: Option<Stop>,
}

/// The work since the last new solution.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Fruitless {
    /// Independent loops, each followed by all known solutions.
    pub loops: usize,
    /// The paths that they took.
    pub paths: usize,
}

/// A search for all solutions that loops connect to known ones.
pub struct Orbit<'a> {
    /// It ends as soon as so many are known.
    pub enough: usize,
    /// The source of the loops.
    pub seed: Seed,
    /// The handle for progress and cancellation.
    pub control: &'a Control,
    /// Whether these solutions are all, asked whenever a loop has found nothing new.
    pub is_all: &'a mut dyn FnMut(&[Point], Fruitless) -> bool,
}

impl Orbit<'_> {
    /// The solutions at `base`. Loops pass through `member(k, generator)` for k = 0, 1, …
    pub fn grow<C: Covering>(
        self,
        covering: C,
        base: C::Member,
        known: Vec<Point>,
        member: impl Fn(usize, &mut Generator) -> Result<C::Member>,
    ) -> Result<Fibre> {
        let mut graph = Graph::new(covering, base);
        for point in known {
            graph.insert(0, point);
        }
        // The count of solutions, with the loops and the paths that it took to reach it.
        let (mut last_find, mut saturated, mut outcome) = ((0, 0, 0), false, Ok(()));
        let budget = &mut Budget {
            spent: 0,
            limit: usize::MAX,
        };
        graph.grow(self.enough, budget, self.control, |graph, budget| {
            let count = graph.nodes[0].count();
            if count > last_find.0 {
                last_find = (count, graph.loops(), budget.spent);
            } else {
                let fruitless = Fruitless {
                    loops: graph.loops() - last_find.1,
                    paths: budget.spent - last_find.2,
                };
                saturated = count == 0 || (self.is_all)(&graph.fibre(0), fruitless);
            }
            if saturated {
                return false;
            }
            // A new node is joined to the base and to an earlier node.
            let earlier = graph.nodes.len() - 1;
            let generator = &mut self.seed.derive("monodromy").stream(earlier as u64);
            outcome = member(earlier, generator).map(|member| {
                let node = graph.add_node(member);
                graph.add_edge([0, node], Complex64::ONE);
                if earlier > 0 {
                    graph.add_edge([1 + generator.below(earlier), node], Complex64::ONE);
                }
            });
            outcome.is_ok()
        });
        let points = graph.fibre(0);
        let is_short = !saturated && points.len() < self.enough;
        outcome.map(|()| Fibre {
            stopped: self.control.stopped().filter(|_| is_short),
            points,
            loops: graph.loops(),
            failed: graph.failed,
            saturated,
        })
    }
}
