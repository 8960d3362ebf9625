//! A space of forms of one degree, as symmetric tensors on which linear maps act.

use lav_core::linalg::{self, Mat, MatMut, MatRef};
use lav_poly::{Monomial, Polynomial};

/// The forms T(x, …, x), one column of `width`^`degree` entries each.
#[derive(Debug, Clone)]
pub(super) struct Forms {
    pub(super) width: usize,
    pub(super) degree: usize,
    pub(super) tensors: Mat<f64>,
}

impl Forms {
    /// From homogeneous polynomials of one degree, of which there is at least one.
    pub(super) fn new(polynomials: &[Polynomial]) -> Self {
        let (width, degree) = (polynomials[0].nvars(), polynomials[0].degree());
        let factorial = |n: u32| (1..=n).map(f64::from).product::<f64>();
        let mut tensors = Mat::zeros(width.pow(degree as u32), polynomials.len());
        for entry in 0..tensors.nrows() {
            let mut exponents = vec![0; width];
            (0..degree as u32).for_each(|place| exponents[entry / width.pow(place) % width] += 1);
            // A coefficient is shared among all orders of its monomial's factors.
            let share =
                exponents.iter().map(|&e| factorial(e)).product::<f64>() / factorial(degree as u32);
            let monomial = Monomial::new(exponents);
            for (i, f) in polynomials.iter().enumerate() {
                tensors[(entry, i)] = share * f.coefficient(&monomial);
            }
        }
        Self {
            width,
            degree,
            tensors,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.tensors.ncols()
    }

    /// The multiplications in one substitution.
    pub(super) fn work(&self) -> u64 {
        (self.tensors.nrows() * self.count() * (self.degree * self.width + self.count())) as u64
    }

    pub(super) fn with(&self, tensors: Mat<f64>) -> Self {
        Self { tensors, ..*self }
    }

    fn flat(&self) -> Vec<f64> {
        (0..self.count())
            .flat_map(|i| self.tensors.col_as_slice(i))
            .copied()
            .collect()
    }

    /// The forms in y, where x = `map` · y.
    pub(super) fn substituted(&self, map: &Mat<f64>) -> Self {
        let (old, new) = map.shape();
        let mut flat = self.flat();
        // Each product changes the last index and makes it the first.
        for _ in 0..self.degree {
            let rest = flat.len() / old;
            let mut next = vec![0.0; rest * new];
            let target = MatMut::from_column_major_slice_mut(&mut next, rest, new);
            linalg::add_product(
                target,
                1.0,
                MatRef::from_row_major_slice(&flat, rest, old),
                map.as_ref(),
            );
            flat = next;
        }
        let tensors = MatRef::from_row_major_slice(&flat, flat.len() / self.count(), self.count());
        Self {
            width: new,
            degree: self.degree,
            tensors: tensors.to_owned(),
        }
    }

    /// An orthonormal basis of the same space.
    pub(super) fn orthonormal(&self) -> Self {
        self.with(linalg::thin_qr(self.tensors.as_ref()).0)
    }

    /// The projections onto the space of `basis`, which is orthonormal.
    pub(super) fn projected(&self, basis: &Self) -> Self {
        let weights = linalg::product(basis.tensors.transpose(), self.tensors.as_ref());
        self.with(linalg::product(basis.tensors.as_ref(), weights.as_ref()))
    }

    /// The contraction with `other` over the forms and all indices but one.
    pub(super) fn moment(&self, other: &Self) -> Mat<f64> {
        let [own, others] = [self.flat(), other.flat()];
        let view = |flat| MatRef::from_row_major_slice(flat, own.len() / self.width, self.width);
        linalg::product(view(&own).transpose(), view(&others))
    }
}
