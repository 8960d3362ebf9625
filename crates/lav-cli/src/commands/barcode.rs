//! `lav barcode`.

use std::path::PathBuf;

use clap::ValueEnum;
use lav_core::{Error, PointCloud, Result, ensure};
use lav_io::{DistanceFormat, Entries};
use lav_topo::{Barcode, Betti, Distances, Ellipsoids, Reading, Rips, Strategy, TangentSpaces};

use super::barcode_output::{json, text};
use crate::input::{self, Layout};
use crate::values::positive;
use crate::{Context, Output, figures, memory};

/// Compute the Vietoris–Rips barcode of points or distances, and read Betti numbers from it
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lav barcode datasets/trott.csv --plot barcode.png\n  \
    lav barcode datasets/so3.csv --max-dim 3 --auto\n  \
    lav barcode datasets/trott.csv --ellipsoids datasets/systems/trott.txt --lambda 0.01"
)]
#[command(group = clap::ArgGroup::new("tangents").args(["ellipsoids", "local_pca"]))]
pub(crate) struct Args {
    /// Points, one per row, or distances as --format says; - is stdin
    #[arg(value_name = "INPUT")]
    input: PathBuf,
    /// What the input holds; in distances, inf means no edge
    #[arg(long, value_enum, default_value_t = Format::PointCloud)]
    format: Format,
    /// The last dimension of homology
    #[arg(long, value_name = "K", default_value_t = 1)]
    max_dim: usize,
    /// Leave out longer edges; a fraction of the diameter for points, unless --unscaled
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    threshold: Option<f64>,
    /// Take coefficients modulo this prime
    #[arg(long, value_name = "P", default_value_t = 2)]
    modulus: u32,
    /// Use this many points, spread evenly
    #[arg(long, value_name = "N")]
    landmarks: Option<usize>,
    /// Choose landmarks and a threshold that show the Betti numbers [default where all points would take long]
    #[arg(long, conflicts_with_all = ["threshold", "landmarks", "tangents", "all_points"])]
    auto: bool,
    /// Use all points, however long it takes
    #[arg(long, conflicts_with = "landmarks")]
    all_points: bool,
    /// Do not divide distances between points by the diameter
    #[arg(long)]
    unscaled: bool,
    /// Read rows as homogeneous coordinates
    #[arg(long)]
    projective: bool,
    /// List the points around the N longest holes of each dimension [default N: 5]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "5")]
    cycles: Option<usize>,
    /// Standard deviation of the noise, which then counts as no doubt about the Betti numbers
    #[arg(long, value_name = "SIGMA", value_parser = positive, allow_hyphen_values = true)]
    noise: Option<f64>,
    /// Refuse to use more memory than this [default: half of what is free]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory: Option<u32>,
    /// The algorithm; the barcode does not depend on it
    #[arg(long, value_enum, default_value_t = Algorithm::Automatic)]
    strategy: Algorithm,

    /// Build the lazy witness complex on the landmarks [default NU: 2]
    #[arg(long, value_name = "NU", num_args = 0..=1, default_missing_value = "2", requires = "landmarks", conflicts_with = "tangents", help_heading = OTHER)]
    witness: Option<usize>,
    /// Use ellipsoids along the tangent spaces of these equations
    #[arg(long, value_name = "SYSTEM", help_heading = OTHER)]
    ellipsoids: Option<PathBuf>,
    /// Use ellipsoids along tangent spaces estimated from neighbours
    #[arg(long, help_heading = OTHER)]
    local_pca: bool,
    /// The squared ratio of an ellipsoid's normal axes to its tangent ones
    #[arg(long, value_name = "L", default_value_t = 0.01, requires = "tangents", allow_hyphen_values = true, help_heading = OTHER)]
    lambda: f64,
    /// The dimension of the tangent spaces [default: estimated]
    #[arg(long, value_name = "D", requires = "tangents", help_heading = OTHER)]
    tangent_dim: Option<usize>,

