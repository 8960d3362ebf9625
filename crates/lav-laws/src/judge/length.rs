//! The nats that it takes to say which terms a law has.

use crate::fit::terms::Terms;
use crate::statistics::log_choices;

/// One more column, or one more term that a column occurs in, halves the prior.
const ONE_MORE: f64 = std::f64::consts::LN_2;

/// One more degree quarters it.
const ONE_DEGREE: f64 = 2.0 * ONE_MORE;

/// Which of `width` columns occur, and for each the terms it is in and with what exponents. The
/// order of the terms is free. A linear law has no exponents to tell.
pub(crate) fn structure(terms: &Terms, width: usize) -> f64 {
    let (k, size) = (terms.variables.len(), terms.len());
    // A prior of 1/k(k + 1) on the number of columns, and of about 1/e² on an exponent.
    let columns = log_choices(width, k) + ((k * (k + 1)) as f64 / 2.0).ln();
    if terms.degree() == 1 {
        return columns + 2.0 * ONE_MORE;
    }
    let of_column = |j: usize| {
        let exponents = || {
            terms
                .factors
                .iter()
                .flatten()
                .filter(move |factor| factor.0 == j)
        };
        let count = exponents().count();
        let sizes: f64 = exponents()
            .map(|factor| 0.5 + 1.5 * f64::from(factor.1).ln())
            .sum();
        ONE_MORE * count as f64 + log_choices(size, count) + sizes
    };
    let orders: f64 = (1..=size).map(|i| (i as f64).ln()).sum();
    columns
        + ONE_DEGREE * (terms.degree() - 2) as f64
        + ONE_MORE * size as f64
        + ((0..k).map(of_column).sum::<f64>() - orders).max(0.0)
}
