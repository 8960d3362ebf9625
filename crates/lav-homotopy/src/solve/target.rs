//! The system to solve, scaled and made square.
//!
//! With more equations than unknowns, each of the n equations of highest degree gets a random
//! combination of the others added. Every isolated solution stays isolated, and the extraneous ones
//! are removed afterwards (Sommese and Wampler, *The Numerical Solution of Systems of Polynomials
//! Arising in Engineering and Science*, section 13.5).

use std::cmp::Reverse;

use lav_core::{Error, Generator, Result, ensure};
use lav_poly::{Coefficient, Complex64, System};

use crate::scaling::{rescale, variable_units};
use crate::points::random_unit;
use crate::program::{Factors, Term, has_exact_coefficients, terms_of};

/// Each thread keeps eight dense Jacobian matrices and factors them twice per step.
const MOST_UNKNOWNS: usize = 500;

#[derive(Debug, Clone)]
pub(super) struct Target {
    pub unknowns: usize,
    /// The nonzero equations in the new units, with a chart if the system is projective.
    pub polynomials: Vec<Vec<Term>>,
    /// A coordinate in the given units is 2 to this power times the one in the new.
    pub units: Vec<f64>,
    /// The combinations of the polynomials that are tracked.
    pub rows: Vec<Vec<Complex64>>,
    pub projective: bool,
    pub exact: bool,
}

fn degree(terms: &[Term]) -> u32 {
    terms.iter().map(Term::degree).max().unwrap_or(0)
}

impl Target {
    /// The system in good units.
    fn scaled<C: Coefficient>(system: &System<C>) -> Result<Self> {
        let unknowns = system.nvars();
        ensure!(unknowns > 0, "the system has no variables to solve for");
        if unknowns > MOST_UNKNOWNS {
            return Err(Error::TooLarge(format!(
                "the system has {unknowns} variables, and the limit is {MOST_UNKNOWNS}"
            )));
        }
        let mut polynomials: Vec<_> = system.polynomials().iter().map(terms_of).collect();
        for (i, terms) in polynomials.iter().enumerate() {
            ensure!(
                terms
                    .iter()
                    .all(|term| term.high != Complex64::ZERO && term.high.is_finite()),
                "polynomial {} has a coefficient outside the range from 1e-308 to 1e308",
                i + 1
            );
        }
        let units = variable_units(&polynomials, unknowns)?;
        for terms in &mut polynomials {
            rescale(terms, &units);
        }
        let exact = has_exact_coefficients::<C>();
        Ok(Self {
            unknowns,
            polynomials,
            units,
            rows: Vec::new(),

            projective: false,
            exact,
        })
    }

    pub(super) fn new<C: Coefficient>(
        system: &System<C>,
        projective: bool,
        generator: &mut Generator,
    ) -> Result<Self> {
        let mut target = Self::scaled(system)?;
        if projective {
            for (i, polynomial) in system.polynomials().iter().enumerate() {
                ensure!(
                    polynomial.is_homogeneous(),
                    "polynomial {} is not homogeneous, so it has no projective solutions to find",
                    i + 1
                );
            }
            target.projective = true;
            target.add_hyperplane(generator);
        }
        target.polynomials.retain(|terms| !terms.is_empty());
        target.square_up(generator);
        Ok(target)
    }

    /// Adds a random affine equation.
    pub(super) fn add_hyperplane(&mut self, generator: &mut Generator) {
        let monomials = (0..self.unknowns as u32)
            .map(|i| vec![(i, 1)])
            .chain([Vec::new()]);
        self.polynomials.push(
            monomials
                .map(|factors| Term::new(random_unit(generator), factors))
                .collect(),
        );
    }

    /// Chooses the rows; none if there are too few equations.
    pub(super) fn square_up(&mut self, generator: &mut Generator) {
        let (m, n) = (self.polynomials.len(), self.unknowns);
        if m > n {
            self.polynomials.sort_by_key(|terms| Reverse(degree(terms)));
        }
        let size = 1.0 / (m.saturating_sub(n).max(1) as f64).sqrt();
        let mut entry = |i, j| {
            if j < n {
                f64::from(i == j).into()
            } else {
                size * random_unit(generator)
            }
        };
        let count = if m < n { 0 } else { n };
        self.rows = (0..count)
            .map(|i| (0..m).map(|j| entry(i, j)).collect())
            .collect();
    }

    pub(super) fn is_overdetermined(&self) -> bool {
        self.polynomials.len() > self.unknowns
    }

    /// The monomials of each tracked equation.
    pub(super) fn supports(&self) -> Vec<Vec<Factors>> {
        let support = |row: &Vec<Complex64>| {
            let used = self
                .polynomials
                .iter()
                .zip(row)
                .filter(|(_, a)| **a != Complex64::ZERO);
            let mut points: Vec<_> = used
                .flat_map(|(terms, _)| terms)
                .map(|term| &term.factors)
                .collect();
            points.sort_unstable();
            points.dedup();
            points.into_iter().cloned().collect()
        };
        self.rows.iter().map(support).collect()
    }

    /// Whether an equation says that a nonzero constant vanishes.
    pub(super) fn is_contradictory(&self) -> bool {
        self.polynomials.iter().any(|terms| degree(terms) == 0)
    }

    /// Whether there are too few equations, or a variable that none of them mentions.
    pub(super) fn is_underdetermined(&self) -> bool {
        let mut used = vec![false; self.unknowns];
        let factors = self
            .polynomials
            .iter()
            .flatten()
            .flat_map(|term| &term.factors);
        factors.for_each(|&(i, _)| used[i as usize] = true);
        self.rows.is_empty() || used.contains(&false)
    }

    /// The relative error of the coefficients.
    pub(super) fn coefficient_error(&self) -> f64 {
        f64::EPSILON * if self.exact { f64::EPSILON } else { 1.0 }
    }
}
