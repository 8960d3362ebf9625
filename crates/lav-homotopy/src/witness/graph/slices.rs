//! The slices of a variety as a family for monodromy.

use lav_core::Control;
use lav_core::parallel::InParallel;
use lav_poly::Complex64;

use crate::monodromy::graph::{Covering, Graph, Passage};
use crate::witness::follow::Route;
use crate::witness::model::Model;
use crate::witness::tuning::SAME_POINT;
use crate::witness::vector::{Slice, Vector, angle, apply};

pub(super) type SliceGraph<'a> = Graph<Slices<'a>>;

pub(super) struct Slices<'a> {
    pub model: &'a Model,
    pub control: &'a Control,
    /// A random form of length 1, by which points are indexed.
    pub key: Vector,
}

impl Covering for Slices<'_> {
    type Member = Slice;
    /// Enough to share among threads, few enough to report progress.
    const BATCH: usize = 256;

    fn key(&self, x: &[Complex64]) -> (f64, f64) {
        (apply(&self.key, x).norm(), SAME_POINT)
    }

    fn is_same(&self, a: &[Complex64], b: &[Complex64]) -> bool {
        angle(a, b) < SAME_POINT
    }

    fn carry(&self, passages: &[Passage<Slice>]) -> Vec<Option<Vector>> {
        let follow = |passage: &Passage<Slice>| {
            let route = Route::new(passage.from, passage.turn, passage.to);
            route.follow(self.model, passage.start, self.control).ok()
        };
        passages.iter().par_map(follow).collect()
    }
}
