//! Solving polynomial systems, beside PHCpack.

use lav_poly::{Exact, System};
use serde_json::Value;

use super::process::Contender;
use super::{Harness, Race, Report, json};
use crate::Result;

/// Both solvers refine to near machine precision, and the solutions lie far further apart than this.
const TOLERANCE: f64 = 1e-8;

/// The system called `katsuraN` or `cyclicN`; or `powerN`, which has N solutions over each of katsura9.
fn system(name: &str) -> Result<System<Exact>> {
    let (family, size) = name.split_at(name.find(char::is_numeric).unwrap_or(0));
    let size = size.parse()?;
    Ok(System::parse(&match family {
        "katsura" => lav_catalog::systems::katsura(size),
        "cyclic" => lav_catalog::systems::cyclic(size),
        "power" => format!("{}\nz^{size} - x0 - 2", lav_catalog::systems::katsura(9)),
        _ => return Err(format!("no system is called {name}").into()),
    })?)
}

fn solve(harness: &Harness, name: &str) -> Result<Contender> {
    let path = harness.file(name, &system(name)?.to_string())?;
    Ok(harness.lav(&["solve", &path, "--json"], solutions))
}

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for name in ["katsura8", "katsura10", "cyclic7"] {
        let system = system(name)?;
        let mut text = format!("{}\n", system.nvars());
        for polynomial in system.polynomials() {
            text += &(polynomial.text(system.variables()) + ";\n");
        }
        let (phc, path) = (
            harness.debian("phc", &["phcpack"])?,
            harness.file("phc", &text)?,
        );
        let race = Race {
            ours: solve(harness, name)?,
            library: None,
            peers: vec![harness.python("PHCpack", "phcpack.py", &[&phc, &path])?],
            agree: covers,
        };
        harness.compare(name, &race)?;
    }
    for name in ["katsura12", "katsura14", "cyclic10"] {
        harness.alone(name, &solve(harness, name)?)?;
    }
    let sizes = [solve(harness, "power2")?, solve(harness, "power20")?];
    harness.growth("katsura9 and z^d = x0 + 2, for d = 2 and 20", &sizes)
}

/// Whether each of the peer's solutions is one of ours, and it has found nearly all. PHCpack loses
/// a path now and then, which should not hide its time.
fn covers(ours: &Value, theirs: &Value) -> bool {
    let points = |value: &Value| {
        serde_json::from_value::<Vec<Vec<[f64; 2]>>>(value.clone()).unwrap_or_default()
    };
    let (ours, theirs) = (points(ours), points(theirs));
    let same = |a: &Vec<[f64; 2]>, b: &Vec<[f64; 2]>| {
        a.len() == b.len()
            && a.iter()
                .zip(b)
                .all(|(x, y)| (x[0] - y[0]).hypot(x[1] - y[1]) < TOLERANCE)
    };
    100 * theirs.len() >= 99 * ours.len() && theirs.iter().all(|b| ours.iter().any(|a| same(a, b)))
}

fn solutions(stdout: &str) -> Result<Report> {
    let mut found = json(stdout)?;
    if found["paths"]["failed"] != 0 {
        return Err("a path was lost".into());
    }
    let solutions = found["solutions"].as_array_mut().ok_or("no solutions")?;
    let note = format!("{} solutions", solutions.len());
    let points = solutions
        .iter_mut()
        .map(|solution| solution["point"].take());
    Ok(Report::new(points.collect(), note))
}
