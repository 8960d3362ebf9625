//! Interned monomials, with their exponents packed into words.
//!
//! The top bit of each field is kept clear. So a product is a sum of words, and a divides b if
//! subtracting a from b with those bits set borrows none of them (Monagan and Pearce, *Polynomial
//! division using dynamic arrays, heaps, and packed exponent vectors*). The last variable has the
//! highest field of the first word, which makes the reverse lexicographic order that of the words.

use std::cmp::Ordering;

pub(super) type Id = u32;

/// No monomial, row or column.
pub(super) const NONE: u32 = u32::MAX;

/// The bits of a field at first, and once a degree outgrows that.
const NARROW: u32 = 8;
const WIDE: u32 = 32;

/// A record starts with the degree, and a bit for each variable that occurs, folded into one word.
const HEADER: usize = 2;

pub(super) struct Table {
    pub(super) nvars: usize,
    bits: u32,
    /// The top bit of every field.
    guards: u64,
    /// The words of a record.
    stride: usize,
    records: Vec<u64>,
    len: usize,
    /// The upper half of a hash above an id plus 1, or 0. At most half are in use.
    slots: Vec<u64>,
    /// The exponents of the monomial being looked up.
    scratch: Vec<u64>,
}

impl Table {
    pub(super) fn new(nvars: usize) -> Self {
        Self::with_fields(nvars, NARROW)
    }

    fn with_fields(nvars: usize, bits: u32) -> Self {
        let words = nvars.div_ceil((64 / bits) as usize);
        Self {
            nvars,
            bits,
            guards: (u64::MAX / ((1 << bits) - 1)) << (bits - 1),
            stride: HEADER + words,
            records: Vec::new(),
            len: 0,
            slots: vec![0; 1 << 10],
            scratch: vec![0; words],
        }
    }

