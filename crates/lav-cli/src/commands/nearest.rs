//! `lav nearest`.

use std::path::PathBuf;

use lav_core::{PointCloud, Result, numeric};
use lav_real::{DistanceSolver, Nearest};
use serde::Serialize;

use super::real_variety::{BallArgs, VarietyArgs, backdrop, describe, point_text};
use crate::input::{Layout, aligned};
use crate::output::object;
use crate::output::{number, writable_path};
use crate::{Context, Output, figures};

/// Points listed in the text.
const LISTED: usize = 10;

/// Find the Euclidean distance degree of a variety, and its nearest points to given ones
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav nearest datasets/systems/ellipse.txt\n  \
    lav nearest datasets/systems/trott.txt --point 0.1,0.3 --plot nearest.png"
)]
pub(crate) struct Args {
    #[command(flatten)]
    variety: VarietyArgs,
    /// Table with one point per row; - is stdin
    #[arg(value_name = "POINTS", group = "given")]
    points: Option<PathBuf>,
    /// One point, instead of a table
    #[arg(
        long,
        value_name = "X,Y,…",
        value_delimiter = ',',
        allow_hyphen_values = true,
        group = "given"
    )]
    point: Vec<f64>,
    /// Write the nearest points here, as CSV
    #[arg(short, long, value_name = "FILE", value_parser = writable_path, requires = "given")]
    output: Option<PathBuf>,
    #[command(flatten)]
    layout: Layout,
}

#[derive(Serialize)]
struct Json<'a> {
    distance_degree: usize,
    failed_paths: usize,
    variables: &'a [String],
    /// Left out if no point was given, and null if the variety has no real point.
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<Option<&'a [Nearest]>>,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let variety = args.variety.locate(&BallArgs::default(), context)?;
    let given = match &args.points {
        Some(path) => Some(
            args.layout
                .read(path, variety.is_projective(), context)?
                .cloud,
        ),
        None if args.point.is_empty() => None,
        None => Some(PointCloud::from_rows(&[&args.point]).map_err(|error| error.at("--point"))?),
    };
    let solver = DistanceSolver::new()
        .seed(context.seed)
        .control(context.control.clone());
    let critical = solver.solve(&variety)?;
    let (degree, failed) = (critical.degree(), critical.failed_paths());
    let bound = if failed > 0 { "at least " } else { "" };
    let mut lines = vec![format!(
        "Distance degree {bound}{degree}  ({})",
        describe(&variety)
    )];
    if failed > 0 {
        context.warn(format!("{failed} paths failed on the critical equations"));
    }
    let json = |nearest| {
        object(Json {
            distance_degree: degree,
            failed_paths: failed,
            variables: variety.variables(),
            nearest,
        })
    };
    let Some(given) = given
        .map(|cloud| aligned(cloud, variety.variables()))
        .transpose()?
    else {
        return Ok(Output::new(lines.join("\n"), json(None)));
    };
    let Some(nearest) = critical.nearest(&given)? else {
        return Ok(Output::new(
            lines.join("\n") + "\nNo real points were found.",
            json(Some(None)),
        ));
    };
    lines.extend(
        given
            .points()
            .zip(&nearest)
            .take(LISTED)
            .map(|(from, to)| line(from, to)),
    );
    if nearest.len() > LISTED {
        lines.push(format!(
            "… and {} more, which --json and -o give",
            nearest.len() - LISTED
        ));
    }
    let feet = given.with_points(nearest.iter().flat_map(|n| n.point.clone()).collect())?;
    let feet = feet.with_names(variety.variables().to_vec())?;
    if let Some(file) = &args.output {
        lav_io::write_atomic(file, lav_io::to_csv(&feet).as_bytes())?;
    }
    let mut output = Output::new(lines.join("\n"), json(Some(Some(&nearest))));
    output.figure = backdrop(&variety, context)?.map(|backdrop| match &nearest[..] {
        [only] => figures::real::critical_points(&backdrop, given.point(0), only),
        _ => figures::real::moves(Some(&backdrop), &given, &feet),
    });
    Ok(output)
}

fn line(from: &[f64], to: &Nearest) -> String {
    let scale = numeric::max_abs(&to.point).max(to.distance);
    let (from, point) = (point_text(from, 0.0), point_text(&to.point, scale));
    let distance = number(to.distance, 8);
    if to.complete {
        let count = to.critical_points.len();
        format!("{from} → {point} at distance {distance}; {count} real critical points")
    } else {
        format!(
            "{from} → {point} at distance {distance}, the least found; critical points merge here"
        )
    }
}
