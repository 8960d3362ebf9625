//! The kernel of a matrix by Gram–Schmidt with pivoting, in double or in arbitrary precision. Sizes
//! are logarithms to base 2.

use lav_poly::Complex64;

use super::tuning::RANK_CEILING;
use crate::big::Big;

/// A complex number, whose default is zero.
pub(super) trait Scalar: Clone + Default {
    fn power_of_two(exponent: f64) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
    fn negated(&self) -> Self;
    fn conjugate(&self) -> Self;
    /// 1/√x, for a positive x.
    fn inverse_sqrt(&self) -> Self;
    fn log(&self) -> f64;

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }
}

impl Scalar for Complex64 {
    fn power_of_two(exponent: f64) -> Self {
        exponent.min(1000.0).exp2().into()
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
    fn negated(&self) -> Self {
        -self
    }
    fn conjugate(&self) -> Self {
        self.conj()
    }
    fn inverse_sqrt(&self) -> Self {
        self.re.sqrt().recip().into()
    }
    fn log(&self) -> f64 {
        self.norm().log2()
    }
}

impl Scalar for Big {
    fn power_of_two(exponent: f64) -> Self {
        Big::power_of_two(exponent)
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        Big::add_product(self, a, b);
    }
    fn negated(&self) -> Self {
        -self
    }
    fn conjugate(&self) -> Self {
        self.conj()
    }
    fn inverse_sqrt(&self) -> Self {
        self.real_sqrt().inverse()
    }
    fn log(&self) -> f64 {
        Big::log(self)
    }
}

pub(super) fn conjugate<T: Scalar>(row: &[T]) -> Vec<T> {
    row.iter().map(T::conjugate).collect()
}

fn inner<T: Scalar>(a: &[T], b: &[T]) -> T {
    let mut sum = T::default();
    a.iter()
        .zip(b)
        .for_each(|(a, b)| sum.add_product(a, &b.conjugate()));
    sum
}

fn project_out<T: Scalar>(row: &mut [T], unit: &[T]) {
    let along = inner(row, unit).negated();
    row.iter_mut()
        .zip(unit)
        .for_each(|(a, u)| a.add_product(&along, u));
}

/// Extends an orthonormal list by the longest remaining row while that exceeds the tolerance.
/// Returns the shortest length accepted.
fn orthonormalize<T: Scalar>(
    units: &mut Vec<Vec<T>>,
    mut rows: Vec<Vec<T>>,
    tolerance: f64,
) -> f64 {
    let mut weakest = f64::INFINITY;
    rows.iter_mut()
        .for_each(|row| units.iter().for_each(|unit| project_out(row, unit)));
    loop {
        let mut lengths = Vec::new();
        rows.retain(|row| {
            let length = inner(row, row).log() / 2.0;
            lengths.extend((length > tolerance).then_some(length));
            length > tolerance
        });
        let Some(longest) = (0..rows.len()).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))
        else {
            return weakest;
        };
        let mut row = rows.swap_remove(longest);
        // A second pass restores the orthogonality that cancellation has cost.
        units.iter().for_each(|unit| project_out(&mut row, unit));
        let scale = inner(&row, &row).inverse_sqrt();
        row.iter_mut()
            .for_each(|entry| *entry = entry.times(&scale));
        rows.iter_mut().for_each(|other| project_out(other, &row));
        units.push(row);
        weakest = weakest.min(lengths[longest]);
    }
}

/// An orthonormal basis of the kernel, and the least pivot that counted towards the rank.
pub(super) fn kernel<T: Scalar>(
    rows: Vec<Vec<T>>,
    width: usize,
    tolerance: f64,
) -> (Vec<Vec<T>>, f64) {
    let mut units = Vec::new();
    let weakest = orthonormalize(&mut units, rows, tolerance);
    let rank = units.len();
    let entry = |i, j| {
        if i == j {
            T::power_of_two(0.0)
        } else {
            T::default()
        }
    };
    let axes = (0..width).map(|i| (0..width).map(|j| entry(i, j)).collect());
    if rank < width {
        orthonormalize(&mut units, axes.collect(), RANK_CEILING.log2());
    }
    (
        units[rank..].iter().map(|unit| conjugate(unit)).collect(),
        weakest,
    )
}
