//! Molecules and motion capture, in which a frame of many positions is one point.

pub(crate) mod align;
mod frames;
pub(crate) mod pdb;
pub(crate) mod trc;
pub(crate) mod xyz;
