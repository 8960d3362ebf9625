//! Products of powers and of sums of two terms, such as m/√(1 − v²/c²), under heavy noise.
//!
//! Multiplied out, such a law has terms that the noise would not let a fit tell from their
//! neighbours. As a product it has a single coefficient: ln |y| is linear in the logarithms of the
//! columns and of the factors 1 ± m. So all of one or two factors can be tried, about a good fit.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::numeric;
use lav_core::sort::Arrange;

use super::model::{Fitted, Problem};
use crate::statistics::{Normal, gram, log_choices};

/// The most monomials m that are tried, and the most columns in one.
const MOST_MONOMIALS: usize = 1200;
const MOST_COLUMNS: usize = 4;
const EXPONENTS: [i32; 4] = [1, 2, -1, -2];
/// The powers of a factor, in halves.
const HALVES: [i32; 6] = [2, -2, 1, -1, 4, -4];
/// The factors that are tried with each other one, and the products that all rows then judge.
const LEADERS: usize = 10;
const SHORTLIST: usize = 40;

/// (1 + sign · m)^(halves/2), with m a product of powers of the predictors' sizes.
#[derive(Clone)]
pub(super) struct Factor {
    pub(super) exponents: Vec<i32>,
    pub(super) sign: f64,
    pub(super) halves: i32,
}

/// coefficient · Π |x|^(halves/2) · Π factors, in the table's units.
#[derive(Clone)]
pub(super) struct Product {
    pub(super) coefficient: f64,
    pub(super) halves: Vec<i32>,
    pub(super) factors: Vec<Factor>,
}

impl Product {
    /// The nats that its form takes.
    pub(super) fn length(&self, width: usize) -> f64 {
        let size = |e: f64| 0.7 + 1.5 * e.ln().abs();
        let monomial = |exponents: &mut dyn Iterator<Item = f64>| {
            let sizes: Vec<_> = exponents
                .filter(|&e| e != 0.0)
                .map(|e| size(e.abs()))
                .collect();
            log_choices(width, sizes.len()) + sizes.iter().sum::<f64>() + 1.0
        };
        let factor = |f: &Factor| {
            2.0 + size(0.5 * f64::from(f.halves.abs()))
                + monomial(&mut f.exponents.iter().map(|&e| f64::from(e)))
        };
        let lead = monomial(&mut self.halves.iter().map(|&h| 0.5 * f64::from(h)));
        (width as f64).ln() + lead + self.factors.iter().map(factor).sum::<f64>()
    }
}

/// One of each monomial and its reciprocal, those in few columns first.
fn monomials(width: usize) -> Vec<Vec<i32>> {
    let (mut all, mut level) = (Vec::new(), vec![(0, vec![0; width])]);
    for columns in 0..MOST_COLUMNS {
        let longer = |(from, old): &(usize, Vec<i32>)| {
            let choices = (*from..width).flat_map(|j| EXPONENTS.map(|e| (j, e)));
            let with = |(j, e): (usize, i32)| (j + 1, [&old[..j], &[e], &old[j + 1..]].concat());
            choices
                .filter(|choice| columns > 0 || choice.1 > 0)
                .map(with)
                .collect::<Vec<_>>()
        };
        level = level.iter().flat_map(longer).collect();
        if all.len() + level.len() > MOST_MONOMIALS {
            break;
        }
        all.extend(level.iter().map(|entry| entry.1.clone()));
    }
    all
}

/// A problem with ln |x| in the table's units.
pub(super) struct Logs<'a> {
    pub(super) problem: &'a Problem,
    pub(super) offsets: &'a [f64],
}

