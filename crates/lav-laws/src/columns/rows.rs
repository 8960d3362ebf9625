//! The rows on which one law is fitted and judged: those that have its columns, each taken once.

use std::collections::HashSet;

use lav_core::Seed;
use lav_core::sort::Arrange;

use super::data::{Data, Variable};

/// An odd number without pattern: 2⁶⁴ over the golden ratio.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

pub(crate) struct Rows<'a> {
    pub(crate) data: &'a Data,
    /// The law's variables.
    pub(crate) variables: Vec<usize>,
    /// Places among the rows of `data`, in the order of the file.
    pub(crate) places: Vec<usize>,
    /// The cells, column after column. So are the next two.
    pub(crate) cells: Vec<f64>,
    /// The unit in the last place of each.
    pub(crate) units: Vec<f64>,
    /// The length over which its column spreads near each.
    pub(crate) lengths: Vec<f64>,
}

impl<'a> Rows<'a> {
    /// At most `most` rows that differ in these variables. A repeat is no further evidence.
    pub(crate) fn distinct(data: &'a Data, variables: &[usize], most: usize) -> Self {
        let mut seen = HashSet::with_capacity(most.min(data.rows.len()));
        let is_new = |&i: &usize| {
            let bits = variables
                .iter()
                .map(|&j| (data.variables[j].values[i] + 0.0).to_bits());
            seen.insert(bits.fold(0u64, |hash, bits| {
                (hash.rotate_left(29) ^ bits).wrapping_mul(MIXER)
            }))
        };
        Self::at(
            data,
            variables,
            data.complete(variables).filter(is_new).take(most).collect(),
        )
    }

    pub(crate) fn at(data: &'a Data, variables: &[usize], mut places: Vec<usize>) -> Self {
        places.arrange();
        let gather = |part: fn(&Variable) -> &[f64]| {
            let mut all = Vec::with_capacity(variables.len() * places.len());
            for column in variables.iter().map(|&j| part(&data.variables[j])) {
                all.extend(places.iter().map(|&i| column[i]));
            }
            all
        };
        Self {
            data,
            variables: variables.to_vec(),
            cells: gather(|variable| &variable.values),
            units: gather(|variable| &variable.units),
            lengths: gather(|variable| &variable.marginal.length),
            places,
        }
    }

    /// The same cells, with each column in an order of its own.
    pub(crate) fn shuffled(&self) -> Self {
        let n = self.len();
        let order = |j: usize| {
            Seed::new(1)
                .stream(j as u64)
                .choose(n, n)
                .into_iter()
                .map(move |i| j * n + i)
        };
        let order: Vec<_> = (0..self.width()).flat_map(order).collect();
        let mixed = |matrix: &[f64]| order.iter().map(|&at| matrix[at]).collect();
        Self {
            data: self.data,
            variables: self.variables.clone(),
            places: self.places.clone(),
            cells: mixed(&self.cells),
            units: mixed(&self.units),
            lengths: mixed(&self.lengths),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn cell(&self, i: usize, j: usize) -> f64 {
        self.cells[j * self.len() + i]
    }

    /// Column `j` of a matrix with these rows, stored column after column.
    pub(crate) fn column<'m>(&self, matrix: &'m [f64], j: usize) -> &'m [f64] {
        &matrix[j * self.len()..][..self.len()]
    }

    /// The law's `j`-th variable.
    pub(crate) fn variable(&self, j: usize) -> &'a Variable {
        &self.data.variables[self.variables[j]]
    }

    /// The unit in the last place of a cell.
    pub(crate) fn unit(&self, i: usize, j: usize) -> f64 {
        self.units[j * self.len() + i]
    }
}
