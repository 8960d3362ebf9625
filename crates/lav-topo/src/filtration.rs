//! The sorted edges of a filtration, up to the threshold or the enclosing radius.
//!
//! From the *enclosing radius* minᵢ maxⱼ d(i, j) on, the complex is a cone, so longer edges cannot
//! change the barcode.

use lav_core::Result;

use crate::budget::Budget;
use crate::graph::NONE;
use crate::order::{Edge, Length, Sorter};
use crate::rows::{Census, Rows};

/// Two vertices, the lower first, and the length between them.
pub(crate) type Pair = (usize, usize, f64);

/// The memory of an edge with its share of the index, the least that a run needs.
const EDGE_BYTES: usize = 12;

/// The memory of a point: its bar, and its places in the union–find forests and tallies.
const POINT_BYTES: usize = 96;

pub(crate) struct Filtration<'a> {
    pub(crate) points: usize,
    pub(crate) edges: Vec<Edge>,
    pub(crate) length: Length<'a>,
    /// The greatest length that was admitted.
    pub(crate) end: f64,
    /// Whether nothing changes after `end`.
    pub(crate) complete: bool,
}

impl<'a> Filtration<'a> {
    /// From all pairs.
    pub(crate) fn from_rows(
        points: usize,
        rows: Rows<'_>,
        length: Length<'a>,
        threshold: f64,
        budget: &Budget,
    ) -> Result<Self> {
        if threshold.is_infinite() && matches!(rows, Rows::Computed(_)) {
            admit_all_pairs(points, budget)?;
        }
        let census = Census::new(points, rows, length, threshold, budget)?;
        let (sizes, ends) = (census.sizes(), [threshold, census.radius]);
        admit(sizes.iter().sum(), budget)?;
        let keys = census.keys(budget)?;
        Self::sorted(points, (keys, &sizes), census.sorter, length, ends, budget)
    }

    /// From distinct pairs.
    pub(crate) fn from_pairs(
        points: usize,
        pairs: &[Pair],
        length: Length<'a>,
        threshold: f64,
        budget: &Budget,
    ) -> Result<Self> {
        budget.reserve(
            points.saturating_mul(POINT_BYTES),
            &format!("{points} points"),
        )?;
        let within = |end: f64| pairs.iter().copied().filter(move |pair| pair.2 <= end);
        let mut stars = vec![(0, 0.0f64); points];
        for (i, j, length) in within(threshold) {
            for end in [i, j] {
                stars[end] = (stars[end].0 + 1, stars[end].1.max(length));
            }
        }
        let hubs = stars.iter().filter(|star| star.0 == points - 1);
        let radius = hubs.fold(f64::INFINITY, |radius, star| radius.min(star.1));
        let longest = stars.iter().fold(0.0, |longest, star| star.1.max(longest));
        let total = stars.iter().map(|star| star.0).sum::<usize>() / 2;
        admit(total, budget)?;
        let sorter = Sorter::new(points, longest.min(radius));
        let mut edges = Vec::with_capacity(total);
        edges.extend(within(threshold.min(radius)).map(|(i, j, length)| sorter.key(i, j, length)));
        let runs = [edges.len()];
        Self::sorted(
            points,
            (edges, &runs),
            sorter,
            length,
            [threshold, radius],
            budget,
        )
    }

    fn sorted(
        points: usize,
        (mut edges, runs): (Vec<Edge>, &[usize]),
        sorter: Sorter,
        length: Length<'a>,
        [threshold, radius]: [f64; 2],
        budget: &Budget,
    ) -> Result<Self> {
        budget.reserve(size_of_val(&edges[..]), "the edges")?;
        sorter.sort(&mut edges, runs, length, &budget.control)?;
        edges.truncate(edges.partition_point(|edge| edge.length(length) <= radius));
        Ok(Self {
            points,
            edges,
            length,
            end: threshold.min(radius),
            complete: threshold >= radius,
        })
    }
}

/// Refuses a number of edges that cannot be stored or numbered.
fn admit(edges: usize, budget: &Budget) -> Result<()> {
    if edges >= NONE as usize || edges.saturating_mul(EDGE_BYTES) > budget.free() {
        return Err(budget.refusal(&format!("about {edges} edges")));
    }
    Ok(())
}

/// Refuses a hopeless full filtration before any distance is computed: half the pairs of ordinary
/// data lie within the enclosing radius.
pub(crate) fn admit_all_pairs(points: usize, budget: &Budget) -> Result<()> {
    admit(points.saturating_mul(points) / 4, budget)
}
