//! Births and deaths, from the critical simplices in the order they enter.

use lav_core::Result;
use lav_core::sort::Arrange;
use lav_metric::UnionFind;

use super::Task;
use super::classes::Sum;
use super::cocycles::Cocycles;
use super::cycles::Closer;
use super::matching::Matching;
use super::walk::Cells;
use crate::bar::{self, Bar, Cycle};
use crate::budget::Budget;
use crate::graph::Graph;

/// The bars from dimension 1 up, longest first, and the cycles asked for.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) bars: Vec<Vec<Bar>>,
    pub(crate) cycles: Vec<Cycle>,
    /// The length up to which the bars hold, if that is short of the filtration's end.
    pub(crate) cut: Option<f64>,
}

/// The state of one positive dimension.
struct Dimension {
    cocycles: Cocycles,
    /// Each finished bar with its class and the combination of classes that died.
    finished: Vec<(Bar, usize, Option<Sum>)>,
    /// For cycles only: the critical simplices of this dimension that gave birth, and that killed.
    parents: Vec<Vec<u32>>,
    killers: Vec<Vec<u32>>,
}

pub(crate) struct Pairing<'a> {
    graph: &'a Graph,
    length: &'a dyn Fn(u32) -> f64,
    /// All edges before this have been added in full.
    pub(crate) now: u32,
    task: Task,
    budget: &'a Budget,
    matching: Matching<'a>,
    components: UnionFind,
    /// Dimension k is at k − 1, which is also the number of a cell's further vertices.
    dimensions: Vec<Dimension>,
}

impl<'a> Pairing<'a> {
    pub(crate) fn new(
        graph: &'a Graph,
        length: &'a dyn Fn(u32) -> f64,
        task: Task,
        budget: &'a Budget,
    ) -> Self {
        let dimension = |dim| Dimension {
            cocycles: Cocycles::new(dim, task.field),
            finished: Vec::new(),
            parents: Vec::new(),
            killers: Vec::new(),
        };
        Self {
            graph,
            length,
            now: 0,
            task,
            budget,
            matching: Matching::new(graph),
            components: UnionFind::new(graph.points),
            dimensions: (1..=task.max_dim).map(dimension).collect(),
        }
    }

    pub(crate) fn last_is_alive(&self) -> bool {
        (self.dimensions.last()).is_some_and(|last| last.cocycles.any_alive())
    }

    /// Adds critical simplices. If they were found without `killers`, stops after the first edge
    /// that leaves a class of the last dimension alive, and returns its time.
    pub(crate) fn add(&mut self, cells: &Cells, killers: bool) -> Result<Option<u32>> {
        for group in cells.list.chunk_by(|a, b| a.time == b.time) {
            self.now = group[0].time;
            for &cell in group {
                self.add_simplex(self.graph.simplex(cell.time, cells.others(cell)), cell.time)?;
            }
            if !killers && self.last_is_alive() {
                return Ok(Some(group[0].time));
            }
        }
        Ok(None)
    }

    fn add_simplex(&mut self, simplex: Vec<u32>, time: u32) -> Result<()> {
        let length = self.length;
        let dim = simplex.len() - 1;
        let kills = if dim == 1 {
            (self.components).union(simplex[0] as usize, simplex[1] as usize)
        } else {
            let below = &mut self.dimensions[dim - 2];
            let killed = (below.cocycles).attach(&simplex, &mut self.matching, self.budget)?;
            if let Some((class, sum)) = killed {
                let (birth, death) = (length(below.cocycles.births[class]), length(time));
                if birth < death {
                    // The sum is brought up to date when it is next used, so cycles need a copy.
                    let sum = (self.task.cycles > 0).then(|| below.cocycles.classes.copy(sum));
                    below.finished.push((Bar { birth, death }, class, sum));
                }
            }
            killed.is_some()
        };
        let Some(own) = self.dimensions.get_mut(dim - 1) else {
            return Ok(());
        };
        if !kills {
            own.cocycles.give_birth(&simplex, time);
        }
        self.matching.work += 32;
        if self.matching.work > Budget::BATCH {
            own.cocycles.settle(&mut self.matching, self.budget)?;
        }
        if self.task.cycles > 0 {
            self.budget
                .reserve(64 + 4 * dim, "the representative cycles")?;
            if kills {
                &mut own.killers
            } else {
                &mut own.parents
            }
            .push(simplex);
        }
        Ok(())
    }

    /// The bars below the length of the edge that could not be finished, without cycles.
    pub(crate) fn cut_short(mut self) -> Option<Outcome> {
        let cut = (self.length)(self.now).next_down();
        self.task.cycles = 0;
        let mut outcome = self.finish().ok().filter(|_| cut >= 0.0)?;
        outcome
            .bars
            .iter_mut()
            .for_each(|bars| bar::truncate(bars, cut));
        outcome.cut = Some(cut);
        Some(outcome)
    }

    pub(crate) fn finish(mut self) -> Result<Outcome> {
        let mut outcome = Outcome::default();
        for (mut own, dim) in std::mem::take(&mut self.dimensions).into_iter().zip(1..) {
            let Cocycles {
                classes, births, ..
            } = &own.cocycles;
            for class in (0..births.len()).filter(|&class| classes.is_alive(class)) {
                let birth = (self.length)(births[class]);
                own.finished.push((
                    Bar {
                        birth,
                        death: f64::INFINITY,
                    },
                    class,
                    None,
                ));
            }
            own.finished.arrange_by(|a, b| a.0.longest_first(&b.0));
            outcome
                .bars
                .push(own.finished.iter().map(|bar| bar.0).collect());

            let wanted = &own.finished[..own.finished.len().min(self.task.cycles)];
            let Some(latest) = wanted.iter().map(|bar| births[bar.1]).max() else {
                continue;
            };
            let needed =
                (own.killers).partition_point(|simplex| self.matching.time(simplex) <= latest);
            let mut closer = Closer::new(
                &own.killers[..needed],
                self.task.field,
                &mut self.matching,
                self.budget,
            )?;
            for (bar, &(_, class, sum)) in wanted.iter().enumerate() {
                let terms =
                    sum.map_or_else(|| vec![(class, 1)], |sum| classes.terms(sum).collect());
                let chain: Vec<_> = (terms.iter())
                    .map(|&(class, c)| (own.parents[class].clone(), c))
                    .collect();
                let (simplices, coefficients) = (closer.close(&chain)?.into_iter())
                    .map(|(simplex, c)| (simplex.into_iter().map(|x| x as usize).collect(), c))
                    .unzip();
                outcome.cycles.push(Cycle {
                    dim,
                    bar,
                    simplices,
                    coefficients,
                });
            }
        }
        Ok(outcome)
    }
}
