//! The system to solve, scaled and made square.
//!
//! With more equations than unknowns, each of the n equations of highest degree gets a random
//! combination of the others added. Every isolated solution stays isolated, and the extraneous ones
//! are removed afterwards (Sommese and Wampler, *The Numerical Solution of Systems of Polynomials
//! Arising in Engineering and Science*, section 13.5).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;
use lav_core::sort::Arrange;
use lav_core::{Error, Generator, Result, Seed, ensure};
use lav_poly::{Coefficient, Complex64, Exact, Monomial, Polynomial, Rational, System};

use super::tuning::{MOST_UNKNOWNS, SHORT_HEIGHT, SPARE_DEPTH};
use crate::count::Reduction;
use crate::points::random_unit;
use crate::program::{Factors, Term, terms_of};
use crate::scaling::{rescale, shift, variable_units};

/// Unknowns that belong together.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub variables: Vec<usize>,
    /// Whether they are the coordinates of a projective space.
    pub homogeneous: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Target {
    pub unknowns: usize,
    /// The nonzero equations in the new units, with a chart for each projective space.
    pub polynomials: Vec<Vec<Term>>,
    /// The same coefficients without rounding, unless they were given rounded.
    pub exact: Option<Vec<Vec<Exact>>>,
    /// The [`height`] of the given system.
    pub height: f64,
    /// Whether the given coefficients are real, so that the conjugate of a solution is one too.
    pub real: bool,
    /// A coordinate in the given units is 2 to this power times the one in the new.
    pub units: Vec<f64>,
    /// The combinations of the polynomials that are tracked.
    pub rows: Vec<Vec<Complex64>>,
    pub groups: Vec<Group>,
}

/// The bits of the longest coefficient, once each equation is written in coprime integers. Long
/// coefficients can put a system within about 2 to minus this power of one with other solutions.
pub(crate) fn height<C: Coefficient>(system: &System<C>) -> f64 {
    let bits = |polynomial: &Polynomial<C>| {
        let exact = polynomial.terms().iter().filter_map(|(_, c)| c.exact());
        let parts: Vec<_> = exact
            .flat_map(|c| [c.re, c.im])
            .filter(|x| !x.is_zero())
            .collect();
        let (mut divisor, mut multiple) = (UBig::ZERO, UBig::ONE);
        for x in &parts {
            divisor = x.numerator().unsigned_abs().gcd(&divisor);
            multiple *= x.denominator() / (&multiple).gcd(x.denominator());
        }
        let integer = |x: &Rational| x.numerator() / &divisor * (&multiple / x.denominator());
        parts.iter().map(|x| integer(x).bit_len()).max()
    };
    system
        .polynomials()
        .iter()
        .filter_map(bits)
        .max()
        .unwrap_or(0) as f64
}

pub(crate) fn exactly(z: Complex64) -> Exact {
    let [re, im] = [z.re, z.im].map(|x| Rational::try_from(x).unwrap_or_default());
    Exact { re, im }
}

fn times_power_of_two(c: &Exact, exponent: f64) -> Exact {
    let power = Rational::from(UBig::ONE << exponent.abs() as usize);
    let scale = |x: &Rational| {
        if exponent < 0.0 {
            x / &power
        } else {
            x * &power
        }
    };
    Exact {
        re: scale(&c.re),
        im: scale(&c.im),
    }
}

