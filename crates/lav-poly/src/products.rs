//! A plan for evaluating many monomials with one multiplication each.

use std::collections::HashMap;

/// A prefix tree of monomials. Node 0 is 1, and every other is an earlier node times a variable.
#[derive(Debug, Clone, Default)]
pub struct Products {
    steps: Vec<(usize, usize)>,
    nodes: HashMap<(usize, usize), usize>,
}

impl Products {
    /// The node of the product of these variables, which is added if it is new.
    pub fn insert(&mut self, variables: impl IntoIterator<Item = usize>) -> usize {
        variables.into_iter().fold(0, |parent, variable| {
            *self.nodes.entry((parent, variable)).or_insert_with(|| {
                self.steps.push((parent, variable));
                self.steps.len()
            })
        })
    }

    /// Entry k is the parent of node k + 1, and the variable that multiplies it.
    #[inline]
    pub fn steps(&self) -> &[(usize, usize)] {
        &self.steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Monomial;

    #[test]
    fn common_factors_are_multiplied_once() {
        let mut products = Products::default();
        let nodes = [[2, 1], [0, 0], [2, 0]].map(|e| products.insert(Monomial::new(e).variables()));
        assert_eq!(nodes, [3, 0, 2]);
        assert_eq!(products.steps(), [(0, 0), (1, 0), (2, 1)]);
    }
}
