//! Estimated tangent spaces at the points of a cloud, from equations or from neighbours.

use lav_core::linalg::{self, Mat};
use lav_core::parallel::InParallel;
use lav_core::{Control, PointCloud, Result, ensure, numeric};
use lav_metric::Space;
use lav_poly::{System, Tangents};

/// A sample whose typical point is off the variety by this share of its spread is not a sample of it.
const ASTRAY: f64 = 0.2;

/// An orthonormal basis of the tangent space at each point of one cloud.
#[derive(Debug, Clone, PartialEq)]
pub struct TangentSpaces {
    dimension: usize,
    width: usize,
    /// Vector after vector; `None` at a singular point.
    bases: Vec<Option<Vec<f64>>>,
    /// How far each point lies from the variety, to first order; empty if that is not known.
    pub(crate) offsets: Vec<f64>,
}

impl TangentSpaces {
    /// The kernels of the Jacobian. Its rank is decided once for the whole
    /// sample, unless `dimension` is given; a point where it drops is singular.
    pub fn from_equations(
        system: &System,
        cloud: &PointCloud,
        dimension: Option<usize>,
    ) -> Result<Self> {
        let tangents = match dimension {
            Some(dimension) => Tangents::with_dimension(system, cloud, dimension)?,
            None => Tangents::new(system, cloud)?,
        };
        let cloud = cloud.to_unit_rows();
        let bases: Vec<_> = (0..cloud.len())
            .map(|i| tangents.basis(i).map(<[f64]>::to_vec))
            .collect();
        let offset = |(i, basis): (usize, &Option<Vec<f64>>)| match basis {
            Some(basis) => offset(system, cloud.point(i), basis, cloud.is_projective()),
            None => Ok(0.0),
        };
        let offsets: Vec<f64> = bases
            .iter()
            .enumerate()
            .par_map(offset)
            .collect::<Result<_>>()?;
        let space = Space::new(&cloud);
        let spread = (0..cloud.len())
            .map(|i| space.distance(0, i))
            .fold(0.0, f64::max);
        let typical = numeric::median(&mut offsets.clone()).unwrap_or(0.0);
        ensure!(
            typical <= ASTRAY * spread || spread == 0.0,
            "the points do not satisfy the equations: half of them lie {typical:.3} or more from the variety"
        );
        Ok(Self {
            dimension: tangents.dimension(),
            width: cloud.width(),
            bases,
            offsets,
        })
    }

    /// The leading principal directions of each point's nearest neighbours. Unless `dimension` is
    /// given, it is the place of the widest gap between their median singular values.
    pub fn from_neighbours(
        cloud: &PointCloud,
        dimension: Option<usize>,
        control: &Control,
    ) -> Result<Self> {
        /// Neighbours for each dimension: enough to span it evenly, few enough to stay local.
        const PER_DIMENSION: usize = 5;
        /// The dimension that the neighbours allow for when none is given.
        const PRESUMED: usize = 3;
        /// The points on which the dimension is judged.
        const PROBES: usize = 256;
        cloud.require_spread()?;
        let most = cloud.space_dim().min(cloud.len() - 1);
        let cloud = cloud.to_unit_rows();
        let space = Space::new(&cloud).control(control.clone());
        let dimension = if let Some(dimension) = dimension {
            ensure!(
                dimension <= most,
                "{} points in a space of dimension {} span no tangent spaces of dimension {dimension}",
                cloud.len(),
                cloud.space_dim()
            );
            dimension
        } else {
            let probes: Vec<_> = (0..cloud.len())
                .step_by(cloud.len().div_ceil(PROBES))
                .collect();
            let near = space.neighbours_at(&probes, PER_DIMENSION * (PRESUMED + 1))?;
            let spectrum = |(query, &i): (usize, &usize)| {
                Ok(principal(&space, i, near.indices(query))?.values)
            };
            widest_gap(
                &probes
                    .iter()
                    .enumerate()
                    .map(spectrum)
                    .collect::<Result<Vec<_>>>()?,
                most,
            )
        };
        let near = space.neighbours(PER_DIMENSION * (dimension + 1))?;
        let basis = |i: usize| {
            control.check()?;
            let svd = principal(&space, i, near.indices(i))?;
            // Repeated points span nothing.
            let spans =
                dimension == 0 || svd.values[dimension - 1] > f64::EPSILON.sqrt() * svd.values[0];
            Ok(spans.then(|| {
                (0..dimension)
                    .flat_map(|k| svd.v.col_as_slice(k))
                    .copied()
                    .collect()
            }))
        };
        let bases = (0..cloud.len()).par_map(basis).collect::<Result<_>>()?;
        Ok(Self {
            dimension,
            width: cloud.width(),
            bases,
            offsets: Vec::new(),
        })
    }

