//! Molecules and motion capture, in which a frame of many positions is one point.

pub(crate) mod trc;
