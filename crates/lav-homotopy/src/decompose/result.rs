//! What a decomposition returns.

use lav_core::{Seed, Stop};

use super::component::Component;

/// The irreducible components of a system.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Decomposition {
    /// By falling dimension, then by falling degree.
    pub components: Vec<Component>,
    /// Whether these are all the components asked for, and all passed the trace test.
    pub complete: bool,
    /// Why the result is not complete, in words.
    pub reason: Option<String>,
    /// The number of paths tracked, in all attempts.
    pub paths: usize,
    /// The number of paths, points and witness sets that could not be resolved.
    pub failed: usize,
    /// Why the work ended early, if it did.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub stopped: Option<Stop>,
    /// The seed that gives this result again.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub seed: Seed,
}

impl Decomposition {
    /// The greatest dimension of a component; `None` if there is none.
    pub fn dimension(&self) -> Option<usize> {
        self.components.first().map(|component| component.dimension)
    }

    /// The sum of the degrees in that dimension, without multiplicities.
    pub fn degree(&self) -> usize {
        let top = self
            .components
            .iter()
            .filter(|c| Some(c.dimension) == self.dimension());
        top.map(|component| component.degree).sum()
    }
}
