//! Exact answers over ℚ: the equations of a sample, and the invariants of an ideal.
//!
//! ```
//! use lav_ideal::exact::{Finder, Groebner};
//! use lav_poly::Rational;
//!
//! // Points of the twisted cubic.
//! let rows: Vec<_> = (1..30i64).map(|t| [t, t * t, t * t * t].map(Rational::from)).collect();
//! let found = Finder::new().max_degree(3).fit(&rows)?;
//! assert_eq!(found.system.polynomials().len(), 3);
//!
//! let hilbert = Groebner::new().hilbert(&found.system)?;
//! assert_eq!((hilbert.dimension, hilbert.degree), (Some(1), 3));
//! # Ok::<(), lav_core::Error>(())
//! ```

mod echelon;
mod finder;
mod groebner;
mod kernel;
mod lattice;
mod points;
mod sample;
mod series;
mod simplify;

pub use finder::{End, Equations, Finder, Level};
pub use groebner::{Groebner, Hilbert};
