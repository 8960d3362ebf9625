//! `lav equations`.

mod exact;
mod paper;
pub(crate) mod render;
mod table;

use std::path::PathBuf;

use lav_core::{Result, ensure};
use lav_ideal::{Finder, Generator, Ideal};
use lav_poly::{Coefficient, Format, System};

use super::export;
use super::table::{Part, TableArgs};
use crate::input::PointsArgs;
use crate::output::writable_path;
use crate::{Context, Input, Output, figures};

/// Find the polynomials that vanish on the points
///
/// Generators are found degree by degree, and laws of few terms in a few columns at any degree. Both
/// are judged against the noise, so there is no tolerance to pick. With --degree, the paper's algorithm gives the whole kernel of a Vandermonde matrix.
#[derive(clap::Args)]
#[command(after_help = "Example:
  lav equations datasets/so3.csv -o so3.txt
  lav equations datasets/toric_40.csv --projective --toric
  lav equations datasets/so3.csv --degree 2 --method qr")]
pub(crate) struct Args {
    /// Search up to this degree [default: while points, accuracy and a few seconds' work last]
    #[arg(long, value_name = "D", conflicts_with = "paper")]
    max_degree: Option<usize>,
    /// Standard deviation of the error in a coordinate [default: from the digits or the residuals]
    #[arg(
        long,
        value_name = "SIGMA",
        allow_negative_numbers = true,
        conflicts_with = "paper"
    )]
    noise: Option<f64>,
    /// Set outliers aside, and list their rows
    #[arg(long, conflicts_with = "paper")]
    robust: bool,
    /// Find binomials, from linear equations among the logarithms
    #[arg(long, conflicts_with_all = ["paper", "max_degree", "noise"])]
    toric: bool,
    /// Find linear equations among the reciprocals
    #[arg(long, conflicts_with_all = ["paper", "max_degree", "noise", "toric"])]
    reciprocal: bool,
    /// Read integers, decimals and fractions exactly, and find generators over the rationals
    #[arg(long, conflicts_with_all = ["paper", "noise", "robust", "toric", "reciprocal"])]
    exact: bool,
    /// Give a Gröbner basis of the ideal of the points themselves, exactly
    #[arg(long, conflicts_with_all = ["paper", "noise", "robust", "toric", "reciprocal", "max_degree"])]
    ideal_of_points: bool,
    /// Write the polynomials for another program, to stdout or the file of -o
    #[arg(long, value_name = "FORMAT", value_parser = export::formats(), ignore_case = true)]
    export: Option<Format>,
    /// Write the polynomials to this file, as a SYSTEM
    #[arg(short, long, value_name = "FILE", value_parser = writable_path)]
    output: Option<PathBuf>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    paper: paper::Args,
    #[command(flatten, next_help_heading = None)]
    points: PointsArgs,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let is_transformed = args.toric || args.reciprocal;
    let is_streamed = matches!(
        context.inputs.get(&args.points.points),
        Some(Input::Blocks(_))
    );
    let is_special = args.exact || args.ideal_of_points || is_transformed || args.paper.is_wanted();
    let is_table = !(is_special || is_streamed || args.points.projective);
    ensure!(
        is_table || !args.table.is_used(),
        "--errors and --by go only with the default search, on a table in memory"
    );
    if args.exact || args.ideal_of_points {
        let (output, system) =
            exact::run(&args.points, args.max_degree, args.ideal_of_points, context)?;
        return args.write(&system, output, context);
    }
    let mut finder =
        (Finder::new().robust(args.robust).seed(context.seed)).control(context.control.clone());
    if let Some(degree) = args.max_degree {
        finder = finder.max_degree(degree);
    }
    if let Some(level) = args.noise {
        finder = finder.noise(level);
    }
    if is_table {
        return (args.table).run(&args.points, context, |part| {
            args.of_table(part, &finder, context)
        });
    }
    if let Some(Input::Blocks(blocks)) = context.inputs.get(&args.points.points)
        && !(is_transformed || args.paper.is_wanted())
    {
        let ideal = blocks.fit(&finder, args.points.projective)?;
        let output = render::ideal(&ideal, &[], false, &|index| index + 1);
        return args.deliver(
            &ideal.generators,
            Some(&ideal),
            &ideal.variables,
            output,
            context,
        );
    }
    let sample = args.points.read(context)?;
    let (cloud, names) = (&sample.cloud, sample.cloud.names());
    if args.paper.is_wanted() {
        let (output, kernel) = paper::run(&args.paper, cloud, context)?;
        if args.output.is_none() && args.export.is_none() {
            return Ok(output);
        }
        return args.write(
            &System::new(names.to_vec(), kernel.basis().collect())?,
            output,
            context,
        );
    }
    let row = |index: usize| sample.rows[index];
    if is_transformed {
        let found = if args.toric {
            finder.toric(cloud)?
        } else {
            finder.reciprocal(cloud)?
        };
        let output = render::toric_or_reciprocal(&found, args.toric, &row);
        return args.deliver(
            &found.generators,
            Some(&found.linear),
            names,
            output,
            context,
        );
    }
    let mut ideal = finder.fit(cloud)?;
    let refits = lav_learn::refit(&mut ideal, cloud, &context.control);
    let output = render::ideal(&ideal, &refits, args.robust, &row);
    args.deliver(&ideal.generators, Some(&ideal), names, output, context)
}

