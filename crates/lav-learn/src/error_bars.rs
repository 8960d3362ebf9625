//! The numbers that come with standard errors.

use lav_fit::{Equation, Quality, Shape};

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

/// An equation refitted by geometric distance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Refitted {
    /// The coefficients with their errors, left free even if they snapped to simple values.
    pub equation: Equation,
    /// The scatter, and whether the rows are correlated.
    pub quality: Quality,
}
