//! Generators as text and as JSON.

use lav_ideal::{Generator, Ideal, Limit, NoiseSource, Secret};
use lav_laws::ColumnRecord;
use lav_learn::words::{self, counted};
use lav_learn::{Refitted, TermsRecord};
use serde_json::Value;

use crate::Output;
use crate::output::object;

/// The most polynomials of one degree, characters of one polynomial, and outliers that are printed.
const LINES: usize = 24;
const WIDTH: usize = 400;
const OUTLIERS: usize = 20;

/// Polynomials, one to a line, cut short where they would flood the screen.
pub(super) fn listing(polynomials: impl ExactSizeIterator<Item = String>) -> String {
    let hidden = polynomials.len().saturating_sub(LINES);
    let (mut text, mut shortened) = (String::new(), false);
    for polynomial in polynomials.take(LINES) {
        let words: Vec<_> = polynomial.split(' ').collect();
        let mut length = 0;
        let fits = |word: &&&str| {
            length += word.len() + 1;
            length <= WIDTH
        };
        // Terms and signs alternate.
        let kept = words.iter().take_while(fits).count().saturating_sub(1) | 1;
        if polynomial.len() <= WIDTH {
            text += &format!("  {polynomial}\n");
        } else {
            shortened = true;
            text += &format!(
                "  {} … ({} terms)\n",
                words[..kept].join(" "),
                words.len().div_ceil(2)
            );
        }
    }
    if hidden > 0 {
        text += &format!("  … and {hidden} more\n");
    }
    if hidden > 0 || shortened {
        text += "  (-o FILE and --json give them in full)\n";
    }
    text
}

fn by_degree(generators: &[Generator]) -> impl Iterator<Item = &[Generator]> {
    generators.chunk_by(|a, b| a.degree == b.degree)
}

/// A generator as text: exact, or with the errors of its last digits, or else as it was found.
fn generator_text(generator: &Generator, refit: Option<&Refitted>, names: &[String]) -> String {
    match refit.filter(|_| generator.exact.is_none()) {
        Some(refit) => refit.equation.concise(names),
        None => generator.polynomial.text(names),
    }
}

fn generators_text(
    generators: &[Generator],
    refits: &[Option<Refitted>],
    names: &[String],
) -> String {
    let mut rest = refits.iter();
    let block = |run: &[Generator]| {
        let residual = run.iter().fold(0.0, |top, g| g.residual.max(top));
        let bound = if run.len() > 1 { "up to " } else { "" };
        let doubt = if run[0].firm {
            ""
        } else {
            "; tentative: may be only an approximation"
        };
        let text = |g| generator_text(g, rest.next().and_then(Option::as_ref), names);
        let texts: Vec<_> = run.iter().map(text).collect();
        let lines = listing(texts.into_iter());
        format!(
            "{} (residual {bound}{residual:.1e}{doubt})\n{lines}",
            words::generators(&[(run[0].degree, run.len())])
        )
    };
    let text: String = by_degree(generators).map(block).collect();
    let has_brackets =
        (generators.iter().zip(refits)).any(|(g, r)| g.exact.is_none() && r.is_some());
    match has_brackets {
        true => text + "Brackets hold the standard error of the last digits.\n",
        false => text,
    }
}

/// The noise, the outliers and the caveats.
fn footer(ideal: &Ideal, row: &dyn Fn(usize) -> usize) -> String {
    let mut text = match ideal.noise.source {
        // Nothing has confirmed a level that only the digits suggest.
        NoiseSource::Exact if ideal.generators.is_empty() => String::new(),
        NoiseSource::Exact => "Noise: none beyond double precision.\n".into(),
        source => format!("Noise: {:.1e} ({source}).\n", ideal.noise.level),
    };
    if !ideal.outliers.is_empty() {
        let rows: Vec<_> = ideal
            .outliers
            .iter()
            .take(OUTLIERS)
            .map(|&i| row(i).to_string())
            .collect();
        let more = if ideal.outliers.len() > OUTLIERS {
            ", … (--json lists all)"
        } else {
            ""
        };
        let count = counted(ideal.outliers.len(), "outlier");
        text += &format!("Set aside {count}, by row: {}{more}\n", rows.join(", "));
    }
    text + &ideal
        .notes
        .iter()
        .map(|note| format!("{note}\n"))
        .collect::<String>()
}

