//! The searched columns of a table, on a bounded sample of its rows.

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Seed, Table, numeric};

use super::digits;
use super::marginal::Marginal;
use super::stated::Errors;

/// A column in units of `scale`, so that monomials of high degree stay in range.
pub(crate) struct Variable {
    /// The place in the table.
    pub(crate) column: usize,
    /// A power of two near the size of the values.
    pub(crate) scale: f64,
    /// NaN at gaps.
    pub(crate) values: Vec<f64>,
    /// The unit in the last printed place.
    pub(crate) units: Vec<f64>,
    pub(crate) stated: Option<Vec<f64>>,
    /// A standard deviation that ignores the far tails.
    pub(crate) spread: f64,
    /// Whether the values are whole numbers from 0 up.
    pub(crate) is_count: bool,
    /// The value that most rows have, if there is one.
    pub(crate) usual: Option<f64>,
    pub(crate) marginal: Marginal,
}

pub(crate) struct Data {
    pub(crate) variables: Vec<Variable>,
    /// The rows of the table that were taken, ascending.
    pub(crate) rows: Vec<usize>,
    /// Places in `rows`, in a random order, whose beginning serves as a smaller sample.
    pub(crate) shuffled: Vec<usize>,
}

impl Variable {
    fn new(table: &Table, column: usize, rows: &[usize], errors: &Errors) -> Self {
        let mut values: Vec<_> = rows
            .iter()
            .map(|&i| table.columns()[column].values[i])
            .collect();
        let mut units = digits::units(&values);
        let mut stated = errors.of(table, column, rows);
        // A cell whose error is missing is as good as missing.
        for (value, error) in values.iter_mut().zip(stated.iter().flatten()) {
            *value += 0.0 * error;
        }
        let mut present: Vec<_> = values.iter().copied().filter(|x| !x.is_nan()).collect();
        let is_count = present.iter().all(|&x| x >= 0.0 && x.fract() == 0.0);
        let mut at = |fraction| numeric::quantile(&mut present, fraction).unwrap_or(0.0);
        let (least, low, high, most) = (at(0.0), at(0.05), at(0.95), at(1.0));
        let middle = at(0.5);
        let is_usual = 2 * present.iter().filter(|&&x| x == middle).count() > present.len();
        let (low, high) = if low < high {
            (low, high)
        } else {
            (least, most)
        };
        let size = low.abs().max(high.abs());
        let scale = if size.is_normal() {
            size.log2().floor().exp2()
        } else {
            1.0
        };
        let lengths = values.iter_mut().chain(stated.iter_mut().flatten());
        lengths.for_each(|x| *x /= scale);
        // A zero among full-precision numbers is no more exact than they are.
        units
            .iter_mut()
            .for_each(|unit| *unit = (*unit / scale).max(f64::EPSILON.powi(2)));
        Self {
            column,
            scale,
            marginal: Marginal::new(&values, &units),
            values,
            units,
            stated,
            spread: (high / scale - low / scale) / 3.3,
            is_count,
            usual: is_usual.then_some(middle / scale),
        }
    }
}

impl Data {
    /// At most `most` rows, drawn evenly.
    pub(crate) fn sample(table: &Table, most: usize, seed: Seed) -> Vec<usize> {
        let mut rows = seed.derive("rows").stream(0).choose(most, table.height());
        rows.arrange();
        rows
    }

    pub(crate) fn new(
        table: &Table,
        columns: &[usize],
        rows: Vec<usize>,
        errors: &Errors,
        seed: Seed,
    ) -> Self {
        let variable = |&column: &usize| Variable::new(table, column, &rows, errors);
        Self {
            variables: columns.iter().par_map(variable).collect(),
            shuffled: seed
                .derive("order")
                .stream(0)
                .choose(rows.len(), rows.len()),
            rows,
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.variables.len()
    }

    /// In random order, the rows that have all these variables.
    pub(crate) fn complete<'a>(
        &'a self,
        variables: &'a [usize],
    ) -> impl Iterator<Item = usize> + 'a {
        let has_all = |&i: &usize| {
            variables
                .iter()
                .all(|&j| !self.variables[j].values[i].is_nan())
        };
        self.shuffled.iter().copied().filter(has_all)
    }

    /// The values of a variable in these rows.
    pub(crate) fn values(&self, variable: usize, rows: &[usize]) -> Vec<f64> {
        rows.iter()
            .map(|&i| self.variables[variable].values[i])
            .collect()
    }

    /// The distribution of a variable over these rows alone.
    pub(crate) fn marginal(&self, variable: usize, rows: &[usize]) -> Marginal {
        let units: Vec<_> = rows
            .iter()
            .map(|&i| self.variables[variable].units[i])
            .collect();
        Marginal::new(&self.values(variable, rows), &units)
    }
}
