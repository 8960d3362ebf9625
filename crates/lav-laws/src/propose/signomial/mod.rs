//! Laws of few terms and any degree, without listing monomials: the exponents are fitted.
//!
//! One column is written as y = P/Q or y² = P/Q, with P and Q sums of products of *real* powers of
//! the others (signomials). Terms are added one at a time, all exponents are refitted, and then
//! rounded. The cost grows with the number of terms times that of columns, not with the degree.

mod beam;
mod model;
mod moves;
mod products;

use lav_core::Control;
use lav_core::numeric::quantile_of;
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;

use super::windows::Window;
use super::{Proposal, Source};
use crate::columns::data::Data;
use crate::fit::noise::{Kind, Pattern};
use crate::fit::terms::{Powers, Terms};
use crate::judge::length;
use crate::statistics::{Regression, mean};
use beam::Pool;
use model::{Model, Problem};
use products::{Logs, Product};

/// Rows for the search, and for the last look at a noisy response.
const ROWS: usize = 500;
const MANY_ROWS: usize = 4000;
const FEWEST_ROWS: usize = 25;
const MOST_PREDICTORS: usize = 10;
const MOST_RESPONSES: usize = 3;
/// A column is tried as the response if a quadratic in the others' ranks leaves less than this share
/// of its spread.
const UNEXPLAINED: f64 = 0.75;
/// Scatter above this share of the response's size can hide a term from the first rows.
const NOISY: f64 = 0.003;
const PROPOSALS: usize = 6;
/// Rows for the search among products, and the products that are proposed.
const PRODUCT_ROWS: usize = 1500;
const PRODUCTS: usize = 2;

/// One column as a function of some others, each of one sign in the rows taken.
struct Setting<'a> {
    data: &'a Data,
    response: usize,
    /// Each with its sign and the mean of its logarithm.
    predictors: Vec<(usize, f64, f64)>,
    rows: Vec<usize>,
}

/// For a response, the share of its spread that is unexplained, and its predictors by falling weight.
fn predictability(scores: &[Vec<f64>], response: usize) -> (f64, Vec<usize>) {
    let (y, ones) = (&scores[response], vec![1.0; scores[response].len()]);
    let mut others: Vec<_> = (0..scores.len()).filter(|&j| j != response).collect();
    let columns = |others: &[usize]| {
        others
            .iter()
            .map(|&j| scores[j].clone())
            .collect::<Vec<_>>()
    };
    let most = MOST_PREDICTORS.min(y.len() / 8);
    while others.len() > most {
        let t = Regression::new(&columns(&others), y, &ones).t_values;
        let mut ranked: Vec<_> = others.iter().copied().zip(t).collect();
        ranked.arrange_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        others = ranked
            .iter()
            .take(most.max(2 * others.len() / 3))
            .map(|pair| pair.0)
            .collect();
    }
    let mut features = columns(&others);
    let pairs = others.iter().flat_map(|&a| {
        others
            .iter()
            .filter(move |&&b| b <= a)
            .map(move |&b| (a, b))
    });
    let products = pairs.map(|(a, b)| {
        scores[a]
            .iter()
            .zip(&scores[b])
            .map(|(a, b)| a * b)
            .collect()
    });
    features.extend(products.take((y.len() / 3).saturating_sub(others.len())));
    let spread = Regression::new(&[], y, &ones).deviation;
    (
        Regression::new(&features, y, &ones).deviation / spread,
        others,
    )
}

impl<'a> Setting<'a> {
    /// A predictor of both signs is used with its commoner one, while enough rows are left.
    fn new(data: &'a Data, response: usize, wanted: &[usize], rows: &[usize]) -> Option<Self> {
        let mut setting = Self {
            data,
            response,
            predictors: Vec::new(),
            rows: rows.to_vec(),
        };
        for &j in wanted {
            let values = &data.variables[j].values;
            let sign = if quantile_of(data.values(j, &setting.rows), 0.5) < 0.0 {
                -1.0
            } else {
                1.0
            };
            let kept: Vec<_> = setting
                .rows
                .iter()
                .copied()
                .filter(|&i| sign * values[i] > 0.0)
                .collect();
            if kept.len() >= (2 * rows.len() / 3).clamp(FEWEST_ROWS, ROWS / 3) {
                setting.predictors.push((
                    j,
                    sign,
                    mean(kept.iter().map(|&i| values[i].abs().ln())),
                ));
                setting.rows = kept;
            }
        }
        (!setting.predictors.is_empty()).then_some(setting)
    }

    fn problem(&self, rows: &[usize]) -> Problem {
        let logs = |&(j, _, centre): &(usize, f64, f64)| {
            self.data
                .values(j, rows)
                .iter()
                .map(|x| x.abs().ln() - centre)
                .collect()
        };
        let response = self.data.values(self.response, rows);
        Problem {
            logs: self.predictors.iter().map(logs).collect(),
            size: quantile_of(response.iter().map(|y| y.abs()).filter(|&y| y > 0.0), 0.5),
            response,
        }
    }

