//! The k nearest neighbours of a cloud's own points, or of other points.

use std::num::NonZero;

use lav_core::parallel::InParallel;
use lav_core::{Error, PointCloud, Result, ensure};

use crate::Space;
use crate::low::LowTree;
use crate::tree::{Stack, Tree, Visitor};

/// Queries per task, and between two looks at the control.
const BATCH: usize = 64;
/// The most neighbours held at once, over all queries: 4 GiB.
const MOST_ENTRIES: usize = 1 << 28;

/// For each query, the same number of points, nearest first. Of equally near points any may be
/// listed, but always the same ones.
#[derive(Debug, Clone, PartialEq)]
pub struct Neighbours {
    queries: usize,
    k: usize,
    indices: Vec<usize>,
    distances: Vec<f64>,
}

impl Neighbours {
    /// The number of queries.
    pub fn queries(&self) -> usize {
        self.queries
    }

    /// The number of neighbours of each query: as asked, unless the cloud has fewer.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The neighbours of query number `query`.
    #[inline]
    pub fn indices(&self, query: usize) -> &[usize] {
        &self.indices[query * self.k..][..self.k]
    }

    /// The distances to them.
    #[inline]
    pub fn distances(&self, query: usize) -> &[f64] {
        &self.distances[query * self.k..][..self.k]
    }
}

/// Collects candidates and cuts them back to the best k whenever there are twice as many, which
/// is cheaper than keeping a heap.
struct Nearest<'a> {
    /// The bits of a squared chord, which order as it does, and a position.
    found: &'a mut Vec<(u64, usize)>,
    k: usize,
    bound: f64,
}

impl Nearest<'_> {
    /// Fills `found` with the `k` nearest points, by index, in no order.
    fn search(
        tree: &Tree,
        query: &[f64],
        k: usize,
        found: &mut Vec<(u64, usize)>,
        stack: &mut Stack,
    ) {
        let mut nearest = Nearest {
            found,
            k,
            bound: f64::INFINITY,
        };
        tree.search(query, &mut nearest, stack);
        nearest.trim();
        found
            .iter_mut()
            .for_each(|entry| entry.1 = tree.order[entry.1]);
    }

    fn trim(&mut self) {
        let last = self
            .found
            .select_nth_unstable_by_key(self.k - 1, |entry| entry.0)
            .1;
        self.bound = f64::from_bits(last.0);
        self.found.truncate(self.k);
    }
}

impl Visitor for Nearest<'_> {
    #[inline(always)]
    fn bound(&self) -> f64 {
        self.bound
    }

    #[inline(always)]
    fn meet(&mut self, position: usize, squared: f64) {
        self.found.push((squared.to_bits(), position));
        if self.found.len() == 2 * self.k {
            self.trim();
        }
    }
}

/// A query's coordinates, and its index if it is a point of the cloud.
type Query<'a> = (&'a [f64], Option<usize>);

impl Space {
    /// The `k` nearest other points of every point. A duplicate is a neighbour at distance 0.
    pub fn neighbours(&self, k: usize) -> Result<Neighbours> {
        let k = k.min(self.len() - 1);
        let query = |i: usize| (self.coordinates(i), Some(i));
        self.answer(&self.tree().order, k, &query)
    }

    /// The `k` nearest other points of each listed point.
    pub fn neighbours_at(&self, points: &[usize], k: usize) -> Result<Neighbours> {
        let schedule: Vec<usize> = (0..points.len()).collect();
        let query = |q: usize| (self.coordinates(points[q]), Some(points[q]));
        self.answer(&schedule, k.min(self.len() - 1), &query)
    }

    /// The `k` points of this space nearest to each point of another cloud in the same space.
    pub fn neighbours_of(&self, queries: &PointCloud, k: usize) -> Result<Neighbours> {
        /// The square of a larger coordinate could overflow.
        const FARTHEST: f64 = 1e140;
        let width = self.width();
        ensure!(
            queries.width() == width,
            "the queries have {} coordinates, but the points have {width}",
            queries.width()
        );
        ensure!(
            queries.is_projective() == self.is_projective(),
            "the queries and the points must both be affine or both projective"
        );
        let rows = self.place(queries);
        if let Some(at) = rows.iter().position(|x| x.abs() > FARTHEST) {
            return Err(Error::Invalid(format!(
                "query {} is too far from the points to tell which is nearest",
                at / width + 1
            )));
        }
        let schedule: Vec<usize> = (0..queries.len()).collect();
        self.answer(&schedule, k.min(self.len()), &|q| {
            (&rows[q * width..][..width], None)
        })
    }

    /// Answers the queries in the order of `schedule`; near queries in a row share the cache.
    fn answer<'a>(
        &self,
        schedule: &[usize],
        k: usize,
        query: &(dyn Fn(usize) -> Query<'a> + Sync),
    ) -> Result<Neighbours> {
        let queries = schedule.len();
        if queries.saturating_mul(k) > MOST_ENTRIES {
            return Err(Error::TooLarge(format!(
                "{k} neighbours of each of {queries} points would take over 4 GiB"
            )));
        }
        let (mut indices, mut distances) = (vec![0; queries * k], vec![0.0; queries * k]);
        if let Some(wanted) = NonZero::new(k) {
            let (tree, low) = (self.tree(), LowTree::new(self, queries, k));
            let rows = indices.chunks_mut(k).zip(distances.chunks_mut(k));
            let mut rows: Vec<_> = rows.map(Some).collect();
            let mut tasks: Vec<_> = schedule
                .iter()
                .filter_map(|&q| Some((q, rows[q].take()?)))
                .collect();
            drop(rows);
            tasks
                .chunks_mut(BATCH)
                .par_map(|batch| {
                    self.control.check()?;
                    let (mut found, mut stack) = (Vec::new(), Stack::default());
                    for (q, (indices, distances)) in batch {
                        let (point, own) = query(*q);
                        let wanted = wanted.saturating_add(own.is_some().into());
                        found.clear();
                        match &low {
                            Some(low) => low.search(self, point, wanted, &mut found),
                            None => {
                                Nearest::search(tree, point, wanted.get(), &mut found, &mut stack)
                            }
                        }
                        found.sort_unstable_by_key(|entry| entry.0);
                        let others = found.iter().filter(|entry| Some(entry.1) != own);
                        for (rank, &(bits, index)) in others.take(k).enumerate() {
                            indices[rank] = index;
                            distances[rank] = self.length_of(f64::from_bits(bits));
                        }
                    }
                    Ok::<(), Error>(())
                })
                .collect::<Result<()>>()?;
        }
        Ok(Neighbours {
            queries,
            k,
            indices,
            distances,
        })
    }
}
