//! Columns and laws in the layout of `lav learn --json` and `lav equations --json`.

use serde::Serialize;

use crate::{ColumnReport, Law, Laws};

/// What became of a column, ready to serialise.
#[derive(Debug, Serialize)]
pub struct ColumnRecord<'a> {
    name: &'a str,
    role: &'static str,
    missing: usize,
    error: Option<f64>,
}

/// What an equation has as a law of a table, ready to serialise.
#[derive(Debug, Serialize)]
pub struct LawRecord<'a> {
    formula: &'a str,
    rows: usize,
    outlier_rows: Vec<usize>,
    scatter: Option<Scatter<'a>>,
    evidence: Option<f64>,
    within_errors: bool,
    doubt: Option<&'a str>,
}

#[derive(Debug, Serialize)]
struct Scatter<'a> {
    column: &'a str,
    value: f64,
}

impl<'a> ColumnRecord<'a> {
    /// A coordinate of a cloud of points.
    pub fn coordinate(name: &'a String) -> Self {
        let role = lav_core::Role::Measurement.name();
        Self {
            name,
            role,
            missing: 0,
            error: None,
        }
    }
}

impl ColumnReport {
    /// Its entry under the key `columns`.
    pub fn record(&self) -> ColumnRecord<'_> {
        ColumnRecord {
            name: &self.name,
            role: self.role.name(),
            missing: self.missing,
            error: self.error,
        }
    }
}

impl Laws {
    /// The keys of one law. `row` gives the number by which a row is known to the reader.
    pub fn record<'a>(&'a self, law: &'a Law, row: impl Fn(usize) -> usize) -> LawRecord<'a> {
        LawRecord {
            formula: &law.formula,
            rows: law.rows,
            outlier_rows: law.outliers.iter().map(|&i| row(i)).collect(),
            scatter: law.scatter.map(|(j, value)| Scatter {
                column: &self.columns[j].name,
                value,
            }),
            evidence: law.evidence,
            within_errors: law.within_errors,
            doubt: law.doubt.as_deref(),
        }
    }
}
