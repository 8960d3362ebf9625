//! `lav learn`.

mod opening;
mod report;
mod scene;
mod shape;
mod summary;

use std::path::PathBuf;

use lav_core::Result;
use lav_ideal::Finder;
use lav_learn::{Findings, Learner};

use super::real_variety::object;
use crate::input::{PointsArgs, Sample};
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
    input: PointsArgs,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let sample = args.input.read(context)?;
    let mut finder = Finder::new().robust(args.robust);
    if let Some(degree) = args.max_degree {
        finder = finder.max_degree(degree);
    }
    if let Some(noise) = args.noise {
        finder = finder.noise(noise);
    }
    let mut learner = Learner::new().finder(finder).seed(context.seed);
    if let Some(limit) = context.time_limit {
        learner = learner.time_limit(limit);
    }
    let found = learner
        .control(context.control.clone())
        .learn(&sample.cloud)?;
    if let Some(why) = found.stopped {
        context.warn(format!("some stages are unfinished: {why}"));
    }
    if let Some(path) = &args.labels {
        lav_io::write_atomic(path, labels(&sample, &found).as_bytes())?;
    }
    if let Some(path) = &args.report {
        let page = report::page(&args.input.points, &sample, &found, context);
        lav_io::write_atomic(path, page.as_bytes())?;
    }
    let output = Output::new(
        summary::text(&sample, &found),
        object(found.record(&sample.cloud, |i| sample.rows[i])),
    );
    Ok(output.with_figure(context, || {
        figures::findings::overview(&sample.cloud, &found)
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