    /// P − yᵉQ.
    fn terms(&self, model: &Model) -> Option<Terms> {
        let response = (self.response, 1 + i32::from(model.squared));
        // The root of a square has the sign of the response.
        let sign = if model.squared {
            1f64.copysign(model.terms[0].coefficient)
        } else {
            1.0
        };
        let is_negative = model.squared
            && sign < 0.0
            && quantile_of(self.data.values(self.response, &self.rows), 0.5) < 0.0;
        let term = |term: &model::Term| {
            let factors = || self.predictors.iter().zip(&term.exponents);
            let mut powers: Powers = factors().map(|(x, &e)| (x.0, e as i32)).collect();
            let unit: f64 = factors()
                .map(|(x, &e)| x.1.powi(e as i32) * (-e * x.2).exp())
                .product();
            powers.extend(term.below.then_some(response));
            (
                powers,
                term.coefficient * unit * if term.below || is_negative { -1.0 } else { 1.0 },
            )
        };
        Terms::new(model.terms.iter().map(term).chain([(vec![response], -1.0)]))
    }

    /// The best models, and whether the first explains the response.
    fn search(&self, control: &Control) -> (Vec<Proposal>, bool) {
        let length = |model: &Model| {
            self.terms(model).map_or(f64::MAX, |terms| {
                length::structure(&terms, self.data.width())
            })
        };
        let few = self.problem(&self.rows[..ROWS.min(self.rows.len())]);
        let has_root = (mean(few.response.iter().map(|&y| f64::from(y > 0.0))) - 0.5).abs() > 0.25;
        let search = |squared: bool| {
            let mut pool = Pool::new(&few, &length);
            let is_explained = (has_root || !squared) && pool.search(squared, control);
            let best: Vec<_> = pool
                .ranked()
                .into_iter()
                .take(PROPOSALS)
                .map(|(cost, model)| (cost, model.clone()))
                .collect();
            (best, is_explained)
        };
        let (plain, squared) = rayon::join(|| search(false), || search(true));
        let mut best = [plain.0, squared.0].concat();
        best.arrange_by(|a, b| a.0.total_cmp(&b.0));
        let Some(first) = best.first().map(|best| few.evaluate(best.1.clone())) else {
            return (Vec::new(), false);
        };
        let is_explained = if first.model.squared {
            squared.1
        } else {
            plain.1
        };
        let mut models: Vec<_> = best.into_iter().map(|best| best.1).collect();
        let is_noisy = quantile_of(first.deviations.iter().copied(), 0.5) > NOISY * few.size;
        if is_noisy && self.rows.len() > 2 * ROWS && (plain.1 || squared.1) {
            models = self.on_many_rows(models, first.is_even, &length, control);
        }
        let kind = if first.is_even {
            Kind::Spread
        } else {
            Kind::Relative
        };
        let pattern = Pattern {
            kind,
            only: Some(self.response),
        };
        let source = Source::Fitted(pattern);
        let proposals = models.iter().filter_map(|model| {
            Some(Proposal {
                terms: self.terms(model)?,
                source,
            })
        });
        let products = if (is_noisy || !is_explained) && control.stopped().is_none() {
            self.products(&models[0], pattern)
        } else {
            Vec::new()
        };
        (
            products
                .into_iter()
                .chain(proposals.take(PROPOSALS))
                .collect(),
            is_explained,
        )
    }

    /// The product multiplied out, and squared if it has a root.
    fn expanded(&self, product: &Product) -> Option<Terms> {
        let all = product
            .halves
            .iter()
            .chain(product.factors.iter().map(|factor| &factor.halves));
        let power = if all.clone().all(|halves| halves % 2 == 0) {
            1
        } else {
            2
        };
        let monomial = |exponents: &[i32], coefficient: f64| {
            let pairs = self.predictors.iter().zip(exponents);
            let unit: f64 = pairs
                .clone()
                .map(|(x, &e)| (x.1 * self.data.variables[x.0].scale).powi(e))
                .product();
            (
                pairs.map(|(x, &e)| (x.0, e)).collect::<Powers>(),
                coefficient * unit,
            )
        };
        let lead: Vec<_> = product
            .halves
            .iter()
            .map(|halves| halves * power / 2)
            .collect();
        let mut sides = [
            vec![monomial(&lead, product.coefficient.powi(power))],
            vec![(vec![(self.response, power)], -1.0)],
        ];
        for factor in &product.factors {
            let (powers, c) = monomial(&factor.exponents, factor.sign);
            let value = |&i: &usize| {
                1.0 + c * powers
                    .iter()
                    .map(|&(j, e)| self.data.variables[j].values[i].powi(e))
                    .product::<f64>()
            };
            let is_turned = factor.halves % 2 != 0
                && quantile_of(self.rows.iter().take(ROWS).map(value), 0.5) < 0.0;
            let sign = if is_turned { -1.0 } else { 1.0 };
            let side = &mut sides[usize::from(factor.halves < 0)];
            for _ in 0..factor.halves.abs() * power / 2 {
                let both = |(old, a): &(Powers, f64)| {
                    [
                        (old.clone(), sign * a),
                        ([&old[..], &powers].concat(), sign * a * c),
                    ]
                };
                *side = side.iter().flat_map(both).collect();
            }
        }
        Terms::new(sides.concat())
    }

