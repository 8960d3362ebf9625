//! `lav catalog`.

use lav_catalog::{Family, Variety};
use lav_core::{Error, Result};
use serde::Serialize;

use crate::output::object;
use crate::output::{Written, number};
use crate::{Context, Output};

/// An entry shows so many equations, cut to this width.
const SHOWN: usize = 8;
const WIDTH: usize = 96;

/// List the named varieties, or describe one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav catalog rank2-3x4")]
pub(crate) struct Args {
    /// A name from the list; families take any sizes, as in rank2-4x5
    name: Option<String>,
    /// Print only the equations, as a SYSTEM file
    #[arg(long, requires = "name")]
    equations: bool,
    /// List every variety with this many coordinates
    #[arg(long, value_name = "N", conflicts_with = "name")]
    coordinates: Option<usize>,
}

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(flatten)]
    variety: &'a Variety,
    equations: Option<Vec<Written>>,
}

#[derive(Serialize)]
struct One<'a> {
    varieties: [Entry<'a>; 1],
}

#[derive(Serialize)]
struct Listing<'a> {
    varieties: &'a [Variety],
    families: &'a [Family],
}

pub(crate) fn run(args: &Args, _: &Context) -> Result<Output> {
    let Some(name) = &args.name else {
        return Ok(listing(args.coordinates));
    };
    let variety = lav_catalog::find(name)?;
    let system = variety.equations();
    let equations = system.as_ref().map(|system| system.polynomials());
    let text = match (&system, args.equations) {
        (Some(system), true) => system.to_string(),
        (None, true) => {
            return Err(Error::Invalid(format!(
                "{name}: the equations are {}",
                absence(&variety)
            )));
        }
        (_, false) => {
            let texts = equations
                .into_iter()
                .flatten()
                .map(|p| p.text(variety.labels()));
            description(&variety, &texts.take(SHOWN + 1).collect::<Vec<_>>())
        }
    };
    let equations = equations.map(|list| Written::all(list, variety.labels()));
    let varieties = [Entry {
        variety: &variety,
        equations,
    }];
    Ok(Output::new(text, object(One { varieties })))
}

fn absence(variety: &Variety) -> &'static str {
    match variety.invariants().generators {
        Some(_) => "too large to write out",
        None => "not in the catalogue",
    }
}

fn space(variety: &Variety) -> String {
    if variety.is_projective() {
        format!("P^{}", variety.width() - 1)
    } else {
        format!("R^{}", variety.width())
    }
}

fn listing(coordinates: Option<usize>) -> Output {
    let varieties = coordinates.map_or_else(lav_catalog::all, lav_catalog::with_width);
    let families = if coordinates.is_some() {
        &[]
    } else {
        lav_catalog::families()
    };
    // A family's line stands for its example, unless that has a name of its own.
    let is_example = |v: &Variety| {
        families
            .iter()
            .any(|f| f.example == v.name() && v.name().contains(char::is_numeric))
    };
    let shown: Vec<_> = varieties.iter().filter(|v| !is_example(v)).collect();
    let names = shown
        .iter()
        .map(|v| v.name())
        .chain(families.iter().map(|f| f.pattern));
    let pad = names.map(str::len).max().unwrap_or(0);
    let mut lines = vec![format!("{:pad$}  in     dim  degree", "name")];
    for variety in shown {
        let known = variety.invariants();
        let degree = known.degree.map_or("?".into(), |degree| degree.to_string());
        lines.push(format!(
            "{:pad$}  {:6} {:>3}  {degree:>6}  {}",
            variety.name(),
            space(variety),
            known.dimension,
            variety.title()
        ));
    }
    if varieties.is_empty() {
        lines = vec!["No variety in the catalogue has that many coordinates.".into()];
    } else if !families.is_empty() {
        lines.push("\nFamilies, with a number for each capital, as in rank2-3x4:".into());
        lines.extend(
            families
                .iter()
                .map(|f| format!("{:pad$}  {}", f.pattern, f.description)),
        );
    }
    let json = object(Listing {
        varieties: &varieties,
        families,
    });
    Output::new(lines.join("\n"), json)
}

fn clipped(text: &str) -> String {
    match text.char_indices().nth(WIDTH) {
        Some((end, _)) => format!(
            "{} …",
            text[..end].rsplit_once(' ').map_or("", |parts| parts.0)
        ),
        None => text.into(),
    }
}

fn description(variety: &Variety, equations: &[String]) -> String {
    let known = variety.invariants();
    let joined = |parts: &mut dyn Iterator<Item = String>| parts.collect::<Vec<_>>().join(", ");
    let generators = known.generators.as_ref().map(|counts| {
        joined(
            &mut counts
                .iter()
                .map(|(degree, count)| format!("{count} of degree {degree}")),
        )
    });
    let facts = [
        ("space", Some(space(variety))),
        ("coordinates", Some(clipped(&variety.labels().join(" ")))),
        ("dimension", Some(known.dimension.to_string())),
        ("degree", known.degree.map(|degree| degree.to_string())),
        (
            "components",
            known.components.map(|count| count.to_string()),
        ),
        (
            "Betti mod 2",
            known
                .betti
                .as_ref()
                .map(|betti| clipped(&joined(&mut betti.iter().map(usize::to_string)))),
        ),
        ("volume", known.volume.map(|x| number(x, 7))),
        ("reach", known.reach.map(|x| number(x, 7))),
        ("generators", generators),
        (
            "equations",
            equations.is_empty().then(|| absence(variety).into()),
        ),
    ];
    let mut lines = vec![format!("{}: {}", variety.name(), variety.title())];
    lines.extend(
        facts
            .into_iter()
            .filter_map(|(label, value)| Some(format!("  {label:12} {}", value?))),
    );
    let shown: Vec<_> = equations
        .iter()
        .take(SHOWN)
        .map(|text| clipped(text))
        .collect();
    lines.extend(shown.iter().map(|text| format!("    {text}")));
    if shown != equations {
        lines.push("  --equations prints them all in full.".into());
    }
    lines.join("\n")
}
