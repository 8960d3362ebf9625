//! Evaluating many monomials at many points, with one multiplication per entry.

use lav_core::linalg::{Mat, MatRef};
use lav_poly::{Monomial, Products};

/// A list of monomials, each reached from 1 by multiplying with one variable at a time.
#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// The monomials without their last variables.
    parents: Products,
    /// For each monomial its parent node and last variable; no variable for the monomial 1.
    leaves: Vec<(usize, Option<usize>)>,
}

impl Table {
    pub(crate) fn new(monomials: &[Monomial]) -> Self {
        let mut parents = Products::default();
        let leaf = |monomial: &Monomial| {
            let others = monomial
                .variables()
                .take(monomial.degree().saturating_sub(1));
            (parents.insert(others), monomial.variables().last())
        };
        let leaves = monomials.iter().map(leaf).collect();
        Self { parents, leaves }
    }

    pub(crate) fn len(&self) -> usize {
        self.leaves.len()
    }

    /// The Vandermonde matrix of the rows of `points`, row i multiplied by `weights[i]`.
    pub(crate) fn evaluate(&self, points: &Mat<f64>, weights: &[f64]) -> Mat<f64> {
        let rows = weights.len();
        let mut nodes = Vec::with_capacity(rows * (self.parents.steps().len() + 1));
        nodes.extend_from_slice(weights);
        for &(parent, variable) in self.parents.steps() {
            nodes.extend_from_within(parent * rows..(parent + 1) * rows);
            let start = nodes.len() - rows;
            multiply(&mut nodes[start..], points.col_as_slice(variable));
        }
        let mut values = Mat::zeros(rows, self.len());
        for (j, &(parent, variable)) in self.leaves.iter().enumerate() {
            let column = values.col_as_slice_mut(j);
            column.copy_from_slice(&nodes[parent * rows..][..rows]);
            if let Some(variable) = variable {
                multiply(column, points.col_as_slice(variable));
            }
        }
        values
    }
}

/// Multiplies `a` by `b`, entry by entry.
#[inline]
pub(crate) fn multiply(a: &mut [f64], b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a *= b);
}

/// Points stored one after another, as the rows of a matrix.
pub(crate) fn as_matrix(rows: &[f64], width: usize) -> MatRef<'_, f64> {
    MatRef::from_row_major_slice(rows, rows.len() / width, width)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_list_of_monomials_is_evaluated() {
        let monomials = [[3, 1], [0, 0], [0, 2], [1, 0]].map(Monomial::new);
        let points = as_matrix(&[2.0, 3.0], 2).to_owned();
        let values = Table::new(&monomials).evaluate(&points, &[10.0]);
        assert!(values.row(0).iter().eq(&[240.0, 10.0, 90.0, 20.0]));
    }
}
