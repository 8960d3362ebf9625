//! Two ways to show every edge the graph as it was just before it, both spread over the threads.
//!
//! A [`Sweep`] replays all edges into one square of bits. [`by_stars`] replays, for each vertex,
//! the edges among its neighbours into a small square, so nothing grows as the points squared.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lav_core::Result;
use lav_core::parallel::InParallel;

use super::bits::{BitGraph, for_width};
use super::walk::{Cells, Visit, Walker};
use crate::budget::Budget;
use crate::graph::{Graph, Lists, NONE};

/// Hands out `range` in increasing pieces of `step` to the workers, and gathers what they find.
fn share<S: Send>(
    workers: &mut [(S, Walker)],
    range: Range<usize>,
    step: usize,
    budget: &Budget,
    work: impl Fn(&mut S, &mut Walker, Range<usize>) -> Result<()> + Sync,
) -> Result<Cells> {
    let next = AtomicUsize::new(range.start);
    let needed = workers.len().min(range.len().div_ceil(step));
    (workers[..needed].iter_mut())
        .par_map(|(state, walker)| {
            loop {
                let start = next.fetch_add(step, Relaxed);
                if start >= range.end {
                    return walker.settle(budget);
                }
                work(state, walker, start..range.end.min(start + step))?;
            }
        })
        .collect::<Result<()>>()?;
    let finds = workers
        .iter_mut()
        .map(|(_, walker)| std::mem::take(&mut walker.cells));
    Ok(Cells::merge(finds))
}

/// The whole graph before `time`.
#[derive(Default)]
struct Replay {
    bits: BitGraph,
    time: usize,
}

pub(crate) struct Sweep {
    workers: Vec<(Replay, Walker)>,
}

impl Sweep {
    pub(crate) fn new(points: usize, max_dim: usize, budget: &Budget) -> Result<Self> {
        let bytes = 8 * points * BitGraph::words_for(points);
        // Each thread has its own square, so a tight budget means fewer threads.
        let threads = rayon::current_num_threads()
            .min(budget.free() / (4 * bytes))
            .max(1);
        budget.reserve(threads * bytes, "the graph as a matrix of bits")?;
        let workers = (0..threads).map(|_| (Replay::default(), Walker::new(max_dim)));
        Ok(Self {
            workers: workers.collect(),
        })
    }

    /// The critical simplices of the edges in `times`.
    pub(crate) fn cells(
        &mut self,
        graph: &Graph,
        times: Range<usize>,
        killers: bool,
        budget: &Budget,
    ) -> Result<Cells> {
        /// Edges enough to outweigh handing them to a thread.
        const STEP: usize = 256;
        share(
            &mut self.workers,
            times,
            STEP,
            budget,
            |replay, walker, times| {
                if replay.bits.words == 0 {
                    replay.bits.reset(graph.points);
                    walker.fit(replay.bits.words);
                }
                for edge in &graph.edges[replay.time.min(times.start)..replay.time.max(times.start)]
                {
                    replay.bits.toggle(edge.ends());
                }
                replay.time = times.end;
                let bits = &mut replay.bits;
                for_width!(bits.words, |W| {
                    for time in times {
                        let ends = graph.edges[time].ends();
                        let visit = Visit {
                            time: time as u32,
                            ends,
                            names: None,
                            killers,
                        };
                        walker.walk(bits.rows::<W>(), visit, budget)?;
                        bits.toggle(ends);
                    }
                    Ok(())
                })
            },
        )
    }
}

/// The neighbourhood of one vertex, the *hub*, which looks after its edges to greater vertices.
#[derive(Default)]
struct Star {
    bits: BitGraph,
    /// The neighbours of the hub in increasing order, each standing for the row of its position.
    names: Vec<u32>,
    /// The row of each vertex of the graph, or `NONE`.
    rows: Vec<u32>,
    /// The rank and row of the hub's own edges, in order of time.
    spokes: Vec<[u32; 2]>,
    /// For each stretch of ranks, the first spoke that is not earlier.
    index: Vec<u32>,
    /// For each spoke, the pairs of rows joined since the spoke before it.
    arrivals: Vec<Vec<[u32; 2]>>,
    near: Vec<[u32; 2]>,
    held: usize,
}