    #[command(flatten)]
    layout: Layout,
}

const OTHER: &str = "Other complexes";

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    PointCloud,
    Distance,
    LowerDistance,
    UpperDistance,
    Sparse,
}

#[derive(Clone, Copy, ValueEnum)]
enum Algorithm {
    Automatic,
    Dense,
    Sparse,
    Collapse,
}

/// A barcode with what is needed to describe it.
pub(super) struct Found {
    pub(super) barcode: Barcode,
    pub(super) reading: Reading,
    /// `rips`, `witness` or `ellipsoid`.
    pub(super) complex: &'static str,
    /// The number of points in the input.
    pub(super) points: usize,
    /// Whether lengths are fractions of the diameter.
    pub(super) scaled: bool,
    /// Whether the landmarks and the threshold were chosen for the user.
    pub(super) automatic: bool,
    /// The row of the file, from 1, behind each point; empty for distances.
    pub(super) rows: Vec<usize>,
}

pub(crate) fn run(args: &Args, context: &Context) -> Result<Output> {
    let format = match args.format {
        Format::PointCloud => None,
        Format::Distance => Some(DistanceFormat::Full),
        Format::LowerDistance => Some(DistanceFormat::Lower),
        Format::UpperDistance => Some(DistanceFormat::Upper),
        Format::Sparse => Some(DistanceFormat::Sparse),
    };
    let found = match format {
        Some(format) => args.of_distances(format, context)?,
        None => args.of_points(context).map_err(|error| match error {
            Error::TooLarge(message) if !args.auto => Error::TooLarge(format!(
                "{message}. --auto chooses --landmarks and --threshold for you"
            )),
            other => other,
        })?,
    };
    if let (true, false, Some(threshold)) = (
        found.barcode.cut_short,
        found.automatic,
        found.barcode.threshold,
    ) {
        context.warn(format!(
            "the time limit was reached, so the barcode ends at {threshold}"
        ));
    }
    let figure = || figures::topology::figure(&found.barcode, Some(&found.reading));
    Ok(Output::new(text(&found), json(&found)).with_figure(context, figure))
}

/// The most points whose full barcode takes seconds rather than minutes, by its last dimension.
fn quick_points(max_dim: usize) -> usize {
    match max_dim {
        ..=1 => usize::MAX,
        2 => 4000,
        3 => 1024,
        4 => 256,
        _ => 128,
    }
}

impl Args {
    fn rips(&self, context: &Context) -> Rips {
        let mut rips = Rips::new()
            .max_dim(self.max_dim)
            .threshold(self.threshold.unwrap_or(f64::INFINITY))
            .modulus(self.modulus)
            .scaled(!self.unscaled)
            .cycles(self.cycles.unwrap_or(0))
            .memory_budget((self.memory).map_or_else(memory::budget, |mib| u64::from(mib) << 20))
            .partial(true)
            .control(context.control.clone())
            .strategy(match self.strategy {
                Algorithm::Automatic => Strategy::Automatic,
                Algorithm::Dense => Strategy::Dense,
                Algorithm::Sparse => Strategy::Sparse,
                Algorithm::Collapse => Strategy::Collapse,
            });
        if let Some(count) = self.landmarks {
            rips = rips.landmarks(count);
        }
        self.witness
            .map_or(rips.clone(), |nu| rips.lazy_witness(nu))
    }

    fn has_ellipsoids(&self) -> bool {
        self.ellipsoids.is_some() || self.local_pca
    }

    /// A barcode as it reads by itself.
    fn found(&self, barcode: Barcode, points: usize) -> Found {
        Found {
            reading: barcode.reading(),
            barcode,
            complex: match self.witness {
                Some(_) => "witness",
                None if self.has_ellipsoids() => "ellipsoid",
                None => "rips",
            },
            points,
            scaled: false,
            automatic: false,
            rows: Vec::new(),
        }
    }

