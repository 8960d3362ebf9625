//! Development tasks, run as `cargo xtask TASK`. One module per task.

mod bench;
mod datasets;
mod docs;
mod measurements;
mod reproduce;
mod sweep;
mod track;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

type Error = Box<dyn std::error::Error + Send + Sync>;
type Result<T> = std::result::Result<T, Error>;

/// Development tasks of the lav workspace
#[derive(Parser)]
enum Task {
    Datasets(datasets::Args),
    ReproduceFigures(reproduce::Args),
    Sweep(sweep::Args),
    Bench(bench::Args),
    BenchTrack(track::Args),
    #[command(hide = true)]
    BenchWorker(bench::WorkerArgs),
}

/// The root of the repository.
fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Datasets(args) => datasets::run(&args),
        Task::ReproduceFigures(args) => reproduce::run(&args),
        Task::Sweep(args) => sweep::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::BenchTrack(args) => track::run(&args),
        Task::BenchWorker(args) => bench::work(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The entries with the given names, or all of them if no name is given.
fn select<'a, T>(entries: &'a [(&'a str, T)], names: &[String]) -> Result<Vec<&'a (&'a str, T)>> {
    if names.is_empty() {
        return Ok(entries.iter().collect());
    }
    let find = |name: &String| {
        entries.iter().find(|entry| entry.0 == name).ok_or_else(|| {
            let known: Vec<_> = entries.iter().map(|entry| entry.0).collect();
            format!("{name:?} is none of {}", known.join(", ")).into()
        })
    };
    names.iter().map(find).collect()
}
