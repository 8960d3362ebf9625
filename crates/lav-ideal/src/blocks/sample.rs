//! A bounded random sample of the distinct rows, which can be drawn block by block and merged.
//!
//! It keeps the rows with the smallest hashes of their values (a bottom-k sketch), so it depends
//! neither on the order of the rows nor on how they are split.

use std::collections::BTreeMap;

use lav_core::{Seed, numeric};

/// More rows than the largest matrix has columns, and enough to measure noise to one per cent.
pub(crate) const CAPACITY: usize = 8192;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Sample {
    /// The number of rows seen, repeats included.
    pub(crate) seen: usize,
    /// Whether distinct rows were left out.
    pub(crate) partial: bool,
    /// The rows by their hashes, which have 52 bits so that they travel as floating-point numbers.
    pub(crate) rows: BTreeMap<u64, Vec<f64>>,
}

fn hash(row: &[f64], projective: bool, seed: Seed) -> u64 {
    let top = if projective {
        numeric::max_abs(row)
    } else {
        1.0
    };
    let lead = row
        .iter()
        .find(|x| projective && x.abs() == top)
        .unwrap_or(&1.0);
    // Adding zero turns −0 into +0.
    let hash = (row.iter()).fold(seed, |hash, x| hash.nth((x / lead + 0.0).to_bits()));
    hash.value() >> 12
}

impl Sample {
    pub(crate) fn add(&mut self, rows: &[f64], width: usize, projective: bool, seed: Seed) {
        for row in rows.chunks_exact(width) {
            self.seen += 1;
            self.insert(hash(row, projective, seed), row);
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.seen += other.seen;
        self.partial |= other.partial;
        (other.rows.iter()).for_each(|(&hash, row)| self.insert(hash, row));
    }

    fn insert(&mut self, hash: u64, row: &[f64]) {
        if self.rows.len() == CAPACITY && self.rows.last_key_value().is_some_and(|(&h, _)| h < hash)
        {
            self.partial = true;
            return;
        }
        let kept = self.rows.entry(hash).or_insert_with(|| row.to_vec());
        // Of the multiples of one projective point, the same must win in any order.
        if row > &kept[..] {
            kept.copy_from_slice(row);
        }
        if self.rows.len() > CAPACITY {
            self.rows.pop_last();
            self.partial = true;
        }
    }

    /// The rows one after another, in random order.
    pub(crate) fn to_flat(&self) -> Vec<f64> {
        self.rows.values().flatten().copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(rows: &[f64], width: usize, projective: bool) -> Sample {
        let mut sample = Sample::default();
        sample.add(rows, width, projective, Seed::new(3));
        sample
    }

    #[test]
    fn splitting_and_reordering_change_nothing() {
        let rows: Vec<f64> = (0..20_000).map(f64::from).collect();
        let mut merged = sample(&rows[7000..], 1, false);
        merged.merge(&sample(&rows[..7000], 1, false));
        assert!(merged.partial && merged.rows.len() == CAPACITY);
        assert_eq!(merged, sample(&rows, 1, false));
    }

    #[test]
    fn multiples_are_one_projective_point() {
        let rows = [1.0, 3.0, -7.0, -21.0, 0.0, 2.0, -0.0, -5.0];
        assert_eq!(sample(&rows, 2, true).rows.len(), 2);
        assert_eq!(sample(&rows, 2, false).rows.len(), 4);
    }
}