    fn of_distances(&self, format: DistanceFormat, context: &Context) -> Result<Found> {
        ensure!(
            !(self.has_ellipsoids() || self.auto || self.projective || self.noise.is_some()),
            "--ellipsoids, --local-pca, --auto, --projective and --noise need points, but the input holds distances"
        );
        let at = input::at(&self.input);
        let contents = self.layout.open(&self.input, context)?;
        let read = contents.distances(format).map_err(&at)?;
        read.notes.iter().for_each(|note| context.warn(note));
        let distances = match read.entries {
            Entries::Lower(entries) => Distances::from_lower(entries),
            Entries::Edges(edges) => Distances::from_edges(read.size, edges),
        };
        let barcode = self
            .rips(context)
            .barcode_of_distances(&distances.map_err(at)?)?;
        Ok(self.found(barcode, read.size))
    }

    fn of_points(&self, context: &Context) -> Result<Found> {
        let input::Sample { cloud, rows } =
            self.layout.read(&self.input, self.projective, context)?;
        if !self.unscaled {
            cloud.require_spread().map_err(input::at(&self.input))?;
        }
        let rips = self.rips(context);
        let betti = Betti::new()
            .max_dim(self.max_dim)
            .options(rips.clone())
            .control(context.control.clone());
        let betti = self.noise.map_or(betti.clone(), |noise| betti.noise(noise));
        let found = if self.has_ellipsoids() {
            self.found(self.ellipsoid_barcode(&cloud, &rips, context)?, cloud.len())
        } else if self.is_automatic(&cloud, &rips, context)? {
            let homology = betti.fit(&cloud)?;
            let barcode = homology
                .barcode
                .ok_or_else(|| Error::TooLarge(homology.reading.to_string()))?;
            Found {
                reading: homology.reading,
                automatic: true,
                ..self.found(barcode, cloud.len())
            }
        } else {
            let mut found = self.found(rips.barcode(&cloud)?, cloud.len());
            if self.witness.is_none() {
                found.reading = betti.read(&found.barcode, &cloud)?;
            }
            found
        };
        Ok(Found {
            scaled: !self.unscaled,
            rows,
            ..found
        })
    }

    fn is_automatic(&self, cloud: &PointCloud, rips: &Rips, context: &Context) -> Result<bool> {
        let chosen =
            self.auto || self.all_points || self.threshold.is_some() || self.landmarks.is_some();
        if chosen || self.max_dim == 0 {
            return Ok(self.auto);
        }
        rips.admit(cloud.len())?;
        let slow = cloud.len() > quick_points(self.max_dim);
        if slow {
            context.warn(format!(
                "the full barcode of {} points up to dimension {} could take long, so landmarks and a threshold were chosen; --all-points computes it",
                cloud.len(),
                self.max_dim
            ));
        }
        Ok(slow)
    }

    fn ellipsoid_barcode(
        &self,
        cloud: &PointCloud,
        rips: &Rips,
        context: &Context,
    ) -> Result<Barcode> {
        let (cloud, tangents) = if let Some(path) = &self.ellipsoids {
            let system = input::system(path, context)?
                .to_real()
                .map_err(input::at(path))?;
            let cloud = input::aligned(cloud.clone(), system.variables())?;
            let tangents = TangentSpaces::from_equations(&system, &cloud, self.tangent_dim)?;
            (cloud, tangents)
        } else {
            (
                cloud.clone(),
                TangentSpaces::from_neighbours(cloud, self.tangent_dim, &context.control)?,
            )
        };
        if tangents.singular() > 0 {
            context.warn(format!(
                "{} of the points have no tangent space, and were given balls",
                tangents.singular()
            ));
        }
        if self.local_pca && self.tangent_dim.is_none() {
            context.warn(format!(
                "the tangent spaces seem to have dimension {}; --tangent-dim sets it",
                tangents.dimension()
            ));
        }
        rips.ellipsoid_barcode(&cloud, &Ellipsoids::new(tangents, self.lambda)?)
    }
}
