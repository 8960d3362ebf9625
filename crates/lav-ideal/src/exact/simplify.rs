//! Generators that are short to write: few terms and small integers.
//!
//! Finding the sparsest basis is NP-hard. This takes the shortest independent vectors among the
//! echelon basis and a reduced lattice basis, then cancels terms pairwise while that shortens them.

use std::collections::BTreeMap;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use lav_core::{Error, Result};
use lav_poly::Rational;
use lav_poly::modular::{Budget, Field};

use super::echelon::Echelon;
use super::lattice::short_vectors;
use super::sample::{Vector, make_primitive};

/// What a monomial costs to write, in bits of a coefficient.
const TERM_BITS: usize = 3;
/// The steps granted to each of the two stages. Running out only leaves the basis longer.
const STEPS: u64 = 1_000_000_000;

fn length(vector: &Vector) -> usize {
    vector
        .iter()
        .map(|(_, c)| TERM_BITS + c.unsigned_abs().bit_len())
        .sum()
}

/// The image of a vector modulo a prime, with every entry written out.
pub(super) fn dense(vector: &Vector, width: usize, field: Field) -> Vec<u32> {
    let mut row = vec![0; width];
    vector.iter().for_each(|(j, c)| row[*j] = field.integer(c));
    row
}

/// The outcome of optional work: nothing if its budget ran out.
fn optional<T: Default>(outcome: Result<T>) -> Result<T> {
    match outcome {
        Err(Error::TooLarge(_)) => Ok(T::default()),
        other => other,
    }
}

/// The shortest basis among a reduced echelon basis and the short vectors of its lattice.
pub(super) fn shortest_basis(
    echelon: Vec<Vector>,
    width: usize,
    field: Field,
    budget: &mut Budget,
) -> Result<Vec<Vector>> {
    let mut pool = optional(short_vectors(
        &echelon,
        &mut Budget::new("reduction", STEPS, budget.control),
    ))?;
    if pool.is_empty() {
        return Ok(echelon);
    }
    // The lattice basis is independent modulo every prime, so the choice cannot fall short.
    pool.extend(echelon);
    pool.sort_by_cached_key(length);
    let (mut span, mut basis) = (Echelon::new(field, width), Vec::new());
    for vector in pool {
        if span.insert(&dense(&vector, width, field), budget)? {
            basis.push(vector);
        }
    }
    Ok(basis)
}

/// Shortens each vector by adding multiples of the others and of `known` ones, then sorts them.
pub(super) fn cancel_terms(basis: &mut [Vector], known: &[Vector], budget: &Budget) -> Result<()> {
    optional(descend(
        basis,
        known,
        &mut Budget::new("cancelling", STEPS, budget.control),
    ))?;
    basis.sort_by_cached_key(|vector| (vector.len(), vector[0].0));
    Ok(())
}

fn descend(basis: &mut [Vector], known: &[Vector], budget: &mut Budget) -> Result<()> {
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for i in 0..basis.len() {
            for other in (0..basis.len() + known.len()).filter(|&other| other != i) {
                let other = basis
                    .get(other)
                    .unwrap_or_else(|| &known[other - basis.len()]);
                if let Some(shorter) = cancelled(&basis[i], other, budget)? {
                    basis[i] = shorter;
                    improved = true;
                }
            }
        }
    }
    Ok(())
}

/// The shortest combination of `f` and `g` that cancels a term, if it is shorter than `f`.
fn cancelled(f: &Vector, g: &Vector, budget: &mut Budget) -> Result<Option<Vector>> {
    budget.spend(10 * g.len())?;
    let in_f = |j: &usize| f.binary_search_by_key(j, |&(j, _)| j).ok().map(|i| &f[i].1);
    let shared: Vec<_> = g.iter().filter_map(|(j, b)| Some((in_f(j)?, b))).collect();
    let brought = g.len() - shared.len();
    if shared.len() < brought {
        return Ok(None);
    }
    let mut counts = BTreeMap::new();
    for (a, b) in shared {
        budget.spend(300 + (a.bit_len() / 16).pow(2))?;
        *counts
            .entry(Rational::from_parts_signed(a.clone(), b.clone()))
            .or_insert(0) += 1;
    }
    let Some((ratio, _)) = counts
        .into_iter()
        .filter(|&(_, count)| count >= brought)
        .max_by_key(|&(_, count)| count)
    else {
        return Ok(None);
    };
    let mut sum: BTreeMap<_, IBig> = f
        .iter()
        .map(|(j, a)| (*j, a * ratio.denominator()))
        .collect();
    g.iter()
        .for_each(|(j, b)| *sum.entry(*j).or_default() -= b * ratio.numerator());
    let mut sum: Vector = sum.into_iter().filter(|(_, c)| !c.is_zero()).collect();
    make_primitive(sum.iter_mut().map(|(_, c)| c));
    Ok((!sum.is_empty() && length(&sum) < length(f)).then_some(sum))
}
