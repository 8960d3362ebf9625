//! Running one program, and reading its time, its peak memory and its answer.

use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Result;

/// Every contender gets this many threads.
const THREADS: &str = "2";

/// Seconds after which a contender is given up, unless its suite says otherwise.
const DEFAULT_LIMIT: u32 = 120;

/// The exit status of `timeout` when time ran out.
const TIMED_OUT: i32 = 124;

/// What a run printed. Scripts and workers print it as their last line, in JSON.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Report {
    /// What was computed, for comparison.
    pub(super) answer: Value,
    /// A remark for the table, such as the number of solutions.
    pub(super) note: String,
    /// The time of the computation alone, without starting, reading and printing.
    pub(super) computing_seconds: Option<f64>,
    /// From a script that only drives a program: the time and memory of that, in place of its own.
    process: Option<(f64, f64)>,
}

impl Report {
    pub(super) fn new(answer: Value, note: impl Into<String>) -> Self {
        Self {
            answer,
            note: note.into(),
            ..Self::default()
        }
    }

    /// Times one call of the library.
    pub(super) fn timing<T>(work: impl FnOnce() -> lav_core::Result<T>) -> Result<Self> {
        let start = Instant::now();
        work()?;
        Ok(Self {
            computing_seconds: Some(start.elapsed().as_secs_f64()),
            ..Self::default()
        })
    }
}

/// One process, from its start to its exit.
#[derive(Clone)]
pub(super) struct Run {
    pub(super) seconds: f64,
    pub(super) peak_mb: f64,
    pub(super) report: Report,
}

/// Makes sense of what a program printed, and fails if that is no answer.
pub(super) type Read = fn(&str) -> Result<Report>;

/// A program with its arguments.
#[derive(Clone)]
pub(super) struct Contender {
    pub(super) name: String,
    pub(super) limit: u32,
    command: Vec<OsString>,
    read: Read,
}

impl Contender {
    /// A program that prints a [`Report`].
    pub(super) fn new(name: &str, start: &[OsString], words: &[&str]) -> Self {
        Self {
            name: name.into(),
            limit: DEFAULT_LIMIT,
            command: (start.iter().cloned().chain(words.iter().map(Into::into))).collect(),
            read: |stdout| Ok(serde_json::from_str(stdout.lines().last().unwrap_or(""))?),
        }
    }

    /// For a program that prints something else.
    pub(super) fn reading(self, read: Read) -> Self {
        Self { read, ..self }
    }

    /// Gives up on this contender after `limit` seconds.
    pub(super) fn limit(self, limit: u32) -> Self {
        Self { limit, ..self }
    }

    /// One run; `None` if time ran out.
    pub(super) fn run(&self) -> Result<Option<Run>> {
        let pools = ["RAYON", "OMP", "OPENBLAS", "NUMBA"];
        let start = Instant::now();
        let output = Command::new("time")
            .args(["-f", "%M", "timeout", &self.limit.to_string()])
            .args(&self.command)
            .envs(pools.map(|pool| (format!("{pool}_NUM_THREADS"), THREADS)))
            .stdin(Stdio::null())
            .output()
            .map_err(|error| format!("cannot run GNU time (Debian package `time`): {error}"))?;
        let seconds = start.elapsed().as_secs_f64();
        let stderr = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => {}
            Some(TIMED_OUT) => return Ok(None),
            _ => return Err(format!("{} failed:\n{stderr}", self.name).into()),
        }
        let report = (self.read)(&String::from_utf8_lossy(&output.stdout))
            .map_err(|error| format!("{} gave no answer: {error}", self.name))?;
        let peak_mb = stderr.lines().last().unwrap_or("").parse::<f64>()? / 1024.0;
        let (seconds, peak_mb) = report.process.unwrap_or((seconds, peak_mb));
        Ok(Some(Run {
            seconds,
            peak_mb,
            report,
        }))
    }

    /// The best of `first` and further runs. Short runs are the noisy ones, so only they are repeated.
    pub(super) fn best_of(&self, first: Run) -> Result<Run> {
        const SHORT_SECONDS: f64 = 1.0;
        const REPEATS: usize = 2;
        let repeats = REPEATS * usize::from(first.seconds < SHORT_SECONDS);
        let mut best = first;
        for _ in 0..repeats {
            let Some(run) = self.run()? else { continue };
            best.seconds = best.seconds.min(run.seconds);
            let times = best
                .report
                .computing_seconds
                .zip(run.report.computing_seconds);
            best.report.computing_seconds = times.map(|(a, b)| a.min(b));
        }
        Ok(best)
    }

    /// The best run of a contender that has to finish.
    pub(super) fn finish(&self) -> Result<Run> {
        let late = || format!("{} took over {} s", self.name, self.limit);
        self.best_of(self.run()?.ok_or_else(late)?)
    }
}
