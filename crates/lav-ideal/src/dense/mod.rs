//! The search among all polynomials of a degree, one degree after the other.

pub(crate) mod arc;
pub(crate) mod extent;
pub(crate) mod factor;
pub(crate) mod filling;
pub(crate) mod gap;
pub(crate) mod margin;
pub(crate) mod noise_level;
pub(crate) mod quotient;
pub(crate) mod record;
pub(crate) mod residuals;
pub(crate) mod robust;
pub(crate) mod search;
pub(crate) mod spectrum;
