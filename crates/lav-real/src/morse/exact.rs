//! Whether singular points that floating point shows are so in exact arithmetic.
//!
//! At a singular point known to double precision, the combinations of the equations whose gradients
//! vanish are zero to some thirty digits.

use lav_core::numeric::dot;
use lav_poly::{Coefficient, Polynomial, Rational};

use super::stratum::Stratum;
use super::tuning::LEAST_MAGNITUDE;
use crate::local::manifold::Site;
use crate::thresholds::EXACTLY_ZERO;

pub(super) fn values(equations: &[Polynomial<Rational>], point: &[f64]) -> Vec<f64> {
    let exact = |x: &f64| Rational::try_from(*x).unwrap_or_default();
    let point: Vec<_> = point.iter().map(exact).collect();
    equations
        .iter()
        .map(|p| p.evaluate(&point).to_complex().re)
        .collect()
}

pub(super) fn is_zero(value: f64, site: &Site) -> bool {
    value.abs() <= EXACTLY_ZERO.get() * site.magnitude.max(LEAST_MAGNITUDE)
}

/// Whether these combinations of the equations vanish at the site.
pub(super) fn vanish<'a>(
    stratum: &Stratum,
    site: &Site,
    mut combinations: impl Iterator<Item = &'a [f64]>,
) -> bool {
    stratum.exact.as_ref().is_some_and(|equations| {
        let values = values(equations, &site.point);
        combinations.all(|u| is_zero(dot(u, &values), site))
    })
}
