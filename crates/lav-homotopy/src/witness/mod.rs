//! Witness sets: the points in which a linear slice meets a variety, and how they move with it.
//!
//! Everything here is projective, with points of length 1, so that no path runs off to infinity and
//! an error in the coefficients weighs alike everywhere. Systems may be overdetermined and slightly
//! inconsistent: points are followed in the least-squares sense. Random combinations of the
//! equations would not do, since noise fuses the variety with the extra components they cut out.

pub(crate) mod follow;
pub(crate) mod forms;
pub(crate) mod graph;
pub(crate) mod model;
pub(crate) mod qr;
mod trace;
mod tuning;
pub(crate) mod vector;
