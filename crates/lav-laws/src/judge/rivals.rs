//! Explanations other than the law: mere correlation, a trajectory, and a smooth relation that the
//! law only approximates.

use lav_core::numeric::quantile_of;

use super::accepted::Accepted;
use super::gain::{Gain, cell_likelihood, with_gross_errors};
use crate::columns::marginal::Marginal;
use crate::columns::rows::Rows;
use crate::fit::constants::{Coefficients, fitted_cost};
use crate::fit::model::Fit;
use crate::fit::terms::Terms;
use crate::statistics::{Regression, mean};

/// A rival's gain per row, and the nats that its coefficients cost.
pub(crate) struct Rival {
    pub(crate) per_row: f64,
    pub(crate) cost: f64,
}

/// The coded column as a linear function of the law's others: in their values, in their logarithms,
/// and in their ranks (a Gaussian copula).
pub(crate) fn correlations(
    fit: &Fit,
    gain: &Gain,
    accepted: &Accepted,
    independence: f64,
) -> Vec<Rival> {
    let (data, places) = (fit.rows.data, &fit.rows.places);
    let values = |j: usize| data.values(j, places);
    let mut others = accepted.involved(&fit.rows.variables);
    others.retain(|&j| j != gain.coded && values(j).iter().all(|x| !x.is_nan()));
    let (y, units) = (values(gain.coded), &data.variables[gain.coded].units);
    let weights = |usable: &dyn Fn(usize) -> bool| -> Vec<f64> {
        (0..places.len())
            .map(|i| if usable(i) { fit.noise.weights[i] } else { 0.0 })
            .collect()
    };
    let rival = |line: &Regression, ratio: &dyn Fn(usize) -> f64| Rival {
        per_row: with_gross_errors((0..places.len()).map(ratio)),
        cost: line
            .t_values
            .iter()
            .map(|t| fitted_cost(t * independence.sqrt()))
            .sum(),
    };
    let mut rivals = Vec::new();

    let scores = gain.marginal.scores();
    let regressors: Vec<_> = others
        .iter()
        .map(|&j| data.marginal(j, places).scores())
        .collect();
    let line = Regression::new(&regressors, &scores, &weights(&|i| !y[i].is_nan()));
    let squares = |i: usize| scores[i].powi(2) - (line.residuals[i] / line.deviation).powi(2);
    rivals.push(rival(&line, &|i| 0.5 * squares(i) - line.deviation.ln()));

    let logs = |values: Vec<f64>| values.iter().map(|x| x.abs().ln()).collect::<Vec<_>>();
    let (regressors, response): (Vec<_>, _) = (
        others.iter().map(|&j| logs(values(j))).collect(),
        logs(y.clone()),
    );
    let is_finite =
        |i: usize| response[i].is_finite() && regressors.iter().all(|x| x[i].is_finite());
    let line = Regression::new(&regressors, &response, &weights(&is_finite));
    let positive = mean(y.iter().map(|&y| f64::from(y > 0.0)));
    rivals.push(rival(&line, &|i| {
        let sign = if y[i] > 0.0 { positive } else { 1.0 - positive };
        let unit = units[places[i]] / y[i].abs();
        let ratio = cell_likelihood(line.residuals[i], line.deviation, unit)
            + sign.ln()
            + gain.marginal.cost[i];
        if is_finite(i) { ratio } else { 0.0 }
    }));

    // The linear rival has the law's own freedom in its errors.
    let regressors: Vec<_> = others.iter().map(|&j| values(j)).collect();
    let line = Regression::new(&regressors, &y, &weights(&|i| !y[i].is_nan()));
    let slopes = others
        .iter()
        .map(|&j| vec![(j, 1)])
        .chain([Vec::new()])
        .zip(line.slopes);
    if let Some(terms) = Terms::new(slopes.chain([(vec![(gain.coded, 1)], -1.0)])) {
        let rows = Rows::at(
            data,
            &terms.variables,
            (places.iter().zip(&y))
                .filter(|(_, y)| !y.is_nan())
                .map(|(&i, _)| i)
                .collect(),
        );
        let linear = Fit::new(terms, rows, None);
        if let Some(own) = Gain::new(&linear, &linear.residuals.excess, accepted) {
            rivals.push(Rival {
                per_row: own.per_row,
                cost: Coefficients::unsimplified_cost(&linear, independence),
            });
        }
    }
    rivals.retain(|rival| !rival.per_row.is_nan() && rival.cost.is_finite());
    rivals
}