fn check_groups<C: Coefficient>(system: &System<C>, groups: &[Group]) -> Result<()> {
    let mut taken = vec![false; system.nvars()];
    for Group {
        variables,
        homogeneous,
    } in groups
    {
        for &i in variables {
            ensure!(
                i < taken.len(),
                "a group holds variable {}, but there are {}",
                i + 1,
                taken.len()
            );
            ensure!(
                !std::mem::replace(&mut taken[i], true),
                "{} is in two groups",
                system.variables()[i]
            );
        }
        ensure!(!variables.is_empty(), "a group of variables is empty");
        let degree =
            |(m, _): &(Monomial, C)| variables.iter().map(|&i| m.exponents()[i]).sum::<u32>();
        let is_mixed = |p: &Polynomial<C>| {
            p.terms()
                .iter()
                .any(|term| degree(term) != degree(&p.terms()[0]))
        };
        if let Some(i) = system
            .polynomials()
            .iter()
            .position(is_mixed)
            .filter(|_| *homogeneous)
        {
            let names: Vec<_> = variables
                .iter()
                .map(|&i| system.variables()[i].as_str())
                .collect();
            let part = if names.len() < taken.len() {
                format!(" in {}", names.join(", "))
            } else {
                String::new()
            };
            return Err(Error::Invalid(format!(
                "polynomial {} is not homogeneous{part}, so it has no projective solutions to find",
                i + 1
            )));
        }
    }
    Ok(())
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
        let mut exact = Vec::new();
        polynomials.retain(|terms| !terms.is_empty());
        let given = system.polynomials().iter().filter(|p| !p.is_zero());
        for (terms, given) in polynomials.iter_mut().zip(given.clone()) {
            let exponent = rescale(terms, &units);
            let scaled = |((_, c), term): (&(_, C), &Term)| {
                Some(times_power_of_two(
                    &c.exact()?,
                    exponent + shift(term, &units),
                ))
            };
            exact.push(
                given
                    .terms()
                    .iter()
                    .zip(&*terms)
                    .filter_map(scaled)
                    .collect(),
            );
        }
        let is_real = |(_, c): &(_, C)| {
            c.exact()
                .map_or_else(|| c.to_complex().im == 0.0, |c| c.im.is_zero())
        };
        Ok(Self {
            unknowns,
            polynomials,
            exact: C::from_integer(1).exact().map(|_| exact),
            height: height(system),
            real: given.flat_map(Polynomial::terms).all(is_real),
            units,
            rows: Vec::new(),
            groups: Vec::new(),
        })
    }

    pub(super) fn new<C: Coefficient>(
        system: &System<C>,
        groups: Vec<Group>,
        generator: &mut Generator,
    ) -> Result<Self> {
        let mut target = Self::scaled(system)?;
        check_groups(system, &groups)?;
        for group in groups.iter().filter(|group| group.homogeneous) {
            target.add_hyperplane(&group.variables, generator);
        }
        target.groups = groups;
        target.square_up(generator);
        Ok(target)
    }

    /// The variables of each projective space.
    pub(crate) fn spaces(&self) -> impl Iterator<Item = &[usize]> {
        let homogeneous = self.groups.iter().filter(|group| group.homogeneous);
        homogeneous.map(|group| &group.variables[..])
    }

    /// Adds a random affine equation in these variables.
    pub(crate) fn add_hyperplane(&mut self, variables: &[usize], generator: &mut Generator) {
        let monomials = variables
            .iter()
            .map(|&i| vec![(i as u32, 1)])
            .chain([Vec::new()]);
        let terms: Vec<_> = monomials
            .map(|factors| Term::new(random_unit(generator), factors))
            .collect();
        if let Some(exact) = &mut self.exact {
            exact.push(terms.iter().map(|term| exactly(term.high)).collect());
        }
        self.polynomials.push(terms);
    }

    /// Chooses the rows; none if there are too few equations.
    pub(super) fn square_up(&mut self, generator: &mut Generator) {
        let (m, n) = (self.polynomials.len(), self.unknowns);
        if m > n {
            let mut order: Vec<_> = (0..m).collect();
            order.arrange_by_key(|&i| Reverse(degree(&self.polynomials[i])));
            self.polynomials = order.iter().map(|&i| self.polynomials[i].clone()).collect();
            if let Some(exact) = &mut self.exact {
                *exact = order.iter().map(|&i| exact[i].clone()).collect();
            }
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

    pub(crate) fn is_overdetermined(&self) -> bool {
        self.polynomials.len() > self.unknowns
    }

    /// Each tracked equation in double precision, with its terms sorted.
    pub(super) fn combined(&self) -> Vec<Vec<Term>> {
        let equation = |row: &Vec<Complex64>| {
            let mut sums = BTreeMap::<&Factors, Complex64>::new();
            let weighted = self.polynomials.iter().zip(row);
            for (terms, weight) in weighted.filter(|(_, a)| **a != Complex64::ZERO) {
                for term in terms {
                    *sums.entry(&term.factors).or_default() += weight * term.high;
                }
            }
            let term = |(factors, sum): (&Factors, _)| Term::new(sum, factors.clone());
            sums.into_iter().map(term).collect()
        };
        self.rows.iter().map(equation).collect()
    }

    /// Whether an equation says that a nonzero constant vanishes.
    pub(super) fn is_contradictory(&self) -> bool {
        self.polynomials.iter().any(|terms| degree(terms) == 0)
    }

    /// Whether there are too few equations, or a variable that none of them mentions.
    pub(crate) fn is_underdetermined(&self) -> bool {
        let mut used = vec![false; self.unknowns];
        let factors = self
            .polynomials
            .iter()
            .flatten()
            .flat_map(|term| &term.factors);
        factors.for_each(|&(i, _)| used[i as usize] = true);
        self.rows.is_empty() || used.contains(&false)
    }

    /// Whether verdicts in double precision stand where no exact count is known.
    pub(crate) fn is_short(&self) -> bool {
        self.height <= SHORT_HEIGHT
    }

    /// The bits to which any other verdict must hold.
    pub(crate) fn depth(&self) -> f64 {
        2.0 * self.height + SPARE_DEPTH
    }

    /// The system modulo a prime, if its coefficients are exact.
    pub(crate) fn reduction(&self, seed: Seed) -> Option<Reduction> {
        let (exact, seed) = (self.exact.as_ref()?, seed.derive("count"));
        Some(Reduction::new(
            &self.polynomials,
            exact,
            self.unknowns,
            seed,
        ))
    }

    /// The relative error of the coefficients.
    pub(super) fn coefficient_error(&self) -> f64 {
        f64::EPSILON
            * if self.exact.is_some() {
                f64::EPSILON
            } else {
                1.0
            }
    }
}
