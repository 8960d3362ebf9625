//! The role of each column, from its values and its name.
//!
//! Values alone cannot tell a class coded 1, 2, 3 from a small count, or a row counter from a
//! variable that was stepped evenly. Such a role is *provisional*: the column joins the search, and
//! is a measurement after all if a supported law needs it.

use lav_core::{Column, Role, Table};

/// Whole numbers with at most this many values may be the codes of classes.
const MOST_CODES: usize = 10;
/// A class has on average at least this many rows.
const CLASS_SIZE: usize = 5;
/// Fewer rows may count up by chance.
const FEWEST_COUNTED: usize = 5;

const TIME_WORDS: [&str; 9] = [
    "time",
    "timestamp",
    "datetime",
    "date",
    "epoch",
    "year",
    "day",
    "seconds",
    "frame",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Assigned {
    pub(crate) role: Role,
    pub(crate) provisional: bool,
}

impl Assigned {
    pub(crate) fn is_searched(self) -> bool {
        self.provisional || self.role == Role::Measurement
    }
}

/// The number of distinct values, counted up to one more than `limit`.
fn levels(values: impl Iterator<Item = f64>, limit: usize) -> usize {
    let mut seen = Vec::new();
    for x in values {
        if !seen.contains(&x) {
            seen.push(x);
        }
        if seen.len() > limit {
            break;
        }
    }
    seen.len()
}

fn assign(column: &Column) -> Assigned {
    let firm = |role| Assigned {
        role,
        provisional: false,
    };
    let provisional = |role| Assigned {
        role,
        provisional: true,
    };
    let values = || column.values.iter().copied().filter(|x| !x.is_nan());
    let steps = || values().zip(values().skip(1)).map(|(a, b)| b - a);
    let (count, levels) = (values().count(), levels(values(), MOST_CODES));
    if column.is_text() {
        return firm(match column.role {
            Some(role) if role != Role::Measurement => role,
            _ if CLASS_SIZE * column.labels.len() <= count => Role::Class,
            _ => Role::Text,
        });
    }
    if levels < 2 && column.role.is_none_or(|role| role == Role::Measurement) {
        return firm(Role::Constant);
    }
    if let Some(role) = column.role {
        return firm(role);
    }
    let is_whole = values().all(|x| x.fract() == 0.0);
    let name = column.name.to_lowercase();
    let is_timed =
        (name.split(|c: char| !c.is_alphabetic())).any(|word| TIME_WORDS.contains(&word));
    if is_whole && levels == 2 && count >= 2 * CLASS_SIZE {
        firm(Role::Class)
    } else if is_whole && levels <= MOST_CODES && count >= CLASS_SIZE * levels {
        provisional(Role::Class)
    } else if is_timed && steps().all(|step| step >= 0.0) {
        provisional(Role::Time)
    } else if is_whole && count >= FEWEST_COUNTED && steps().all(|step| step == 1.0) {
        provisional(Role::Id)
    } else {
        firm(Role::Measurement)
    }
}

pub(crate) fn roles(table: &Table) -> Vec<Assigned> {
    let mut roles: Vec<_> = table.columns().iter().map(assign).collect();
    // A table with nothing else to relate is about these columns.
    if roles.iter().filter(|r| r.role == Role::Measurement).count() < 2 {
        for role in roles.iter_mut().filter(|role| role.provisional) {
            *role = Assigned {
                role: Role::Measurement,
                provisional: false,
            };
        }
    }
    roles
}