impl Args {
    fn of_table(&self, part: &Part, finder: &Finder, context: &Context) -> Result<Output> {
        let share = |limit| context.control.with_time_limit(limit);
        let control = part
            .time_limit
            .map_or_else(|| context.control.clone(), share);
        let search = lav_learn::Learner::new()
            .finder(finder.clone())
            .errors(self.table.errors());
        let mut laws = search
            .seed(context.seed)
            .control(control.clone())
            .laws(&part.table)?;
        let refits = table::refit(&mut laws, part, &control)?;
        let output = table::output(&laws, &refits, self.robust, &part.rows);
        if !part.is_whole {
            return Ok(output);
        }
        let generators: Vec<_> = laws.laws.iter().map(|law| law.generator.clone()).collect();
        let dense = laws.dense.as_ref().map(|dense| &dense.ideal);
        self.deliver(&generators, dense, &laws.names(), output, context)
    }

    /// Draws the spectra of `search` and writes the generators, exactly if they are exported and all
    /// snapped.
    fn deliver(
        &self,
        all: &[Generator],
        search: Option<&Ideal>,
        names: &[String],
        output: Output,
        context: &Context,
    ) -> Result<Output> {
        let output = match search {
            Some(search) => output.with_figure(context, || figures::equations::spectra(search)),
            None => output,
        };
        let snapped: Option<Vec<_>> = all.iter().map(|g| g.exact.clone()).collect();
        match (self.export, snapped) {
            (Some(_), Some(exact)) => {
                return self.write(&System::new(names.to_vec(), exact)?, output, context);
            }
            (Some(Format::Singular | Format::Macaulay2), None) if all.len() > 1 => {
                context.warn("the coefficients are approximate; read as exact, they generate a different ideal");
            }
            _ => {}
        }
        let polynomials = all.iter().map(|g| g.polynomial.clone()).collect();
        self.write(&System::new(names.to_vec(), polynomials)?, output, context)
    }

    /// Serves `-o` and `--export`.
    fn write<C: Coefficient>(
        &self,
        system: &System<C>,
        mut output: Output,
        context: &Context,
    ) -> Result<Output> {
        let file = self.output.as_deref();
        if system.polynomials().is_empty() && (file.is_some() || self.export.is_some()) {
            let place = file.map_or("the export".into(), |path| path.display().to_string());
            context.warn(format!("{place} holds no polynomial, as none was found"));
        }
        if let Some(format) = self.export {
            export::deliver(
                system,
                self.points.projective,
                format,
                file,
                &mut output,
                context,
            )?;
        } else if let Some(path) = file {
            lav_io::write_atomic(path, system.to_string().as_bytes())?;
        }
        Ok(output)
    }
}
