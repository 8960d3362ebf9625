//! `lav solve`.

mod args;
mod family;
pub(crate) mod json;
mod text;

use lav_core::{Error, Result, ensure};
use lav_homotopy::{Solutions, Solver};
use lav_learn::words::counted;
use lav_poly::{Coefficient, System, SystemFile};

use super::certify;
use crate::output::object;
use crate::{Context, Output, figures, input};

pub(crate) use args::Args;

/// Reads a SYSTEM argument with all that its file says.
pub(super) fn read(path: &std::path::Path, context: &Context) -> Result<SystemFile> {
    let text = lav_io::decode(&input::bytes(path, context)?);
    let file = text
        .and_then(|text| SystemFile::parse(&text))
        .map_err(input::at(path))?;
    file.notes.iter().for_each(|note| context.warn(note));
    Ok(file)
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let file = read(&args.system, context)?;
    if file.rounded {
        context.warn("irrational constants were rounded to 16 digits, so solutions that this could merge count as one multiple solution");
    }
    let mut parameters = args.parameters.clone();
    parameters.extend(
        file.parameters
            .iter()
            .filter(|name| !args.parameters.contains(name))
            .cloned(),
    );
    let solver = args.solver(&file, &parameters, context)?;
    let hint = |error| match error {
        Error::TooLarge(why) if why.contains("paths") => {
            Error::TooLarge(why + "; --max-paths raises the limit")
        }
        other => other,
    };
    ensure!(
        parameters.is_empty() || args.values.is_some(),
        "--values must give a table of values for {}",
        parameters.join(", ")
    );
    match &args.values {
        Some(_) if parameters.is_empty() => Err(Error::Invalid(
            "--values needs --parameters to name its columns' variables".into(),
        )),
        Some(values) => family::run(args, &file, &parameters, values, &solver, context),
        None if file.rounded => single(args, &file, &file.system.to_complex(), &solver, context),
        None => single(args, &file, &file.system, &solver, context),
    }
    .map_err(hint)
}

fn single<C: Coefficient>(
    args: &Args,
    file: &SystemFile,
    system: &System<C>,
    solver: &Solver,
    context: &Context,
) -> Result<Output> {
    if let Some(part) = args.cluster.part(solver, system)? {
        return Ok(part);
    }
    let mut found =
        (args.cluster.solve(solver, system, context)).map_err(input::at(&args.system))?;
    let spaces = file.groups.iter().filter(|group| group.homogeneous).count();
    let projective = args.projective || spaces > 0;
    let proof = match args.certify {
        true if file.rounded || spaces > 0 && file.groups.len() > 1 => {
            context.warn(
                "nothing is certified: that needs rational coefficients, and no product of spaces",
            );
            None
        }
        true => certify::prove(&file.system, projective, &mut found.solutions, context)?,
        false => None,
    };
    warn(&found, system.is_homogeneous() && !projective, context);
    let listed: Vec<_> = found
        .solutions
        .iter()
        .filter(|s| s.real || !args.real)
        .collect();
    let (names, style) = (
        system.variables(),
        text::Style {
            all: args.all,
            projective,
        },
    );
    let mut text = text::text(&style, &found, &listed, names);
    text.extend(
        proof
            .iter()
            .map(|proof| certify::report(proof, &found.solutions)),
    );
    let answer = json::Answer::new(&found, proof.as_ref(), args.real, names);
    Ok(Output::new(text, object(&answer))
        .with_figure(context, || figures::solutions::solutions(&listed, names)))
}

fn warn(found: &Solutions, is_cone: bool, context: &Context) {
    if let Some(why) = &found.reason {
        context.warn(format!("the list is incomplete: {why}"));
    }
    if is_cone && found.solutions.is_empty() {
        context.warn("the equations are homogeneous; --projective solves them up to scale");
    }
    if found.near_misses > 0 {
        context.warn(format!(
            "left out: {} at which the surplus equations hold to 12 digits but not exactly; if the coefficients were rounded, keep one equation per unknown",
            counted(found.near_misses, "point")
        ));
    }
}
