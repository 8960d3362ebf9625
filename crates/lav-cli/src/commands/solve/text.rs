//! The solutions of one system, for a person.

use std::fmt::Write;

use lav_homotopy::{Solution, Solutions, Start};
use lav_learn::words::counted;
use lav_poly::Complex64;

use crate::output::number;

/// Without `--all`, solutions are listed until they fill this many lines, of at most this width.
pub(super) const LINES: usize = 16;
const WIDTH: usize = 100;

/// What the flags say about the text.
pub(super) struct Style {
    pub all: bool,
    pub projective: bool,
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

/// A complex number from the text of its parts.
fn complex([re, im]: &[String; 2]) -> String {
    match (re.as_str(), im.as_str(), im.strip_prefix('-')) {
        (_, "0", _) => re.clone(),
        ("0", ..) => format!("{im}i"),
        (.., Some(size)) => format!("{re} - {size}i"),
        _ => format!("{re} + {im}i"),
    }
}

/// One solution, wrapped between coordinates.
fn lines(solution: &Solution, names: &[String]) -> Vec<String> {
    let rounded = |z: &Complex64| [z.re, z.im].map(|part| number(part, 6));
    let parts =
        (solution.digits.clone()).unwrap_or_else(|| solution.point.iter().map(rounded).collect());
    let coordinates =
        (names.iter().zip(&parts)).map(|(name, z)| format!("{name} = {}", complex(z)));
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

pub(super) fn text(
    style: &Style,
    found: &Solutions,
    listed: &[&Solution],
    names: &[String],
) -> String {
    let mut text = vec![headline(found)];
    for (shown, solution) in listed.iter().enumerate() {
        if !style.all && text.len() > LINES {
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
        if style.projective {
            " --projective"
        } else {
            ""
        }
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
    if let Some(count) = found.exact_count.filter(|_| found.complete) {
        text.push(format!(
            "A Gröbner basis modulo a prime confirms the count of {count}."
        ));
    }
    text.extend(found.reason.iter().map(|why| format!("Incomplete: {why}")));
    text.join("\n")
}

pub(super) fn start_name(start: Start) -> &'static str {
    match start {
        Start::Polyhedral => "polyhedral",
        Start::Multihomogeneous => "multihomogeneous",
        Start::Monodromy => "monodromy",
        _ => "total-degree",
    }
}
