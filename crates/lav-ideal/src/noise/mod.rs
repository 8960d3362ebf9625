//! The error of each entry, and coordinates in which errors are even.

pub(crate) mod digits;
pub(crate) mod frame;
pub(crate) mod model;
pub(crate) mod source;
