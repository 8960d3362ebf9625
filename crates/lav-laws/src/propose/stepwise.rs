//! Few features that are nearly dependent, by stepwise regression of each on all the others.
//!
//! As in SINDy-PI (Kaheman, Kutz and Brunton), every feature takes a turn as the left-hand side.
//! Forward steps are pivots of a Cholesky factorisation of one Gram matrix, and backward steps drop
//! what later picks made needless. Monomials resemble each other whatever the data, so a relation
//! is rated against its residual on the same columns shuffled.

use lav_core::linalg::Mat;
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, numeric};

use crate::statistics::{Normal, gram};

/// Squared residuals below this are lost in the rounding of the Gram matrix.
const EXACT: f64 = 1e-13;
/// Multiply-adds for all the forward steps of one search, and the most first picks they may buy.
const WORK: usize = 150_000_000;
const MOST_STARTS: usize = 12;
/// More rows than this would let any small improvement pay for a term.
const RATED_ROWS: usize = 100;
/// A relation must hold this much better than on shuffled columns: ln 2.
const LEAST_CONTRAST: f64 = 0.7;

/// Features over the same rows, one after the other.
pub(super) struct Features {
    pub(super) height: usize,
    pub(super) values: Vec<f64>,
    /// The same features of columns that were shuffled independently.
    pub(super) shuffled: Vec<f64>,
    pub(super) weights: Vec<f64>,
}

/// Σ coefficient · feature + constant ≈ 0.
pub(super) struct Relation {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) constant: f64,
    pub(super) rating: f64,
}

struct Stepwise {
    features: Features,
    gram: Mat<f64>,
    /// The weighted mean and the length that were taken out of each feature.
    frames: Vec<(f64, f64)>,
    steps: usize,
}

impl Stepwise {
    fn new(mut features: Features, steps: usize) -> Self {
        let (height, weights) = (features.height, &features.weights);
        let total = numeric::dot(weights, weights);
        let centre = |column: &mut [f64]| {
            let mean = column
                .iter()
                .zip(weights)
                .map(|(x, w)| x * w * w)
                .sum::<f64>()
                / total;
            (column.iter_mut().zip(weights)).for_each(|(x, w)| *x = (*x - mean) * w);
            mean
        };
        let mut frames = Vec::new();
        for (own, other) in
            (features.values.chunks_mut(height)).zip(features.shuffled.chunks_mut(height))
        {
            let (mean, _) = (centre(own), centre(other));
            let length = numeric::norm(own);
            let is_varied = length.is_normal() && length > 1e-12 * mean.abs();
            (own.iter_mut().chain(other))
                .for_each(|x| *x = if is_varied { *x / length } else { 0.0 });
            frames.push((mean, length));
        }
        Self {
            gram: gram(&features.values, features.height),
            features,
            frames,
            steps,
        }
    }

    /// Adds the best features to the `given` ones.
    fn forward(&self, target: usize, given: &[usize]) -> Vec<usize> {
        let size = self.frames.len();
        let mut rest: Vec<_> = (0..size).map(|j| self.gram[(j, j)]).collect();
        let mut shared = self.gram.col_as_slice(target).to_vec();
        let (mut chosen, mut basis) = (Vec::new(), Vec::<Vec<f64>>::new());
        while chosen.len() < self.steps && rest[target] > EXACT {
            let best = || {
                let mut best = (0.0, None);
                for j in 0..size {
                    if shared[j].powi(2) > best.0 * rest[j]
                        && rest[j] > 100.0 * EXACT
                        && j != target
                    {
                        best = (shared[j].powi(2) / rest[j], Some(j));
                    }
                }
                best.1
            };
            let Some(pick) = given.get(chosen.len()).copied().or_else(best) else {
                break;
            };
            let mut column = self.gram.col_as_slice(pick).to_vec();
            for earlier in &basis {
                let factor = earlier[pick];
                (column.iter_mut().zip(earlier)).for_each(|(x, e)| *x -= factor * e);
            }
            let scale = rest[pick].max(EXACT).sqrt().recip();
            let along = column[target] * scale;
            for ((x, rest), shared) in column.iter_mut().zip(&mut rest).zip(&mut shared) {
                *x *= scale;
                *rest -= *x * *x;
                *shared -= *x * along;
            }
            chosen.push(pick);
            basis.push(column);
        }
        chosen
    }

