//! All six diagrams and the vote, against one estimator of scikit-dimension.

use lav_dim::Estimator;

use super::{Harness, Race, Report, json, samples};
use crate::Result;

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    let path = harness.reference("cyclooctane.csv")?;
    let words = ["corrint", &path];
    let race = Race {
        ours: harness.lav(&["dim", &path, "--json"], vote),
        library: Some(harness.worker("lav-dim", &[&path])?),
        peers: vec![harness.python("scikit-dimension CorrInt", "dimension.py", &words)?],
        agree: |ours, peer| ours.as_f64() == peer.as_f64().map(f64::round),
    };
    harness.compare("cyclo-octane, 6,040 points in ℝ²⁴", &race)?;

    let case = "3,000 points of a cube beside 1,997 constant columns";
    if harness.wants(case) {
        let path = harness.points("cube", &samples::cube(3000, 3, 1997)?)?;
        let words = ["dim", &path, "--json", "--time-limit", "5"];
        harness.alone(case, &harness.lav(&words, vote))?;
    }

    let case = "SO(3), 10⁵ and 10⁶ points in ℝ⁹";
    if harness.wants(case) {
        let dim = |name, count| {
            let path = harness.points(name, &samples::of("so3", count)?)?;
            Result::Ok(harness.lav(&["dim", &path, "--json"], vote))
        };
        harness.growth(case, &[dim("small", 100_000)?, dim("large", 1_000_000)?])?;
    }
    Ok(())
}

fn vote(stdout: &str) -> Result<Report> {
    let dimension = json(stdout)?["dimension"].take();
    let note = format!("dimension {dimension}");
    Ok(Report::new(dimension, note))
}

pub(super) fn worker(words: &[String]) -> Result<Report> {
    let cloud = samples::read(words.first().ok_or("expected a file")?)?;
    let estimator = Estimator::new();
    Report::timing(|| estimator.diagrams(&cloud).and(estimator.vote(&cloud)))
}
