//! The search among all polynomials of a degree, one degree after the other.

pub(crate) mod noise_level;
pub(crate) mod record;
pub(crate) mod robust;
pub(crate) mod search;
