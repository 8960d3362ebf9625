//! Spaces of polynomials, and their values at many points.

pub(crate) mod evaluation;
pub(crate) mod forms;
pub(crate) mod taubin;
