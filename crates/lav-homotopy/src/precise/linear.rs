//! LU factorisation in arbitrary precision, with partial pivoting relative to the size of each row.

use crate::big::Big;

pub(super) struct Factors {
    /// Negated multipliers below the diagonal, inverse pivots on it, U above.
    rows: Vec<Vec<Big>>,
    /// The original number of each row.
    order: Vec<usize>,
}

impl Factors {
    /// `sizes` are the logarithms of the rows' sizes. `None` if a pivot is zero.
    pub(super) fn new(mut rows: Vec<Vec<Big>>, sizes: &[f64]) -> Option<Self> {
        let n = rows.len();
        let mut order: Vec<_> = (0..n).collect();
        for k in 0..n {
            let pivot =
                (k..n).max_by_key(|&i| rows[i][k].rough_log() - sizes[order[i]] as isize)?;
            rows.swap(k, pivot);
            order.swap(k, pivot);
            let (row, below) = rows[k..].split_first_mut()?;
            row[k] = Some(row[k].inverse()).filter(|inverse| !inverse.is_zero())?;
            for other in below {
                let multiplier = -&(&other[k] * &row[k]);
                (k + 1..n).for_each(|j| other[j].add_product(&multiplier, &row[j]));
                other[k] = multiplier;
            }
        }
        Some(Self { rows, order })
    }

    /// The x with Ax + b = 0, for the b whose entries are `b(i)`.
    pub(super) fn cancel(&self, b: impl Fn(usize) -> Big) -> Vec<Big> {
        let mut x: Vec<_> = self.order.iter().map(|&i| b(i)).collect();
        for (i, row) in self.rows.iter().enumerate() {
            let (done, rest) = x.split_at_mut(i);
            row.iter()
                .zip(&*done)
                .for_each(|(l, y)| rest[0].add_product(l, y));
        }
        for (i, row) in self.rows.iter().enumerate().rev() {
            let (rest, done) = x.split_at_mut(i + 1);
            row[i + 1..]
                .iter()
                .zip(&*done)
                .for_each(|(u, y)| rest[i].add_product(u, y));
            rest[i] = -&(&rest[i] * &row[i]);
        }
        x
    }
}
