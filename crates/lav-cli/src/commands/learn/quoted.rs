//! The JSON of error bars and of names in other coordinates.

use lav_ideal::Generator;
use lav_learn::{Findings, Match, Refitted};
use serde::Serialize;

#[derive(Serialize)]
struct Coefficient {
    term: String,
    /// As in the equation's text.
    value: f64,
    /// Of `fitted`; 0 for the term that fixes the scale.
    standard_error: Option<f64>,
    /// What the fit gave, which differs from `value` if that is a simple number.
    fitted: Option<f64>,
}

/// One equation.
#[derive(Serialize)]
pub(super) struct Equation<'a> {
    degree: usize,
    text: String,
    status: &'static str,
    columns: Vec<&'a str>,
    coefficients: Vec<Coefficient>,
    exact: bool,
    fit: Option<lav_fit::Quality>,
}

/// The places of the columns that occur in any of the generators.
pub(super) fn columns_of(generators: &[Generator]) -> Vec<usize> {
    lav_learn::columns::columns_of(generators.iter().map(|g| &g.polynomial))
}

/// Each equation with its refit, if it has one.
pub(super) fn refitted(found: &Findings) -> impl Iterator<Item = (&Generator, Option<&Refitted>)> {
    let generators = found.equations.value.iter().flatten().enumerate();
    generators.map(|(i, g)| (g, found.estimates.equations.get(i).and_then(Option::as_ref)))
}

/// Whether one equation stands, even if the list of all may be incomplete.
pub(super) fn status(generator: &Generator) -> &'static str {
    match generator.firm {
        true => lav_learn::Status::Supported.name(),
        false => lav_learn::Status::Tentative.name(),
    }
}

pub(super) fn equations<'a>(found: &Findings, names: &'a [String]) -> Vec<Equation<'a>> {
    let one = |(generator, refit): (&Generator, Option<&Refitted>)| {
        let coefficient = |(term, value): &(lav_poly::Monomial, f64)| {
            let fitted =
                refit.and_then(|refit| refit.equation.coefficients.iter().find(|c| c.0 == *term));
            Coefficient {
                term: term.text(names),
                value: *value,
                standard_error: fitted.map(|c| c.1.standard_error),
                fitted: fitted.map(|c| c.1.value),
            }
        };
        let columns = columns_of(std::slice::from_ref(generator));
        Equation {
            degree: generator.polynomial.degree(),
            text: (generator.exact.as_ref()).map_or_else(
                || generator.polynomial.text(names),
                |exact| exact.text(names),
            ),
            status: status(generator),
            columns: columns.into_iter().map(|j| names[j].as_str()).collect(),
            coefficients: generator
                .polynomial
                .terms()
                .iter()
                .map(coefficient)
                .collect(),
            exact: generator.exact.is_some(),
            fit: refit.map(|refit| refit.quality),
        }
    };
    refitted(found).map(one).collect()
}

#[derive(Serialize)]
pub(super) struct Map<'a> {
    coordinates: &'a [String],
    matrix: &'a [Vec<f64>],
    offset: &'a [f64],
}

pub(super) fn map(found: &Match) -> Option<Map<'_>> {
    found.map.as_ref().map(|map| Map {
        coordinates: &map.coordinates,
        matrix: &map.matrix,
        offset: &map.offset,
    })
}

/// The names of the columns that a match is on.
pub(super) fn matched_columns<'a>(found: &Match, names: &'a [String]) -> Vec<&'a str> {
    let is_matched = |j: &usize| {
        found
            .columns
            .as_ref()
            .is_none_or(|columns| columns.contains(j))
    };
    (0..names.len())
        .filter(is_matched)
        .map(|j| names[j].as_str())
        .collect()
}

#[derive(Serialize)]
pub(super) struct Shape<'a> {
    #[serde(flatten)]
    shape: &'a lav_fit::Shape,
    columns: Vec<&'a str>,
}

/// The shape of one component, or with `None` that of the whole sample.
pub(super) fn shape<'a>(
    found: &'a Findings,
    component: Option<usize>,
    names: &'a [String],
) -> Option<Shape<'a>> {
    let estimates = &found.estimates;
    let shape = component.map_or(Some(&estimates.shape), |i| estimates.components.get(i))?;
    Some(Shape {
        shape: shape.as_ref()?,
        columns: (estimates.shape_columns.iter().map(|&j| names[j].as_str())).collect(),
    })
}
