//! The entries that the LU factorisation of a sparse matrix can touch, whatever its pivots.
//!
//! Any row with an entry in a column may become its pivot, so all such rows take on the union of their
//! patterns (George and Ng, *Symbolic Factorization for Sparse Gaussian Elimination with Partial
//! Pivoting*). Columns with few entries go first. A dense matrix keeps its order.

use std::ops::Range;

/// Ascending places, as runs of consecutive ones.
pub(crate) type Runs = Vec<Range<usize>>;

/// The pattern at one diagonal entry of the reordered matrix.
#[derive(Debug, Clone)]
pub(crate) struct Cross {
    /// Its row and column in the given order.
    pub row: usize,
    pub column: usize,
    /// The rows of L and of U that have an entry in its column.
    pub below: Runs,
    pub above: Runs,
    /// The columns of U that have an entry in its row, and all columns that do.
    pub right: Runs,
    pub filled: Runs,
}

fn runs(places: impl Iterator<Item = usize>) -> Runs {
    let mut runs = Runs::new();
    for place in places {
        match runs.last_mut() {
            Some(run) if run.end == place => run.end += 1,
            _ => runs.push(place..place + 1),
        }
    }
    runs
}

/// The order of elimination for a matrix of size n, given row by row which entries may be nonzero.
pub(super) fn elimination(n: usize, mut pattern: Vec<bool>) -> Vec<Cross> {
    let (mut rows, mut columns): (Vec<_>, Vec<_>) = ((0..n).collect(), (0..n).collect());
    for k in 0..n {
        let meets = |column: usize| {
            let pattern = &pattern;
            (rows[k..].iter().copied()).filter(move |row| pattern[row * n + column])
        };
        let sparsest = (k..n).min_by_key(|&j| meets(columns[j]).count());
        columns[k..=sparsest.unwrap_or(k)].rotate_right(1);
        let mut candidates: Vec<_> = meets(columns[k]).collect();
        if candidates.is_empty() {
            candidates.push(rows[k]);
        }
        let first = (k..n).find(|&i| rows[i] == candidates[0]);
        rows[k..=first.unwrap_or(k)].rotate_right(1);
        for &column in &columns[k..] {
            if column == columns[k] || candidates.iter().any(|row| pattern[row * n + column]) {
                (candidates.iter()).for_each(|row| pattern[row * n + column] = true);
            }
        }
    }
    let is_set = |i: usize, j: usize| pattern[rows[i] * n + columns[j]];
    let cross = |k: usize| Cross {
        row: rows[k],
        column: columns[k],
        below: runs((k + 1..n).filter(|&i| is_set(i, k))),
        above: runs((0..k).filter(|&i| is_set(i, k))),
        right: runs((k + 1..n).filter(|&j| is_set(k, j))),
        filled: runs((0..n).filter(|&j| is_set(k, j))),
    };
    (0..n).map(cross).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every row has the first unknown and one of its own, but the first row has only the former.
    #[test]
    fn a_shared_column_goes_last_and_fills_nothing() {
        let n = 6;
        let pattern = (0..n * n).map(|k| k % n == 0 || k % n == k / n).collect();
        let order = elimination(n, pattern);
        assert_eq!(order[n - 1].column, 0);
        let entries = order.iter().flat_map(|cross| &cross.filled);
        assert_eq!(entries.map(Range::len).sum::<usize>(), 2 * n - 1);
    }
}
