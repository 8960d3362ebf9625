//! A list of monomials, evaluated on their prefix tree without allocation.

use std::cell::{RefCell, RefMut};

use lav_poly::{Monomial, Products};

#[derive(Debug, Clone)]
pub(crate) struct Terms {
    /// See [`Products::steps`].
    steps: Vec<(usize, usize)>,
    /// The node of each monomial.
    nodes: Vec<usize>,
    /// For each node its value, and room for a derivative.
    scratch: RefCell<Vec<[f64; 2]>>,
}

impl Terms {
    pub(crate) fn new<'a>(monomials: impl IntoIterator<Item = &'a Monomial>) -> Self {
        let mut products = Products::default();
        let nodes = (monomials.into_iter())
            .map(|m| products.insert(m.variables()))
            .collect();
        Self {
            steps: products.steps().to_vec(),
            nodes,
            scratch: vec![[0.0; 2]; products.steps().len() + 1].into(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    fn table(&self, x: &[f64]) -> RefMut<'_, Vec<[f64; 2]>> {
        let mut table = self.scratch.borrow_mut();
        table[0] = [1.0, 0.0];
        for (k, &(parent, j)) in self.steps.iter().enumerate() {
            table[k + 1] = [table[parent][0] * x[j], 0.0];
        }
        table
    }

    /// The value of each monomial. Nothing else can be evaluated until the iterator is dropped.
    pub(crate) fn values(&self, x: &[f64]) -> impl Iterator<Item = f64> + '_ {
        let table = self.table(x);
        self.nodes.iter().map(move |&node| table[node][0])
    }

    /// The derivative of each monomial by variable `by`, on the same condition.
    pub(crate) fn derivatives(&self, x: &[f64], by: usize) -> impl Iterator<Item = f64> + '_ {
        let mut table = self.table(x);
        for (k, &(parent, j)) in self.steps.iter().enumerate() {
            let [value, derivative] = table[parent];
            table[k + 1][1] = derivative * x[j] + if j == by { value } else { 0.0 };
        }
        self.nodes.iter().map(move |&node| table[node][1])
    }

    /// The value of Σ cᵢmᵢ. Its gradient, by reverse differentiation, is written to `gradient`.
    pub(crate) fn evaluate(&self, coefficients: &[f64], x: &[f64], gradient: &mut [f64]) -> f64 {
        let (mut table, mut value) = (self.table(x), 0.0);
        for (&node, c) in self.nodes.iter().zip(coefficients) {
            value += c * table[node][0];
            table[node][1] += c;
        }
        gradient.fill(0.0);
        for (k, &(parent, j)) in self.steps.iter().enumerate().rev() {
            let derivative = table[k + 1][1];
            gradient[j] += derivative * table[parent][0];
            table[parent][1] += derivative * x[j];
        }
        value
    }

    /// Σ |cᵢmᵢ|, to which the rounding error of the value is proportional.
    pub(crate) fn magnitude(&self, coefficients: &[f64], x: &[f64]) -> f64 {
        (self.values(x).zip(coefficients).map(|(m, c)| (m * c).abs())).sum()
    }
}
