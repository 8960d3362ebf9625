//! The exact number of solutions, from a Gröbner basis modulo a random prime.
//!
//! If the solutions are finitely many, the monomials that no leading monomial divides are as many as
//! they are, with multiplicities. Multiplication by a random linear form has its values at the
//! solutions as eigenvalues (Stickelberger), so its minimal polynomial has one distinct root for each
//! distinct solution. That polynomial comes from a Krylov sequence (Wiedemann, *Solving Sparse Linear
//! Equations over Finite Fields*). All but finitely many primes give the answer over ℂ.

use std::collections::{BTreeMap, BTreeSet};

use lav_core::{Control, Generator, Result, Seed};
use lav_poly::modular::{Budget, Field, GroebnerBasis, Residues, divides};
use lav_poly::{Exact, Rational};

use crate::program::{Term, dense};

const TASK: &str = "counting the solutions";

pub(crate) enum Count {
    Finite(Box<Quotient>),
    /// There is a curve or a larger set of solutions.
    Infinite,
    /// The budget was too small.
    Unknown,
}

/// The polynomial ring modulo an ideal with finitely many zeros.
pub(crate) struct Quotient {
    basis: GroebnerBasis,
    standard: Vec<Vec<u32>>,
    field: Field,
    generator: Generator,
}

/// The polynomials modulo the prime; `None` if it has no √−1 or divides part of a coefficient.
fn residues(
    polynomials: &[Vec<Term>],
    exact: &[Vec<Exact>],
    n: usize,
    field: Field,
) -> Option<Vec<Residues>> {
    if field.prime % 4 != 1 {
        return None;
    }
    let mut fourth_roots = (2..field.prime).map(|a| field.pow(a, field.prime / 4));
    let unit = fourth_roots.find(|&root| field.mul(root, root) == field.prime - 1)?;
    let part = |x: &Rational| {
        if x.is_zero() {
            Some(0)
        } else {
            field.fraction(x)
        }
    };
    let term = |(term, c): (&Term, &Exact)| {
        let value = field.reduce(field.accumulate(part(&c.re)?.into(), unit, part(&c.im)?));
        let exponents = dense(&term.factors, n).iter().map(|&e| e as u32).collect();
        (value != 0).then_some((exponents, value))
    };
    let polynomial =
        |(terms, exact): (&Vec<Term>, &Vec<Exact>)| terms.iter().zip(exact).map(term).collect();
    polynomials.iter().zip(exact).map(polynomial).collect()
}

/// A system modulo a random prime. Its counts take at most so many steps of about a nanosecond.
pub(crate) struct Reduction {
    polynomials: Vec<Residues>,
    unknowns: usize,
    field: Field,
    seed: Seed,
}

impl Reduction {
    /// The polynomials with the monomials of `polynomials` and the coefficients `exact`.
    pub(crate) fn new(
        polynomials: &[Vec<Term>],
        exact: &[Vec<Exact>],
        unknowns: usize,
        seed: Seed,
    ) -> Self {
        let reduce = |field| {
            let polynomials = residues(polynomials, exact, unknowns, field)?;
            Some(Self {
                polynomials,
                unknowns,
                field,
                seed,
            })
        };
        (Field::random(seed).find_map(reduce))
            .expect("all but finitely many primes of the form 4k + 1 serve")
    }

    /// Counts all solutions.
    pub(crate) fn count(&self, steps: f64, control: &Control) -> Count {
        let (budget, n) = (&mut Budget::new(TASK, steps as u64, control), self.unknowns);
        let mut count = || -> Result<Count> {
            let basis = GroebnerBasis::new(n, &self.polynomials, self.field, budget)?;
            let Some(standard) = standard_monomials(&basis.leading_monomials(), n, budget)? else {
                return Ok(Count::Infinite);
            };
            Ok(Count::Finite(Box::new(Quotient {
                basis,
                standard,
                field: self.field,
                generator: self.seed.derive("form").stream(0),
            })))
        };
        count().unwrap_or(Count::Unknown)
    }

    /// The number of simple solutions, whatever curves lie beside them. They are those at which
    /// R·J·v = b can be solved for v, with J the Jacobian matrix, for two random choices of R and b.
    /// One would not do: on a set of dimension d the rank drops by at least d, so that each choice
    /// sets at least d conditions, and it takes more than d to leave no point.
    pub(crate) fn simple(&self, steps: f64, control: &Control) -> Option<usize> {
        let n = self.unknowns;
        if self.polynomials.len() < n {
            return Some(0);
        }
        let generator = &mut self.seed.derive("simple").stream(0);
        let widen =
            |(exponents, c): &(Vec<u32>, u32)| ([exponents, &vec![0; 2 * n][..]].concat(), *c);
        let given: Vec<Residues> = (self.polynomials.iter())
            .map(|p| p.iter().map(widen).collect())
            .collect();
        let mut polynomials = given.clone();
        for (first, row) in [n, 2 * n]
            .into_iter()
            .flat_map(|v| (0..n).map(move |row| (v, row)))
        {
            let combined = [&given[row]].into_iter().chain(&given[n..]);
            polynomials.push(self.derivative_condition(combined, first, generator));
        }
        let lifted = Self {
            polynomials,
            unknowns: 3 * n,
            ..*self
        };
        lifted.count(steps, control).total()
    }

