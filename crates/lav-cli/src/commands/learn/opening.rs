//! The first sentence of the answer: what was found, in which columns, how closely, on how many
//! rows. It is for a reader who knows no algebraic geometry.

use lav_core::PointCloud;
use lav_fit::Kind;
use lav_ideal::NoiseSource;
use lav_learn::columns::columns_of;
use lav_learn::words::counted;
use lav_learn::{Findings, Match, View};

use super::{shape, summary};
use crate::output::number;

/// Up to this many columns are named; a greater number is only counted.
const COLUMNS_NAMED: usize = 9;
/// Up to this many pieces are named.
const PIECES_NAMED: usize = 4;

/// A single law of up to this many terms is said in the sentence itself.
const SHORT_LAW: usize = 3;

/// Whether one short law says more than the shape of its graph. That `y = c*x^2` is a parabola
/// with some vertex is no news, and in columns of different units its measures mean nothing.
pub(super) fn leads_with_law(found: &Findings) -> bool {
    use Kind::{Circle, Cylinder, Ellipse, EllipticCylinder};
    let is_round = |shape: &lav_fit::Shape| {
        matches!(shape.kind, Circle | Ellipse | Cylinder | EllipticCylinder)
    };
    matches!(found.equations.value.as_deref(), Some([law]) if law.polynomial.terms().len() <= SHORT_LAW)
        && !found.estimates.shape.as_ref().is_some_and(is_round)
        && found
            .components
            .value
            .as_ref()
            .is_none_or(|all| all.len() == 1)
}

/// "columns x, y and z", "all 24 columns".
pub(super) fn columns(chosen: &[&str], all: usize) -> String {
    match chosen.len() {
        1 => format!("column {}", chosen[0]),
        count if count == all && count > 4 => format!("all {count} columns"),
        count if count > COLUMNS_NAMED => format!("{count} of the {all} columns"),
        _ => format!("columns {}", shape::listed(chosen)),
    }
}

pub(super) fn object(dimension: usize) -> String {
    match dimension {
        0 => "a finite set of points".into(),
        1 => "a curve".into(),
        2 => "a surface".into(),
        _ => format!("a shape with {dimension} degrees of freedom"),
    }
}

/// The confirmed name, unless several groups of columns each have one.
fn only_name(found: &Findings) -> Option<&Match> {
    (found.matches.first())
        .filter(|name| name.is_confirmed() && (name.columns.is_none() || found.matches.len() == 1))
}

/// What the rows lie on, by the best name that it has.
fn subject(found: &Findings) -> Option<String> {
    if let Some(shape) = &found.estimates.shape {
        return Some(shape::phrase(shape));
    }
    let pieces = found.components.value.as_deref().unwrap_or_default();
    if let Some(name) = only_name(found) {
        let title = match name.view {
            View::Cone => format!("the cone over {}", name.title),
            _ => name.title.clone(),
        };
        let change = if name.map.is_some() {
            " (after a linear change of coordinates)"
        } else {
            ""
        };
        return Some(title + change);
    }
    let piece = |(i, piece): (usize, &lav_learn::Component)| {
        let shape = found.estimates.components.get(i).and_then(Option::as_ref);
        shape.map_or_else(|| object(piece.dimension), shape::name)
    };
    Some(match pieces.len() {
        0 | 1 => object(found.dimension.value?),
        2..=PIECES_NAMED => {
            shape::listed(&pieces.iter().enumerate().map(piece).collect::<Vec<_>>())
        }
        count => format!("{} in {count} pieces", object(found.dimension.value?)),
    })
}

fn closeness(cloud: &PointCloud, found: &Findings) -> String {
    if found
        .ideal
        .as_ref()
        .is_some_and(|ideal| ideal.noise.source == NoiseSource::Exact)
    {
        return "to the last digit".into();
    }
    let residuals = found.equations.value.iter().flatten().map(|g| g.residual);
    let distance = (found.estimates.shape.as_ref()).map_or_else(
        || residuals.fold(0.0, f64::max),
        |shape| shape.quality.scatter,
    );
    let unit = if cloud.is_projective() {
        " radians"
    } else {
        ""
    };
    format!("to within about {}{unit}", number(distance, 2))
}

pub(super) fn sentence(cloud: &PointCloud, found: &Findings) -> String {
    if let Some(sentence) = super::laws::sentence(found) {
        return sentence;
    }
    let names = cloud.names();
    let generators = found.equations.value.as_deref().unwrap_or_default();
    let law = found.refitted().next().filter(|_| leads_with_law(found));
    let shape = found.estimates.shape.as_ref().filter(|_| law.is_none());
    let named = only_name(found).and_then(|name| name.columns.as_ref());
    let tied = columns_of(generators.iter().map(|g| &g.polynomial));
    let untied = names.len() - tied.len();
    let used = match (shape, generators) {
        (Some(_), _) => found.estimates.shape_columns.clone(),
        (None, []) => (0..names.len()).collect(),
        (None, _) => named.cloned().unwrap_or(tied),
    };
    let used: Vec<_> = used.into_iter().map(|j| names[j].as_str()).collect();
    let (place, total) = (columns(&used, names.len()), cloud.len());
    if generators.is_empty() && found.estimates.shape.is_none() {
        let spread = match found.dimension.value {
            Some(dimension) if dimension < cloud.space_dim() => {
                format!(", though they seem to lie on {}", object(dimension))
            }
            _ => String::new(),
        };
        return format!(
            "No law was found that ties {place} in these {}{spread}.",
            counted(total, "row")
        );
    }
    let rows = match found.outliers.len() {
        0 => format!("all {total} rows"),
        off => format!("{} of the {total} rows", total - off),
    };
    let is_sure = found.dimension.is_supported()
        && !generators.is_empty()
        && generators.iter().all(|g| g.firm);
    let hedge = if is_sure { "" } else { "seem to " };
    let laws = counted(generators.len(), "equation");
    let is_union = (found.components.value.as_ref()).is_some_and(|all| all.len() > 1);
    let claim = match (law, subject(found)) {
        (Some(law), _) => format!("obey the law {} = 0", summary::equation(law, names)),
        (None, Some(subject)) if shape.is_some() || is_union => format!("lie on {subject}"),
        (None, Some(subject)) => format!("obey {laws} and lie on {subject}"),
        (None, None) => format!("obey {laws}"),
    };
    let free = match names.len() - used.len() {
        count if count == 0 || count != untied => String::new(),
        1 => "; no law ties the other column".into(),
        count => format!("; no law ties the other {count} columns"),
    };
    format!(
        "In {place}, {rows} {hedge}{claim}, {}{free}.",
        closeness(cloud, found)
    )
}
