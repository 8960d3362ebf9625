//! Persistence of the flag complex of a filtered graph, without listing its simplices.
//!
//! Adding an edge changes homology only through the reduced homology of its link, and nearly all links
//! are contractible. So a Morse matching built link by link ([`matching`]) leaves about as many critical
//! simplices as there are ends of bars. They are found with operations on rows of bits ([`walk`],
//! [`scan`]), and paired by cocycles that are evaluated on demand ([`cocycles`]). Simplices above the
//! last dimension are looked for only while a class is alive for them to kill, as in the active
//! enumeration of Kapulkin and Kershaw (*RedZeD*, arXiv:2606.06310).

mod bits;
mod classes;
mod cocycles;
mod cycles;
mod links;
mod matching;
mod pairing;
mod scan;
mod table;
mod walk;

use lav_core::{Error, Result, Stop};

pub(crate) use self::pairing::Outcome;
use self::pairing::Pairing;
use crate::budget::Budget;
use crate::field::Field;
use crate::filtration::Filtration;
use crate::graph::{Graph, Ranks};

/// How the barcode is computed. It never changes the barcode.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Strategy {
    /// Chosen from the number of points, edges and dimensions.
    #[default]
    Automatic,
    /// One matrix for the whole graph: best when a good share of all pairs are edges.
    Dense,
    /// Lists of neighbours, with memory in proportion to the edges.
    Sparse,
    /// The same as `Automatic`, which passes over the edges that an edge collapse would remove,
    /// for less than it costs to remove them.
    Collapse,
}

impl Strategy {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Automatic => "automatic",
            Self::Dense => "dense",
            Self::Sparse => "sparse",
            Self::Collapse => "collapse",
        }
    }
}

/// What to compute.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task {
    pub(crate) max_dim: usize,
    pub(crate) field: Field,
    pub(crate) strategy: Strategy,
    /// How many of the longest bars of each positive dimension get a cycle.
    pub(crate) cycles: usize,
    /// Whether to return the bars so far when work or time runs out.
    pub(crate) partial: bool,
}

/// Whether a matrix of ranks is at most twice the size of the lists of neighbours.
fn is_dense(points: usize, edges: usize) -> bool {
    16 * edges >= points.saturating_mul(points)
}

/// Whether one square of bits for the whole graph is quicker than one for each neighbourhood.
/// Gathering a neighbourhood costs in proportion to the degree, for each edge; long rows cost in
/// proportion to the points, for each node of the edge's tree.
fn prefers_sweep(points: usize, edges: usize, max_dim: usize) -> bool {
    let degree = 2 * edges / points;
    // At 64 the square of bits is as large as the lists of neighbours.
    let break_even = if max_dim <= 2 { 64 } else { 24 };
    degree * break_even >= points
}

/// The bars of dimensions 1 to `task.max_dim`, and the strategy that gave them.
pub(crate) fn run(
    filtration: Filtration<'_>,
    task: Task,
    budget: &Budget,
) -> Result<(Outcome, Strategy)> {
    let Filtration {
        points,
        edges,
        length,
        ..
    } = filtration;
    if task.max_dim == 0 {
        return Ok((Outcome::default(), Strategy::Sparse));
    }
    let dense = match task.strategy {
        Strategy::Dense => true,
        Strategy::Sparse => false,
        _ => is_dense(points, edges.len()),
    };
    let graph = Graph::new(points, edges, dense, budget)?;
    let used = match dense {
        true => Strategy::Dense,
        false => Strategy::Sparse,
    };
    let length = |time: u32| graph.edges[time as usize].length(length);
    // A simplex of dimension k needs a vertex with k neighbours.
    let task = Task {
        max_dim: task.max_dim.min(points),
        ..task
    };
    let mut pairing = Pairing::new(&graph, &length, task, budget);
    match &graph.ranks {
        Ranks::Lists(lists)
            if task.strategy == Strategy::Sparse
                || !prefers_sweep(points, graph.edges.len(), task.max_dim) =>
        {
            pairing.add(&scan::by_stars(points, lists, task.max_dim, budget)?, true)?;
        }
        _ => match sweep(&graph, &mut pairing, task.max_dim, budget) {
            Err(error)
                if task.partial
                    && (budget.is_spent() || error == Error::Stopped(Stop::TimeLimit)) =>
            {
                return Ok((pairing.cut_short().ok_or(error)?, used));
            }
            result => result?,
        },
    }
    Ok((pairing.finish()?, used))
}

/// Passes over the edges in windows. Within a window the threads assume that the last dimension has
/// a living class, or has none, as at its start; a window that wrongly assumed none is cut short.
fn sweep(graph: &Graph, pairing: &mut Pairing<'_>, max_dim: usize, budget: &Budget) -> Result<()> {
    /// Windows start short, where guesses fail, and double while they hold.
    const WINDOWS: [usize; 2] = [1 << 9, 1 << 15];
    let mut sweep = scan::Sweep::new(graph.points, max_dim, budget)?;
    let (mut time, mut window, total) = (0, WINDOWS[0], graph.edges.len());
    while time < total {
        (budget.control).report("adding edges", time as u64, total as u64);
        let end = total.min(time + window);
        pairing.now = time as u32;
        let killers = pairing.last_is_alive();
        let cells = sweep.cells(graph, time..end, killers, budget)?;
        (time, window) = match pairing.add(&cells, killers)? {
            Some(cut) => (cut as usize + 1, WINDOWS[0]),
            None => (end, WINDOWS[1].min(2 * window)),
        };
        budget.release(cells.held);
    }
    Ok(())
}
