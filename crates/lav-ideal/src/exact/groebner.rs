//! Dimension, degree and Hilbert function of an ideal over ℚ, from Gröbner bases modulo primes.
//!
//! In a graded order an ideal has the Hilbert function of its leading monomials (Macaulay), and
//! these are the same over ℚ and modulo all but finitely many primes.

use dashu_int::IBig;
use lav_core::numeric::binomial;
use lav_core::{Control, Error, Result, Seed, ensure};
use lav_poly::modular::{Budget, Field, leading_monomials};
use lav_poly::{Polynomial, Rational, System};

use super::series::Series;

/// The default budget of each prime: about half a minute.
const STEPS: u64 = 30_000_000_000;
/// Primes tried before giving up on agreement. Even one unlucky random prime is very rare.
const MAX_PRIMES: usize = 6;

/// Computes the invariants of an ideal.
///
/// The answer is probabilistic: it is that of two random 31-bit primes whose leading monomials agree.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Groebner {
    projective: bool,
    budget: Option<u64>,
    seed: Seed,
    control: Control,
}

/// The Hilbert series of an ideal, and what it tells.
///
/// These are invariants of the ideal, not of its radical: a doubled component counts twice. An
/// affine ideal has those of its projective closure.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Hilbert {
    /// The dimension over ℂ, projective in projective space; `None` if there is no solution.
    pub dimension: Option<usize>,
    /// The degree of the top-dimensional part; 0 if there is no solution.
    pub degree: u64,
    /// The series is Σ `numerator[k]`·tᵏ over (1 − t)^(dimension + 1), or over 1 without a dimension.
    #[cfg_attr(feature = "serde", serde(rename = "series_numerator"))]
    pub numerator: Vec<i64>,
    /// The number of elements in a minimal Gröbner basis, in graded reverse lexicographic order.
    pub basis_size: usize,
    /// The primes that agreed.
    pub primes: [u32; 2],
    /// The number of homogeneous coordinates.
    #[cfg_attr(feature = "serde", serde(skip))]
    width: usize,
}

impl Groebner {
    /// For affine ideals, with the default budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the variables as homogeneous coordinates.
    pub fn projective(self, projective: bool) -> Self {
        Self { projective, ..self }
    }

    /// Limits each prime to this many steps of about a nanosecond; by default 3·10¹⁰.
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

    /// The invariants of the ideal that the system generates. A spent budget is [`Error::TooLarge`].
    pub fn hilbert(&self, system: &System<Rational>) -> Result<Hilbert> {
        for (polynomial, number) in system.polynomials().iter().zip(1..) {
            ensure!(
                !self.projective || polynomial.is_homogeneous(),
                "polynomial {number} is not homogeneous, so it defines nothing in projective space"
            );
        }
        let budget = || {
            Budget::new(
                "the Gröbner basis",
                self.budget.unwrap_or(STEPS),
                &self.control,
            )
        };
        let coefficients = || {
            system
                .polynomials()
                .iter()
                .flat_map(|p| p.terms())
                .map(|(_, c)| c)
        };
        let fields = Field::random(self.seed)
            .filter(|field| coefficients().all(|c| field.fraction(c).is_some()));
        let mut fields = fields.take(MAX_PRIMES);
        let run = |field: Field| {
            leading_monomials(system, field, &mut budget()).map(|leads| (field.prime, leads))
        };
        let mut seen: Vec<(u32, Vec<Vec<u32>>)> = Vec::new();
        while let (Some(first), Some(second)) = (fields.next(), fields.next()) {
            let (first, second) = rayon::join(|| run(first), || run(second));
            for (prime, leads) in [first?, second?] {
                if let Some((earlier, _)) = seen.iter().find(|(_, other)| *other == leads) {
                    let (basis_size, width) =
                        (leads.len(), system.nvars() + usize::from(!self.projective));
                    return Hilbert::new(
                        &Series::of(leads, width, &mut budget())?,
                        width,
                        basis_size,
                        [*earlier, prime],
                    );
                }
                seen.push((prime, leads));
            }
        }
        Err(Error::Numerical(format!(
            "no two of {MAX_PRIMES} primes gave the same leading monomials"
        )))
    }
}

impl Hilbert {
    fn new(series: &Series, width: usize, basis_size: usize, primes: [u32; 2]) -> Result<Self> {
        let overflow = |_| Error::TooLarge("the Hilbert series has numbers beyond 2^63".into());
        let dimension = series.poles.checked_sub(1);
        let degree = dimension.map_or(IBig::ZERO, |_| series.numerator.iter().sum());
        Ok(Self {
            dimension,
            degree: u64::try_from(degree).map_err(overflow)?,
            numerator: series
                .numerator
                .iter()
                .map(|c| i64::try_from(c).map_err(overflow))
                .collect::<Result<_>>()?,
            basis_size,
            primes,
            width,
        })
    }

    /// The Hilbert function: the dimension, modulo the ideal, of the forms of a degree (projective)
    /// or the polynomials up to it (affine). `None` on overflow.
    pub fn function(&self, degree: usize) -> Option<u64> {
        let Some(dimension) = self.dimension else {
            return self
                .numerator
                .get(degree)
                .map_or(Some(0), |&c| c.try_into().ok());
        };
        let terms = (self.numerator.iter().zip((0..=degree).rev())).map(|(&c, rest)| {
            Some(IBig::from(binomial(rest.checked_add(dimension)?, dimension)?) * c)
        });
        terms.sum::<Option<IBig>>()?.try_into().ok()
    }

    /// The dimension of the ideal's own part in that degree: the kernel of the Vandermonde matrix.
    pub fn equations(&self, degree: usize) -> Option<u64> {
        let monomials = binomial(self.width.checked_add(degree)?.saturating_sub(1), degree)?;
        u64::try_from(monomials)
            .ok()?
            .checked_sub(self.function(degree)?)
    }

    /// The polynomial in one variable that equals the Hilbert function in large degrees.
    pub fn polynomial(&self) -> Polynomial<Rational> {
        let Some(dimension) = self.dimension else {
            return Polynomial::zero(1);
        };
        // With e_j = Σ_k h_k·C(k, j), it is Σ_j (−1)^j e_j·C(d + dimension − j, dimension − j).
        let mut tail: Vec<IBig> = self.numerator.iter().map(|&c| c.into()).collect();
        let mut weights = Vec::new();
        for j in 0..=dimension {
            for k in (j + 1..tail.len()).rev() {
                tail[k - 1] = &tail[k - 1] + &tail[k];
            }
            let e = tail.get(j).cloned().unwrap_or_default();
            weights.push(Rational::from(if j % 2 == 0 { e } else { -e }));
        }
        weights.into_iter().zip((1..=dimension + 1).rev()).fold(
            Polynomial::zero(1),
            |sum, (weight, i)| {
                let factor =
                    Polynomial::linear(&[Rational::ONE / Rational::from(i)], Rational::ONE);
                &(&sum * &factor) + &Polynomial::constant(1, weight)
            },
        )
    }
}
