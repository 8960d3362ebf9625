//! The findings in words, for the terminal and for the report.

use lav_core::PointCloud;
use lav_fit::{Estimate, Shape};
use lav_ideal::Generator;
use lav_learn::words::{self, counted};
use lav_learn::{Answer, Component, Findings, Match, Meeting, Refitted, Status};

use super::{opening, shape};
use crate::input::Sample;
use crate::output::{number, significant};

/// The terminal shows this many equations, and lines of at most this many characters.
const EQUATIONS_SHOWN: usize = 4;
const WIDTH: usize = 100;

/// An equation is cut after this many lines if it is alone, and else after one.
const EQUATION_LINES: usize = 4;

/// The shapes of this many components are described.
const SHAPES_SHOWN: usize = 6;

/// Answers start in this column.
const INDENT: usize = 12;

/// Rows are listed up to this many.
const ROWS_SHOWN: usize = 6;

/// One of the five answers, in words.
pub(super) struct Row<'a> {
    pub(super) question: &'static str,
    pub(super) value: Option<String>,
    pub(super) status: Status,
    pub(super) evidence: &'a [String],
}

fn row<'a, T>(
    question: &'static str,
    answer: &'a Answer<T>,
    say: impl Fn(&T) -> String,
) -> Row<'a> {
    Row {
        question,
        value: answer.value.as_ref().map(say),
        status: answer.status,
        evidence: &answer.evidence,
    }
}

fn components(components: &[Component]) -> String {
    if let [_] = components {
        return "1, irreducible".into();
    }
    let kind = |c: &Component| (c.dimension, c.known_degree());
    let groups = components.chunk_by(|a, b| kind(a) == kind(b)).map(|group| {
        let points: Vec<_> = group.iter().map(|c| c.points).collect();
        let (dimension, degree) = kind(&group[0]);
        let points = words::list(&points);
        let degree = degree.map_or_else(String::new, |degree| format!(" and degree {degree}"));
        format!(
            "{} of dimension {dimension}{degree} ({points} points)",
            group.len()
        )
    });
    groups.collect::<Vec<_>>().join("; ")
}

pub(super) fn answers(found: &Findings) -> [Row<'_>; 5] {
    let generators = found.equations.value.as_deref().unwrap_or_default();
    let runs = generators.chunk_by(|a, b| a.degree == b.degree);
    let counts: Vec<_> = runs.map(|run| (run[0].degree, run.len())).collect();
    let whose = if found.homology_of_variety {
        "variety"
    } else {
        "sample"
    };
    [
        row("dimension", &found.dimension, usize::to_string),
        row("equations", &found.equations, |_| {
            words::generators(&counts)
        }),
        row("degree", &found.degree, usize::to_string),
        row("components", &found.components, |list| components(list)),
        row("homology", &found.homology, |numbers| {
            format!(
                "Betti numbers {} (mod 2, of the {whose})",
                words::list(numbers)
            )
        }),
    ]
}

/// "3000 points in R^9".
pub(super) fn size(cloud: &PointCloud) -> String {
    let space = if cloud.is_projective() { 'P' } else { 'R' };
    format!(
        "{} in {space}^{}",
        counted(cloud.len(), "point"),
        cloud.space_dim()
    )
}

/// What the catalogue has to say, a sentence each.
pub(super) fn names(found: &Findings, columns: &[String]) -> Vec<String> {
    let sentence = |name: &Match| {
        let mut text = name.to_string();
        if let Some(own) = &name.columns {
            let own: Vec<_> = own.iter().map(|&j| columns[j].as_str()).collect();
            text += &format!(", on {}", own.join(" "));
        }
        text + if name.map.is_some() {
            " (--json gives it as `map`)"
        } else {
            ""
        }
    };
    // That an ellipsoid is a stretched sphere adds nothing to its shape.
    let is_news = |name: &&Match| found.estimates.shape.is_none() || name.labelling.is_some();
    found.matches.iter().filter(is_news).map(sentence).collect()
}

/// A generator as text: exact, or with the errors of its last digits, or else cut to six digits.
pub(super) fn equation(
    (generator, refit): (&Generator, Option<&Refitted>),
    names: &[String],
) -> String {
    match (&generator.exact, refit) {
        (Some(exact), _) => exact.text(names),
        (None, Some(refit)) => refit.equation.concise(names),
        (None, None) => generator.polynomial.map(|&c| significant(c, 6)).text(names),
    }
}

