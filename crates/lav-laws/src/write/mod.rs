//! Accepted laws as results: in the table's names and units, and checked on all its rows.

mod formula;
pub(crate) mod law;
pub(crate) mod notes;
