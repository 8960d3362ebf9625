//! The error of each entry, and coordinates in which errors are even.

pub(crate) mod digits;
pub(crate) mod frame;
pub(crate) mod model;
pub(crate) mod source;

/// The root of the mean of the squares.
pub fn root_mean_square(values: &[f64]) -> f64 {
    lav_core::numeric::norm(values) / (values.len() as f64).sqrt()
}
