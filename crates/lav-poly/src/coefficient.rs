//! The four kinds of coefficient: real and complex, floating-point and exact.

use std::fmt::Debug;

/// A complex floating-point number.
pub type Complex64 = num_complex::Complex64;

/// An exact rational number.
pub type Rational = dashu_ratio::RBig;

/// An exact complex number with rational parts: what a coefficient written as text is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Exact {
    /// The real part.
    pub re: Rational,
    /// The imaginary part.
    pub im: Rational,
}

impl From<Rational> for Exact {
    fn from(re: Rational) -> Self {
        Self {
            re,
            im: Rational::ZERO,
        }
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl Sealed for super::Complex64 {}
    impl Sealed for super::Rational {}
    impl Sealed for super::Exact {}
}

/// A coefficient ring: `f64`, [`Complex64`], [`Rational`] or [`Exact`].
pub trait Coefficient: sealed::Sealed + Clone + PartialEq + Debug + Send + Sync {
    /// The image of an integer.
    fn from_integer(value: i64) -> Self;
    /// The sum.
    #[must_use]
    fn plus(&self, other: &Self) -> Self;
    /// The product.
    #[must_use]
    fn times(&self, other: &Self) -> Self;
    /// The nearest complex floating-point number.
    fn to_complex(&self) -> Complex64;
    /// The real and the imaginary part as text that parses back to the same value.
    #[doc(hidden)]
    fn parts(&self) -> [String; 2];
    /// What [`to_complex`](Self::to_complex) rounds away; `None` for a floating-point type.
    #[doc(hidden)]
    fn remainder(&self) -> Option<Complex64> {
        None
    }
    /// The value itself; `None` for a floating-point type, which is taken to be rounded.
    #[doc(hidden)]
    fn exact(&self) -> Option<Exact> {
        None
    }

    /// Whether this is exactly zero.
    fn vanishes(&self) -> bool {
        *self == Self::from_integer(0)
    }
}

/// The shortest decimal that reads back as `x`, with an exponent only where zeros would pile up.
fn decimal(x: f64) -> String {
    if x == 0.0 {
        "0".into()
    } else if (1e-5..1e16).contains(&x.abs()) {
        format!("{x}")
    } else {
        format!("{x:e}")
    }
}

fn rounded_away(x: &Rational) -> f64 {
    Rational::try_from(x.to_f64().value()).map_or(0.0, |rounded| (x - rounded).to_f64().value())
}

impl Coefficient for f64 {
    #[inline]
    fn from_integer(value: i64) -> Self {
        value as f64
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_complex(&self) -> Complex64 {
        Complex64::new(*self, 0.0)
    }
    fn parts(&self) -> [String; 2] {
        [*self, 0.0].map(decimal)
    }
}

impl Coefficient for Complex64 {
    #[inline]
    fn from_integer(value: i64) -> Self {
        Self::new(value as f64, 0.0)
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_complex(&self) -> Complex64 {
        *self
    }
    fn parts(&self) -> [String; 2] {
        [self.re, self.im].map(decimal)
    }
}

impl Coefficient for Rational {
    fn from_integer(value: i64) -> Self {
        value.into()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_complex(&self) -> Complex64 {
        Complex64::new(self.to_f64().value(), 0.0)
    }
    fn parts(&self) -> [String; 2] {
        [self.to_string(), "0".into()]
    }
    fn remainder(&self) -> Option<Complex64> {
        Some(rounded_away(self).into())
    }
    fn exact(&self) -> Option<Exact> {
        Some(self.clone().into())
    }
}

impl Coefficient for Exact {
    fn from_integer(value: i64) -> Self {
        Rational::from(value).into()
    }
    fn plus(&self, other: &Self) -> Self {
        Self {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
        }
    }
    fn times(&self, other: &Self) -> Self {
        if self.im.is_zero() && other.im.is_zero() {
            return (&self.re * &other.re).into();
        }
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }
    fn to_complex(&self) -> Complex64 {
        Complex64::new(self.re.to_f64().value(), self.im.to_f64().value())
    }
    fn parts(&self) -> [String; 2] {
        [self.re.to_string(), self.im.to_string()]
    }
    fn remainder(&self) -> Option<Complex64> {
        Some(Complex64::new(
            rounded_away(&self.re),
            rounded_away(&self.im),
        ))
    }
    fn exact(&self) -> Option<Exact> {
        Some(self.clone())
    }
}
