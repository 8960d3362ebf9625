//! The variety near a real point: coordinates, Gauss–Newton, curvature. No homotopy is used here.

mod ascent;
pub(crate) mod curvature;
pub(crate) mod dense;
pub(crate) mod frame;
pub(crate) mod manifold;
pub(crate) mod minors;
pub(crate) mod points;
pub(crate) mod singular;
pub(crate) mod table;
