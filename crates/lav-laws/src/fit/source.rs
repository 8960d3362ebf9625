//! Where a candidate came from, which decides how it is fitted and what its form costs.

use super::noise::Pattern;

/// How far the coefficients of a proposal can be trusted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Source {
    /// Not at all.
    Blind,
    /// They are from least squares on a few rows.
    Rough,
    /// They were fitted under these errors, and each term has earned its place.
    Fitted(Pattern),
    /// The law is a product, whose form takes `length` nats. The terms with the column that has the
    /// errors are in whole proportions, and so are the others; only their ratio was fitted.
    Product { pattern: Pattern, length: f64 },
    /// The law says that some columns have a fixed total.
    Total,
    /// They are those of this generator of the dense search, and if `is_fixed` not to be refitted.
    Dense { index: usize, is_fixed: bool },
}
