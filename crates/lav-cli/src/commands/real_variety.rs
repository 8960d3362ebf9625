//! What the commands of real geometry share: reading a variety, and writing numbers and points.

use std::path::{Path, PathBuf};

use lav_core::{Error, PointCloud, Result};
use lav_poly::{Exact, System};
use lav_real::{Extent, Locator, RealVariety, Sample};
use serde::Serialize;

use crate::figures::real::Backdrop;
use crate::output::number;
use crate::output::object;
use crate::values::positive;
use crate::{Context, Output, input};

/// The SYSTEM argument with the flags that say which of its real points are meant.
#[derive(clap::Args)]
pub(super) struct VarietyArgs {
    /// File with one polynomial per line (- is stdin), or a name from `lav catalog`
    #[arg(value_name = "SYSTEM")]
    pub(super) source: PathBuf,
    /// Read the polynomials as homogeneous, with the Fubini–Study metric
    #[arg(long)]
    pub(super) projective: bool,
    /// Take the components of this dimension; needed if redundant equations are rounded
    #[arg(long, value_name = "D")]
    pub(super) dim: Option<usize>,
}

/// The ball that a variety is restricted to.
#[derive(clap::Args, Default)]
pub(super) struct BallArgs {
    /// Take only the part within this distance of the centre; needed if the variety is unbounded
    #[arg(long, value_name = "R", value_parser = positive, allow_negative_numbers = true)]
    pub(super) radius: Option<f64>,
    /// The centre for --radius [default: the origin]
    #[arg(
        long,
        alias = "center",
        value_name = "X,Y,…",
        value_delimiter = ',',
        requires = "radius",
        allow_hyphen_values = true
    )]
    centre: Vec<f64>,
}

impl BallArgs {
    /// The centre and the radius, in a space of `width` coordinates.
    pub(super) fn ball(&self, width: usize) -> Option<(Vec<f64>, f64)> {
        let centre = match self.centre.is_empty() {
            true => vec![0.0; width],
            false => self.centre.clone(),
        };
        self.radius.map(|radius| (centre, radius))
    }
}

impl VarietyArgs {
    /// The entry of the catalogue, unless the argument is a file or looks like one.
    pub(super) fn named(&self, context: &Context) -> Result<Option<lav_catalog::Variety>> {
        let is_file = self.source.exists() || context.inputs.contains_key(&self.source);
        match self.source.to_str() {
            Some(name) if !is_file && name != "-" && !name.contains(['.', '/', '\\']) => {
                let hint = |error| Error::Invalid(format!("there is no file {name}, and {error}"));
                lav_catalog::find(name).map(Some).map_err(hint)
            }
            _ => Ok(None),
        }
    }

    /// The equations, and whether they are projective.
    pub(super) fn system(&self, context: &Context) -> Result<(System<Exact>, bool)> {
        let Some(entry) = self.named(context)? else {
            return Ok((input::system(&self.source, context)?, self.projective));
        };
        let unknown = || {
            Error::Invalid(format!(
                "the catalogue has no equations for {}",
                entry.name()
            ))
        };
        let system = entry
            .equations()
            .ok_or_else(unknown)?
            .map(|c| c.clone().into());
        Ok((system, self.projective || entry.is_projective()))
    }

    pub(super) fn locate(&self, ball: &BallArgs, context: &Context) -> Result<RealVariety> {
        let (system, projective) = self.system(context)?;
        self.locate_system((&system, projective), ball, context)
    }

    /// The same for equations that were read already, as stdin can be only once.
    pub(super) fn locate_system(
        &self,
        (system, projective): (&System<Exact>, bool),
        ball: &BallArgs,
        context: &Context,
    ) -> Result<RealVariety> {
        let mut locator = Locator::new().projective(projective).dimension(self.dim);
        if let Some((centre, radius)) = ball.ball(system.nvars()) {
            locator = locator.ball(&centre, radius);
        }
        let locator = locator.seed(context.seed).control(context.control.clone());
        let variety = locator.locate(system).map_err(input::at(&self.source))?;
        variety
            .caveats()
            .into_iter()
            .for_each(|caveat| context.warn(caveat));
        Ok(variety)
    }

