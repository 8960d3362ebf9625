//! What a search for laws returns.

use lav_core::columns::LOPSIDED;
use lav_core::columns::SPACE;
use lav_core::numeric::quantile_of;
use lav_core::sort::Arrange;
use lav_core::{Column, PointCloud, Result, Role, Stop, Table};
use lav_ideal::{Generator, Ideal};

use crate::columns::roles::Assigned;

/// The rows that settle a column's spread.
const PROBES: usize = 2000;

/// The range of a column without its far tails.
fn spread(values: &[f64]) -> f64 {
    let some = || {
        values
            .iter()
            .copied()
            .step_by(values.len().div_ceil(PROBES))
    };
    quantile_of(some(), 0.95) - quantile_of(some(), 0.05)
}

/// The laws of a table, and what became of its columns. Rows and columns are counted from 0.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Laws {
    /// One entry for each column of the table.
    pub columns: Vec<ColumnReport>,
    /// The columns that are measurements. They are the variables of every polynomial here.
    pub variables: Vec<usize>,
    /// The laws, by rising degree.
    pub laws: Vec<Law>,
    /// How many of them are independent: the number of directions that they take away.
    pub codimension: usize,
    /// Whether errors were stated, so that [`Law::within_errors`] speaks of them.
    pub has_stated_errors: bool,
    /// Whether distances between rows mean something: the measurements have like spreads, and are
    /// [plain](Self::is_plain) or as few as the coordinates of space.
    pub is_cloud: bool,
    /// The search among all polynomials of each degree, if the table allowed one.
    pub dense: Option<Dense>,
    /// The number of rows of the table.
    pub rows: usize,
    /// Caveats and remarks, as sentences.
    pub notes: Vec<String>,
    /// Why the search was cut short, if it was.
    pub stopped: Option<Stop>,
}

impl Laws {
    /// No law yet.
    pub(crate) fn none(table: &Table, roles: &[Assigned], has_stated_errors: bool) -> Self {
        let report = |(column, assigned): (&Column, &Assigned)| ColumnReport {
            name: column.name.clone(),
            role: assigned.role,
            missing: column.values.iter().filter(|x| x.is_nan()).count(),
            error: None,
        };
        let mut found = Self {
            columns: table.columns().iter().zip(roles).map(report).collect(),
            variables: Vec::new(),
            laws: Vec::new(),
            codimension: 0,
            has_stated_errors,
            is_cloud: false,
            dense: None,
            rows: table.height(),
            notes: Vec::new(),
            stopped: None,
        };
        found.variables = found.measurements();
        let spreads = || {
            found
                .variables
                .iter()
                .map(|&j| spread(&table.columns()[j].values))
        };
        let is_even =
            spreads().fold(0.0, f64::max) <= LOPSIDED * spreads().fold(f64::MAX, f64::min);
        found.is_cloud = is_even && (found.is_plain() || found.variables.len() <= SPACE);
        found
    }

    pub(crate) fn measurements(&self) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&j| self.columns[j].role == Role::Measurement)
            .collect()
    }

    /// Whether the table is a plain cloud of points: measurements without gaps, and nothing else
    /// that varies.
    pub fn is_plain(&self) -> bool {
        self.columns.iter().all(|column| match column.role {
            Role::Measurement => column.missing == 0,
            role => matches!(role, Role::Ignored | Role::Constant),
        })
    }

    /// The rows of the table that have every variable, and their points. If there are not two such
    /// rows, these are all rows, with each gap filled by the median of its column.
    pub fn points(&self, table: &Table) -> Result<(Vec<usize>, PointCloud)> {
        let rows = table.complete_rows(&self.variables);
        if rows.len() > 1 || table.height() == rows.len() {
            let cloud = table.cloud(&rows, &self.variables)?;
            return Ok((rows, cloud));
        }
        let filled = |&j: &usize| {
            let Column { name, values, .. } = &table.columns()[j];
            let median = quantile_of(values.iter().copied(), 0.5);
            Column::numbers(
                name,
                values
                    .iter()
                    .map(|&x| if x.is_nan() { median } else { x })
                    .collect(),
            )
        };
        let filled = Table::new(self.variables.iter().map(filled).collect())?;
        let (rows, columns): (Vec<_>, Vec<_>) = (
            (0..table.height()).collect(),
            (0..self.variables.len()).collect(),
        );
        let cloud = filled.cloud(&rows, &columns)?;
        Ok((rows, cloud))
    }

    /// The rows that some law misses grossly.
    pub fn outliers(&self) -> Vec<usize> {
        let mut rows: Vec<_> = self
            .laws
            .iter()
            .flat_map(|law| &law.outliers)
            .copied()
            .collect();
        rows.arrange();
        rows.dedup();
        rows
    }

    /// The names of the variables.
    pub fn names(&self) -> Vec<String> {
        self.variables
            .iter()
            .map(|&j| self.columns[j].name.clone())
            .collect()
    }

    /// The columns that occur in some law.
    pub fn tied(&self) -> Vec<usize> {
        let is_tied = |j: &usize| self.laws.iter().any(|law| law.columns.contains(j));
        self.variables.iter().copied().filter(is_tied).collect()
    }
}

/// What became of one column.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ColumnReport {
    /// Its name.
    pub name: String,
    /// Its role, as stated or as read from its values.
    pub role: Role,
    /// The number of rows in which it has no value.
    pub missing: usize,
    /// The standard deviation of a typical cell, if a law shows it: at least that of the rounding.
    pub error: Option<f64>,
}

/// An equation that the rows satisfy.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Law {
    /// The polynomial. It is `firm` if the law is supported, and else tentative.
    pub generator: Generator,
    /// For each of its terms, the standard error of the coefficient when all but one are fitted.
    /// Empty if the dense search alone vouches for the law.
    pub standard_errors: Vec<f64>,
    /// The law as a person would write it, such as `depth*(x + y) = 200*z`.
    pub formula: String,
    /// The columns that it ties.
    pub columns: Vec<usize>,
    /// The number of rows that have those columns, gross errors included.
    pub rows: usize,
    /// The rows that it misses grossly.
    pub outliers: Vec<usize>,
    /// A column that the others predict, and the scatter of the prediction in a typical row.
    pub scatter: Option<(usize, f64)>,
    /// The nats by which it shortens the table against the best rival explanation. `None` for a
    /// fixed distance, and if the dense search alone vouches for it.
    pub evidence: Option<f64>,
    /// Whether the printed digits, or the stated errors, explain its residuals.
    pub within_errors: bool,
    /// Why it is only tentative.
    pub doubt: Option<String>,
}

impl Law {
    /// Whether it is a generator of the dense search, taken as it is.
    pub fn is_dense(&self) -> bool {
        self.standard_errors.is_empty()
    }
}

/// The dense search, on the rows that have every one of its columns.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Dense {
    /// Its columns.
    pub columns: Vec<usize>,
    /// Its rows.
    pub rows: Vec<usize>,
    /// Its result, without the generators that the judge refused.
    pub ideal: Ideal,
    /// Whether its generators cut out what the laws do.
    pub agrees: bool,
}
