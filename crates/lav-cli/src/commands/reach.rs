//! `lav reach`.

use std::path::PathBuf;

use lav_core::Result;
use lav_real::{Bottleneck, Cause, Reach, ReachFinder, RealVariety};
use serde::Serialize;

use super::real_variety::{BallArgs, VarietyArgs, backdrop, describe, point_text};
use crate::input::{Layout, aligned};
use crate::output::number;
use crate::output::object;
use crate::{Context, Output, figures};

/// Widths of bottlenecks listed in the text.
const LISTED: usize = 6;

/// Find the reach of a variety, with its sharpest bend and its bottlenecks
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav reach datasets/systems/trott.txt --plot reach.png\n  \
    lav reach datasets/systems/trott.txt --points datasets/trott.csv"
)]
pub(crate) struct Args {
    #[command(flatten)]
    variety: VarietyArgs,
    #[command(flatten)]
    ball: BallArgs,
    /// Search this many points of the variety; the time grows with the square
    #[arg(long, value_name = "N", default_value_t = 1500, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    search: u32,
    /// Give instead the paper's empirical reach of these points
    #[arg(long, value_name = "POINTS", conflicts_with_all = ["radius", "search"])]
    points: Option<PathBuf>,
    #[command(flatten)]
    layout: Layout,
}

#[derive(Serialize)]
struct Json<'a> {
    reach: f64,
    exact: bool,
    cause: Cause,
    bottleneck: Option<f64>,
    max_curvature: Option<f64>,
    max_curvature_point: Option<&'a Vec<f64>>,
    bottlenecks: &'a [Bottleneck],
    singular_points: &'a [Vec<f64>],
    dimension: Option<usize>,
    searched_points: usize,
    failed_paths: usize,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    if let Some(path) = &args.points {
        let (system, projective) = args.variety.system(context)?;
        let cloud = args.layout.read(path, projective, context)?.cloud;
        let cloud = aligned(cloud, system.variables())?;
        return super::reach_points::run(&system, &cloud, args.variety.dim, context);
    }
    let variety = args.variety.locate(&args.ball, context)?;
    let finder = ReachFinder::new()
        .points(args.search as usize)
        .seed(context.seed);
    let reach = finder.control(context.control.clone()).reach(&variety)?;
    if reach.failed_paths > 0 && !reach.exact {
        context.warn(format!(
            "{} paths failed on the critical equations",
            reach.failed_paths
        ));
    }
    let json = object(Json {
        reach: reach.value,
        exact: reach.exact,
        cause: reach.cause,
        bottleneck: reach.bottlenecks.first().map(|b| b.width),
        max_curvature: reach.max_curvature.as_ref().map(|c| c.value),
        max_curvature_point: reach.max_curvature.as_ref().map(|c| &c.point),
        bottlenecks: &reach.bottlenecks,
        singular_points: &reach.singular_points,
        dimension: (reach.cause != Cause::Empty).then_some(variety.dimension()),
        searched_points: reach.points,
        failed_paths: reach.failed_paths,
    });
    let mut output = Output::new(text(&variety, &reach), json);
    let backdrop = backdrop(&variety, context)?;
    output.figure = backdrop.map(|backdrop| figures::real::reach(&backdrop, &reach));
    Ok(output)
}

fn text(variety: &RealVariety, reach: &Reach) -> String {
    let why = match reach.cause {
        Cause::Empty => return "No real points were found, so nothing limits the reach.".into(),
        Cause::Curvature => "set by curvature",
        Cause::Bottleneck => "set by a bottleneck",
        Cause::Singularity => "there is a real singular point",
        Cause::Flat => "no bend and no bottleneck",
        _ => "two branches come this close, though no bottleneck was found there",
    };
    let value = match reach.value {
        f64::INFINITY => "infinite".into(),
        value if reach.exact => number(value, 8),
        value => format!("at most {}", number(value, 8)),
    };
    let mut lines = vec![format!("Reach          {value}  ({why})")];
    let place = |point: &[f64]| point_text(point, lav_core::numeric::max_abs(point));
    if let Some(top) = reach.max_curvature.as_ref().filter(|top| top.value > 0.0) {
        lines.push(format!(
            "Max curvature  {} at {}",
            number(top.value, 8),
            place(&top.point)
        ));
    }
    let mut widths: Vec<_> = reach
        .bottlenecks
        .iter()
        .map(|b| number(b.width, 8))
        .collect();
    widths.dedup();
    if let Some(narrowest) = reach.bottlenecks.first() {
        let [from, to] = [0, 1].map(|k| place(&narrowest.ends[k]));
        lines.push(format!(
            "Bottleneck     width {} from {from} to {to}",
            widths[0]
        ));
    }
    if widths.len() > 1 {
        let more = if widths.len() > LISTED { ", …" } else { "" };
        lines.push(format!(
            "Wider ones     {}{more}",
            widths[1..widths.len().min(LISTED)].join(", ")
        ));
    }
    let singular = reach.singular_points.iter().take(LISTED);
    let unit = |point: &[f64]| lav_core::numeric::max_abs(point).max(1.0);
    lines
        .extend(singular.map(|point| format!("Singular at    {}", point_text(point, unit(point)))));
    lines.push(format!("Variety        {}", describe(variety)));
    if !reach.exact {
        lines.push(format!(
            "An upper bound: the best of {} points, refined locally.",
            reach.points
        ));
    }
    lines.join("\n")
}
