//! `lav decompose`.

use std::path::PathBuf;

use lav_core::Result;
use lav_homotopy::{Component, Decomposer, Decomposition};
use lav_learn::words::counted;
use lav_poly::Complex64;
use serde::Serialize;

use super::solve::read;
use crate::output::object;
use crate::{Context, Output, input};

/// Split the zero set of polynomial equations into irreducible components
#[derive(clap::Args, Clone)]
#[command(
    after_help = "Example:\n  lav decompose datasets/systems/cyclic4.txt --contains 1,1,-1,-1"
)]
pub(crate) struct Args {
    /// Polynomials, one per line, or a PHCpack, Bertini or msolve input file; - is stdin
    #[arg(value_name = "SYSTEM")]
    system: PathBuf,
    /// Read the variables as homogeneous coordinates
    #[arg(long)]
    projective: bool,
    /// Stop after the components of greatest dimension
    #[arg(long)]
    top: bool,
    /// Say which components hold this point, given as 1,-0.5,2+3i
    #[arg(long, value_name = "POINT", value_delimiter = ',', allow_hyphen_values = true, value_parser = coordinate)]
    contains: Vec<Complex64>,
    /// Stop with a partial answer rather than track more paths
    #[arg(long, value_name = "N", default_value_t = Decomposer::DEFAULT_MAX_PATHS)]
    max_paths: usize,
}

fn coordinate(text: &str) -> std::result::Result<Complex64, String> {
    (text
        .trim()
        .parse()
        .ok()
        .filter(|z: &Complex64| z.is_finite()))
    .ok_or_else(|| "this is not a finite number".into())
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let file = read(&args.system, context)?;
    let projective = args.projective || file.groups.iter().any(|group| group.homogeneous);
    let rounded = file.rounded;
    let system = file.into_system().map_err(input::at(&args.system))?;
    let args = &Args {
        projective,
        ..args.clone()
    };
    let asks = !args.contains.is_empty();
    lav_core::ensure!(
        !asks || args.contains.len() == system.nvars(),
        "--contains has {}, but the variables are {}",
        counted(args.contains.len(), "coordinate"),
        system.variables().join(" ")
    );
    let decomposer = Decomposer::new()
        .seed(context.seed)
        .control(context.control.clone())
        .projective(args.projective)
        .top_only(args.top)
        .max_paths(args.max_paths);
    let found = if rounded {
        decomposer.decompose(&system.to_complex())
    } else {
        decomposer.decompose(&system)
    };
    let found = found.map_err(input::at(&args.system))?;
    if let Some(reason) = &found.reason {
        context.warn(format!("the decomposition is incomplete: {reason}"));
    }
    let mut holds = Vec::new();
    for component in &found.components {
        holds.push(match asks.then(|| component.contains(&args.contains)) {
            Some(Err(error)) if error.is_bad_input() => return Err(error.at("--contains")),
            answer => answer.and_then(Result::ok),
        });
    }
    let mut text = text(args, &found, &holds, system.nvars());
    if !args.projective && system.is_homogeneous() && found.dimension() > Some(0) {
        text += "\nThe equations are homogeneous, so these are cones; --projective gives dimensions one less.";
    }
    let listed = |(component, holds)| Listed {
        component,
        contains: asks.then_some(holds),
    };
    let answer = Answer {
        variables: system.variables(),
        projective,
        dimension: found.dimension(),
        degree: found.degree(),
        components: found.components.iter().zip(holds).map(listed).collect(),
        complete: found.complete,
        reason: &found.reason,
        top_only: args.top,
        paths: Paths {
            tracked: found.paths,
            failed: found.failed,
        },
    };
    Ok(Output::new(text, object(&answer)))
}

#[derive(Serialize)]
struct Answer<'a> {
    variables: &'a [String],
    projective: bool,
    dimension: Option<usize>,
    degree: usize,
    components: Vec<Listed<'a>>,
    complete: bool,
    reason: &'a Option<String>,
    top_only: bool,
    paths: Paths,
}

#[derive(Serialize)]
struct Listed<'a> {
    #[serde(flatten)]
    component: &'a Component,
    /// Absent unless asked for, and null if undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    contains: Option<Option<bool>>,
}

#[derive(Serialize)]
struct Paths {
    tracked: usize,
    failed: usize,
}

/// One line for `count` components like this one.
fn line(component: &Component, count: usize) -> String {
    let (dimension, degree) = (component.dimension, component.degree);
    let noun = match (dimension, degree) {
        (0, _) => "isolated point",
        (1, 1) => "line",
        (1, _) => "curve",
        (2, 1) => "plane",
        (2, _) => "surface",
        (_, 1) => "linear space",
        _ => "component",
    };
    let mut line = format!("  dimension {dimension}: ");
    line += &match (component.trace_passed, dimension) {
        (false, _) => format!("one or more components, of degree at least {degree} in all"),
        (true, 0) => counted(count, noun),
        (true, _) => format!("{} of degree {degree}", counted(count, noun)),
    };
    if component.multiplicity > 1 {
        line += &format!(", multiplicity {}", component.multiplicity);
    }
    line
}

fn text(args: &Args, found: &Decomposition, holds: &[Option<bool>], nvars: usize) -> String {
    let space = if args.projective {
        format!("projective {}-space", nvars - 1)
    } else {
        format!("complex {nvars}-space")
    };
    let mut lines = vec![match (found.dimension(), found.complete) {
        (None, true) => format!("The equations have no solution in {space}"),
        (None, false) => format!("No component was found in {space}"),
        (Some(dimension), true) => format!(
            "{}{} in {space}: dimension {dimension}, degree {}",
            counted(found.components.len(), "irreducible component"),
            if args.top { " of top dimension" } else { "" },
            found.degree()
        ),
        (Some(_), false) => format!("Found so far in {space}:"),
    }];
    let mut rows: Vec<_> = found.components.iter().zip(holds).collect();
    let kind = |&(c, holds): &(&Component, &Option<bool>)| {
        (
            c.dimension,
            c.trace_passed,
            c.degree,
            c.multiplicity,
            *holds,
        )
    };
    rows.sort_by_key(|row| std::cmp::Reverse(kind(row)));
    for group in rows.chunk_by(|a, b| kind(a) == kind(b) && a.0.trace_passed) {
        let membership = match group[0].1 {
            _ if args.contains.is_empty() => "",
            Some(true) => "; holding the point",
            Some(false) => "; not holding the point",
            None => "; membership undecided",
        };
        lines.push(line(group[0].0, group.len()) + membership);
    }
    if found.components.iter().any(|c| c.dimension == 0) {
        lines.push("`lav solve` lists the isolated points.".into());
    }
    lines.push(match &found.reason {
        Some(reason) => format!("Incomplete: {reason}"),
        None if found.dimension() > Some(0) => format!(
            "{}; the trace test passed on every component",
            counted(found.paths, "path")
        ),
        None => counted(found.paths, "path"),
    });
    lines.join("\n")
}
