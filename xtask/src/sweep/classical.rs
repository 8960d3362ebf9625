//! The solver on the systems from the literature that PHCpack ships, against Singular's counts.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use lav_core::Control;
use lav_homotopy::Solver;
use lav_poly::modular::Field;
use lav_poly::{Exact, System};

use super::{Args, Findings};
use crate::bench::peers;
use crate::{Result, docs};

/// Seconds for each system.
const LIMIT: u64 = 30;
/// Seconds of processor time for Singular.
const ORACLE_LIMIT: u64 = 4;
/// A prime that has a square root of −1, below the 2²⁹ up to which Singular factors; and a number that
/// is no square modulo it.
const FIELD: Field = Field { prime: 536_870_909 };
const NON_SQUARE: u32 = 2;

/// Removes the components of positive dimension, and prints the number of isolated solutions with
/// multiplicities and then without.
const QUERY: &str = r#"
LIB "primdec.lib";
ideal J = std(I); ideal E; ideal K;
while (dim(J) > 0) {
  E = equidimMax(J); K = std(quotient(J, E));
  while (size(reduce(K, J)) > 0) { J = K; K = std(quotient(J, E)); }
}
print("count " + string(vdim(J)));
if (vdim(J) > 1) { J = std(radical(J)); }
print("count " + string(vdim(J)));
quit;
"#;

/// The folder of Debian's `phcpack-doc` that holds them. They are not ours, and are not kept here.
fn folder(args: &Args) -> Result<PathBuf> {
    let folder = args
        .peer_folder()
        .join("debian/usr/share/doc/phcpack/examples");
    if !folder.is_dir() {
        peers::debian(&args.peer_folder(), "phcpack-doc", &["phcpack-doc"])?;
    }
    Ok(folder)
}

/// As many of the two counts as Singular finds in time. Its output is kept beside the script.
fn oracle(system: &System<Exact>, script: &Path) -> Result<Vec<usize>> {
    let (text, kept) = (query(system)?, script.with_extension("out"));
    if !kept.exists() || std::fs::read_to_string(script).ok().as_ref() != Some(&text) {
        std::fs::write(script, text)?;
        let run = Command::new("prlimit")
            .arg(format!("--cpu={ORACLE_LIMIT}"))
            .args(["Singular", "-q", "--no-rc"])
            .arg(script)
            .output()?;
        if run.status.code() == Some(127) {
            return Err("this sweep needs Singular".into());
        }
        std::fs::write(&kept, run.stdout)?;
    }
    let output = std::fs::read_to_string(kept)?;
    let count = |line: &str| line.strip_prefix("count ")?.parse().ok();
    Ok(output.lines().filter_map(count).collect())
}

/// Singular's script for a system.
fn query(system: &System<Exact>) -> Result<String> {
    let mut text = format!(
        "ring R = {}, (v(1..{})), dp;\nideal I = 0",
        FIELD.prime,
        system.nvars()
    );
    let unit = FIELD.pow(NON_SQUARE, FIELD.prime / 4);
    for polynomial in system.polynomials() {
        text += ",\n0";
        for (monomial, c) in polynomial.terms() {
            let [re, im] = [&c.re, &c.im].map(|part| FIELD.fraction(part).unwrap_or(0));
            write!(
                text,
                "+{}",
                FIELD.reduce(FIELD.accumulate(re.into(), unit, im))
            )?;
            monomial
                .factors()
                .try_for_each(|(i, e)| write!(text, "*v({})^{e}", i + 1))?;
        }
    }
    Ok(text + ";" + QUERY)
}

pub(super) fn run(args: &Args) -> Result<Findings> {
    let files = std::fs::read_dir(folder(args)?)?.map(|entry| Ok(entry?.path()));
    let mut files: Vec<_> = files.collect::<Result<_>>()?;
    files.sort();
    let scripts = args.peer_folder().join("singular");
    std::fs::create_dir_all(&scripts)?;
    let mut kinds = [
        "complete, and Singular agrees",
        "complete, and Singular does not finish",
        "marked incomplete, or refused",
        "wrong and complete",
    ]
    .map(|kind| (kind, Vec::new()));
    let mut wrong = Vec::new();
    for file in files {
        let name = file
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        if name == "READ_ME" || !args.wants(&name) {
            continue;
        }
        let system = System::parse(&lav_io::decode(&lav_io::load(&file)?)?);
        let solver = Solver::new()
            .seed(args.seeds(1).start)
            .control(Control::new().with_time_limit(Duration::from_secs(LIMIT)));
        let solved = system.and_then(|system| Ok((solver.solve(&system)?, system)));
        let kind = match solved {
            Ok((found, system)) if found.complete => {
                let ours = [
                    found.solutions.iter().map(|s| s.multiplicity).sum(),
                    found.solutions.len(),
                ];
                match oracle(&system, &scripts.join(&name))? {
                    theirs if theirs.is_empty() => 1,
                    theirs if ours.starts_with(&theirs) => 0,
                    theirs => {
                        wrong.push(format!("{name}: {ours:?}, but Singular has {theirs:?}"));
                        3
                    }
                }
            }
            _ => 2,
        };
        eprintln!("{name}: {}", kinds[kind].0);
        kinds[kind].1.push(name);
    }
    let row = |(place, (kind, names)): (usize, &(&str, Vec<String>))| {
        let listed = if place == 0 {
            String::new()
        } else {
            names.join(", ")
        };
        vec![kind.to_string(), names.len().to_string(), listed]
    };
    let rows: Vec<_> = kinds.iter().enumerate().map(row).collect();
    Ok(Findings {
        table: docs::table(&["outcome", "systems", "which"], &rows),
        wrong,
    })
}
