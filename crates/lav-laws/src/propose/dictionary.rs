//! Sparse relations among the monomials of low degree, which may change sign and be zero.

use std::collections::{HashMap, HashSet};

use lav_core::numeric::quantile_of;
use lav_core::{Control, numeric};
use lav_poly::Monomial;

use super::Proposal;
use super::stepwise::{self, Features};
use super::windows::Window;
use crate::columns::data::Data;
use crate::fit::terms::{Powers, Terms, power};

/// The monomials whose Gram matrix and stepwise search take about a second.
const MOST_MONOMIALS: u128 = 2100;
/// Beyond this degree monomials are too alike for a greedy choice.
const HIGHEST_DEGREE: usize = 8;
/// Rows for one search. Few rows are likelier to hold no gross error, so small searches repeat.
const ROWS: usize = 200;
const FEW_ROWS: usize = 40;
/// Proposals of one search, and of those for one set of columns.
const MOST_PROPOSALS: usize = 40;
const PER_COLUMNS: usize = 3;

fn count(variables: usize, degree: usize) -> u128 {
    numeric::binomial(variables + degree, degree).unwrap_or(u128::MAX)
}

/// The highest degree up to `most` whose monomials in so many variables can be searched.
pub(crate) fn affordable_degree(variables: usize, most: Option<usize>) -> usize {
    let degrees = 1..=most.unwrap_or(HIGHEST_DEGREE).min(HIGHEST_DEGREE);
    degrees
        .filter(|&degree| count(variables, degree) <= MOST_MONOMIALS)
        .max()
        .unwrap_or(1)
}

fn features(
    data: &Data,
    variables: &[usize],
    rows: &[usize],
    monomials: &[Monomial],
    is_tamed: bool,
) -> Features {
    let columns: Vec<_> = variables.iter().map(|&j| data.values(j, rows)).collect();
    let mixed: Vec<_> = columns
        .iter()
        .enumerate()
        .map(|(j, column)| stepwise::shuffled(column, j))
        .collect();
    let table = |columns: &[Vec<f64>]| {
        let mut values = vec![1.0; rows.len() * monomials.len()];
        for (feature, monomial) in values.chunks_mut(rows.len()).zip(monomials) {
            for (j, e) in monomial.factors() {
                (feature.iter_mut().zip(&columns[j])).for_each(|(f, &x)| *f *= power(x, e as i32));
            }
        }
        values
    };
    let values = table(&columns);
    // Rows far out would decide everything, so each counts no more than a typical one.
    let mut lengths = vec![0.0; rows.len()];
    for feature in values.chunks(rows.len()) {
        let mut centred = feature.to_vec();
        crate::statistics::standardise(&mut centred);
        (lengths.iter_mut().zip(centred)).for_each(|(sum, x)| *sum += x * x);
    }
    let typical = quantile_of(lengths.iter().copied(), if is_tamed { 0.5 } else { 1.0 })
        .max(f64::MIN_POSITIVE);
    Features {
        height: rows.len(),
        weights: lengths
            .iter()
            .map(|length| (typical / length.max(typical)).sqrt())
            .collect(),
        shuffled: table(&mixed),
        values,
    }
}

/// The best of some candidates, which come best first, with no set of columns crowding out others.
pub(super) fn varied(candidates: impl Iterator<Item = Terms>, most: usize) -> Vec<Proposal> {
    let (mut seen, mut counts) = (HashSet::new(), HashMap::new());
    let is_wanted = |terms: &Terms| {
        let count = counts.entry(terms.variables.clone()).or_insert(0);
        let is_wanted = *count < PER_COLUMNS && seen.insert(terms.support());
        *count += usize::from(is_wanted);
        is_wanted
    };
    candidates
        .filter(is_wanted)
        .take(most)
        .map(Proposal::from)
        .collect()
}

/// Relations among the monomials up to a degree.
pub(crate) fn propose(
    data: &Data,
    window: &Window,
    degree: usize,
    control: &Control,
) -> Vec<Proposal> {
    let Window { variables, rows } = window;
    let mut monomials = Monomial::up_to_degree(variables.len(), degree);
    monomials.retain(|monomial| monomial.degree() > 0);
    let steps = match (degree, monomials.len()) {
        (1, size) => size.min(40),
        (_, ..=100) => 9,
        _ => 6,
    };
    let powers = |k: usize| -> Powers {
        monomials[k]
            .factors()
            .map(|(j, e)| (variables[j], e as i32))
            .collect()
    };
    let (many, few) = (ROWS.max(4 * steps).min(rows.len()), FEW_ROWS.max(3 * steps));
    let repeats = if monomials.len() <= 300 && rows.len() >= 3 * few / 2 {
        2
    } else {
        0
    };
    let samples = std::iter::once(&rows[..many]).chain(rows.rchunks_exact(few).take(repeats));
    let mut searches: Vec<_> = samples.map(|rows| (rows, steps, true)).collect();
    match degree {
        // A column that is mostly 0 shows only in the rows far out.
        1 => searches.push((&rows[..many], steps, false)),
        // Two terms get a search of their own, lest the multiples of a linear law hide them.
        2 if monomials.len() <= 300 => searches.push((&rows[..many], 1, true)),
        _ => {}
    }
    let search = |(rows, steps, is_tamed): (&[usize], usize, bool)| {
        let relations = stepwise::relations(
            features(data, variables, rows, &monomials, is_tamed),
            steps,
            control,
        );
        let terms = relations.iter().filter_map(|relation| {
            let terms = relation.terms.iter().map(|&(k, c)| (powers(k), c));
            // The fit always has a constant; a negligible one would hide a common factor.
            let size = relation
                .terms
                .iter()
                .map(|term| term.1.abs())
                .fold(0.0, f64::max);
            let constant =
                (relation.constant.abs() > 1e-7 * size).then(|| (Vec::new(), relation.constant));
            Terms::new(terms.chain(constant))
        });
        varied(terms, MOST_PROPOSALS + variables.len())
    };
    searches.into_iter().flat_map(search).collect()
}

/// Every monomial up to a degree, for a fit by consensus where gross errors are many. `None` if there
/// are more than `most`.
pub(crate) fn whole(variables: &[usize], degree: usize, most: usize) -> Option<Terms> {
    if count(variables.len(), degree) > most as u128 {
        return None;
    }
    let powers = |monomial: &Monomial| {
        monomial
            .factors()
            .map(|(j, e)| (variables[j], e as i32))
            .collect()
    };
    Terms::new(
        Monomial::up_to_degree(variables.len(), degree)
            .iter()
            .map(|monomial| (powers(monomial), 1.0)),
    )
}

/// The products of (1, …) of the first columns with (1, …) of the others, for each way to cut the
/// columns in two that gives at most `most` terms: the form of a relation between two points.
pub(crate) fn bilinear(variables: &[usize], most: usize) -> impl Iterator<Item = Terms> {
    let factors = |part: &[usize]| -> Vec<Powers> {
        part.iter()
            .map(|&j| vec![(j, 1)])
            .chain([Vec::new()])
            .collect()
    };
    (2..variables.len().saturating_sub(1)).filter_map(move |cut| {
        let (left, right) = (factors(&variables[..cut]), factors(&variables[cut..]));
        let products = left
            .iter()
            .flat_map(|a| right.iter().map(move |b| ([&a[..], b].concat(), 1.0)));
        Terms::new(products).filter(|terms| terms.len() <= most)
    })
}
