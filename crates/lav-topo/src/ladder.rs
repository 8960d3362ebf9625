//! Betti numbers of a cloud with nothing to tune.
//!
//! The cost of a barcode depends on the number of neighbours, so that is held fixed. A *ladder* starts
//! with as many landmarks as can be afforded, up to the ε at which they have that many neighbours, and
//! halves them to reach ever larger ε, until a plateau has been seen to its end.

use lav_core::{Control, Error, PointCloud, Result, Stop, ensure, numeric};
use lav_metric::Space;

use crate::betti::plateau::{certain_until, plateaus};
use crate::betti::thickness::Noise;
use crate::betti::{Reading, read, thickness};
use crate::job::Job;
use crate::landmarks::Cover;
use crate::{Barcode, Rips};

/// The steps allowed for one barcode: a second or two on one core.
const WORK: u64 = 200_000_000;

/// After this many barcodes have exceeded their work, the search gives up.
const FAILURES: usize = 2;

/// The landmarks and the mean number of neighbours of the finest barcode. Gaps in a net close at
/// about 3^d neighbours, and each barcode must reach well beyond that to meet the next.
fn plan(max_dim: usize) -> (usize, usize) {
    match max_dim {
        ..=1 => (8000, 200),
        2 => (6000, 150),
        3 => (3000, 150),
        _ => (2000, 200),
    }
}

/// Fewer points cannot outline even a sphere of this dimension.
fn least_points(dimension: usize) -> f64 {
    4.0 * 3f64.powf(dimension as f64)
}

/// Chooses landmarks and thresholds by itself, and reads the Betti numbers.
#[derive(Debug, Clone)]
pub struct Betti {
    rips: Rips,
    max_dim: usize,
    dimension: Option<usize>,
    noise: Noise,
    control: Control,
}

/// What [`Betti`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Homology {
    /// The Betti numbers and their evidence. The range is that in `barcode`; the strength also
    /// rests on finer and coarser barcodes.
    pub reading: Reading,
    /// The barcode that shows the reading best, with its landmarks; `None` if none was computed.
    pub barcode: Option<Barcode>,
}

impl Default for Betti {
    fn default() -> Self {
        Self {
            rips: Rips::new(),
            max_dim: 1,
            dimension: None,
            noise: Noise::default(),
            control: Control::new(),
        }
    }
}

impl Betti {
    /// Dimensions 0 and 1, mod 2, with distances divided by the diameter.
    pub fn new() -> Self {
        Self::default()
    }

    /// The last dimension of homology, for a shape whose own dimension is not known.
    #[must_use]
    pub fn max_dim(mut self, max_dim: usize) -> Self {
        (self.max_dim, self.dimension) = (max_dim, None);
        self
    }

    /// The dimension of the variety, which is then the last dimension of homology. A reading without
    /// a class in that dimension is not convincing, since every compact variety has one mod 2.
    #[must_use]
    pub fn dimension(mut self, dimension: usize) -> Self {
        (self.max_dim, self.dimension) = (dimension, Some(dimension));
        self
    }

    /// The standard deviation of the noise in each coordinate, in the units of the data (of unit
    /// vectors if projective). A sample thicker than this explains is not convincing, and one much
    /// thicker is undetermined. If it is not given, any thickness is a doubt and no more.
    #[must_use]
    pub fn noise(mut self, noise: f64) -> Self {
        self.noise.level = Some(noise);
        self
    }

    /// Whether a thickness beyond the stated noise is noise too, if it is like independent normal errors.
    #[doc(hidden)]
    #[must_use]
    pub fn more_noise(mut self, possible: bool) -> Self {
        self.noise.may_be_more = possible;
        self
    }

    /// Takes the modulus, scaling, cycles, strategy and memory budget from `rips`.
    #[must_use]
    pub fn options(mut self, rips: Rips) -> Self {
        self.rips = rips;
        self
    }