/// The shape of the whole sample or else those of its components, each with a title.
pub(super) fn shapes(found: &Findings) -> Vec<(String, &Shape)> {
    if let Some(whole) = &found.estimates.shape {
        let described = (!opening::leads_with_law(found)).then(|| (shape::name(whole), whole));
        return described.into_iter().collect();
    }
    let named = found
        .estimates
        .components
        .iter()
        .enumerate()
        .filter_map(|(i, own)| {
            let own = own.as_ref()?;
            Some((format!("component {i} is {}", shape::name(own)), own))
        });
    named.take(SHAPES_SHOWN).collect()
}

/// The homology of each component of a union, and where they meet.
fn pieces(found: &Findings) -> Vec<(&'static str, String)> {
    if found.component_homology.len() < 2 {
        return Vec::new();
    }
    let own = |(i, own): (usize, &Answer<Vec<usize>>)| match &own.value {
        Some(betti) => format!(
            "component {i} has Betti numbers {} [{}]",
            words::list(betti),
            own.status.name()
        ),
        None => format!("the Betti numbers of component {i} are undetermined"),
    };
    let meeting = |meeting: &Meeting| {
        let shared = match (meeting.dimension, &meeting.betti) {
            (0, _) => counted(meeting.points.len(), "point"),
            (d, Some(betti)) => format!(
                "{} with Betti numbers {}",
                opening::object(d),
                words::list(betti)
            ),
            (d, None) => opening::object(d),
        };
        let [a, b] = meeting.components;
        format!("components {a} and {b} meet in {shared}")
    };
    let shown = |label: &'static str, mut lines: Vec<String>| {
        let hidden = lines.len().saturating_sub(SHAPES_SHOWN);
        lines.truncate(SHAPES_SHOWN);
        lines.extend((hidden > 0).then(|| format!("and {hidden} more, which --json lists")));
        lines.into_iter().map(move |line| (label, line))
    };
    let meetings = match found.meetings.as_deref() {
        Some([]) => vec!["the components were not found to meet".into()],
        meetings => meetings.unwrap_or_default().iter().map(meeting).collect(),
    };
    let own = found.component_homology.iter().enumerate().map(own);
    shown("piece", own.collect())
        .chain(shown("meeting", meetings))
        .collect()
}

/// What goes beyond the five answers, as labels and sentences.
pub(super) fn extras(sample: &Sample, found: &Findings) -> Vec<(&'static str, String)> {
    let mut extras = pieces(found);
    if let Some(share) = found.coverage {
        extras.push((
            "coverage",
            format!(
                "the sample covers about {:.0}% of the variety",
                100.0 * share
            ),
        ));
    }
    // A named shape has these in closed form, among its own measures.
    let is_open = (found.estimates.shape.as_ref()).is_none_or(|shape| shape.volume.is_none());
    if let Some(volume) = found.volume.as_ref().filter(|_| is_open) {
        let mut text = Estimate::new(volume.value, volume.standard_error).to_string();
        if volume.failed_slices > 0 {
            text += &format!(
                " ({} of {} slices failed)",
                volume.failed_slices, volume.slices
            );
        }
        extras.push(("volume", text));
    }
    if let Some(reach) = found.reach.as_ref().filter(|_| is_open) {
        let bound = if reach.exact { "" } else { "at most " };
        let value = match found.estimates.reach_error {
            Some(error) => Estimate::new(reach.value, error).to_string(),
            None => number(reach.value, 4),
        };
        extras.push(("reach", format!("{bound}{value}")));
    }
    let sets = [
        ("singular", &found.singular, "near the singular locus"),
        ("outliers", &found.outliers, "off the variety"),
    ];
    for (label, points, place) in sets.into_iter().filter(|set| !set.1.is_empty()) {
        let rows: Vec<_> = points
            .iter()
            .take(ROWS_SHOWN)
            .map(|&i| sample.rows[i])
            .collect();
        let more = if points.len() > ROWS_SHOWN {
            ", …"
        } else {
            ""
        };
        extras.push((
            label,
            format!(
                "{} {place}: {}{more}",
                counted(points.len(), "row"),
                words::list(&rows)
            ),
        ));
    }
    extras.extend(found.notes.iter().map(|note| ("note", note.clone())));
    extras
}

