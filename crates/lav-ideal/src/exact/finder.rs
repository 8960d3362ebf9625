//! The equations of a sample with exact coordinates, degree by degree.
//!
//! Multiples of earlier generators are eliminated first, so the Vandermonde matrix needs only the
//! monomials they leave, and its kernel is the new generators. A kernel is reported only if leaving
//! out any one point would not change it: otherwise it may owe its size to a shortage of points.

use std::collections::HashMap;

use dashu_base::Abs;
use lav_core::numeric::binomial;
use lav_core::sort::Arrange;
use lav_core::{Control, Error, Result, Seed, Stop, ensure};
use lav_poly::modular::{Budget, Field, revlex};
use lav_poly::{Coefficient, Monomial, Polynomial, Rational, System};

use super::echelon::Echelon;
use super::kernel::{Kernel, with_lucky_prime};
use super::points;
use super::sample::{Sample, Vector};
use super::simplify::{cancel_terms, dense, shortest_basis};

/// Without a maximal degree the search ends at this degree or this many monomials: about a second.
const DEFAULT_LIMITS: (usize, usize) = (12, 2000);
/// The most monomials in any degree: the dense elimination then holds 200 MB.
const MAX_MONOMIALS: usize = 10_000;
/// The most coordinates: as many variables as the parser reads back.
const MAX_COORDINATES: usize = 2000;
/// The most points whose own ideal is attempted. The work grows with their number to the fourth.
const MAX_POINTS: usize = 1000;
/// The default budget: a few minutes.
const STEPS: u64 = 200_000_000_000;

/// Finds the polynomials over ℚ that vanish exactly on a sample.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Finder {
    max_degree: Option<usize>,
    projective: bool,
    names: Option<Vec<String>>,
    budget: Option<u64>,
    seed: Seed,
    control: Control,
}

/// The generators that a sample vouches for.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Equations {
    /// The generators by ascending degree, none a combination of multiples of the others. Each was
    /// evaluated exactly on every point. Coefficients are coprime integers; a polynomial with one
    /// beyond 1e308 is divided by its largest.
    pub system: System<Rational>,
    /// The degrees that were settled.
    pub levels: Vec<Level>,
    /// The number of distinct points.
    pub points: usize,
    /// Why the next degree was not.
    pub end: End,
}

/// What was found in one degree.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Level {
    /// The degree.
    pub degree: usize,
    /// Whether only homogeneous polynomials were sought: in projective space, and for an affine
    /// sample that looks like a cone and has too few points for all polynomials up to the degree.
    pub homogeneous: bool,
    /// The number of monomials.
    pub monomials: usize,
    /// The dimension of the space of polynomials in them that vanish on the sample.
    pub kernel: usize,
    /// The number of new generators.
    pub new: usize,
}

/// Why a search ended.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// The maximal degree was settled.
    MaxDegree,
    /// The next degree has too many monomials.
    Monomials,
    /// The next degree has a kernel that may owe its size to a shortage of points.
    Unconfirmed {
        /// The rows, counted from 0, whose condition no other rows imply: all distinct ones if the
        /// sample is too small; a few if they are outliers or lie on a thinly sampled component.
        rows: Vec<usize>,
    },
    /// The budget was spent.
    Budget,
    /// The [`Control`] stopped it.
    Stopped(Stop),
}

enum Outcome {
    Settled(Level, Vec<Polynomial<Rational>>),
    Ended(End),
}

impl Finder {
    /// An affine search up to degree 12, or until a degree has more than 2,000 monomials.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches up to this degree, with at most 10,000 monomials.
    pub fn max_degree(self, degree: usize) -> Self {
        Self {
            max_degree: Some(degree),
            ..self
        }
    }

    /// Reads the rows as homogeneous coordinates.
    pub fn projective(self, projective: bool) -> Self {
        Self { projective, ..self }
    }

    /// Names the variables; by default `x1`, `x2`, ….
    pub fn names(self, names: Vec<String>) -> Self {
        Self {
            names: Some(names),
            ..self
        }
    }

