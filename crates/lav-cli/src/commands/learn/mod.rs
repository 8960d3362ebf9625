//! `lav learn`.

mod laws;
mod opening;
mod report;
mod scene;
mod shape;
mod summary;

use std::path::PathBuf;
use std::time::Duration;

use lav_core::Result;
use lav_ideal::Finder;
use lav_learn::{Findings, Learner};

use super::table::{Part, TableArgs};
use crate::input::{PointsArgs, Sample};
use crate::output::object;
use crate::output::writable_path;
use crate::{Context, Output, figures};

/// Say what variety the points lie on: dimension, equations, degree, components, homology
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lav learn datasets/so3.csv\n  \
    lav learn datasets/riddle_40.csv --projective --report riddle.html")]
pub(crate) struct Args {
    /// Search for equations up to this degree [default: as far as the sample allows]
    #[arg(long, value_name = "D")]
    max_degree: Option<usize>,
    /// Standard deviation of the error in each coordinate [default: estimated]
    #[arg(long, value_name = "SIGMA", allow_hyphen_values = true)]
    noise: Option<f64>,
    /// Set outliers aside
    #[arg(long)]
    robust: bool,
    /// Write the answers, equations and figures as one HTML page
    #[arg(long, value_name = "FILE.html", value_parser = writable_path)]
    report: Option<PathBuf>,
    /// Write each row's component as CSV
    #[arg(long, value_name = "FILE.csv", value_parser = writable_path)]
    labels: Option<PathBuf>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    input: PointsArgs,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let mut finder = Finder::new().robust(args.robust);
    if let Some(degree) = args.max_degree {
        finder = finder.max_degree(degree);
    }
    if let Some(noise) = args.noise {
        finder = finder.noise(noise);
    }
    let learner = Learner::new().finder(finder).errors(args.table.errors());
    let learner = learner.seed(context.seed).control(context.control.clone());
    let within = |limit: Option<Duration>| match limit {
        Some(limit) => learner.clone().time_limit(limit),
        None => learner.clone(),
    };
    if args.input.projective {
        let sample = args.input.read(context)?;
        let found = within(context.time_limit).learn(&sample.cloud)?;
        return deliver(args, (&sample, None), &found, context);
    }
    args.table.run(&args.input, context, |part| {
        let limit = part.time_limit.filter(|_| args.table.is_used());
        let found = within(limit.or(context.time_limit)).learn_table(&part.table)?;
        let laws = found.laws.as_ref().expect("a table has laws");
        let (rows, cloud) = laws.points(&part.table)?;
        let rows = rows.iter().map(|&i| part.rows[i]).collect();
        deliver(args, (&Sample { cloud, rows }, Some(part)), &found, context)
    })
}

/// Writes the files that are asked for, and states the findings.
fn deliver(
    args: &Args,
    (sample, part): (&Sample, Option<&Part>),
    found: &Findings,
    context: &Context,
) -> Result<Output> {
    if let Some(why) = found.stopped {
        context.warn(format!("some stages are unfinished: {why}"));
    }
    let rows = part.map_or(&sample.rows, |part| &part.rows);
    let output = Output::new(
        summary::text(sample, found, rows),
        object(found.record(&sample.cloud, |i| rows[i])),
    );
    if part.is_some_and(|part| !part.is_whole) {
        return Ok(output);
    }
    if let Some(path) = &args.labels {
        lav_io::write_atomic(path, labels(sample, found).as_bytes())?;
    }
    if let Some(path) = &args.report {
        let page = report::page(&args.input.points, (sample, part), found, context);
        lav_io::write_atomic(path, page.as_bytes())?;
    }
    Ok(output.with_figure(context, || {
        figures::findings::overview(&sample.cloud, found)
    }))
}

fn labels(sample: &Sample, found: &Findings) -> String {
    let mut csv = String::from("row,component,singular,outlier\n");
    for (i, (row, label)) in sample.rows.iter().zip(&found.labels).enumerate() {
        let [singular, outlier] =
            [&found.singular, &found.outliers].map(|set| set.binary_search(&i).is_ok());
        let label = label.map_or_else(String::new, |label| label.to_string());
        csv += &format!("{row},{label},{singular},{outlier}\n");
    }
    csv
}
