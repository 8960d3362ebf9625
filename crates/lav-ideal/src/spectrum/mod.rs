//! The residuals that the polynomials of one degree can reach, and the gap that marks equations.

pub(crate) mod factor;
pub(crate) mod gap;
pub(crate) mod quotient;
pub(crate) mod view;
