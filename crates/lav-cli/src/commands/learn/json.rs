//! The findings as JSON.

use lav_learn::{Answer, Findings, Match, View};
use serde_json::{Value, json};

use super::quoted;
use crate::input::Sample;

fn answer<T>(answer: &Answer<T>, value: impl Fn(&T) -> Value) -> Value {
    json!({
        "value": answer.value.as_ref().map(value),
        "status": answer.status.name(),
        "evidence": answer.evidence,
    })
}

fn entry(found: &Match, names: &[String]) -> Value {
    json!({
        "name": found.name,
        "title": found.title,
        "confirmed": found.is_confirmed(),
        "columns": quoted::matched_columns(found, names),
        "map": quoted::map(found),
        "labelling": found.labelling,
        "view": match found.view {
            View::Cone => "cone",
            View::Chart => "chart",
            _ => "direct",
        },
        "distance": found.distance,
        "aliases": found.aliases,
    })
}

pub(super) fn object(sample: &Sample, found: &Findings) -> Value {
    let names = sample.cloud.names();
    let rows = |points: &[usize]| points.iter().map(|&i| sample.rows[i]).collect::<Vec<_>>();
    let mut homology = answer(&found.homology, |numbers| json!(numbers));
    homology["of"] = json!(if found.homology_of_variety {
        "variety"
    } else {
        "sample"
    });
    json!({
        "points": sample.cloud.len(),
        "variables": names,
        "projective": sample.cloud.is_projective(),
        "dimension": answer(&found.dimension, |dimension| json!(dimension)),
        "equations": answer(&found.equations, |_| json!(quoted::equations(found, names))),
        "degree": answer(&found.degree, |degree| json!(degree)),
        "components": answer(&found.components, |components| {
            (components.iter().enumerate())
                .map(|(i, c)| json!({
                    "dimension": c.dimension,
                    "degree": c.degree,
                    "points": c.points,
                    "shape": quoted::shape(found, Some(i), names),
                }))
                .collect()
        }),
        "homology": homology,
        "matches": found.matches.iter().map(|name| entry(name, names)).collect::<Vec<_>>(),
        "shape": quoted::shape(found, None, names),
        "noise": found.ideal.as_ref().map(|ideal| ideal.noise.level),
        "resolution": found.resolution,
        "coverage": found.coverage,
        "volume": found.volume.as_ref().map(|volume| json!({
            "value": volume.value,
            "standard_error": volume.standard_error,
            "failed_slices": volume.failed_slices,
        })),
        "reach": found.reach.as_ref().map(|reach| json!({
            "value": reach.value,
            "standard_error": found.estimates.reach_error,
            "upper_bound": !reach.exact,
        })),
        "labels": found.labels,
        "singular_rows": rows(&found.singular),
        "outlier_rows": rows(&found.outliers),
        "notes": found.notes,
        "complete": found.stopped.is_none(),
    })
}
