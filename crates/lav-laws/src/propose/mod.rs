//! Sources of candidates. A proposer only suggests terms; none decides what is a law.

pub(crate) mod counts;
pub(crate) mod dictionary;
pub(crate) mod logarithms;
pub(crate) mod signomial;
mod stepwise;
pub(crate) mod totals;
pub(crate) mod windows;

use crate::fit::noise::Pattern;
use crate::fit::terms::Terms;

/// A candidate with rough coefficients.
#[derive(Clone)]
pub(crate) struct Proposal {
    pub(crate) terms: Terms,
    pub(crate) source: Source,
}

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

impl From<Terms> for Proposal {
    fn from(terms: Terms) -> Self {
        Self {
            terms,
            source: Source::Rough,
        }
    }
}
