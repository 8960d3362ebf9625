//! `lav homology`.

use lav_core::Result;
use lav_homology::{Homology, HomologyFinder};
use lav_learn::words;
use serde::Serialize;

use super::real_variety::{BallArgs, VarietyArgs, backdrop, point_text};
use crate::output::object;
use crate::{Context, Output, figures, input};

/// Singular points listed in the text.
const LISTED: usize = 6;

/// Find the Betti numbers mod 2 of the real points of a system
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav homology datasets/systems/trott.txt --plot critical.png\n  \
    lav homology datasets/systems/segre.txt --projective"
)]
#[command(mut_arg("radius", |arg| arg.help("Take only the part within this distance of the centre")))]
pub(crate) struct Args {
    #[command(flatten)]
    variety: VarietyArgs,
    #[command(flatten)]
    ball: BallArgs,
    /// Do without critical points if those of one height take more paths than this
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_paths: u64,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    homology: &'a Homology,
    variables: &'a [String],
    projective: bool,
    radius: Option<f64>,
    complete: bool,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let (system, projective) = args.variety.system(context)?;
    let mut finder = HomologyFinder::new()
        .projective(projective)
        .dimension(args.variety.dim);
    if let Some((centre, radius)) = args.ball.ball(system.nvars()) {
        finder = finder.ball(&centre, radius);
    }
    let finder = finder
        .max_paths(args.max_paths)
        .seed(context.seed)
        .control(context.control.clone());
    let found = finder
        .find(&system)
        .map_err(input::at(&args.variety.source))?;
    let json = object(Json {
        homology: &found,
        variables: system.variables(),
        projective,
        radius: args.ball.radius,
        complete: found.stopped.is_none(),
    });
    let mut output = Output::new(text(&found), json);
    if context.wants_figure && found.stopped.is_none() {
        let variety = args
            .variety
            .locate_system((&system, projective), &args.ball, context)?;
        let backdrop = backdrop(&variety, context)?;
        output.figure =
            backdrop.map(|backdrop| figures::real::critical_points_of_height(&backdrop, &found));
    }
    Ok(output)
}

fn text(found: &Homology) -> String {
    let mut lines = vec![match &found.betti {
        Some(betti) => format!(
            "Betti numbers  {}  (mod 2, {})",
            words::list(betti),
            found.status.name()
        ),
        None => "Betti numbers  undetermined".into(),
    }];
    lines.extend(
        found
            .euler_characteristic
            .map(|euler| format!("Euler number   {euler}")),
    );
    for (label, points) in [
        ("Singular at", &found.singular_points),
        ("Isolated point", &found.isolated_points),
    ] {
        let unit = |point: &[f64]| lav_core::numeric::max_abs(point).max(1.0);
        lines.extend(
            points
                .iter()
                .take(LISTED)
                .map(|p| format!("{label:<14} {}", point_text(p, unit(p)))),
        );
        lines.extend(
            (points.len() > LISTED).then(|| format!("{:<14} … and more, which --json gives", "")),
        );
    }
    let label = |k: usize| if k == 0 { "Evidence" } else { "" };
    lines.extend(
        (found.evidence.iter().enumerate()).map(|(k, line)| format!("{:<14} {line}", label(k))),
    );
    lines.join("\n")
}
