//! Kernels of Vandermonde matrices beside NumPy, and the search for generators on its own.

use lav_ideal::{Monomials, Tolerance, Vandermonde};
use serde_json::Value;

use super::{Harness, Race, Report, json, samples};
use crate::Result;

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for (case, source, degree, tolerance) in [
        ("kernel, so3.csv, degree 4", "so3.csv", "4", None),
        (
            "kernel, cyclooctane.csv, degree 2",
            "cyclooctane.csv",
            "2",
            Some("0.1"),
        ),
        (
            "kernel, cyclooctane.csv, degree 3",
            "cyclooctane.csv",
            "3",
            Some("0.1"),
        ),
        (
            "kernel, 300,000 rotations, degree 2",
            "so3:300000",
            "2",
            None,
        ),
    ] {
        if !harness.wants(case) {
            continue;
        }
        let path = points(harness, source)?;
        let mut command = vec!["equations", &path, "--degree", degree];
        command.extend(tolerance.iter().flat_map(|tau| ["--tol", tau]));
        let words = [&path, degree, tolerance.unwrap_or("0")];
        let race = Race {
            ours: harness.lav(&command, kernel_dimension),
            library: Some(harness.worker("lav-ideal", &words)?),
            peers: vec![harness.python("NumPy", "vandermonde.py", &words)?],
            agree: Value::eq,
        };
        harness.compare(case, &race)?;
    }
    for (case, source, degree) in [
        ("generators, so3.csv, to degree 4", "so3.csv", "4"),
        (
            "generators, cyclooctane.csv, to degree 2",
            "cyclooctane.csv",
            "2",
        ),
        (
            "generators, 300,000 rotations, to degree 2",
            "so3:300000",
            "2",
        ),
        ("generators, 6,006 points of the pentad", "pentad:6006", "5"),
    ] {
        if harness.wants(case) {
            let path = points(harness, source)?;
            let mut command = vec!["equations", &path, "--max-degree", degree, "--json"];
            command.extend(source.starts_with("pentad").then_some("--projective"));
            harness.alone(case, &harness.lav(&command, generators))?;
        }
    }
    Ok(())
}

/// The path of a reference file, or of `variety:count`.
fn points(harness: &Harness, source: &str) -> Result<String> {
    match source.split_once(':') {
        Some((name, count)) => harness.points(name, &samples::of(name, count.parse()?)?),
        None => harness.reference(source),
    }
}

/// Read from the text, as the peer does not print the basis either.
fn kernel_dimension(stdout: &str) -> Result<Report> {
    let word = (stdout.split(' ').skip_while(|&word| word != "dimension")).nth(1);
    let dimension: usize = word.ok_or("no dimension")?.parse()?;
    Ok(Report::new(dimension.into(), ""))
}

pub(super) fn generators(stdout: &str) -> Result<Report> {
    let count = json(stdout)?["generators"].as_array().map_or(0, Vec::len);
    Ok(Report::new(count.into(), format!("{count} found")))
}

pub(super) fn worker(words: &[String]) -> Result<Report> {
    let [path, degree, tolerance] = words else {
        return Err("expected a file, a degree and a tolerance".into());
    };
    let tolerance = match tolerance.parse()? {
        0.0 => Tolerance::Machine,
        given => Tolerance::Given(given),
    };
    let matrix = Vandermonde::new(Monomials::UpToDegree(degree.parse()?)).tolerance(tolerance);
    let cloud = samples::read(path)?;
    Report::timing(|| matrix.kernel(&cloud))
}
