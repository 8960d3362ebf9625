//! The kernel over ℚ of a Vandermonde matrix.
//!
//! One prime finds the rank and a set of points that attains it. Further primes give the kernel on
//! those points, the Chinese remainder theorem joins them, and Wang's rational reconstruction
//! recovers the fractions. The forms are then evaluated exactly on every point. As the rank can only
//! fall modulo a prime, forms that pass are the whole kernel: chance affects the time alone.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use lav_core::{Error, Result, Seed};
use lav_poly::Monomial;
use lav_poly::modular::{Budget, Field};
use rayon::prelude::*;

use super::echelon::Echelon;
use super::sample::{Sample, Vector, make_primitive};

/// Primes that may disagree with the first before the first is taken to be the unlucky one.
const MAX_DISSENT: usize = 3;
/// Spare bits demanded of a reconstruction, so that a wrong one rarely reaches the exact check.
const MARGIN_BITS: usize = 10;

/// Repeats work with fresh primes while it reports, by `None`, that its first prime was unlucky.
pub(super) fn with_lucky_prime<T>(
    seed: Seed,
    mut work: impl FnMut(Field, Seed) -> Result<Option<T>>,
) -> Result<T> {
    for (field, attempt) in Field::random(seed).zip(0..3) {
        if let Some(value) = work(field, seed.nth(attempt))? {
            return Ok(value);
        }
    }
    Err(Error::Numerical(
        "three random primes all lowered the rank; try another seed".into(),
    ))
}

/// The kernel modulo one prime.
pub(super) struct Kernel<'a> {
    sample: &'a Sample,
    columns: &'a [Monomial],
    field: Field,
    seed: Seed,
    /// Points whose rows are a basis of the row space.
    basis: Vec<usize>,
    /// A random combination of the other rows.
    others: Vec<u64>,
    /// The columns that depend on earlier ones: one per kernel vector.
    pub(super) free: Vec<usize>,
}

/// The steps it takes to evaluate one row.
fn row_steps(columns: &[Monomial]) -> usize {
    columns.first().map_or(0, |m| {
        columns.len() * (m.exponents().len() + 4 * m.degree())
    })
}

impl<'a> Kernel<'a> {
    pub(super) fn new(
        sample: &'a Sample,
        columns: &'a [Monomial],
        field: Field,
        seed: Seed,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut generator = seed.stream(0);
        let mut random = || field.reduce(generator.bits());
        let mut echelon = Echelon::new(field, columns.len());
        let (mut basis, mut others) = (Vec::new(), vec![0; columns.len()]);
        // A random kernel vector tells a dependent row by one inner product.
        let mut probe: Option<Vec<u32>> = None;
        for index in 0..sample.points.len() {
            if echelon.is_full() {
                break;
            }
            budget.spend(row_steps(columns))?;
            let row = sample.row(index, columns, field);
            let passes = probe
                .as_ref()
                .is_some_and(|probe| field.dot(probe, &row) == 0);
            if !passes && echelon.insert(&row, budget)? {
                basis.push(index);
                probe = None;
                continue;
            }
            field.add_multiple(&mut others, random(), &row);
            if probe.is_none() {
                probe = Some(echelon.kernel_vector(|_| random(), budget)?);
            }
        }
        Ok(Self {
            sample,
            columns,
            field,
            seed,
            basis,
            others,
            free: echelon.free(),
        })
    }

    /// The points whose removal would enlarge the kernel: no other point confirms their condition.
    pub(super) fn unconfirmed(&self, budget: &mut Budget) -> Result<Vec<usize>> {
        let (field, rank) = (self.field, self.basis.len());
        if rank == self.sample.points.len() {
            return Ok(self.basis.clone());
        }
        // They are the basis rows that the combination of all other rows does without.
        let rows: Vec<_> = self
            .basis
            .iter()
            .map(|&i| self.sample.row(i, self.columns, field))
            .collect();
        let mut transposed = Echelon::new(field, rank + 1);
        for j in (0..self.columns.len()).filter(|j| self.free.binary_search(j).is_err()) {
            let column = rows
                .iter()
                .map(|row| row[j])
                .chain([field.reduce(self.others[j])]);
            transposed.insert(&column.collect::<Vec<_>>(), budget)?;
        }
        let weights = transposed.kernel_vector(|_| 1, budget)?;
        Ok((0..rank)
            .filter(|&i| weights[i] == 0)
            .map(|i| self.basis[i])
            .collect())
    }

