//! The solutions of a family at random complex parameters.

use lav_core::{Error, Result, numeric};
use lav_poly::{Complex64, Monomial, Polynomial};

use super::template::{Template, solve_target};
use super::tuning::{COUNT_STEPS, MODULI};
use crate::count::Reduction;
use crate::monodromy::traced_fibre;
use crate::points::random_unit;
use crate::points::times_power_of_two;
use crate::program::{Term, dense, terms_of};
use crate::scaling::rescale;
use crate::solve::{Solver, Target};
use crate::start::Start;

/// What holds for almost all values of a family's parameters.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct GenericMember {
    /// The number of distinct isolated solutions.
    pub count: usize,
    /// Whether there are no others.
    pub complete: bool,
    /// Why there may be, in words.
    pub reason: Option<String>,
    /// How they were found.
    pub start: Start,
    /// With monodromy, whether the trace test passed.
    pub trace_passed: Option<bool>,
}

/// The generic member, with its scaled solutions if they can serve as starts.
type Solved = (GenericMember, Option<Vec<Vec<Complex64>>>);

impl GenericMember {
    /// A complete member with its solutions, for sending between processes without loss.
    pub(super) fn to_words(&self, points: &[Vec<Complex64>]) -> Vec<u64> {
        let numbers = points
            .iter()
            .flatten()
            .flat_map(|z| [z.re, z.im].map(f64::to_bits));
        [self.start as u64, self.trace_passed.map_or(2, u64::from)]
            .into_iter()
            .chain(numbers)
            .collect()
    }

    pub(super) fn from_words(words: &[u64], unknowns: usize) -> Result<Solved> {
        use Start::{Auto, Monodromy, Multihomogeneous, Polyhedral, TotalDegree};
        let damaged = || Error::Invalid("the generic solutions belong to another family".into());
        let header = words
            .split_first_chunk()
            .filter(|(_, rest)| rest.len() % (2 * unknowns) == 0);
        let (&[start, trace], numbers) = header.ok_or_else(damaged)?;
        let number =
            |pair: &[u64]| Complex64::new(f64::from_bits(pair[0]), f64::from_bits(pair[1]));
        let points: Vec<Vec<_>> = numbers
            .chunks(2 * unknowns)
            .map(|point| point.chunks(2).map(number).collect())
            .collect();
        let mut kinds = [Auto, TotalDegree, Polyhedral, Multihomogeneous, Monodromy].into_iter();
        let member = Self {
            count: points.len(),
            complete: true,
            reason: None,
            start: kinds
                .find(|&kind| kind as u64 == start)
                .ok_or_else(damaged)?,
            trace_passed: (trace < 2).then_some(trace == 1),
        };
        Ok((member, Some(points)))
    }
}

/// The family in units that bring its generic member's coefficients near 1.
#[derive(Debug)]
pub(super) struct Scaled {
    pub target: Target,
    /// The equations in unknowns and parameters.
    pub polynomials: Vec<Vec<Term>>,
    /// A parameter is 2 to this power times its scaled value.
    pub units: Vec<f64>,
    /// The scaled generic parameters.
    pub generic: Vec<Complex64>,
}

impl Scaled {
    pub(super) fn new(template: &Template, solver: &Solver, rows: &[&[f64]]) -> Result<Self> {
        let unit = |k: usize| {
            let mut sizes: Vec<_> = rows
                .iter()
                .map(|row| row[k].abs())
                .filter(|&size| size > 0.0)
                .collect();
            numeric::median(&mut sizes).map_or(0.0, |size| size.log2().round())
        };
        let units: Vec<_> = (0..template.parameters().len()).map(unit).collect();
        let generator = &mut solver.options.seed.derive("parameters").stream(0);
        let generic: Vec<_> = units
            .iter()
            .map(|_| random_unit(generator) * generator.between(MODULI[0], MODULI[1]))
            .collect();
        let values: Vec<_> = generic
            .iter()
            .zip(&units)
            .map(|(&z, &unit)| times_power_of_two(z, unit))
            .collect();
        let target = template.generic_target(solver, &values)?;
        let all_units = [&target.units[..], &units].concat();
        let nonzero = template
            .system
            .polynomials()
            .iter()
            .filter(|p| !p.is_zero());
        let mut polynomials: Vec<_> = nonzero.map(terms_of).collect();
        for terms in &mut polynomials {
            rescale(terms, &all_units);
        }
        Ok(Self {
            target,
            polynomials,
            units,
            generic,
        })
    }

