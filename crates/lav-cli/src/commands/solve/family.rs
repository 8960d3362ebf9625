//! `lav solve --parameters … --values …`.
//!
//! On a cluster, a run with `--batch` solves a range of rows, and one with `--batches` only reports.

use std::collections::BTreeMap;
use std::path::Path;

use lav_core::{Error, PointCloud, Result, ensure};
use lav_homotopy::{Family, GenericMember, Solutions, Solver};
use lav_learn::words::counted;
use lav_poly::SystemFile;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::args::Args;
use super::json::listed;
use super::text::{LINES, start_name};
use crate::figures::solutions::{Member, members};
use crate::input::{self, Layout};
use crate::output::number;
use crate::output::object;
use crate::{Context, Output};

/// The answer for one row of values.
#[derive(Serialize, Deserialize)]
struct Instance {
    /// The row of the table, from 1.
    row: usize,
    values: Vec<f64>,
    count: usize,
    real_count: usize,
    complete: bool,
    reason: Option<String>,
    /// Whether some solutions lie on a curve or a larger set.
    positive_dimensional: bool,
    solutions: Vec<Value>,
}

#[derive(Serialize)]
struct Answer<'a> {
    variables: &'a [String],
    parameters: &'a [String],
    generic: &'a GenericMember,
    complete: bool,
    #[serde(skip)]
    instances: &'a [Instance],
}

/// What a worker returns.
#[derive(Serialize)]
struct Part {
    total: usize,
    generic: Option<Vec<u64>>,
    batch: Vec<Instance>,
}

/// For each parameter its column: the one of its name, or else the one in its place.
fn columns(table: &PointCloud, parameters: &[String]) -> Result<Vec<usize>> {
    let names = lav_poly::identifiers(table.names());
    let named: Vec<_> = parameters
        .iter()
        .map(|p| names.iter().position(|name| name == p))
        .collect();
    if named.iter().all(Option::is_some) {
        return Ok(named.into_iter().flatten().collect());
    }
    ensure!(
        names.len() == parameters.len()
            && named
                .iter()
                .enumerate()
                .all(|(k, found)| found.is_none_or(|i| i == k)),
        "the columns are {}, but the parameters are {}; name a column after each",
        names.join(", "),
        parameters.join(", ")
    );
    Ok((0..names.len()).collect())
}

fn read_json<T: DeserializeOwned>(path: &Path, context: &Context) -> Result<T> {
    serde_json::from_slice(&input::bytes(path, context)?)
        .map_err(|_| Error::Invalid("the workers' results are damaged".into()))
}

pub(super) fn run(
    args: &Args,
    file: &SystemFile,
    parameters: &[String],
    table: &Path,
    solver: &Solver,
    context: &Context,
) -> Result<Output> {
    let sample = Layout::default().read(table, false, context)?;
    let columns = columns(&sample.cloud, parameters).map_err(input::at(table))?;
    let rows: Vec<Vec<_>> = sample
        .cloud
        .points()
        .map(|point| columns.iter().map(|&i| point[i]).collect())
        .collect();
    let words: Option<Vec<u64>> = args
        .generic
        .as_ref()
        .map(|path| read_json(path, context))
        .transpose()?;
    let family = if file.rounded {
        Family::resume(
            solver,
            &file.system.to_complex(),
            parameters,
            &rows,
            words.as_deref(),
        )
    } else {
        Family::resume(solver, &file.system, parameters, &rows, words.as_deref())
    };
    let family = family.map_err(input::at(&args.system))?;
    let lists_solutions = !context.is_text_only || context.wants_figure;
    let solve = |first: usize, end: usize| -> Result<Vec<_>> {
        let instance = |(found, k): (Solutions, usize)| Instance {
            row: sample.rows[k],
            values: rows[k].clone(),
            count: found.solutions.len(),
            real_count: found.real().count(),
            complete: found.complete,
            positive_dimensional: found.underdetermined
                || !found.non_isolated.is_empty() && !found.undecided,
            solutions: match lists_solutions {
                true => listed(&found, None, args.real).iter().map(object).collect(),
                false => Vec::new(),
            },
            reason: found.reason,
        };
        let chosen = &rows[first.min(rows.len())..end.min(rows.len())];
        Ok(family
            .solve(chosen)?
            .into_iter()
            .zip(first..)
            .map(instance)
            .collect())
    };
    if let Some(range) = &args.cluster.batch {
        let batch = solve(range.start as usize, range.end as usize)?;
        let text = format!("{} of {} rows", batch.len(), rows.len());
        let generic = family.to_words().filter(|_| words.is_none());
        return Ok(Output::new(
            text,
            object(&Part {
                total: rows.len(),
                generic,
                batch,
            }),
        ));
    }
    let instances = match &args.cluster.batches {
        Some(path) => read_json(path, context)?,
        None => solve(0, rows.len())?,
    };
    let shortfall = shortfall(&instances);
    shortfall
        .iter()
        .for_each(|why| context.warn(format!("the list is incomplete {why}")));
    let answer = Answer {
        variables: family.unknowns(),
        parameters,
        generic: family.generic(),
        complete: shortfall.is_none(),
        instances: &instances,
    };
    let mut lines = text(&answer, args.all);
    lines.extend(shortfall.map(|why| format!("Incomplete {why}")));
    let figure = || {
        members(
            &instances.iter().map(member).collect::<Vec<_>>(),
            parameters,
            family.unknowns(),
        )
    };
    let mut output = Output::new(lines.join("\n"), object(&answer)).with_figure(context, figure);
    // The solutions are moved, as they are nearly all of the memory.
    let entry = |mut instance: Instance| {
        let solutions = std::mem::take(&mut instance.solutions);
        let mut entry = object(instance);
        entry["solutions"] = Value::Array(solutions);
        entry
    };
    output.json["instances"] = Value::Array(instances.into_iter().map(entry).collect());
    Ok(output)
}

