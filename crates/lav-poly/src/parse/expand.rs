//! Exact arithmetic on polynomials under a budget, so that a short text cannot demand hours.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use dashu_base::BitTest;
use lav_core::numeric::binomial;
use lav_core::{Error, Result, ensure};

use crate::{Coefficient, Exact, Monomial, Polynomial, Rational};

/// The highest degree of a polynomial or any part of it.
const MAX_DEGREE: usize = 10_000;
/// The most bits in a coefficient: room for the longest number that can be written.
const MAX_BITS: usize = 1 << 17;
/// Work granted to any text, in products of small terms: about a second.
const BASE_WORK: usize = 2_000_000;
/// Work granted per token, so that a system that is written out is not refused for its length.
const WORK_PER_TOKEN: usize = 16;

type Value = Polynomial<Exact>;

pub(super) struct Expander {
    nvars: usize,
    work_left: usize,
}

fn bits(c: &Exact) -> usize {
    let of = |r: &Rational| r.numerator().bit_len() + r.denominator().bit_len();
    of(&c.re).max(of(&c.im))
}

fn largest_bits(p: &Value) -> usize {
    p.terms().iter().map(|(_, c)| bits(c)).max().unwrap_or(0)
}

fn limit(what: &str, value: usize, most: usize) -> Result<()> {
    if value > most {
        return Err(Error::TooLarge(format!(
            "{what} exceeds the limit of {most}"
        )));
    }
    Ok(())
}

/// The value of a polynomial without variables.
pub(super) fn as_constant(p: &Value) -> Option<Exact> {
    (p.degree() == 0).then(|| p.coefficient(&Monomial::one(p.nvars())))
}

impl Expander {
    pub(super) fn new(nvars: usize, tokens: usize) -> Self {
        Self {
            nvars,
            work_left: BASE_WORK + WORK_PER_TOKEN * tokens,
        }
    }

    /// The work of `terms` operations on coefficients of `bits` bits, if it can be afforded.
    fn price(&self, terms: usize, bits: usize) -> Result<usize> {
        limit("the number of bits in a coefficient", bits, MAX_BITS)?;
        // Exponent vectors are dense, and reducing a fraction is quadratic in its length.
        let each = 1 + self.nvars / 32 + (bits / 512).pow(2);
        Some(terms.saturating_mul(each))
            .filter(|&work| work <= self.work_left)
            .ok_or_else(|| {
                Error::TooLarge(format!(
                    "expanding the system exceeds the limit of {BASE_WORK} products of terms"
                ))
            })
    }

    /// Pays for a value that was made without arithmetic.
    pub(super) fn admit(&mut self, value: Value) -> Result<Value> {
        self.work_left -= self.price(value.terms().len(), largest_bits(&value))?;
        Ok(value)
    }

    fn collect(&mut self, terms: impl Iterator<Item = (Monomial, Exact)>) -> Result<Value> {
        let mut sums: HashMap<Monomial, Exact> = HashMap::new();
        for (monomial, c) in terms {
            match sums.entry(monomial) {
                Entry::Vacant(slot) => drop(slot.insert(c)),
                Entry::Occupied(mut slot) => {
                    // Denominators pile up in a sum, beyond what its terms have paid for.
                    if !(c.re.is_int() && c.im.is_int()) {
                        self.work_left -= self.price(1, bits(slot.get()))?;
                    }
                    *slot.get_mut() = slot.get().plus(&c);
                }
            }
        }
        Ok(Value::from_terms(self.nvars, sums))
    }

    pub(super) fn sum(&mut self, mut parts: Vec<Value>) -> Result<Value> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        self.work_left -= self.price(parts.iter().map(|p| p.terms().len()).sum(), 0)?;
        self.collect(parts.iter().flat_map(|p| p.terms().iter().cloned()))
    }

    pub(super) fn product(&mut self, a: &Value, b: &Value) -> Result<Value> {
        limit("the degree", a.degree() + b.degree(), MAX_DEGREE)?;
        let pairs = a.terms().len().saturating_mul(b.terms().len());
        self.work_left -= self.price(pairs, largest_bits(a) + largest_bits(b))?;
        if pairs == 1 {
            return Ok(a * b);
        }
        let row = |(m, c): (Monomial, Exact)| {
            b.terms().iter().map(move |(n, d)| (m.times(n), c.times(d)))
        };
        self.collect(a.terms().iter().cloned().flat_map(row))
    }

    pub(super) fn reciprocal(&self, p: &Value) -> Result<Value> {
        let Some(Exact { re, im }) = as_constant(p) else {
            let reason =
                "only a constant can divide or have a negative exponent; clear the denominators";
            return Err(Error::Invalid(reason.into()));
        };
        ensure!(!p.is_zero(), "division by zero");
        let norm = re.sqr() + im.sqr();
        Ok(Value::constant(
            self.nvars,
            Exact {
                re: re / &norm,
                im: -im / norm,
            },
        ))
    }

    pub(super) fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        let integer = as_constant(exponent).filter(|c| c.im.is_zero() && c.re.is_int());
        let integer =
            integer.ok_or_else(|| Error::Invalid("an exponent must be an integer".into()))?;
        let signed = isize::try_from(integer.re.numerator()).unwrap_or(isize::MAX);
        let exponent = signed.unsigned_abs();
        limit("the exponent", exponent, MAX_DEGREE)?;
        limit("the degree", base.degree() * exponent, MAX_DEGREE)?;
        let base = if signed < 0 {
            &self.reciprocal(base)?
        } else {
            base
        };
        let mut power = Value::constant(self.nvars, Exact::from_integer(1));
        if base.terms().len() <= 1 {
            for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
                power = self.product(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    power = self.product(&power, base)?;
                }
            }
            return Ok(power);
        }
        self.price(least_power_work(base, exponent), 0)?;
        for _ in 0..exponent {
            power = self.product(&power, base)?;
        }
        Ok(power)
    }
}

/// A lower bound on the products of terms in a power, so that a hopeless one is refused unbegun.
///
/// Terms that each bring a new variable are multiplicatively independent, and the k-th power of t
/// of them has C(k + t − 1, k) terms, barring cancellation.
fn least_power_work(base: &Value, exponent: usize) -> usize {
    let mut seen = vec![false; base.nvars()];
    let mut independent = 0;
    for (rank, (monomial, _)) in base.terms().iter().rev().enumerate() {
        let fresh = monomial
            .factors()
            .filter(|&(i, _)| !std::mem::replace(&mut seen[i], true));
        independent += usize::from(fresh.count() > 0 || rank == 0);
    }
    let terms =
        binomial(exponent + independent - 1, independent).and_then(|c| usize::try_from(c).ok());
    terms
        .unwrap_or(usize::MAX)
        .saturating_mul(base.terms().len())
}