/// `text` after `margin`, wrapped, with further lines set in by `indent`. A number stays with its
/// error, and a term with its sign.
fn wrapped(margin: String, indent: usize, text: &str) -> Vec<String> {
    const TIE: &str = "\u{a0}";
    let tied = (text.replace(" ± ", &format!("{TIE}±{TIE}")))
        .replace(" + ", &format!(" +{TIE}"))
        .replace(" - ", &format!(" -{TIE}"));
    let mut lines = vec![margin];
    for (place, word) in tied
        .split(' ')
        .map(|word| word.replace(TIE, " "))
        .enumerate()
    {
        match lines.last_mut() {
            Some(line) if place == 0 => *line += &word,
            Some(line) if line.chars().count() + 1 + word.chars().count() <= WIDTH - 2 => {
                *line += &format!(" {word}");
            }
            _ => lines.push(format!("{:indent$}{word}", "")),
        }
    }
    lines
}

/// `label` in the margin and `text` beside it.
pub(super) fn paragraph(label: &str, text: &str) -> String {
    wrapped(format!("{label:0$} ", INDENT - 1), INDENT + 2, text).join("\n") + "\n"
}

/// The first equations, each with what it takes to read it.
fn laws(found: &Findings, names: &[String]) -> String {
    let mut all: Vec<_> = found.refitted().collect();
    let total = all.len();
    // Many linear equations only say where the rest lies, and would crowd it out.
    if all.iter().filter(|law| law.0.degree == 1).count() >= EQUATIONS_SHOWN {
        all.sort_by_key(|law| law.0.degree == 1);
    }
    // One more line would be spent on saying that one is left out.
    all.truncate(if total > EQUATIONS_SHOWN + 1 {
        EQUATIONS_SHOWN
    } else {
        total
    });
    let mut text = String::new();
    for (place, &law) in all.iter().enumerate() {
        let margin = format!("{:INDENT$}", ["laws", ""][place.min(1)]);
        let mut lines = wrapped(
            margin,
            INDENT + 2,
            &format!("{}\u{a0}=\u{a0}0", equation(law, names)),
        );
        let most = if total == 1 { EQUATION_LINES } else { 1 };
        let end = if lines.len() > most { " …\n" } else { "\n" };
        lines.truncate(most);
        text += &(lines.join("\n") + end);
    }
    if all.len() < total {
        text += &paragraph(
            "",
            &format!(
                "and {} more; --json and --report list all",
                total - all.len()
            ),
        );
    }
    if let Some(refit) = all
        .iter()
        .find_map(|law| law.1.filter(|_| law.0.exact.is_none()))
    {
        let caveat =
            shape::caveat(&refit.quality).map_or_else(String::new, |caveat| format!(", {caveat}"));
        text += &paragraph(
            "",
            &format!("· brackets hold the standard error of the last digits{caveat}"),
        );
    }
    text
}

/// `rows` has the number in the file of each row of the table.
pub(super) fn text(sample: &Sample, found: &Findings, rows: &[usize]) -> String {
    let columns = sample.cloud.names();
    let mut text =
        wrapped(String::new(), 0, &opening::sentence(&sample.cloud, found)).join("\n") + "\n\n";
    text += &super::laws::listing(found, rows).unwrap_or_else(|| laws(found, columns));
    if let Some(whole) = found
        .estimates
        .shape
        .as_ref()
        .filter(|_| opening::leads_with_law(found))
    {
        text += &paragraph(
            "shape",
            &format!("{}; --json gives its measures", shape::name(whole)),
        );
    }
    for (title, shape) in shapes(found) {
        text += &paragraph("shape", &title);
        for (label, value) in shape::details(shape) {
            text += &wrapped(format!("{:INDENT$}{label:14}", ""), INDENT + 15, &value).join("\n");
            text.push('\n');
        }
    }
    text.extend(
        names(found, columns)
            .iter()
            .map(|name| paragraph("matches", name)),
    );
    if !text.ends_with("\n\n") {
        text.push('\n');
    }
    let roles = found
        .laws
        .as_ref()
        .and_then(crate::commands::table::text::roles);
    text.extend(roles.map(|roles| paragraph("columns", &roles)));
    let left_out = match rows.len() - sample.cloud.len() {
        0 => String::new(),
        count => format!("; {} with gaps left out", counted(count, "row")),
    };
    text += &paragraph("sample", &(size(&sample.cloud) + &left_out));
    for row in answers(found) {
        let status = row.status.name();
        let value = row
            .value
            .map_or(status.into(), |value| format!("{value} [{status}]"));
        text += &paragraph(row.question, &value);
        text.extend(
            row.evidence
                .iter()
                .map(|line| paragraph("", &format!("· {line}"))),
        );
    }
    let extras = extras(sample, found);
    text.extend((!extras.is_empty()).then_some("\n"));
    text.extend(
        extras
            .iter()
            .map(|(label, sentence)| paragraph(label, sentence)),
    );
    text
}
