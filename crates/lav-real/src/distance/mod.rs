//! The distance to the variety: nearest points, projection, offsets and evolutes.

pub(crate) mod nearest;
mod offset;
pub(crate) mod project;
mod tuning;
