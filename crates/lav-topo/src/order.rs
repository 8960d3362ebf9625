//! Edges in the order they enter: by length, and then by their ends.
//!
//! An edge is one 64-bit word and its length is not kept, since only the ends of bars need one. For
//! sorting, the bits that the two vertices leave free hold a rounded length, and the few edges that
//! round alike are put right from their exact lengths.

use lav_core::{Control, Result};
use rayon::prelude::*;

/// The length of the edge between two vertices, the lower first. It is never negative or NaN.
pub(crate) type Length<'a> = &'a (dyn Fn(usize, usize) -> f64 + Sync);

/// A pair of vertices, or its sort key while a [`Sorter`] has it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(crate) struct Edge(u64);

impl Edge {
    /// The lower vertex and the higher.
    #[inline(always)]
    pub(crate) fn ends(self) -> [u32; 2] {
        [(self.0 >> 32) as u32, self.0 as u32]
    }

    pub(crate) fn length(self, length: Length<'_>) -> f64 {
        let [u, v] = self.ends();
        // Turns −0 into 0, so that lengths compare as their bits do.
        length(u as usize, v as usize) + 0.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sorter {
    vertex_bits: u32,
    /// Lengths are multiplied by this and rounded down, to at most `top`.
    factor: f64,
    top: f64,
}

impl Sorter {
    /// For edges among `points` vertices, of which few are longer than `longest`.
    pub(crate) fn new(points: usize, longest: f64) -> Self {
        let vertex_bits = points.max(2).next_power_of_two().ilog2();
        let length_bits = (64 - 2 * vertex_bits).min(f64::MANTISSA_DIGITS);
        let top = ((1u64 << length_bits) - 1) as f64;
        Self {
            vertex_bits,
            factor: (top / longest).min(f64::MAX),
            top,
        }
    }

    /// The key of the edge between `low` and `high`.
    #[inline(always)]
    pub(crate) fn key(self, low: usize, high: usize, length: f64) -> Edge {
        let rounded = (length * self.factor).min(self.top) as i64 as u64;
        Edge((rounded << self.vertex_bits | low as u64) << self.vertex_bits | high as u64)
    }

    /// Turns keys into sorted edges. They come in `runs` of these sizes, each shorter than the next.
    pub(crate) fn sort(
        self,
        keys: &mut [Edge],
        runs: &[usize],
        length: Length<'_>,
        control: &Control,
    ) -> Result<()> {
        let mut rest = &mut *keys;
        let runs: Vec<_> = (runs.iter().filter_map(|&size| rest.split_off_mut(..size))).collect();
        (runs.into_par_iter()).try_for_each(|run| sort(run, control))?;
        let bits = self.vertex_bits;
        let mask = (1 << bits) - 1;
        let alike = |a: &Edge, b: &Edge| (a.0 ^ b.0) >> bits >> bits == 0;
        keys.par_chunk_by_mut(alike).for_each(|run| {
            for key in &mut *run {
                *key = Edge((key.0 >> bits & mask) << 32 | key.0 & mask);
            }
            let exact = |edge: &Edge| edge.length(length).to_bits();
            if run.len() > 1 && !run.iter().is_sorted_by_key(exact) {
                run.sort_by_cached_key(exact);
            }
        });
        control.check()
    }
}

/// Splits at medians until the pieces are small, so that threads share the work and can be stopped.
fn sort(keys: &mut [Edge], control: &Control) -> Result<()> {
    /// A millisecond of sorting.
    const PIECE: usize = 1 << 16;
    control.check()?;
    if keys.len() <= PIECE {
        distribute(keys);
        return Ok(());
    }
    let (low, _, high) = keys.select_nth_unstable(keys.len() / 2);
    let (low, high) = rayon::join(|| sort(low, control), || sort(high, control));
    low.and(high)
}

/// Sorts by dealing the keys into about as many equal stretches of their range. Lengths are spread
/// smoothly, so a stretch rarely gets more than a few, and an insertion sort has little left to do.
fn distribute(keys: &mut [Edge]) {
    /// More keys than this in a stretch are sorted by comparison first.
    const CROWD: u32 = 16;
    let range = |(low, high): (u64, u64), key: &Edge| (low.min(key.0), high.max(key.0));
    let (low, high) = keys.iter().fold((u64::MAX, 0), range);
    if low >= high {
        return;
    }
    let shift = (high - low).ilog2().saturating_sub(keys.len().ilog2());
    let stretch = |key: Edge| ((key.0 - low) >> shift) as usize;
    let mut starts = vec![0u32; stretch(Edge(high)) + 2];
    keys.iter().for_each(|&key| starts[stretch(key) + 1] += 1);
    let mut crowded = Vec::new();
    for place in 1..starts.len() {
        let (start, size) = (starts[place - 1], starts[place]);
        starts[place] += start;
        if size > CROWD {
            crowded.push(start as usize..(start + size) as usize);
        }
    }
    let given = keys.to_vec();
    for key in given {
        let next = &mut starts[stretch(key)];
        keys[*next as usize] = key;
        *next += 1;
    }
    (crowded.into_iter()).for_each(|range| keys[range].sort_unstable());
    for end in 1..keys.len() {
        let (key, mut place) = (keys[end], end);
        while place > 0 && keys[place - 1] > key {
            keys[place] = keys[place - 1];
            place -= 1;
        }
        keys[place] = key;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dealing_sorts_even_and_crowded_keys() {
        let mut random = lav_core::Seed::new(1).stream(0);
        for (count, most_shift) in [(0, 1), (2, 1), (3000, 1), (3000, 64)] {
            let key = |_| Edge(random.bits() >> random.below(most_shift));
            let mut keys: Vec<_> = (0..count).map(key).collect();
            let mut expected = keys.clone();
            expected.sort_unstable();
            distribute(&mut keys);
            assert_eq!(keys, expected);
        }
    }

    /// With 2³² vertices no bit is left for the length, and with an outlier all others round to 0.
    #[test]
    fn rounding_never_changes_the_order() {
        let lengths = [3e-9, 1e300, 1e-9, -0.0, 2e-9, 1e-9];
        for (points, longest) in [(7, 1e300), (7, 0.0), (u32::MAX as usize, 1.0)] {
            let sorter = Sorter::new(points, longest);
            let mut keys: Vec<_> = (0..6).map(|i| sorter.key(i, 6, lengths[i])).collect();
            (sorter.sort(&mut keys, &[6], &|i, _| lengths[i], &Control::new())).unwrap();
            let order: Vec<_> = keys.iter().map(|edge| edge.ends()).collect();
            assert_eq!(order, [3, 2, 5, 4, 0, 1].map(|i| [i, 6]));
        }
    }
}
