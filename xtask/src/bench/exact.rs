//! Exact methods: dimension and degree beside Singular, and equations of integer points.

use lav_core::Seed;
use lav_ideal::exact::Groebner;
use lav_poly::{Format, Monomial, Polynomial, Rational, System};
use serde_json::Value;

use super::{Harness, Race, Report, json};
use crate::Result;

/// A catalogue variety, or `quadrics-N`: N dense quadrics in N variables.
fn ideal(name: &str) -> Result<System<Rational>> {
    let Some(n) = name.strip_prefix("quadrics-") else {
        return Ok(lav_catalog::find(name)?.equations().ok_or("no equations")?);
    };
    let (n, mut rng) = (n.parse::<usize>()?, Seed::new(1).stream(0));
    let mut term = |m| (m, Rational::from(rng.below(199) as i64 - 99));
    let quadrics = (0..n).map(|_| {
        Polynomial::from_terms(n, Monomial::up_to_degree(n, 2).into_iter().map(&mut term))
    });
    Ok(System::new(
        (1..=n).map(|i| format!("x{i}")).collect(),
        quadrics.collect(),
    )?)
}

/// The paper's Hankel riddle as CSV, with coordinates up to 10²⁴.
fn hankel(count: usize) -> String {
    let mut rng = Seed::new(1).stream(0);
    let point = |_| {
        let [s, t, u, v] = [(); 4].map(|()| rng.below(20_001) as i128 - 10_000);
        let entry = |k| s.pow(6 - k) * t.pow(k) + u.pow(6 - k) * v.pow(k);
        [2, 6, 1, 5, 0, 4].map(|k| entry(k).to_string()).join(",") + "\n"
    };
    (0..count).map(point).collect()
}

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for name in [
        "quadrics-8",
        "quadrics-9",
        "rank2-6x6",
        "grassmannian-3-8",
        "schoenberg-rank2-6",
    ] {
        let ideal = ideal(name)?;
        let system = harness.file("system.txt", &ideal.to_string())?;
        let script = harness.file("system.sing", &ideal.export(Format::Singular, false)?)?;
        let race = Race {
            ours: harness.lav(&["hilbert", &system, "--json"], invariants),
            library: Some(harness.worker("lav-ideal", &[name])?),
            peers: vec![harness.python("Singular", "singular.py", &[&script])?],
            agree: Value::eq,
        };
        harness.compare(&format!("dimension and degree of {name}"), &race)?;
    }
    let equations = |name, count| {
        let path = harness.file(name, &hankel(count))?;
        let words = [
            "equations",
            &path,
            "--exact",
            "--projective",
            "--max-degree=6",
            "--json",
        ];
        Result::Ok(harness.lav(&words, hankel_generators))
    };
    let sizes = [equations("small.csv", 500)?, equations("large.csv", 5000)?];
    harness.growth("exact equations of 500 and 5,000 Hankel points", &sizes)
}

fn invariants(stdout: &str) -> Result<Report> {
    let mut found = json(stdout)?;
    let answer = ["dimension", "degree"].map(|key| found[key].take());
    Ok(Report::new(answer.into(), ""))
}

fn hankel_generators(stdout: &str) -> Result<Report> {
    let found = json(stdout)?;
    let generators = found["generators"].as_array().into_iter().flatten();
    let degrees: Vec<_> = generators.filter_map(|g| g["degree"].as_u64()).collect();
    if degrees != [4, 4, 5, 5, 6, 6, 6, 6] {
        return Err(format!("the generators have degrees {degrees:?}").into());
    }
    Ok(Report::default())
}

pub(super) fn worker(words: &[String]) -> Result<Report> {
    let system = ideal(words.first().ok_or("expected a name")?)?;
    Report::timing(|| Groebner::new().hilbert(&system))
}