    /// Whether paths can lead from one member to another: in an affine space, one equation per unknown.
    pub(super) fn is_square(&self) -> bool {
        self.polynomials.len() == self.target.unknowns && self.target.spaces().next().is_none()
    }

    pub(super) fn solve(&self, solver: &Solver) -> Result<Solved> {
        let start = solver.options.start;
        let found = match start {
            Start::Monodromy if self.is_square() => return self.by_monodromy(solver),
            _ => solve_target(solver, self.target.clone()),
        };
        let found = match found {
            Err(Error::TooLarge(_)) if start == Start::Auto && self.is_square() => {
                return self.by_monodromy(solver);
            }
            other => other?,
        };
        let scale = |(&x, &unit): (&Complex64, &f64)| times_power_of_two(x, -unit);
        let points = found
            .solutions
            .iter()
            .map(|s| s.point.iter().zip(&self.target.units).map(scale).collect());
        let are_simple = found
            .solutions
            .iter()
            .all(|s| !s.singular && s.digits.is_none());
        let starts = (self.is_square() && are_simple).then(|| points.collect());
        let member = GenericMember {
            count: found.solutions.len(),
            complete: found.complete,
            reason: found.reason,
            start: found.start,
            trace_passed: None,
        };
        Ok((member, starts))
    }

    /// Whether each equation has a term that is a parameter alone, which occurs nowhere else. The
    /// family is then a graph over the other variables, and so irreducible.
    fn is_graph(&self) -> bool {
        let uses = |p: u32| {
            self.polynomials
                .iter()
                .flatten()
                .filter(|term| term.factors.iter().any(|f| f.0 == p))
                .count()
        };
        let is_own = |term: &Term| matches!(term.factors[..], [(p, 1)] if p as usize >= self.target.unknowns && uses(p) == 1);
        self.polynomials
            .iter()
            .all(|terms| terms.iter().any(is_own))
    }

    fn by_monodromy(&self, solver: &Solver) -> Result<Solved> {
        let (options, target) = (&solver.options, &self.target);
        let width = target.unknowns + self.units.len();
        let term = |term: &Term| {
            let exponents: Vec<_> = dense(&term.factors, width)
                .iter()
                .map(|&e| e as u32)
                .collect();
            (Monomial::new(exponents), term.high)
        };
        let equations: Vec<_> = self
            .polynomials
            .iter()
            .map(|terms| Polynomial::from_terms(width, terms.iter().map(term)))
            .collect();
        let fibre = traced_fibre(
            &equations,
            &self.generic,
            options.max_paths as usize,
            options.seed,
            &options.control,
        )?;
        let fibre = fibre.ok_or_else(|| Error::Numerical("monodromy found no simple solution to start from, for any values of the parameters".into()))?;
        let count = |reduction: Reduction| reduction.count(COUNT_STEPS, &options.control).total();
        let found = fibre.points.len();
        let reason = match target.reduction(options.seed).and_then(count) {
            Some(total) if total == found => None,
            Some(total) => Some(format!("monodromy reached {found} of the {total} generic solutions; another start finds all")),
            None if !fibre.passed => Some("monodromy ended before the trace test passed".into()),
            None if self.is_graph() => None,
            None => Some("the trace test shows that monodromy found one whole component of the family, but there may be others".into()),
        };
        let member = GenericMember {
            count: found,
            complete: reason.is_none(),
            reason,
            start: Start::Monodromy,
            trace_passed: Some(fibre.passed),
        };
        Ok((member, Some(fibre.points)))
    }
}
