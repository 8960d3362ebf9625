//! A system as forms in well-scaled homogeneous coordinates.

use std::sync::Arc;

use lav_core::sort::Arrange;
use lav_core::{Error, Result, ensure};
use lav_poly::{Coefficient, Complex64, Monomial, System};

use super::tuning::MAX_VARIABLES;
use crate::points::times_power_of_two;
use crate::program::{Term, terms_of};
use crate::scaling::{rescale, variable_units};
use crate::witness::forms::Form;
use crate::witness::vector::{Vector, norm, unit};

/// The passage between the user's coordinates and unit vectors. If affine, these have one more entry.
#[derive(Debug)]
pub(super) struct Chart {
    /// Variable j is measured in units of 2 to this power.
    units: Vec<f64>,
    pub(super) projective: bool,
}

impl Chart {
    pub(super) fn variables(&self) -> usize {
        self.units.len()
    }

    /// The number of homogeneous coordinates.
    pub(super) fn nvars(&self) -> usize {
        self.units.len() + usize::from(!self.projective)
    }

    fn convert(&self, x: &[Complex64], sign: f64) -> Vector {
        x.iter()
            .zip(&self.units)
            .map(|(&x, unit)| times_power_of_two(x, sign * unit))
            .collect()
    }

    pub(super) fn inward(&self, point: &[Complex64]) -> Vector {
        let mut x = self.convert(point, -1.0);
        x.resize(self.nvars(), Complex64::ONE);
        let largest = x.iter().map(Complex64::l1_norm).fold(0.0, f64::max);
        unit(x.iter().map(|x| x / largest).collect())
    }

    /// The user's point; if projective, with largest coordinate 1. Further entries of `x` are ignored.
    pub(super) fn outward(&self, x: &[Complex64]) -> Vector {
        let point = self.convert(x, 1.0);
        let divisor = if self.projective {
            point
                .iter()
                .copied()
                .max_by(|a, b| a.norm().total_cmp(&b.norm()))
        } else {
            x.get(self.variables()).copied()
        };
        point
            .iter()
            .map(|x| x.fdiv(divisor.unwrap_or(Complex64::ONE)))
            .collect()
    }

    /// A linear form as the user's coefficients, followed by the constant term.
    pub(super) fn form_outward(&self, form: &[Complex64]) -> Vector {
        let mut coefficients = self.convert(form, -1.0);
        coefficients.push(form.get(self.variables()).copied().unwrap_or_default());
        coefficients
    }
}

pub(super) struct Problem {
    pub(super) chart: Arc<Chart>,
    /// The nonzero equations by falling degree, with coefficient vectors of length 1.
    pub(super) forms: Vec<Form>,
}

/// The same form with a coefficient vector of length 1.
pub(super) fn normalized(form: &Form) -> Form {
    let coefficients: Vector = form.terms().iter().map(|term| term.1).collect();
    form.scaled(&norm(&coefficients).recip().into())
}

impl Problem {
    pub(super) fn new<C: Coefficient>(system: &System<C>, projective: bool) -> Result<Self> {
        let n = system.nvars();
        ensure!(n > 0, "the system has no variables");
        if n > MAX_VARIABLES {
            return Err(Error::TooLarge(format!(
                "the system has {n} variables; decomposition takes at most {MAX_VARIABLES}"
            )));
        }
        for (i, polynomial) in system.polynomials().iter().enumerate() {
            ensure!(
                !projective || polynomial.is_homogeneous(),
                "polynomial {} is not homogeneous, so it has no projective zero set",
                i + 1
            );
        }
        let nonzero = system.polynomials().iter().filter(|p| !p.is_zero());
        let mut polynomials: Vec<_> = nonzero.map(terms_of).collect();
        let units = variable_units(&polynomials, n)?;
        let monomial = |term: &Term| {
            let mut exponents = vec![0; n];
            term.factors
                .iter()
                .for_each(|&(j, e)| exponents[j as usize] = e);
            (Monomial::new(exponents), term.high)
        };
        let form = |terms: &mut Vec<Term>| {
            rescale(terms, &units);
            let polynomial = normalized(&Form::from_terms(n, terms.iter().map(monomial)));
            if projective {
                polynomial
            } else {
                polynomial.homogenized()
            }
        };
        let mut forms: Vec<_> = polynomials.iter_mut().map(form).collect();
        forms.arrange_by_key(|form| std::cmp::Reverse(form.degree()));
        Ok(Self {
            chart: Arc::new(Chart { units, projective }),
            forms,
        })
    }
}
