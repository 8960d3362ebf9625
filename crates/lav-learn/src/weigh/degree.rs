//! Degree and components. Their rivals are a witness set with a further point, and one that splits.
//! The trace test rules out both, under the errors of the coefficients.

use lav_ideal::{Generator, NoiseSource};

use super::{Case, Fit, next_step};
use crate::locus::Locus;
use crate::words::counted;
use crate::{Answer, Component};

const FILLS: &str = "the sample fills its space";

/// Why the equations say nothing of the sample's variety.
fn beyond_reach<T>(case: &Case<'_>) -> Answer<T> {
    let first = match case.locus.and_then(Locus::dimension) {
        Some(dimension) => {
            format!("the equations cut out more than the sample, in dimension {dimension}")
        }
        None => "there are no equations to measure".into(),
    };
    let step = case.ideal.as_ref().map_or_else(String::clone, next_step);
    Answer::undetermined([first, step])
}

/// Why monodromy did not finish.
fn unfinished(locus: &Locus) -> String {
    match &locus.pieces {
        Ok(pieces) if pieces.stopped.is_some() => {
            "monodromy was cut short; try a longer time limit".into()
        }
        Ok(pieces) => pieces
            .reason
            .clone()
            .unwrap_or_else(|| "the trace test did not pass".into()),
        Err(reason) => reason.clone(),
    }
}

pub(crate) fn degree(case: &Case<'_>, equations: &Answer<Vec<Generator>>) -> Answer<usize> {
    let locus = match (case.fit, case.locus) {
        (Fit::Loose, _) => return beyond_reach(case),
        (fit, None) => return Answer::new(1, fit == Fit::Tight, vec![FILLS.into()]),
        (_, Some(locus)) => locus,
    };
    let hilbert = locus
        .hilbert()
        .filter(|h| Some(h.0) == locus.dimension())
        .map(|h| h.1);
    let found = locus.witness_points();
    let Some(degree) = locus.degree() else {
        let mut evidence = vec![unfinished(locus)];
        evidence
            .extend((found > 1).then(|| format!("monodromy shows that it is at least {found}")));
        if let Some(degree) = case
            .complete_intersection()
            .filter(|&degree| degree >= found)
        {
            evidence.push(format!(
                "the equations form a complete intersection of degree {degree}"
            ));
            return Answer::new(degree, case.fit == Fit::Tight, evidence);
        }
        return match hilbert.filter(|&degree| degree >= found) {
            Some(degree) => {
                evidence.push(format!("the Hilbert function gives {degree}"));
                Answer::new(degree, degree == found && case.fit == Fit::Tight, evidence)
            }
            None => Answer::undetermined(evidence),
        };
    };

    let checks = [
        ("Hilbert function", hilbert),
        ("Bézout", locus.bezout(case.cloud.space_dim())),
        ("a slice solved outright", case.slice),
    ];
    let said = checks
        .iter()
        .filter_map(|&(name, count)| Some(format!(", {name} {}", count?)));
    let mut evidence = vec![format!("monodromy {degree}{}", said.collect::<String>())];
    if hilbert.or(case.slice).is_some_and(|whole| whole > degree) {
        evidence.push(
            "the excess belongs to multiplicities, or to components without sample points".into(),
        );
    }
    // The whole zero set may have a greater degree than the sample's part, but never a lesser one.
    let refuted = hilbert.is_some_and(|whole| whole < degree)
        || case.complete_intersection().is_some_and(|d| d != degree);
    if refuted {
        evidence.push("the counts contradict each other".into());
        return Answer::undetermined(evidence);
    }
    if case.fit != Fit::Tight {
        let premise = if locus.firm {
            "dimension does"
        } else {
            "equations do"
        };
        evidence.push(format!("this holds if the {premise}"));
    }
    let mut answer = Answer::new(degree, case.fit == Fit::Tight, evidence);
    let is_open = !equations.is_supported() && answer.is_supported();
    if let Some(rival) = case.may_meet_otherwise().filter(|_| is_open) {
        // A complete intersection has the greatest degree that its equations allow.
        if locus.bezout(case.cloud.space_dim()).is_some() {
            return Answer::undetermined([format!("it is at most {degree}"), rival.into()]);
        }
        answer.doubt(rival);
    }
    answer
}

pub(crate) fn components(case: &Case<'_>, degree: &Answer<usize>) -> Answer<Vec<Component>> {
    let locus = match (case.fit, case.locus) {
        (Fit::Loose, _) => return beyond_reach(case),
        (fit, None) => {
            let space = Component {
                dimension: case.cloud.space_dim(),
                degree: 1,
                degree_known: true,
                points: case.cloud.len(),
            };
            return Answer::new(vec![space], fit == Fit::Tight, vec![FILLS.into()]);
        }
        (_, Some(locus)) => locus,
    };
    let pieces = match &locus.pieces {
        Ok(pieces) if pieces.complete => pieces,
        _ => return Answer::undetermined([unfinished(locus)]),
    };
    let measured =
        (case.ideal.as_ref().ok()).filter(|ideal| ideal.noise.source == NoiseSource::Spectrum);
    if measured.is_some_and(|ideal| !locus.factors_fit(case.cloud, ideal.noise.level)) {
        return Answer::undetermined([
            "the trace test splits the equation, but its factors do not fit their points".into(),
        ]);
    }
    let near_product = case.ideal.as_ref().is_ok_and(|ideal| ideal.near_product);
    if near_product && pieces.components.len() == 1 && !locus.is_exact() {
        return Answer::undetermined([
            "the equation is irreducible, but a product of two fits the points as well".into(),
        ]);
    }
    let components: Vec<_> = (pieces.components.iter())
        .map(|piece| Component {
            dimension: piece.dimension,
            degree: piece.degree,
            degree_known: true,
            points: piece.points,
        })
        .collect();
    let mut evidence = vec![format!(
        "the trace test passed; {} tracked to a witness set, {} placed by inference",
        counted(pieces.checked, "point"),
        pieces.inferred
    )];
    let unplaced = pieces.labels.iter().filter(|label| label.is_none()).count();
    if unplaced > 0 {
        evidence.push(format!(
            "{} could not be placed",
            counted(unplaced, "point")
        ));
    }
    if !locus.parts.is_empty() {
        evidence.insert(
            0,
            format!(
                "{} were found one by one",
                counted(locus.parts.len(), "part")
            ),
        );
    }
    if degree.value.is_none() {
        return Answer::undetermined(degree.evidence.clone());
    } else if !degree.is_supported() {
        evidence.push("this holds if the degree does".into());
    }
    Answer::new(components, degree.is_supported(), evidence)
}
