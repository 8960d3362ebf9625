//! The nodes of a program, and where their values lie in its table.

use std::ops::Range;

use lav_poly::Complex64;

use super::sparsity::Cross;

/// The highest Taylor coefficient of a path that is computed.
pub(crate) const ORDER: usize = 4;

/// An index into a program's table.
pub(crate) type Slot = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Σ cⱼ·aⱼ with real constants, at half the cost of complex ones.
    Real,
    /// Σ cⱼ·aⱼ.
    Complex,
    /// Σ aⱼ·bⱼ.
    Products,
}

#[derive(Debug, Clone)]
pub(super) struct Node {
    pub(super) kind: Kind,
    /// Whether a product reads this node, so that its higher Taylor coefficients depend on it.
    pub(super) feeds_product: bool,
    /// Where its terms are, in `multiples` or in `products`.
    pub(super) terms: Range<u32>,
}

impl Node {
    #[inline(always)]
    pub(super) fn range(&self) -> Range<usize> {
        self.terms.start as usize..self.terms.end as usize
    }
}

/// The term c·a.
#[derive(Debug, Clone, Copy)]
pub(super) struct Multiple {
    pub(super) constant: Complex64,
    pub(super) slot: Slot,
}

/// The term a·b.
#[derive(Debug, Clone, Copy)]
pub(super) struct Product {
    pub(super) left: Slot,
    pub(super) right: Slot,
    /// The Taylor coefficients of `left` vanish above this order.
    pub(super) left_order: u32,
}

/// A compiled system with its Jacobian matrix.
#[derive(Debug, Clone, Default)]
pub(crate) struct Program {
    pub unknowns: usize,
    pub parameters: usize,
    pub(super) nodes: Vec<Node>,
    pub(super) multiples: Vec<Multiple>,
    /// For each of `multiples`, the low word of its constant.
    pub(super) low_words: Vec<Complex64>,
    /// For each of `multiples`, the modulus of its constant.
    pub(super) moduli: Vec<f64>,
    pub(super) products: Vec<Product>,
    /// How many nodes the values need.
    pub(super) value_nodes: usize,
    /// The slot of each equation's value.
    pub values: Vec<Slot>,
    /// The slots of the Jacobian matrix, row by row.
    pub jacobian: Vec<Slot>,
    /// The order in which a square one is factored.
    pub elimination: Vec<Cross>,
}

impl Program {
    /// The slot of the constant 1.
    #[inline(always)]
    pub(crate) fn one(&self) -> usize {
        self.unknowns + self.parameters
    }

    /// The length of a table for the values alone.
    #[inline(always)]
    pub(crate) fn value_slots(&self) -> usize {
        self.one() + 1 + self.value_nodes
    }

    /// The length of a table for values and Jacobian.
    #[inline(always)]
    pub(crate) fn slots(&self) -> usize {
        self.one() + 1 + self.nodes.len()
    }

    /// Where the Taylor coefficients of one order begin in a table that holds all of them.
    #[inline(always)]
    pub(crate) fn offset(&self, order: usize) -> usize {
        match order {
            0 => 0,
            _ => self.slots() + (order - 1) * self.value_slots(),
        }
    }
}
