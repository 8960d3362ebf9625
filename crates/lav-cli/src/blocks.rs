//! A table that is held on other machines.

use std::fmt;
use std::sync::Arc;

use lav_core::Result;
use lav_ideal::{Finder, Ideal, Summary};

/// A table of points that is held elsewhere, in blocks of rows.
#[derive(Clone)]
pub struct Blocks {
    /// The names of its columns.
    pub names: Vec<String>,
    /// Takes the bytes of a `lav_ideal::Pass` to those of the merged `Summary` of all blocks.
    pub answer: Arc<dyn Fn(Vec<u8>) -> Result<Vec<u8>> + Send + Sync>,
}

impl Blocks {
    pub(crate) fn fit(&self, finder: &Finder, projective: bool) -> Result<Ideal> {
        finder.fit_blocks(
            lav_poly::identifiers(&self.names),
            projective,
            &mut |pass| Summary::from_bytes(&(self.answer)(pass.to_bytes())?),
        )
    }
}

impl fmt::Debug for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Blocks").field(&self.names).finish()
    }
}
