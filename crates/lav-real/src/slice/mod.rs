//! The complex points of the variety on linear slices, and moving them from slice to slice.

pub(crate) mod conjugates;
mod monodromy;
pub(crate) mod polish;
pub(crate) mod route;
pub(crate) mod slicer;
pub(crate) mod window;
pub(crate) mod witness;
