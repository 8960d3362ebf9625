//! The errors of the cells: a pattern over columns and rows, and one level.

use crate::columns::rows::Rows;

/// How the variance of a cell depends on the cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// That of rounding to its printed digits.
    Rounding,
    /// As the user states, and that of rounding where nothing is stated.
    Stated,
    /// The same in the table's units, as for coordinates in space.
    Absolute,
    /// In proportion to the column's spread.
    Spread,
    /// In proportion to the value.
    Relative,
    /// A variance equal to the value, as for counts.
    Counting,
    /// The same, and known to be so because the counts have a fixed total.
    Multinomial,
}

/// The errors up to their level.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Pattern {
    pub(crate) kind: Kind,
    /// The one variable of the data that has errors, if not all have.
    pub(crate) only: Option<usize>,
}

/// Relative errors stop shrinking at this share of the column's spread, so that 0 has one too.
const SMALLEST_VALUE: f64 = 1e-9;

impl Pattern {
    pub(crate) const fn all(kind: Kind) -> Self {
        Self { kind, only: None }
    }

    /// The patterns that compete for a law in these columns.
    pub(crate) fn rivals(rows: &Rows) -> Vec<Self> {
        let variables = || (0..rows.width()).map(|j| rows.variable(j));
        if variables().any(|variable| variable.stated.is_some()) {
            return vec![Self::all(Kind::Stated)];
        }
        let mut rivals = [Kind::Rounding, Kind::Absolute, Kind::Spread, Kind::Relative]
            .map(Self::all)
            .to_vec();
        if variables().all(|variable| variable.is_count) {
            rivals.push(Self::all(Kind::Counting));
        }
        for &j in rows
            .variables
            .iter()
            .filter(|&&j| rows.data.variables[j].usual.is_none())
        {
            let only = Some(j);
            rivals.extend(
                [Kind::Rounding, Kind::Spread, Kind::Relative].map(|kind| Self { kind, only }),
            );
        }
        rivals
    }

    /// The variances at level 1 of the cells in column `j`, whose true values are about `values`.
    /// `None` if the column has no errors.
    pub(crate) fn variances(self, rows: &Rows, j: usize, values: &[f64]) -> Option<Vec<f64>> {
        if self.only.is_some_and(|only| only != rows.variables[j]) {
            return None;
        }
        let variable = rows.variable(j);
        let rounding = rows
            .column(&rows.units, j)
            .iter()
            .map(|unit| unit * unit / 12.0);
        let (least, step) = (SMALLEST_VALUE * variable.spread, variable.scale.recip());
        Some(match (self.kind, &variable.stated) {
            (Kind::Stated, Some(errors)) => (rounding.zip(&rows.places))
                .map(|(own, &i)| own.max(errors[i].powi(2)))
                .collect(),
            (Kind::Rounding | Kind::Stated, _) => rounding.collect(),
            (Kind::Absolute, _) => vec![(rows.variable(0).scale * step).powi(2); rows.len()],
            (Kind::Spread, _) => vec![variable.spread.powi(2); rows.len()],
            (Kind::Relative, _) => values.iter().map(|x| x.abs().max(least).powi(2)).collect(),
            (Kind::Counting | Kind::Multinomial, _) => values
                .iter()
                .map(|x| (x.abs() + 0.5 * step) * step)
                .collect(),
        })
    }
}