    /// Makes room for exponents up to `degree`, which is below 2³¹. Ids stay as they are.
    pub(super) fn admit(&mut self, degree: u32) {
        if self.bits == NARROW && degree >= 1 << (NARROW - 1) {
            let mut wide = Self::with_fields(self.nvars, WIDE);
            (0..self.len as Id).for_each(|id| _ = wide.intern(&self.exponents(id)));
            *self = wide;
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The 4-byte words in use, with room to grow.
    pub(super) fn size(&self) -> usize {
        4 * self.records.len() + 3 * self.slots.len()
    }

    #[inline]
    fn record(&self, id: Id) -> &[u64] {
        &self.records[id as usize * self.stride..][..self.stride]
    }

    /// The word of a variable's field, and its lowest bit.
    fn place(&self, variable: usize) -> (usize, u32) {
        let (from_last, fields) = (self.nvars - 1 - variable, (64 / self.bits) as usize);
        let shift = 64 - self.bits * (1 + from_last % fields) as u32;
        (from_last / fields, shift)
    }

    pub(super) fn exponents(&self, id: Id) -> Vec<u32> {
        let words = &self.record(id)[HEADER..];
        let field = |(word, shift): (usize, u32)| words[word] >> shift & ((1 << self.bits) - 1);
        (0..self.nvars)
            .map(|i| field(self.place(i)) as u32)
            .collect()
    }

    #[inline]
    pub(super) fn degree(&self, id: Id) -> u32 {
        self.records[id as usize * self.stride] as u32
    }

    /// Bits that a multiple has too.
    #[inline]
    pub(super) fn support(&self, id: Id) -> u64 {
        self.records[id as usize * self.stride + 1]
    }

    #[inline]
    pub(super) fn compare(&self, a: Id, b: Id) -> Ordering {
        let (a, b) = (self.record(a), self.record(b));
        (a[0].cmp(&b[0])).then_with(|| b[HEADER..].cmp(&a[HEADER..]))
    }

    #[inline]
    pub(super) fn divides(&self, a: Id, b: Id) -> bool {
        let fits = |(a, b): (&u64, &u64)| ((b | self.guards) - a) & self.guards == self.guards;
        self.support(a) & !self.support(b) == 0
            && (self.record(a)[HEADER..]
                .iter()
                .zip(&self.record(b)[HEADER..]))
            .all(fits)
    }

    pub(super) fn intern(&mut self, exponents: &[u32]) -> Id {
        let degree = exponents.iter().sum();
        self.admit(degree);
        self.scratch.fill(0);
        for (variable, &exponent) in exponents.iter().enumerate().filter(|x| *x.1 > 0) {
            let (word, shift) = self.place(variable);
            self.scratch[word] |= u64::from(exponent) << shift;
        }
        self.find(degree)
    }

    /// The degree of the product must have been admitted.
    #[inline]
    pub(super) fn product(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |x, y| x + y);
        self.find(self.degree(a) + self.degree(b))
    }

    pub(super) fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |x, y| x - y);
        self.find(self.degree(a) - self.degree(b))
    }

    pub(super) fn lcm(&mut self, a: Id, b: Id) -> Id {
        let (guards, bits) = (self.guards, self.bits);
        self.combine(a, b, |x, y| {
            let x_wins = ((x | guards) - y) & guards;
            let fields = x_wins - (x_wins >> (bits - 1));
            x & fields | y & !fields
        });
        self.find(
            self.scratch
                .iter()
                .map(|&word| self.sum_of_fields(word))
                .sum(),
        )
    }

    fn sum_of_fields(&self, word: u64) -> u32 {
        const EVEN_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
        if self.bits == WIDE {
            return word as u32 + (word >> WIDE) as u32;
        }
        let pairs = (word & EVEN_BYTES) + (word >> NARROW & EVEN_BYTES);
        (pairs.wrapping_mul(0x0001_0001_0001_0001) >> 48) as u32
    }

    #[inline]
    fn combine(&mut self, a: Id, b: Id, operation: impl Fn(u64, u64) -> u64) {
        let of = |id: Id| &self.records[id as usize * self.stride..][HEADER..self.stride];
        for (out, (&x, &y)) in self.scratch.iter_mut().zip(of(a).iter().zip(of(b))) {
            *out = operation(x, y);
        }
    }

    /// The id of the monomial in the scratch space, which is added if new.
    #[inline]
    fn find(&mut self, degree: u32) -> Id {
        /// 2⁶⁴ divided by the golden ratio.
        const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
        // Folding brings the high fields down to where a product spreads them.
        let mix =
            |hash: u64, word: &u64| (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(MIX);
        let hash = self.scratch.iter().fold(0, mix) >> 32;
        let mut at = hash as usize & (self.slots.len() - 1);
        while let Some(id) = (self.slots[at] as u32).checked_sub(1) {
            let words = || self.record(id)[HEADER..].iter().zip(&self.scratch);
            if self.slots[at] >> 32 == hash && words().all(|(a, b)| a == b) {
                return id;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.add(degree, hash, at)
    }

    fn add(&mut self, degree: u32, hash: u64, at: usize) -> Id {
        let occurring = |word: &u64| (word + !self.guards) & self.guards;
        let words = self.scratch.iter().map(occurring);
        let support = words.fold(0u64, |support, bits| support.rotate_left(1) | bits);
        self.records.extend([degree.into(), support]);
        self.records.extend(&self.scratch);
        self.len += 1;
        self.slots[at] = hash << 32 | self.len as u64;
        if 2 * self.len > self.slots.len() {
            let mut larger = vec![0; 4 * self.slots.len()];
            let mask = larger.len() - 1;
            for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
                let mut at = (slot >> 32) as usize & mask;
                while larger[at] != 0 {
                    at = (at + 1) & mask;
                }
                larger[at] = slot;
            }
            self.slots = larger;
        }
        (self.len - 1) as Id
    }
}

#[cfg(test)]
mod tests {
    use lav_core::Seed;

    use super::*;

    #[test]
    fn words_compute_as_exponents_do() {
        let mut random = Seed::new(1).stream(0);
        for (nvars, top) in [(1, 60), (9, 3), (70, 2), (3, 5000)] {
            let mut table = Table::new(nvars);
            for _ in 0..600 {
                let mut draw = || (0..nvars).map(|_| random.below(top) as u32).collect();
                let [x, y]: [Vec<u32>; 2] = [draw(), draw()];
                let zip = |f: fn(u32, u32) -> u32| -> Vec<u32> {
                    x.iter().zip(&y).map(|(&x, &y)| f(x, y)).collect()
                };
                let (a, b) = (table.intern(&x), table.intern(&y));
                table.admit(table.degree(a) + table.degree(b));
                let (product, lcm) = (table.product(a, b), table.lcm(a, b));
                assert_eq!(table.exponents(product), zip(|x, y| x + y));
                assert_eq!(table.exponents(lcm), zip(u32::max));
                assert_eq!(table.degree(lcm), zip(u32::max).iter().sum::<u32>());
                assert_eq!(table.quotient(product, b), a);
                assert_eq!(table.divides(a, b), zip(u32::max) == y);
                assert!(table.divides(a, lcm));
                let by_degree = table.degree(a).cmp(&table.degree(b));
                let reverse = y.iter().rev().cmp(x.iter().rev());
                assert_eq!(table.compare(a, b), by_degree.then(reverse));
            }
        }
    }
}
