//! One module per command, each with its `Args` and a `run`.

pub(crate) mod arguments;
mod barcode;
mod barcode_output;
mod catalog;
mod certify;
mod completions;
mod decompose;
mod dim;
pub(crate) mod equations;
mod evolute;
mod export;
mod hilbert;
mod homology;
mod learn;
mod nearest;
mod offset;
mod project;
mod reach;
mod reach_points;
mod real_variety;
mod sample;
mod sample_size;
pub(crate) mod solve;
mod table;
mod volume;

use lav_core::Result;

use crate::{Context, Output};

/// Declares the subcommands and their dispatch from one list.
macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub(crate) enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub(crate) fn run(&self, context: &Context) -> Result<Output> {
                match self {
                    $(Self::$variant(args) => $module::run(args, context),)*
                }
            }
        }
    };
}

commands! {
    Learn => learn,
    Dim => dim,
    Barcode => barcode,
    Solve => solve,
    Decompose => decompose,
    Equations => equations,
    Homology => homology,
    Volume => volume,
    Reach => reach,
    Sample => sample,
    Project => project,
    Nearest => nearest,
    Offset => offset,
    Evolute => evolute,
    SampleSize => sample_size,
    Catalog => catalog,
    Hilbert => hilbert,
    Export => export,
    Completions => completions,
}
