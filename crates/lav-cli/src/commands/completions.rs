//! `lav completions`.

use clap::CommandFactory;
use lav_core::Result;
use serde::Serialize;

use super::arguments::Arguments;
use crate::output::object;
use crate::{Context, Output};

/// Print a script that completes lav's commands in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav completions bash > ~/.local/share/bash-completion/completions/lav"
)]
pub(crate) struct Args {
    /// The shell to write for
    shell: clap_complete::Shell,
}

#[derive(Serialize)]
struct Json<'a> {
    script: &'a str,
}

pub(crate) fn run(args: &Args, _: &Context) -> Result<Output> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Arguments::command(), "lav", &mut script);
    let script = String::from_utf8_lossy(&script).into_owned();
    let json = object(Json { script: &script });
    Ok(Output::new(script, json))
}
