//! Sparse polynomials and their arithmetic.

use std::ops::{Add, Mul, Neg, Sub};

use crate::{Coefficient, Monomial};

/// A polynomial in a fixed number of variables: nonzero terms, greatest monomial first.
///
/// Mixing polynomials or points with different numbers of variables is a programming error and panics.
#[derive(Debug, Clone, PartialEq)]
pub struct Polynomial<C = f64> {
    nvars: usize,
    terms: Vec<(Monomial, C)>,
}

impl<C: Coefficient> Polynomial<C> {
    /// The sum of the given terms.
    pub fn from_terms(nvars: usize, terms: impl IntoIterator<Item = (Monomial, C)>) -> Self {
        Self::sum(nvars, terms.into_iter().collect())
    }

    /// Apart from [`Self::from_terms`], so that the sort is not compiled for each kind of iterator.
    fn sum(nvars: usize, mut terms: Vec<(Monomial, C)>) -> Self {
        assert!(
            terms.iter().all(|(m, _)| m.exponents().len() == nvars),
            "a monomial is not in {nvars} variables"
        );
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = kept.1.plus(&next.1);
            }
            same
        });
        terms.retain(|(_, c)| !c.vanishes());
        Self { nvars, terms }
    }

    /// The zero polynomial.
    pub fn zero(nvars: usize) -> Self {
        Self::from_terms(nvars, [])
    }

    /// A constant.
    pub fn constant(nvars: usize, value: C) -> Self {
        Self::from_terms(nvars, [(Monomial::one(nvars), value)])
    }

    /// Variable `index`, counted from 0.
    pub fn variable(nvars: usize, index: usize) -> Self {
        let term = (Monomial::variable(nvars, index), C::from_integer(1));
        Self::from_terms(nvars, [term])
    }

    /// `constant` + Σ `coefficients[i]` · xᵢ.
    pub fn linear(coefficients: &[C], constant: C) -> Self {
        let n = coefficients.len();
        let terms = (0..n).map(|i| (Monomial::variable(n, i), coefficients[i].clone()));
        Self::from_terms(n, terms.chain([(Monomial::one(n), constant)]))
    }

    /// The number of variables.
    pub fn nvars(&self) -> usize {
        self.nvars
    }

    /// The nonzero terms, greatest monomial first.
    pub fn terms(&self) -> &[(Monomial, C)] {
        &self.terms
    }

    /// The coefficient of a monomial.
    pub fn coefficient(&self, monomial: &Monomial) -> C {
        (self.terms.binary_search_by(|(m, _)| monomial.cmp(m)))
            .map_or_else(|_| C::from_integer(0), |i| self.terms[i].1.clone())
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(m, _)| m.degree())
    }

    /// Whether all terms have one degree.
    pub fn is_homogeneous(&self) -> bool {
        (self.terms.last()).is_none_or(|(m, _)| m.degree() == self.degree())
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &[C]) -> C {
        assert_eq!(point.len(), self.nvars, "wrong number of coordinates");
        self.terms.iter().fold(C::from_integer(0), |sum, (m, c)| {
            let mut term = c.clone();
            for (i, exponent) in m.factors() {
                for _ in 0..exponent {
                    term = term.times(&point[i]);
                }
            }
            sum.plus(&term)
        })
    }

    /// The partial derivative by variable `index`.
    #[must_use]
    pub fn derivative(&self, index: usize) -> Self {
        let variable = Monomial::variable(self.nvars, index);
        let terms = self.terms.iter().filter_map(|(m, c)| {
            let exponent = C::from_integer(m.exponents()[index].into());
            Some((m.divided_by(&variable)?, c.times(&exponent)))
        });
        Self::from_terms(self.nvars, terms)
    }

    /// The same monomials with `convert` applied to each coefficient.
    pub fn map<D: Coefficient>(&self, mut convert: impl FnMut(&C) -> D) -> Polynomial<D> {
        let terms = self.terms.iter().map(|(m, c)| (m.clone(), convert(c)));
        Polynomial::from_terms(self.nvars, terms)
    }

    /// The multiple by a constant.
    #[must_use]
    pub fn scaled(&self, factor: &C) -> Self {
        self.map(|c| c.times(factor))
    }

    /// The power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        let one = Self::constant(self.nvars, C::from_integer(1));
        (0..exponent).fold(one, |power, _| &power * self)
    }

    /// Puts `images[i]` in the place of variable i. The images share their own variables.
    #[must_use]
    pub fn substitute(&self, images: &[Self]) -> Self {
        assert_eq!(images.len(), self.nvars, "one image per variable");
        let nvars = images.first().map_or(0, Self::nvars);
        self.terms.iter().fold(Self::zero(nvars), |sum, (m, c)| {
            let start = Self::constant(nvars, c.clone());
            &sum + &(m.factors()).fold(start, |term, (i, e)| &term * &images[i].pow(e))
        })
    }

    /// Moves variable i to position `places[i]` among `nvars` variables.
    #[must_use]
    pub fn relabelled(&self, nvars: usize, places: &[usize]) -> Self {
        let terms = self.terms.iter().map(|(m, c)| {
            let mut exponents = vec![0; nvars];
            m.factors().for_each(|(i, e)| exponents[places[i]] += e);
            (Monomial::new(exponents), c.clone())
        });
        Self::from_terms(nvars, terms)
    }

    /// The homogenisation by a new last variable.
    #[must_use]
    pub fn homogenized(&self) -> Self {
        let degree = self.degree();
        let terms = self.terms.iter().map(|(m, c)| {
            let exponents = [m.exponents(), &[(degree - m.degree()) as u32]].concat();
            (Monomial::new(exponents), c.clone())
        });
        Self::from_terms(self.nvars + 1, terms)
    }
}

impl Polynomial<f64> {
    /// The gradient at a point.
    pub fn gradient(&self, point: &[f64]) -> Vec<f64> {
        assert_eq!(point.len(), self.nvars, "wrong number of coordinates");
        let mut gradient = vec![0.0; self.nvars];
        let mut factors = Vec::new();
        for (m, c) in &self.terms {
            factors.clear();
            factors.extend(m.factors());
            for &(i, exponent) in &factors {
                let others = (factors.iter())
                    .map(|&(j, e)| point[j].powi(e as i32 - i32::from(i == j)))
                    .product::<f64>();
                gradient[i] += c * f64::from(exponent) * others;
            }
        }
        gradient
    }
}

impl<C: Coefficient> Add for &Polynomial<C> {
    type Output = Polynomial<C>;
    fn add(self, other: Self) -> Polynomial<C> {
        Polynomial::from_terms(self.nvars, self.terms.iter().chain(&other.terms).cloned())
    }
}

impl<C: Coefficient> Neg for &Polynomial<C> {
    type Output = Polynomial<C>;
    fn neg(self) -> Polynomial<C> {
        self.scaled(&C::from_integer(-1))
    }
}

impl<C: Coefficient> Sub for &Polynomial<C> {
    type Output = Polynomial<C>;
    fn sub(self, other: Self) -> Polynomial<C> {
        self + &-other
    }
}

impl<C: Coefficient> Mul for &Polynomial<C> {
    type Output = Polynomial<C>;
    fn mul(self, other: Self) -> Polynomial<C> {
        assert_eq!(self.nvars, other.nvars, "factors in different variables");
        let terms = self
            .terms
            .iter()
            .flat_map(|(m, c)| (other.terms.iter()).map(move |(n, d)| (m.times(n), c.times(d))));
        Polynomial::from_terms(self.nvars, terms)
    }
}
