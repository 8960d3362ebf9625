//! The Jacobian matrix of a system and its minors, as polynomials.

use lav_core::numeric::{binomial, max_abs};
use lav_poly::Polynomial;

/// Beyond these the new equations would cost more than the rest of the work.
const MOST_MINORS: u128 = 400;
pub(crate) const LARGEST_MINOR: usize = 5;
/// Coefficients below this share of the largest are what rounding left of a zero.
pub(crate) const ROUNDING: f64 = 1e-12;

pub(crate) fn tidied(p: &Polynomial) -> Polynomial {
    let top = max_abs(&p.terms().iter().map(|(_, c)| *c).collect::<Vec<_>>());
    p.map(|c| {
        if c.abs() > ROUNDING * top {
            c / top
        } else {
            0.0
        }
    })
}

/// The nonzero minors of one size of the Jacobian; `None` if there are none, or too many.
pub(crate) fn minors(equations: &[Polynomial], size: usize) -> Option<Vec<Polynomial>> {
    let width = equations.first()?.nvars();
    let count = binomial(equations.len(), size)?.checked_mul(binomial(width, size)?)?;
    if count == 0 || count > MOST_MINORS || !(1..=LARGEST_MINOR).contains(&size) {
        return None;
    }
    let (jacobian, mut all) = (jacobian(equations), Vec::new());
    for rows in subsets(equations.len(), size) {
        let rows: Vec<_> = rows.iter().map(|&i| jacobian[i].clone()).collect();
        all.extend(
            subsets(width, size)
                .iter()
                .map(|columns| determinant(&rows, columns)),
        );
    }
    let is_zero = |p: &Polynomial| p.terms().iter().all(|(_, c)| c.abs() < ROUNDING);
    Some(all.iter().filter(|p| !is_zero(p)).map(tidied).collect())
}

pub(crate) fn jacobian(equations: &[Polynomial]) -> Vec<Vec<Polynomial>> {
    let gradient = |p: &Polynomial| (0..p.nvars()).map(|i| p.derivative(i)).collect();
    equations.iter().map(gradient).collect()
}

/// The determinant of at least one row in as many columns, by Laplace expansion.
pub(crate) fn determinant(rows: &[Vec<Polynomial>], columns: &[usize]) -> Polynomial {
    if let [column] = columns {
        return rows[0][*column].clone();
    }
    let mut sum = Polynomial::zero(rows[0].len());
    for (k, &column) in columns
        .iter()
        .enumerate()
        .filter(|(_, c)| !rows[0][**c].is_zero())
    {
        let others = [&columns[..k], &columns[k + 1..]].concat();
        let term = &rows[0][column] * &determinant(&rows[1..], &others);
        sum = if k % 2 == 0 {
            &sum + &term
        } else {
            &sum - &term
        };
    }
    sum
}

fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    if size == 0 {
        return vec![Vec::new()];
    }
    let ending_in = |last| {
        subsets(last, size - 1)
            .into_iter()
            .map(move |s| [s, vec![last]].concat())
    };
    (0..count).flat_map(ending_in).collect()
}