    /// Lets the search be stopped, and report its progress.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Reads the Betti numbers of a cloud. A sample that is too small or too costly is no error: the
    /// reading is then undetermined.
    pub fn fit(&self, cloud: &PointCloud) -> Result<Homology> {
        let mut rips = self
            .rips
            .clone()
            .max_dim(self.max_dim)
            .control(self.control.clone());
        (rips.work, rips.partial, rips.rough) = (WORK, true, true);
        Job::new(&rips)?;
        let space = rips.space(cloud)?;
        if let Some(dim) = self
            .dimension
            .filter(|&dim| (cloud.len() as f64) < least_points(dim))
        {
            let reason = format!(
                "{} points are too few to outline a shape of dimension {dim}",
                cloud.len()
            );
            return Ok(Homology {
                reading: Reading::undetermined(reason),
                barcode: None,
            });
        }

        let (most, mut degree) = plan(self.max_dim);
        let mut count = most.min(cloud.len());
        let (mut ladder, mut failures) = (Vec::new(), 0);
        let mut reading = Reading::undetermined("");
        while failures < FAILURES {
            match rung(&rips, cloud, &space, count, degree) {
                Ok(barcode) => {
                    let (complete, cut) = (barcode.outline.complete, barcode.cut_short);
                    let end = certain_until(&barcode);
                    count = barcode.vertices;
                    ladder.push(barcode);
                    reading = read(&ladder.iter().collect::<Vec<_>>(), self.dimension);
                    failures += usize::from(cut);
                    let seen = |(_, to): (f64, f64)| cut || to < end;
                    if complete || (reading.doubt.is_none() && reading.range.is_some_and(seen)) {
                        break;
                    }
                }
                Err(Error::TooLarge(_)) => (failures, degree) = (failures + 1, degree / 2),
                Err(Error::Stopped(Stop::TimeLimit)) if reading.numbers.is_some() => break,
                Err(error) => return Err(error),
            }
            count = count.div_ceil(2);
        }
        if failures == FAILURES && reading.numbers.is_none() {
            self.control.check()?;
            reading = Reading::undetermined(format!(
                "homology up to dimension {} takes too much work or memory at the scales that might show it",
                self.max_dim
            ));
        }
        let mut reading = thickness::check(reading, self.dimension, self.noise, &space, 1.0)?;
        let mut barcode = clearest(ladder, &mut reading);
        if let Some(barcode) = &mut barcode {
            (barcode.landmarks).take_if(|landmarks| landmarks.indices.len() == cloud.len());
        }
        Ok(Homology { reading, barcode })
    }

    /// Reads a given barcode of a cloud instead of choosing one.
    pub fn read(&self, barcode: &Barcode, cloud: &PointCloud) -> Result<Reading> {
        let space = Space::new(cloud).control(self.control.clone());
        let last = barcode.bars.len() - 1;
        ensure!(
            self.dimension.is_none_or(|dim| dim <= last),
            "the barcode ends at dimension {last}, below that of the variety"
        );
        let reading = read(&[barcode], self.dimension);
        thickness::check(reading, self.dimension, self.noise, &space, barcode.scale)
    }
}

/// The barcode of `count` landmarks, up to where they have `degree` neighbours. Even if that is all
/// points they are taken as landmarks, which leaves out repeated ones.
fn rung(
    rips: &Rips,
    cloud: &PointCloud,
    space: &Space,
    count: usize,
    degree: usize,
) -> Result<Barcode> {
    let cover = Cover::of_space(space, count)?;
    let rips = rips
        .clone()
        .threshold(threshold(space, &cover.indices, degree));
    let mut job = Job::new(&rips)?;
    job.cover = Some(cover);
    job.of_cloud(cloud, space, None)
}

/// The distance within which a landmark has `degree` others on average, judged on some of them.
fn threshold(space: &Space, landmarks: &[usize], degree: usize) -> f64 {
    /// Enough for the mean to within a few percent.
    const PROBES: usize = 64;
    if landmarks.len() <= degree + 1 {
        return f64::INFINITY;
    }
    let probes = landmarks.iter().step_by(landmarks.len().div_ceil(PROBES));
    let mut distances: Vec<f64> = probes
        .flat_map(|&i| landmarks.iter().map(move |&j| space.distance(i, j)))
        .collect();
    numeric::quantile(&mut distances, degree as f64 / landmarks.len() as f64)
        .unwrap_or(f64::INFINITY)
}

/// The barcode in which the reading's plateau is longest, or the coarsest if there is no reading.
/// The reading's range, which may have spanned several barcodes, becomes that in this one.
fn clearest(mut ladder: Vec<Barcode>, reading: &mut Reading) -> Option<Barcode> {
    let (Some(numbers), Some((from, to))) = (&reading.numbers, reading.range) else {
        return ladder.pop();
    };
    let (place, plateau) = (ladder.iter().enumerate())
        .flat_map(|(place, barcode)| {
            plateaus(&[barcode])
                .into_iter()
                .map(move |plateau| (place, plateau))
        })
        .filter(|(_, plateau)| {
            plateau.numbers == *numbers && plateau.from < to && from < plateau.to
        })
        .max_by(|a, b| a.1.ratio().total_cmp(&b.1.ratio()))?;
    reading.range = Some((plateau.from, plateau.to));
    Some(ladder.swap_remove(place))
}
