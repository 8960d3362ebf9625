//! `lav equations --exact` and `--ideal-of-points`.

use lav_core::Result;
use lav_ideal::exact::{End, Equations, Finder};
use lav_poly::{Polynomial, Rational, System};
use serde::Serialize;

use super::render;
use crate::input::{self, PointsArgs};
use crate::output::Written;
use crate::output::object;
use crate::{Context, Output};

/// Up to this many unconfirmed points are named.
const SHOWN_POINTS: usize = 8;

#[derive(Serialize)]
struct Common<'a> {
    variables: &'a [String],
    generators: Vec<Written>,
    noise: f64,
    exact: bool,
}

impl<'a> Common<'a> {
    fn new(system: &'a System<Rational>) -> Self {
        Self {
            variables: system.variables(),
            generators: Written::all(system.polynomials(), system.variables()),
            noise: 0.0,
            exact: true,
        }
    }
}

#[derive(Serialize)]
struct Ending<'a> {
    reason: &'a str,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<usize>>,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    common: Common<'a>,
    points: usize,
    levels: &'a [lav_ideal::exact::Level],
    conclusive_degree: usize,
    limit: Ending<'a>,
}

/// The answer, and the system in it.
pub(super) fn run(
    points: &PointsArgs,
    max_degree: Option<usize>,
    of_points: bool,
    context: &Context,
) -> Result<(Output, System<Rational>)> {
    let at = input::at(&points.points);
    let table = (points
        .layout
        .reader()
        .exact(&input::bytes(&points.points, context)?))
    .map_err(&at)?;
    table.notes.iter().for_each(|note| context.warn(note));
    let mut finder = Finder::new()
        .projective(points.projective)
        .names(table.names)
        .seed(context.seed)
        .control(context.control.clone());
    if let Some(degree) = max_degree {
        finder = finder.max_degree(degree);
    }
    if of_points {
        let system = finder.ideal_of_points(&table.rows).map_err(at)?;
        let title =
            "The ideal of the points, as a reduced Gröbner basis (graded reverse lexicographic):";
        return Ok((
            Output::new(
                format!("{title}\n{}", listing(&system)),
                object(Common::new(&system)),
            ),
            system,
        ));
    }
    let found = finder.fit(&table.rows).map_err(at)?;
    let (status, reason) = ending(&found);
    let points_missed = match &found.end {
        End::Unconfirmed { rows } => Some(rows.iter().map(|row| row + 1).collect()),
        _ => None,
    };
    let json = object(Json {
        common: Common::new(&found.system),
        points: found.points,
        levels: &found.levels,
        conclusive_degree: found.levels.len(),
        limit: Ending {
            reason: status,
            text: &reason,
            points: points_missed,
        },
    });
    let mut text = listing(&found.system);
    text += &match (text.is_empty(), found.levels.len(), found.points) {
        (true, 0, _) => String::new(),
        (true, degree, count) => format!(
            "No polynomial up to degree {degree} vanishes exactly on the {count} distinct points.\n"
        ),
        (false, degree, count) => format!(
            "Checked exactly on all {count} distinct points; complete up to degree {degree}.\n"
        ),
    };
    if let Some(level) = found
        .levels
        .iter()
        .find(|level| level.homogeneous && !points.projective)
    {
        text += &format!(
            "From degree {} only homogeneous polynomials were sought: the data look like a cone (--projective).\n",
            level.degree
        );
    }
    text += &format!(
        "Undetermined from degree {}: {reason}.\n",
        found.levels.len() + 1
    );
    if found.system.polynomials().is_empty() && table.rows.iter().flatten().any(|x| !x.is_int()) {
        text += "Rounded measurements satisfy no equation exactly: for those, leave out --exact.\n";
    }
    Ok((Output::new(text, json), found.system))
}

/// The text with the tail of each very long number left out, so that one term fits a line.
fn abridged(text: &str) -> String {
    const LONGEST: usize = 40;
    let characters: Vec<char> = text.chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    runs.map(|run| match run.len() {
        0..=LONGEST => String::from_iter(run),
        length => format!("{}…[{length}_digits]", String::from_iter(&run[..12])),
    })
    .collect()
}

/// The polynomials under a heading per degree.
fn listing(system: &System<Rational>) -> String {
    let block = |run: &[Polynomial<Rational>]| {
        let lines = render::listing(run.iter().map(|p| abridged(&p.text(system.variables()))));
        format!(
            "{}\n{lines}",
            lav_learn::words::generators(&[(run[0].degree(), run.len())])
        )
    };
    system
        .polynomials()
        .chunk_by(|a, b| a.degree() == b.degree())
        .map(block)
        .collect()
}

/// Why the search ended, as a key and in words.
fn ending(found: &Equations) -> (&'static str, String) {
    match &found.end {
        End::Unconfirmed { rows } if rows.len() == found.points => (
            "unconfirmed",
            "there are too few points to tell equations from coincidences".into(),
        ),
        End::Unconfirmed { rows } => {
            let mut numbers: Vec<_> = rows
                .iter()
                .take(SHOWN_POINTS)
                .map(|row| (row + 1).to_string())
                .collect();
            numbers
                .extend((rows.len() > SHOWN_POINTS).then(|| format!("… ({} in all)", rows.len())));
            let points = if rows.len() == 1 { "point" } else { "points" };
            let reason = format!(
                "no other points confirm {points} {} (outliers, or a part of the variety with too few points)",
                numbers.join(", ")
            );
            ("unconfirmed", reason)
        }
        End::MaxDegree => ("max_degree", "that is beyond --max-degree".into()),
        End::Monomials => (
            "monomials",
            "there are too many monomials (the limit is 2,000, or 10,000 with --max-degree)".into(),
        ),
        End::Stopped(why) => ("stopped", why.to_string()),
        _ => ("budget", "the budget of work was spent".into()),
    }
}
