//! Dense Gaussian elimination modulo a prime, one row at a time.

use lav_core::Result;
use lav_poly::modular::{Budget, Field};

pub(super) struct Echelon {
    field: Field,
    /// For each pivot column, its row from that column on, starting with 1. Empty if free.
    rows: Vec<Vec<u32>>,
    rank: usize,
}

impl Echelon {
    pub(super) fn new(field: Field, width: usize) -> Self {
        Self {
            field,
            rows: vec![Vec::new(); width],
            rank: 0,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.rank == self.rows.len()
    }

    /// The columns without a pivot, ascending.
    pub(super) fn free(&self) -> Vec<usize> {
        (0..self.rows.len())
            .filter(|&j| self.rows[j].is_empty())
            .collect()
    }

    /// Adds a row; false if it depends on the earlier ones.
    pub(super) fn insert(&mut self, row: &[u32], budget: &mut Budget) -> Result<bool> {
        let field = self.field;
        let mut sums: Vec<u64> = row.iter().map(|&x| x.into()).collect();
        budget.spend(4 * sums.len())?;
        for j in 0..sums.len() {
            let lead = if sums[j] == 0 {
                0
            } else {
                field.reduce(sums[j])
            };
            if lead == 0 {
                continue;
            }
            if self.rows[j].is_empty() {
                let scale = field.inverse(lead);
                let mut row: Vec<_> = sums[j..]
                    .iter()
                    .map(|&x| field.mul(field.reduce(x), scale))
                    .collect();
                row.truncate(row.iter().rposition(|&x| x != 0).map_or(1, |last| last + 1));
                self.rows[j] = row;
                self.rank += 1;
                return Ok(true);
            }
            field.add_multiple(&mut sums[j..], field.neg(lead), &self.rows[j]);
            budget.spend(self.rows[j].len())?;
        }
        Ok(false)
    }

    /// The kernel vector with the given entries in the free columns.
    pub(super) fn kernel_vector(
        &self,
        mut entry: impl FnMut(usize) -> u32,
        budget: &mut Budget,
    ) -> Result<Vec<u32>> {
        budget.spend(self.rank * self.rows.len() / 2)?;
        let mut vector = vec![0; self.rows.len()];
        for (j, row) in self.rows.iter().enumerate().rev() {
            vector[j] = match row.split_first() {
                None => entry(j),
                Some((_, tail)) => self.field.neg(self.field.dot(tail, &vector[j + 1..])),
            };
        }
        Ok(vector)
    }

    /// One kernel vector per free column, with 1 there and 0 in the other free columns.
    pub(super) fn kernel(&self, budget: &mut Budget) -> Result<Vec<Vec<u32>>> {
        (self.free().into_iter())
            .map(|free| self.kernel_vector(|j| u32::from(j == free), budget))
            .collect()
    }
}
