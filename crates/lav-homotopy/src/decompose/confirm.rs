//! Checking a decomposition against long exact coefficients.
//!
//! The cascade works with the coefficients rounded. Long ones can put the system so near another that
//! it finds the components of that one. So each slice is counted exactly, and each witness set takes
//! the trace test again in as many bits as the coefficients call for.

use lav_core::Result;
use lav_poly::{Coefficient, Complex64, Exact, Polynomial, System};

use super::component::Component;
use super::result::Decomposition;
use super::tuning::SLICE_COUNT;
use crate::count::Count;
use crate::points::times_power_of_two;
use crate::precise::{Homotopy, trace_is_linear};
use crate::program::Term;
use crate::solve::{Solver, Target, exactly};

/// Marks the decomposition as incomplete if it is not that of the system, whose `target` is given.
pub(super) fn confirm<C: Coefficient>(
    found: &mut Decomposition,
    system: &System<C>,
    solver: &Solver,
    target: Target,
    top_only: bool,
) -> Result<()> {
    let depth = target.depth();
    let mut doubt = miscount(found, solver, target, top_only);
    let reduced = (found.components.iter_mut()).filter(|c| c.dimension > 0 && c.multiplicity == 1);
    for component in reduced {
        if !is_closed(component, system, solver, depth)? {
            (component.trace_passed, found.failed) = (false, found.failed + 1);
            doubt.get_or_insert_with(|| {
                format!(
                    "a witness set of dimension {} fails the trace test in higher precision",
                    component.dimension
                )
            });
        }
    }
    found.stopped = solver.options.control.stopped();
    found.reason = found.stopped.map(|why| why.to_string()).or(doubt.map(|doubt| {
        format!("double precision cannot tell these equations from nearby ones with other components: {doubt}")
    }));
    found.complete = found.reason.is_none();
    Ok(())
}

/// How the number of points on a random slice differs from that of the witness points, if it does.
/// On a slice that also has curves, only the simple points can be counted.
fn miscount(
    found: &Decomposition,
    solver: &Solver,
    mut target: Target,
    top_only: bool,
) -> Option<String> {
    let (seed, control) = (solver.options.seed, &solver.options.control);
    let generator = &mut seed.derive("slices").stream(0);
    let (all, top): (Vec<_>, _) = (
        (0..target.unknowns).collect(),
        found.dimension().unwrap_or(0),
    );
    for dimension in 0..=top {
        if dimension > 0 {
            target.add_hyperplane(&all, generator);
        }
        if top_only && dimension < top {
            continue;
        }
        let here = || found.components.iter().filter(|c| c.dimension == dimension);
        let reduction = target.reduction(seed)?;
        let exact = if dimension < top {
            reduction.simple(SLICE_COUNT, control)
        } else {
            match reduction.count(SLICE_COUNT, control) {
                Count::Finite(mut quotient) => quotient.distinct(SLICE_COUNT, control),
                Count::Infinite => return Some(format!("there is one of dimension above {top}")),
                Count::Unknown => None,
            }
        };
        let counted = here().filter(|c| dimension == top || c.multiplicity == 1);
        let degree: usize = counted.map(|c| c.degree).sum();
        match exact {
            Some(exact) if exact != degree => {
                return Some(format!(
                    "the degrees in dimension {dimension} add up to {exact}, not {degree}"
                ));
            }
            None if dimension > 0 && here().any(|c| c.multiplicity > 1) => {
                return Some(format!(
                    "a multiple one of dimension {dimension} could not be checked"
                ));
            }
            _ => {}
        }
    }
    None
}

impl Solver {
    /// The dimension and the degree of the zero set, each component counted once, from slices counted
    /// modulo a prime. `None` if it is empty, if the count is too dear, and if the coefficients are
    /// rounded or so short that double precision can be trusted.
    #[doc(hidden)]
    pub fn exact_invariants<C: Coefficient>(&self, system: &System<C>) -> Option<(usize, usize)> {
        let (seed, control) = (self.options.seed, &self.options.control);
        let mut target = self
            .target(system)
            .ok()
            .filter(|target| !target.is_short())?;
        let (all, generator) = (
            Vec::from_iter(0..target.unknowns),
            &mut seed.derive("slices").stream(0),
        );
        for dimension in 0..=all.len() {
            if target.polynomials.len() >= all.len() {
                match target.reduction(seed)?.count(SLICE_COUNT, control) {
                    Count::Finite(mut quotient) => {
                        let degree = quotient.distinct(SLICE_COUNT, control)?;
                        return (degree > 0).then_some((dimension, degree));
                    }
                    Count::Infinite => {}
                    Count::Unknown => return None,
                }
            }
            target.add_hyperplane(&all, generator);
        }
        None
    }
}

/// Whether the witness points are those of whole components, to `depth` bits.
fn is_closed<C: Coefficient>(
    component: &Component,
    system: &System<C>,
    solver: &Solver,
    depth: f64,
) -> Result<bool> {
    let n = system.nvars();
    let exact = |p: &Polynomial<C>| p.map(|c| c.exact().unwrap_or_else(|| exactly(c.to_complex())));
    let form = |row: &Vec<Complex64>| {
        let row: Vec<Exact> = row.iter().map(|&a| exactly(a)).collect();
        Polynomial::linear(&row[..n], row[n].clone())
    };
    let equations = system
        .polynomials()
        .iter()
        .map(exact)
        .chain(component.slice.iter().map(form));
    let target = solver.target(&System::new(
        system.variables().to_vec(),
        equations.collect(),
    )?)?;
    // The target ends with the slice, and then with its chart if it has one.
    let last = target.polynomials.len() - 1;
    let chart = target.spaces().next().map(|_| &target.polynomials[last]);
    let moved = last - usize::from(chart.is_some());
    let shift = |row: &Vec<Complex64>| vec![vec![Term::new(row[moved], Vec::new())]];
    let shifts: Vec<_> = target.rows.iter().map(shift).collect();
    let inward = |point: &Vec<Complex64>| {
        let scaled = point
            .iter()
            .zip(&target.units)
            .map(|(&x, unit)| times_power_of_two(x, -unit));
        let mut x: Vec<_> = scaled.collect();
        if let Some(chart) = chart {
            let linear: Complex64 = x.iter().zip(chart).map(|(x, term)| x * term.high).sum();
            x.iter_mut().for_each(|x| *x *= -chart[n].high / linear);
        }
        x
    };
    let points: Vec<_> = component.points.iter().map(inward).collect();
    Ok(target
        .exact
        .as_ref()
        .filter(|_| !shifts.is_empty())
        .is_some_and(|exact| {
            let homotopy = Homotopy::new(&target.polynomials, exact, &target.rows, &shifts);
            trace_is_linear(&homotopy, &points, depth, &solver.options.control)
        }))
}
