//! From a space of equations to generators that a person can read.

pub(crate) mod chart;
pub(crate) mod evidence;
pub(crate) mod rational;
pub(crate) mod readable;
pub(crate) mod sparse;
pub(crate) mod steady;
