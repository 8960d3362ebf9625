//! Solving polynomial systems, beside PHCpack and msolve.

use lav_core::Seed;
use lav_poly::{Exact, System};
use serde_json::Value;

use super::process::Contender;
use super::{Harness, Race, Report, json};
use crate::Result;

/// Both solvers refine to near machine precision, and the solutions lie far further apart than this.
const TOLERANCE: f64 = 1e-8;
/// A circle and a hyperbola, which meet in 0, 2 or 4 real points.
const FAMILY: &str = "(x - a)^2 + (y - b)^2 - 4\nx*y - 1";

/// The 3,264 conics that touch five random ones, each with its points of contact.
fn steiner() -> String {
    let random = &mut Seed::default().derive("steiner").stream(0);
    let tangency = |i: usize| {
        let given = [(); 6].map(|()| format!("({})", random.below(199) as i64 - 99));
        let sought = ["a1", "a2", "a3", "a4", "a5", "1"].map(String::from);
        let [f, g] = [sought, given].map(|[a, b, c, d, e, f]| {
            [
                format!("{a}*x{i}^2 + {b}*x{i}*y{i} + {c}*y{i}^2 + {d}*x{i} + {e}*y{i} + {f}"),
                format!("(2*{a}*x{i} + {b}*y{i} + {d})"),
                format!("({b}*x{i} + 2*{c}*y{i} + {e})"),
            ]
        });
        format!(
            "{}\n{}\n{}*{} - {}*{}\n",
            f[0], g[0], f[1], g[2], f[2], g[1]
        )
    };
    (0..5).map(tangency).collect()
}

/// Pole placement by feedback from 3 outputs to 3 inputs: the 42 planes that meet nine random ones.
fn pole_placement() -> String {
    let random = &mut Seed::default().derive("poles").stream(0);
    let mut number = || format!("({})", random.below(19) as i64 - 9);
    let determinant = |_| {
        let inputs = [(); 9].map(|()| number());
        let [a, b, c, d, e, f, g, h, i] = std::array::from_fn(|k| {
            let term = |j: usize| format!("x{}{j}*{}", k / 3, inputs[3 * j + k % 3]);
            format!("({} + {} + {} + {})", number(), term(0), term(1), term(2))
        });
        format!("{a}*({e}*{i} - {f}*{h}) - {b}*({d}*{i} - {f}*{g}) + {c}*({d}*{h} - {e}*{g})\n")
    };
    (0..9).map(determinant).collect()
}

/// The system called `katsuraN`, `cyclicN`, `steiner` or `poles`; or `powerN`, which has N solutions over each
/// of katsura9.
fn system(name: &str) -> Result<System<Exact>> {
    let (family, size) = name.split_at(name.find(char::is_numeric).unwrap_or(name.len()));
    Ok(System::parse(&match family {
        "katsura" => lav_catalog::systems::katsura(size.parse()?),
        "cyclic" => lav_catalog::systems::cyclic(size.parse()?),
        "power" => format!("{}\nz^{size} - x0 - 2", lav_catalog::systems::katsura(9)),
        "steiner" => steiner(),
        "poles" => pole_placement(),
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
    for name in ["katsura11", "cyclic8"] {
        let system = system(name)?;
        let lines: Vec<_> = (system.polynomials().iter())
            .map(|p| p.text(system.variables()))
            .collect();
        let text = format!(
            "{}\n0\n{}\n",
            system.variables().join(","),
            lines.join(",\n")
        );
        let path = harness.file("msolve", &text)?;
        let peers = match harness.debian("msolve", &["msolve"]) {
            Ok(msolve) => vec![harness.python("msolve", "msolve.py", &[&msolve, &path])?],
            Err(_) => {
                eprintln!("{name}: msolve is not measured; Debian has it from release 13 on");
                Vec::new()
            }
        };
        let race = Race {
            ours: harness.lav(&["solve", &path, "--json"], real_count),
            library: None,
            peers,
            agree: |ours, theirs| ours == theirs,
        };
        harness.compare(name, &race)?;
    }
    for name in ["katsura12", "katsura14", "cyclic10", "steiner", "poles"] {
        harness.alone(name, &solve(harness, name)?)?;
    }
    let sizes = [solve(harness, "power2")?, solve(harness, "power20")?];
    harness.growth("katsura9 and z^d = x0 + 2, for d = 2 and 20", &sizes)?;
    let sizes = [family(harness, 10_000)?, family(harness, 100_000)?];
    harness.growth(
        "a family with 4 solutions, for 10,000 and 100,000 rows",
        &sizes,
    )
}

fn family(harness: &Harness, count: usize) -> Result<Contender> {
    let random = &mut Seed::default().stream(0);
    let row = |_| {
        format!(
            "{:.6},{:.6}\n",
            random.between(-4.0, 4.0),
            random.between(-4.0, 4.0)
        )
    };
    let rows: String = (0..count).map(row).collect();
    let (system, values) = (
        harness.file("family", FAMILY)?,
        harness.file(&format!("{count}.csv"), &rows)?,
    );
    let words = [
        "solve",
        &system,
        "--parameters",
        "a,b",
        "--values",
        &values,
        "--json",
    ];
    Ok(harness.lav(&words, |stdout| {
        let rows = complete(stdout)?["instances"]
            .as_array()
            .map_or(0, Vec::len);
        Ok(Report::new(Value::Null, format!("{rows} rows")))
    }))
}

fn complete(stdout: &str) -> Result<Value> {
    let found = json(stdout)?;
    if found["complete"] != true {
        return Err("the list is incomplete".into());
    }
    Ok(found)
}

/// What msolve tells: the number of real solutions, or nothing if there are curves.
fn real_count(stdout: &str) -> Result<Report> {
    let mut found = complete(stdout)?;
    let answer = match found["non_isolated"][0] {
        Value::Null => found["real_count"].take(),
        _ => Value::Null,
    };
    Ok(Report::new(answer, format!("{} solutions", found["count"])))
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
    let mut found = complete(stdout)?;
    let solutions = found["solutions"].as_array_mut().ok_or("no solutions")?;
    let note = format!("{} solutions", solutions.len());
    let points = solutions
        .iter_mut()
        .map(|solution| solution["point"].take());
    Ok(Report::new(points.collect(), note))
}
