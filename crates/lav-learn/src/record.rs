//! The findings in the layout of `lav learn --json`.

use lav_core::PointCloud;
use lav_fit::{Quality, Shape};
use lav_ideal::Generator;
use lav_laws::{ColumnRecord, ColumnReport, Law, LawRecord};
use lav_poly::Monomial;
use serde::Serialize;

use crate::columns::columns_of;
use crate::{Answer, Component, Findings, Map, Match, Meeting, Refitted, Status, View};

/// [`Findings`] with the names of their columns and the numbers of their rows, ready to serialise.
#[derive(Debug, Serialize)]
pub struct Record<'a> {
    points: usize,
    rows: usize,
    variables: &'a [String],
    columns: Vec<ColumnRecord<'a>>,
    projective: bool,
    dimension: AnswerRecord<'a, usize>,
    equations: AnswerRecord<'a, Vec<EquationRecord<'a>>>,
    degree: AnswerRecord<'a, usize>,
    components: AnswerRecord<'a, Vec<ComponentRecord<'a>>>,
    homology: HomologyRecord<'a>,
    meetings: Option<&'a [Meeting]>,
    matches: Vec<MatchRecord<'a>>,
    shape: Option<ShapeRecord<'a>>,
    noise: Option<f64>,
    resolution: Option<f64>,
    coverage: Option<f64>,
    volume: Option<VolumeRecord>,
    reach: Option<ReachRecord>,
    labels: &'a [Option<usize>],
    singular_rows: Vec<usize>,
    outlier_rows: Vec<usize>,
    notes: &'a [String],
    complete: bool,
}

#[derive(Debug, Serialize)]
struct AnswerRecord<'a, T> {
    value: Option<T>,
    status: &'static str,
    evidence: &'a [String],
}

impl<'a, T> AnswerRecord<'a, T> {
    fn new<V>(answer: &'a Answer<V>, value: impl FnOnce(&'a V) -> T) -> Self {
        Self {
            value: answer.value.as_ref().map(value),
            status: answer.status.name(),
            evidence: &answer.evidence,
        }
    }
}

#[derive(Debug, Serialize)]
struct EquationRecord<'a> {
    degree: usize,
    text: String,
    exact: Option<String>,
    status: &'static str,
    #[serde(flatten)]
    terms: TermsRecord<'a>,
    #[serde(flatten)]
    law: Option<LawRecord<'a>>,
}

/// The columns and the coefficients of one equation, ready to serialise.
#[derive(Debug, Serialize)]
pub struct TermsRecord<'a> {
    columns: Vec<&'a str>,
    coefficients: Vec<CoefficientRecord>,
    fit: Option<Quality>,
}

#[derive(Debug, Serialize)]
struct CoefficientRecord {
    term: String,
    /// As in the equation's text.
    value: f64,
    /// Of `fitted`; 0 for the term that fixes the scale.
    standard_error: Option<f64>,
    /// What the fit gave, which differs from `value` if that is a simple number.
    fitted: Option<f64>,
}

#[derive(Debug, Serialize)]
struct ComponentRecord<'a> {
    dimension: usize,
    degree: Option<usize>,
    points: usize,
    homology: Option<AnswerRecord<'a, &'a [usize]>>,
    shape: Option<ShapeRecord<'a>>,
}

#[derive(Debug, Serialize)]
struct HomologyRecord<'a> {
    #[serde(flatten)]
    answer: AnswerRecord<'a, &'a [usize]>,
    of: &'static str,
}

#[derive(Debug, Serialize)]
struct MatchRecord<'a> {
    name: &'a str,
    title: &'a str,
    confirmed: bool,
    columns: Vec<&'a str>,
    map: Option<&'a Map>,
    labelling: Option<&'a [String]>,
    view: View,
    distance: Option<f64>,
    aliases: &'a [String],
}

#[derive(Debug, Serialize)]
struct ShapeRecord<'a> {
    #[serde(flatten)]
    shape: &'a Shape,
    columns: Vec<&'a str>,
}

#[derive(Debug, Serialize)]
struct VolumeRecord {
    value: f64,
    standard_error: f64,
    failed_slices: u64,
}

#[derive(Debug, Serialize)]
struct ReachRecord {
    value: f64,
    standard_error: Option<f64>,
    upper_bound: bool,
}

fn named<'a>(columns: &[usize], names: &'a [String]) -> Vec<&'a str> {
    columns.iter().map(|&j| names[j].as_str()).collect()
}

impl<'a> TermsRecord<'a> {
    /// Without a refit, the errors are null.
    pub fn new(generator: &Generator, refit: Option<&Refitted>, names: &'a [String]) -> Self {
        let coefficient = |(term, value): &(Monomial, f64)| {
            let fitted =
                refit.and_then(|refit| refit.equation.coefficients.iter().find(|c| c.0 == *term));
            CoefficientRecord {
                term: term.text(names),
                value: *value,
                standard_error: fitted.map(|c| c.1.standard_error),
                fitted: fitted.map(|c| c.1.value),
            }
        };
        let terms = generator.polynomial.terms();
        Self {
            columns: named(&columns_of([&generator.polynomial]), names),
            coefficients: terms.iter().map(coefficient).collect(),
            fit: refit.map(|refit| refit.quality),
        }
    }

