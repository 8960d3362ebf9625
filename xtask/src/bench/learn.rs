//! `lav learn` beside an earlier release, and on wide data.

use serde_json::Value;

use super::{Harness, Race, Report, json, samples};
use crate::Result;

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for (case, rotations) in [
        ("so3.csv, 887 rotations", None),
        ("30,000 rotations", Some(30_000)),
        ("300,000 rotations", Some(300_000)),
    ] {
        if !harness.wants(case) {
            continue;
        }
        let path = match rotations {
            Some(count) => harness.points("rotations", &samples::of("so3", count)?)?,
            None => harness.reference("so3.csv")?,
        };
        let words = ["learn", &path, "--json"];
        let race = Race {
            ours: harness.lav(&words, answers),
            library: None,
            peers: harness.baseline(&words, answers).into_iter().collect(),
            agree: Value::eq,
        };
        harness.compare(case, &race)?;
    }

    let case = "3,000 points of a torus in ℝ³, and mapped into ℝ³⁰⁰";
    if harness.wants(case) {
        let learn = |name, width| {
            let path = harness.points(name, &samples::torus(3000, width)?)?;
            Result::Ok(harness.lav(&["learn", &path, "--json"], answers))
        };
        harness.growth(case, &[learn("narrow", 3)?, learn("wide", 300)?])?;
    }
    Ok(())
}

/// The dimension, the number of equations, the degree, the number of components and the homology.
pub(super) fn answers(stdout: &str) -> Result<Report> {
    let found = json(stdout)?;
    let value = |key: &str| found[key]["value"].clone();
    let count = |key| Value::from(value(key).as_array().map(Vec::len));
    let answers = [
        value("dimension"),
        count("equations"),
        value("degree"),
        count("components"),
        value("homology"),
    ];
    let given = answers.iter().filter(|answer| !answer.is_null()).count();
    Ok(Report::new(answers.into(), format!("{given} answers")))
}
