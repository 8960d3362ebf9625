//! Files of typed numbers.

pub(crate) mod mat;
pub(crate) mod npy;
