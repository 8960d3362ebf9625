//! The dense search as a proposer, and how its generators relate to the accepted laws.

use lav_core::{Seed, Table};
use lav_ideal::Generator;
use lav_poly::Tangents;

use crate::columns::data::Data;
use crate::columns::rows::Rows;
use crate::fit::model::Fit;
use crate::fit::terms::Terms;
use crate::judge::accepted::Accepted;
use crate::judge::gain::Gain;
use crate::judge::limits::LEAST_GAIN;
use crate::laws::Dense;
use crate::propose::{Proposal, Source};

/// A generator with more terms keeps its coefficients, which the dense search fitted in a better
/// basis than that of the monomials.
const MOST_REFITTED: usize = 24;
/// The judge's work grows with the square of the terms.
const MOST_JUDGED: usize = 300;
/// Rows that show whether one law follows from others.
const ROWS: usize = 300;
/// Rows that settle the rank of a Jacobian.
const RANK_ROWS: usize = 15;

/// The generators of a dense search in the variables of the data; `None` for a single term.
pub(crate) fn terms(dense: &Dense, data: &Data) -> Vec<Option<Terms>> {
    let variable = |&column: &usize| data.variables.iter().position(|v| v.column == column);
    let variables: Vec<_> = dense.columns.iter().filter_map(variable).collect();
    let convert =
        |generator: &Generator| Terms::of_polynomial(&generator.polynomial, &variables, data);
    dense.ideal.generators.iter().map(convert).collect()
}

pub(crate) fn proposals(generators: &[Option<Terms>]) -> Vec<Proposal> {
    let proposal = |(index, terms): (usize, &Option<Terms>)| {
        let terms = terms.clone().filter(|terms| terms.len() <= MOST_JUDGED)?;
        let source = Source::Dense {
            index,
            is_fixed: terms.len() > MOST_REFITTED,
        };
        Some(Proposal { terms, source })
    };
    generators.iter().enumerate().filter_map(proposal).collect()
}

/// The variable that a law would save beside the accepted ones, or `None` if it follows from them.
pub(crate) fn saves(data: &Data, terms: &Terms, accepted: &Accepted) -> Option<usize> {
    let fit = Fit::fixed(terms.clone(), Rows::distinct(data, &terms.variables, ROWS));
    let gain = |accepted| Gain::new(&fit, &fit.residuals.excess, accepted);
    let (alone, beside) = (gain(&Accepted::default())?, gain(accepted)?);
    (beside.per_row >= (0.5 * alone.per_row).min(LEAST_GAIN.get())).then_some(beside.coded)
}

/// Accepts these polynomials without judging them, and returns how many are independent.
pub(crate) fn assume<'t>(
    data: &Data,
    generators: impl Iterator<Item = &'t Terms>,
    accepted: &mut Accepted,
) -> usize {
    let mut count = 0;
    for terms in generators {
        if let Some(saved) = saves(data, terms, accepted) {
            accepted.add_law(data, terms, saved);
            count += 1;
        }
    }
    count
}

/// The rank of the Jacobian of the generators at most rows.
pub(crate) fn rank(dense: &Dense, table: &Table, seed: Seed) -> usize {
    let taken = seed.stream(0).choose(RANK_ROWS, dense.rows.len());
    let rows: Vec<_> = taken.iter().map(|&i| dense.rows[i]).collect();
    let tangents = (table.cloud(&rows, &dense.columns))
        .and_then(|cloud| Tangents::new(&dense.ideal.system(), &cloud));
    tangents.map_or(0, |tangents| dense.columns.len() - tangents.dimension())
}
