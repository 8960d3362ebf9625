//! Short integer vectors in a rational subspace: saturation, then the reduction of Lenstra, Lenstra
//! and Lovász in de Weger's all-integer form.

use dashu_base::{BitTest, DivEuclid, Gcd, RemEuclid, UnsignedAbs};
use dashu_int::IBig;
use lav_core::Result;
use lav_core::sort::Arrange;
use lav_poly::modular::Budget;

use super::sample::{Vector, common_multiple};

/// The reduction takes time of the order rank⁴·bits³, and longer vectors are unreadable anyway.
const MAX_RANK: usize = 24;
const MAX_BITS: usize = 256;

/// A reduced basis of all integer vectors in the span of a reduced echelon basis, whose pivots are
/// the last entries. Empty if the echelon basis is too large or has nothing to gain.
pub(super) fn short_vectors(echelon: &[Vector], budget: &mut Budget) -> Result<Vec<Vector>> {
    let pivot = |vector: &Vector| vector[vector.len() - 1].1.clone();
    let bits = echelon
        .iter()
        .flatten()
        .map(|(_, c)| c.bit_len())
        .max()
        .unwrap_or(0);
    if !(2..=MAX_RANK).contains(&echelon.len()) || !(2..=MAX_BITS).contains(&bits) {
        return Ok(Vec::new());
    }
    let denominator = IBig::from(common_multiple(
        echelon.iter().map(|v| pivot(v).unsigned_abs()),
    ));
    let mut support: Vec<_> = echelon.iter().flatten().map(|&(j, _)| j).collect();
    support.arrange();
    support.dedup();
    let dense = |vector: &Vector| {
        let (scale, mut row) = (
            &denominator / pivot(vector),
            vec![IBig::ZERO; support.len()],
        );
        vector
            .iter()
            .for_each(|(j, c)| row[support.partition_point(|s| s < j)] = c * &scale);
        row
    };
    let mut basis: Vec<_> = echelon.iter().map(dense).collect();
    for column in 0..support.len() {
        if restrict(&mut basis, column, &denominator, budget)? {
            reduce(&mut basis, budget)?;
        }
    }
    reduce(&mut basis, budget)?;
    let sparse = |row: Vec<IBig>| {
        let entries = support.iter().zip(row).filter(|(_, c)| !c.is_zero());
        entries.map(|(&j, c)| (j, c / &denominator)).collect()
    };
    Ok(basis.into_iter().map(sparse).collect())
}

/// Subtracts `factor` times row `from` from row `to`.
fn subtract(
    basis: &mut [Vec<IBig>],
    to: usize,
    factor: &IBig,
    from: usize,
    budget: &mut Budget,
) -> Result<()> {
    for j in 0..basis[to].len() {
        let multiple = factor * &basis[from][j];
        basis[to][j] -= multiple;
    }
    budget.spend(50 * basis[to].len())
}

/// Passes to the sublattice whose entries in a column `modulus` divides; false if that is all of it.
fn restrict(
    basis: &mut [Vec<IBig>],
    column: usize,
    modulus: &IBig,
    budget: &mut Budget,
) -> Result<bool> {
    let residue = |row: &[IBig]| IBig::from((&row[column]).rem_euclid(modulus));
    // Euclid's algorithm on the rows gathers the residues in the first.
    for i in 1..basis.len() {
        while !residue(&basis[i]).is_zero() {
            let quotient = residue(&basis[0]) / residue(&basis[i]);
            subtract(basis, 0, &quotient, i, budget)?;
            basis.swap(0, i);
        }
    }
    let index = modulus / modulus.gcd(residue(&basis[0]));
    basis[0].iter_mut().for_each(|x| *x *= &index);
    Ok(!index.is_one())
}

/// LLL with δ = 99/100. `d[i]` is the Gram determinant of the first i rows and
/// `lambda[i][j]` is d[j+1] times the Gram–Schmidt coefficient μᵢⱼ; both are integers.
fn reduce(basis: &mut [Vec<IBig>], budget: &mut Budget) -> Result<()> {
    let n = basis.len();
    let (mut d, mut lambda) = (vec![IBig::ONE; n + 1], vec![vec![IBig::ZERO; n]; n]);
    for i in 0..n {
        for j in 0..=i {
            let product: IBig = basis[i].iter().zip(&basis[j]).map(|(a, b)| a * b).sum();
            lambda[i][j] = (0..j).fold(product, |u, l| {
                (&d[l + 1] * u - &lambda[i][l] * &lambda[j][l]) / &d[l]
            });
        }
        d[i + 1] = lambda[i][i].clone();
    }
    let mut k = 1;
    while k < n {
        budget.spend(n * (200 + (d[n].bit_len() / 32).pow(2)))?;
        for l in (0..k).rev() {
            let nearest = (&lambda[k][l] * 2u8 + &d[l + 1]).div_euclid(&d[l + 1] * 2u8);
            if !nearest.is_zero() {
                subtract(basis, k, &nearest, l, budget)?;
                lambda[k][l] -= &nearest * &d[l + 1];
                for j in 0..l {
                    let multiple = &nearest * &lambda[l][j];
                    lambda[k][j] -= multiple;
                }
            }
        }
        let mu = lambda[k][k - 1].clone();
        let swapped = (&d[k - 1] * &d[k + 1] + &mu * &mu) / &d[k];
        if &swapped * 100u8 >= &d[k] * 99u8 {
            k += 1;
            continue;
        }
        basis.swap(k, k - 1);
        lambda.swap(k, k - 1);
        lambda[k][k - 1] = mu.clone();
        for row in &mut lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&d[k + 1] * &row[k - 1] - &mu * &old) / &d[k];
            row[k - 1] = (&swapped * old + &mu * &row[k]) / &d[k + 1];
        }
        d[k] = swapped;
        k = (k - 1).max(1);
    }
    Ok(())
}
