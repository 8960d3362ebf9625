//! Rounds of proposing and judging, until no candidate adds to the accepted laws.

pub(crate) mod dense;
pub(crate) mod logarithmic;
pub(crate) mod merge;
pub(crate) mod rigid;
pub(crate) mod rounds;
pub(crate) mod selection;
