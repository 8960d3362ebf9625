//! Following the few paths that double precision cannot account for, in as many bits as they need.
//!
//! The homotopy is F + τ·G, with the coefficients of F exactly as written. Paths are followed in
//! log τ, where a Puiseux series is a sum of exponentials and steps stay long however small τ gets.
//! Nothing here has a smallest or a largest number, and every size is a logarithm to base 2.

mod endgame;
mod homotopy;
mod linear;
mod newton;
mod path;
mod stages;
mod trace;
mod tuning;
mod vector;

pub(crate) use endgame::{Limit, Outcome};
pub(crate) use homotopy::Homotopy;
pub(crate) use stages::{Departure, Resolver};
pub(crate) use trace::trace_is_linear;
pub(crate) use vector::{gap, shadow, weight};
