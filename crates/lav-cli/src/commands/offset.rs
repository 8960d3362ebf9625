//! `lav offset`, and what it shares with `lav evolute`.

use std::path::PathBuf;

use lav_core::Result;
use lav_plot::Figure;
use lav_real::{PlaneCurve, RealVariety, Sample, Sampler};
use serde::Serialize;

use super::real_variety::{BallArgs, VarietyArgs, describe, report_shortfall, table_output};
use crate::output::writable_path;
use crate::values::positive;
use crate::{Context, Output, figures};

/// Sample and draw the offset of a plane curve or hypersurface
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    lav offset datasets/systems/ellipse.txt --distance 0.8 -o offset.csv --plot offset.png\n  \
    lav equations offset.csv --max-degree 8")]
pub(crate) struct Args {
    /// How far from the variety
    #[arg(short, long, value_name = "EPSILON", value_parser = positive, allow_negative_numbers = true)]
    distance: f64,
    #[command(flatten)]
    derived: Derived,
}

/// The arguments of a command that samples something built on a variety.
#[derive(clap::Args)]
#[command(mut_arg("projective", |arg| arg.hide(true)))]
pub(super) struct Derived {
    #[command(flatten)]
    variety: VarietyArgs,
    /// The number of points
    #[arg(short = 'n', long, value_name = "M", default_value_t = 1000)]
    count: usize,
    #[command(flatten)]
    ball: BallArgs,
    /// Write the CSV here instead of to stdout
    #[arg(short, long, value_name = "FILE", value_parser = writable_path)]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct Json {
    complete: bool,
}

impl Derived {
    /// Samples the thing called `name`, and draws it if the variety is a plane curve.
    pub(super) fn run(
        &self,
        name: &str,
        sample: impl FnOnce(&Sampler, &RealVariety, usize) -> Result<Sample>,
        draw: impl FnOnce(&PlaneCurve, &[String]) -> Figure,
        context: &Context,
    ) -> Result<Output> {
        let variety = self.variety.locate(&self.ball, context)?;
        self.variety.require_bounded(&variety, &self.ball)?;
        let sampler = Sampler::new()
            .seed(context.seed)
            .control(context.control.clone());
        let sample = sample(&sampler, &variety, self.count)?;
        report_shortfall(&sample, self.count, context);
        let (points, names) = (sample.points.as_ref(), variety.variables());
        let summary = format!(
            "{} points of the {name} of a {}.",
            points.map_or(0, |p| p.len()),
            describe(&variety)
        );
        let json = Json {
            complete: sample.complete,
        };
        let mut output = table_output((points, names), self.output.as_deref(), &summary, json)?;
        output.figure = match points.filter(|_| context.wants_figure) {
            Some(_) if names.len() == 2 => {
                Some(draw(&PlaneCurve::trace(&variety, &context.control)?, names))
            }
            points => points.map(|points| figures::real::sample(points, &summary)),
        };
        Ok(output)
    }
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    args.derived.run(
        "offset",
        |sampler, variety, count| sampler.offset(variety, args.distance, count),
        |curve, names| figures::real::offset(curve, names, args.distance),
        context,
    )
}