    /// The dimension of the spaces; projective for a projective cloud.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points at which no tangent space can be told.
    pub fn singular(&self) -> usize {
        self.bases.iter().filter(|basis| basis.is_none()).count()
    }

    pub(crate) fn basis(&self, point: usize) -> Option<std::slice::ChunksExact<'_, f64>> {
        Some(self.bases[point].as_ref()?.chunks_exact(self.width))
    }

    pub(crate) fn require_for(&self, cloud: &PointCloud) -> Result<()> {
        ensure!(
            (self.bases.len(), self.width) == (cloud.len(), cloud.width()),
            "the tangent spaces are those of {} points with {} coordinates, but the cloud has {} with {}",
            self.bases.len(),
            self.width,
            cloud.len(),
            cloud.width()
        );
        Ok(())
    }
}

/// The length of the Newton step to the variety that is normal to it.
fn offset(system: &System, point: &[f64], basis: &[f64], projective: bool) -> Result<f64> {
    let (mut rows, mut values) = (Vec::new(), Vec::new());
    for (polynomial, value) in system.polynomials().iter().zip(system.evaluate(point)) {
        let mut gradient = polynomial.gradient(point);
        if numeric::max_abs(&gradient) > 0.0 {
            values.push(value / numeric::normalize(&mut gradient));
            rows.extend(gradient);
        }
    }
    rows.extend(basis);
    rows.extend(point.iter().filter(|_| projective));
    let n = point.len();
    values.resize(rows.len() / n, 0.0);
    if values.is_empty() {
        return Ok(0.0);
    }
    let matrix = Mat::from_fn(values.len(), n, |i, j| rows[i * n + j]);
    Ok(numeric::norm(&linalg::least_squares(
        matrix.as_ref(),
        &values,
        n,
    )?))
}

/// The decomposition of a point's neighbours about their mean; in projective space, of their shadows
/// on the tangent space of the sphere.
pub(crate) fn principal(space: &Space, point: usize, neighbours: &[usize]) -> Result<linalg::Svd> {
    let here = space.coordinates(point);
    let shadow = |&j: &usize| -> Vec<f64> {
        let there = space.coordinates(j);
        let cosine = if space.is_projective() {
            numeric::dot(here, there)
        } else {
            1.0
        };
        (there
            .iter()
            .zip(here)
            .map(|(y, x)| cosine.signum() * (y - cosine * x)))
        .collect()
    };
    let rows: Vec<_> = neighbours.iter().chain([&point]).map(shadow).collect();
    let mean = |j: usize| rows.iter().map(|row| row[j]).sum::<f64>() / rows.len() as f64;
    let means: Vec<_> = (0..here.len()).map(mean).collect();
    linalg::thin_svd(Mat::from_fn(rows.len(), here.len(), |i, j| rows[i][j] - means[j]).as_ref())
}

/// The dimension up to `most` after which the median singular value falls the most, which
/// it does after the last one if the sample fills its space.
fn widest_gap(spectra: &[Vec<f64>], most: usize) -> usize {
    let median = |k: usize| {
        let share = |values: &Vec<f64>| {
            values
                .get(k)
                .map_or(0.0, |value| value / values[0].max(f64::MIN_POSITIVE))
        };
        numeric::median(&mut spectra.iter().map(share).collect::<Vec<_>>()).unwrap_or(0.0)
    };
    let drop = |k: usize| median(k - 1) - median(k);
    (1..=most)
        .max_by(|&a, &b| drop(a).total_cmp(&drop(b)))
        .unwrap_or(0)
}
