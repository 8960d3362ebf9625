//! A law against its simpler rivals: a term stays only if it saves more than it costs.

use super::length;
use crate::columns::rows::Rows;
use crate::fit::constants::fitted_cost;
use crate::fit::model::Fit;
use crate::fit::terms::Terms;
use crate::statistics::Normal;

/// Exact rows scatter less than the floor of the errors, but arithmetic still needs this much of it.
const LEAST_VARIANCE: f64 = 1e-2;

/// The terms that earn their place, by Wald's test, or `None` if all do.
fn fewer_terms(fit: &Fit) -> Option<Terms> {
    let (information, size) = (fit.information(), fit.terms.len());
    let variance = (information[(size, size)] / fit.rows.len() as f64).clamp(LEAST_VARIANCE, 1.0)
        / fit.independence();
    let (mut free, mut c) = (fit.unknowns(&information), fit.terms.coefficients.clone());
    let without = |c: &[f64], dropped: usize| {
        Terms::new(
            (0..size)
                .filter(|&k| k != dropped && c[k] != 0.0)
                .map(|k| (fit.terms.powers(k), c[k])),
        )
    };
    let length = |terms: &Terms| length::structure(terms, fit.rows.data.width());
    while free.len() > 1 {
        let normal = Normal::new(&information, &free, 0.0);
        let variances = normal.variances();
        let t = |at: usize| c[free[at]].abs() / (variance * variances[at]).sqrt();
        let at = (0..free.len()).min_by(|&a, &b| t(a).total_cmp(&t(b)))?;
        let (now, then) = (without(&c, size), without(&c, free[at]));
        let saved = now
            .zip(then)
            .map_or(0.0, |(now, then)| length(&now) - length(&then));
        if 0.5 * t(at).powi(2) > saved.max(0.0) + fitted_cost(t(at)) {
            break;
        }
        let response = normal.solve((0..free.len()).map(|i| f64::from(i == at)));
        let shift = c[free[at]] / response[at];
        (free.iter().zip(&response)).for_each(|(&k, change)| c[k] -= shift * change);
        c[free.remove(at)] = 0.0;
    }
    without(&c, size).filter(|terms| terms.len() < size)
}

/// Drops terms and refits, on at most `most` rows, until each one earns its place.
pub(crate) fn prune(mut fit: Fit<'_>, most: usize) -> Fit<'_> {
    while let Some(terms) = fewer_terms(&fit) {
        let rows = Rows::distinct(fit.rows.data, &terms.variables, most);
        fit = Fit::new(terms, rows, Some(fit.noise.pattern));
    }
    fit
}
