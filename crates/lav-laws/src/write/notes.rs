//! Remarks on a search, as sentences.

use lav_core::Table;

use crate::columns::data::Data;
use crate::laws::ColumnReport;
use crate::search::logarithmic::Logarithmic;

/// The first few columns with their roles.
pub(crate) fn roles(columns: &[ColumnReport]) -> String {
    const SHOWN: usize = 6;
    let roles: Vec<_> = columns
        .iter()
        .take(SHOWN)
        .map(|c| format!("{} is {}", c.name, c.role.name()))
        .collect();
    roles.join(", ") + if columns.len() > SHOWN { ", …" } else { "" }
}

pub(crate) fn logarithmic(pair: &Logarithmic, data: &Data, table: &Table) -> String {
    let [x, y] = [pair.x, pair.y].map(|j| &table.columns()[data.variables[j].column].name);
    match pair.is_power {
        true => format!(
            "{y} is proportional to {x}^{:.4}, which is not algebraic.",
            pair.slope
        ),
        false => format!("{y} is a logarithm of {x}, which is not algebraic."),
    }
}

pub(crate) fn sample(data: &Data, table: &Table) -> Option<String> {
    let (taken, all) = (data.rows.len(), table.height());
    (taken < all).then(|| {
        format!("Sparse laws were sought in {taken} of the {all} rows, and checked on all.")
    })
}
