//! What the laws so far already say.
//!
//! Each accepted law has saved one column. A further law can use only what is left of its gradient
//! once those columns are eliminated, row by row, so a consequence of earlier laws gains nothing.

use std::collections::BTreeSet;

use crate::columns::data::Data;
use crate::fit::terms::Terms;

struct Elimination {
    saved: usize,
    /// The unsaved variables on which the saved one depends.
    others: Vec<usize>,
    /// For each row, minus the derivatives of the saved variable by the others; NaN if unknown.
    slopes: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct Accepted(Vec<Elimination>);

impl Accepted {
    pub(crate) fn is_saved(&self, variable: usize) -> bool {
        self.0.iter().any(|law| law.saved == variable)
    }

    /// The unsaved variables that a law in these variables constrains.
    pub(crate) fn involved(&self, variables: &[usize]) -> Vec<usize> {
        let mut involved: BTreeSet<_> = variables.iter().copied().collect();
        for law in &self.0 {
            if involved.remove(&law.saved) {
                involved.extend(&law.others);
            }
        }
        involved.into_iter().collect()
    }

    /// Eliminates the saved variables from a gradient in all variables, at one row.
    pub(crate) fn reduce(&self, place: usize, gradient: &mut [f64]) {
        for law in &self.0 {
            let entry = std::mem::take(&mut gradient[law.saved]);
            let slopes = &law.slopes[place * law.others.len()..][..law.others.len()];
            if entry != 0.0 && slopes.iter().all(|slope| slope.is_finite()) {
                (law.others.iter().zip(slopes))
                    .for_each(|(&j, slope)| gradient[j] -= entry * slope);
            }
        }
    }

    /// Adds a relation among `variables`. From their cells, `gradients` gives its own in them; both
    /// are stored column after column.
    pub(crate) fn add(
        &mut self,
        data: &Data,
        variables: &[usize],
        saved: usize,
        gradients: impl FnOnce(&[f64]) -> Vec<f64>,
    ) {
        let mut others = self.involved(variables);
        others.retain(|&j| j != saved);
        let cells: Vec<_> = variables
            .iter()
            .flat_map(|&j| &data.variables[j].values)
            .copied()
            .collect();
        let (own, n) = (gradients(&cells), data.rows.len());
        let (mut gradient, mut slopes) = (vec![0.0; data.width()], Vec::new());
        for place in 0..n {
            gradient.fill(0.0);
            (variables.iter().enumerate()).for_each(|(at, &j)| gradient[j] = own[at * n + place]);
            self.reduce(place, &mut gradient);
            let gap = 0.0 * cells[place..].iter().step_by(n).sum::<f64>();
            slopes.extend(others.iter().map(|&j| gradient[j] / gradient[saved] + gap));
        }
        self.0.push(Elimination {
            saved,
            others,
            slopes,
        });
    }

    pub(crate) fn add_law(&mut self, data: &Data, terms: &Terms, saved: usize) {
        self.add(data, &terms.variables, saved, |cells| {
            let mut gradients = vec![0.0; cells.len()];
            terms.evaluate(
                cells,
                &mut vec![0.0; terms.len() * data.rows.len()],
                &mut gradients,
            );
            gradients
        });
    }
}
