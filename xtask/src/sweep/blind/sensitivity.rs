//! Each threshold halved and doubled, on generated shapes.

use lav_ideal::thresholds::ALL;

use super::grade::{self, Grade};
use super::{Case, each_case};
use crate::sweep::{Args, Findings};
use crate::{Result, docs};

/// The numbers of right and of wrong supported answers.
fn supported(case: &Case) -> Result<[i64; 2]> {
    let grades = grade::all(case, &case.learn(false)?, false);
    let count = |wanted| {
        grades
            .iter()
            .filter(|&&grade| grade == Some(wanted))
            .count() as i64
    };
    Ok([Grade::RightSupported, Grade::WrongSupported].map(count))
}

pub(crate) fn run(args: &Args) -> Result<Findings> {
    // For each threshold, halved and doubled: the change in the two numbers.
    let mut changes = vec![[[0; 2]; 2]; ALL.len()];
    let (mut defaults, mut tables) = ([0; 2], 0);
    each_case(args, 3, |case| {
        let default = supported(case)?;
        for (threshold, change) in ALL.iter().zip(&mut changes) {
            for (side, doublings) in [-1, 1].into_iter().enumerate() {
                threshold.scale(doublings);
                let counts = supported(case);
                threshold.scale(0);
                let counts = counts?;
                (0..2).for_each(|k| change[side][k] += counts[k] - default[k]);
            }
        }
        (0..2).for_each(|k| defaults[k] += default[k]);
        tables += 1;
        Ok(())
    })?;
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
