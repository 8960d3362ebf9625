//! The real zeros of the learned equations, and the fewest of those that give them.
//!
//! Generators of high degree often serve only to cut away complex points at infinity, as those of a
//! linkage do. Slices and critical points then take far fewer paths without them.

use lav_core::{PointCloud, numeric};
use lav_poly::{System, Tangents};
use lav_real::{Extent, Locator, RealVariety, Sampler};

use crate::locus::{JACOBIAN_POINTS, Locus};
use crate::stages::{Outcome, Stages};
use crate::thresholds::{DEVIATIONS, EXTRAPOLATION};

/// Paths allowed for solving one slice outright.
const SLICE_PATHS: u64 = 2000;
/// The points on which the other generators are tried, and the paths allowed for drawing them.
const WITNESSES: usize = 1000;
const WITNESS_PATHS: u64 = 50_000;
/// They vanish on those to within this share of the sample's size, if there is no noise.
const COMPUTED: f64 = 1e-7;

pub(crate) struct RealZeros {
    pub(crate) system: System,
    pub(crate) variety: RealVariety,
    /// Whether they are known to be those of the sample's variety, and no others.
    pub(crate) is_tight: bool,
    /// The points on a slice of all generators, if they were counted without monodromy.
    pub(crate) slice: Option<usize>,
}

/// Half the diagonal of the box about a sample.
pub(crate) fn size(sample: &PointCloud) -> f64 {
    match sample.is_projective() {
        true => 1.0,
        false => 0.5 * numeric::norm(&sample.column_ranges()),
    }
}

/// Whether the variety is compact, and near enough to the sample for equations fitted at this
/// noise to be followed all over it. The fit to a cylinder is as often a very long ellipsoid as a
/// hyperboloid.
pub(crate) fn closes_up(
    variety: &RealVariety,
    system: &System,
    noise: f64,
    sample: &PointCloud,
) -> bool {
    let (size, degrees) = (
        size(sample),
        system.polynomials().iter().map(|f| f.degree()),
    );
    let degree = degrees.max().unwrap_or(1) as i32;
    match variety.extent() {
        Extent::Unbounded => false,
        Extent::Bounded { radius, .. } => {
            *radius <= 2.0 * size
                || noise / size * (radius / size).powi(degree) <= EXTRAPOLATION.get()
        }
        _ => true,
    }
}

fn locate(
    system: &System,
    locus: &Locus,
    cloud: &PointCloud,
    stages: &Stages,
) -> Outcome<RealVariety> {
    stages.run("solving a slice", |seed, control| {
        let locator = Locator::new().dimension(locus.dimension()).near(cloud);
        locator
            .max_paths(SLICE_PATHS)
            .seed(seed)
            .control(control)
            .locate(system)
    })
}

impl RealZeros {
    pub(crate) fn is_unbounded(&self) -> bool {
        *self.variety.extent() == Extent::Unbounded
    }

    /// From all generators, in the sample's dimension.
    pub(crate) fn of_all(locus: &Locus, cloud: &PointCloud, stages: &Stages) -> Outcome<Self> {
        let variety = locate(&locus.system, locus, cloud, stages)?;
        Ok(Self {
            system: locus.system.clone(),
            is_tight: Some(variety.degree()) == locus.degree(),
            // With a caveat, the slice may have been filled by monodromy too.
            slice: variety.caveats().is_empty().then(|| variety.degree()),
            variety,
        })
    }

    /// From the generators of the lowest degrees, if those are as many as the codimension, and the
    /// others vanish all over their real zeros. `noise` is the deviation of a coordinate.
    pub(crate) fn of_lowest(
        locus: &Locus,
        (cloud, noise): (&PointCloud, f64),
        stages: &Stages,
    ) -> Option<Self> {
        let (all, dimension) = (locus.system.polynomials(), locus.dimension()?);
        let (lowest, others) = all.split_at_checked(cloud.space_dim().checked_sub(dimension)?)?;
        let is_apt = locus.firm && locus.parts.is_empty() && !cloud.is_projective();
        if !is_apt || lowest.last()?.degree() >= others.first()?.degree() {
            return None;
        }
        let system = System::new(cloud.names().to_vec(), lowest.to_vec()).ok()?;
        let probes = cloud.subsample(JACOBIAN_POINTS, Default::default());
        (Tangents::new(&system, &probes).ok()?.dimension() == dimension).then_some(())?;
        let variety = locate(&system, locus, cloud, stages).ok()?;
        closes_up(&variety, &system, noise, cloud).then_some(())?;
        let drawn = stages.run("drawing fresh points", |seed, control| {
            let sampler = Sampler::new().max_paths(WITNESS_PATHS).seed(seed);
            sampler.control(control).sample(&variety, WITNESSES)
        });
        let fresh = drawn
            .ok()?
            .points
            .filter(|fresh| fresh.len() == WITNESSES)?;
        let within = DEVIATIONS.get() * noise + COMPUTED * numeric::norm(&cloud.column_ranges());
        let is_zero = |x: &[f64]| {
            (others.iter()).all(|f| f.evaluate(x).abs() <= within * numeric::norm(&f.gradient(x)))
        };
        fresh.points().all(is_zero).then_some(Self {
            system,
            variety,
            is_tight: true,
            slice: None,
        })
    }
}
