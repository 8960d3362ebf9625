//! `lav project`.

use std::path::PathBuf;

use lav_core::{Result, numeric};
use lav_real::Projector;
use serde::Serialize;

use super::real_variety::{VarietyArgs, table_output};
use crate::input::{Layout, aligned};
use crate::output::{number, writable_path};
use crate::{Context, Output, figures};

/// Move noisy points onto a variety, each along its normal
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav project datasets/systems/trott.txt datasets/trott.csv -o clean.csv"
)]
pub(crate) struct Args {
    #[command(flatten)]
    variety: VarietyArgs,
    /// Table with one point per row; - is stdin
    #[arg(value_name = "POINTS")]
    points: PathBuf,
    /// Write the CSV here instead of to stdout
    #[arg(short, long, value_name = "FILE", value_parser = writable_path)]
    output: Option<PathBuf>,
    #[command(flatten)]
    layout: Layout,
}

#[derive(Serialize)]
struct Json<'a> {
    dimension: usize,
    distances: &'a [f64],
    median_distance: Option<f64>,
    unconverged_rows: Vec<usize>,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let (system, projective) = args.variety.system(context)?;
    let sample = args.layout.read(&args.points, projective, context)?;
    let cloud = aligned(sample.cloud, system.variables())?;
    let projector = Projector::new()
        .dimension(args.variety.dim)
        .seed(context.seed);
    let projection = projector
        .control(context.control.clone())
        .project(&system, &cloud)?;
    let rows = sample.rows.iter().zip(&projection.converged);
    let lost: Vec<_> = rows
        .filter(|(_, converged)| !**converged)
        .map(|(row, _)| *row)
        .collect();
    if let Some(first) = lost.first() {
        context.warn(format!(
            "{} of {} points did not reach the variety and are left as they were (the first is in \
             row {first}); `lav nearest` searches from anywhere",
            lost.len(),
            cloud.len()
        ));
    }
    let mut moves: Vec<_> = projection
        .distances
        .iter()
        .copied()
        .filter(|d| !d.is_nan())
        .collect();
    let median = numeric::median(&mut moves);
    let summary = median.map_or("No point reached the variety.".into(), |median| {
        format!(
            "{} points moved onto a variety of dimension {}, by {} in the median and {} at most.",
            moves.len(),
            projection.dimension,
            number(median, 3),
            number(numeric::max_abs(&moves), 3)
        )
    });
    let json = Json {
        dimension: projection.dimension,
        distances: &projection.distances,
        median_distance: median,
        unconverged_rows: lost,
    };
    let points = (Some(&projection.points), cloud.names());
    let output = table_output(points, args.output.as_deref(), &summary, json)?;
    Ok(output.with_figure(context, || {
        figures::real::moves(None, &cloud, &projection.points)
    }))
}
