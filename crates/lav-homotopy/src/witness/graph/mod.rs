//! Growing witness points into irreducible components.
//!
//! The nodes of the monodromy graph are slices. Points joined by a path lie on one component; a class
//! of joined points is closed once it passes the trace test. Edges and nodes are added until all
//! classes are closed.

mod classes;
mod growth;
mod slices;

pub(crate) use crate::monodromy::graph::Budget;
pub(crate) use growth::Graph;
