//! What can be quoted: error bars, classical shapes, and names in other coordinates.
//!
//! This step follows the five answers and changes none of them, except that inexact coefficients
//! give way to those of greatest likelihood.

mod coefficients;
mod geometry;
mod names;
mod sample;
mod shapes;

use lav_core::PointCloud;
use lav_fit::Shape;
use lav_ideal::Generator;

use crate::stages::Stages;
use crate::{Findings, Status};
pub use coefficients::{Refitted, refit};

/// The numbers of a sample that come with standard errors.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimates {
    /// One for each of the equations; `None`, with a note, if it could not be refitted.
    pub equations: Vec<Option<Refitted>>,
    /// The classical shape of the whole sample.
    pub shape: Option<Shape>,
    /// That of each component.
    pub components: Vec<Option<Shape>>,
    /// The columns, from 0, that these shapes are in.
    pub shape_columns: Vec<usize>,
    /// The part of the volume's standard error that is due to the coefficients.
    pub volume_error: Option<f64>,
    /// The standard error that the coefficients give the reach.
    pub reach_error: Option<f64>,
}

impl Findings {
    /// Each equation with its refit, if it has one.
    pub fn refitted(&self) -> impl Iterator<Item = (&Generator, Option<&Refitted>)> {
        let generators = self.equations.value.iter().flatten().enumerate();
        generators.map(|(i, g)| (g, self.estimates.equations.get(i).and_then(Option::as_ref)))
    }
}

impl Status {
    /// Whether one equation stands, even if the list of all may be incomplete.
    pub fn of(generator: &Generator) -> Self {
        match generator.firm {
            true => Self::Supported,
            false => Self::Tentative,
        }
    }
}

/// Adds the estimates and further names to the findings about `cloud`.
pub(crate) fn add(findings: &mut Findings, cloud: &PointCloud, stages: &Stages) {
    let kept = sample::kept_rows(cloud, &findings.outliers);
    let joint = coefficients::add(findings, cloud, &kept, stages);
    shapes::add(findings, cloud, &kept, stages);
    geometry::add(findings, joint.as_ref(), cloud, stages);
    names::add(findings, cloud, &kept, stages);
    findings.stopped = findings.stopped.or(stages.stopped());
}
