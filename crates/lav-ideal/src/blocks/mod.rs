//! Passes over rows that arrive in blocks.

pub(crate) mod pass;
pub(crate) mod project;
pub(crate) mod sample;
pub(crate) mod source;
mod wire;