impl Logs<'_> {
    fn monomial(&self, exponents: impl Iterator<Item = f64>) -> Vec<f64> {
        let exponents: Vec<_> = exponents.collect();
        let unit = numeric::dot(&exponents, self.offsets).exp();
        self.problem
            .product(&exponents)
            .iter()
            .map(|m| m * unit)
            .collect()
    }

    /// Fits the coefficient under the errors of a good fit, and returns −ln of the likelihood.
    pub(super) fn fit(&self, product: &mut Product, near: &Fitted) -> f64 {
        let mut values = self.monomial(product.halves.iter().map(|&h| 0.5 * f64::from(h)));
        for Factor {
            exponents,
            sign,
            halves,
        } in &product.factors
        {
            let sums = self
                .monomial(exponents.iter().map(|&e| f64::from(e)))
                .into_iter()
                .map(|m| 1.0 + sign * m);
            // The sign under a root may be the coefficient's.
            let power = |sum: f64| {
                if halves % 2 == 0 {
                    sum.powi(halves / 2)
                } else {
                    sum.abs().sqrt().powi(*halves)
                }
            };
            (values.iter_mut().zip(sums)).for_each(|(value, sum)| *value *= power(sum));
        }
        let weights = self.problem.weights(near);
        let weighted: Vec<_> = values
            .iter()
            .zip(&weights)
            .map(|(value, w)| value * w * w)
            .collect();
        product.coefficient =
            numeric::dot(&weighted, &self.problem.response) / numeric::dot(&weighted, &values);
        values
            .iter_mut()
            .for_each(|value| *value *= product.coefficient);
        Some(self.problem.misfit(&values, &near.deviations))
            .filter(|cost| cost.is_finite())
            .unwrap_or(f64::MAX)
    }

    /// The products that come nearest to the response, to first order about a good fit.
    pub(super) fn shortlist(&self, near: &Fitted, width: usize) -> Vec<Product> {
        let (problem, n) = (self.problem, self.problem.len());
        let weights: Vec<_> = (problem.weights(near).iter().zip(&near.predictions))
            .map(|(w, p)| w * p.abs())
            .collect();
        let weighted = |values: &mut dyn Iterator<Item = f64>, into: &mut Vec<f64>| {
            into.extend(
                values
                    .zip(&weights)
                    .map(|(x, w)| Some(x * w).filter(|x| x.is_finite()).unwrap_or(0.0)),
            );
        };
        let (mut basis, mut features, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        for logs in problem.logs.iter().chain([&vec![1.0; n]]) {
            weighted(&mut logs.iter().copied(), &mut basis);
        }
        let pairs = problem.response.iter().zip(&near.predictions);
        weighted(
            &mut pairs.map(|(y, p)| p.abs().ln() + (y - p) / p),
            &mut features,
        );
        for exponents in monomials(problem.logs.len()) {
            let values = self.monomial(exponents.iter().map(|&e| f64::from(e)));
            for sign in [1.0, -1.0] {
                weighted(
                    &mut values.iter().map(|m| (1.0 + sign * m).abs().ln()),
                    &mut features,
                );
                factors.push(Factor {
                    exponents: exponents.clone(),
                    sign,
                    halves: 0,
                });
            }
        }
        let line = Line::new(&basis, &features, n);
        let mut found = Vec::new();
        let mut offer = |chosen: &[(usize, i32)], shared: f64| {
            let (cost, halves) = line.rounded(chosen, shared);
            if cost < line.bar {
                let own = |&(k, halves): &(usize, i32)| Factor {
                    halves,
                    ..factors[k - 1].clone()
                };
                let product = Product {
                    coefficient: 1.0,
                    halves,
                    factors: chosen.iter().map(own).collect(),
                };
                found.push((cost + product.length(width), product));
            }
        };
        let all = || 1..=factors.len();
        let mut leaders: Vec<_> = all().collect();
        leaders.arrange_by(|&a, &b| line.promise(b).total_cmp(&line.promise(a)));
        all().for_each(|k| HALVES.iter().for_each(|&h| offer(&[(k, h)], 0.0)));
        for &first in leaders.iter().take(LEADERS) {
            for (second, shared) in line
                .shared(first, &features)
                .into_iter()
                .enumerate()
                .skip(1)
            {
                for (a, b) in HALVES
                    .iter()
                    .flat_map(|&a| HALVES.map(|b| (a, b)))
                    .filter(|_| second != first)
                {
                    let chosen = [(first, a), (second, b)];
                    if line.free(&chosen, shared) < line.bar {
                        offer(&chosen, shared);
                    }
                }
            }
        }
        found.arrange_by(|a, b| a.0.total_cmp(&b.0));
        found
            .into_iter()
            .take(SHORTLIST)
            .map(|entry| entry.1)
            .collect()
    }
}

