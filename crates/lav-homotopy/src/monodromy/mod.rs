//! Monodromy: carrying the parameters around loops permutes the solutions, transitively on those of
//! one irreducible family (Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving Polynomial Systems
//! via Homotopy Continuation and Monodromy*).
//!
//! `graph` is the one loop, for parameters (`loops`) and for the slices of a witness set alike.
//! `traced` finds a first solution itself, and ends by a trace test.

pub(crate) mod graph;
mod loops;
mod traced;
mod tuning;

pub use loops::{Fibre, Monodromy};
pub(crate) use traced::{TracedFibre, traced_fibre};
