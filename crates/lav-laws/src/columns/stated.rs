//! Errors that the user states.

use std::str::FromStr;

use lav_core::{Error, Result, Table, ensure};

#[derive(Debug, Clone, PartialEq)]
enum Size {
    Absolute(f64),
    Relative(f64),
    Column(String),
}

/// Standard deviations of the cells, written as in `1%, x=0.05, y=y_err`.
///
/// Each item gives a column a number, a percentage of its values, or the column that holds its
/// errors. An item without a name applies to the columns that no other item names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Errors {
    named: Vec<(String, Size)>,
    others: Option<Size>,
}

impl FromStr for Errors {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut errors = Self::default();
        for item in text.split(',').map(str::trim) {
            let (name, size) = item.rsplit_once('=').unwrap_or(("", item));
            let (name, size) = (name.trim(), size.trim());
            let number = size.trim_end_matches('%').trim().parse::<f64>().ok();
            ensure!(
                number.map_or(!name.is_empty() && !size.is_empty(), |x| x.is_finite()
                    && x >= 0.0),
                "`{item}` is no error: write x=0.1, x=2% or x=COLUMN, with numbers from 0 up"
            );
            let size = match number {
                Some(percent) if size.ends_with('%') => Size::Relative(percent / 100.0),
                Some(level) => Size::Absolute(level),
                None => Size::Column(size.into()),
            };
            match name {
                "" => errors.others = Some(size),
                _ => errors.named.push((name.into(), size)),
            }
        }
        Ok(errors)
    }
}

fn find(table: &Table, name: &str) -> Result<usize> {
    let variable = &lav_poly::identifiers(&[name.to_owned()])[0];
    let mut columns = table.columns().iter();
    let found = columns.position(|c| !c.is_text() && (c.name == name || c.name == *variable));
    found.ok_or_else(|| {
        Error::Invalid(format!(
            "the errors name `{name}`, which is no column of numbers"
        ))
    })
}

impl Errors {
    /// Whether nothing is stated.
    pub fn is_empty(&self) -> bool {
        self.named.is_empty() && self.others.is_none()
    }

    /// One deviation for all cells, unless a column has its own.
    pub(crate) fn or_level(&self, level: Option<f64>) -> Self {
        Self {
            named: self.named.clone(),
            others: self.others.clone().or(level.map(Size::Absolute)),
        }
    }

    /// The columns that hold the errors of others. Any name that the table lacks is an error.
    pub(crate) fn holders(&self, table: &Table) -> Result<Vec<usize>> {
        let mut holders = Vec::new();
        for (name, size) in &self.named {
            find(table, name)?;
            if let Size::Column(holder) = size {
                holders.push(find(table, holder)?);
            }
        }
        Ok(holders)
    }

    /// The deviations in these rows of a column, if they are stated. One that is missing is NaN.
    pub(crate) fn of(&self, table: &Table, column: usize, rows: &[usize]) -> Option<Vec<f64>> {
        let own = (self.named.iter()).rfind(|(name, _)| find(table, name).ok() == Some(column));
        let cells = |j: usize| {
            rows.iter()
                .map(move |&i| table.columns()[j].values[i].abs())
        };
        Some(match own.map(|(_, size)| size).or(self.others.as_ref())? {
            Size::Absolute(level) => vec![*level; rows.len()],
            Size::Relative(share) => cells(column).map(|x| share * x).collect(),
            Size::Column(holder) => cells(find(table, holder).ok()?).collect(),
        })
    }
}
