//! `lav export`, and the `--export` of `lav equations`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lav_core::Result;
use lav_poly::{Coefficient, Format, System};
use serde::Serialize;

use crate::output::object;
use crate::output::writable_path;
use crate::{Context, Output, input};

/// Write a system for Macaulay2, Singular, Bertini, PHCpack, Julia, SymPy or LaTeX
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav export datasets/systems/so3.txt --to singular -o so3.sing")]
pub(crate) struct Args {
    /// Polynomials, one per line, or an input file of PHCpack or Bertini; - is stdin
    system: PathBuf,
    /// The language to write
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    to: Format,
    /// The variables are homogeneous coordinates
    #[arg(long)]
    projective: bool,
    /// Write to this file instead of stdout
    #[arg(short, long, value_name = "FILE", value_parser = writable_path)]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct Json<'a> {
    format: &'a str,
    variables: &'a [String],
    text: &'a str,
}

pub(super) fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let system = input::system(&args.system, context)?;
    let mut output = Output::new(
        format!(
            "wrote {}",
            args.output.as_deref().unwrap_or(Path::new("")).display()
        ),
        serde_json::Map::new().into(),
    );
    deliver(
        &system,
        args.projective,
        args.to,
        args.output.as_deref(),
        &mut output,
        context,
    )?;
    Ok(output)
}

/// Adds the script to the JSON, and writes it to the file or else makes it the text.
pub(super) fn deliver<C: Coefficient>(
    system: &System<C>,
    projective: bool,
    format: Format,
    file: Option<&Path>,
    output: &mut Output,
    context: &Context,
) -> Result<()> {
    let script = system.export(format, projective)?;
    let names = format.identifiers(system.variables());
    let changes = (system.variables().iter().zip(&names)).filter(|(old, new)| old != new);
    let changes: Vec<_> = changes.map(|(old, new)| format!("{old} → {new}")).collect();
    if !changes.is_empty() && format != Format::Latex {
        context.warn(format!("renamed for {format}: {}", changes.join(", ")));
    }
    output.json["export"] = object(Json {
        format: format.name(),
        variables: &names,
        text: &script,
    });
    match file.filter(|&path| path != Path::new("-")) {
        Some(path) => lav_io::write_atomic(path, script.as_bytes())?,
        None => output.text = script,
    }
    Ok(())
}
