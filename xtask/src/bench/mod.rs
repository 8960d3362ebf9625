//! `cargo xtask bench`: the `lav` command beside its peers. One module per suite.
//!
//! Every contender is a process on two threads, timed from its start to its exit, so reading the
//! input and printing the answer count. A peer that is a library also times its call alone, and a
//! *worker* then does the same for ours.

mod dimension;
mod equations;
mod exact;
mod files;
mod harness;
mod homology;
mod homotopy;
mod learn;
pub(crate) mod peers;
mod process;
mod rips;
mod samples;
mod scaling;
mod tables;
mod volume;

use std::path::PathBuf;
use std::process::Command;

use self::harness::{Harness, Race};
use self::process::Report;
use crate::{Result, docs, root};

/// Runs in a child process, on the words given to [`Harness::worker`].
type Worker = fn(&[String]) -> Result<Report>;

struct Suite {
    /// Lists the cases to the harness.
    cases: fn(&mut Harness) -> Result<()>,
    worker: Option<Worker>,
}

#[rustfmt::skip]
const SUITES: &[(&str, Suite)] = &[
    ("learn", Suite { cases: learn::cases, worker: None }),
    ("scaling", Suite { cases: scaling::cases, worker: None }),
    ("files", Suite { cases: files::cases, worker: Some(files::worker) }),
    ("dimension", Suite { cases: dimension::cases, worker: Some(dimension::worker) }),
    ("equations", Suite { cases: equations::cases, worker: Some(equations::worker) }),
    ("rips", Suite { cases: rips::cases, worker: Some(rips::worker) }),
    ("homology", Suite { cases: homology::cases, worker: None }),
    ("homotopy", Suite { cases: homotopy::cases, worker: None }),
    ("volume", Suite { cases: volume::cases, worker: Some(volume::worker) }),
    ("exact", Suite { cases: exact::cases, worker: Some(exact::worker) }),
];

/// Time lav beside its peers, once their answers agree (Linux)
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The suites to run [default: all]
    names: Vec<String>,
    /// Only the cases whose name contains this; may be repeated
    #[arg(long, value_name = "TEXT", conflicts_with = "write")]
    only: Vec<String>,
    /// Run our side alone
    #[arg(long, conflicts_with = "write")]
    no_peers: bool,
    /// Run every peer on every barcode, and not only those that have led on it
    #[arg(long)]
    all_peers: bool,
    /// The binary to measure [default: a release build of the working tree]
    #[arg(long, value_name = "FILE")]
    lav: Option<PathBuf>,
    /// The binary of an earlier release, as the peer of `learn`
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Folder of the third-party samples [default: $LAV_REFERENCE_DATA]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Folder that the peers are installed into [default: target/peers]
    #[arg(long, value_name = "DIR")]
    peers: Option<PathBuf>,
    /// Put the tables into docs/performance.md
    #[arg(long)]
    write: bool,
}

/// The library's side of one case
#[derive(clap::Args)]
pub(crate) struct WorkerArgs {
    suite: String,
    #[arg(allow_hyphen_values = true)]
    words: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let suites = crate::select(SUITES, &args.names)?;
    let lav = args.lav.clone().map_or_else(build, Ok)?;
    for (name, suite) in suites {
        let mut harness = Harness::new(name, args, &lav)?;
        (suite.cases)(&mut harness)?;
        let tables = harness.tables.markdown();
        println!("## {name}\n\n{tables}");
        if args.write {
            docs::publish("performance.md", &format!("bench {name}"), &tables)?;
        }
    }
    Ok(())
}

/// Builds `lav` beside this program. Naming both gives their dependencies the same features.
fn build() -> Result<PathBuf> {
    let status = Command::new(env!("CARGO"))
        .args("build --release --bin lav -p lav-cli -p xtask".split(' '))
        .current_dir(root())
        .status()?;
    let lav = std::env::current_exe()?.with_file_name("../release/lav");
    (status.success().then_some(lav)).ok_or_else(|| "lav could not be built".into())
}

pub(crate) fn work(args: &WorkerArgs) -> Result<()> {
    for (name, suite) in crate::select(SUITES, std::slice::from_ref(&args.suite))? {
        let worker = suite.worker.ok_or(format!("{name} has no worker"))?;
        println!("{}", serde_json::to_string(&worker(&args.words)?)?);
    }
    Ok(())
}

/// The object that `lav --json` printed.
fn json(stdout: &str) -> Result<serde_json::Value> {
    Ok(serde_json::from_str(stdout)?)
}

/// For a command that is only timed.
fn unread(_: &str) -> Result<Report> {
    Ok(Report::default())
}
