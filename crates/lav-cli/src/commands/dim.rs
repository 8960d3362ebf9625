//! `lav dim`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lav_core::{PointCloud, Result};
use lav_dim::{Diagrams, Estimator, Method, Vote};

use crate::input::PointsArgs;
use crate::output::object;
use crate::output::{number, writable_path};
use crate::{Context, Output, figures};

/// Values of ε in the text; the JSON and the plot have them all.
const COLUMNS: usize = 8;

/// Estimate the dimension of a sample, with the paper's dimension diagrams
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav dim datasets/so3.csv --plot dimension.svg")]
pub(crate) struct Args {
    /// The diagrams to compute [default: all]; the vote does not depend on them
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1, ignore_case = true, value_parser = method())]
    methods: Vec<Method>,
    /// The number of values of ε in (0, 1]
    #[arg(long, default_value_t = 25, value_name = "N")]
    ticks: usize,
    /// Use every pair and every angle in the diagrams, at cubic cost
    #[arg(long)]
    exact: bool,
    /// Put the dimension at each point into the JSON
    #[arg(long)]
    per_point: bool,
    /// Write the dimension at each point as CSV
    #[arg(short, long, value_name = "FILE", value_parser = writable_path)]
    output: Option<PathBuf>,
    #[command(flatten)]
    points: PointsArgs,
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
        .try_map(|name| name.parse::<Method>())
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let sample = args.points.read(context)?;
    let estimator = Estimator::new()
        .seed(context.seed)
        .control(context.control.clone())
        .methods(if args.methods.is_empty() {
            Method::ALL
        } else {
            &args.methods
        })
        .ticks(args.ticks)
        .exact(args.exact)
        .per_point(args.per_point || args.output.is_some())
        .partial(true);
    let vote = estimator.vote(&sample.cloud)?;
    let diagrams = estimator.diagrams(&sample.cloud)?;
    if !diagrams.unfinished.is_empty() {
        let names: Vec<_> = diagrams.unfinished.iter().map(Method::to_string).collect();
        context.warn(format!(
            "the time limit left these diagrams undefined: {}",
            names.join(", ")
        ));
    }
    warn_of_units(&sample.cloud, context);
    if let Some(path) = &args.output {
        let line = |(i, row): (usize, &usize)| match &vote.per_point {
            Some(dimensions) => format!("{row},{}\n", dimensions[i]),
            None => format!("{row},\n"),
        };
        let lines: String = sample.rows.iter().enumerate().map(line).collect();
        lav_io::write_atomic(path, format!("row,dimension\n{lines}").as_bytes())?;
    }
    let mut json = object(Record {
        vote: &vote,
        points: sample.cloud.len(),
        projective: sample.cloud.is_projective(),
        diagrams: &diagrams,
    });
    if args.per_point {
        json["per_point"] = vote.per_point.clone().into();
    } else if let Some(object) = json.as_object_mut() {
        object.shift_remove("per_point");
    }
    let text = [
        answer(&sample.cloud, &vote, diagrams.diameter),
        table(&diagrams),
    ]
    .map(|lines| lines.join("\n"))
    .join("\n\n");
    Ok(Output::new(text, json)
        .with_figure(context, || figures::dimension::figure(&diagrams, &vote)))
}

/// A column in much smaller units than another looks like noise, which no estimator can tell.
fn warn_of_units(cloud: &PointCloud, context: &Context) {
    const LOPSIDED: f64 = 100.0;
    if cloud.is_projective() {
        return;
    }
    let mut columns: Vec<(f64, &String)> = cloud
        .column_ranges()
        .into_iter()
        .zip(cloud.names())
        .collect();
    columns.retain(|&(range, _)| range > 0.0);
    columns.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let [(narrow, small), .., (wide, large)] = columns[..]
        && wide > LOPSIDED * narrow
    {
        context.warn(format!("column {large} ranges {} times as widely as {small}, which may therefore count as noise; rescale the columns if their units differ", number(wide / narrow, 2)));
    }
}

