//! The commands of `lav`. Each takes arguments, makes one library call and renders the result.
//!
//! The product is the `lav` binary. This library exists so that the Python package runs the very
//! same commands; it is not a public interface.

mod blocks;
mod cluster;
mod commands;
mod context;
mod input;
mod memory;
mod output;
mod terminal;
mod values;

#[doc(hidden)]
pub mod figures;

use std::ffi::OsString;

use lav_core::{Error, Result};

#[doc(hidden)]
pub use blocks::Blocks;
#[doc(hidden)]
pub use context::{Context, Input};
#[doc(hidden)]
pub use memory::is_address_space_capped;
#[doc(hidden)]
pub use output::Output;
#[doc(hidden)]
pub use terminal::main;

/// Runs one command, given without the program's name, and prints nothing.
#[doc(hidden)]
pub fn run<T: Into<OsString>>(
    args: impl IntoIterator<Item = T>,
    context: Context,
) -> Result<Output> {
    let arguments = commands::arguments::parse(args).map_err(|error| {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default();
        Error::Invalid(cause.trim_start_matches("error: ").to_owned())
    })?;
    arguments.run(context)
}
