//! Complex vectors as projective points and as linear forms.

use std::f64::consts::FRAC_1_SQRT_2;

use lav_core::Generator;
use lav_poly::Complex64;

pub(crate) type Vector = Vec<Complex64>;

/// A linear space, as the linear forms that vanish on it. Forms may omit trailing coordinates.
pub(crate) type Slice = Vec<Vector>;

/// Σ aᵢbᵢ: the form `a` at the point `b`.
pub(crate) fn apply(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Σ conj(aᵢ) bᵢ.
pub(crate) fn inner(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
}

pub(crate) fn norm(a: &[Complex64]) -> f64 {
    a.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

/// a += factor · b.
pub(crate) fn add(a: &mut [Complex64], factor: impl Into<Complex64>, b: &[Complex64]) {
    let factor = factor.into();
    a.iter_mut().zip(b).for_each(|(a, b)| *a += factor * b);
}

/// a − b.
pub(crate) fn difference(a: &[Complex64], b: &[Complex64]) -> Vector {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub(crate) fn unit(mut a: Vector) -> Vector {
    let factor = norm(&a).recip();
    a.iter_mut().for_each(|a| *a *= factor);
    a
}

pub(crate) fn complex(a: &[f64]) -> Vector {
    a.iter().map(Complex64::from).collect()
}

/// The part of `a` that is orthogonal to a unit vector.
pub(crate) fn reject(mut a: Vector, direction: &[Complex64]) -> Vector {
    let along = inner(direction, &a);
    add(&mut a, -along, direction);
    a
}

/// The sine of the angle between two unit vectors: their distance in projective space.
pub(crate) fn angle(a: &[Complex64], b: &[Complex64]) -> f64 {
    norm(&reject(a.to_vec(), b))
}

/// Independent complex normals of variance 1.
pub(crate) fn gaussian(rng: &mut Generator, length: usize) -> Vector {
    rng.complex_normals(length, FRAC_1_SQRT_2)
}

/// `count` random orthonormal forms that vanish at the unit vectors `through`, themselves orthogonal.
pub(crate) fn random_slice(
    rng: &mut Generator,
    count: usize,
    length: usize,
    through: &[Vector],
) -> Slice {
    let conjugate = |x: &Vector| x.iter().map(Complex64::conj).collect::<Vector>();
    let mut forms: Slice = through.iter().map(conjugate).collect();
    for _ in 0..count {
        forms.push(unit(
            (forms.iter()).fold(gaussian(rng, length), |form, old| reject(form, old)),
        ));
    }
    forms.split_off(through.len())
}
