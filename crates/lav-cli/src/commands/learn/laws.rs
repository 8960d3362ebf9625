//! The sparse laws of a table, in the opening sentence and below it.

use lav_laws::{Law, Laws};
use lav_learn::Findings;
use lav_learn::words::counted;

use super::{opening, summary};
use crate::commands::table::text;

/// The terminal shows this many laws.
const SHOWN: usize = 12;

/// The laws, if the equations are these and some are sparse.
fn sparse(found: &Findings) -> Option<&Laws> {
    let all = found
        .laws
        .as_ref()
        .filter(|all| !all.laws.iter().all(Law::is_dense))?;
    let is_stated = found.equations.value.as_ref()?.len() == all.laws.len();
    is_stated.then_some(all)
}

/// The opening sentence, unless the rows have a shape or a name that says more.
pub(super) fn sentence(found: &Findings) -> Option<String> {
    let all = sparse(found)?;
    let laws = &all.laws[..];
    let has_shape =
        found.estimates.shape.is_some() && !opening::leads_with_law(found) && laws.len() == 1;
    let is_union = found
        .components
        .value
        .as_ref()
        .is_some_and(|all| all.len() > 1);
    if (has_shape || is_union || !found.matches.is_empty()) && all.is_cloud {
        return None;
    }
    let tied = all.tied();
    let names: Vec<_> = tied.iter().map(|&j| all.columns[j].name.as_str()).collect();
    let place = opening::columns(&names, all.variables.len());
    let free = match all.variables.len() - tied.len() {
        0 => String::new(),
        1 => "; no law ties the other measurement".into(),
        count => format!("; no law ties the other {count} measurements"),
    };
    let hedge = if laws.iter().any(|law| law.generator.firm) {
        ""
    } else {
        "seem to "
    };
    let rows = |kept: usize, total: usize| match total - kept {
        0 => format!("all {total} rows"),
        _ => format!("{kept} of the {total} rows"),
    };
    Some(match laws {
        [law] => format!(
            "In {place}, {} {hedge}obey the law {}, {}{free}.",
            rows(law.rows - law.outliers.len(), law.rows),
            law.formula,
            text::closeness(law, all)
        ),
        _ => {
            let exact = match laws.iter().filter(|law| law.within_errors).count() {
                0 => "roughly".into(),
                count if count == laws.len() => text::closeness(&laws[0], all),
                count => format!("{count} of them as closely as the cells are known"),
            };
            format!(
                "In {place}, the {} {hedge}obey {}, {exact}{free}.",
                counted(all.rows, "row"),
                counted(laws.len(), "law")
            )
        }
    })
}

/// Each law with what it rests on. `rows` has the number in the file of each row of the table.
pub(super) fn listing(found: &Findings, rows: &[usize]) -> Option<String> {
    let all = sparse(found)?;
    let laws = &all.laws[..];
    let mut lines = String::new();
    for (place, law) in laws.iter().enumerate().take(SHOWN) {
        lines += &summary::paragraph(["laws", ""][place.min(1)], &law.formula);
        lines += &summary::paragraph("", &format!("· {}", text::remark(law, all, rows)));
    }
    if laws.len() > SHOWN {
        lines += &summary::paragraph(
            "",
            &format!(
                "and {} more; --json and --report list all",
                laws.len() - SHOWN
            ),
        );
    }
    Some(lines)
}
