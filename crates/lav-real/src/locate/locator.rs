//! Which real points of a system are meant, and the effort allowed for finding them.

use lav_core::{Error, PointCloud, Result, Seed};
use lav_poly::{Coefficient, Complex64, Polynomial, System};

use crate::local::frame::Ball;
use crate::slice::witness::{Effort, Vector};

/// Points of a sample that measure the noise and start the survey.
pub(crate) const PROBES: usize = 256;

/// Finds the real points of a system.
///
/// By default the variety is affine, and its dimension is the highest at which it has regular real
/// points. Components of lower dimension have no volume and are left out.
#[derive(Debug, Clone)]
#[must_use]
pub struct Locator {
    pub(crate) projective: bool,
    pub(crate) dimension: Option<usize>,
    pub(crate) near: Option<PointCloud>,
    pub(crate) witness: Option<(Vec<Polynomial<Complex64>>, Vec<Vector>)>,
    pub(crate) ball: Option<Ball>,
    pub(crate) effort: Effort,
}

impl Default for Locator {
    fn default() -> Self {
        Self {
            projective: false,
            dimension: None,
            near: None,
            witness: None,
            ball: None,
            effort: Effort::new(100_000),
        }
    }
}

impl Locator {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the equations as homogeneous, in projective space with the Fubini–Study metric.
    pub fn projective(mut self, projective: bool) -> Self {
        self.projective = projective;
        self
    }

    /// Takes the components of this dimension. Redundant equations may then be inexact.
    pub fn dimension(mut self, dimension: impl Into<Option<usize>>) -> Self {
        self.dimension = dimension.into();
        self
    }

    /// Takes the units, the noise level and the kind of space from a sample near the variety.
    pub fn near(mut self, sample: &PointCloud) -> Self {
        self.projective = sample.is_projective();
        self.near = Some(sample.subsample(PROBES, Seed::default()));
        self
    }

    /// Takes only the components with these complex points on a generic slice, and solves nothing.
    ///
    /// The slice is one linear polynomial per dimension; in projective space they are homogeneous,
    /// or there is one more, for a chart. The points must be all that those components have on it.
    pub fn witness(mut self, slice: &[Polynomial<Complex64>], points: &[Vec<Complex64>]) -> Self {
        self.witness = Some((slice.to_vec(), points.to_vec()));
        self
    }

    /// Keeps only the part within a ball, as an unbounded variety requires.
    pub fn ball(mut self, centre: &[f64], radius: f64) -> Self {
        let centre = centre.to_vec();
        self.ball = Some(Ball { centre, radius });
        self
    }

    /// Solves no slice that takes more paths than this (100,000), nor more than 10⁸/n³ in n variables.
    /// With the dimension given, monodromy from real points stands in, up to a degree of an eighth of this.
    pub fn max_paths(mut self, paths: u64) -> Self {
        self.effort.max_paths = paths;
        self
    }

    crate::seed_and_control!(effort);
}

/// Checks that the equations and a sample belong to the same space.
pub(crate) fn check_space<C: Coefficient>(
    system: &System<C>,
    projective: bool,
    sample: Option<&PointCloud>,
) -> Result<()> {
    let mixed = system
        .polynomials()
        .iter()
        .position(|p| !p.is_homogeneous());
    if let Some(index) = mixed.filter(|_| projective) {
        return Err(Error::Invalid(format!(
            "polynomial {} is not homogeneous, so it has no zeros in projective space",
            index + 1
        )));
    }
    sample.map_or(Ok(()), |sample| system.require_fit(sample))
}
