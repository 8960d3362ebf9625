//! Maximum likelihood over the coefficients, the pattern and level of the errors, and the gross
//! errors.

use lav_core::linalg::Mat;
use lav_core::numeric::quantile_of;
use lav_core::sort::Arrange;
use lav_core::{Seed, numeric};

use super::noise::{Kind, Pattern};
use super::residuals::{Mixture, Residuals};
use super::terms::Terms;
use crate::columns::rows::Rows;
use crate::statistics::{Normal, gram, mean, successive_independence};

/// Gauss–Newton steps. The pattern is chosen again in the first two and the last but one.
const STEPS: usize = 8;
/// A step that lowers χ² by less than this has converged.
const CONVERGED: f64 = 0.05;
/// One that loses this many nats per row has gone astray.
const SETBACK: f64 = 0.2;
/// Rows that choose among patterns, and among starts.
const PATTERN_ROWS: usize = 1000;
const START_ROWS: usize = 100;
/// The share of the squared distances that another start must leave.
const CLEARLY: f64 = 0.3;
/// The patterns that a quick look passes on to a careful one, besides the plain rounding.
const FINALISTS: usize = 3;
/// Residuals whose squares are this share of the least that the digits could show are arithmetic.
const NEGLIGIBLE: f64 = 0.1;
/// Rounding may be biased by a seventh of its standard deviation, which this many rows would show.
const ROUNDED_ROWS: f64 = 50.0;
/// The contiguous parts of the table that are held out in turn.
const FOLDS: usize = 5;
/// What a change of pattern costs, and what the plain rounding saves if it suffices, in nats.
const PATTERN_COST: f64 = 2.0;

pub(crate) struct Fit<'a> {
    pub(crate) terms: Terms,
    pub(crate) rows: Rows<'a>,
    pub(crate) residuals: Residuals,
    pub(crate) noise: Mixture,
}

/// The rows in every so many places, to make about `most`.
fn thinned<'a>(rows: &Rows<'a>, most: usize) -> Rows<'a> {
    let places = rows
        .places
        .iter()
        .copied()
        .step_by(rows.len().div_ceil(most).max(1));
    Rows::at(rows.data, &rows.variables, places.collect())
}

/// Rousseeuw's least median of squares: of the given coefficients and those through `trials` random
/// sets of as few rows as determine them, the ones that bring half of the rows nearest.
pub(crate) fn consensus(terms: &mut Terms, rows: &Rows, trials: usize, seed: Seed) {
    let (rows, size) = (thinned(rows, START_ROWS), terms.len());
    let (n, k) = (rows.len(), rows.width());
    if n < 4 * size {
        return;
    }
    let (mut monomials, mut gradients) = (vec![0.0; n * size], vec![0.0; n * k]);
    let mut misfit = |terms: &Terms, monomials: &mut [f64]| {
        let values = terms.evaluate(&rows.cells, monomials, &mut gradients);
        let mut slopes = vec![0.0; n];
        for (j, column) in gradients.chunks(n).enumerate() {
            let spread = rows.variable(j).spread;
            (slopes.iter_mut().zip(column))
                .for_each(|(sum, slope)| *sum += (slope * spread).powi(2));
        }
        let distances = values
            .iter()
            .zip(slopes)
            .map(|(value, slope)| value * value / slope);
        quantile_of(
            distances.map(|d| if d.is_nan() { f64::INFINITY } else { d }),
            0.6,
        )
    };
    // A start from few rows knows nothing of rare values, so it must be clearly better.
    let mut least = CLEARLY * misfit(terms, &mut monomials);
    let (mut trial, mut random) = (terms.clone(), seed.stream(0));
    for _ in 0..trials {
        let chosen = random.choose(size - 1, n);
        // Rows in which a term is 0 would only say so.
        if monomials
            .chunks(n)
            .any(|term| chosen.iter().all(|&i| term[i] == 0.0))
        {
            continue;
        }
        let through = Mat::from_fn(size, size - 1, |term, i| monomials[term * n + chosen[i]]);
        trial.coefficients = lav_core::linalg::orthogonal_complement(through.as_ref())
            .col_as_slice(0)
            .to_vec();
        let misfit = misfit(&trial, &mut monomials);
        if misfit < least {
            least = misfit;
            terms.coefficients.clone_from(&trial.coefficients);
        }
    }
}