/// The JSON of `lav equations`. `row` gives the number by which a point is known to the user.
pub(crate) fn ideal_json(ideal: &Ideal, row: &dyn Fn(usize) -> usize) -> Value {
    let mut json = with_rows(ideal, &ideal.outliers, row);
    json["columns"] = object(Vec::from_iter(
        ideal.variables.iter().map(ColumnRecord::coordinate),
    ));
    json
}

fn with_rows(
    result: impl serde::Serialize,
    outliers: &[usize],
    row: &dyn Fn(usize) -> usize,
) -> Value {
    let mut json = object(result);
    json["outliers"] = outliers.iter().map(|&i| row(i)).collect();
    json
}

pub(super) fn ideal(
    ideal: &Ideal,
    refits: &[Option<Refitted>],
    robust: bool,
    row: &dyn Fn(usize) -> usize,
) -> Output {
    let found = !ideal.generators.is_empty();
    let mut text = generators_text(&ideal.generators, refits, &ideal.variables);
    let verdict = match (found, ideal.conclusive_degree) {
        (true, 0) => "The search is not conclusive".into(),
        (false, 0) => "Undetermined".into(),
        (true, degree) => format!("The list is complete up to degree {degree}"),
        (false, degree) => format!("No equation up to degree {degree}"),
    };
    text += &match ideal.limit {
        Limit::MaxDegree { .. } => format!("{verdict}.\n"),
        limit => format!("{verdict}; {limit}.\n"),
    };
    text += &footer(ideal, row);
    if !found && !robust && !matches!(ideal.limit, Limit::Points { .. } | Limit::Stopped { .. }) {
        text += "If some rows may be wrong, try --robust.\n";
    }
    let mut json = ideal_json(ideal, row);
    for (i, generator) in ideal.generators.iter().enumerate() {
        let refit = refits.get(i).and_then(Option::as_ref);
        let terms = object(TermsRecord::new(generator, refit, &ideal.variables));
        if let (Value::Object(keys), Value::Object(more)) = (&mut json["generators"][i], terms) {
            keys.extend(more);
        }
    }
    Output::new(text, json)
}

pub(super) fn toric_or_reciprocal(
    found: &Secret,
    toric: bool,
    row: &dyn Fn(usize) -> usize,
) -> Output {
    let (linear, names) = (&found.linear, &found.linear.variables);
    let what = if toric { "logarithms" } else { "reciprocals" };
    let mut text = match (linear.generators.len(), linear.conclusive_degree) {
        (0, 0) => format!("Undetermined: among the {what}, {}.\n", linear.limit),
        (0, _) => format!("The {what} satisfy no linear equation.\n"),
        (count, _) => format!(
            "The {what} span {} of {} dimensions.\n",
            names.len() - count,
            names.len()
        ),
    };
    let mut sorted = found.generators.clone();
    sorted.sort_by_key(|g| g.degree);
    text += &generators_text(&sorted, &[], names);
    if let Some(matrix) = found.matrix.as_ref().filter(|matrix| !matrix.is_empty()) {
        text += "Up to constants, each coordinate is the monomial in a column of\n";
        for row in matrix {
            text += &(row
                .iter()
                .map(|entry| format!(" {entry:>3}"))
                .collect::<String>()
                + "\n");
        }
    }
    text += &footer(linear, row).replacen("Noise:", &format!("Noise in the {what}:"), 1);
    let mut json = with_rows(found, &linear.outliers, row);
    if toric && found.matrix.is_none() {
        json["matrix"] = Value::Null;
    }
    Output::new(text, json)
}
