//! Tables that are not plain text.

pub(crate) mod sheet;
