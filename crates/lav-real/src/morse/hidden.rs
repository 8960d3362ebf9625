//! Loops that hide beside a degenerate singular point.
//!
//! On a hypersurface f = 0, each loop or void holds a critical point of f. So those are solved for
//! with the exact coefficients, and each must be on the variety, clear of it, or among known vertices.

use lav_core::Result;
use lav_core::numeric::{max_abs, normalize};
use lav_core::sort::Arrange;
use lav_poly::{Polynomial, Rational};

use super::critical::CriticalSet;
use super::exact::{is_zero, values};
use crate::local::manifold::Site;
use crate::slice::witness::Effort;
use crate::thresholds::{LOOP_REACH, NECK};

/// Whether a critical point of f that is off the variety, with this value, may lie in a loop that
/// was not seen. Such a loop has a vertex besides the singular point that it hangs from, and the
/// solver can take that vertex for a part of the singular point's multiple solution.
fn is_unexplained(set: &CriticalSet, site: &Site, value: f64) -> bool {
    let (manifold, rounding) = (&set.stratum.manifold, set.stratum.errors.rounding(site));
    let mut point = site.point.clone();
    if manifold.projective {
        normalize(&mut point);
    }
    let gap = |other: &Site| manifold.separation(&point, &other.point);
    let singular = || set.singular.iter().map(|point| gap(&point.site));
    let reach = LOOP_REACH.get() * singular().fold(f64::INFINITY, f64::min);
    let vertices = singular().chain(set.points.iter().map(|point| gap(&point.site)));
    value.abs() <= NECK.get() * rounding
        || value.abs() <= rounding.sqrt() && vertices.filter(|&gap| gap <= reach).count() < 2
}

/// Whether a hypersurface has a small critical value that the vertices do not account for. In
/// projective space the charts of the singular points are searched.
pub(super) fn hides_a_loop(set: &CriticalSet, effort: &Effort) -> Result<bool> {
    let stratum = set.stratum;
    let confirmed = set.singular.iter().filter(|point| point.confirmed);
    let (manifold, Some([f])) = (&stratum.manifold, stratum.exact.as_deref()) else {
        return Ok(false);
    };
    let largest = |x: &[f64]| {
        x.iter()
            .position(|c| c.abs() == max_abs(x))
            .filter(|_| manifold.projective)
    };
    let mut charts: Vec<_> = confirmed.map(|point| largest(&point.site.point)).collect();
    charts.arrange();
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
            if !is_zero(value, &site) && is_unexplained(set, &site, value) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
