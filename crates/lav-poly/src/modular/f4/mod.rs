//! Faugère's F4 modulo a prime, in the graded reverse lexicographic order.
//!
//! All S-pairs of the lowest degree are reduced at once, as the rows of one sparse matrix.

mod basis;
mod matrix;
mod table;

use std::collections::HashMap;

use lav_core::{Error, Result, Seed};

use super::budget::Budget;
use super::field::Field;
use crate::{Monomial, Rational, System};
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

/// A polynomial modulo a prime: distinct exponent vectors with their coefficients.
pub type Residues = Vec<(Vec<u32>, u32)>;

/// A Gröbner basis modulo a prime.
pub struct GroebnerBasis {
    field: Field,
    table: Table,
    basis: Basis,
}

fn sparse(polynomial: &Residues, table: &mut Table) -> Sparse {
    let (places, values) = (polynomial.iter())
        .map(|(exponents, value)| (table.intern(exponents), *value))
        .unzip();
    Sparse { places, values }
}

impl GroebnerBasis {
    /// The basis of the ideal that the polynomials generate.
    pub fn new(
        nvars: usize,
        polynomials: &[Residues],
        field: Field,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut table = Table::new(nvars);
        let mut inputs = Vec::new();
        for polynomial in polynomials {
            let input = sparse(polynomial, &mut table);
            let degree = input.places.iter().map(|&m| table.degree(m)).max();
            inputs.extend(degree.map(|degree| (degree, input)));
        }
        let mut generator = Seed::new(field.prime.into()).stream(0);
        let mut basis = Basis::default();
        'steps: while let Some(degree) = inputs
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
            // No monomial of this step has a higher degree, nor any lcm a higher exponent.
            table.admit(degree);
            let products = basis.take_pairs(degree, &table);
            let matrix = Matrix::new(&basis, &products, &due, &mut table, budget)?;
            for element in matrix.reduce(field, &mut generator, budget)? {
                let is_one = table.degree(element.places[0]) == 0;
                basis.insert(element, &mut table, budget)?;
                if is_one {
                    break 'steps;
                }
            }
        }
        Ok(Self {
            field,
            table,
            basis,
        })
    }

    /// The minimal generators of the ideal of leading monomials, sorted.
    pub fn leading_monomials(&self) -> Vec<Vec<u32>> {
        let mut leads: Vec<_> = (self.basis.active.iter())
            .map(|&(lead, _)| self.table.exponents(lead))
            .collect();
        leads.sort_unstable();
        leads
    }

    /// The remainders of the polynomials, as the rows of a matrix with a column for each of the
    /// `standard` monomials, which must include all that no leading monomial divides.
    pub fn normal_forms(
        &mut self,
        polynomials: &[Residues],
        standard: &[Vec<u32>],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>> {
        let table = &mut self.table;
        let inputs: Vec<_> = polynomials.iter().map(|p| sparse(p, table)).collect();
        let columns: HashMap<_, _> = standard.iter().map(|m| table.intern(m)).zip(0..).collect();
        let matrix = Matrix::new(&self.basis, &[], &inputs, table, budget)?;
        let dense = |remainder: Sparse| {
            let mut row = vec![0; standard.len()];
            for (monomial, value) in remainder.places.iter().zip(remainder.values) {
                row[columns[monomial]] = value;
            }
            row
        };
        let remainders = matrix.remainders(self.field, budget)?;
        Ok(remainders.into_iter().map(dense).collect())
    }
}

/// The minimal generators of the ideal of leading monomials, sorted. The prime must divide no
/// numerator or denominator of a coefficient.
pub fn leading_monomials(
    system: &System<Rational>,
    field: Field,
    budget: &mut Budget,
) -> Result<Vec<Vec<u32>>> {
    let term =
        |(m, c): &(Monomial, Rational)| (m.exponents().to_vec(), field.fraction(c).unwrap_or(0));
    let polynomials: Vec<Residues> = (system.polynomials().iter())
        .map(|p| p.terms().iter().map(term).collect())
        .collect();
    Ok(GroebnerBasis::new(system.nvars(), &polynomials, field, budget)?.leading_monomials())
}
