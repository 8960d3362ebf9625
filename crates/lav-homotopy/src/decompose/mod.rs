//! The numerical irreducible decomposition of Sommese, Verschelde and Wampler.
//!
//! The cascade gives, dimension by dimension, points that include a witness set. Regular ones are
//! sorted into components by monodromy and the trace test. A singular one either lies on a
//! component already found, or belongs to a new one that is not reduced and needs deflation.
//! Exact coefficients that are too long for double precision are then put to `confirm`.

mod attempt;
mod cascade;
mod component;
mod confirm;
mod decomposer;
mod deflate;
mod problem;
mod result;
mod tuning;

pub use component::Component;
pub use decomposer::Decomposer;
pub use result::Decomposition;
