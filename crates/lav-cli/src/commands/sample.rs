//! `lav sample`.

use std::path::PathBuf;

use lav_core::{PointCloud, Result};
use lav_real::Sampler;
use serde::Serialize;

use super::real_variety::{BallArgs, VarietyArgs, describe, report_shortfall, table_output};
use crate::output::object;
use crate::output::writable_path;
use crate::{Context, Output, figures};

/// Draw points from a named variety, or uniformly from the real points of a system
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav sample trott -n 500 --noise 0.001 -o trott.csv\n  \
    lav sample datasets/systems/ellipse.txt -n 200 --plot ellipse.png"
)]
#[command(mut_arg("source", |arg| arg.value_name("NAME|SYSTEM")))]
pub(crate) struct Args {
    #[command(flatten)]
    variety: VarietyArgs,
    /// The number of points
    #[arg(short = 'n', long, value_name = "M", default_value_t = 1000)]
    count: usize,
    /// Add Gaussian noise of this standard deviation to each coordinate
    #[arg(long, value_name = "SIGMA", default_value_t = 0.0, value_parser = not_negative, allow_negative_numbers = true)]
    noise: f64,
    #[command(flatten)]
    ball: BallArgs,
    /// Sample a named variety from its equations, uniformly by volume
    #[arg(long)]
    uniform: bool,
    /// Write the CSV here instead of to stdout
    #[arg(short, long, value_name = "FILE", value_parser = writable_path)]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct NamedJson<'a> {
    name: &'a str,
    dimension: usize,
    projective: bool,
}

#[derive(Serialize)]
struct SystemJson {
    dimension: Option<usize>,
    projective: bool,
    paths: Paths,
    complete: bool,
}

#[derive(Serialize)]
struct Paths {
    tracked: u64,
    failed: u64,
}

fn not_negative(text: &str) -> std::result::Result<f64, &'static str> {
    let value = text
        .parse()
        .ok()
        .filter(|x: &f64| x.is_finite() && *x >= 0.0);
    value.ok_or("expected 0 or a positive number")
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let from_equations = args.uniform || args.ball.radius.is_some() || args.variety.dim.is_some();
    let entry = args.variety.named(context)?;
    let entry = entry
        .filter(|entry| !from_equations && (entry.is_projective() || !args.variety.projective));
    let (points, names, subject, json) = if let Some(entry) = entry {
        let json = object(NamedJson {
            name: entry.name(),
            dimension: entry.invariants().dimension,
            projective: entry.is_projective(),
        });
        let points = entry.sample(args.count, context.seed)?;
        (
            Some(points),
            entry.labels().to_vec(),
            entry.name().to_owned(),
            json,
        )
    } else {
        let variety = args.variety.locate(&args.ball, context)?;
        args.variety.require_bounded(&variety, &args.ball)?;
        let sampler = Sampler::new()
            .seed(context.seed)
            .control(context.control.clone());
        let sample = sampler.sample(&variety, args.count)?;
        report_shortfall(&sample, args.count, context);
        let json = object(SystemJson {
            dimension: sample.points.as_ref().map(|_| variety.dimension()),
            projective: variety.is_projective(),
            paths: Paths {
                tracked: sample.paths,
                failed: sample.failed_paths,
            },
            complete: sample.complete,
        });
        (
            sample.points,
            variety.variables().to_vec(),
            format!("a {}", describe(&variety)),
            json,
        )
    };
    let add_noise = |cloud: PointCloud| lav_catalog::add_noise(&cloud, args.noise, context.seed);
    let points = points.map(add_noise).transpose()?;
    let summary = match &points {
        Some(points) => format!("{} points of {subject}.", points.len()),
        None => "No real points were found.".into(),
    };
    let output = table_output(
        (points.as_ref(), &names),
        args.output.as_deref(),
        &summary,
        json,
    )?;
    Ok(match &points {
        Some(points) => output.with_figure(context, || figures::real::sample(points, &summary)),
        None => output,
    })
}
