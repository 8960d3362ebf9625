//! Sources of candidates. A proposer only suggests terms; none decides what is a law.

pub(crate) mod counts;
pub(crate) mod dictionary;
pub(crate) mod logarithms;
pub(crate) mod signomial;
mod stepwise;
pub(crate) mod totals;
pub(crate) mod windows;

pub(crate) use crate::fit::source::Source;
use crate::fit::terms::Terms;

/// A candidate with rough coefficients.
#[derive(Clone)]
pub(crate) struct Proposal {
    pub(crate) terms: Terms,
    pub(crate) source: Source,
}

impl From<Terms> for Proposal {
    fn from(terms: Terms) -> Self {
        Self {
            terms,
            source: Source::Rough,
        }
    }
}
