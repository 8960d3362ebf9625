//! `lav solve`.

use std::fmt::Write;
use std::path::PathBuf;

use lav_core::{Error, Result};
use lav_homotopy::{Solution, Solutions, Solver, Start};
use lav_learn::words::counted;
use lav_poly::Complex64;
use serde_json::{Value, json};

use super::certify;
use crate::cluster::PathBatches;
use crate::output::number;
use crate::{Context, Output, figures, input};

/// Without `--all`, solutions are listed until they fill this many lines, of at most this width.
const LINES: usize = 16;
const WIDTH: usize = 100;

/// Find all isolated complex solutions of polynomial equations
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav solve datasets/systems/cyclic5.txt --real")]
pub(crate) struct Args {
    /// Polynomials, one per line, or a PHCpack or Bertini input file; - is stdin
    #[arg(value_name = "SYSTEM")]
    system: PathBuf,
    /// Read the variables as homogeneous coordinates
    #[arg(long)]
    projective: bool,
    /// List only the real solutions
    #[arg(long)]
    real: bool,
    /// List every solution, however long the text gets
    #[arg(long)]
    all: bool,
    /// Prove that the simple solutions exist, are distinct, and are real or not
    #[arg(long)]
    certify: bool,
    /// The start system
    #[arg(long, value_enum, default_value_t = StartName::Auto)]
    start: StartName,
    /// Refuse a system that needs more paths
    #[arg(long, value_name = "N", default_value_t = Solver::DEFAULT_MAX_PATHS)]
    max_paths: u64,
    #[command(flatten)]
    cluster: PathBatches,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StartName {
    /// The one with fewer paths
    Auto,
    /// As many paths as the product of the degrees
    TotalDegree,
    /// As many paths as the mixed volume
    Polyhedral,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let system = input::system(&args.system, context)?;
    let solver = Solver::new()
        .seed(context.seed)
        .control(context.control.clone())
        .projective(args.projective)
        .max_paths(args.max_paths)
        .start(match args.start {
            StartName::Auto => Start::Auto,
            StartName::TotalDegree => Start::TotalDegree,
            StartName::Polyhedral => Start::Polyhedral,
        });
    if let Some(part) = args.cluster.part(&solver, &system)? {
        return Ok(part);
    }
    let found = args
        .cluster
        .solve(&solver, &system, context)
        .map_err(|error| match error {
            Error::TooLarge(why) if why.contains("paths") => {
                Error::TooLarge(why + "; --max-paths raises the limit")
            }
            other => other,
        });
    let mut found = found.map_err(input::at(&args.system))?;
    let prove = || certify::prove(&system, args.projective, &mut found.solutions, context);
    let proof = args.certify.then(prove).transpose()?.flatten();
    if let Some(why) = shortfall(&found) {
        context.warn(format!("the list is incomplete: {why}"));
    }
    if system.is_homogeneous() && !args.projective && found.solutions.is_empty() {
        context.warn("the equations are homogeneous; --projective solves them up to scale");
    }
    let listed: Vec<_> = found
        .solutions
        .iter()
        .filter(|s| s.real || !args.real)
        .collect();
    let names = system.variables();
    let mut output = Output::new(
        text(args, &found, &listed, names),
        to_json(&found, &listed, names),
    );
    if let Some(proof) = &proof {
        certify::report(proof, &found.solutions, args.real, &mut output);
    }
    Ok(output.with_figure(context, || figures::solutions::solutions(&listed, names)))
}

/// Why solutions may be missing.
fn shortfall(found: &Solutions) -> Option<String> {
    let paths = &found.paths;
    match found.stopped {
        _ if found.complete => None,
        Some(why) if paths.total == 0 => Some(format!("{why} before any path was tracked")),
        Some(why) => Some(format!(
            "{why} after {} of {}",
            paths.tracked,
            counted(paths.total, "path")
        )),
        None if paths.failed > 0 => Some(format!(
            "{} failed, which may hide as many solutions (another --seed may help)",
            counted(paths.failed, "path")
        )),
        None => {
            Some("a solution of very high multiplicity could not be shown to be isolated".into())
        }
    }
}

fn headline(found: &Solutions) -> String {
    let count = found.solutions.len();
    if count == 0 {
        return format!(
            "No isolated solutions{}",
            if found.complete { "" } else { " found" }
        );
    }
    let bound = if found.complete { "" } else { "At least " };
    let mut line = format!(
        "{bound}{}, {} real",
        counted(count, "isolated solution"),
        found.real().count()
    );
    let total: usize = found.solutions.iter().map(|s| s.multiplicity).sum();
    if total > count {
        let _ = write!(line, " ({total} counted with multiplicity)");
    }
    line
}

fn complex(z: Complex64) -> String {
    match (z.re == 0.0, z.im == 0.0) {
        (_, true) => number(z.re, 6),
        (true, false) => format!("{}i", number(z.im, 6)),
        _ => format!(
            "{} {} {}i",
            number(z.re, 6),
            if z.im < 0.0 { '-' } else { '+' },
            number(z.im.abs(), 6)
        ),
    }
}

/// One solution, wrapped between coordinates.
fn lines(solution: &Solution, names: &[String]) -> Vec<String> {
    let coordinates = names
        .iter()
        .zip(&solution.point)
        .map(|(name, &z)| format!("{name} = {}", complex(z)));
    let multiplicity =
        (solution.multiplicity > 1).then(|| format!("(multiplicity {})", solution.multiplicity));
    let mut lines = Vec::<String>::new();
    for part in coordinates.chain(multiplicity) {
        match lines.last_mut() {
            Some(line) if line.len() + part.len() + 3 <= WIDTH => *line += &format!("   {part}"),
            Some(_) => lines.push(format!("      {part}")),
            None => lines.push(format!("  {part}")),
        }
    }
    lines
}

fn text(args: &Args, found: &Solutions, listed: &[&Solution], names: &[String]) -> String {
    let mut text = vec![headline(found)];
    for (shown, solution) in listed.iter().enumerate() {
        if !args.all && text.len() > LINES {
            text.push(format!(
                "  … and {} more (--all or --json lists them)",
                listed.len() - shown
            ));
            break;
        }
        text.extend(lines(solution, names));
    }
    let decompose = format!(
        "`lav decompose{}`",
        if args.projective { " --projective" } else { "" }
    );
    if found.underdetermined {
        text.push(
            "The equations leave a variable free, so any solutions form curves or larger sets."
                .into(),
        );
        text.push(format!("{decompose} finds their dimensions and degrees."));
    } else if !found.non_isolated.is_empty() && !found.undecided {
        text.push(format!(
            "Some solutions lie on a curve or a larger set: {decompose} describes it."
        ));
    } else if found.solutions.is_empty() && found.paths.total > 0 && found.stopped.is_none() {
        text.push(format!(
            "No path reached a solution. {decompose} also looks for curves and larger sets."
        ));
    }
    let paths = &found.paths;
    if paths.total > 0 {
        let fates = [
            (paths.regular, "to simple solutions"),
            (paths.singular, "to singular ones"),
            (paths.diverged, "to infinity"),
            (paths.extraneous, "to points that miss an equation"),
            (paths.total - paths.tracked, "not tracked"),
        ];
        let fates: String = fates
            .iter()
            .filter(|fate| fate.0 > 0)
            .map(|(count, fate)| format!("{count} {fate}, "))
            .collect();
        let start = start_name(found.start);
        text.push(format!(
            "{} from a {start} start: {fates}{} failed",
            counted(paths.total, "path"),
            paths.failed
        ));
    }
    text.extend(shortfall(found).map(|why| format!("Incomplete: {why}")));
    text.join("\n")
}

fn start_name(start: Start) -> &'static str {
    match start {
        Start::Polyhedral => "polyhedral",
        _ => "total-degree",
    }
}

fn point_json(solution: &Solution) -> Value {
    solution.point.iter().map(|z| json!([z.re, z.im])).collect()
}

fn to_json(found: &Solutions, listed: &[&Solution], names: &[String]) -> Value {
    let solutions = listed.iter().map(|solution| {
        json!({
            "point": point_json(solution),
            "real": solution.real,
            "multiplicity": solution.multiplicity,
            "certified": false,
            "singular": solution.singular,
            "residual": solution.residual,
            "condition": solution.condition,
            "accuracy": solution.accuracy,
        })
    });
    let paths = &found.paths;
    json!({
        "variables": names,
        "count": found.solutions.len(),
        "real_count": found.real().count(),
        "complete": found.complete,
        "underdetermined": found.underdetermined,
        "solutions": solutions.collect::<Value>(),
        "non_isolated": found.non_isolated.iter().map(point_json).collect::<Value>(),
        "start": (paths.total > 0).then(|| start_name(found.start)),
        "paths": {
            "total": paths.total,
            "tracked": paths.tracked,
            "regular": paths.regular,
            "singular": paths.singular,
            "diverged": paths.diverged,
            "extraneous": paths.extraneous,
            "failed": paths.failed,
            "retracked": paths.retracked,
        },
    })
}
