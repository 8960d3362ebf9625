//! All pairs of points, read row by row and dealt into buckets by length.
//!
//! A first pass counts the pairs in each bucket and finds the enclosing radius. A second writes
//! those within the radius to their places, so nothing but the final list of edges is stored.

use std::ops::Range;

use lav_core::Result;
use lav_core::parallel::InParallel;

use crate::budget::Budget;
use crate::order::{Edge, Length, Sorter};

/// As many buckets as can be written to at once within the fastest caches.
const MOST_BUCKETS: usize = 1024;

/// The distances from each point to all earlier ones.
#[derive(Clone, Copy)]
pub(crate) enum Rows<'a> {
    /// Stored row after row.
    Lower(&'a [f64]),
    /// Written on request into a buffer as long as the row.
    Computed(&'a (dyn Fn(usize, &mut [f64]) + Sync)),
}

/// The result of the first pass.
pub(crate) struct Census<'a> {
    rows: Rows<'a>,
    blocks: Vec<Range<usize>>,
    buckets: Buckets,
    /// For each block, its number of edges in each bucket that reaches below the radius.
    counts: Vec<Vec<usize>>,
    pub(crate) sorter: Sorter,
    pub(crate) radius: f64,
}

/// Equal stretches of length. The last has no end but `bound`, and number `count` is for the rest.
#[derive(Clone, Copy)]
struct Buckets {
    count: usize,
    factor: f64,
    bound: f64,
}

impl Buckets {
    #[inline(always)]
    fn of(self, length: f64) -> usize {
        let bucket = ((length * self.factor) as u32 as usize).min(self.count - 1);
        if length <= self.bound {
            bucket
        } else {
            self.count
        }
    }
}

impl<'a> Census<'a> {
    pub(crate) fn new(
        points: usize,
        rows: Rows<'a>,
        length: Length<'_>,
        threshold: f64,
        budget: &Budget,
    ) -> Result<Self> {
        // The first point's distances bound the radius, and show the scale of the finite ones.
        let first = (1..points).map(|j| length(0, j));
        let bound = first.clone().fold(0.0, f64::max).min(threshold);
        let scale = first
            .filter(|x| x.is_finite())
            .fold(0.0, f64::max)
            .min(bound);
        let count = points.clamp(1, MOST_BUCKETS);
        let buckets = Buckets {
            count,
            factor: (count as f64 / scale).min(f64::MAX),
            bound: bound.min(f64::MAX),
        };
        let blocks = blocks(points);
        let mut states = vec![(vec![0; points], vec![0; count + 1], 0.0); blocks.len()];
        visit(&blocks, &mut states, rows, budget, &|state, i, row| {
            let (farthest, counts, longest) = state;
            farthest[i] = raise(farthest, row);
            row.iter().for_each(|&x| counts[buckets.of(x)] += 1);
            if bound.is_infinite() {
                let finite = row.iter().filter(|x| x.is_finite());
                *longest = finite.fold(*longest, |a, &b| b.max(a));
            }
        })?;
        let eccentricity = |i: usize| states.iter().map(|state| state.0[i]).max();
        let radius = f64::from_bits((0..points).filter_map(eccentricity).min().unwrap_or(0) as u64);
        let longest = states.iter().fold(0.0, |a, b| f64::max(a, b.2));
        let used = buckets.of(radius.min(buckets.bound)) + 1;
        Ok(Self {
            counts: (states.iter().map(|state| state.1[..used].to_vec())).collect(),
            sorter: Sorter::new(points, if bound.is_finite() { bound } else { longest }),
            rows,
            blocks,
            buckets,
            radius,
        })
    }

    /// The number of edges in each bucket. The last may hold some beyond the radius.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        let size = |bucket| self.counts.iter().map(|counts| counts[bucket]).sum();
        (0..self.counts[0].len()).map(size).collect()
    }

    /// The keys of the edges, bucket after bucket.
    pub(crate) fn keys(&self, budget: &Budget) -> Result<Vec<Edge>> {
        let used = self.counts[0].len();
        let mut keys = vec![Edge::default(); self.sizes().iter().sum()];
        let mut rest = &mut keys[..];
        let mut states: Vec<_> = self.blocks.iter().map(|_| (vec![], vec![])).collect();
        for bucket in 0..used {
            for ((slots, _), counts) in states.iter_mut().zip(&self.counts) {
                slots.extend(rest.split_off_mut(..counts[bucket]).map(|s| s.iter_mut()));
            }
        }
        visit(
            &self.blocks,
            &mut states,
            self.rows,
            budget,
            &|state, i, row| {
                // Whether a pair is kept is a coin toss, so every pair is listed and some overwritten.
                let ((slots, kept), mut count) = (state, 0);
                kept.resize(row.len(), (0, 0));
                for (j, &length) in row.iter().enumerate() {
                    let bucket = self.buckets.of(length);
                    kept[count] = (j, bucket);
                    count += usize::from(bucket < used);
                }
                for &(j, bucket) in &kept[..count] {
                    *slots[bucket].next().expect("it was counted") = self.sorter.key(j, i, row[j]);
                }
            },
        )?;
        Ok(keys)
    }
}

/// Raises the bits in `farthest` to those of `row`, and returns its greatest. Lengths are not
/// negative, so they compare as signed integers do, and those maxima vectorise.
fn raise(farthest: &mut [i64], row: &[f64]) -> i64 {
    lav_metric::vectorised(
        #[inline(always)]
        || {
            let mut own = 0;
            for (other, length) in farthest.iter_mut().zip(row) {
                *other = (*other).max(length.to_bits() as i64);
                own = own.max(length.to_bits() as i64);
            }
            own
        },
    )
}

/// Runs of rows with about equally many entries, a few for each thread.
fn blocks(points: usize) -> Vec<Range<usize>> {
    /// Fewer rows are not worth another thread.
    const LEAST_ROWS: usize = 64;
    let count = (2 * rayon::current_num_threads()).min(points.div_ceil(LEAST_ROWS));
    let start = |block: usize| (points as f64 * (block as f64 / count as f64).sqrt()) as usize;
    (0..count)
        .map(|block| start(block)..start(block + 1))
        .collect()
}

type Look<'a, S> = &'a (dyn Fn(&mut S, usize, &[f64]) + Sync);

/// Shows every row to the state of its block.
fn visit<S: Send>(
    blocks: &[Range<usize>],
    states: &mut [S],
    rows: Rows<'_>,
    budget: &Budget,
    look: Look<'_, S>,
) -> Result<()> {
    blocks
        .iter()
        .zip(states)
        .par_map(|(block, state)| {
            let mut buffer = Vec::new();
            for i in block.clone() {
                budget.control.check()?;
                match rows {
                    Rows::Lower(entries) => {
                        look(state, i, &entries[i * i.saturating_sub(1) / 2..][..i])
                    }
                    Rows::Computed(fill) => {
                        buffer.resize(i, 0.0);
                        fill(i, &mut buffer);
                        look(state, i, &buffer);
                    }
                }
            }
            Ok(())
        })
        .collect::<Result<()>>()
}
