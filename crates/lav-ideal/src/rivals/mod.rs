//! Tests of a polynomial that fits against other explanations of the fit.

pub(crate) mod arc;
pub(crate) mod drift;
pub(crate) mod extent;
pub(crate) mod filling;
pub(crate) mod margin;
pub(crate) mod residuals;
