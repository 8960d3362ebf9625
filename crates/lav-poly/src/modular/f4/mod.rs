//! Faugère's F4 modulo a prime, in the graded reverse lexicographic order.
//!
//! All S-pairs of the lowest degree are reduced at once, as the rows of one sparse matrix.

mod basis;
mod matrix;
mod table;

use crate::{Rational, System};
use lav_core::{Error, Result, Seed};

use super::budget::Budget;
use super::field::Field;
use basis::Basis;
use matrix::Matrix;
use table::{Id, Table};

/// The highest degree of an S-pair; the Hilbert series is a dense list up to a multiple of it.
const MAX_DEGREE: u32 = 100_000;

/// A polynomial or a matrix row: monomials or columns, the leading one first, and their coefficients.
struct Sparse {
    places: Vec<Id>,
    values: Vec<u32>,
}

/// The minimal generators of the ideal of leading monomials, sorted. The prime must divide no
/// numerator or denominator of a coefficient.
pub fn leading_monomials(
    system: &System<Rational>,
    field: Field,
    budget: &mut Budget,
) -> Result<Vec<Vec<u32>>> {
    let mut table = Table::new(system.nvars());
    let mut inputs = Vec::new();
    for polynomial in system.polynomials().iter().filter(|p| !p.is_zero()) {
        let terms = polynomial.terms().iter();
        let places = terms
            .clone()
            .map(|(m, _)| table.intern(m.exponents()))
            .collect();
        let values = terms.map(|(_, c)| field.fraction(c).unwrap_or(0)).collect();
        inputs.push((polynomial.degree() as u32, Sparse { places, values }));
    }
    let mut generator = Seed::new(field.prime.into()).stream(0);
    let mut basis = Basis::default();
    while let Some(degree) = inputs
        .iter()
        .map(|&(degree, _)| degree)
        .chain(basis.lowest_degree(&table))
        .min()
    {
        if degree > MAX_DEGREE {
            return Err(Error::TooLarge(format!(
                "the Gröbner basis passes degree {MAX_DEGREE}"
            )));
        }
        budget
            .control
            .report("Gröbner basis elements", basis.elements.len() as u64, 0);
        let due: Vec<_> = inputs
            .extract_if(.., |(d, _)| *d == degree)
            .map(|(_, p)| p)
            .collect();
        let products = basis.take_pairs(degree, &table);
        let matrix = Matrix::new(&basis, &products, &due, &mut table, budget)?;
        for element in matrix.reduce(field, &mut generator, budget)? {
            if table.degree(element.places[0]) == 0 {
                return Ok(vec![vec![0; system.nvars()]]);
            }
            basis.insert(element, &mut table, budget)?;
        }
    }
    let mut leads: Vec<_> = basis
        .active
        .iter()
        .map(|&(lead, _)| table.exponents(lead).to_vec())
        .collect();
    leads.sort_unstable();
    Ok(leads)
}
