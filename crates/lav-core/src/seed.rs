//! Reproducible randomness: one ChaCha stream per work item, so threads never share a generator.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// The source of all randomness in a computation. Equal seeds give equal results on any platform's
/// generator and at any thread count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Seed(u64);

impl Seed {
    /// The seed with this number. The default is 0.
    pub const fn new(value: u64) -> Self {
        Self(value)
    }

    /// The number that recreates this seed.
    pub const fn value(self) -> u64 {
        self.0
    }

    /// An unrelated seed for the part of the work called `label`.
    #[must_use]
    pub fn derive(self, label: &str) -> Self {
        label.bytes().fold(self, |seed, b| seed.nth(u64::from(b)))
    }

    /// An unrelated seed for the `index`-th repetition of some work (the SplitMix64 finaliser).
    #[must_use]
    pub fn nth(self, index: u64) -> Self {
        let mix = |mut z: u64| {
            z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            z ^ (z >> 31)
        };
        Self(mix(
            mix(self.0.wrapping_add(0x9e37_79b9_7f4a_7c15)).wrapping_add(index)
        ))
    }

    /// The generator of work item `index`.
    pub fn stream(self, index: u64) -> Generator {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(self.0);
        rng.set_stream(index);
        Generator(rng)
    }
}

impl From<u64> for Seed {
    fn from(value: u64) -> Self {
        Self(value)
    }
}

/// A portable stream of random numbers.
#[derive(Debug, Clone)]
pub struct Generator(rand_chacha::ChaCha8Rng);

impl Generator {
    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// Uniform on [`low`, `high`).
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.uniform()
    }

    /// Standard normal.
    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// `count` independent standard normals.
    pub fn normals(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.normal()).collect()
    }

    /// Complex numbers whose real and imaginary parts are normal, with this deviation.
    #[doc(hidden)]
    pub fn complex_normals(&mut self, count: usize, deviation: f64) -> Vec<crate::linalg::c64> {
        let draw = |_| crate::linalg::c64::new(self.normal(), self.normal()) * deviation;
        (0..count).map(draw).collect()
    }

    /// Uniform on the unit sphere in `dim` coordinates.
    pub fn direction(&mut self, dim: usize) -> Vec<f64> {
        let mut v = self.normals(dim);
        crate::numeric::normalize(&mut v);
        v
    }

    /// 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.0.random()
    }

    /// Uniform on `0..end`. Panics if `end` is 0.
    pub fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end as u64) as usize
    }

    /// `count` distinct numbers of `0..end` in random order; all of them if `count` exceeds `end`.
    pub fn choose(&mut self, count: usize, end: usize) -> Vec<usize> {
        // A partial Fisher–Yates shuffle that stores only the displaced entries.
        let mut displaced = std::collections::HashMap::new();
        (0..count.min(end))
            .map(|i| {
                let j = i + self.below(end - i);
                let front = displaced.get(&i).copied().unwrap_or(i);
                displaced.insert(j, front).unwrap_or(j)
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn streams_repeat_and_differ() {
        let seed = Seed::new(7);
        assert_eq!(seed.stream(1).bits(), seed.stream(1).bits());
        assert_ne!(seed.stream(1).bits(), seed.stream(2).bits());
        assert_ne!(seed.derive("ab"), seed.derive("ba"));
    }

    #[test]
    fn choosing_everything_is_a_permutation() {
        let mut all = Seed::new(1).stream(0).choose(200, 100);
        assert!(!all.is_sorted());
        all.sort_unstable();
        assert!(all.into_iter().eq(0..100));
    }
}
