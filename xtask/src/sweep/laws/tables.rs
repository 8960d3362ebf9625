//! Other people's tables: the measured ones that the rules were chosen on, and public ones that
//! an independent script has searched for arithmetic identities.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use lav_core::{Column, Seed, Table};
use lav_laws::{Law, LawFinder};
use lav_learn::Learner;
use rayon::prelude::*;

use super::super::{Args, Findings};
use super::{folder, share};
use crate::{Result, docs};

/// The laws of one table that are listed.
const LISTED: usize = 3;

fn read(path: &Path) -> lav_core::Result<Table> {
    Ok(lav_io::Reader::new().open(path)?.table()?.table)
}

pub(in crate::sweep) fn measured(args: &Args) -> Result<Findings> {
    let entries = std::fs::read_dir(folder()?)?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names = entries.collect::<Result<Vec<_>>>()?;
    names.retain(|name| !["README.md", "feynman.csv"].contains(&name.as_str()) && args.wants(name));
    names.sort();
    let mut rows = Vec::new();
    for name in names {
        let start = Instant::now();
        let found = Learner::new().learn_table(&read(&folder()?.join(&name))?)?;
        let laws = found.laws.as_ref().map_or(&[][..], |all| &all.laws);
        let laws = &laws[..laws.len().min(found.refitted().count())];
        let line = |law: &Law| {
            let mark = if law.generator.firm {
                ""
            } else {
                " (tentative)"
            };
            match law.formula.len() <= 60 {
                true => format!("`{}`{mark}", law.formula),
                false => format!("one of degree {}{mark}", law.generator.degree),
            }
        };
        let stated = match laws.len() {
            0 => "none".into(),
            1..=LISTED => laws.iter().map(line).collect::<Vec<_>>().join("; "),
            count => format!(
                "{count}, of which {} supported",
                laws.iter().filter(|law| law.generator.firm).count()
            ),
        };
        let dimension = found.dimension.value.map_or("–".into(), |d| d.to_string());
        rows.push(vec![
            format!("`{name}`"),
            stated,
            dimension,
            format!("{:.1} s", start.elapsed().as_secs_f64()),
        ]);
    }
    let table = docs::table(&["table", "laws", "dimension", "time"], &rows);
    Ok(Findings {
        table,
        wrong: Vec::new(),
    })
}

/// Each column in an order of its own.
fn shuffled(table: &Table) -> lav_core::Result<Table> {
    let column = |(j, column): (usize, &Column)| {
        let order = Seed::new(1)
            .stream(j as u64)
            .choose(table.height(), table.height());
        let mut mixed = column.clone();
        mixed.values = order.iter().map(|&i| column.values[i]).collect();
        mixed
    };
    Table::new(table.columns().iter().enumerate().map(column).collect())
}

/// Whether supported laws tie the columns of one of the identities, and a law of the shuffled table.
fn try_table(path: &Path, identities: &[&str]) -> lav_core::Result<(bool, Option<String>)> {
    let table = match read(path) {
        Ok(table) => table,
        Err(error) => {
            eprintln!("refused {}: {error}", path.display());
            return Ok((false, None));
        }
    };
    let found = LawFinder::new().find(&table)?;
    let firm: Vec<_> = found
        .laws
        .iter()
        .filter(|law| law.generator.firm && law.within_errors)
        .collect();
    let is_tied = |name: &str| {
        firm.iter()
            .flat_map(|law| &law.columns)
            .any(|&j| found.columns[j].name == name)
    };
    let is_found = identities
        .iter()
        .any(|identity| identity.split(',').all(is_tied));
    if !is_found {
        let formulas: Vec<_> = found
            .laws
            .iter()
            .map(|law| format!("{:.80}", law.formula))
            .collect();
        eprintln!(
            "missed {} {:?}: {formulas:?}",
            path.display(),
            &identities[..identities.len().min(LISTED)]
        );
    }
    let mixed = LawFinder::new().find(&shuffled(&table)?)?;
    let wrong = mixed.laws.iter().find(|law| law.generator.firm);
    Ok((
        is_found,
        wrong.map(|law| format!("{} shuffled: {}", path.display(), law.formula)),
    ))
}

/// An odd first seed takes the half that the rules were chosen on.
pub(in crate::sweep) fn public(args: &Args) -> Result<Findings> {
    let place = args.peer_folder().join("tables");
    if !place.join("index.tsv").exists() {
        let python = crate::bench::peers::python(&args.peer_folder())?;
        let script = crate::root().join("xtask/peers/tables.py");
        if !Command::new(python)
            .arg(script)
            .arg(&place)
            .status()?
            .success()
        {
            return Err("the public tables could not be written".into());
        }
    }
    let index = std::fs::read_to_string(place.join("index.tsv"))?;
    let half = if args.first_seed.is_multiple_of(2) {
        "1"
    } else {
        "0"
    };
    let lines = index
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let tables: Vec<_> = lines
        .filter(|cells| cells.len() > 2 && cells[1] == half && args.wants(cells[0]))
        .collect();
    let run = |cells: &Vec<&str>| try_table(&place.join(format!("{}.csv", cells[0])), &cells[2..]);
    let outcomes = tables
        .par_iter()
        .map(run)
        .collect::<lav_core::Result<Vec<_>>>()?;
    let found = outcomes.iter().filter(|outcome| outcome.0).count();
    let wrong: Vec<_> = outcomes
        .into_iter()
        .filter_map(|outcome| outcome.1)
        .collect();
    let row = vec![
        share(found, tables.len()),
        format!("{} of {}", wrong.len(), tables.len()),
    ];
    let table = docs::table(
        &[
            "an identity is found and supported",
            "a supported law after shuffling",
        ],
        &[row],
    );
    Ok(Findings { table, wrong })
}
