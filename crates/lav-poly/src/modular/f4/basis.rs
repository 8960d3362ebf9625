//! The growing basis and its S-pairs, pruned by the criteria of Gebauer and Möller.

use lav_core::Result;

use super::Sparse;
use super::table::{Id, Table};
use crate::modular::budget::Budget;

struct Pair {
    lcm: Id,
    members: [usize; 2],
}

#[derive(Default)]
pub(super) struct Basis {
    /// Monic polynomials.
    pub(super) elements: Vec<Sparse>,
    /// The leading monomials that no later one divides, each with its element.
    pub(super) active: Vec<(Id, usize)>,
    pairs: Vec<Pair>,
}

impl Basis {
    pub(super) fn lowest_degree(&self, table: &Table) -> Option<u32> {
        self.pairs.iter().map(|pair| table.degree(pair.lcm)).min()
    }

    /// Removes the pairs of a degree, and returns their distinct halves as (lcm, element).
    pub(super) fn take_pairs(&mut self, degree: u32, table: &Table) -> Vec<(Id, usize)> {
        let due = self
            .pairs
            .extract_if(.., |pair| table.degree(pair.lcm) == degree);
        let mut halves: Vec<_> = due
            .flat_map(|pair| pair.members.map(|i| (pair.lcm, i)))
            .collect();
        halves.sort_unstable();
        halves.dedup();
        halves
    }

    /// Adds an element whose leading monomial no earlier one divides.
    pub(super) fn insert(
        &mut self,
        element: Sparse,
        table: &mut Table,
        budget: &mut Budget,
    ) -> Result<()> {
        let (lead, index) = (element.places[0], self.elements.len());
        budget.spend(5 * self.pairs.len() + (100 + 5 * table.nvars) * self.active.len())?;
        // An old pair is superfluous if it follows from two new pairs with smaller lcms.
        self.pairs.retain(|pair| {
            !table.divides(lead, pair.lcm)
                || pair
                    .members
                    .iter()
                    .any(|&i| table.lcm(self.elements[i].places[0], lead) == pair.lcm)
        });
        let mut candidates: Vec<_> = (self.active.iter())
            .map(|&(other, i)| {
                let lcm = table.lcm(other, lead);
                let degree = table.degree(lcm);
                (
                    degree,
                    degree < table.degree(other) + table.degree(lead),
                    lcm,
                    i,
                )
            })
            .collect();
        // Coprime leading monomials sort first in their degree: their pair reduces to zero, yet
        // makes the pairs whose lcm it divides superfluous.
        candidates.sort_unstable();
        let mut kept: Vec<Id> = Vec::new();
        for (_, overlaps, lcm, i) in candidates {
            if !kept.iter().any(|&smaller| table.divides(smaller, lcm)) {
                kept.push(lcm);
                self.pairs.extend(overlaps.then_some(Pair {
                    lcm,
                    members: [i, index],
                }));
            }
        }
        budget.spend(kept.len() * self.active.len())?;
        self.active
            .retain(|&(other, _)| !table.divides(lead, other));
        self.active.push((lead, index));
        self.elements.push(element);
        Ok(())
    }
}
