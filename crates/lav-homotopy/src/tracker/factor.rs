//! LU factorisation of one Jacobian matrix per lane.
//!
//! Rows are scaled to unit size in the weighted coordinates. Each lane chooses its own pivots, and
//! rows are exchanged under a mask. Entries that are zero for all pivots are never touched.

use super::tuning::PIVOT_PREFERENCE;
use crate::lanes::{Pack, Real, Vector, dispatch};
use crate::program::sparsity::Cross;
use crate::program::{Program, Slot};

/// Rows and columns are in the order of elimination.
pub(super) struct Factors<'a> {
    order: &'a [Cross],
    /// Where the entries are in the program's table.
    slots: Vec<Slot>,
    weights: Vec<Real>,
    /// The right-hand side being solved for.
    side: Vec<Pack>,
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

impl<'a> Factors<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let (n, order) = (program.unknowns, &program.elimination[..]);
        let slot = |k: usize| program.jacobian[order[k / n].row * n + order[k % n].column];
        Self {
            order,
            slots: (0..n * n).map(slot).collect(),
            weights: vec![Real::ONE; n],
            side: vec![Pack::ZERO; n],
            entries: vec![Pack::ZERO; n * n],
            row_scales: vec![Real::ONE; n],
            pivots: vec![Real::ZERO; n],
            exchanges: Vec::with_capacity(n * n),
        }
    }

    /// Factors the Jacobian matrix in the program's table. A singular lane turns undefined.
    pub(super) fn factor(&mut self, table: &[Pack], weights: &[Real]) {
        dispatch!(|s| {
            self.load(s, table, weights);
            self.exchanges.clear();
            for (k, cross) in self.order.iter().enumerate() {
                self.choose_pivot(s, k, cross);
                self.eliminate(s, k, cross);
            }
        });
    }

    #[inline(always)]
    fn load<S: Vector>(&mut self, s: S, table: &[Pack], weights: &[Real]) {
        let n = self.order.len();
        for (weight, cross) in self.weights.iter_mut().zip(self.order) {
            *weight = weights[cross.column];
        }
        let rows = (self.entries.chunks_exact_mut(n)).zip(self.slots.chunks_exact(n));
        for (((row, slots), scale), cross) in rows.zip(&mut self.row_scales).zip(self.order) {
            let mut size = Real::ZERO;
            for run in &cross.filled {
                for (&slot, weight) in slots[run.clone()].iter().zip(&self.weights[run.clone()]) {
                    size = s.mul_add(s.csize(table[slot as usize]), *weight, size);
                }
            }
            let inverse = s.div(Real::ONE, size);
            for run in &cross.filled {
                for (entry, &slot) in row[run.clone()].iter_mut().zip(&slots[run.clone()]) {
                    *entry = s.cscale(table[slot as usize], inverse);
                }
            }
            *scale = inverse;
        }
    }

    #[inline(always)]
    fn choose_pivot<S: Vector>(&mut self, s: S, k: usize, cross: &Cross) {
        let n = self.order.len();
        let mut pivot = Real::splat(k as f64);
        let mut best = s.mul(
            s.csize(self.entries[k * n + k]),
            Real::splat(PIVOT_PREFERENCE),
        );
        for run in &cross.below {
            for i in run.clone() {
                let size = s.csize(self.entries[i * n + k]);
                pivot = s.if_greater(size, best, Real::splat(i as f64), pivot);
                best = s.max(size, best);
            }
        }
        self.pivots[k] = pivot;
        let first = self.exchanges.len();
        for row in self.pivots[k].0 {
            let i = row as u32 as usize;
            if i == k || self.exchanges[first..].contains(&(k, i)) {
                continue;
            }
            self.exchanges.push((k, i));
            let (above, other) = self.entries.split_at_mut(i * n);
            let row = &mut above[k * n..];
            exchange(s, pivot, i, &mut row[k], &mut other[k]);
            for run in &cross.right {
                for (a, b) in row[run.clone()].iter_mut().zip(&mut other[run.clone()]) {
                    exchange(s, pivot, i, a, b);
                }
            }
        }
    }

    #[inline(always)]
    fn eliminate<S: Vector>(&mut self, s: S, k: usize, cross: &Cross) {
        let n = self.order.len();
        let (row, below) = self.entries[k * n..].split_at_mut(n);
        let inverse = s.cinv(row[k]);
        row[k] = inverse;
        for rows in &cross.below {
            for i in rows.clone() {
                let other = &mut below[(i - k - 1) * n..][..n];
                let multiplier = s.cmul(other[k], inverse);
                other[k] = multiplier;
                for run in &cross.right {
                    for (entry, u) in other[run.clone()].iter_mut().zip(&row[run.clone()]) {
                        *entry = s.cmul_sub(multiplier, *u, *entry);
                    }
                }
            }
        }
    }

    /// Overwrites b with the solution of Jx = b.
    pub(super) fn solve(&mut self, b: &mut [Pack]) {
        let n = self.order.len();
        let side = &mut self.side[..n];
        dispatch!(|s| {
            for ((entry, scale), cross) in side.iter_mut().zip(&self.row_scales).zip(self.order) {
                *entry = s.cscale(b[cross.row], *scale);
            }
            let mut next = 0;
            for (k, cross) in self.order.iter().enumerate() {
                let mut lead = side[k];
                while next < self.exchanges.len() && self.exchanges[next].0 == k {
                    let i = self.exchanges[next].1;
                    exchange(s, self.pivots[k], i, &mut lead, &mut side[i]);
                    next += 1;
                }
                side[k] = lead;
                for run in &cross.below {
                    for i in run.clone() {
                        side[i] = s.cmul_sub(self.entries[i * n + k], lead, side[i]);
                    }
                }
            }
            for (k, cross) in self.order.iter().enumerate().rev() {
                let x = s.cmul(side[k], self.entries[k * n + k]);
                b[cross.column] = x;
                for run in cross.above.iter().rev() {
                    for i in run.clone().rev() {
                        side[i] = s.cmul_sub(self.entries[i * n + k], x, side[i]);
                    }
                }
            }
        });
    }
}
