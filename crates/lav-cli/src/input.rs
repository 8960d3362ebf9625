//! Reading POINTS and SYSTEM arguments.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use lav_core::{Error, PointCloud, Result, Table};
use lav_io::{Axis, Contents, Reader};
use lav_poly::{Exact, System};

use crate::{Context, Input, memory};

/// How the table of points is laid out.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Reading points")]
pub(crate) struct Layout {
    /// Read points as columns, as the Julia package stores them
    #[arg(long)]
    transpose: bool,
    /// Use only these columns, by name or by number from 1
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,
    /// Leave out rows with a missing value
    #[arg(long)]
    drop_missing: bool,
    /// Make a missing value an error
    #[arg(long, conflicts_with = "drop_missing")]
    strict: bool,
    /// The sheet, array or data set of the file, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    dataset: Option<String>,
    /// The axis that counts the points in a stack of matrices [default: judged by the shape]
    #[arg(long, value_name = "END")]
    point_axis: Option<End>,
    /// Remove rigid motion from points that are lists of positions x y z
    #[arg(long)]
    align: bool,
    /// The first row holds names, even if they look like numbers
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is a point
    #[arg(long)]
    no_header: bool,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum End {
    First,
    Last,
}

/// The POINTS argument with its flags. Flatten it last, as it opens a heading in the help.
#[derive(clap::Args, Clone)]
pub(crate) struct PointsArgs {
    /// Table with one point per row (CSV, .xlsx, Parquet, .npy, .mat, HDF5, PLY, XYZ, …); - is stdin
    #[arg(value_name = "POINTS")]
    pub(crate) points: PathBuf,
    /// Read rows as homogeneous coordinates
    #[arg(long)]
    pub(crate) projective: bool,
    #[command(flatten)]
    pub(crate) layout: Layout,
}

/// Points that were read, with the row of the file (from 1) that each came from.
pub(crate) struct Sample {
    pub(crate) cloud: PointCloud,
    pub(crate) rows: Vec<usize>,
}

impl PointsArgs {
    /// Reads points that have a shape: at least two of them differ.
    pub(crate) fn read(&self, context: &Context) -> Result<Sample> {
        let sample = self.layout.read(&self.points, self.projective, context)?;
        sample.cloud.require_spread().map_err(at(&self.points))?;
        Ok(sample)
    }

    /// Reads every column, gaps and text included, with the row of the file (from 1) for each row.
    pub(crate) fn table(&self, context: &Context) -> Result<(Table, Vec<usize>)> {
        let path = &self.points;
        if let Some(Input::Cloud(cloud)) = context.inputs.get(path) {
            return Ok((Table::from_cloud(cloud), (1..=cloud.len()).collect()));
        }
        let read = self.layout.open(path, context)?.table().map_err(at(path))?;
        memory::require_room(read.table.height(), read.table.columns().len()).map_err(at(path))?;
        read.notes.iter().for_each(|note| context.warn(note));
        Ok((read.table, read.rows))
    }
}

impl Layout {
    pub(crate) fn reader(&self) -> Reader {
        Reader::new()
            .transpose(self.transpose)
            .columns(self.columns.clone())
            .drop_missing(self.drop_missing)
            .strict(self.strict)
            .dataset(self.dataset.clone())
            .point_axis(self.point_axis.map(|end| match end {
                End::First => Axis::First,
                End::Last => Axis::Last,
            }))
            .align(self.align)
            .header((self.header || self.no_header).then_some(self.header))
    }

    /// What a file holds, or stdin, or what stands in for them.
    pub(crate) fn open<'a>(&self, path: &Path, context: &'a Context) -> Result<Contents<'a>> {
        let contents = if context.inputs.contains_key(path) {
            self.reader().parse(bytes(path, context)?)
        } else {
            self.reader().open(path)
        };
        contents.map_err(at(path))
    }

    /// Reads one or more points.
    pub(crate) fn read(&self, path: &Path, projective: bool, context: &Context) -> Result<Sample> {
        let (mut cloud, rows) = if let Some(Input::Cloud(cloud)) = context.inputs.get(path) {
            (cloud.clone(), (1..=cloud.len()).collect())
        } else {
            let points = self.open(path, context)?.points().map_err(at(path))?;
            memory::require_room(points.cloud.len(), points.cloud.width()).map_err(at(path))?;
            points.notes.iter().for_each(|note| context.warn(note));
            (points.cloud, points.rows)
        };
        if projective {
            cloud = cloud.into_projective().map_err(at(path))?;
        }
        Ok(Sample { cloud, rows })
    }
}

/// Puts a file's name before an error's message.
pub(crate) fn at(path: &Path) -> impl Fn(Error) -> Error {
    move |error| match path.to_str() {
        Some("-") => error.at("stdin"),
        _ => error.at(path.display()),
    }
}

/// The contents of a file, of stdin, or of what stands in for them.
pub(crate) fn bytes<'a>(path: &Path, context: &'a Context) -> Result<Cow<'a, [u8]>> {
    match context.inputs.get(path) {
        Some(Input::Bytes(bytes)) => Ok(Cow::Borrowed(bytes)),
        Some(Input::Cloud(cloud)) => Ok(Cow::Owned(lav_io::to_csv(cloud).into_bytes())),
        Some(Input::Blocks(_)) => Err(Error::Invalid(
            "this method needs all the points in memory".into(),
        )),
        None => lav_io::load(path).map(Cow::Owned).map_err(at(path)),
    }
}

/// Reads a SYSTEM argument.
pub(crate) fn system(path: &Path, context: &Context) -> Result<System<Exact>> {
    let text = lav_io::decode(&bytes(path, context)?).map_err(at(path))?;
    System::parse(&text).map_err(at(path))
}

/// The points of a file as a command that compares them with a system needs them: if the header has
/// the system's variables in another order, in the system's order.
pub(crate) fn aligned(cloud: PointCloud, variables: &[String]) -> Result<PointCloud> {
    let names = lav_poly::identifiers(cloud.names());
    let order: Option<Vec<_>> = variables
        .iter()
        .map(|v| names.iter().position(|name| name == v))
        .collect();
    let Some(order) = order.filter(|order| order.len() == names.len() && !order.is_sorted()) else {
        return Ok(cloud);
    };
    let data = cloud
        .points()
        .flat_map(|point| order.iter().map(move |&i| point[i]))
        .collect();
    cloud
        .with_points(data)?
        .with_names(order.iter().map(|&i| cloud.names()[i].clone()).collect())
}
