//! Named algebraic varieties, each with a seeded sampler, its equations and its known invariants:
//! the "model organisms" of section 2.2 of *Learning Algebraic Varieties from Samples*.
//!
//! ```
//! let segre = lav_catalog::find("segre-2x3")?;
//! assert_eq!(segre.title(), "2×3 matrices of rank one");
//! assert_eq!(segre.invariants().degree, Some(3));
//!
//! let cloud = segre.sample(100, 7)?;
//! let minors = segre.equations().expect("they are known").to_real()?;
//! assert!(cloud.points().flat_map(|x| minors.evaluate(x)).all(|y| y.abs() < 1e-14));
//! # Ok::<(), lav_core::Error>(())
//! ```

mod algebra;
mod families;
mod names;
mod noise;
#[doc(hidden)]
#[cfg(feature = "serde")]
mod record;
pub mod systems;
mod variety;

pub use names::{Family, all, families, find, with_width};
pub use noise::add_noise;
pub use variety::{Invariants, Variety};
