//! What random real slices give: volume, uniform samples, and pictures of plane curves.

pub(crate) mod plane_curve;
pub(crate) mod sample;
mod sliced_sample;
mod tuning;
pub(crate) mod volume;
