//! The Hilbert series of a monomial ideal, by Bigatti's pivot recursion.
//!
//! Write the series of R/I as N(I)/(1 − t)ⁿ. For any monomial p,
//! N(I) = N(I + p) + t^deg(p) · N(I : p), and for coprime generators N = Π (1 − t^deg(m)).

use dashu_int::IBig;
use lav_core::Result;
use lav_core::sort::Arrange;
use lav_poly::modular::{Budget, divides};

/// numerator(t)/(1 − t)^poles in lowest terms. The series 0 has an empty numerator.
pub(super) struct Series {
    pub(super) numerator: Vec<IBig>,
    pub(super) poles: usize,
}

fn degree(monomial: &[u32]) -> usize {
    monomial.iter().map(|&e| e as usize).sum()
}

fn minimal(mut monomials: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    monomials.sort_by_cached_key(|m| degree(m));
    let mut kept: Vec<Vec<u32>> = Vec::new();
    for monomial in monomials {
        if !kept.iter().any(|other| divides(other, &monomial)) {
            kept.push(monomial);
        }
    }
    kept
}

impl Series {
    /// The series of the quotient by the monomials, in `nvars` variables. Variables past the end of
    /// the exponent vectors do not occur.
    pub(super) fn of(generators: Vec<Vec<u32>>, nvars: usize, budget: &mut Budget) -> Result<Self> {
        let mut numerator = Vec::new();
        let mut pending = vec![(0, generators)];
        while let Some((shift, generators)) = pending.pop() {
            budget.spend(generators.len() * (4 * generators.len() + 10 * nvars))?;
            let mut generators = minimal(generators);
            let Some((variable, exponent)) = pivot(&generators) else {
                add_product(&mut numerator, shift, &generators, budget)?;
                continue;
            };
            let mut quotient = generators.clone();
            quotient
                .iter_mut()
                .for_each(|m| m[variable] = m[variable].saturating_sub(exponent));
            pending.push((shift + exponent as usize, quotient));
            let mut power = vec![0; generators[0].len()];
            power[variable] = exponent;
            generators.retain(|m| m[variable] < exponent);
            generators.push(power);
            pending.push((shift, generators));
        }
        numerator.truncate(
            numerator
                .iter()
                .rposition(|c| !c.is_zero())
                .map_or(0, |last| last + 1),
        );
        let mut poles = if numerator.is_empty() { 0 } else { nvars };
        while poles > 0 && numerator.iter().sum::<IBig>().is_zero() {
            budget.spend(50 * numerator.len())?;
            for i in 1..numerator.len() {
                numerator[i] = &numerator[i] + &numerator[i - 1];
            }
            numerator.pop();
            poles -= 1;
        }
        Ok(Self { numerator, poles })
    }
}

/// The variable in most generators and the lower median of its exponents; `None` if they are coprime.
///
/// A pure power among minimal generators has the strictly largest exponent, so the pivot is not in
/// the ideal and both branches are larger ideals.
fn pivot(generators: &[Vec<u32>]) -> Option<(usize, u32)> {
    let exponents = |i: usize| generators.iter().map(move |m| m[i]).filter(|&e| e > 0);
    let variable = (0..generators.first()?.len()).max_by_key(|&i| exponents(i).count())?;
    let mut exponents: Vec<_> = exponents(variable).collect();
    exponents.arrange();
    (exponents.len() > 1).then(|| (variable, exponents[(exponents.len() - 1) / 2]))
}

/// Adds t^shift · Π (1 − t^deg(m)).
fn add_product(
    sum: &mut Vec<IBig>,
    shift: usize,
    generators: &[Vec<u32>],
    budget: &mut Budget,
) -> Result<()> {
    let mut product = vec![IBig::ONE];
    for degree in generators.iter().map(|m| degree(m)) {
        budget.spend(50 * (product.len() + degree))?;
        product.resize(product.len() + degree, IBig::ZERO);
        for i in (degree..product.len()).rev() {
            product[i] = &product[i] - &product[i - degree];
        }
    }
    sum.resize(sum.len().max(shift + product.len()), IBig::ZERO);
    sum[shift..]
        .iter_mut()
        .zip(product)
        .for_each(|(s, c)| *s += c);
    Ok(())
}
