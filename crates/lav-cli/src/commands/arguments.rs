//! The flags that every command takes, and the run they set up.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use lav_core::{Error, Result, Seed};

use super::Command;
use crate::values::positive;
use crate::{Context, Output, output};

/// More threads than any machine has cores; a typo should not exhaust the process table.
const MAX_THREADS: i64 = 1024;

/// Learn a real algebraic variety from sample points: dimension, equations, degree, components,
/// homology, reach and volume.
#[derive(Parser)]
#[command(
    name = "lav",
    version,
    max_term_width = 100,
    after_help = "Start with:\n  lav learn datasets/so3.csv\n\n`lav COMMAND --help` shows an example of each command."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Common {
    /// Print one JSON object instead of text
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Seed of all random choices
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Threads to use; the result does not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    /// Print no progress and no warnings
    #[arg(long, short, global = true)]
    pub(crate) quiet: bool,
    /// Stop after this long and give what is finished [default: 60 for learn, else none]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = positive, allow_hyphen_values = true)]
    time_limit: Option<f64>,
    /// Draw the result as .svg or .png
    #[arg(long, global = true, value_name = "FILE", value_parser = output::picture_path)]
    plot: Option<PathBuf>,
}

impl Common {
    pub(crate) fn time_limit(&self) -> Option<Duration> {
        let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        self.time_limit.map(duration)
    }
}

pub(crate) fn parse<T: Into<OsString>>(
    args: impl IntoIterator<Item = T>,
) -> std::result::Result<Arguments, clap::Error> {
    let program = std::iter::once(OsString::from("lav"));
    Arguments::try_parse_from(program.chain(args.into_iter().map(Into::into)))
}

impl Arguments {
    pub(crate) fn run(self, mut context: Context) -> Result<Output> {
        let Self { command, common } = self;
        context.seed = Seed::new(common.seed);
        context.wants_figure |= common.plot.is_some();
        if let Some(limit) = common.time_limit() {
            context.time_limit = Some(limit);
            context.control = context.control.with_time_limit(limit);
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(common.threads.map_or(0, usize::from))
            .build()
            .map_err(|error| Error::Io(format!("cannot start threads: {error}")))?;
        let mut output = pool.install(|| command.run(&context))?;
        match (&common.plot, &output.figure) {
            (Some(path), Some(figure)) => output::write_picture(path, figure)?,
            (Some(path), None) => context.warn(format!(
                "this result has nothing to draw, so {} was not written",
                path.display()
            )),
            (None, _) => {}
        }
        output.finish(&context);
        Ok(output)
    }
}
