//! Whether singular points that floating point shows are so in exact arithmetic.
//!
//! At a singular point known to double precision, the combinations of the equations whose gradients
//! vanish are zero to some thirty digits. But beside a degenerate one, a small loop can hide whose
//! values are all below rounding. On a hypersurface f = 0 it would hold a critical point of f, so
//! those are solved for with the exact coefficients, and each must be on the variety or clear of it.

use lav_core::Result;
use lav_core::numeric::{dot, max_abs};
use lav_poly::{Coefficient, Polynomial, Rational};

use super::stratum::Stratum;
use super::tuning::{EXACTLY_ZERO, LEAST_MAGNITUDE, NECK};
use crate::local::manifold::Site;
use crate::slice::witness::Effort;

fn values(equations: &[Polynomial<Rational>], point: &[f64]) -> Vec<f64> {
    let exact = |x: &f64| Rational::try_from(*x).unwrap_or_default();
    let point: Vec<_> = point.iter().map(exact).collect();
    equations
        .iter()
        .map(|p| p.evaluate(&point).to_complex().re)
        .collect()
}

fn is_zero(value: f64, site: &Site) -> bool {
    value.abs() <= EXACTLY_ZERO * site.magnitude.max(LEAST_MAGNITUDE)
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

/// Whether a hypersurface has a critical value that is below rounding and yet not zero. In projective
/// space the charts of the `singular` points are searched.
pub(super) fn hides_a_loop(
    stratum: &Stratum,
    singular: &[&[f64]],
    effort: &Effort,
) -> Result<bool> {
    let (manifold, Some([f])) = (&stratum.manifold, stratum.exact.as_deref()) else {
        return Ok(false);
    };
    let largest = |x: &&[f64]| {
        x.iter()
            .position(|c| c.abs() == max_abs(x))
            .filter(|_| manifold.projective)
    };
    let mut charts: Vec<_> = singular.iter().map(largest).collect();
    charts.sort_unstable();
    charts.dedup();
    for chart in charts {
        let width = manifold.width();
        let equation = |i: usize| match chart == Some(i) {
            true => &Polynomial::variable(width, i) - &Polynomial::constant(width, Rational::ONE),
            false => f.derivative(i),
        };
        for solution in effort
            .solve(width, (0..width).map(equation).collect())?
            .real()
        {
            let site = manifold.site(solution.point.iter().map(|z| z.re).collect());
            let value = values(std::slice::from_ref(f), &site.point)[0];
            if value.abs() <= NECK * stratum.errors.rounding(&site) && !is_zero(value, &site) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