    /// A random constant plus the derivative of a random combination of the polynomials, along the
    /// vector of the variables from `first` on.
    fn derivative_condition<'a>(
        &self,
        polynomials: impl Iterator<Item = &'a Residues>,
        first: usize,
        generator: &mut Generator,
    ) -> Residues {
        let (n, field) = (self.unknowns, self.field);
        let mut terms = BTreeMap::from([(vec![0; 3 * n], random_unit(generator, field))]);
        for polynomial in polynomials {
            let weight = random_unit(generator, field);
            for (exponents, c) in polynomial {
                for i in (0..n).filter(|&i| exponents[i] > 0) {
                    let mut monomial = times_variable(exponents, first + i);
                    monomial[i] -= 1;
                    let (sum, slope) = (
                        terms.entry(monomial).or_default(),
                        field.mul(*c, exponents[i]),
                    );
                    *sum = field.reduce(field.accumulate((*sum).into(), weight, slope));
                }
            }
        }
        terms.into_iter().filter(|term| term.1 != 0).collect()
    }
}

fn random_unit(generator: &mut Generator, field: Field) -> u32 {
    1 + generator.below(field.prime as usize - 1) as u32
}

impl Count {
    /// The number of solutions with multiplicities, if it is known and finite.
    pub(crate) fn total(&self) -> Option<usize> {
        match self {
            Self::Finite(quotient) => Some(quotient.standard.len()),
            _ => None,
        }
    }
}

fn times_variable(monomial: &[u32], i: usize) -> Vec<u32> {
    let mut product = monomial.to_vec();
    product[i] += 1;
    product
}

/// The monomials that no lead divides; `None` if they are infinitely many.
fn standard_monomials(
    leads: &[Vec<u32>],
    n: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Vec<u32>>>> {
    let has_power_of = |i: usize| leads.iter().any(|lead| lead.iter().sum::<u32>() == lead[i]);
    if !(0..n).all(has_power_of) {
        return Ok(None);
    }
    let (mut all, mut level) = (Vec::new(), BTreeSet::from([vec![0; n]]));
    while !level.is_empty() {
        budget.spend(level.len() * (200 + 3 * leads.len()))?;
        level.retain(|monomial| !leads.iter().any(|lead| divides(lead, monomial)));
        let next = level
            .iter()
            .flat_map(|m| (0..n).map(|i| times_variable(m, i)))
            .collect();
        all.extend(std::mem::replace(&mut level, next));
    }
    Ok(Some(all))
}

impl Quotient {
    /// The number of distinct solutions; `None` if that takes more than so many steps.
    pub(crate) fn distinct(&mut self, steps: f64, control: &Control) -> Option<usize> {
        let budget = &mut Budget::new(TASK, steps as u64, control);
        let (field, size) = (self.field, self.standard.len());
        let Some(n) = self.standard.first().map(Vec::len) else {
            return Some(0);
        };
        budget.spend(size.saturating_pow(3)).ok()?;
        let mut random = |count: usize| -> Vec<u32> {
            (0..count)
                .map(|_| random_unit(&mut self.generator, field))
                .collect()
        };
        let (form, mut vector) = (random(n), random(size));
        let products: Vec<Residues> = (self.standard.iter())
            .map(|monomial| {
                (0..n)
                    .map(|i| (times_variable(monomial, i), form[i]))
                    .collect()
            })
            .collect();
        let matrix = self
            .basis
            .normal_forms(&products, &self.standard, budget)
            .ok()?;
        // A random functional at the powers of the form. The first standard monomial is 1.
        let mut sequence = Vec::new();
        for _ in 0..2 * size {
            control.check().ok()?;
            sequence.push(vector[0]);
            vector = matrix.iter().map(|row| field.dot(row, &vector)).collect();
        }
        let minimal = recurrence(&sequence, field);
        let derivative = (1..minimal.len())
            .map(|k| field.mul(minimal[k], k as u32))
            .collect();
        Some(minimal.len() - gcd(minimal, derivative, field).len())
    }
}

/// Subtracts `factor`·z^`shift` times b from a. Coefficients are listed from the constant on.
fn subtract(a: &mut Vec<u32>, factor: u32, shift: usize, b: &[u32], field: Field) {
    a.resize(a.len().max(shift + b.len()), 0);
    for (a, &b) in a[shift..].iter_mut().zip(b) {
        *a = field.reduce(field.accumulate((*a).into(), field.neg(factor), b));
    }
}

/// The characteristic polynomial of the shortest recurrence of a sequence (Berlekamp and Massey).
fn recurrence(sequence: &[u32], field: Field) -> Vec<u32> {
    let (mut current, mut previous) = (vec![1], vec![1]);
    let (mut length, mut shift, mut inverse) = (0, 0, 1);
    for k in 0..sequence.len() {
        shift += 1;
        let terms = current.iter().zip(sequence[..=k].iter().rev());
        let miss = field.reduce(terms.fold(0, |sum, (&c, &s)| field.accumulate(sum, c, s)));
        if miss == 0 {
            continue;
        }
        let before = current.clone();
        subtract(
            &mut current,
            field.mul(miss, inverse),
            shift,
            &previous,
            field,
        );
        if 2 * length <= k {
            (length, shift, inverse, previous) = (k + 1 - length, 0, field.inverse(miss), before);
        }
    }
    current.resize(length + 1, 0);
    current.reverse();
    current
}

/// A greatest common divisor of polynomials without leading zeros.
fn gcd(mut a: Vec<u32>, mut b: Vec<u32>, field: Field) -> Vec<u32> {
    while let Some(&lead) = b.last() {
        let inverse = field.inverse(lead);
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let factor = field.mul(a[a.len() - 1], inverse);
            subtract(&mut a, factor, shift, &b, field);
            a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        }
        std::mem::swap(&mut a, &mut b);
    }
    a
}
