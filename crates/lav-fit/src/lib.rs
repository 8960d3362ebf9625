//! Polynomials and classical shapes fitted by geometric distance, with error bars.
//!
//! ```
//! use lav_core::{PointCloud, Seed};
//! use lav_fit::Refit;
//! use lav_poly::System;
//!
//! let mut random = Seed::new(1).stream(0);
//! let mut point = |t: f64| [t.cos(), t.sin()].map(|x| 2.0 * x + 0.01 * random.normal());
//! let cloud = PointCloud::from_rows(&(0..400).map(|i| point(f64::from(i))).collect::<Vec<_>>())?;
//!
//! let guess = System::parse("x^2 + 1.1*y^2 - 3.9")?.to_real()?;
//! let fit = Refit::new().fit(guess.polynomials(), &cloud)?;
//! let constant = fit.equations[0].coefficients[2].1;
//! assert!((constant.value + 4.0).abs() < 3.0 * constant.standard_error);
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! Standard errors allow for few rows and for correlated ones, so that ±1.96 of them is a 95%
//! interval.

mod estimate;
mod gauge;
mod principal;
mod refit;
mod rows;
mod shape;
mod solve;
mod tails;
mod terms;
mod zeros;

pub use estimate::Estimate;
#[doc(hidden)]
pub use principal::PrincipalAxes;
pub use refit::{Equation, Fit, Refit};
pub use rows::Deviations;
pub use shape::{Kind, Shape, ShapeFinder};
pub use solve::{Correlation, Quality};
pub use zeros::outline;
