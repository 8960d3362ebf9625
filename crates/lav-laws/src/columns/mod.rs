//! What each column is, how exactly its cells are known, and what it costs to write them down.

pub(crate) mod data;
pub(crate) mod digits;
pub(crate) mod marginal;
pub(crate) mod roles;
pub(crate) mod rows;
pub(crate) mod stated;
