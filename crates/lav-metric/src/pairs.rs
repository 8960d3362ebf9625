//! All pairs of points within a radius.

use std::sync::atomic::{AtomicUsize, Ordering};

use lav_core::parallel::InParallel;
use lav_core::{Error, Result, ensure};

use crate::Space;
use crate::tree::{Stack, Visitor};

/// Points per task, and between two looks at the control.
const BATCH: usize = 64;

/// Two points and the distance between them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The lower index.
    pub i: usize,
    /// The higher index.
    pub j: usize,
    /// The distance.
    pub length: f64,
}

struct Ball<F> {
    bound: f64,
    meet: F,
}

impl<F: FnMut(usize, f64)> Visitor for Ball<F> {
    #[inline(always)]
    fn bound(&self) -> f64 {
        self.bound
    }

    #[inline(always)]
    fn meet(&mut self, position: usize, squared: f64) {
        (self.meet)(position, squared);
    }
}

impl Space {
    /// Every pair i < j at distance at most `radius`, ordered by i and then j.
    /// [`Error::TooLarge`] as soon as there are more than `limit` of them.
    pub fn pairs_within(&self, radius: f64, limit: usize) -> Result<Vec<Edge>> {
        ensure!(
            radius >= 0.0,
            "the radius is {radius}; it must be at least 0"
        );
        let tree = self.tree();
        let bound = self.squared_chord_of(radius).next_up();
        let total = AtomicUsize::new(0);
        let batch = |first: usize| {
            self.control.check()?;
            let (mut edges, mut stack) = (Vec::new(), Stack::default());
            for i in first..self.len().min(first + BATCH) {
                let start = edges.len();
                let meet = |position: usize, squared: f64| {
                    let j = tree.order[position];
                    if j > i {
                        edges.push(Edge {
                            i,
                            j,
                            length: self.length_of(squared),
                        });
                    }
                };
                tree.search(self.coordinates(i), &mut Ball { bound, meet }, &mut stack);
                edges[start..].sort_unstable_by_key(|edge| edge.j);
                let added = edges.len() - start;
                if total.fetch_add(added, Ordering::Relaxed) + added > limit {
                    return Err(Error::TooLarge(format!(
                        "more than {limit} pairs of points lie within {radius} of each other"
                    )));
                }
            }
            edges.shrink_to_fit();
            Ok(edges)
        };
        let batches: Vec<Vec<Edge>> = (0..self.len())
            .step_by(BATCH)
            .par_map(batch)
            .collect::<Result<_>>()?;
        let mut edges = Vec::with_capacity(total.into_inner());
        batches.into_iter().for_each(|batch| edges.extend(batch));
        Ok(edges)
    }
}
