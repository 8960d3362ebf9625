//! The zero set of fitted polynomials: how their errors move it, and lines that draw it.

mod local;
mod outline;
mod variation;

pub use outline::outline;
