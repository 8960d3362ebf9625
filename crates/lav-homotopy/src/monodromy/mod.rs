//! Monodromy: carrying the parameters around loops permutes the solutions, transitively on those of
//! one irreducible family (Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving Polynomial Systems
//! via Homotopy Continuation and Monodromy*).
//!
//! `graph` is the one loop, for parameters and for slices alike. `orbit` adds routes to it until they
//! find nothing new, `loops` does that for parameters, and `traced` finds a first solution itself and
//! ends by a trace test.

pub(crate) mod graph;
mod loops;
mod orbit;
mod traced;
mod tuning;

pub use graph::{Covering, Passage};
pub use loops::Monodromy;
pub use orbit::{Fibre, Fruitless, Orbit};
pub(crate) use traced::{TracedFibre, traced_fibre};