fn member(instance: &Instance) -> Member<'_> {
    let real = instance
        .solutions
        .iter()
        .filter(|solution| solution["real"] == true);
    let point = |solution: &Value| {
        let coordinates = solution["point"].as_array().into_iter().flatten();
        coordinates
            .map(|z| z[0].as_f64().unwrap_or(f64::NAN))
            .collect()
    };
    Member {
        values: &instance.values,
        real_points: real.map(point).collect(),
        complete: instance.complete,
    }
}

fn shortfall(instances: &[Instance]) -> Option<String> {
    let mut open = instances.iter().filter(|instance| !instance.complete);
    let first = open.next()?;
    let reason = first.reason.as_deref().unwrap_or("paths failed");
    Some(format!(
        "in {}, first in row {}: {reason}",
        counted(1 + open.count(), "row"),
        first.row
    ))
}

fn text(answer: &Answer, all: bool) -> Vec<String> {
    let Answer {
        generic,
        instances,
        parameters,
        ..
    } = answer;
    let how = match generic.trace_passed {
        Some(true) => "by monodromy; the trace test passed".into(),
        Some(false) => "by monodromy; the trace test did not pass".into(),
        None => format!("from a {} start", start_name(generic.start)),
    };
    let mut lines = vec![format!(
        "{}{} for generic {} ({how})",
        if generic.complete { "" } else { "At least " },
        counted(generic.count, "isolated solution"),
        parameters.join(", ")
    )];
    let kind = |i: &Instance| {
        (
            !i.complete,
            std::cmp::Reverse(i.count),
            i.real_count,
            i.positive_dimensional,
        )
    };
    let counts = |instance: &Instance| {
        format!(
            "{}{}, {} real{}",
            if instance.complete { "" } else { "at least " },
            counted(instance.count, "solution"),
            instance.real_count,
            if instance.positive_dimensional {
                ", besides a curve or a larger set"
            } else {
                ""
            }
        )
    };
    let values = |instance: &Instance| {
        let pairs = parameters.iter().zip(&instance.values);
        pairs
            .map(|(name, &value)| format!("{name} = {}", number(value, 6)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    if all || instances.len() <= LINES {
        lines.extend(
            instances
                .iter()
                .map(|instance| format!("  {}: {}", values(instance), counts(instance))),
        );
        return lines;
    }
    let mut kinds = BTreeMap::new();
    for instance in *instances {
        kinds.entry(kind(instance)).or_insert((0, instance)).0 += 1;
    }
    let width = instances.len().to_string().len();
    lines.push(format!("Of {}:", counted(instances.len(), "row")));
    lines.extend(kinds.values().map(|(rows, first)| {
        format!(
            "  {rows:>width$} with {}, as in row {}",
            counts(first),
            first.row
        )
    }));
    lines.push("--all lists the rows, and --json their solutions.".into());
    lines
}
