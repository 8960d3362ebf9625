//! Running a program on all lanes: values, Jacobian, Taylor coefficients and term sizes.
//!
//! Taylor coefficients obey (ab)ₖ = Σ aᵢ·bₖ₋ᵢ (Griewank and Walther, *Evaluating Derivatives*).

use super::layout::{Kind, Node, ORDER, Program};
use crate::lanes::{Pack, Real, Vector, dispatch};

impl Program {
    /// A table with room for the Taylor coefficients up to `order`.
    pub(crate) fn table(&self, order: usize) -> Vec<Pack> {
        let mut table = vec![Pack::ZERO; self.offset(order + 1)];
        table[self.one()] = Pack::ONE;
        table
    }

    /// Computes the values from the inputs in `table`, and on request the Jacobian matrix.
    pub(crate) fn evaluate(&self, table: &mut [Pack], jacobian: bool) {
        let count = if jacobian {
            self.nodes.len()
        } else {
            self.value_nodes
        };
        dispatch!(|s| self.sweep::<_, 0>(s, &self.nodes[..count], table, false));
    }

    /// Computes Taylor coefficients of one order, from 1 to [`ORDER`], given all lower ones. With
    /// `operands_only`, it skips the nodes that no higher order depends on.
    pub(crate) fn expand(&self, table: &mut [Pack], order: usize, operands_only: bool) {
        let nodes = &self.nodes[..self.value_nodes];
        dispatch!(|s| match order {
            1 => self.sweep::<_, 1>(s, nodes, table, operands_only),
            2 => self.sweep::<_, 2>(s, nodes, table, operands_only),
            3 => self.sweep::<_, 3>(s, nodes, table, operands_only),
            _ => self.sweep::<_, ORDER>(s, nodes, table, operands_only),
        });
    }

    #[inline(always)]
    fn sweep<S: Vector, const K: usize>(
        &self,
        s: S,
        nodes: &[Node],
        table: &mut [Pack],
        operands_only: bool,
    ) {
        let offsets = [
            0,
            self.offset(1),
            self.offset(2),
            self.offset(3),
            self.offset(ORDER),
        ];
        let offset = offsets[K];
        let first = offset + self.one() + 1;
        for (i, node) in nodes.iter().enumerate() {
            if operands_only && !node.feeds_product {
                continue;
            }
            let mut sum = Pack::ZERO;
            match node.kind {
                Kind::Real => {
                    for term in &self.multiples[node.range()] {
                        let (a, c) = (&table[offset + term.slot as usize], term.constant.re);
                        sum.re = s.mul_add(Real::splat(c), a.re, sum.re);
                        sum.im = s.mul_add(Real::splat(c), a.im, sum.im);
                    }
                }
                Kind::Complex => {
                    // Four short dependency chains in place of two long ones.
                    let mut cross = Pack::ZERO;
                    for term in &self.multiples[node.range()] {
                        let (a, c) = (
                            &table[offset + term.slot as usize],
                            Pack::splat(term.constant),
                        );
                        sum.re = s.mul_add(c.re, a.re, sum.re);
                        sum.im = s.mul_add(c.re, a.im, sum.im);
                        cross.re = s.mul_add(c.im, a.im, cross.re);
                        cross.im = s.mul_sub(c.im, a.re, cross.im);
                    }
                    sum = s.csub(sum, cross);
                }
                Kind::Products => {
                    for term in &self.products[node.range()] {
                        for j in 0..K + 1 {
                            if j > term.left_order as usize {
                                break;
                            }
                            let a = table[offsets[j] + term.left as usize];
                            let b = table[offsets[K - j] + term.right as usize];
                            sum = s.cmul_add(a, b, sum);
                        }
                    }
                }
            }
            table[first + i] = sum;
        }
    }

    /// Computes Σ |term| for each value, from the moduli of the inputs in `sizes`. Rounding errors
    /// are proportional to it.
    pub(crate) fn measure(&self, sizes: &mut [Real]) {
        sizes[self.one()] = Real::ONE;
        dispatch!(
            |s| for (i, node) in self.nodes[..self.value_nodes].iter().enumerate() {
                let mut sum = Real::ZERO;
                if node.kind == Kind::Products {
                    for term in &self.products[node.range()] {
                        sum = s.mul_add(sizes[term.left as usize], sizes[term.right as usize], sum);
                    }
                } else {
                    for (term, c) in self.multiples[node.range()]
                        .iter()
                        .zip(&self.moduli[node.range()])
                    {
                        sum = s.mul_add(Real::splat(*c), sizes[term.slot as usize], sum);
                    }
                }
                sizes[self.one() + 1 + i] = sum;
            }
        );
    }
}
