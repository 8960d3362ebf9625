//! `lav sample-size`.

use lav_core::Result;

use crate::output::number;
use crate::output::object;
use crate::{Context, Output};

/// Up to here a float counts exactly.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// Count the points that guarantee a manifold's homology (Niyogi, Smale and Weinberger)
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  lav sample-size --dim 4 --reach 1 --volume 1000 --delta 0.1"
)]
pub(crate) struct Args {
    /// The dimension of the compact manifold, at most 17
    #[arg(long, value_name = "D")]
    dim: usize,
    /// Its reach, as from `lav reach`
    #[arg(long, value_name = "TAU")]
    reach: f64,
    /// Its volume, as from `lav volume`
    #[arg(long, value_name = "NU")]
    volume: f64,
    /// The probability of failure to allow
    #[arg(long, default_value_t = 0.1)]
    delta: f64,
}

pub(crate) fn run(args: &Args, _: &Context) -> Result<Output> {
    let size = lav_topo::sample_size(args.dim, args.reach, args.volume, args.delta)?;
    let count = match size.points < EXACT {
        true => grouped(size.points as u64),
        false => number(size.points, 6),
    };
    let text = format!(
        "{count} points\n\nWith that many uniform points, the union of balls of radius {} around them has the\n\
         manifold's homology, except with probability {}. Far fewer usually suffice.",
        number(size.radius, 6),
        args.delta
    );
    Ok(Output::new(text, object(size)))
}

/// A number with commas between its thousands.
fn grouped(n: u64) -> String {
    match n / 1000 {
        0 => n.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), n % 1000),
    }
}