    /// With the errors that a law of a table has of its own, if any.
    #[must_use]
    pub fn with_errors_of(mut self, law: &Law) -> Self {
        let pairs = self.coefficients.iter_mut().zip(&law.standard_errors);
        pairs.for_each(|(coefficient, &error)| coefficient.standard_error = Some(error));
        self
    }
}

impl<'a> EquationRecord<'a> {
    fn new((generator, refit): (&Generator, Option<&Refitted>), names: &'a [String]) -> Self {
        let exact = generator.exact.as_ref().map(|exact| exact.text(names));
        Self {
            degree: generator.polynomial.degree(),
            text: (exact.clone()).unwrap_or_else(|| generator.polynomial.text(names)),
            exact,
            status: Status::of(generator).name(),
            terms: TermsRecord::new(generator, refit, names),
            law: None,
        }
    }

    fn with_law(self, law: &Law, record: LawRecord<'a>) -> Self {
        Self {
            terms: self.terms.with_errors_of(law),
            law: Some(record),
            ..self
        }
    }
}

impl<'a> MatchRecord<'a> {
    fn new(found: &'a Match, names: &'a [String]) -> Self {
        Self {
            name: &found.name,
            title: &found.title,
            confirmed: found.is_confirmed(),
            columns: match &found.columns {
                Some(columns) => named(columns, names),
                None => names.iter().map(String::as_str).collect(),
            },
            map: found.map.as_ref(),
            labelling: found.labelling.as_deref(),
            view: found.view,
            distance: found.distance,
            aliases: &found.aliases,
        }
    }
}

impl Findings {
    /// What `lav learn --json` prints, for the findings about `cloud`. `row` gives the number by
    /// which a point, or a row of the table, is known to the reader, such as `|i| i + 1`.
    pub fn record<'a>(&'a self, cloud: &'a PointCloud, row: impl Fn(usize) -> usize) -> Record<'a> {
        let (names, estimates) = (cloud.names(), &self.estimates);
        let of_point = |&i: &usize| row(self.rows.as_ref().map_or(i, |rows| rows[i]));
        let rows = |points: &[usize]| points.iter().map(of_point).collect();
        let equation = |pair: (&Generator, _)| {
            let record = EquationRecord::new(pair, names);
            match self.laws.as_ref().zip(self.law(pair.0)) {
                Some((all, law)) => record.with_law(law, all.record(law, &row)),
                None => record,
            }
        };
        let shape = |shape: &'a Option<Shape>| {
            Some(ShapeRecord {
                shape: shape.as_ref()?,
                columns: named(&estimates.shape_columns, names),
            })
        };
        let component = |(i, component): (usize, &'a Component)| ComponentRecord {
            dimension: component.dimension,
            degree: component.known_degree(),
            homology: (self.component_homology.get(i))
                .map(|own| AnswerRecord::new(own, Vec::as_slice)),
            points: component.points,
            shape: estimates.components.get(i).and_then(shape),
        };
        Record {
            points: cloud.len(),
            rows: self.laws.as_ref().map_or(cloud.len(), |laws| laws.rows),
            variables: names,
            columns: match &self.laws {
                Some(laws) => laws.columns.iter().map(ColumnReport::record).collect(),
                None => names.iter().map(ColumnRecord::coordinate).collect(),
            },
            projective: cloud.is_projective(),
            dimension: AnswerRecord::new(&self.dimension, |&dimension| dimension),
            equations: AnswerRecord::new(&self.equations, |_| {
                self.refitted().map(equation).collect()
            }),
            degree: AnswerRecord::new(&self.degree, |&degree| degree),
            components: AnswerRecord::new(&self.components, |all| {
                all.iter().enumerate().map(component).collect()
            }),
            homology: HomologyRecord {
                answer: AnswerRecord::new(&self.homology, Vec::as_slice),
                of: match self.homology_of_variety {
                    true => "variety",
                    false => "sample",
                },
            },
            meetings: self.meetings.as_deref(),
            matches: (self.matches.iter())
                .map(|found| MatchRecord::new(found, names))
                .collect(),
            shape: shape(&estimates.shape),
            noise: self.ideal.as_ref().map(|ideal| ideal.noise.level),
            resolution: self.resolution,
            coverage: self.coverage,
            volume: self.volume.as_ref().map(|volume| VolumeRecord {
                value: volume.value,
                standard_error: volume.standard_error,
                failed_slices: volume.failed_slices,
            }),
            reach: self.reach.as_ref().map(|reach| ReachRecord {
                value: reach.value,
                standard_error: estimates.reach_error,
                upper_bound: !reach.exact,
            }),
            labels: &self.labels,
            singular_rows: rows(&self.singular),
            outlier_rows: rows(&self.outliers),
            notes: &self.notes,
            complete: self.stopped.is_none(),
        }
    }
}
