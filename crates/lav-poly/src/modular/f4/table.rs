//! Interned monomials. The hash is linear in the exponents, so a product's is a sum.

use std::cmp::Ordering;

use lav_core::Seed;

use crate::modular::order::{divides, revlex};

pub(super) type Id = u32;

/// No monomial, row or column.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Summary {
    hash: u64,
    /// Bits that a multiple must have too: each says that some exponent exceeds some threshold.
    mask: u64,
    degree: u32,
}

pub(super) struct Table {
    pub(super) nvars: usize,
    weights: Vec<u64>,
    exponents: Vec<u32>,
    summaries: Vec<Summary>,
    /// Open addressing, at most half full.
    slots: Vec<Id>,
    scratch: Vec<u32>,
}

impl Table {
    pub(super) fn new(nvars: usize) -> Self {
        let mut generator = Seed::default().stream(0);
        Self {
            nvars,
            weights: (0..nvars).map(|_| generator.bits()).collect(),
            exponents: Vec::new(),
            summaries: Vec::new(),
            slots: vec![NONE; 1 << 10],
            scratch: vec![0; nvars],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.summaries.len()
    }

    pub(super) fn exponents(&self, id: Id) -> &[u32] {
        &self.exponents[id as usize * self.nvars..][..self.nvars]
    }

    pub(super) fn degree(&self, id: Id) -> u32 {
        self.summaries[id as usize].degree
    }

    pub(super) fn compare(&self, a: Id, b: Id) -> Ordering {
        (self.degree(a).cmp(&self.degree(b)))
            .then_with(|| revlex(self.exponents(a), self.exponents(b)))
    }

    pub(super) fn divides(&self, a: Id, b: Id) -> bool {
        self.summaries[a as usize].mask & !self.summaries[b as usize].mask == 0
            && divides(self.exponents(a), self.exponents(b))
    }

    pub(super) fn intern(&mut self, exponents: &[u32]) -> Id {
        self.scratch.copy_from_slice(exponents);
        self.find(self.hash_of_scratch())
    }

    pub(super) fn product(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |x, y| x + y);
        self.find(
            self.summaries[a as usize]
                .hash
                .wrapping_add(self.summaries[b as usize].hash),
        )
    }

    pub(super) fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |x, y| x - y);
        self.find(self.hash_of_scratch())
    }

    pub(super) fn lcm(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, u32::max);
        self.find(self.hash_of_scratch())
    }

    fn combine(&mut self, a: Id, b: Id, operation: impl Fn(u32, u32) -> u32) {
        let of = |id: Id| &self.exponents[id as usize * self.nvars..][..self.nvars];
        for (out, (&x, &y)) in self.scratch.iter_mut().zip(of(a).iter().zip(of(b))) {
            *out = operation(x, y);
        }
    }

    fn hash_of_scratch(&self) -> u64 {
        let terms = self.scratch.iter().zip(&self.weights);
        terms.fold(0, |hash, (&e, weight)| {
            hash.wrapping_add(weight.wrapping_mul(e.into()))
        })
    }

    /// The first slot for a hash that is empty or whose monomial passes the test.
    fn probe(&self, hash: u64, passes: impl Fn(Id) -> bool) -> usize {
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot] != NONE && !passes(self.slots[slot]) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// The id of the monomial in the scratch space, which is added if new.
    fn find(&mut self, hash: u64) -> Id {
        let slot = self.probe(hash, |id| {
            self.summaries[id as usize].hash == hash && self.exponents(id) == self.scratch
        });
        if self.slots[slot] != NONE {
            return self.slots[slot];
        }
        let levels = (64 / self.nvars.max(1)).clamp(1, 16);
        let mask = self.scratch.iter().enumerate().fold(0, |mask, (i, &e)| {
            mask | ((1u64 << e.min(levels as u32)) - 1) << (i * levels % 64)
        });
        let id = self.len() as Id;
        self.slots[slot] = id;
        self.exponents.extend(&self.scratch);
        self.summaries.push(Summary {
            hash,
            mask,
            degree: self.scratch.iter().sum(),
        });
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![NONE; 2 * self.slots.len()];
            for id in 0..self.len() {
                let slot = self.probe(self.summaries[id].hash, |_| false);
                self.slots[slot] = id as Id;
            }
        }
        id
    }
}