    /// The best products of binomials near a model.
    fn products(&self, model: &Model, pattern: Pattern) -> Vec<Proposal> {
        let offsets: Vec<_> = self
            .predictors
            .iter()
            .map(|x| x.2 + self.data.variables[x.0].scale.ln())
            .collect();
        let (some, all) = (
            self.problem(&self.rows[..PRODUCT_ROWS.min(self.rows.len())]),
            self.problem(&self.rows),
        );
        let shortlist = Logs {
            problem: &some,
            offsets: &offsets,
        }
        .shortlist(&some.evaluate(model.clone()), self.data.width());
        let (logs, near) = (
            Logs {
                problem: &all,
                offsets: &offsets,
            },
            all.evaluate(model.clone()),
        );
        let judge = |mut product: Product| {
            (
                logs.fit(&mut product, &near) + product.length(self.data.width()),
                product,
            )
        };
        let mut judged: Vec<_> = shortlist.into_iter().par_map(judge).collect();
        judged.arrange_by(|a, b| a.0.total_cmp(&b.0));
        let proposal = |(_, product): &(f64, Product)| {
            let source = Source::Product {
                pattern,
                length: product.length(self.data.width()),
            };
            Some(Proposal {
                terms: self.expanded(product)?,
                source,
            })
        };
        judged.iter().take(PRODUCTS).filter_map(proposal).collect()
    }

    /// Goes on from these models with more rows. Under even errors the rows with large predictions
    /// say most, and choosing by prediction biases nothing.
    fn on_many_rows(
        &self,
        models: Vec<Model>,
        is_even: bool,
        length: &(dyn Fn(&Model) -> f64 + Sync),
        control: &Control,
    ) -> Vec<Model> {
        let mut rows = self.rows.clone();
        if is_even && rows.len() > MANY_ROWS {
            let sizes = self.problem(&rows).evaluate(models[0].clone()).predictions;
            let mut order: Vec<_> = (MANY_ROWS / 2..rows.len()).collect();
            order.arrange_by(|&a, &b| sizes[b].abs().total_cmp(&sizes[a].abs()));
            rows = (0..MANY_ROWS / 2).chain(order).map(|i| rows[i]).collect();
        }
        let many = self.problem(&rows[..MANY_ROWS.min(rows.len())]);
        let refine = |squared: bool| {
            let mut pool = Pool::new(&many, length);
            let own = models.iter().filter(|model| model.squared == squared);
            own.take(PROPOSALS / 2)
                .for_each(|model| pool.try_model(model.clone()));
            pool.refine(control);
            pool.ranked()
                .into_iter()
                .take(PROPOSALS)
                .map(|(cost, model)| (cost, model.clone()))
                .collect::<Vec<_>>()
        };
        let (plain, squared) = rayon::join(|| refine(false), || refine(true));
        let mut best = [plain, squared].concat();
        best.arrange_by(|a, b| a.0.total_cmp(&b.0));
        best.into_iter().map(|best| best.1).collect()
    }
}

/// Tries the most predictable columns as the response, until one is explained.
pub(crate) fn propose(data: &Data, window: &Window, control: &Control) -> Vec<Proposal> {
    let Window { variables, rows } = window;
    if rows.len() < FEWEST_ROWS {
        return Vec::new();
    }
    let few = &rows[..ROWS.min(rows.len())];
    let scores: Vec<_> = variables
        .iter()
        .map(|&j| data.marginal(j, few).scores())
        .collect();
    let mut responses: Vec<_> = (0..variables.len())
        .par_map(|j| (predictability(&scores, j), j))
        .collect();
    responses.retain(|response| response.0.0 < UNEXPLAINED);
    responses.arrange_by(|a, b| a.0.0.total_cmp(&b.0.0));
    let mut proposals = Vec::new();
    for ((_, others), response) in responses.into_iter().take(MOST_RESPONSES) {
        let others: Vec<_> = others.iter().map(|&j| variables[j]).collect();
        let Some(setting) = Setting::new(data, variables[response], &others, rows) else {
            continue;
        };
        let (found, is_explained) = setting.search(control);
        proposals.extend(found);
        if is_explained || control.stopped().is_some() {
            break;
        }
    }
    proposals
}
