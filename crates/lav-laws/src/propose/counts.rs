//! Binomials among counts that share a fixed total, such as Hardy–Weinberg's or that of independence.
//!
//! The errors of such counts are known: they are multinomial, and often too large for the other
//! proposers to see a law through them.

use lav_poly::Monomial;

use super::{Proposal, Source};
use crate::columns::data::Data;
use crate::fit::noise::{Kind, Pattern};
use crate::fit::terms::{Powers, Terms, power};
use crate::statistics::mean;

const MOST_PARTS: usize = 9;

/// The binomials of degree 2 in the parts of a law, if that says that counts have a fixed total.
pub(crate) fn propose(data: &Data, total: &Terms) -> Vec<Proposal> {
    let (parts, units) = (&total.variables, total.to_table_units(data));
    let weight = |k: usize| total.coefficients[k] * units[k];
    let is_total = total.degree() == 1
        && total.len() == parts.len() + 1
        && parts.iter().all(|&j| data.variables[j].is_count)
        && (1..total.len()).all(|k| (weight(k) / weight(1) - 1.0).abs() < 1e-6);
    if !is_total || parts.len() > MOST_PARTS {
        return Vec::new();
    }
    let rows: Vec<_> = data.complete(parts).collect();
    let sized = |monomial: &Monomial| {
        let powers: Powers = monomial
            .factors()
            .map(|(j, e)| (parts[j], e as i32))
            .collect();
        let value = |&i: &usize| {
            powers
                .iter()
                .map(|&(j, e)| power(data.variables[j].values[i], e))
                .product()
        };
        (mean(rows.iter().map(value)), powers)
    };
    let monomials = Monomial::up_to_degree(parts.len(), 2);
    let products: Vec<_> = monomials
        .iter()
        .filter(|m| m.degree() == 2)
        .map(sized)
        .collect();
    let pairs = (0..products.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let binomials = pairs.filter_map(|(a, b)| {
        let (left, right) = (&products[a], &products[b]);
        Terms::new([(left.1.clone(), right.0), (right.1.clone(), -left.0)])
    });
    let source = Source::Fitted(Pattern::all(Kind::Multinomial));
    binomials
        .filter(|terms| terms.variables.len() > 2)
        .map(|terms| Proposal { terms, source })
        .collect()
}
