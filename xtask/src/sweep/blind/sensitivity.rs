//! Each threshold halved and doubled, on generated shapes.

use lav_ideal::thresholds::ALL;
use rayon::prelude::*;

use super::grade::{self, Grade};
use super::{Case, map_cases};
use crate::sweep::{Args, Findings};
use crate::{Result, docs};

/// The numbers of right and of wrong supported answers.
fn supported(cases: &[Case]) -> Result<[i64; 2]> {
    let grades = |case| Ok(grade::all(case, &Case::learn(case, false)?, false));
    let grades: Vec<_> = cases
        .par_iter()
        .map(grades)
        .collect::<lav_core::Result<_>>()?;
    let count = |wanted| {
        grades
            .iter()
            .flatten()
            .filter(|&&g| g == Some(wanted))
            .count() as i64
    };
    Ok([Grade::RightSupported, Grade::WrongSupported].map(count))
}

pub(crate) fn run(args: &Args) -> Result<Findings> {
    let cases = map_cases(args, 3, Ok)?;
    let (defaults, tables) = (supported(&cases)?, cases.len());
    // For each threshold, halved and doubled: the change in the two numbers.
    let mut changes = vec![[[0; 2]; 2]; ALL.len()];
    for (threshold, change) in ALL.iter().zip(&mut changes) {
        for (change, doublings) in change.iter_mut().zip([-1, 1]) {
            threshold.scale(doublings);
            let counts = supported(&cases);
            threshold.scale(0);
            let counts = counts?;
            *change = [0, 1].map(|k| counts[k] - defaults[k]);
        }
    }
    let moved = ALL
        .iter()
        .zip(&changes)
        .filter(|(_, change)| **change != [[0; 2]; 2]);
    let rows: Vec<Vec<_>> = moved
        .map(|(threshold, change)| {
            let cells = change.as_flattened().iter().map(|n| format!("{n:+}"));
            [format!("`{}`", threshold.name), threshold.get().to_string()]
                .into_iter()
                .chain(cells)
                .collect()
        })
        .collect();
    let header = [
        "threshold",
        "value",
        "halved: right",
        "halved: wrong",
        "doubled: right",
        "doubled: wrong",
    ];
    let table = format!(
        "{}\nBy default, {} supported answers on {tables} tables are right and {} wrong. The other {} thresholds change neither.\n",
        docs::table(&header, &rows),
        defaults[0],
        defaults[1],
        ALL.len() - rows.len()
    );
    Ok(Findings {
        table,
        wrong: Vec::new(),
    })
}
