//! The sample as it must be seen to compare it with affine or projective catalogue entries.

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Seed, numeric};
use lav_poly::Polynomial;

use super::{Learned, View};

/// The most points that a labelling is confirmed on.
const MAX_POINTS: usize = 1000;
/// A point lies on an equation within this many noise levels: three for the tail of the noise,
/// with room for a level that was estimated too low.
const NOISE_LEVELS: f64 = 5.0;
/// The relative error of exact data, after the arithmetic that made them and that of evaluation.
const ROUNDING: f64 = 1e-11;

pub(super) struct Point {
    pub(super) coordinates: Vec<f64>,
    /// How far from an equation it may be.
    pub(super) tolerance: f64,
}

pub(super) struct Sample {
    pub(super) view: View,
    /// Whether it is compared with projective entries.
    pub(super) projective: bool,
    pub(super) width: usize,
    /// The number of columns in the data: one less than `width` if a constant 1 was appended.
    pub(super) columns: usize,
    /// In a chart, the column that is exactly 1.
    pub(super) constant: Option<usize>,
    /// In random order.
    pub(super) points: Vec<Point>,
    pub(super) generators: Vec<Polynomial>,
    /// The dimension that the entry must have.
    pub(super) dimension: Option<usize>,
    pub(super) degree: Option<u64>,
}

impl Sample {
    /// The views of a cloud, the plainest first.
    pub(super) fn views(cloud: &PointCloud, learned: &Learned<'_>) -> Vec<Self> {
        let order = Seed::default()
            .derive("naming")
            .stream(0)
            .choose(MAX_POINTS, cloud.len());
        let point = |&index: &usize| {
            let mut coordinates = cloud.point(index).to_vec();
            if cloud.is_projective() {
                numeric::normalize(&mut coordinates);
            }
            let tolerance =
                (NOISE_LEVELS * learned.noise).max(ROUNDING * numeric::norm(&coordinates));
            Point {
                coordinates,
                tolerance,
            }
        };
        let direct = || Self {
            view: View::Direct,
            projective: cloud.is_projective(),
            width: cloud.width(),
            columns: cloud.width(),
            constant: None,
            points: order.iter().map(point).collect(),
            generators: learned.generators.polynomials().to_vec(),
            dimension: learned.dimension,
            degree: learned.degree,
        };
        if cloud.is_projective() || learned.dimension == Some(0) {
            return vec![direct()];
        }
        let dimension = learned.dimension.map(|d| d - 1);
        let cone = Self {
            view: View::Cone,
            projective: true,
            dimension,
            ..direct()
        };
        vec![direct(), cone, direct().into_chart()]
    }

    /// The same points with a column of ones, their own or an appended one, as homogeneous coordinates.
    fn into_chart(mut self) -> Self {
        let n = self.width;
        let is_one = |j: &usize| {
            self.points
                .iter()
                .all(|p| (p.coordinates[*j] - 1.0).abs() <= p.tolerance)
        };
        let constant = (0..n).find(is_one).unwrap_or(n);
        if constant == n {
            self.width += 1;
            self.points.iter_mut().for_each(|p| p.coordinates.push(1.0));
        } else if let Some(equation) = self.generators.iter().position(|g| g.degree() == 1) {
            self.generators.remove(equation);
        }
        // Homogenising by the constant column.
        let places: Vec<_> = (0..n).chain([constant]).collect();
        let generators = self
            .generators
            .iter()
            .map(|g| g.homogenized().relabelled(self.width, &places));
        Self {
            view: View::Chart,
            projective: true,
            constant: Some(constant),
            generators: generators.collect(),
            ..self
        }
    }

    /// The number of generators in each degree that has any, lowest first.
    pub(super) fn counts(&self) -> Vec<(usize, usize)> {
        let mut degrees: Vec<_> = self.generators.iter().map(Polynomial::degree).collect();
        degrees.arrange();
        degrees
            .chunk_by(|a, b| a == b)
            .map(|run| (run[0], run.len()))
            .collect()
    }
}
