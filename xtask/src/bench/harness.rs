//! The programs that a suite can call on, and the ways of comparing them on a case.

use std::path::{Path, PathBuf};

use lav_core::PointCloud;
use serde_json::Value;

use super::process::{Contender, Read};
use super::tables::Tables;
use super::{Args, peers};
use crate::{Result, root};

/// Collects the cases of one suite.
pub(super) struct Harness<'a> {
    suite: &'a str,
    args: &'a Args,
    lav: &'a Path,
    scratch: tempfile::TempDir,
    pub(super) tables: Tables,
}

/// The programs of one case.
pub(super) struct Race {
    /// The `lav` command.
    pub(super) ours: Contender,
    /// A worker that times the library call behind it, if the peers time their calls.
    pub(super) library: Option<Contender>,
    pub(super) peers: Vec<Contender>,
    /// Whether a peer's answer is ours.
    pub(super) agree: fn(&Value, &Value) -> bool,
}

impl<'a> Harness<'a> {
    pub(super) fn new(suite: &'a str, args: &'a Args, lav: &'a Path) -> Result<Self> {
        Ok(Self {
            suite,
            args,
            lav,
            scratch: tempfile::tempdir()?,
            tables: Tables::default(),
        })
    }

    /// The path of a file with this text, which is removed afterwards.
    pub(super) fn file(&self, name: &str, text: &str) -> Result<String> {
        let path = self.scratch.path().join(name);
        std::fs::write(&path, text)?;
        Ok(path.display().to_string())
    }

    /// The path of a CSV file of these points. It has no header, which not every peer reads.
    pub(super) fn points(&self, name: &str, cloud: &PointCloud) -> Result<String> {
        let csv = lav_io::to_csv(cloud);
        let rows = csv.split_once('\n').map_or("", |(_, rows)| rows);
        self.file(&format!("{name}.csv"), rows)
    }

    /// The path of a third-party sample.
    pub(super) fn reference(&self, name: &str) -> Result<String> {
        let folder = (self.args.data.clone())
            .or_else(|| std::env::var_os("LAV_REFERENCE_DATA").map(PathBuf::from))
            .ok_or("this suite needs the reference data: pass --data DIR")?;
        Ok(folder.join(name).display().to_string())
    }

    /// The `lav` command with these arguments.
    pub(super) fn lav(&self, words: &[&str], read: Read) -> Contender {
        Contender::new("lav", &[self.lav.into(), "--quiet".into()], words).reading(read)
    }

    /// The same command of the earlier release, if one was given.
    pub(super) fn baseline(&self, words: &[&str], read: Read) -> Option<Contender> {
        let start = [self.args.baseline.clone()?.into(), "--quiet".into()];
        Some(Contender::new("earlier release", &start, words).reading(read))
    }

    /// The suite's worker, called with `words` in a child process.
    pub(super) fn worker(&self, name: &str, words: &[&str]) -> Result<Contender> {
        let program = std::env::current_exe()?.into();
        let start = [program, "bench-worker".into(), self.suite.into()];
        Ok(Contender::new(name, &start, words))
    }

    /// A peer driven by a script in `xtask/peers/`.
    pub(super) fn python(&self, name: &str, script: &str, words: &[&str]) -> Result<Contender> {
        let python = match self.args.no_peers {
            true => PathBuf::new(),
            false => peers::python(&self.peer_folder())?,
        };
        let script = root().join("xtask/peers").join(script);
        let start = [python.into(), "-B".into(), script.into()];
        Ok(Contender::new(name, &start, words))
    }

    /// The path of a peer from Debian.
    pub(super) fn debian(&self, program: &str, packages: &[&str]) -> Result<String> {
        Ok(match self.args.no_peers {
            true => program.into(),
            false => (peers::debian(&self.peer_folder(), program, packages)?.display()).to_string(),
        })
    }

    fn peer_folder(&self) -> PathBuf {
        (self.args.peers.clone()).unwrap_or_else(peers::default_folder)
    }

    /// Whether peers are run at all.
    pub(super) fn has_peers(&self) -> bool {
        !self.args.no_peers
    }

    /// Whether peers that are known to be slow on a case are run too.
    pub(super) fn runs_all_peers(&self) -> bool {
        self.args.all_peers
    }

    /// Whether the case of this name is wanted. The methods below check it themselves.
    pub(super) fn wants(&self, case: &str) -> bool {
        let only = &self.args.only;
        only.is_empty() || only.iter().any(|part| case.contains(part))
    }

    /// Runs ours and the peers. Fails, and reports no time, unless all agree.
    pub(super) fn compare(&mut self, case: &str, race: &Race) -> Result<()> {
        if !self.wants(case) || self.args.no_peers || race.peers.is_empty() {
            return self.alone(case, &race.ours);
        }
        let mut ours = race.ours.finish()?;
        if let Some(library) = &race.library {
            ours.report.computing_seconds = library.finish()?.report.computing_seconds;
        }
        let mut theirs = Vec::new();
        for peer in &race.peers {
            let run = peer.run()?;
            let mut answers = run.iter().map(|run| &run.report.answer);
            if answers.any(|answer| !(race.agree)(&ours.report.answer, answer)) {
                return Err(format!("{case}: lav and {} disagree", peer.name).into());
            }
            theirs.push((peer, run.map(|run| peer.best_of(run)).transpose()?));
        }
        self.tables.compared(case, &ours, theirs);
        Ok(())
    }

    /// Runs ours on a case that no peer is asked to do.
    pub(super) fn alone(&mut self, case: &str, ours: &Contender) -> Result<()> {
        if self.wants(case) {
            self.tables.alone(case, &ours.finish()?);
        }
        Ok(())
    }

    /// Runs ours on a small input and on a larger one.
    pub(super) fn growth(&mut self, case: &str, [small, large]: &[Contender; 2]) -> Result<()> {
        if self.wants(case) {
            self.tables.grown(case, &small.finish()?, &large.finish()?);
        }
        Ok(())
    }
}
