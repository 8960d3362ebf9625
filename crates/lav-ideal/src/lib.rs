//! Polynomials that vanish on a point sample: section 5 of *Learning Algebraic Varieties from
//! Samples*, for data that are rounded or noisy.
//!
//! ```
//! let sample = lav_catalog::find("trott")?.sample(500, 1)?;
//! let noisy = lav_catalog::add_noise(&sample, 1e-6, 2)?;
//!
//! let ideal = lav_ideal::Finder::new().max_degree(6).fit(&noisy)?;
//! assert_eq!(ideal.counts(), [(4, 1)]);
//! assert_eq!(
//!     ideal.generators[0].polynomial.text(&["x", "y"]),
//!     "144*x^4 + 350*x^2*y^2 + 144*y^4 - 225*x^2 - 225*y^2 + 81"
//! );
//! assert!((ideal.noise.level / 1e-6 - 1.0).abs() < 0.2);
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! - [`Finder`] gives generators, degree by degree, with no tolerance to choose. It also finds
//!   [toric](Finder::toric) and [reciprocal](Finder::reciprocal) linear spaces.
//! - [`Vandermonde`] is the paper's own method: a kernel by SVD, QR or row reduction.
//! - [`exact`] works over ℚ.

pub mod exact;

mod blocks;
mod dense;
mod finder;
mod generators;
mod ideal;
mod linalg;
mod noise;
mod paper;
mod parts;
#[cfg(feature = "serde")]
mod record;
mod rivals;
mod space;
mod spectrum;
mod thresholds;
mod widen;

pub use blocks::pass::{Pass, Summary};
pub use finder::Finder;
pub use ideal::{Generator, Ideal, Limit, Noise, Part, Remainder, Spectrum};
pub use noise::source::NoiseSource;
pub use paper::monomials::Monomials;
pub use paper::toric_reciprocal::Secret;
pub use paper::vandermonde::{Kernel, Method, Tolerance, Vandermonde};
#[doc(hidden)]
pub use parts::smoothing::smoothing_gain;
#[doc(hidden)]
pub use rivals::filling::filling_radius;
pub use space::forms::MAX_MONOMIALS;
#[doc(hidden)]
pub use thresholds::THRESHOLDS;
