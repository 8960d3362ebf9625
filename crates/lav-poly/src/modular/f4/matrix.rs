//! The matrix of one F4 step: symbolic preprocessing, then sparse elimination.
//!
//! Most rows reduce to zero. So random combinations of a block of rows are reduced in their place,
//! until one gives zero, which with probability 1 − 1/p means that the block is exhausted (Monagan
//! and Pearce, "A compact parallel implementation of F4").

use std::borrow::Cow;

use lav_core::{Error, Generator, Result};

use super::Sparse;
use super::basis::Basis;
use super::table::{Id, NONE, Table};
use crate::modular::budget::Budget;
use crate::modular::field::Field;

/// The most 4-byte words in the matrix, basis and monomials of one prime: 600 MB.
const MAX_WORDS: usize = 150_000_000;

/// Multiples of a basis element share its coefficients.
struct Row<'a> {
    places: Vec<u32>,
    values: Cow<'a, [u32]>,
}

impl Row<'_> {
    fn add_to(&self, sums: &mut [u64], factor: u32, field: Field) -> usize {
        for (&column, &value) in self.places.iter().zip(self.values.iter()) {
            let sum = &mut sums[column as usize];
            *sum = field.accumulate(*sum, factor, value);
        }
        self.places.len()
    }
}

pub(super) struct Matrix<'a> {
    /// The monomial of each column, descending.
    columns: Vec<Id>,
    /// For each column, the monic row that starts there, if any.
    pivots: Vec<Option<Row<'a>>>,
    /// The rows to be reduced.
    pending: Vec<Row<'a>>,
    /// The words of memory still allowed.
    room: usize,
}

fn occupy(room: usize, words: usize) -> Result<usize> {
    let full = || {
        Error::TooLarge(format!(
            "the Gröbner basis needs more than {} MB",
            4 * MAX_WORDS / 1_000_000
        ))
    };
    room.checked_sub(words).ok_or_else(full)
}

impl<'a> Matrix<'a> {
    /// The matrix of the halves of S-pairs, sorted by lcm, and of input polynomials, with a reducer
    /// for every monomial that has one.
    pub(super) fn new(
        basis: &'a Basis,
        halves: &[(Id, usize)],
        inputs: &'a [Sparse],
        table: &mut Table,
        budget: &mut Budget,
    ) -> Result<Self> {
        budget.spend(table.len() + basis.elements.len())?;
        let mut room = occupy(
            MAX_WORDS,
            basis.elements.iter().map(|e| 2 * e.places.len()).sum(),
        )?;
        let mut multiple =
            |(lead, element): (Id, usize), table: &mut Table, budget: &mut Budget| {
                let Sparse { places, values } = &basis.elements[element];
                budget.spend(places.len() * (20 + table.nvars))?;
                room = occupy(room, places.len() + 16)?;
                occupy(room, table.size() + 3 * table.len())?;
                let factor = table.quotient(lead, places[0]);
                let places = places.iter().map(|&m| table.product(m, factor)).collect();
                Ok::<_, Error>(Row {
                    places,
                    values: values.into(),
                })
            };
        let (mut reducers, mut pending) = (Vec::new(), Vec::new());
        for group in halves.chunk_by(|a, b| a.0 == b.0) {
            reducers.push(multiple(group[0], table, budget)?);
            for &half in &group[1..] {
                pending.push(multiple(half, table, budget)?);
            }
        }
        pending.extend(inputs.iter().map(|p| Row {
            places: p.places.clone(),
            values: (&p.values).into(),
        }));

        let mut columns = Columns::default();
        reducers
            .iter()
            .for_each(|row| columns.note(&row.places[..1], table));
        let mut next = columns.monomials.len();
        reducers
            .iter()
            .chain(&pending)
            .for_each(|row| columns.note(&row.places, table));
        // Side by side, the supports rule out nearly every reducer without a look at the table.
        let supports: Vec<_> =
            (basis.active.iter().map(|&(lead, _)| table.support(lead))).collect();
        while let Some(&monomial) = columns.monomials.get(next) {
            budget.spend(2 * basis.active.len())?;
            let absent = !table.support(monomial);
            let possible = (supports.iter().zip(&basis.active)).filter(|(s, _)| *s & absent == 0);
            if let Some(&(_, element)) = (possible.map(|(_, active)| active))
                .find(|&&(lead, _)| table.divides(lead, monomial))
            {
                let row = multiple((monomial, element), table, budget)?;
                columns.note(&row.places, table);
                reducers.push(row);
            }
            next += 1;
        }

        let Columns {
            mut monomials,
            mut index,
        } = columns;
        budget.spend(200 * monomials.len())?;
        monomials.sort_unstable_by(|&a, &b| table.compare(b, a));
        monomials
            .iter()
            .zip(0..)
            .for_each(|(&m, column)| index[m as usize] = column);
        let places = reducers
            .iter_mut()
            .chain(&mut pending)
            .flat_map(|row| &mut row.places);
        places.for_each(|place| *place = index[*place as usize]);
        let mut pivots: Vec<_> = monomials.iter().map(|_| None).collect();
        for row in reducers {
            let column = row.places[0] as usize;
            pivots[column] = Some(row);
        }
        Ok(Self {
            columns: monomials,
            pivots,
            pending,
            room,
        })
    }

