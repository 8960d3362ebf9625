//! Fitting a polynomial with given terms to rows with errors, some of them gross.

pub(crate) mod constants;
pub(crate) mod model;
pub(crate) mod noise;
pub(crate) mod residuals;
pub(crate) mod source;
pub(crate) mod terms;
