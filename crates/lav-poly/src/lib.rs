//! Multivariate polynomials: parse, print, evaluate, differentiate.
//!
//! ```
//! use lav_poly::System;
//!
//! let circle = System::parse("x^2 + y^2 = 25")?.to_real()?;
//! let f = &circle.polynomials()[0];
//! assert_eq!(f.evaluate(&[3.0, 4.0]), 0.0);
//! assert_eq!(f.derivative(0).text(circle.variables()), "2*x");
//! # Ok::<(), lav_core::Error>(())
//! ```

mod coefficient;
mod export;
#[doc(hidden)]
pub mod modular;
mod monomial;
mod parse;
mod polynomial;
mod print;
mod products;
mod system;
mod tangent;

pub use coefficient::{Coefficient, Complex64, Exact, Rational};
pub use export::Format;
pub use monomial::Monomial;
pub use parse::{SystemFile, VariableGroup, identifiers, parse_rational};
pub use polynomial::Polynomial;
#[doc(hidden)]
pub use products::Products;
pub use system::System;
pub use tangent::Tangents;