    /// The new basis elements, interreduced, by descending leading monomial.
    pub(super) fn reduce(
        mut self,
        field: Field,
        generator: &mut Generator,
        budget: &mut Budget,
    ) -> Result<Vec<Sparse>> {
        let mut sums = vec![0; self.columns.len()];
        let mut new = Vec::new();
        let pending = std::mem::take(&mut self.pending);
        // Each block costs one wasted reduction, and each combination one pass over its block.
        for block in pending.chunks((3 * pending.len()).isqrt().max(1)) {
            for _ in block {
                for row in block {
                    let factor = 1 + generator.below(field.prime as usize - 1) as u32;
                    budget.spend(row.add_to(&mut sums, factor, field))?;
                }
                let Some(column) = self.eliminate(&mut sums, 0, field, budget)? else {
                    break;
                };
                new.push(column);
            }
        }
        new.sort_unstable();
        for &column in new.iter().rev() {
            if let Some(row) = self.pivots[column].take() {
                self.room += 2 * row.add_to(&mut sums, 1, field);
                self.eliminate(&mut sums, column, field, budget)?;
            }
        }
        let rows = new
            .into_iter()
            .filter_map(|column| self.pivots[column].take());
        let polynomial = |row: Row| Sparse {
            places: row
                .places
                .iter()
                .map(|&column| self.columns[column as usize])
                .collect(),
            values: row.values.into_owned(),
        };
        Ok(rows.map(polynomial).collect())
    }

    /// What is left of each row to be reduced, as a polynomial.
    pub(super) fn remainders(self, field: Field, budget: &mut Budget) -> Result<Vec<Sparse>> {
        let mut sums = vec![0; self.columns.len()];
        let remainder = |row: &Row| {
            row.add_to(&mut sums, 1, field);
            let mut rest = self.remainder(&mut sums, 0, field, budget)?;
            (rest.places.iter_mut()).for_each(|place| *place = self.columns[*place as usize]);
            Ok(rest)
        };
        self.pending.iter().map(remainder).collect()
    }

    /// What the pivots leave of the row in `sums`, which is cleared.
    fn remainder(
        &self,
        sums: &mut [u64],
        start: usize,
        field: Field,
        budget: &mut Budget,
    ) -> Result<Sparse> {
        let (mut places, mut values) = (Vec::new(), Vec::new());
        let mut steps = sums.len() - start;
        for column in start..sums.len() {
            if sums[column] == 0 {
                continue;
            }
            match (field.reduce(sums[column]), &self.pivots[column]) {
                (0, _) => {}
                (value, Some(pivot)) => steps += 10 + pivot.add_to(sums, field.neg(value), field),
                (value, None) => {
                    places.push(column as u32);
                    values.push(value);
                }
            }
            sums[column] = 0;
        }
        budget.spend(steps)?;
        Ok(Sparse { places, values })
    }

    /// Reduces the row in `sums`, leaving zeros. A remainder becomes the pivot of the column returned.
    fn eliminate(
        &mut self,
        sums: &mut [u64],
        start: usize,
        field: Field,
        budget: &mut Budget,
    ) -> Result<Option<usize>> {
        let Sparse { places, mut values } = self.remainder(sums, start, field, budget)?;
        let Some(&lead) = places.first() else {
            return Ok(None);
        };
        self.room = occupy(self.room, 2 * places.len())?;
        let scale = field.inverse(values[0]);
        values
            .iter_mut()
            .for_each(|value| *value = field.mul(*value, scale));
        self.pivots[lead as usize] = Some(Row {
            places,
            values: values.into(),
        });
        Ok(Some(lead as usize))
    }
}

/// The monomials met so far, in order, and the position of each.
#[derive(Default)]
struct Columns {
    monomials: Vec<Id>,
    index: Vec<u32>,
}

impl Columns {
    fn note(&mut self, monomials: &[Id], table: &Table) {
        self.index.resize(table.len(), NONE);
        for &monomial in monomials {
            if self.index[monomial as usize] == NONE {
                self.index[monomial as usize] = self.monomials.len() as u32;
                self.monomials.push(monomial);
            }
        }
    }
}
