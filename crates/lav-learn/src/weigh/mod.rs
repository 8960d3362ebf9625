//! Turning what the stages found into answers. Nothing is computed here.
//!
//! The equations cut out some V′ ⊇ V. All that is read from them is true of V only if V′ has the
//! sample's own dimension, so the dimension is weighed first and caps the trust in the rest.

mod degree;
mod dimension;
mod equations;

pub(crate) use degree::{components, degree};
pub(crate) use dimension::{Fit, dimension, dimension_alone};
pub(crate) use equations::equations;

use lav_core::PointCloud;
use lav_ideal::{Ideal, Limit};

use crate::locus::Locus;
use crate::stages::Outcome;

/// What the answers about equations, degree and components rest on.
pub(crate) struct Case<'a> {
    pub(crate) cloud: &'a PointCloud,
    pub(crate) ideal: &'a Outcome<Ideal>,
    pub(crate) locus: Option<&'a Locus>,
    pub(crate) fit: Fit,
    /// The number of points on a slice that was solved outright.
    pub(crate) slice: Option<usize>,
}

impl Case<'_> {
    /// Whether the errors of several fitted equations may have joined the sample's variety to other
    /// parts of their zero set, while noise hides the equations that would part them.
    fn may_be_joined(&self) -> bool {
        self.locus
            .zip(self.ideal.as_ref().ok())
            .is_some_and(|(locus, ideal)| {
                locus.system.polynomials().len() > 1
                    && locus.parts.is_empty()
                    && !locus.is_exact()
                    && matches!(ideal.limit, Limit::Noise { .. })
            })
    }

    /// The degree, if the equations are a complete intersection all of whose components hold points.
    ///
    /// Were one without points, the rest would satisfy a further equation of degree at most Σ(dᵢ − 1),
    /// by linkage (Peskine and Szpiro).
    fn complete_intersection(&self) -> Option<usize> {
        let (locus, ideal) = (self.locus?, self.ideal.as_ref().ok()?);
        let degrees = || locus.system.polynomials().iter().map(|f| f.degree());
        // The search reached each equation's own degree, even if it does not vouch for what it found.
        let searched = ideal.conclusive_degree.max(degrees().max()?);
        let enough = searched >= degrees().map(|d| d - 1).sum();
        // Where errors defeat the trace test, fitted equations are near some that meet improperly.
        let is_stable = locus.is_exact() || locus.degree().is_some() || degrees().count() == 1;
        locus
            .bezout(self.cloud.space_dim())
            .filter(|_| enough && is_stable)
    }
}

/// How to get at the equations that are missing.
fn next_step(ideal: &Ideal) -> String {
    format!(
        "equations of higher degree are needed, if there are any: {}",
        ideal.limit
    )
}
