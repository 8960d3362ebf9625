//! The paper's own methods: kernels of Vandermonde matrices, and toric and reciprocal linear spaces.

pub(crate) mod monomials;
pub(crate) mod toric_reciprocal;
pub(crate) mod vandermonde;
