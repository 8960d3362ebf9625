//! `lav hilbert`.

use std::path::PathBuf;

use lav_core::{Error, Result};
use lav_ideal::exact::{Groebner, Hilbert};
use lav_poly::Rational;
use serde::Serialize;

use crate::output::object;
use crate::{Context, Output, input};

/// The most terms of the series' numerator that the text shows.
const SHOWN_TERMS: usize = 12;

/// Dimension, degree and Hilbert function of an ideal with rational coefficients
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav hilbert datasets/systems/so3.txt")]
pub(crate) struct Args {
    /// Polynomials, one per line, or an input file of PHCpack or Bertini; - is stdin
    system: PathBuf,
    /// The variables are homogeneous coordinates
    #[arg(long)]
    projective: bool,
    /// Tabulate the Hilbert function up to this degree
    #[arg(long, value_name = "D", default_value_t = 6, value_parser = clap::value_parser!(u16).range(..=1000))]
    max_degree: u16,
    /// Give up after this many billion steps, about a second each
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    budget: u32,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    hilbert: &'a Hilbert,
    projective: bool,
    hilbert_function: Vec<Option<u64>>,
    equations: Vec<Option<u64>>,
    hilbert_polynomial: String,
    probabilistic: bool,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let system =
        (input::system(&args.system, context)?.to_rational()).map_err(input::at(&args.system))?;
    let groebner = Groebner::new()
        .projective(args.projective)
        .budget(u64::from(args.budget) * 1_000_000_000);
    let hilbert = groebner
        .seed(context.seed)
        .control(context.control.clone())
        .hilbert(&system)
        .map_err(|error| match error {
            Error::TooLarge(why) if why.contains("budget") => {
                Error::TooLarge(why + "; raise --budget, or try `lav decompose`")
            }
            other => other,
        })?;
    let long = |c: &Rational| c.denominator().to_string().len() > 6;
    if system.polynomials().len() > 1
        && system
            .polynomials()
            .iter()
            .flat_map(|p| p.terms())
            .any(|(_, c)| long(c))
    {
        context.warn("decimals are taken as exact; if they are rounded, the ideal is not the one meant: use `lav learn` on the points");
    }
    let degrees = 0..=usize::from(args.max_degree);
    let function: Vec<_> = degrees.clone().map(|d| hilbert.function(d)).collect();
    let equations: Vec<_> = degrees.clone().map(|d| hilbert.equations(d)).collect();
    let polynomial = hilbert.polynomial().text(&["d"]);

    let mut lines = match hilbert.dimension {
        Some(dimension) => vec![
            format!(
                "dimension   {dimension}{}",
                if args.projective { " (projective)" } else { "" }
            ),
            format!("degree      {} (with multiplicity)", hilbert.degree),
            format!("series      {}", series(&hilbert, dimension)),
            format!("polynomial  {polynomial}"),
        ],
        None => vec!["no solutions over ℂ".into()],
    };
    lines.push(format!(
        "\n{:>12}  {:>16}  {:>12}",
        if args.projective {
            "degree"
        } else {
            "degree ≤"
        },
        "Hilbert function",
        "equations"
    ));
    let cell = |value: Option<u64>| value.map_or("too large".into(), |v| v.to_string());
    lines.extend(degrees.map(|d| {
        format!(
            "{d:>12}  {:>16}  {:>12}",
            cell(function[d]),
            cell(equations[d])
        )
    }));
    let [first, second] = hilbert.primes;
    lines.push(format!(
        "\nProbabilistic: the Gröbner bases modulo {first} and {second} agree."
    ));
    let json = object(Json {
        hilbert: &hilbert,
        projective: args.projective,
        hilbert_function: function,
        equations,
        hilbert_polynomial: polynomial,
        probabilistic: true,
    });
    Ok(Output::new(lines.join("\n"), json))
}

/// The Hilbert series, lowest power first.
fn series(hilbert: &Hilbert, dimension: usize) -> String {
    let power = |base: &str, k: usize| {
        if k == 1 {
            base.into()
        } else {
            format!("{base}^{k}")
        }
    };
    let terms = hilbert
        .numerator
        .iter()
        .enumerate()
        .filter(|(_, c)| **c != 0)
        .map(|(k, c)| {
            let sign = if *c < 0 { '-' } else { '+' };
            match (k, c.unsigned_abs()) {
                (0, _) => c.to_string(),
                (_, 1) => format!(" {sign} {}", power("t", k)),
                (_, size) => format!(" {sign} {size}*{}", power("t", k)),
            }
        });
    let shown: String = terms.clone().take(SHOWN_TERMS).collect();
    let more = if terms.count() > SHOWN_TERMS {
        " + …"
    } else {
        ""
    };
    format!("({shown}{more}) / {}", power("(1 - t)", dimension + 1))
}
