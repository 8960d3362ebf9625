//! LU factorisation of one Jacobian matrix per lane.
//!
//! Rows are scaled to unit size in the weighted coordinates. Each lane chooses its own pivots, and
//! rows are exchanged under a mask.

use super::tuning::PIVOT_PREFERENCE;
use crate::lanes::{Pack, Real, Vector, dispatch};
use crate::program::Slot;

pub(super) struct Factors {
    n: usize,
    /// Row by row: multipliers below the diagonal, inverse pivots on it, U above.
    entries: Vec<Pack>,
    row_scales: Vec<Real>,
    /// For each column, the row that each lane took its pivot from.
    pivots: Vec<Real>,
    /// The pairs (column, row) for which some lane exchanged rows, in order.
    exchanges: Vec<(usize, usize)>,
}

/// Exchanges a and b in the lanes whose pivot is in `row`.
#[inline(always)]
fn exchange<S: Vector>(s: S, pivot: Real, row: usize, a: &mut Pack, b: &mut Pack) {
    let row = Real::splat(row as f64);
    (*a, *b) = (
        s.cif_equal(pivot, row, *b, *a),
        s.cif_equal(pivot, row, *a, *b),
    );
}

impl Factors {
    pub(super) fn new(n: usize) -> Self {
        Self {
            n,
            entries: vec![Pack::ZERO; n * n],
            row_scales: vec![Real::ONE; n],
            pivots: vec![Real::ZERO; n],
            exchanges: Vec::with_capacity(n * n),
        }
    }

    /// Factors the matrix whose entries are `table[slots[..]]`. A singular lane turns undefined.
    pub(super) fn factor(&mut self, table: &[Pack], slots: &[Slot], weights: &[Real]) {
        dispatch!(|s| {
            self.load(s, table, slots, weights);
            self.exchanges.clear();
            for k in 0..self.n {
                self.choose_pivot(s, k);
                self.eliminate(s, k);
            }
        });
    }

    #[inline(always)]
    fn load<S: Vector>(&mut self, s: S, table: &[Pack], slots: &[Slot], weights: &[Real]) {
        let rows = self
            .entries
            .chunks_exact_mut(self.n)
            .zip(slots.chunks_exact(self.n));
        for ((row, slots), scale) in rows.zip(&mut self.row_scales) {
            let mut size = Real::ZERO;
            for (&slot, weight) in slots.iter().zip(weights) {
                size = s.mul_add(s.csize(table[slot as usize]), *weight, size);
            }
            let inverse = s.div(Real::ONE, size);
            for (entry, &slot) in row.iter_mut().zip(slots) {
                *entry = s.cscale(table[slot as usize], inverse);
            }
            *scale = inverse;
        }
    }

    #[inline(always)]
    fn choose_pivot<S: Vector>(&mut self, s: S, k: usize) {
        let n = self.n;
        let mut pivot = Real::splat(k as f64);
        let mut best = s.mul(
            s.csize(self.entries[k * n + k]),
            Real::splat(PIVOT_PREFERENCE),
        );
        for i in k + 1..n {
            let size = s.csize(self.entries[i * n + k]);
            pivot = s.if_greater(size, best, Real::splat(i as f64), pivot);
            best = s.max(size, best);
        }
        self.pivots[k] = pivot;
        let first = self.exchanges.len();
        for row in self.pivots[k].0 {
            let i = row as u32 as usize;
            if i == k || self.exchanges[first..].contains(&(k, i)) {
                continue;
            }
            self.exchanges.push((k, i));
            let (above, below) = self.entries.split_at_mut(i * n);
            for (a, b) in above[k * n + k..][..n - k].iter_mut().zip(&mut below[k..n]) {
                exchange(s, pivot, i, a, b);
            }
        }
    }

    #[inline(always)]
    fn eliminate<S: Vector>(&mut self, s: S, k: usize) {
        let n = self.n;
        let (row, below) = self.entries[k * n..].split_at_mut(n);
        let inverse = s.cinv(row[k]);
        row[k] = inverse;
        for other in below.chunks_exact_mut(n) {
            let multiplier = s.cmul(other[k], inverse);
            other[k] = multiplier;
            for (entry, u) in other[k + 1..].iter_mut().zip(&row[k + 1..]) {
                *entry = s.cmul_sub(multiplier, *u, *entry);
            }
        }
    }

    /// Overwrites b with the solution of Jx = b.
    pub(super) fn solve(&self, b: &mut [Pack]) {
        let n = self.n;
        let b = &mut b[..n];
        dispatch!(|s| {
            for (entry, scale) in b.iter_mut().zip(&self.row_scales) {
                *entry = s.cscale(*entry, *scale);
            }
            let mut next = 0;
            for k in 0..n {
                let mut lead = b[k];
                while next < self.exchanges.len() && self.exchanges[next].0 == k {
                    let i = self.exchanges[next].1;
                    exchange(s, self.pivots[k], i, &mut lead, &mut b[i]);
                    next += 1;
                }
                b[k] = lead;
                for i in k + 1..n {
                    b[i] = s.cmul_sub(self.entries[i * n + k], lead, b[i]);
                }
            }
            for k in (0..n).rev() {
                let x = s.cmul(b[k], self.entries[k * n + k]);
                b[k] = x;
                for i in (0..k).rev() {
                    b[i] = s.cmul_sub(self.entries[i * n + k], x, b[i]);
                }
            }
        });
    }
}
