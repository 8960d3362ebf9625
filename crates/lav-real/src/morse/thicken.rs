//! A singular compact surface f = 0 in ℝ³, from the smooth surfaces f = ±ε.
//!
//! If f has no critical value in [−ε, ε] but 0, the solid |f| ≤ ε retracts to the surface. Each of
//! its components has one outer boundary, each inner boundary encloses a void, and its first Betti
//! number is the total genus of the boundary (Alexander duality).

use lav_core::Result;
use lav_core::numeric::{dot, max_abs};
use lav_poly::Polynomial;

use super::cells::components;
use super::count::Numbers;
use super::critical::{CriticalSet, inconsistent};
use super::errors::Errors;
use super::stratum::Stratum;
use super::tuning::{HIGHEST_LEVEL, LEVELS, REAL, ROUNDING};
use crate::local::manifold::Manifold;
use crate::slice::witness::{Effort, complexified, real_part};

/// `None` unless the stratum is all of a compact surface in ℝ³.
pub(super) fn numbers(
    set: &mut CriticalSet,
    attempt: u64,
    effort: &Effort,
) -> Result<Option<Numbers>> {
    let (stratum, manifold) = (set.stratum, &set.stratum.manifold);
    let ([f], 3, false) = (
        &manifold.equations[..],
        manifold.width(),
        manifold.projective,
    ) else {
        return Ok(None);
    };
    let level = level(set, f, attempt, effort)?;
    let mut betti = [0; 3];
    for sign in [1.0, -1.0] {
        let shifted = f - &Polynomial::constant(3, sign * level);
        let surface = Manifold::new(manifold.frame.clone(), vec![shifted], false, 2)?;
        let surface = Stratum::bare(surface, Errors::of_rounding(ROUNDING));
        let own = CriticalSet::solve(&surface, set.height.clone(), effort)?;
        if !own.singular.is_empty() {
            return Err(inconsistent("a level set near the surface is singular too"));
        }
        (set.paths, set.failed_paths) =
            (set.paths + own.paths, set.failed_paths + own.failed_paths);
        for component in components(&own, &effort.control)? {
            if !component.closed {
                return Ok(None);
            }
            let summit = &own.points[component.summit].site;
            let outer =
                sign * dot(summit.jacobian.row(0), &own.height.gradient(&summit.point)) > 0.0;
            betti[if outer { 0 } else { 2 }] += 1;
            match 2 - component.euler_characteristic() {
                twice @ 0.. if twice % 2 == 0 => betti[1] += twice as usize / 2,
                _ => {
                    return Err(inconsistent(
                        "a closed surface in space has an impossible Euler characteristic",
                    ));
                }
            }
        }
    }
    if betti[0] == 0 {
        // The level sets of a cone pass outside a small ball.
        return Ok(None);
    }
    if stratum.omits_isolated {
        betti[0] =
            betti[0].saturating_sub(set.singular.iter().filter(|point| point.isolated).count());
    }
    Ok(Some(Numbers::known(&betti, true)))
}

/// An ε above the critical values that are within their errors of zero, and below the others.
fn level(set: &mut CriticalSet, f: &Polynomial, attempt: u64, effort: &Effort) -> Result<f64> {
    let (stratum, manifold) = (set.stratum, &set.stratum.manifold);
    let gradient: Vec<_> = (0..3).map(|i| f.derivative(i)).collect();
    let found = effort.solve(3, gradient)?;
    (set.paths, set.failed_paths) = (
        set.paths + found.paths.tracked,
        set.failed_paths + found.paths.failed,
    );
    let depths = set
        .singular
        .iter()
        .map(|s| max_abs(&s.site.values) + stratum.errors.rounding(&s.site));
    let (mut zero, mut first) = (depths.fold(0.0, f64::max), f64::INFINITY);
    let real = found
        .solutions
        .iter()
        .filter(|s| real_part(&s.point, REAL.sqrt()).is_some());
    // A family of critical points has one value, which any complex point of it shows.
    let complex = complexified(std::slice::from_ref(f)).remove(0);
    for solution in real.chain(&found.non_isolated) {
        let site = manifold.site(solution.point.iter().map(|z| z.re).collect());
        let size = manifold.site(solution.point.iter().map(|z| z.norm()).collect());
        let value = complex.evaluate(&solution.point).norm();
        if value > stratum.errors.bounds(manifold, &site)[0] + stratum.errors.rounding(&size) {
            first = first.min(value);
        } else if solution.real {
            zero = zero.max(value);
        }
    }
    first = first.min(HIGHEST_LEVEL.max(4.0 * zero));
    if first <= zero {
        return Err(inconsistent(
            "the errors hide which critical values of the equation are zero",
        ));
    }
    Ok(zero * (first / zero).powf(LEVELS[attempt as usize % LEVELS.len()]))
}