    /// The best relation on the way from all of `chosen` down to one.
    fn backward(&self, target: usize, mut chosen: Vec<usize>) -> Option<Relation> {
        let Features {
            height, shuffled, ..
        } = &self.features;
        let price = (self.frames.len() as f64).ln() + 3.0;
        let mut best: Option<Relation> = None;
        while !chosen.is_empty() {
            let normal = Normal::new(&self.gram, &chosen, 0.0);
            let right: Vec<_> = chosen.iter().map(|&j| self.gram[(j, target)]).collect();
            let slopes = normal.solve(right.iter().copied());
            let squares = (1.0 - numeric::dot(&slopes, &right))
                .max(EXACT * (1.0 + numeric::dot(&slopes, &slopes)));
            let terms: Vec<_> = (chosen.iter().copied().zip(slopes.iter().copied()))
                .chain([(target, -1.0)])
                .collect();
            let mut unrelated = vec![0.0; *height];
            for &(j, c) in &terms {
                (unrelated.iter_mut().zip(&shuffled[j * height..]))
                    .for_each(|(sum, x)| *sum += c * x);
            }
            // Weights that tame the rows' own outliers do not tame those of the shuffled rows.
            let size =
                numeric::dot(&unrelated, &unrelated).min(1.0 + numeric::dot(&slopes, &slopes));
            let contrast = 0.5 * (size / squares).ln();
            let rating = ((*height).min(RATED_ROWS) - terms.len()) as f64 * contrast
                - price * terms.len() as f64;
            if contrast > LEAST_CONTRAST && best.as_ref().is_none_or(|best| rating > best.rating) {
                best = Some(Relation {
                    terms,
                    constant: 0.0,
                    rating,
                });
            }
            let variances = normal.variances();
            let loss = |at: usize| slopes[at].powi(2) / variances[at];
            chosen.remove((0..chosen.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b)))?);
        }
        best
    }

    /// The best relation for each of the first picks that explain most of the target.
    fn relations(&self, target: usize, starts: usize) -> Vec<Relation> {
        let row = self.gram.col_as_slice(target);
        let mut firsts: Vec<_> = (0..row.len())
            .filter(|&j| j != target && row[j] != 0.0)
            .collect();
        if firsts.len() > starts {
            firsts.select_nth_unstable_by(starts, |&a, &b| row[b].abs().total_cmp(&row[a].abs()));
        }
        let from = |&first: &usize| {
            let once = self.backward(target, self.forward(target, &[first]))?;
            // The picks that mattered least make room for others.
            let kept: Vec<_> = once
                .terms
                .iter()
                .map(|term| term.0)
                .filter(|&j| j != target)
                .collect();
            let again = self.backward(
                target,
                self.forward(target, &kept[usize::from(kept.len() > 1)..]),
            );
            Some(
                again
                    .filter(|again| again.rating > once.rating)
                    .unwrap_or(once),
            )
        };
        firsts.iter().take(starts).filter_map(from).collect()
    }
}

/// Relations of at most `steps` + 1 features, best first. A stopped search returns what it has.
pub(super) fn relations(features: Features, steps: usize, control: &Control) -> Vec<Relation> {
    let affordable = (features.height / 2).saturating_sub(1);
    let steps = steps.min(affordable).clamp(1, RATED_ROWS / 2);
    let search = Stepwise::new(features, steps);
    let size = search.frames.len();
    let starts =
        (WORK / (size * steps * (size + 20 * steps * steps) * steps).max(1)).clamp(1, MOST_STARTS);
    let of_target = |target| match control.stopped() {
        None => search.relations(target, starts),
        Some(_) => Vec::new(),
    };
    let mut found: Vec<_> = (0..size).par_map(of_target).flatten().collect();
    for relation in &mut found {
        for (j, c) in &mut relation.terms {
            *c /= search.frames[*j].1;
            relation.constant -= *c * search.frames[*j].0;
        }
    }
    found.arrange_by(|a, b| b.rating.total_cmp(&a.rating));
    found
}

/// A column in an order of its own, which depends only on its place `j`.
pub(super) fn shuffled(column: &[f64], j: usize) -> Vec<f64> {
    let order = lav_core::Seed::new(0)
        .stream(j as u64)
        .choose(column.len(), column.len());
    order.iter().map(|&i| column[i]).collect()
}
