//! `lav volume`.

use std::ops::Range;

use lav_core::Result;
use lav_real::{Extent, RealVariety, Tally, Volume, VolumeEstimator};
use serde::Serialize;

use super::real_variety::{BallArgs, VarietyArgs, describe};
use crate::output::number;
use crate::output::object;
use crate::values::positive;
use crate::values::range;
use crate::{Context, Output, figures};

/// Estimate the length, area or volume of the real points of a system
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav volume datasets/systems/trott.txt\n  \
    lav volume datasets/systems/segre.txt --projective --slices 10000")]
pub(crate) struct Args {
    #[command(flatten)]
    variety: VarietyArgs,
    #[command(flatten)]
    ball: BallArgs,
    /// Use exactly this many random slices
    #[arg(long, value_name = "N", conflicts_with = "accuracy", value_parser = clap::value_parser!(u64).range(2..))]
    slices: Option<u64>,
    /// Stop once the standard error is this share of the volume
    #[arg(long, value_name = "SHARE", default_value_t = 0.004, value_parser = positive)]
    accuracy: f64,
    /// Only tally these slices, as one part of a run on many machines
    #[arg(long, value_name = "START..END", value_parser = range, conflicts_with_all = ["slices", "tally"])]
    batch: Option<Range<u64>>,
    /// Finish such a run from the sum of its tallies
    #[arg(long, value_name = "SUMS", value_parser = tally, conflicts_with = "slices")]
    tally: Option<Tally>,
}

#[derive(Serialize)]
struct Json {
    volume: f64,
    standard_error: f64,
    real_degree: Option<f64>,
    dimension: Option<usize>,
    degree: usize,
    bounded: bool,
    slices: u64,
    failed_slices: u64,
    real_points: u64,
    accurate: bool,
}

#[derive(Serialize)]
struct TallyJson {
    tally: (u64, u64, u64, f64, f64),
}

#[derive(Serialize)]
struct ThinJson {
    volume: f64,
    standard_error: f64,
    real_degree: Option<f64>,
    dimension: usize,
    real_dimension: usize,
}

fn tally(text: &str) -> std::result::Result<Tally, &'static str> {
    let parse = |part: &str| {
        part.trim()
            .parse()
            .ok()
            .filter(|x: &f64| x.is_finite() && *x >= 0.0)
    };
    match text
        .split(',')
        .map(parse)
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        Some(&[slices, failed, points, sum, squares]) if failed <= slices => Ok(Tally::from_parts(
            slices as u64,
            failed as u64,
            points as u64,
            sum,
            squares,
        )),
        _ => Err("expected the five numbers that --batch prints"),
    }
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let variety = args.variety.locate(&args.ball, context)?;
    if let Some(higher) = variety
        .complex_dimension()
        .filter(|&d| d > variety.dimension())
        && args.variety.dim.is_none()
        && args.batch.is_none()
    {
        return Ok(too_thin(&variety, higher));
    }
    args.variety.require_bounded(&variety, &args.ball)?;
    let estimator = VolumeEstimator::new()
        .slices(args.slices)
        .accuracy(args.accuracy);
    let estimator = estimator
        .seed(context.seed)
        .control(context.control.clone());
    if let Some(batch) = &args.batch {
        let Tally {
            slices,
            failed,
            points,
            sum,
            squares,
            ..
        } = estimator.tally(&variety, batch.clone())?;
        let json = object(TallyJson {
            tally: (slices, failed, points, sum, squares),
        });
        return Ok(Output::new(
            format!("{slices},{failed},{points},{sum},{squares}"),
            json,
        ));
    }
    let volume = match &args.tally {
        Some(tally) => estimator.finish(&variety, tally)?,
        None => estimator.estimate(&variety)?,
    };
    if let Some(why) = volume.stopped {
        context.warn(format!(
            "the estimate is from the first {} slices: {why}",
            volume.slices
        ));
    } else if !volume.accurate && args.slices.is_none() && args.tally.is_none() {
        context.warn("the accuracy was not reached within the budget; --slices sets a larger one");
    }
    let json = object(Json {
        volume: volume.value,
        standard_error: volume.standard_error,
        real_degree: volume.real_degree,
        dimension: variety.complex_dimension().map(|_| variety.dimension()),
        degree: variety.degree(),
        bounded: *variety.extent() != Extent::Unbounded,
        slices: volume.slices,
        failed_slices: volume.failed_slices,
        real_points: volume.real_points,
        accurate: volume.accurate,
    });
    let output = Output::new(text(&variety, &volume, args.ball.radius), json);
    Ok(output.with_figure(context, || {
        figures::real::convergence(&volume, measure(&variety))
    }))
}

/// The answer when the real points are of lower dimension than the complex ones.
fn too_thin(variety: &RealVariety, higher: usize) -> Output {
    let real = variety.dimension();
    let text = format!(
        "Volume 0 in dimension {higher}: the real points have only dimension {real}.\n\
         Pass --dim {real} to measure them in that dimension."
    );
    let json = object(ThinJson {
        volume: 0.0,
        standard_error: 0.0,
        real_degree: variety.is_projective().then_some(0.0),
        dimension: higher,
        real_dimension: real,
    });
    Output::new(text, json)
}

fn measure(variety: &RealVariety) -> &'static str {
    ["Points", "Length", "Area", "Volume"][variety.dimension().min(3)]
}

fn text(variety: &RealVariety, volume: &Volume, radius: Option<f64>) -> String {
    if variety.complex_dimension().is_none() {
        return "Volume 0: the equations have no solutions to measure, real or complex.".into();
    }
    let (value, error) = (volume.value, volume.standard_error);
    let place = radius.map_or(String::new(), |radius| format!(", within radius {radius}"));
    let estimate = if volume.real_points == 0 && error == 0.0 {
        "0: no real points were found".into()
    } else if value > 0.0 && error > 0.0 {
        let digits = (value.log10().floor() - error.log10().floor() + 2.0).clamp(2.0, 9.0) as usize;
        let share = number(100.0 * error / value, 2);
        format!(
            "{} ± {}  (one standard error, {share}%)",
            number(value, digits),
            number(error, 2)
        )
    } else {
        format!("{} ± {}", number(value, 9), number(error, 2))
    };
    let mut lines = vec![format!("{:<12} {estimate}", measure(variety))];
    lines.extend(
        volume
            .real_degree
            .map(|degree| format!("Real degree  {}", number(degree, 4))),
    );
    lines.push(format!("Variety      {}{place}", describe(variety)));
    lines.push(format!(
        "Slices       {}, of which {} failed",
        volume.slices, volume.failed_slices
    ));
    lines.join("\n")
}
