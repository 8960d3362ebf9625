//! Holding what double precision found against an exact count.
//!
//! Long coefficients can put a system so near another that rounding merges two sheets into one, or
//! shrinks a small oval to a point.

use lav_homotopy::Solver;
use lav_poly::{Coefficient, System};

use super::locator::Locator;
use super::variety::RealVariety;

/// How `variety` differs from the zeros of the equations as they are written, if it does.
pub(super) fn discrepancy<C: Coefficient>(
    variety: &RealVariety,
    system: &System<C>,
    locator: &Locator,
) -> Option<String> {
    if locator.near.is_some() || locator.witness.is_some() || !variety.manifold.is_exact() {
        return None;
    }
    let solver = Solver::new()
        .projective(locator.projective)
        .seed(locator.effort.seed);
    let solver = solver.control(locator.effort.control.clone());
    let (dimension, found) = (variety.dimension(), variety.degree());
    let (top, degree) = solver.exact_invariants(system)?;
    let how = match system.polynomials() {
        _ if top == dimension && degree > found => format!("the degree is {degree}, not {found}"),
        // The real points of a hypersurface that have a lower dimension are singular.
        [f] if top > dimension && found > 0 && locator.dimension.is_none() => {
            let all = (0..system.nvars())
                .map(|j| f.derivative(j))
                .chain([f.clone()]);
            let singular = System::new(system.variables().to_vec(), all.collect()).ok()?;
            let is_fewer = solver
                .exact_invariants(&singular)
                .is_some_and(|exact| exact < (dimension, found));
            is_fewer
                .then_some("some of the real points only seem to be singular")?
                .into()
        }
        _ => return None,
    };
    Some(format!(
        "double precision cannot tell these equations from nearby ones, so the result may be of those: {how}"
    ))
}