    /// An error unless the variety is bounded or cut off by the ball.
    pub(super) fn require_bounded(&self, variety: &RealVariety, ball: &BallArgs) -> Result<()> {
        if *variety.extent() != Extent::Unbounded || ball.radius.is_some() {
            return Ok(());
        }
        let message = "the real variety is unbounded: pass --radius R to take its part within R of \
                       the origin, or --projective if the equations are homogeneous";
        Err(input::at(&self.source)(Error::Invalid(message.into())))
    }
}

/// "curve of degree 4 in R^2", say.
pub(super) fn describe(variety: &RealVariety) -> String {
    let kind = match variety.dimension() {
        0 => "finite set".into(),
        1 => "curve".into(),
        2 => "surface".into(),
        dimension => format!("{dimension}-dimensional variety"),
    };
    let (space, width) = (
        if variety.is_projective() { "P" } else { "R" },
        variety.variables().len(),
    );
    let space_dimension = width - usize::from(variety.is_projective());
    format!(
        "{kind} of degree {} in {space}^{space_dimension}",
        variety.degree()
    )
}

/// A point for people: its first coordinates, with rounding error relative to `scale` shown as 0.
pub(super) fn point_text(point: &[f64], scale: f64) -> String {
    const SHOWN: usize = 6;
    let tidy = |x: &f64| number(if x.abs() < 1e-7 * scale { 0.0 } else { *x }, 6);
    let shown: Vec<_> = point.iter().take(SHOWN).map(tidy).collect();
    format!(
        "({}{})",
        shown.join(", "),
        if point.len() > SHOWN { ", …" } else { "" }
    )
}

/// Warns of whatever a sample lacks.
pub(super) fn report_shortfall(sample: &Sample, wanted: usize, context: &Context) {
    let count = sample.points.as_ref().map_or(0, PointCloud::len);
    if let Some(why) = sample.stopped {
        context.warn(format!("only {count} of {wanted} points were drawn: {why}"));
    } else if !sample.complete {
        context.warn(format!(
            "only {count} of {wanted} points were found in {} trials; if the pieces are small and \
             far apart, take one at a time with --centre and --radius",
            sample.paths
        ));
    } else if count == 0 {
        context.warn("no real points were found");
    }
    if sample.failed_paths > 0 {
        context.warn(format!(
            "{} of {} trials failed",
            sample.failed_paths, sample.paths
        ));
    }
}

#[derive(Serialize)]
struct TableJson<'a, T> {
    #[serde(flatten)]
    own: T,
    variables: &'a [String],
    count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<&'a [f64]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

/// Points as CSV on stdout, or in a file with `summary` as the text. The JSON has the command's `own`
/// keys, and the points or the file's name.
pub(super) fn table_output(
    (points, names): (Option<&PointCloud>, &[String]),
    file: Option<&Path>,
    summary: &str,
    own: impl Serialize,
) -> Result<Output> {
    let header = || {
        names
            .iter()
            .map(|name| lav_io::csv_field(name))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    let csv = points.map_or_else(header, lav_io::to_csv);
    let file = file.filter(|file| *file != Path::new("-"));
    let rows = || points.into_iter().flat_map(PointCloud::points).collect();
    let json = object(TableJson {
        own,
        variables: names,
        count: points.map_or(0, PointCloud::len),
        points: file.is_none().then(rows),
        file: file.map(|file| file.display().to_string()),
    });
    let Some(file) = file else {
        return Ok(Output::new(csv, json));
    };
    lav_io::write_atomic(file, csv.as_bytes())?;
    Ok(Output::new(
        format!("{summary}\nWritten to {}.", file.display()),
        json,
    ))
}

/// The variety as the background of a picture, if one is wanted and there are real points.
pub(super) fn backdrop(variety: &RealVariety, context: &Context) -> Result<Option<Backdrop>> {
    if context.wants_figure {
        Backdrop::of(variety, &context.control)
    } else {
        Ok(None)
    }
}
