//! Products and power laws of any degree, from linear relations among the logarithms.

use lav_core::Control;
use lav_core::numeric::quantile_of;
use lav_core::sort::Arrange;

use super::Proposal;
use super::dictionary::varied;
use super::stepwise::{self, Features};
use super::windows::Window;
use crate::columns::data::Data;
use crate::fit::terms::{Powers, Terms, power};

const ROWS: usize = 200;
const FEW_ROWS: usize = 40;
const MOST_FACTORS: usize = 12;
/// The least exponent is tried as each whole number up to this, and the greatest may not exceed that.
const LEAST_EXPONENT: i32 = 5;
const GREATEST_EXPONENT: f64 = 24.0;
const MOST_PROPOSALS: usize = 60;

/// Whole exponents nearly in these proportions: the simplest that are near, and the nearest.
fn whole(exponents: &[f64]) -> Vec<Vec<i32>> {
    let greatest = lav_core::numeric::max_abs(exponents);
    let sizes = exponents
        .iter()
        .map(|e| e.abs())
        .filter(|&e| e * GREATEST_EXPONENT > greatest);
    let least = sizes.fold(greatest, f64::min);
    let scales = (1..=LEAST_EXPONENT).flat_map(|m| [least, greatest].map(|e| f64::from(m) / e));
    let mut scales: Vec<_> = scales
        .filter(|scale| scale * greatest <= GREATEST_EXPONENT)
        .collect();
    scales.arrange_by(f64::total_cmp);
    let miss = |scale: f64| {
        exponents
            .iter()
            .map(|e| (e * scale - (e * scale).round()).abs())
            .fold(0.0, f64::max)
    };
    // Each further choice must be far nearer than the simpler ones.
    let mut bar = 0.3;
    scales.retain(|&scale| {
        miss(scale) < bar && {
            bar = 0.25 * miss(scale);
            true
        }
    });
    scales
        .iter()
        .map(|scale| {
            exponents
                .iter()
                .map(|e| (e * scale).round() as i32)
                .collect()
        })
        .collect()
}

/// The law that a product of powers is constant.
fn binomial(data: &Data, rows: &[usize], powers: Powers) -> Option<Terms> {
    let product = |&i: &usize| {
        powers
            .iter()
            .map(|&(j, e)| power(data.variables[j].values[i], e))
            .product()
    };
    let constant = quantile_of(rows.iter().map(product), 0.5);
    Terms::new([(powers, 1.0), (Vec::new(), -constant)])
}

/// The window must have no zeros.
pub(crate) fn propose(data: &Data, window: &Window, control: &Control) -> Vec<Proposal> {
    let Window { variables, rows } = window;
    let search = |rows: &[usize], steps| {
        let logs = |&j: &usize| {
            data.values(j, rows)
                .iter()
                .map(|x| x.abs().ln())
                .collect::<Vec<_>>()
        };
        let columns: Vec<_> = variables.iter().map(logs).collect();
        let features = Features {
            height: rows.len(),
            shuffled: columns
                .iter()
                .enumerate()
                .flat_map(|(j, column)| stepwise::shuffled(column, j))
                .collect(),
            values: columns.concat(),
            weights: vec![1.0; rows.len()],
        };
        let relations = stepwise::relations(features, steps, control);
        let laws = relations.iter().flat_map(|relation| {
            let exponents: Vec<_> = relation.terms.iter().map(|term| term.1).collect();
            whole(&exponents).into_iter().filter_map(|exponents| {
                binomial(
                    data,
                    rows,
                    relation
                        .terms
                        .iter()
                        .map(|term| variables[term.0])
                        .zip(exponents)
                        .collect(),
                )
            })
        });
        varied(laws, MOST_PROPOSALS)
    };
    let many = &rows[..ROWS.min(rows.len())];
    let few = rows
        .rchunks_exact(FEW_ROWS)
        .take(2 * usize::from(rows.len() > FEW_ROWS));
    // Pairs get a search of their own, lest a tighter law in more columns hide a simple one.
    let searches = [(many, MOST_FACTORS), (many, 1)]
        .into_iter()
        .chain(few.map(|rows| (rows, MOST_FACTORS)));
    searches
        .flat_map(|(rows, steps)| search(rows, steps))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_become_whole() {
        assert_eq!(whole(&[1.4988, -1.0])[0], [3, -2]);
        assert_eq!(whole(&[0.501, 0.498, -1.0, 0.003])[0], [1, 1, -2, 0]);
    }
}
