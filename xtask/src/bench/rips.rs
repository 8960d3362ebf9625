//! Rips barcodes mod 2, beside ripser, giotto-ph, holos-tda and RedZeD.
//!
//! Everyone reads the same file, of points or of distances. The computations alone start from the
//! distances in memory.

use std::f64::consts::TAU;

use lav_core::{PointCloud, Seed};
use lav_io::{DistanceFormat, Entries};
use lav_metric::Space;
use lav_topo::{Distances, Rips};
use serde_json::Value;

use super::{Harness, Race, Report, json, samples, unread};
use crate::Result;

const PEERS: [&str; 6] = [
    "ripser",
    "giotto-ph",
    "giotto-ph+collapse",
    "holos",
    "holos+collapse",
    "redzed",
];

/// Seconds for each peer, which leave the fastest ample time.
const LIMIT: u32 = 10;

/// Two of the peers work in single precision.
const TOLERANCE: f64 = 1e-5;

enum Input {
    /// Every so many rows of a reference file.
    Rows(&'static str, usize),
    Drawn(fn() -> Result<PointCloud>),
    /// A reference file of distances.
    Matrix(&'static str),
    /// Independent distances from 1 to 2 between this many points.
    RandomMetric(usize),
}

struct Case {
    name: &'static str,
    input: Input,
    max_dim: &'static str,
    threshold: &'static str,
    /// The peers that were fastest when all were run.
    leaders: &'static [&'static str],
}

#[rustfmt::skip]
const CASES: [Case; 12] = [
    Case { name: "sphere_3_192, H2", max_dim: "2", threshold: "inf", leaders: &["redzed", "holos"], input: Input::Matrix("rips/sphere_3_192.lower_distance_matrix") },
    Case { name: "o3_1024, H3 to 1.8", max_dim: "3", threshold: "1.8", leaders: &["giotto-ph+collapse", "holos+collapse"], input: Input::Rows("rips/o3_1024.txt", 1) },
    Case { name: "o3_4096, H3 to 1.4", max_dim: "3", threshold: "1.4", leaders: &["giotto-ph+collapse"], input: Input::Rows("rips/o3_4096.txt", 1) },
    Case { name: "a quarter of cyclo-octane, H1", max_dim: "1", threshold: "inf", leaders: &["redzed", "holos"], input: Input::Rows("cyclooctane.csv", 4) },
    Case { name: "cyclo-octane, H2 to 0.8", max_dim: "2", threshold: "0.8", leaders: &["giotto-ph+collapse", "holos"], input: Input::Rows("cyclooctane.csv", 1) },
    Case { name: "torus of 8,000, H2 to 0.4", max_dim: "2", threshold: "0.4", leaders: &["giotto-ph+collapse", "holos"], input: Input::Drawn(|| samples::of("torus", 8000)) },
    Case { name: "4-sphere of 80, H4", max_dim: "4", threshold: "inf", leaders: &["holos"], input: Input::Drawn(|| samples::of("sphere-4", 80)) },
    Case { name: "300 Gaussian points in ℝ²⁰, H2", max_dim: "2", threshold: "inf", leaders: &["holos", "redzed"], input: Input::Drawn(gaussian) },
    Case { name: "3,000 uniform points in ℝ¹⁶, H1", max_dim: "1", threshold: "inf", leaders: &["redzed"], input: Input::Drawn(|| samples::cube(3000, 16, 0)) },
    Case { name: "2,000 uniform points in ℝ⁵⁰, H1", max_dim: "1", threshold: "inf", leaders: &["redzed"], input: Input::Drawn(|| samples::cube(2000, 50, 0)) },
    Case { name: "random metric of 400, H1", max_dim: "1", threshold: "inf", leaders: &["redzed"], input: Input::RandomMetric(400) },
    Case { name: "regular 1,000-gon, H1", max_dim: "1", threshold: "inf", leaders: &["redzed"], input: Input::Drawn(polygon) },
];

fn gaussian() -> Result<PointCloud> {
    let entries = Seed::new(0).stream(0).normals(300 * 20);
    Ok(PointCloud::from_flat(entries, 20)?)
}

fn polygon() -> Result<PointCloud> {
    let corner = |i: u32| <[f64; 2]>::from((TAU * f64::from(i) / 1000.0).sin_cos());
    Ok(PointCloud::from_rows(
        &(0..1000).map(corner).collect::<Vec<_>>(),
    )?)
}

fn lower(path: &str) -> Result<Vec<f64>> {
    match lav_io::distances(&std::fs::read(path)?, DistanceFormat::Lower)?.entries {
        Entries::Lower(entries) => Ok(entries),
        _ => Err(format!("{path} is not a matrix").into()),
    }
}

/// The path of the input, and its format.
fn write(input: &Input, harness: &Harness) -> Result<(String, &'static str)> {
    let points = |cloud| Ok((harness.points("points", &cloud)?, "point-cloud"));
    let matrix = |entries: Vec<f64>| {
        let lines: String = entries.iter().map(|x| format!("{x}\n")).collect();
        Ok((harness.file("matrix.txt", &lines)?, "lower-distance"))
    };
    match *input {
        Input::Rows(name, step) => {
            let cloud = samples::read(&harness.reference(name)?)?;
            points(cloud.select(&(0..cloud.len()).step_by(step).collect::<Vec<_>>())?)
        }
        Input::Drawn(draw) => points(draw()?),
        Input::Matrix(name) => matrix(lower(&harness.reference(name)?)?),
        Input::RandomMetric(size) => {
            let mut random = Seed::new(0).stream(0);
            matrix(
                (0..size * (size - 1) / 2)
                    .map(|_| random.between(1.0, 2.0))
                    .collect(),
            )
        }
    }
}

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for case in &CASES {
        if !harness.wants(case.name) {
            continue;
        }
        let (path, format) = write(&case.input, harness)?;
        let mut command = vec!["barcode", &path, "--json", "--unscaled", "--all-points"];
        command.extend(["--format", format, "--max-dim", case.max_dim]);
        command.extend(["--threshold", case.threshold]);
        let words = [&path, format, case.max_dim, case.threshold];
        let peer = |&name: &&str| {
            let words = [&[name], &words[..]].concat();
            Ok(harness.python(name, "rips.py", &words)?.limit(LIMIT))
        };
        let peers = match harness.runs_all_peers() {
            true => &PEERS,
            false => case.leaders,
        };
        let race = Race {
            ours: harness.lav(&command, |out| {
                Ok(Report::new(json(out)?["bars"].take(), ""))
            }),
            library: Some(harness.worker("lav-topo", &words)?),
            peers: peers.iter().map(peer).collect::<Result<_>>()?,
            agree: same_bars,
        };
        harness.compare(case.name, &race)?;
    }
    let case = "torus of 10,000 and 100,000, H2 with 50 neighbours";
    if harness.wants(case) {
        let barcode = |name, count| {
            let path = harness.points(name, &samples::of("torus", count)?)?;
            // The torus has area 8π², so a disc of this radius holds 50 points.
            let threshold = format!("--threshold={}", (200.0 * TAU / count as f64).sqrt());
            let words = ["barcode", &path, "--unscaled", "--max-dim=2", &threshold];
            Result::Ok(harness.lav(&words, unread))
        };
        let sizes = [barcode("small", 10_000)?, barcode("large", 100_000)?];
        harness.growth(case, &sizes)?;
    }
    Ok(())
}