    /// Limits the work to this many steps of about a nanosecond; by default 2·10¹¹.
    pub fn budget(self, steps: u64) -> Self {
        Self {
            budget: Some(steps),
            ..self
        }
    }

    /// Chooses the primes.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self {
            seed: seed.into(),
            ..self
        }
    }

    /// Sets the handle for cancellation and progress.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The generators of the ideal of the variety behind the rows, as far as they can tell.
    pub fn fit(&self, rows: &[impl AsRef<[Rational]>]) -> Result<Equations> {
        self.search(&rows.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    /// The ideal of the points themselves, whatever their degree: its reduced Gröbner basis in the
    /// graded reverse lexicographic order, scaled as in [`Equations::system`]. At most 1,000 points.
    pub fn ideal_of_points(&self, rows: &[impl AsRef<[Rational]>]) -> Result<System<Rational>> {
        let rows: Vec<_> = rows.iter().map(AsRef::as_ref).collect();
        let (sample, names) = self.prepare(&rows)?;
        limit(sample.points.len(), "distinct points", MAX_POINTS)?;
        let mut budget = Budget::new(
            "the ideal of the points",
            self.budget.unwrap_or(STEPS),
            &self.control,
        );
        system(
            names,
            points::groebner_basis(&sample, self.seed, &mut budget)?,
        )
    }

    fn prepare(&self, rows: &[&[Rational]]) -> Result<(Sample, Vec<String>)> {
        Sample::validate(rows, self.projective)?;
        let width = rows[0].len();
        limit(width, "coordinates", MAX_COORDINATES)?;
        let names = self
            .names
            .clone()
            .unwrap_or_else(|| (1..=width).map(|i| format!("x{i}")).collect());
        ensure!(
            names.len() == width,
            "there are {} names for {width} coordinates",
            names.len()
        );
        Ok((Sample::new(rows, !self.projective), names))
    }

    fn search(&self, rows: &[&[Rational]]) -> Result<Equations> {
        let (mut sample, names) = self.prepare(rows)?;
        let points = sample.points.len();
        ensure!(points > 1, "there is only one distinct point");
        ensure!(
            self.max_degree != Some(0),
            "the maximal degree must be at least 1"
        );
        let (top, most) = self
            .max_degree
            .map_or(DEFAULT_LIMITS, |degree| (degree, MAX_MONOMIALS));
        let mut budget = Budget::new("the search", self.budget.unwrap_or(STEPS), &self.control);
        let (mut generators, mut levels) = (Vec::new(), Vec::new());
        let mut affine_end = None;
        let end = loop {
            let degree = levels.len() + 1;
            if degree > top {
                break End::MaxDegree;
            }
            self.control
                .report("exact kernels", degree as u64 - 1, top as u64);
            let most = if degree == 1 { MAX_MONOMIALS } else { most };
            let outcome = if binomial(sample.width + degree - 1, degree)
                .is_none_or(|count| count > most as u128)
            {
                Ok(Outcome::Ended(End::Monomials))
            } else {
                with_lucky_prime(self.seed.nth(degree as u64), |field, seed| {
                    settle(&sample, &generators, degree, (field, seed), &mut budget)
                })
            };
            match outcome {
                Ok(Outcome::Settled(level, new)) => {
                    affine_end = affine_end.filter(|_| new.is_empty());
                    levels.push(level);
                    generators.extend(new);
                }
                Ok(Outcome::Ended(end))
                    if sample.affine && generators.iter().all(Polynomial::is_homogeneous) =>
                {
                    affine_end = Some((levels.len(), end));
                    sample = Sample::new(rows, false);
                }
                Ok(Outcome::Ended(end)) => break end,
                Err(Error::TooLarge(_)) => break End::Budget,
                Err(Error::Stopped(why)) => break End::Stopped(why),
                Err(other) => return Err(other),
            }
        };
        // The guess that the sample is a cone counts only if it led to an equation.
        let (settled, end) = affine_end
            .filter(|_| !matches!(end, End::Stopped(_)))
            .unwrap_or((levels.len(), end));
        levels.truncate(settled);
        Ok(Equations {
            system: system(names, generators)?,
            levels,
            points,
            end,
        })
    }
}

fn limit(count: usize, things: &str, most: usize) -> Result<()> {
    if count > most {
        return Err(Error::TooLarge(format!(
            "there are {count} {things}, but the limit here is {most}"
        )));
    }
    Ok(())
}

fn system(
    names: Vec<String>,
    mut polynomials: Vec<Polynomial<Rational>>,
) -> Result<System<Rational>> {
    for polynomial in &mut polynomials {
        let largest = polynomial
            .terms()
            .iter()
            .map(|(_, c)| c.clone().abs())
            .max();
        if let Some(largest) = largest.filter(|c| !c.to_complex().is_finite()) {
            *polynomial = polynomial.scaled(&(Rational::ONE / largest));
        }
    }
    System::new(names, polynomials)
}

/// The products of generators and monomials that have the degree of `monomials`.
fn multiples(
    sample: &Sample,
    generators: &[Polynomial<Rational>],
    monomials: &[Monomial],
    budget: &mut Budget,
) -> Result<Vec<Vector>> {
    let column: HashMap<_, _> = monomials.iter().zip(0..).collect();
    let mut all = Vec::new();
    for generator in generators {
        let form = if sample.affine {
            &generator.homogenized()
        } else {
            generator
        };
        for factor in Monomial::of_degree(sample.width, monomials[0].degree() - form.degree()) {
            budget.spend(1000 * form.terms().len())?;
            let terms = form
                .terms()
                .iter()
                .map(|(m, c)| (column[&m.times(&factor)], c.numerator().clone()));
            let mut vector: Vector = terms.collect();
            vector.arrange_by_key(|&(j, _)| j);
            all.push(vector);
        }
    }
    Ok(all)
}

/// The new generators of one degree; `None` if the prime was unlucky.
fn settle(
    sample: &Sample,
    generators: &[Polynomial<Rational>],
    degree: usize,
    (field, seed): (Field, Seed),
    budget: &mut Budget,
) -> Result<Option<Outcome>> {
    let mut monomials = Monomial::of_degree(sample.width, degree);
    monomials.arrange_by(|a, b| revlex(b.exponents(), a.exponents()));
    let known = multiples(sample, generators, &monomials, budget)?;
    let mut span = Echelon::new(field, monomials.len());
    for vector in &known {
        span.insert(&dense(vector, monomials.len(), field), budget)?;
    }
    let remaining: Vec<_> = span.free().into_iter().rev().collect();
    let columns: Vec<_> = remaining.iter().map(|&j| monomials[j].clone()).collect();
    let kernel = Kernel::new(sample, &columns, field, seed, budget)?;
    let new = kernel.free.len();
    if new > 0 {
        let rows: Vec<_> = kernel
            .unconfirmed(budget)?
            .into_iter()
            .map(|i| sample.rows[i])
            .collect();
        if !rows.is_empty() {
            return Ok(Some(Outcome::Ended(End::Unconfirmed { rows })));
        }
    }
    let Some(forms) = kernel.lift(budget)? else {
        return Ok(None);
    };
    let widen = |form: Vector| {
        form.into_iter()
            .rev()
            .map(|(j, c)| (remaining[j], c))
            .collect()
    };
    let mut forms: Vec<Vector> = shortest_basis(forms, columns.len(), field, budget)?
        .into_iter()
        .map(widen)
        .collect();
    cancel_terms(&mut forms, &known, budget)?;
    let kernel = monomials.len() - columns.len() + new;
    let level = Level {
        degree,
        homogeneous: !sample.affine,
        monomials: monomials.len(),
        kernel,
        new,
    };
    Ok(Some(Outcome::Settled(
        level,
        forms
            .iter()
            .map(|form| sample.polynomial(form, &monomials))
            .collect(),
    )))
}
