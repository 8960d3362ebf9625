//! A list of monomials, laid out for evaluation without allocation.

use lav_poly::Monomial;

/// Each monomial as its variables, repeated as often as their exponents say.
#[derive(Debug, Clone)]
pub(crate) struct Terms(Vec<Vec<usize>>);

impl Terms {
    pub(crate) fn new<'a>(monomials: impl IntoIterator<Item = &'a Monomial>) -> Self {
        let factors = |m: &Monomial| {
            (m.factors()
                .flat_map(|(j, e)| std::iter::repeat_n(j, e as usize)))
            .collect()
        };
        Self(monomials.into_iter().map(factors).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The value of each monomial.
    pub(crate) fn values<'a>(&'a self, x: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        (self.0.iter()).map(|factors| factors.iter().map(|&j| x[j]).product())
    }

    /// The value of Σ cᵢmᵢ. Its gradient is written to `gradient`.
    pub(crate) fn evaluate(&self, coefficients: &[f64], x: &[f64], gradient: &mut [f64]) -> f64 {
        gradient.fill(0.0);
        let mut value = 0.0;
        for (factors, &c) in self.0.iter().zip(coefficients) {
            let mut before = c;
            for (place, &j) in factors.iter().enumerate() {
                gradient[j] += factors[place + 1..].iter().fold(before, |p, &l| p * x[l]);
                before *= x[j];
            }
            value += before;
        }
        value
    }

    /// Σ |cᵢmᵢ|, to which the rounding error of the value is proportional.
    pub(crate) fn magnitude(&self, coefficients: &[f64], x: &[f64]) -> f64 {
        (self.values(x).zip(coefficients).map(|(m, c)| (m * c).abs())).sum()
    }
}
