//! Each threshold halved and doubled, on generated shapes.
//!
//! Few tables depend on any one threshold. So several are changed at once, and only the tables whose
//! grades move are run again for each of them alone.

use lav_core::threshold::Threshold;
use rayon::prelude::*;

use super::grade::{self, Grade};
use super::{Case, map_cases};
use crate::sweep::{Args, Findings};
use crate::{Result, docs};

/// The thresholds that are changed together.
const TOGETHER: usize = 5;
/// The homology of wider tables takes too long.
const MOST_COLUMNS: usize = 4;

/// The stages that a crate's thresholds bear on, beyond the first four answers about a sample.
#[derive(Clone, Copy, PartialEq)]
enum Stages {
    Algebra,
    Laws,
    Homology,
}

/// The numbers of right and of wrong supported answers.
type Counts = [i64; 2];
/// A table, with its counts under the default thresholds.
type Graded<'a> = (&'a Case, Counts);

fn supported(cases: &[&Case], stages: Stages) -> Result<Vec<Counts>> {
    let homology = stages == Stages::Homology;
    let counts = |case: &&Case| {
        let found = match stages {
            Stages::Laws => case.learn(false)?,
            _ => case.learner(homology).learn(&case.table.cloud)?,
        };
        let grades = grade::all(case, &found, homology);
        let count = |wanted| grades.iter().filter(|&&g| g == Some(wanted)).count() as i64;
        Ok([Grade::RightSupported, Grade::WrongSupported].map(count))
    };
    let all = cases.par_iter().with_max_len(1).map(counts);
    Ok(all.collect::<lav_core::Result<_>>()?)
}

/// The tables whose counts differ from the default ones, with these thresholds scaled.
fn moved<'a>(
    (thresholds, doublings): (&[&Threshold], i32),
    defaults: &[Graded<'a>],
    stages: Stages,
) -> Result<Vec<(Graded<'a>, Counts)>> {
    let cases = Vec::from_iter(defaults.iter().map(|pair| pair.0));
    thresholds.iter().for_each(|t| t.scale(doublings));
    let counts = supported(&cases, stages);
    thresholds.iter().for_each(|t| t.scale(0));
    let pairs = defaults.iter().copied().zip(counts?);
    Ok(pairs.filter(|((_, old), new)| old != new).collect())
}

/// For each threshold, halved and doubled: the change in the two counts.
fn changes(thresholds: &[&Threshold], cases: &[&Case], stages: Stages) -> Result<Vec<[Counts; 2]>> {
    let defaults = Vec::from_iter(cases.iter().copied().zip(supported(cases, stages)?));
    let mut changes = vec![[[0; 2]; 2]; thresholds.len()];
    // Neighbours in the list often pull against each other, so they go into different sets.
    let sets = thresholds.len().div_ceil(TOGETHER);
    for (first, (side, doublings)) in (0..sets).flat_map(|k| [(k, (0, -1)), (k, (1, 1))]) {
        let places = Vec::from_iter((first..thresholds.len()).step_by(sets));
        let together = Vec::from_iter(places.iter().map(|&k| thresholds[k]));
        let suspects = moved((&together, doublings), &defaults, stages)?;
        let suspects = Vec::from_iter(suspects.into_iter().map(|pair| pair.0));
        for k in places {
            for ((_, old), new) in moved((&[thresholds[k]], doublings), &suspects, stages)? {
                (0..2).for_each(|j| changes[k][side][j] += new[j] - old[j]);
            }
        }
    }
    Ok(changes)
}

pub(crate) fn run(args: &Args) -> Result<Findings> {
    let crates = [
        ("lav-ideal", lav_ideal::THRESHOLDS, Stages::Algebra),
        ("lav-dim", lav_dim::THRESHOLDS, Stages::Algebra),
        ("lav-homotopy", lav_homotopy::THRESHOLDS, Stages::Algebra),
        ("lav-laws", lav_laws::THRESHOLDS, Stages::Laws),
        ("lav-topo", lav_topo::THRESHOLDS, Stages::Homology),
        ("lav-real", lav_real::THRESHOLDS, Stages::Homology),
        ("lav-homology", lav_homology::THRESHOLDS, Stages::Homology),
        ("lav-learn", lav_learn::THRESHOLDS, Stages::Homology),
    ];
    let cases = map_cases(args, 2, Ok)?;
    let is_telling = |case: &&Case| case.noise > 0 && case.table.cloud.width() <= MOST_COLUMNS;
    let cases = Vec::from_iter(cases.iter().filter(is_telling));
    let (mut rows, mut steady) = (Vec::new(), 0);
    for (name, thresholds, stages) in crates {
        for (threshold, change) in thresholds.iter().zip(changes(thresholds, &cases, stages)?) {
            let label = [
                format!("`{}`", threshold.name),
                name.into(),
                (threshold.get() as f32).to_string(),
            ];
            let cells = change.as_flattened().iter().map(|n| format!("{n:+}"));
            match change == [[0; 2]; 2] {
                true => steady += 1,
                false => rows.push(Vec::from_iter(label.into_iter().chain(cells))),
            }
        }
        eprintln!("{name} is done");
    }
    let header = [
        "threshold",
        "crate",
        "value",
        "halved: right",
        "halved: wrong",
        "doubled: right",
        "doubled: wrong",
    ];
    let table = format!(
        "{}\n{} tables. The other {steady} thresholds change neither count.\n",
        docs::table(&header, &rows),
        cases.len(),
    );
    Ok(Findings {
        table,
        wrong: Vec::new(),
    })
}