/// Whether, in each dimension, every bar longer than the tolerance is one of the other side's.
fn same_bars(ours: &Value, theirs: &Value) -> bool {
    type Bars = Vec<(f64, Option<f64>)>;
    let [ours, theirs] = [ours, theirs].map(|bars| {
        let mut bars: Vec<Bars> = serde_json::from_value(bars.clone()).unwrap_or_default();
        (bars.iter_mut()).for_each(|bars| bars.sort_by(|a, b| a.0.total_cmp(&b.0)));
        bars
    });
    let end = |bar: &(f64, Option<f64>)| bar.1.unwrap_or(f64::MAX);
    let within = |some: &Bars, all: &Bars| {
        let mut long = some.iter().filter(|bar| end(bar) - bar.0 > TOLERANCE);
        long.all(|bar| {
            let later = &all[all.partition_point(|other| other.0 < bar.0 - TOLERANCE)..];
            let mut near = later.iter().take_while(|other| other.0 < bar.0 + TOLERANCE);
            near.any(|other| (end(other) - end(bar)).abs() < TOLERANCE)
        })
    };
    !ours.is_empty()
        && ours.len() == theirs.len()
        && (ours.iter().zip(&theirs)).all(|(a, b)| within(a, b) && within(b, a))
}

pub(super) fn worker(words: &[String]) -> Result<Report> {
    let [path, format, max_dim, threshold] = words else {
        return Err("expected a file, its format, a dimension and a threshold".into());
    };
    let distances = if format == "point-cloud" {
        let (space, threshold) = (Space::new(&samples::read(path)?), threshold.parse()?);
        if threshold == f64::INFINITY {
            Distances::from_fn(space.len(), |i, j| space.distance(i, j))?
        } else {
            let pairs = space.pairs_within(threshold, usize::MAX)?;
            Distances::from_edges(space.len(), pairs.iter().map(|p| (p.i, p.j, p.length)))?
        }
    } else {
        Distances::from_lower(lower(path)?)?
    };
    let rips = Rips::new().max_dim(max_dim.parse()?);
    Report::timing(|| rips.barcode_of_distances(&distances))
}