/// The regression of each feature, the response first, on the logarithms and a constant.
struct Line {
    gram: Mat<f64>,
    /// For each feature, its products with the basis and its slopes.
    products: Mat<f64>,
    slopes: Vec<Vec<f64>>,
    /// The products of what is left of each feature with itself, and with the response's rest.
    squares: Vec<f64>,
    with_response: Vec<f64>,
    /// Half the sum of squares beyond which a product is far worse than the fit that it started from.
    bar: f64,
}

impl Line {
    fn new(basis: &[f64], features: &[f64], n: usize) -> Self {
        let view = |columns| -> MatRef<'_, f64> {
            MatRef::from_column_major_slice(columns, n, <[f64]>::len(columns) / n)
        };
        let (gram, products) = (
            gram(basis, n),
            linalg::product(view(basis).transpose(), view(features)),
        );
        let normal = Normal::new(&gram, &(0..gram.ncols()).collect::<Vec<_>>(), 1e-12);
        let slopes: Vec<_> = (0..products.ncols())
            .map(|k| normal.solve(products.col_as_slice(k).iter().copied()))
            .collect();
        let rest = |(k, column): (usize, &[f64])| {
            numeric::dot(column, column) - numeric::dot(&slopes[k], products.col_as_slice(k))
        };
        let squares = features.chunks(n).enumerate().map(rest).collect();
        let mut line = Self {
            gram,
            products,
            slopes,
            squares,
            with_response: Vec::new(),
            bar: 0.6 * n as f64,
        };
        line.with_response = line.shared(0, features);
        line
    }

    /// The products of what is left of feature `k` with what is left of each.
    fn shared(&self, k: usize, features: &[f64]) -> Vec<f64> {
        let n = features.len() / self.slopes.len();
        let own = &features[k * n..][..n];
        let rest = |(j, column)| {
            numeric::dot(own, column) - numeric::dot(&self.slopes[k], self.products.col_as_slice(j))
        };
        features.chunks(n).enumerate().map(rest).collect()
    }

    /// The fall in the sum of squares that a factor gives with the best of its powers.
    fn promise(&self, k: usize) -> f64 {
        HALVES
            .iter()
            .map(|&h| -self.free(&[(k, h)], 0.0))
            .fold(f64::MIN, f64::max)
    }

    /// Half the sum of squares with these powers of factors, and any powers of the columns.
    fn free(&self, chosen: &[(usize, i32)], shared: f64) -> f64 {
        let power = |h: i32| 0.5 * f64::from(h);
        let own = |&(k, h): &(usize, i32)| {
            power(h) * (power(h) * self.squares[k] - 2.0 * self.with_response[k])
        };
        let mixed: f64 = chosen.iter().map(|&(_, h)| power(h)).product();
        0.5 * (self.squares[0] + chosen.iter().map(own).sum::<f64>() + 2.0 * mixed * shared)
    }

    /// The same with the powers of the columns rounded, and those in halves.
    fn rounded(&self, chosen: &[(usize, i32)], shared: f64) -> (f64, Vec<i32>) {
        let last = self.gram.ncols() - 1;
        let slope = |j: usize| {
            self.slopes[0][j]
                - chosen
                    .iter()
                    .map(|&(k, h)| 0.5 * f64::from(h) * self.slopes[k][j])
                    .sum::<f64>()
        };
        let step = if chosen.iter().any(|&(_, h)| h % 2 != 0) {
            1.0
        } else {
            2.0
        };
        let halves: Vec<_> = (0..last)
            .map(|j| (step * (2.0 * slope(j) / step).round()) as i32)
            .collect();
        let shifts: Vec<_> = (0..last)
            .map(|j| 0.5 * f64::from(halves[j]) - slope(j))
            .collect();
        let centred = |a: usize, b: usize| {
            self.gram[(a, b)]
                - self.gram[(a, last)] * self.gram[(b, last)] / self.gram[(last, last)]
        };
        let loss: f64 = (0..last * last)
            .map(|at| shifts[at / last] * shifts[at % last] * centred(at / last, at % last))
            .sum();
        (self.free(chosen, shared) + 0.5 * loss, halves)
    }
}