impl Star {
    /// Sorts the edges among the neighbours of `hub` by the spoke they precede.
    fn gather(
        &mut self,
        lists: &Lists,
        hub: u32,
        walker: &mut Walker,
        budget: &Budget,
    ) -> Result<()> {
        let arcs = lists.of(hub);
        let own = || arcs.iter().filter(|arc| arc.to > hub);
        self.spokes.clear();
        let Some(end) = own().map(|arc| arc.rank).max() else {
            return Ok(());
        };
        let arcs = || arcs.iter().filter(|arc| arc.rank <= end);
        self.names.clear();
        for (arc, row) in arcs().zip(0..) {
            self.names.push(arc.to);
            self.rows[arc.to as usize] = row;
            if arc.to > hub {
                self.spokes.push([arc.rank, row]);
            }
        }
        self.spokes.sort_unstable();
        let size = self.names.len();
        let square = 8 * (size + 1) * BitGraph::words_for(size + 1);
        let mut pairs = 0;
        self.arrivals
            .resize_with(self.arrivals.len().max(self.spokes.len()), Vec::new);
        self.arrivals.iter_mut().for_each(Vec::clear);

        // Several stretches for each spoke make the search below stop at once, as a rule.
        let shift = (end as usize / (8 * self.spokes.len())).max(1).ilog2();
        self.index.clear();
        for (&[rank, _], spoke) in self.spokes.iter().zip(0..) {
            self.index.resize((rank >> shift) as usize + 1, spoke);
        }
        let spokes = &self.spokes;
        let spoke_after = |rank: u32| {
            let mut spoke = self.index[(rank >> shift) as usize] as usize;
            while spokes[spoke][0] <= rank {
                spoke += 1;
            }
            spoke
        };
        for (arc, row) in arcs().zip(0..) {
            if arc.rank < end {
                self.arrivals[spoke_after(arc.rank)].push([row, size as u32]);
            }
            let around = lists.of(arc.to);
            let around = &around[..around.partition_point(|next| next.to < arc.to)];
            self.near.resize(self.near.len().max(around.len()), [0; 2]);
            // Whether a neighbour is shared is a coin toss, so the filter does not branch.
            let mut count = 0;
            for next in around {
                let other = self.rows[next.to as usize];
                self.near[count] = [other, next.rank];
                count += usize::from((other != NONE) & (next.rank < end));
            }
            for &[other, rank] in &self.near[..count] {
                self.arrivals[spoke_after(rank)].push([row, other]);
            }
            pairs += count;
            walker.work += around.len() as u64 / 2;
            if square + 32 * pairs > self.held {
                budget.grow(
                    &mut self.held,
                    2 * (square + 32 * pairs),
                    "the neighbourhood of a point",
                )?;
            }
        }
        for &name in &self.names {
            self.rows[name as usize] = NONE;
        }
        self.bits.reset(size + 1);
        walker.fit(self.bits.words);
        Ok(())
    }

    #[inline(always)]
    fn replay<const W: usize>(&mut self, walker: &mut Walker, budget: &Budget) -> Result<()> {
        let hub = self.names.len() as u32;
        for (&[time, row], arrivals) in self.spokes.iter().zip(&self.arrivals) {
            for &ends in arrivals {
                self.bits.toggle(ends);
            }
            let visit = Visit {
                time,
                ends: [hub, row],
                names: Some(&self.names),
                killers: true,
            };
            walker.walk(self.bits.rows::<W>(), visit, budget)?;
        }
        Ok(())
    }
}

/// The vertices in an order that keeps neighbours together, so that their lists stay in the cache.
fn breadth_first(points: usize, lists: &Lists) -> Vec<u32> {
    let (mut order, mut seen) = (Vec::with_capacity(points), vec![false; points]);
    let mut visit = |vertex: u32, order: &mut Vec<u32>| {
        if !std::mem::replace(&mut seen[vertex as usize], true) {
            order.push(vertex);
        }
    };
    let mut next = 0;
    for root in 0..points as u32 {
        visit(root, &mut order);
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for arc in lists.of(vertex) {
                visit(arc.to, &mut order);
            }
        }
    }
    order
}

/// The critical simplices of all edges, found vertex by vertex.
pub(crate) fn by_stars(
    points: usize,
    lists: &Lists,
    max_dim: usize,
    budget: &Budget,
) -> Result<Cells> {
    /// Vertices enough to outweigh handing them to a thread.
    const STEP: usize = 16;
    let threads = rayon::current_num_threads();
    budget.reserve(4 * points * (threads + 2), "the lists of neighbours")?;
    let order = breadth_first(points, lists);
    let star = || Star {
        rows: vec![NONE; points],
        ..Star::default()
    };
    let mut workers: Vec<_> = (0..threads)
        .map(|_| (star(), Walker::new(max_dim)))
        .collect();
    let cells = share(
        &mut workers,
        0..points,
        STEP,
        budget,
        |star, walker, hubs| {
            (budget.control).report("scanning neighbourhoods", hubs.start as u64, points as u64);
            for hub in hubs {
                star.gather(lists, order[hub], walker, budget)?;
                for_width!(star.bits.words, |W| star.replay::<W>(walker, budget))?;
            }
            Ok(())
        },
    )?;
    budget.release(workers.iter().map(|(star, _)| star.held).sum());
    Ok(cells)
}
