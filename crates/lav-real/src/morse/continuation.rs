//! Solving a system built on the equations G, by way of generic equations of the same degrees.
//!
//! With G + R in the place of G, for dense random R, every solution is regular. They are carried
//! along G + tR to t = 0. Special varieties lose many on the way, to infinity or to complex singular
//! points, and the end of such a path is hard to reach. Here it need not be: a path that stalls far
//! from any real point, when G nearly vanishes, is of no account.

use lav_core::Result;
use lav_homotopy::{ParameterHomotopy, PathStatus};
use lav_poly::{Complex64, Monomial, Polynomial, System};

use super::tuning::{HORIZON, NEARLY_ARRIVED};
use crate::slice::witness::{Effort, Vector, gaussian, numbered};

pub(super) type Complex = Polynomial<Complex64>;

/// How a path ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Simple,
    /// At a multiple solution, or on a family of solutions.
    Multiple,
    /// Just short of its end.
    Stalled,
}

#[derive(Default)]
pub(super) struct Ends {
    /// The coordinates that G depends on, for each path with a finite end.
    pub ends: Vec<(Vector, Ending)>,
    pub paths: usize,
    /// Paths that could have been bound for any point.
    pub failed: usize,
}

/// Solves `build(G, n)`, a square system in the first `unknowns` of n variables. The first `width`
/// of those are the variables of `equations`.
pub(super) fn solve(
    equations: &[Complex],
    [width, unknowns]: [usize; 2],
    build: &dyn Fn(Vec<Complex>, usize) -> Vec<Complex>,
    (projective, effort): (bool, &Effort),
) -> Result<Ends> {
    let random = &mut effort.seed.derive("generic").stream(0);
    let dense = |g: &Complex| {
        let monomials = match projective && g.is_homogeneous() {
            true => Monomial::of_degree(width, g.degree()),
            false => Monomial::up_to_degree(width, g.degree()),
        };
        let coefficients = gaussian(random, monomials.len());
        Complex::from_terms(width, monomials.into_iter().zip(coefficients))
    };
    let (noise, places): (Vec<_>, Vec<_>) =
        (equations.iter().map(dense).collect(), (0..width).collect());
    let deformed = |t: Complex| {
        let total = t.nvars();
        let one = |(g, r): (&Complex, &Complex)| {
            &g.relabelled(total, &places) + &(&t * &r.relabelled(total, &places))
        };
        build(equations.iter().zip(&noise).map(one).collect(), total)
    };
    // The count of solutions was within the budget; a start system may need a few times more paths.
    let generous = Effort {
        max_paths: effort.max_paths.saturating_mul(4),
        ..effort.clone()
    };
    let generic = generous.solve(
        unknowns,
        deformed(Complex::constant(unknowns, Complex64::ONE)),
    )?;
    let starts: Vec<_> = generic.solutions.into_iter().map(|s| s.point).collect();
    let family = System::new(
        numbered(unknowns + 1),
        deformed(Complex::variable(unknowns + 1, unknowns)),
    )?;
    let homotopy = ParameterHomotopy::new(&family, unknowns)?.endgame(true);
    let paths = (homotopy.control(effort.control.clone())).track_distinct(
        &starts,
        &[Complex64::ONE],
        &[Complex64::ZERO],
    )?;
    effort.control.check()?;

    let mut found = Ends {
        ends: Vec::new(),
        paths: generic.paths.tracked + paths.len(),
        failed: generic.paths.failed,
    };
    for mut path in paths {
        path.point.truncate(width);
        // On the path G = −tR, so their ratio is what is left of it.
        let size = |all: &[Complex]| {
            all.iter()
                .map(|p| p.evaluate(&path.point).norm())
                .sum::<f64>()
        };
        match path.status {
            PathStatus::Regular => found.ends.push((path.point, Ending::Simple)),
            PathStatus::Singular => found.ends.push((path.point, Ending::Multiple)),
            PathStatus::Diverged => {}
            _ if !projective && path.point.iter().any(|z| z.norm() > HORIZON) => {}
            _ if size(equations) <= NEARLY_ARRIVED * size(&noise) => {
                found.ends.push((path.point, Ending::Stalled))
            }
            _ => found.failed += 1,
        }
    }
    Ok(found)
}
