//! Columns and laws in words.

use lav_core::Role;
use lav_laws::{Law, Laws};
use lav_learn::Status;
use lav_learn::words::{self, counted};

use crate::output::number;

/// The most columns of one role that are named, and the most rows that are listed.
const NAMED: usize = 6;
const LISTED: usize = 6;

/// The roles, unless every column is a measurement without gaps.
pub(crate) fn roles(laws: &Laws) -> Option<String> {
    let some = |names: Vec<&str>| match names.len() {
        0 => None,
        1..=NAMED => Some(names.join(", ")),
        count => Some(format!(
            "{} and {} more",
            names[..NAMED - 1].join(", "),
            count + 1 - NAMED
        )),
    };
    let others = [
        Role::Id,
        Role::Time,
        Role::Class,
        Role::Constant,
        Role::Text,
        Role::Ignored,
    ];
    let of_role = |role: Role| {
        let own = laws.columns.iter().filter(|column| column.role == role);
        Some(format!(
            "{}: {}",
            role.name(),
            some(own.map(|column| column.name.as_str()).collect())?
        ))
    };
    let measured = laws.variables.iter().map(|&j| &laws.columns[j]);
    let gaps = some(
        measured
            .filter(|c| c.missing > 0)
            .map(|c| c.name.as_str())
            .collect(),
    );
    let mut parts: Vec<_> = others.into_iter().filter_map(of_role).collect();
    parts.extend(gaps.map(|names| format!("with gaps: {names}")));
    let count = counted(laws.variables.len(), "measurement");
    (!parts.is_empty()).then(|| format!("{count}; {}", parts.join("; ")))
}

/// How closely a law holds: "to the printed digits", "to within 0.12 in x".
pub(crate) fn closeness(law: &Law, laws: &Laws) -> String {
    match law.scatter {
        Some((_, 0.0)) => "exactly".into(),
        _ if law.within_errors => format!(
            "within the {}",
            if laws.has_stated_errors {
                "stated errors"
            } else {
                "printed digits"
            }
        ),
        Some((column, scatter)) => format!(
            "to about {} in {}",
            number(scatter, 2),
            laws.columns[column].name
        ),
        None => format!("to about {}", number(law.generator.residual, 2)),
    }
}

/// Its status, its closeness, the rows that it rests on and those of the file that miss it.
pub(crate) fn remark(law: &Law, laws: &Laws, rows: &[usize]) -> String {
    let status = Status::of(&law.generator).name();
    let mut text = format!("[{status}] {}, in ", closeness(law, laws));
    text += &match law.outliers.len() {
        0 => counted(law.rows, "row"),
        count => {
            let listed: Vec<_> = law.outliers.iter().take(LISTED).map(|&i| rows[i]).collect();
            let more = if count > LISTED { ", …" } else { "" };
            format!(
                "{} of {} rows (not {}{more})",
                law.rows - count,
                law.rows,
                words::list(&listed)
            )
        }
    };
    text + &law
        .doubt
        .as_ref()
        .map_or_else(String::new, |doubt| format!("; {doubt}"))
}