/// The likeliest pattern of errors, and the share of rows from which its level is best sought.
fn likeliest(terms: &Terms, rows: &Rows, start: Pattern) -> (Pattern, f64) {
    let pattern = start;
    let rows = thinned(rows, PATTERN_ROWS);
    let residuals = Residuals::new(terms, &rows, pattern);
    let cost = |pattern: Pattern, share, rounds| {
        let mixture = residuals.mixture(&rows, pattern, share, rounds, terms.len() - 1);
        let is_plain = pattern == Pattern::all(Kind::Rounding) && mixture.level <= ROUNDING_SLACK;
        mixture.cost
            + PATTERN_COST
                * if is_plain {
                    -1.0
                } else {
                    f64::from(pattern != start)
                }
    };
    // Where most rows hold exactly, the median says nothing about the level of the others.
    let shares = [0.5, 0.9].map(|share| (cost(pattern, share, 2), share));
    let share = if shares[0].0 <= shares[1].0 { 0.5 } else { 0.9 };
    if pattern.kind == Kind::Multinomial {
        return (pattern, share);
    }
    let rivals = Pattern::rivals(&rows);
    let mut ranked: Vec<_> = rivals
        .iter()
        .map(|&rival| (residuals.misfit(&rows, rival), rival))
        .collect();
    ranked[1..].arrange_by(|a, b| {
        (b.1 == start)
            .cmp(&(a.1 == start))
            .then(a.0.total_cmp(&b.0))
    });
    let costs = ranked
        .iter()
        .take(1 + FINALISTS)
        .map(|&(_, rival)| (cost(rival, share, 1), rival));
    (
        costs
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(pattern, |best| best.1),
        share,
    )
}

impl<'a> Fit<'a> {
    /// Starts from the coefficients of `terms`, and from a pattern if one is known to be near.
    pub(crate) fn new(terms: Terms, rows: Rows<'a>, start: Option<Pattern>) -> Self {
        let usable = |pattern: &Pattern| {
            pattern.kind == Kind::Multinomial || Pattern::rivals(&rows).contains(pattern)
        };
        let pattern = start.filter(usable).unwrap_or(Pattern::all(Kind::Spread));
        let (mut pattern, mut share) = likeliest(&terms, &rows, pattern);
        let mut fit = Self::at(terms, rows, pattern, share);
        let mut is_chosen = false;
        for step in 1..=STEPS {
            let before = (fit.terms.clone(), fit.noise.cost, share);
            let progress = fit.step();
            let was = pattern;
            if step == 2 || (progress < CONVERGED || step == STEPS - 2) && !is_chosen {
                (pattern, share) = likeliest(&fit.terms, &fit.rows, pattern);
                is_chosen = step > 2 || progress < CONVERGED;
            }
            fit = Self::at(fit.terms, fit.rows, pattern, share);
            if fit.noise.cost > before.1 + SETBACK * fit.rows.len() as f64 {
                return Self::at(before.0, fit.rows, was, before.2);
            }
            if progress < CONVERGED && pattern == was {
                break;
            }
        }
        fit
    }

    /// A first look: one step from the coefficients of `terms`, under errors that follow the spread.
    pub(crate) fn rough(terms: Terms, rows: Rows<'a>) -> Self {
        let pattern = Pattern::all(Kind::Spread);
        let mut fit = Self::at(terms, rows, pattern, 0.5);
        fit.step();
        Self::at(fit.terms, fit.rows, pattern, 0.5)
    }

