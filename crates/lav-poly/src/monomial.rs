//! Monomials as exponent vectors, in graded lexicographic order.

use std::cmp::Ordering;

/// x₁^e₁ ⋯ xₙ^eₙ. Ordered by degree, then lexicographically with x₁ > x₂ > ….
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Monomial(Box<[u32]>);

impl Monomial {
    /// The monomial with these exponents.
    pub fn new(exponents: impl Into<Box<[u32]>>) -> Self {
        Self(exponents.into())
    }

    /// The monomial 1 in `nvars` variables.
    pub fn one(nvars: usize) -> Self {
        Self::new(vec![0; nvars])
    }

    /// Variable `index` of `nvars`, counted from 0.
    pub fn variable(nvars: usize, index: usize) -> Self {
        let mut monomial = Self::one(nvars);
        monomial.0[index] = 1;
        monomial
    }

    /// All monomials of one degree, greatest first. There are C(`nvars` + `degree` − 1, `degree`).
    pub fn of_degree(nvars: usize, degree: usize) -> Vec<Self> {
        let Some(last) = nvars.checked_sub(1) else {
            return vec![Self::one(0); usize::from(degree == 0)];
        };
        let mut exponents = vec![0; nvars];
        exponents[0] = degree as u32;
        let mut all = vec![Self::new(exponents.clone())];
        while let Some(i) = exponents[..last].iter().rposition(|&e| e > 0) {
            let tail = std::mem::take(&mut exponents[last]);
            exponents[i] -= 1;
            exponents[i + 1] = tail + 1;
            all.push(Self::new(exponents.clone()));
        }
        all
    }

    /// All monomials up to a degree, greatest first. There are C(`nvars` + `degree`, `degree`).
    pub fn up_to_degree(nvars: usize, degree: usize) -> Vec<Self> {
        (0..=degree)
            .rev()
            .flat_map(|d| Self::of_degree(nvars, d))
            .collect()
    }

    /// One exponent per variable.
    #[inline]
    pub fn exponents(&self) -> &[u32] {
        &self.0
    }

    /// The variables that occur, each with its exponent.
    #[inline]
    pub fn factors(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.0.iter().copied().enumerate().filter(|&(_, e)| e > 0)
    }

    /// The variables in ascending order, each as often as its exponent.
    #[doc(hidden)]
    pub fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        (self.factors()).flat_map(|(i, e)| std::iter::repeat_n(i, e as usize))
    }

    /// The sum of the exponents.
    #[inline]
    pub fn degree(&self) -> usize {
        self.0.iter().map(|&e| e as usize).sum()
    }

    /// The product of two monomials in the same variables.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    /// The quotient, if `other` divides this monomial.
    pub fn divided_by(&self, other: &Self) -> Option<Self> {
        let exponents = self.0.iter().zip(&other.0).map(|(a, b)| a.checked_sub(*b));
        exponents.collect::<Option<_>>().map(Self)
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.degree(), &self.0).cmp(&(other.degree(), &other.0))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