#[derive(serde::Serialize)]
struct Record<'a> {
    #[serde(flatten)]
    vote: &'a Vote,
    points: usize,
    projective: bool,
    #[serde(flatten)]
    diagrams: &'a Diagrams,
}

fn answer(cloud: &PointCloud, vote: &Vote, diameter: f64) -> Vec<String> {
    let (low, high) = vote.interval;
    let mut lines = vec![match (vote.dimension, &vote.reason) {
        (Some(d), _) if low == high => format!("Dimension {d}."),
        (Some(d), _) if vote.firm => format!(
            "Dimension {d}: the estimators agree, though the sample allows {low} to {high}."
        ),
        (Some(d), _) => format!("Dimension probably {d}; the sample allows {low} to {high}."),
        (None, reason) => format!(
            "Dimension undetermined, from {low} to {high}: {}.",
            reason.as_deref().unwrap_or("no estimate holds")
        ),
    }];
    let mut add = |label: &str, text: String| lines.push(format!("  {label:<8}{text}"));
    let space = if cloud.is_projective() { 'P' } else { 'R' };
    let mut sample = format!("{} points in {space}^{}", cloud.len(), cloud.space_dim());
    if vote.distinct < cloud.len() {
        sample += &format!(", {} of them different", vote.distinct);
    }
    if (1..vote.distinct).contains(&vote.centres) {
        sample += &format!("; the vote looks around {} of them", vote.centres);
    }
    add("sample", sample);
    if vote.strata.len() > 1 {
        let parts = vote.strata.iter().map(|s| {
            format!(
                "dimension {} at {:.0}% of the points",
                s.dimension,
                100.0 * s.share
            )
        });
        add("parts", parts.collect::<Vec<_>>().join(", "));
    }
    if let Some((from, to)) = vote.scale {
        let range = |unit: f64| match [from, to].map(|radius| number(radius * unit, 2)) {
            [from, to] if from == to => from,
            [from, to] => format!("{from} to {to}"),
        };
        let unit = if cloud.is_projective() {
            "radians"
        } else {
            "in the data's units"
        };
        let epsilon = format!("ε = {}", range(1.0));
        add(
            "holds",
            match diameter.is_nan() {
                true => format!("at {epsilon}"),
                false => format!("at radius {} {unit} ({epsilon})", range(diameter)),
            },
        );
    }
    if !vote.ballots.is_empty() {
        let ballots = vote.ballots.iter().map(|b| {
            format!(
                "{} {:.1} ({:.0}%)",
                b.voter.name(),
                b.value,
                100.0 * b.weight
            )
        });
        add("votes", ballots.collect::<Vec<_>>().join(", "));
    }
    lines
}

fn table(diagrams: &Diagrams) -> Vec<String> {
    let step = diagrams.epsilon.len().div_ceil(COLUMNS + 1);
    let row = |label: String, cells: Vec<String>| {
        let cells: String = cells
            .iter()
            .step_by(step)
            .map(|cell| format!(" {cell:>6}"))
            .collect();
        format!("  {label:<12}{cells}")
    };
    let mut lines = vec![
        "Dimension diagrams (– is undefined):".into(),
        row(
            "ε".into(),
            diagrams.epsilon.iter().map(|&e| number(e, 2)).collect(),
        ),
    ];
    for (method, curve) in &diagrams.curves {
        let cell = |value: &Option<f64>| value.map_or("–".into(), |x| format!("{x:.1}"));
        lines.push(row(method.to_string(), curve.iter().map(cell).collect()));
    }
    if let Some(centres) = diagrams.sampled_centres {
        lines.push(format!(
            "  CorrSum and MLE sample {centres} centres; --exact uses all."
        ));
    }
    if let Some((centres, neighbours)) = diagrams.sampled_angles {
        lines.push(format!("  ANOVA samples {centres} centres and {neighbours} points of each ball; --exact uses all."));
    }
    if let Some(span) = diagrams.span {
        lines.push(format!("  These are taken in the {span} dimensions that the points span; --exact keeps all columns."));
    }
    if !diagrams.diameter_is_exact && !diagrams.diameter.is_nan() {
        lines.push("  The diameter is the greatest distance found, not proven.".into());
    }
    lines
}