    /// The coefficients as they are, under the likeliest errors.
    pub(crate) fn fixed(terms: Terms, rows: Rows<'a>) -> Self {
        Self::under(terms, rows, Pattern::all(Kind::Spread))
    }

    /// The coefficients as they are, under the likeliest errors near these.
    pub(crate) fn under(terms: Terms, rows: Rows<'a>, start: Pattern) -> Self {
        let start = Some(start).filter(|start| Pattern::rivals(&rows).contains(start));
        let (pattern, share) =
            likeliest(&terms, &rows, start.unwrap_or(Pattern::all(Kind::Spread)));
        Self::at(terms, rows, pattern, share)
    }

    /// The coefficients and the pattern as they are.
    pub(crate) fn at(terms: Terms, rows: Rows<'a>, pattern: Pattern, share: f64) -> Self {
        let residuals = Residuals::new(&terms, &rows, pattern);
        let noise = residuals.mixture(&rows, pattern, share, 3, terms.len() - 1);
        Self {
            terms,
            rows,
            residuals,
            noise,
        }
    }

    /// The normal equations of a range of rows: the monomials at the feet and then the excess, all
    /// weighted.
    fn normal_equations(&self, range: std::ops::Range<usize>) -> Mat<f64> {
        let (size, height) = (self.terms.len(), range.len());
        let weight = |i: usize| match self.noise.weights[i] > 1e-12 {
            true => (self.noise.weights[i] / self.noise.variances[i]).sqrt(),
            false => 0.0,
        };
        let weights: Vec<_> = range.clone().map(weight).collect();
        let mut columns = Vec::with_capacity((size + 1) * height);
        let monomials = (0..size).map(|k| self.rows.column(&self.residuals.monomials, k));
        for column in monomials.chain([&self.residuals.excess[..]]) {
            columns.extend(
                column[range.clone()]
                    .iter()
                    .zip(&weights)
                    .map(|(x, &w)| if w > 0.0 { x * w } else { 0.0 }),
            );
        }
        gram(&columns, height)
    }

    /// The Fisher information of the coefficients, bordered by the score and χ².
    pub(crate) fn information(&self) -> Mat<f64> {
        self.normal_equations(0..self.rows.len())
    }

