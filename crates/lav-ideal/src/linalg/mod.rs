//! Factorisations of matrices that are too tall or too large for the general routines.

pub(crate) mod banded_svd;
pub(crate) mod subspace;
pub(crate) mod tsqr;
