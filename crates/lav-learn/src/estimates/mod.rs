//! What can be quoted: error bars, classical shapes, and names in other coordinates.
//!
//! This step follows the five answers and changes none of them, except that inexact coefficients
//! give way to those of greatest likelihood.

mod coefficients;
mod geometry;
mod names;
mod sample;
mod shapes;

use lav_core::PointCloud;
use lav_ideal::Generator;
use lav_laws::Law;

use crate::stages::Stages;
use crate::{Findings, Refitted, Status};
pub use coefficients::refit;

impl Findings {
    /// Each equation with its refit, if it has one.
    pub fn refitted(&self) -> impl Iterator<Item = (&Generator, Option<&Refitted>)> {
        let generators = self.equations.value.iter().flatten().enumerate();
        generators.map(|(i, g)| (g, self.estimates.equations.get(i).and_then(Option::as_ref)))
    }
}

impl Status {
    /// Whether one equation stands, even if the list of all may be incomplete.
    pub fn of(generator: &Generator) -> Self {
        match generator.firm {
            true => Self::Supported,
            false => Self::Tentative,
        }
    }
}

/// Adds the estimates and further names to the findings about `cloud`.
pub(crate) fn add(findings: &mut Findings, cloud: &PointCloud, stages: &Stages) {
    let kept = sample::kept_rows(cloud, &findings.outliers);
    // A sparse law has been fitted under the errors of its own columns, which no refit here knows.
    let is_sparse = |g: &Generator| findings.law(g).is_some_and(|law| !law.is_dense());
    let all = findings.equations.value.iter().flatten().enumerate();
    let sparse: Vec<_> = all
        .filter(|(_, g)| is_sparse(g))
        .map(|(i, g)| (i, g.clone()))
        .collect();
    let is_wanted = findings.volume.is_some() || sparse.len() < findings.refitted().count();
    let joint = is_wanted
        .then(|| coefficients::add(findings, cloud, &kept, stages))
        .flatten();
    let has_sparse = !sparse.is_empty();
    for (i, generator) in sparse.into_iter().filter(|_| is_wanted) {
        findings
            .equations
            .value
            .iter_mut()
            .for_each(|all| all[i] = generator.clone());
        findings.estimates.equations[i] = None;
    }
    let may_be_named = may_be_named(findings);
    if may_be_named {
        shapes::add(findings, cloud, &kept, stages);
    }
    geometry::add(findings, joint.as_ref(), cloud, stages);
    if may_be_named {
        names::add(findings, cloud, &kept, stages);
    }
    // In suitable coordinates nearly any one quadric is an entry, which says nothing about a law.
    findings
        .matches
        .retain(|name| !has_sparse || name.map.is_none() && name.is_confirmed());
    findings.stopped = findings.stopped.or(stages.stopped());
}

/// Whether a classical shape or a name could be worth stating. Several unrelated laws have no
/// common one, and a formula in columns of different units is no surface in space.
fn may_be_named(found: &Findings) -> bool {
    let Some(laws) = found
        .laws
        .as_ref()
        .filter(|laws| !laws.laws.iter().all(Law::is_dense))
    else {
        return found
            .laws
            .as_ref()
            .is_none_or(|laws| laws.is_cloud || found.refitted().next().is_some());
    };
    let is_round = |law: &Law| {
        let terms = law.generator.polynomial.terms().iter();
        let squares = terms.filter(|term| term.0.exponents().contains(&2));
        law.generator.degree == 2 && squares.count() == law.columns.len()
    };
    laws.is_cloud && laws.tied() == laws.variables
        || matches!(&laws.laws[..], [law] if is_round(law))
}