    /// The terms other than the greatest, whose coefficient fixes the scale.
    pub(crate) fn unknowns(&self, information: &Mat<f64>) -> Vec<usize> {
        let size = |k: usize| self.terms.coefficients[k].powi(2) * information[(k, k)];
        let pivot = (0..self.terms.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
        (0..self.terms.len())
            .filter(|&k| Some(k) != pivot)
            .collect()
    }

    /// One Gauss–Newton step. Returns the fall in χ² that it promises.
    fn step(&mut self) -> f64 {
        let information = self.information();
        let (unknowns, last) = (self.unknowns(&information), self.terms.len());
        let score: Vec<_> = unknowns.iter().map(|&k| information[(k, last)]).collect();
        let change = Normal::new(&information, &unknowns, 0.0).solve(score.iter().copied());
        if change.iter().any(|x| !x.is_finite()) {
            return 0.0;
        }
        (unknowns.iter().zip(&change))
            .for_each(|(&k, change)| self.terms.coefficients[k] -= change);
        numeric::dot(&score, &change)
    }

    /// Each excess under coefficients fitted without its part of the table. Only the `free`
    /// coefficients are fitted at all.
    pub(crate) fn held_out(&self, free: &[usize]) -> Vec<f64> {
        let (n, size) = (self.rows.len(), self.terms.len());
        let mut excess = self.residuals.excess.clone();
        let folds = if n < 4 * FOLDS { n } else { FOLDS };
        let ranges = || (0..folds).map(|fold| fold * n / folds..(fold + 1) * n / folds);
        let parts: Vec<_> = ranges().map(|range| self.normal_equations(range)).collect();
        for (fold, range) in ranges().enumerate() {
            let others = || parts.iter().enumerate().filter(|part| part.0 != fold);
            let rest = Mat::from_fn(size + 1, size + 1, |a, b| {
                others().map(|part| part.1[(a, b)]).sum::<f64>()
            });
            let change = Normal::new(&rest, free, 0.0).solve(free.iter().map(|&k| rest[(k, size)]));
            for i in range {
                let monomials = free.iter().map(|&k| self.residuals.monomials[k * n + i]);
                excess[i] -= monomials
                    .zip(&change)
                    .map(|(m, change)| m * change)
                    .sum::<f64>();
            }
        }
        excess
    }

    /// Each excess in standard deviations; 0 for a gross error.
    pub(crate) fn standardised(&self) -> Vec<f64> {
        let z = |i: usize| match self.is_gross(i) {
            true => 0.0,
            false => self.residuals.excess[i] / self.noise.variances[i].sqrt(),
        };
        (0..self.rows.len()).map(z).collect()
    }

    pub(crate) fn is_gross(&self, i: usize) -> bool {
        self.noise.weights[i] < 0.5
    }

    /// The share of the rows that count as independent. Errors of arithmetic always are.
    pub(crate) fn independence(&self) -> f64 {
        match self.is_exact() {
            true => 1.0,
            false => successive_independence(&self.standardised()),
        }
    }

    /// Whether the residuals are far below what the digits could show.
    pub(crate) fn is_exact(&self) -> bool {
        mean(self.standardised().iter().map(|z| z * z)) < NEGLIGIBLE
    }

    pub(crate) fn gross_errors(&self) -> usize {
        (0..self.rows.len()).filter(|&i| self.is_gross(i)).count()
    }

    /// Whether it says no more than that a column mostly has one value, and misses the other rows.
    pub(crate) fn is_trivial(&self) -> bool {
        (0..self.rows.width()).any(|j| {
            let unusual =
                |usual: f64| (0..self.rows.len()).filter(move |&i| self.rows.cell(i, j) != usual);
            (self.rows.variable(j).usual).is_some_and(|usual| {
                mean(unusual(usual).map(|i| f64::from(self.is_gross(i)))) > 0.5
            })
        })
    }

    /// Whether the same columns, shuffled independently, seem at least half as near. A high power
    /// is near 0 in most rows of any table, and first-order distances take that for a law.
    pub(crate) fn fits_by_chance(&self) -> bool {
        let rows = thinned(&self.rows, PATTERN_ROWS).shuffled();
        let mixed = Self::at(self.terms.clone(), rows, self.noise.pattern, 0.5);
        let nearness = |fit: &Self| -fit.noise.cost / fit.rows.len() as f64;
        2.0 * nearness(&mixed) > nearness(self)
    }

    /// The number of rows that can tell one law from another. Rounding is not quite even, so no
    /// number of rows shows a difference that is a small part of it.
    pub(crate) fn telling_rows(&self, independence: f64) -> f64 {
        let rows = independence * self.rows.len() as f64;
        match self.noise.pattern.kind != Kind::Stated && self.level_of_rounding() <= ROUNDING_SLACK
        {
            true => rows.min(ROUNDED_ROWS),
            false => rows,
        }
    }

    /// The scatter of the residuals, as a multiple of what the digits and the stated errors explain.
    pub(crate) fn level_of_rounding(&self) -> f64 {
        self.level_against(
            &self
                .residuals
                .variances(&self.rows, Pattern::all(Kind::Stated)),
        )
    }

    /// The scatter of the residuals, as a multiple of that of these variances.
    pub(crate) fn level_against(&self, unit: &[f64]) -> f64 {
        let kept = (0..self.rows.len()).filter(|&i| !self.is_gross(i));
        mean(kept.map(|i| self.residuals.excess[i].powi(2) / unit[i].max(self.residuals.floor[i])))
            .sqrt()
    }
}

/// Residuals up to this multiple of the rounding are explained by it: values are also cut off
/// rather than rounded, or rounded twice.
pub(crate) const ROUNDING_SLACK: f64 = 2.5;
