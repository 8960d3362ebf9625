//! From a space of equations to generators that a person can read.

pub(crate) mod chart;
pub(crate) mod evidence;
pub(crate) mod rational;
pub(crate) mod readable;
pub(crate) mod sparse;
pub(crate) mod steady;

use lav_poly::{Polynomial, Rational};

impl crate::Generator {
    /// An equation that another search found.
    #[doc(hidden)]
    pub fn new(
        polynomial: Polynomial,
        exact: Option<Polynomial<Rational>>,
        residual: f64,
        firm: bool,
    ) -> Self {
        Self {
            degree: polynomial.degree(),
            polynomial,
            exact,
            residual,
            firm,
        }
    }
}
