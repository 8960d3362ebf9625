//! Complex numbers of any precision and any size.
//!
//! Tracking a path is almost all sums of products of numbers a few words long. With general long
//! integers most of that time goes into allocation, so `digits` does this one operation in place.
//! Everything else is left to `dashu`, in `integers`.

mod digits;
mod integers;

pub(crate) use digits::{Big, DOUBLES};