/// The nats per row by which the law predicts some column better than the two rows before do, if the
/// rows follow a path.
pub(crate) fn beyond_trajectory(fit: &Fit) -> f64 {
    let rows = &fit.rows;
    let kept = || (2..rows.len()).filter(|&i| !fit.is_gross(i));
    let of_column = |j: usize| {
        let [x, units, slopes] = [&rows.cells, &rows.units, &fit.residuals.gradients]
            .map(|matrix| rows.column(matrix, j));
        let extrapolated = mean(kept().map(|i| {
            (x[i] - 2.0 * x[i - 1] + x[i - 2])
                .abs()
                .max(0.25 * units[i])
        }));
        let misses = kept().map(|i| {
            (fit.residuals.excess[i] / slopes[i])
                .abs()
                .max(0.25 * units[i])
        });
        (extrapolated / quantile_of(misses, 0.5)).ln()
    };
    (0..rows.width()).map(of_column).fold(f64::MIN, f64::max)
}

/// ln of the scatter that a linear law would have among unrelated columns, over the one it has.
pub(crate) fn steadiness(fit: &Fit) -> f64 {
    let rows = &fit.rows;
    let part =
        |j: usize| (rows.column(&fit.residuals.gradients, j)[0] * rows.variable(j).spread).powi(2);
    0.5 * ((0..rows.width()).map(part).sum::<f64>()
        / quantile_of(fit.noise.variances.iter().copied(), 0.5))
    .ln()
}

/// How much of the residuals is a smooth function of the position on the law.
pub(crate) struct Smoothness {
    /// The share of their variance, less what as many random functions would explain.
    pub(crate) share: f64,
    /// Whether that is more than chance.
    pub(crate) is_significant: bool,
}

/// The most smooth functions that are tried, and the rows that each needs.
const MOST_FUNCTIONS: usize = 60;
const ROWS_PER_FUNCTION: usize = 5;
const HIGHEST_ORDER: usize = 12;

/// Regresses the residuals on Chebyshev polynomials in the ranks of the feet, and on products of two such. The
/// feet lie on the law, so unlike the rows they hold no trace of the errors.
pub(crate) fn smoothness(fit: &Fit, independence: f64) -> Smoothness {
    let (n, k) = (fit.rows.len(), fit.rows.width());
    let polynomials = |j: usize| {
        let ranks = Marginal::new(
            fit.rows.column(&fit.residuals.feet, j),
            &vec![f64::MIN_POSITIVE; n],
        )
        .rank;
        let mut all = vec![
            vec![1.0; n],
            ranks.iter().map(|rank| 2.0 * rank - 1.0).collect(),
        ];
        for order in 2..=HIGHEST_ORDER {
            all.push(
                (0..n)
                    .map(|i| 2.0 * all[1][i] * all[order - 1][i] - all[order - 2][i])
                    .collect(),
            );
        }
        all
    };
    let chebyshev: Vec<_> = (0..k).map(polynomials).collect();
    // Two columns that a law ties are functions of each other, and their products add nothing.
    let pairs = move |order: usize| {
        let columns = (0..k)
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter(move |_| k > 2);
        columns.flat_map(move |(a, b)| (1..order).map(move |part| (a, part, b, order - part)))
    };
    let orders = (1..=HIGHEST_ORDER)
        .flat_map(|order| (0..k).map(move |j| (j, order, j, 0)).chain(pairs(order)));
    let function = |(a, p, b, q): (usize, usize, usize, usize)| -> Vec<f64> {
        chebyshev[a][p]
            .iter()
            .zip(&chebyshev[b][q])
            .map(|(x, y)| x * y)
            .collect()
    };
    let functions: Vec<_> = orders
        .take(MOST_FUNCTIONS.min(n / ROWS_PER_FUNCTION))
        .map(function)
        .collect();
    let weights: Vec<_> = (0..n).map(|i| f64::from(!fit.is_gross(i))).collect();
    let z = fit.standardised();
    let [before, after] =
        [&[][..], &functions].map(|functions| Regression::new(functions, &z, &weights).deviation);
    let share = Some(1.0 - (after / before).powi(2))
        .filter(|share| share.is_finite())
        .unwrap_or(0.0);
    // n times the share is a centred χ², whose tail beyond this is under 10⁻³.
    let chance = 3.1 * (2.0 * functions.len() as f64).sqrt() + 7.0;
    Smoothness {
        share,
        is_significant: share * n as f64 * independence > chance,
    }
}
