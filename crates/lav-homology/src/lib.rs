//! Betti numbers mod 2 of a real algebraic variety, from its equations.
//!
//! ```
//! use lav_homology::{HomologyFinder, Status};
//! use lav_poly::System;
//!
//! // A torus with radii 1 and 0.99, whose hole is a two-hundredth of its width.
//! let torus = System::parse("(x^2 + y^2 + z^2 + 1 - 0.99^2)^2 - 4*(x^2 + y^2)")?;
//! let found = HomologyFinder::new().find(&torus)?;
//! assert_eq!((found.betti, found.status), (Some(vec![1, 2, 1]), Status::Supported));
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! | variety | route |
//! |---|---|
//! | a curve, singular or not | the graph on the critical points of a height |
//! | a smooth surface | the Morse complex of a height |
//! | a singular compact surface in ℝ³ | the Morse complexes of two level sets beside it |
//! | any other | persistence of a sample that follows the local feature size, within the Morse inequalities |

mod finder;
mod heights;
mod persistence;
mod result;
mod routes;
mod thresholds;
mod tuning;

pub use finder::HomologyFinder;
pub use result::{CriticalPoint, Homology, Method, Paths, Status};
#[doc(hidden)]
pub use thresholds::THRESHOLDS;
