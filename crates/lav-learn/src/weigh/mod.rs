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
use lav_ideal::{Ideal, Limit, NoiseSource};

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
    /// Whether the equations are a complete intersection, and the search went far enough to show
    /// that each of its components holds points.
    ///
    /// Were one without points, the rest would satisfy a further equation of degree at most Σ(dᵢ − 1),
    /// by linkage (Peskine and Szpiro).
    fn reaches_the_linkage_bound(&self) -> bool {
        (self.locus.zip(self.ideal.as_ref().ok())).is_some_and(|(locus, ideal)| {
            let degrees = || locus.system.polynomials().iter().map(|f| f.degree());
            // The search reached each equation's own degree, even if it does not vouch for what it found.
            let searched = degrees().fold(ideal.conclusive_degree, usize::max);
            locus.bezout(self.cloud.space_dim()).is_some()
                && searched >= degrees().map(|d| d - 1).sum()
        })
    }

    /// The rival "several fitted equations are near some that meet otherwise": why it stands, if it
    /// does. Their errors can join the sample's variety to other parts of their zero set.
    fn may_meet_otherwise(&self) -> Option<&'static str> {
        let (locus, ideal) = (self.locus?, self.ideal.as_ref().ok()?);
        let degrees = || locus.system.polynomials().iter().map(|f| f.degree());
        if locus.is_exact() || !locus.parts.is_empty() || degrees().count() == 1 {
            return None;
        }
        let is_split = (locus.pieces.as_ref()).is_ok_and(|pieces| pieces.components.len() > 1)
            && ideal.noise.source == NoiseSource::Spectrum
            && degrees().filter(|&degree| degree > 1).count() > 1;
        let is_searched = match locus.bezout(self.cloud.space_dim()) {
            Some(_) => self.reaches_the_linkage_bound(),
            None => degrees().all(|degree| degree < ideal.conclusive_degree),
        };
        let is_hidden = matches!(ideal.limit, Limit::Noise { .. }) && !is_searched;
        if locus.degree().is_none() {
            Some("the trace test does not rule out equations nearby that meet otherwise")
        } else if is_split {
            Some("the components would have fewer equations if they only nearly meet")
        } else {
            is_hidden.then_some("a further equation, hidden by the noise, could cut away a part")
        }
    }

    /// The degree, if the equations are a complete intersection all of whose components hold points.
    fn complete_intersection(&self) -> Option<usize> {
        let is_sure = self.reaches_the_linkage_bound() && self.may_meet_otherwise().is_none();
        (self.locus?.bezout(self.cloud.space_dim())).filter(|_| is_sure)
    }
}

/// How to get at the equations that are missing.
fn next_step(ideal: &Ideal) -> String {
    format!(
        "equations of higher degree are needed, if there are any: {}",
        ideal.limit
    )
}
