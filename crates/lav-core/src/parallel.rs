//! A parallel map whose scheduling is compiled once. Not part of the public interface.
//!
//! Each of rayon's iterators compiles the scheduler anew for its closure. Here one instance runs them
//! all, at the cost of a lock for each item. Loops whose items take only nanoseconds keep to rayon.

use std::sync::Mutex;

use rayon::prelude::*;

/// Work on the items of an iterator, on all threads of the current pool.
pub trait InParallel: Iterator<Item: Send> + Sized {
    /// The results of `work` in the order of the items. All are computed before the first is given,
    /// so work that may be stopped should poll as it begins.
    fn par_map<T: Send>(self, work: impl Fn(Self::Item) -> T + Sync) -> impl Iterator<Item = T> {
        let mut slots = Vec::with_capacity(self.size_hint().0);
        for item in self {
            slots.push(Mutex::new((Some(item), None)));
        }
        each(slots.len(), &|i| {
            if let Ok(mut slot) = slots[i].lock() {
                slot.1 = slot.0.take().map(&work);
            }
        });
        // A lock is poisoned only by a panic, which does not get this far.
        let mut slots = slots.into_iter();
        std::iter::from_fn(move || slots.next()?.into_inner().ok()?.1)
    }

    /// Does `work` on each item.
    fn par_for_each(self, work: impl Fn(Self::Item) + Sync) {
        drop(self.par_map(work));
    }
}

impl<I: Iterator<Item: Send>> InParallel for I {}

fn each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(work);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items() {
        assert!((0..1000).par_map(|i| i * i).eq((0..1000).map(|i| i * i)));
        let mut all = [1, 2, 3];
        all.iter_mut().par_for_each(|x| *x *= 2);
        assert_eq!(all, [2, 4, 6]);
    }
}
