//! The multiplicity of a singular solution, and whether it is isolated.
//!
//! The differential functionals at p that vanish on the ideal form a space whose dimension is the
//! multiplicity, and is infinite on a positive-dimensional component. It is built order by order
//! (Mourrain, *Isolated Points, Duality and Residues*): a new functional is given by numbers λ with
//! Λ((xₖ − pₖ)·g) = Σⱼ λₖⱼ·Λⱼ(g) for the functionals Λⱼ so far, and these numbers must be consistent
//! for xₖxₗ = xₗxₖ and give Λ(fᵢ) = 0. As no isolated solution has a multiplicity above its number of
//! paths, a larger space proves that p is not isolated (Bates, Hauenstein, Peterson and Sommese, *A
//! Numerical Local Dimension Test*).

use lav_core::Control;
use lav_poly::Complex64;

use super::kernel::{Scalar, conjugate, kernel};
use super::tuning::{RANK_CEILING, RANK_MARGIN, SIGNIFICANT};
use crate::big::Big;
use crate::precise::{Limit, weight};
use crate::program::Term;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Local {
    Isolated(usize),
    NotIsolated,
    /// The matrices grew too large, or the work was stopped.
    Undecided,
}

pub(super) struct Limits<'a> {
    /// The number of paths that end at the point.
    pub paths: usize,
    /// About how many multiplications the test may take.
    pub work: f64,
    pub control: &'a Control,
}

/// The structure at a solution of the given accuracy.
pub(super) fn local_structure(
    polynomials: &[Vec<Term>],
    point: &[Complex64],
    accuracy: f64,
    limits: &Limits,
) -> Local {
    let accuracy = accuracy.max(16.0 * f64::EPSILON);
    let coefficients: Vec<Vec<_>> = polynomials
        .iter()
        .map(|terms| terms.iter().map(|term| term.high).collect())
        .collect();
    let test = |units: &[f64], error: f64| {
        let units = units.iter().map(|unit| unit.log2()).collect();
        let germ = Germ {
            polynomials,
            coefficients: &coefficients,
            point,
            units,
        };
        germ.dual_space((RANK_MARGIN * error).log2(), RANK_CEILING.log2(), limits)
    };
    let absolute: Vec<_> = point.iter().map(|x| x.norm().max(1.0)).collect();
    let first = test(&absolute, accuracy);
    // Unsuitable units make a true pivot look like noise, so small coordinates get a second chance
    // in units of their own size.
    let own = |x: &Complex64| {
        Some(x.norm())
            .filter(|&size| size > SIGNIFICANT * accuracy)
            .unwrap_or(1.0)
    };
    let relative: Vec<_> = point.iter().map(own).collect();
    let smallest = relative.iter().copied().fold(1.0, f64::min);
    if first != Local::NotIsolated || smallest > 0.1 {
        return first;
    }
    match test(&relative, accuracy / smallest) {
        Local::Isolated(dimension) if dimension == limits.paths => Local::Isolated(dimension),
        _ => first,
    }
}

/// The structure at a solution in arbitrary precision, where three quarters of its bits decide a rank.
pub(super) fn precise_structure(
    polynomials: &[Vec<Term>],
    coefficients: &[Vec<Big>],
    limit: &Limit,
    limits: &Limits,
) -> Local {
    let (point, units) = (&limit.point[..], limit.point.iter().map(weight).collect());
    let germ = Germ {
        polynomials,
        coefficients,
        point,
        units,
    };
    germ.dual_space(0.75 * limit.error, 0.4 * limit.error, limits)
}

/// Equations near one of their solutions. All sizes are logarithms to base 2.
struct Germ<'a, T> {
    polynomials: &'a [Vec<Term>],
    coefficients: &'a [Vec<T>],
    point: &'a [T],
    /// The unit of each coordinate.
    units: Vec<f64>,
}

impl<T: Scalar> Germ<'_, T> {
    /// The test, with rows below `noise` taken to vanish. That grows with each order, up to `ceiling`.
    fn dual_space(&self, mut noise: f64, ceiling: f64, limits: &Limits) -> Local {
        let n = self.point.len();
        // The numbers λ of each functional, λₖⱼ at j·n + k. The first is evaluation at the point.
        let mut basis: Vec<Vec<T>> = vec![Vec::new()];
        let mut work = 0.0;
        loop {
            let (count, width) = (basis.len(), basis.len() * n);
            basis
                .iter_mut()
                .for_each(|lambda| lambda.resize(width, T::default()));
            let height = self.polynomials.len() + count * (n * (n + 1) / 2 + 1);
            work += height as f64 * (width as f64).powi(2);
            if count > 1 && work > limits.work || limits.control.stopped().is_some() {
                return Local::Undecided;
            }
            let mut rows: Vec<_> = (0..self.polynomials.len())
                .map(|i| self.condition(i, &basis))
                .collect();
            for (k, l) in (0..n).flat_map(|k| (0..k).map(move |l| (k, l))) {
                rows.extend((0..count).map(|i| {
                    let mut row = vec![T::default(); width];
                    for (j, lambda) in basis.iter().enumerate() {
                        row[j * n + k] = lambda[i * n + l].clone();
                        row[j * n + l] = lambda[i * n + k].negated();
                    }
                    row
                }));
            }
            // New functionals are orthogonal to the old.
            rows.extend(basis[1..].iter().map(|lambda| conjugate(lambda)));
            let (kernel, weakest) = kernel(rows, width, noise.min(ceiling));
            if kernel.is_empty() {
                return Local::Isolated(count);
            }
            basis.extend(kernel);
            if basis.len() > limits.paths {
                return Local::NotIsolated;
            }
            noise -= weakest.min(0.0);
        }
    }

    /// Λ(f) as a linear form in λ, relative to the size of the terms of f.
    fn condition(&self, equation: usize, basis: &[Vec<T>]) -> Vec<T> {
        let (n, count) = (self.point.len(), basis.len());
        let units: Vec<_> = self
            .units
            .iter()
            .map(|&unit| T::power_of_two(unit))
            .collect();
        let (mut total, mut sizes) = (vec![T::default(); count * n], Vec::new());
        for (term, coefficient) in self.polynomials[equation]
            .iter()
            .zip(&self.coefficients[equation])
        {
            // Λⱼ and Λ of the part of the term built so far.
            let mut old = vec![T::default(); count];
            let mut new = vec![T::default(); count * n];
            let mut size = coefficient.log();
            old[0] = coefficient.clone();
            for &(k, exponent) in &term.factors {
                let k = k as usize;
                for _ in 0..exponent {
                    new.iter_mut()
                        .for_each(|entry| *entry = entry.times(&self.point[k]));
                    // Each functional refers only to earlier ones.
                    for j in (0..count).rev() {
                        new[j * n + k].add_product(&units[k], &old[j]);
                        let mut lower = T::default();
                        (0..j).for_each(|i| lower.add_product(&basis[j][i * n + k], &old[i]));
                        old[j] = old[j].times(&self.point[k]);
                        old[j].add_product(&units[k], &lower);
                    }
                    size += self.units[k];
                }
            }
            let one = T::power_of_two(0.0);
            total
                .iter_mut()
                .zip(&new)
                .for_each(|(sum, entry)| sum.add_product(&one, entry));
            sizes.push(size);
        }
        let largest = sizes.iter().copied().fold(f64::MIN, f64::max);
        let size = largest
            + sizes
                .iter()
                .map(|size| (size - largest).exp2())
                .sum::<f64>()
                .max(1.0)
                .log2();
        let scale = T::power_of_two(-size.round());
        total.iter().map(|entry| entry.times(&scale)).collect()
    }
}
