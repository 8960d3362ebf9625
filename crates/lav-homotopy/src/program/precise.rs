//! Running a program in arbitrary precision, on one path.

use lav_poly::Complex64;

use super::layout::{Kind, Program};
use crate::big::{Big, DOUBLES};

impl Program {
    /// Computes the nodes of `table` from its inputs: values and Jacobian matrix if `lower` is empty,
    /// and else the Taylor coefficients of the order after those in `lower`.
    pub(crate) fn sweep_precisely(&self, lower: &[Vec<Big>], table: &mut [Big]) {
        let (order, first) = (lower.len(), self.one() + 1);
        for (i, node) in self.nodes[..table.len() - first].iter().enumerate() {
            let mut sum = std::mem::take(&mut table[first + i]);
            sum.clear();
            let of_order = |k: usize| lower.get(k).map_or(&*table, Vec::as_slice);
            if node.kind == Kind::Products {
                for term in &self.products[node.range()] {
                    let (left, right) = (term.left as usize, term.right as usize);
                    (0..=order).for_each(|k| {
                        sum.add_product(&of_order(k)[left], &of_order(order - k)[right])
                    });
                }
            } else {
                for term in &self.multiples[node.range()] {
                    match &table[term.slot as usize] {
                        value if value.is_zero() => {}
                        value if term.constant == Complex64::ONE => sum += value,
                        value => sum.add_product(&Big::new(term.constant, DOUBLES), value),
                    }
                }
            }
            table[first + i] = sum;
        }
    }

    /// Computes log₂ of each value's largest term, from those of the inputs in `logs`.
    pub(crate) fn measure_logs(&self, logs: &mut [f64]) {
        logs[self.one()] = 0.0;
        for (i, node) in self.nodes[..self.value_nodes].iter().enumerate() {
            let term = |j: usize| match node.kind {
                Kind::Products => {
                    logs[self.products[j].left as usize] + logs[self.products[j].right as usize]
                }
                _ => self.moduli[j].log2() + logs[self.multiples[j].slot as usize],
            };
            logs[self.one() + 1 + i] = node.range().map(term).fold(f64::NEG_INFINITY, f64::max);
        }
    }

    /// The multiplications for the values and the Jacobian matrix.
    pub(crate) fn multiplications(&self) -> usize {
        self.products.len() + self.multiples.len()
    }

    /// The multiplications for the values alone.
    pub(crate) fn value_multiplications(&self) -> usize {
        self.nodes[..self.value_nodes]
            .iter()
            .map(|node| node.range().len())
            .sum()
    }
}
