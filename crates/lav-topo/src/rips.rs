//! The builder that turns points or distances into a barcode.

use lav_core::{Control, PointCloud, Result};
use lav_metric::Space;

use crate::Strategy;
use crate::budget::DEFAULT_MEMORY;

/// Vietoris–Rips persistence. A simplex enters at the length of its longest edge.
#[derive(Debug, Clone)]
pub struct Rips {
    pub(crate) max_dim: usize,
    pub(crate) threshold: f64,
    pub(crate) modulus: u32,
    pub(crate) landmarks: Option<usize>,
    pub(crate) witness: Option<usize>,
    pub(crate) scaled: bool,
    pub(crate) cycles: usize,
    pub(crate) strategy: Strategy,
    pub(crate) memory: u64,
    pub(crate) partial: bool,
    pub(crate) work: u64,
    /// Whether the diameter of a large cloud may go unproven.
    pub(crate) rough: bool,
    pub(crate) control: Control,
}

impl Default for Rips {
    fn default() -> Self {
        Self {
            max_dim: 1,
            threshold: f64::INFINITY,
            modulus: 2,
            landmarks: None,
            witness: None,
            scaled: true,
            cycles: 0,
            strategy: Strategy::Automatic,
            memory: DEFAULT_MEMORY,
            partial: false,
            work: u64::MAX,
            rough: false,
            control: Control::new(),
        }
    }
}

impl Rips {
    /// Dimensions 0 and 1, mod 2, on all points, with distances divided by the diameter.
    pub fn new() -> Self {
        Self::default()
    }

    /// The last dimension of homology.
    #[must_use]
    pub fn max_dim(mut self, max_dim: usize) -> Self {
        self.max_dim = max_dim;
        self
    }

    /// Leaves out longer edges. It is in the units of the bars: a share of the diameter if scaled.
    #[must_use]
    pub fn threshold(mut self, threshold: f64) -> Self {
        self.threshold = threshold;
        self
    }

    /// Takes coefficients modulo this prime.
    #[must_use]
    pub fn modulus(mut self, modulus: u32) -> Self {
        self.modulus = modulus;
        self
    }

    /// Uses at most this many max-min landmarks, the first point first.
    #[must_use]
    pub fn landmarks(mut self, count: usize) -> Self {
        self.landmarks = Some(count);
        self
    }

    /// Builds the lazy witness complex on the landmarks, with all points as witnesses. A witness
    /// discounts its distance to its `nu`-th nearest landmark; 0, 1 and 2 are the usual values.
    #[must_use]
    pub fn lazy_witness(mut self, nu: usize) -> Self {
        self.witness = Some(nu);
        self
    }

    /// Whether distances between points are divided by the diameter. [`Distances`](crate::Distances) never are.
    #[must_use]
    pub fn scaled(mut self, scaled: bool) -> Self {
        self.scaled = scaled;
        self
    }

    /// Finds a representative cycle for this many of the longest bars of each positive dimension.
    #[must_use]
    pub fn cycles(mut self, count: usize) -> Self {
        self.cycles = count;
        self
    }

    /// Overrides the choice of algorithm.
    #[must_use]
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.strategy = strategy;
        self
    }

    /// Ends with [`lav_core::Error::TooLarge`] rather than use more bytes than this; 4 GiB by default.
    #[must_use]
    pub fn memory_budget(mut self, bytes: u64) -> Self {
        self.memory = bytes;
        self
    }

    /// Lets the computation be stopped, and report its progress.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Whether a time limit in the control ends with the bars found so far, where there are any,
    /// rather than with an error. [`Barcode::cut_short`](crate::Barcode::cut_short) then says so.
    #[must_use]
    pub fn partial(mut self, partial: bool) -> Self {
        self.partial = partial;
        self
    }
    pub(crate) fn space(&self, cloud: &PointCloud) -> Result<Space> {
        let space = Space::new(cloud).control(self.control.clone());
        if !self.scaled {
            return Ok(space);
        }
        cloud.require_spread()?;
        match self.rough {
            true => space.rough_diameter().scaled(),
            false => space.scaled(),
        }
    }
}

#[cfg(test)]
mod tests {
    use lav_core::Seed;

    use super::*;

    #[test]
    fn a_barcode_cut_short_is_that_of_its_threshold() {
        let cloud = PointCloud::from_flat(Seed::new(1).stream(0).normals(9000), 30).unwrap();
        let rips = Rips::new().max_dim(2);
        for work in [200_000, 400_000, 800_000] {
            let limited = Rips {
                work,
                ..rips.clone()
            };
            assert!(limited.barcode(&cloud).is_err());
            let partial = limited.partial(true).barcode(&cloud).unwrap();
            assert!(partial.cut_short && !partial.bars[1].is_empty());
            let cut = rips.clone().threshold(partial.threshold.unwrap());
            assert_eq!(partial.bars, cut.barcode(&cloud).unwrap().bars);
        }
    }
}
