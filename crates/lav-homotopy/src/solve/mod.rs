//! All isolated solutions of a polynomial system.
//!
//! `target` scales and squares the system, and `plan` tracks its paths in double precision. The
//! `ledger` groups their ends into `endpoints`, which `examine` judges. With exact coefficients,
//! `verify` compares the result with an exact count and raises the precision for the paths in doubt.
//! `finish` writes the result.

mod endpoints;
mod examine;
mod finish;
mod kernel;
mod ledger;
mod multiplicity;
mod plan;
mod present;
mod result;
mod solver;
mod target;
mod tuning;
mod verify;

pub(crate) use endpoints::settle_zeros;
pub use plan::Plan;
pub(crate) use present::{present, sort};
pub use result::{PathCounts, Solution, Solutions};
pub use solver::Solver;
pub(crate) use target::{Target, exactly, height};