    /// The reduced basis over ℚ, in coprime integers and verified; `None` if the prime was unlucky.
    pub(super) fn lift(&self, budget: &mut Budget) -> Result<Option<Vec<Vector>>> {
        if self.free.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let mut residues = vec![vec![UBig::ZERO; self.columns.len()]; self.free.len()];
        let mut modulus = UBig::ONE;
        let (mut dissent, mut next_try) = (0, 0);
        for field in Field::random(self.seed) {
            let mut echelon = Echelon::new(field, self.columns.len());
            for &index in &self.basis {
                budget.spend(row_steps(self.columns))?;
                echelon.insert(&self.sample.row(index, self.columns, field), budget)?;
            }
            if echelon.free() != self.free {
                dissent += 1;
                if dissent > MAX_DISSENT {
                    break;
                }
                continue;
            }
            budget.spend(self.free.len() * self.columns.len() * (20 + modulus.bit_len() / 16))?;
            combine(&mut residues, &mut modulus, &echelon.kernel(budget)?, field);
            if modulus.bit_len() < next_try {
                continue;
            }
            next_try = modulus.bit_len() * 5 / 4;
            budget
                .control
                .report("lifting coefficients (bits)", modulus.bit_len() as u64, 0);
            let Some(forms) = reconstruct_all(&residues, &modulus, budget)? else {
                continue;
            };
            if self.vanish(&forms, &self.basis, budget)? {
                let rest =
                    (0..self.sample.points.len()).filter(|i| self.basis.binary_search(i).is_err());
                return Ok(self
                    .vanish(&forms, &rest.collect::<Vec<_>>(), budget)?
                    .then_some(forms));
            }
        }
        Ok(None)
    }

    fn vanish(&self, forms: &[Vector], points: &[usize], budget: &mut Budget) -> Result<bool> {
        let words = self.sample.words() * self.columns[0].degree();
        let steps = forms
            .iter()
            .flatten()
            .map(|(_, c)| 50 + words * (words + c.bit_len() / 64));
        let steps = steps.sum::<usize>();
        for chunk in points.chunks((50_000_000 / steps).max(2)) {
            budget.spend(steps * chunk.len())?;
            if !chunk
                .par_iter()
                .all(|&i| self.sample.satisfies(i, forms, self.columns))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Extends residues to one more prime.
fn combine(residues: &mut [Vec<UBig>], modulus: &mut UBig, images: &[Vec<u32>], field: Field) {
    let inverse = field.inverse(&*modulus % field.prime);
    for (residue, &image) in residues.iter_mut().flatten().zip(images.iter().flatten()) {
        let gap = image + field.neg(&*residue % field.prime);
        *residue += &*modulus * field.mul(gap, inverse);
    }
    *modulus *= field.prime;
}

fn reconstruct_all(
    residues: &[Vec<UBig>],
    modulus: &UBig,
    budget: &mut Budget,
) -> Result<Option<Vec<Vector>>> {
    let bits = (modulus.bit_len() - MARGIN_BITS) / 2;
    let words = 1 + bits / 32;
    let mut forms = Vec::new();
    // The entries share a denominator, a minor of the matrix: once known, it makes Euclid's part short.
    let mut denominator = IBig::ONE;
    for vector in residues {
        let mut form: Vector = Vec::new();
        for (j, residue) in vector.iter().enumerate().filter(|(_, r)| !r.is_zero()) {
            budget.spend(4 * words * words)?;
            let (top, bottom) = fraction(
                (&denominator).unsigned_abs() * residue % modulus,
                modulus,
                bits,
            );
            if !bottom.is_one() {
                budget.spend(bits * (50 + 2 * words))?;
                denominator *= &bottom;
                if denominator.bit_len() > bits {
                    return Ok(None);
                }
                form.iter_mut().for_each(|(_, c)| *c *= &bottom);
            }
            form.push((j, top));
        }
        make_primitive(form.iter_mut().map(|(_, c)| c));
        forms.push(form);
    }
    Ok(Some(forms))
}

/// The first fraction congruent to `residue` in Euclid's algorithm whose numerator has at most
/// `bits` bits. Its denominator is positive.
fn fraction(residue: UBig, modulus: &UBig, bits: usize) -> (IBig, IBig) {
    let (mut last, mut next) = (
        (IBig::from(modulus.clone()), IBig::ZERO),
        (IBig::from(residue), IBig::ONE),
    );
    while next.0.bit_len() > bits {
        let quotient = &last.0 / &next.0;
        let remainder = (last.0 - &quotient * &next.0, last.1 - &quotient * &next.1);
        last = std::mem::replace(&mut next, remainder);
    }
    let sign = next.1.signum();
    (next.0 * &sign, next.1 * sign)
}

#[cfg(test)]
mod tests {
    use lav_core::Control;
    use lav_poly::Rational;

    use super::*;

    #[test]
    fn an_unlucky_prime_is_found_out() {
        // The third point is on the line y = x modulo the prime only.
        let field = Field::random(Seed::new(5)).next().unwrap();
        let rows = [[0, 0], [1, 1], [2, 2 + field.prime]].map(|row| row.map(Rational::from));
        let sample = Sample::new(&rows.each_ref().map(|row| &row[..]), true);
        let (columns, control) = (Monomial::of_degree(3, 1), Control::new());
        let mut budget = Budget::new("the test", u64::MAX, &control);
        let mut sizes = Vec::new();
        let forms = with_lucky_prime(Seed::new(5), |field, seed| {
            let kernel = Kernel::new(&sample, &columns, field, seed, &mut budget)?;
            sizes.push(kernel.free.len());
            kernel.lift(&mut budget)
        });
        assert_eq!((forms.unwrap().len(), sizes), (0, vec![1, 0]));
    }
}
