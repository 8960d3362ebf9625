//! The parts of a command that the Python package runs on other machines.
//!
//! Paths are tracked in batches: workers run `solve` with `--batch`, and one last run with
//! `--batches` finishes from what they return. A table held elsewhere is an [`Input::Blocks`].
//!
//! [`Input::Blocks`]: crate::Input::Blocks

use std::ops::Range;
use std::path::PathBuf;

use lav_core::{Error, Result};
use lav_homotopy::{Path, Solutions, Solver};
use lav_poly::{Coefficient, System};
use serde::Serialize;

use crate::output::object;
use crate::values::range;
use crate::{Context, Output, input};

/// The hidden flags of `solve`.
#[derive(clap::Args)]
pub(crate) struct PathBatches {
    /// Only track these paths, and say how many there are in all
    #[arg(long, hide = true, value_parser = range)]
    pub(crate) batch: Option<Range<u64>>,
    /// Finish from this JSON list of all the paths that --batch gave, in order
    #[arg(long, hide = true, conflicts_with = "batch")]
    pub(crate) batches: Option<PathBuf>,
}

/// What a worker returns.
#[derive(Serialize)]
struct Part {
    total: usize,
    batch: Vec<Vec<u64>>,
}

impl PathBatches {
    /// A worker's whole output, if this run is a worker's.
    pub(crate) fn part<C: Coefficient>(
        &self,
        solver: &Solver,
        system: &System<C>,
    ) -> Result<Option<Output>> {
        let Some(batch) = &self.batch else {
            return Ok(None);
        };
        let plan = solver.plan(system)?;
        let paths = plan.track(batch.start as usize..batch.end as usize);
        let words: Vec<_> = paths.iter().map(Path::to_words).collect();
        let json = object(&Part {
            total: plan.paths(),
            batch: words,
        });
        Ok(Some(Output::new(
            format!("{} of {} paths", paths.len(), plan.paths()),
            json,
        )))
    }

    /// The solutions, from the workers' paths if there are any.
    pub(crate) fn solve<C: Coefficient>(
        &self,
        solver: &Solver,
        system: &System<C>,
        context: &Context,
    ) -> Result<Solutions> {
        let Some(file) = &self.batches else {
            return solver.solve(system);
        };
        let words: Option<Vec<Vec<u64>>> =
            serde_json::from_slice(&input::bytes(file, context)?).ok();
        let paths =
            words.and_then(|words| words.iter().map(|path| Path::from_words(path)).collect());
        let damaged = || Error::Invalid("the batches of paths are damaged".into());
        solver.plan(system)?.finish(paths.ok_or_else(damaged)?)
    }
}
