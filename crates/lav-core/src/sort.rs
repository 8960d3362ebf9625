//! Sorting that is compiled once. Not part of the public interface.
//!
//! The standard library compiles its sort anew for each closure, which takes a sixth of a second
//! each time. Here one instance sorts the places, and the items follow. That runs about half as
//! fast, so inner loops and the edges of a complex keep to the standard library.

use std::cmp::Ordering;

/// Stable sorts of a slice.
pub trait Arrange<T> {
    /// As [`slice::sort`].
    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }

    /// As [`slice::sort_by`].
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As [`slice::sort_by_key`].
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|i, j| compare(&self[i], &self[j]));
        for (place, other) in swaps.into_iter().enumerate() {
            self.swap(place, other);
        }
    }
}

/// For each place in turn, the one to swap it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&i, &j| compare(i, j));
    // Where each item is by now, and which item each place holds.
    let [mut places, mut items] = [(); 2].map(|()| Vec::from_iter(0..count));
    for (place, source) in sources.iter_mut().enumerate() {
        *source = places[*source];
        items[*source] = items[place];
        places[items[place]] = *source;
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Seed;

    #[test]
    fn it_agrees_with_the_standard_library_on_ties_too() {
        let random = &mut Seed::new(1).stream(0);
        for count in [0, 1, 2, 3, 10, 500] {
            let mut ours = Vec::from_iter((0..count).map(|i| (random.below(7), i)));
            let mut theirs = ours.clone();
            ours.arrange_by_key(|pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);
        }
    }
}
