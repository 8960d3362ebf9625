//! Polynomial homotopy continuation: solving, decomposition and certification.
//!
//! ```
//! use lav_homotopy::Solver;
//! use lav_poly::System;
//!
//! // A circle meets a parabola in four points, two of them real.
//! let system = System::parse("x^2 + y^2 - 2\ny - x^2")?;
//! let found = Solver::new().seed(7).solve(&system)?;
//! assert!(found.complete);
//! assert_eq!(found.solutions.len(), 4);
//! let real: Vec<_> = found.real().map(|s| [s.point[0].re, s.point[1].re]).collect();
//! assert_eq!(real, [[-1.0, 1.0], [1.0, 1.0]]);
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | find all isolated solutions, with multiplicities | [`Solver`] |
//! | solve one system for many values of its parameters | [`Family`] |
//! | split a zero set into irreducible components, as witness sets | [`Decomposer`] |
//! | find the components that hold a sample | [`SampleDecomposer`] |
//! | carry solutions through a family of systems | [`ParameterHomotopy`] |
//! | prove that solutions exist, are distinct, and are real or not | [`Certifier`] |
//! | find the solutions of such a family from one known | [`Monodromy`] |
//!
//! Paths run in rayon's current pool, eight at a time on each thread, with the widest vector
//! instructions that the processor has. A seed fixes the result at any number of threads.

mod big;
mod certify;
mod count;
mod decompose;
mod evaluator;
mod family;
mod lanes;
mod lu;
mod monodromy;
mod parameter;
mod points;
mod precise;
mod program;
mod sample;
mod scaling;
#[cfg(feature = "serde")]
mod serialize;
mod solve;
mod start;
mod thresholds;
mod tracker;
mod witness;

pub use certify::{Certificate, Certification, Certifier};
pub use decompose::{Component, Decomposer, Decomposition};
pub use family::{Family, GenericMember};
#[doc(hidden)]
pub use monodromy::{Covering, Fruitless, Orbit, Passage};
pub use monodromy::{Fibre, Monodromy};
pub use parameter::{Job, ParameterHomotopy};
pub use sample::{SampleComponent, SampleDecomposer, SampleDecomposition};
pub use solve::{PathCounts, Plan, Solution, Solutions, Solver};
pub use start::Start;
#[doc(hidden)]
pub use thresholds::THRESHOLDS;
pub use tracker::{Path, PathStatus};
