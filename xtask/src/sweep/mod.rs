//! `cargo xtask sweep`: seeded accuracy runs against known answers. One module per sweep.

mod betti;
mod blind;
mod classical;
mod coverage;
mod decompose;
mod dimension;
mod equations;
mod error_bars;
mod hard;
mod hard_systems;
mod homology;
mod laws;
mod learn;
mod solve;
mod strangers;

use std::ops::Range;
use std::path::PathBuf;

use crate::{Result, docs};

/// What a sweep found.
pub(crate) struct Findings {
    /// Markdown for `docs/accuracy.md`.
    pub(crate) table: String,
    /// One line per confident answer that was wrong, with what reproduces it.
    pub(crate) wrong: Vec<String>,
}

type Sweep = fn(&Args) -> Result<Findings>;

const SWEEPS: &[(&str, Sweep)] = &[
    // In the order of the manual.
    ("blind", blind::run),
    ("approximations", blind::approximations::run),
    ("thresholds", blind::sensitivity::run),
    ("learn", learn::run),
    ("strangers", strangers::run),
    ("dimension", dimension::run),
    ("betti", betti::run),
    ("homology", homology::run),
    ("solve", solve::run),
    ("hard", hard::run),
    ("classical", classical::run),
    ("decompose", decompose::run),
    ("components", decompose::run_on_samples),
    ("equations", equations::run),
    ("measured", laws::measured),
    ("public-tables", laws::public),
    ("feynman", laws::feynman),
    ("quotients", laws::quotients),
    ("coverage", coverage::run),
    ("error-bars", error_bars::run),
];

/// Measure accuracy over varieties, noise levels and seeds; fails on a confident wrong answer
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The sweeps to run [default: all]
    names: Vec<String>,
    /// Seeds per case [default: as documented]
    #[arg(long)]
    seeds: Option<u64>,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    first_seed: u64,
    /// Only the cases whose name contains this
    #[arg(long, conflicts_with = "write")]
    only: Option<String>,
    /// Folder that the peers are installed into [default: target/peers]
    #[arg(long, value_name = "DIR")]
    peers: Option<PathBuf>,
    /// In `blind`, leave out the homology, which takes most of the time
    #[arg(long)]
    no_homology: bool,
    /// In `blind`, write each table and the evidence for its answers into this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Put the tables into docs/accuracy.md
    #[arg(long)]
    write: bool,
}

impl Args {
    /// The seeds to run, `default` of them unless told otherwise.
    pub(crate) fn seeds(&self, default: u64) -> Range<u64> {
        self.first_seed..self.first_seed + self.seeds.unwrap_or(default)
    }

    /// The folder that peers are installed into.
    pub(crate) fn peer_folder(&self) -> PathBuf {
        self.peers
            .clone()
            .unwrap_or_else(crate::bench::peers::default_folder)
    }

    /// Whether the case of this name is wanted.
    pub(crate) fn wants(&self, case: &str) -> bool {
        self.only.as_ref().is_none_or(|part| case.contains(part))
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut wrong = Vec::new();
    for (name, sweep) in crate::select(SWEEPS, &args.names)? {
        let findings = sweep(args)?;
        println!("## {name}\n\n{}", findings.table);
        if args.write {
            docs::publish("accuracy.md", &format!("sweep {name}"), &findings.table)?;
        }
        wrong.extend(findings.wrong);
    }
    if wrong.is_empty() {
        Ok(())
    } else {
        Err(format!("wrong answers:\n{}", wrong.join("\n")).into())
    }
}
