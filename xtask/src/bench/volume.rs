//! Volume by moving one slice, beside solving each slice afresh; and sampling and reach.

use std::process::Command;

use lav_core::{Error, Generator, Seed};
use lav_homotopy::Solver;
use lav_poly::{Polynomial, System};
use rayon::prelude::*;
use serde_json::Value;

use super::{Harness, Race, Report, json, unread};
use crate::Result;

const SEGRE: &str = "segre-2x3";

fn system(name: &str) -> Result<System<f64>> {
    Ok((lav_catalog::find(name)?.equations().ok_or("no equations")?).to_real()?)
}

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    let file = |name| harness.file(name, &system(name)?.to_string());
    let (segre, trott, so3) = (file(SEGRE)?, file("trott")?, file("so3")?);
    let volume = |harness: &Harness, slices| {
        let words = [
            "volume",
            &segre,
            "--projective",
            "--json",
            "--slices",
            slices,
        ];
        harness.lav(&words, estimate)
    };
    for (case, slices, rival, name) in [
        (
            "Segre variety, 20,000 slices",
            "20000",
            "afresh",
            "our solver on each slice",
        ),
        (
            "Segre variety, 500 slices",
            "500",
            "phc",
            "PHCpack on each slice",
        ),
    ] {
        let race = Race {
            ours: volume(harness, slices),
            library: None,
            peers: vec![harness.worker(name, &[rival, slices])?],
            agree: within_errors,
        };
        harness.compare(case, &race)?;
    }
    let commands: [(&str, &[&str]); 6] = [
        ("Trott curve, length to 0.4%", &["volume", &trott]),
        ("SO(3), volume to 0.4%", &["volume", &so3]),
        (
            "Trott curve, 100,000 uniform points",
            &["sample", &trott, "-n100000"],
        ),
        ("SO(3), 10,000 uniform points", &["sample", &so3, "-n10000"]),
        ("Trott curve, exact reach", &["reach", &trott]),
        ("SO(3), bound on the reach", &["reach", &so3]),
    ];
    for (case, words) in commands {
        harness.alone(case, &harness.lav(words, unread))?;
    }
    let sizes = ["20000", "200000"].map(|slices| volume(harness, slices));
    harness.growth("Segre variety, 20,000 and 200,000 slices", &sizes)
}

fn estimate(stdout: &str) -> Result<Report> {
    let mut found = json(stdout)?;
    let answer = ["volume", "standard_error"].map(|key| found[key].take());
    Ok(Report::new(answer.into(), ""))
}

/// The contenders draw different slices, so they agree up to their standard errors.
fn within_errors(ours: &Value, peer: &Value) -> bool {
    let [a, b] = [ours, peer].map(|v| [0, 1].map(|k| v[k].as_f64().unwrap_or(f64::NAN)));
    (a[0] - b[0]).abs() <= 4.0 * a[1].hypot(b[1])
}

/// A rival that solves every slice from nothing.
pub(super) fn worker(words: &[String]) -> Result<Report> {
    let [rival, count] = words else {
        return Err("expected a rival and a number of slices".into());
    };
    let real_points = if rival == "phc" { phc } else { solve };
    each_slice(&system(SEGRE)?, count.parse()?, real_points)
}

/// The volume of the Segre variety from `real_points` of each of `count` sliced systems.
fn each_slice(
    system: &System<f64>,
    count: usize,
    real_points: fn(&System<f64>, &mut Generator) -> lav_core::Result<usize>,
) -> Result<Report> {
    let one = |index: usize| {
        let mut random = Seed::new(1).stream(index as u64);
        // Three hyperplanes and a chart.
        let cuts =
            [0.0, 0.0, 0.0, 1.0].map(|constant| Polynomial::linear(&random.normals(6), constant));
        let sliced = System::new(
            system.variables().to_vec(),
            [system.polynomials(), &cuts].concat(),
        )?;
        real_points(&sliced, &mut random).map(|points| points as f64)
    };
    let counts = (0..count).into_par_iter().map(one);
    let counts: Vec<f64> = counts.collect::<lav_core::Result<_>>()?;
    let mean = counts.iter().sum::<f64>() / count as f64;
    let squares: f64 = counts.iter().map(|c| (c - mean).powi(2)).sum();
    let volume = [mean, squares.sqrt() / count as f64].map(|x| x * std::f64::consts::PI.powi(2));
    Ok(Report::new(volume.into(), ""))
}

fn solve(sliced: &System<f64>, random: &mut Generator) -> lav_core::Result<usize> {
    let found = Solver::new().seed(random.bits()).solve(sliced)?;
    Ok(found.solutions.iter().filter(|s| s.real).count())
}

/// PHCpack takes square systems. Two of the three minors cut out the variety and a coordinate space,
/// whose point it lists apart: its last count is of the solutions without a zero coordinate.
fn phc(sliced: &System<f64>, _: &mut Generator) -> lav_core::Result<usize> {
    let square = System::new(
        sliced.variables().to_vec(),
        sliced.polynomials()[1..].to_vec(),
    )?;
    let run = || -> std::io::Result<String> {
        let folder = tempfile::tempdir()?;
        let [input, output] = ["in", "out"].map(|name| folder.path().join(name));
        let lines = square
            .polynomials()
            .iter()
            .map(|p| p.text(square.variables()) + ";\n");
        std::fs::write(&input, format!("6\n{}", lines.collect::<String>()))?;
        Command::new("phc")
            .arg("-b")
            .args([&input, &output])
            .output()?;
        std::fs::read_to_string(output)
    };
    let report = run().map_err(|error| Error::Io(format!("cannot run phc: {error}")))?;
    let line = report
        .lines()
        .rfind(|line| line.contains("Number of real solutions"));
    let count = line.and_then(|line| {
        line.trim_matches(|c: char| !c.is_ascii_digit())
            .parse::<usize>()
            .ok()
    });
    count.ok_or(Error::Io("phc gave no count of real solutions".into()))
}
