//! Parts that add up to nearly the same in every row, such as the shares of a mixture.
//!
//! The parts that nobody measured bias a regression, so its slopes come near 1 but not within their
//! errors. With no slope to fit, though, a steady total is no mere correlation.

use lav_core::numeric::quantile_of;
use lav_core::sort::Arrange;

use super::{Proposal, Source};
use crate::columns::data::Data;
use crate::fit::terms::Terms;
use crate::statistics::mean;

/// The slopes, as multiples of their median, with which a linear relation suggests a total.
const SLOPES: std::ops::Range<f64> = 0.2..1.25;

/// The variables of a linear relation, if they have about equal slopes in the table's units.
fn parts<'t>(data: &Data, terms: &'t Terms) -> Option<&'t [usize]> {
    let is_affine = terms.degree() == 1 && terms.len() == terms.variables.len() + 1;
    let slopes: Vec<_> = terms
        .coefficients
        .iter()
        .zip(terms.to_table_units(data))
        .skip(1)
        .map(|(c, unit)| c * unit)
        .collect();
    let middle = quantile_of(slopes.iter().copied(), 0.5);
    let is_even = slopes
        .iter()
        .all(|slope| SLOPES.contains(&(slope / middle)));
    (is_affine && is_even && slopes.len() > 2).then_some(&terms.variables)
}

/// The totals that these relations suggest, but none that is part of another.
pub(crate) fn propose<'t>(
    data: &Data,
    relations: impl Iterator<Item = &'t Terms>,
) -> Vec<Proposal> {
    let mut all: Vec<_> = relations.filter_map(|terms| parts(data, terms)).collect();
    all.arrange();
    all.dedup();
    let is_whole = |own: &&&[usize]| {
        !all.iter()
            .any(|other| other.len() > own.len() && own.iter().all(|j| other.contains(j)))
    };
    let total = |parts: &&[usize]| {
        let sum = |i: usize| {
            parts
                .iter()
                .map(|&j| data.variables[j].values[i] * data.variables[j].scale)
                .sum()
        };
        let sums: Vec<f64> = data.complete(parts).map(sum).collect();
        let [low, high] = [0.02, 0.98].map(|share| quantile_of(sums.iter().copied(), share));
        let constant = mean(sums.iter().map(|sum| sum.clamp(low, high)));
        let terms = parts
            .iter()
            .map(|&j| (vec![(j, 1)], data.variables[j].scale));
        Some(Proposal {
            terms: Terms::new(terms.chain([(Vec::new(), -constant)]))?,
            source: Source::Total,
        })
    };
    all.iter().filter(is_whole).filter_map(total).collect()
}
