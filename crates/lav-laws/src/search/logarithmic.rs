//! Columns that are the logarithm of another, or an irrational power of it.
//!
//! No polynomial says so, but many come close. Once the relation is accepted they add nothing.

use crate::columns::data::Data;
use crate::columns::rows::Rows;
use crate::fit::model::ROUNDING_SLACK;
use crate::judge::accepted::Accepted;
use crate::statistics::{Regression, mean};

const ROWS: usize = 200;
const FEWEST_ROWS: usize = 12;
/// A straight line must miss by this much more, or the logarithm is not needed.
const BENT: f64 = 3.0;
/// Logarithms are often taken in single precision.
const SINGLE: f64 = 1e-7;
/// Powers with a denominator up to this are algebraic laws for the other proposers.
const DENOMINATOR: i32 = 8;

/// y = a + b ln x, or ln y = a + b ln x.
pub(crate) struct Logarithmic {
    pub(crate) x: usize,
    pub(crate) y: usize,
    pub(crate) slope: f64,
    pub(crate) is_power: bool,
}

fn between(data: &Data, x: usize, y: usize) -> Option<Logarithmic> {
    let rows = Rows::distinct(data, &[x, y], ROWS);
    let (xs, ys) = (data.values(x, &rows.places), data.values(y, &rows.places));
    let logs = |values: &[f64]| values.iter().map(|x| x.ln()).collect::<Vec<_>>();
    [false, true]
        .into_iter()
        .take(1 + usize::from(x < y))
        .find_map(|is_power| {
            let usable: Vec<_> = (0..rows.len())
                .filter(|&i| xs[i] > 0.0 && (ys[i] > 0.0 || !is_power))
                .collect();
            if usable.len() < FEWEST_ROWS.max(rows.len() * 3 / 4) {
                return None;
            }
            let mut weights = vec![0.0; rows.len()];
            usable.iter().for_each(|&i| weights[i] = 1.0);
            let response = if is_power { logs(&ys) } else { ys.clone() };
            let line = Regression::new(&[logs(&xs)], &response, &weights);
            let slope = line.slopes[0];
            let rounding = |&i: &usize| {
                let own = rows.unit(i, 1) / if is_power { ys[i] } else { 1.0 };
                (own.powi(2) + (slope * rows.unit(i, 0) / xs[i]).powi(2)) / 12.0
                    + (SINGLE * response[i]).powi(2)
            };
            let is_tight =
                line.deviation <= ROUNDING_SLACK * mean(usable.iter().map(rounding)).sqrt();
            let is_needed = || match is_power {
                false => {
                    Regression::new(std::slice::from_ref(&xs), &ys, &weights).deviation
                        > BENT * line.deviation
                }
                true => (1..=DENOMINATOR).map(f64::from).all(|q| {
                    let miss = (slope - (slope * q).round() / q).abs();
                    miss > (5.0 * (slope / line.t_values[0]).abs()).max(1e-3)
                }),
            };
            let spread = Regression::new(&[], &response, &weights).deviation;
            (is_tight && 30.0 * line.deviation < spread && is_needed()).then_some(Logarithmic {
                x,
                y,
                slope,
                is_power,
            })
        })
}

/// Finds all such pairs, and accepts them.
pub(crate) fn accept(data: &Data, accepted: &mut Accepted) -> Vec<Logarithmic> {
    let mut found = Vec::new();
    for y in (0..data.width()).rev() {
        let free = (0..data.width()).filter(|&x| x != y && !accepted.is_saved(x));
        // The ranks of such a pair agree or are reversed, which a few rows rule out.
        let mut monotone = free.filter(|&x| {
            let pair = [x, y];
            let rows: Vec<_> = data.complete(&pair).take(FEWEST_ROWS).collect();
            let (xs, ys) = (data.values(x, &rows), data.values(y, &rows));
            let turns = || {
                (1..rows.len())
                    .filter(|&i| xs[i].min(xs[i - 1]) > 0.0)
                    .map(|i| (xs[i] - xs[i - 1]) * (ys[i] - ys[i - 1]))
            };
            turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
        });
        if let Some(pair) = monotone.find_map(|x| between(data, x, y)) {
            accepted.add(data, &[pair.x, y], y, |cells| {
                let (xs, ys) = cells.split_at(data.rows.len());
                let by_y = ys
                    .iter()
                    .map(|y| if pair.is_power { y.recip() } else { 1.0 });
                xs.iter().map(|x| -pair.slope / x).chain(by_y).collect()
            });
            found.push(pair);
        }
    }
    found
}
