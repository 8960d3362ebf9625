//! The real geometry of a variety, from its equations: volume, uniform samples, nearest points and reach.
//!
//! A [`Locator`] turns a system into a [`RealVariety`], which the other builders then measure.
//!
//! ```
//! use lav_poly::System;
//! use lav_real::{Locator, ReachFinder, Sampler, VolumeEstimator};
//!
//! let ellipse = Locator::new().locate(&System::parse("x^2 + 4*y^2 - 4")?)?;
//!
//! let length = VolumeEstimator::new().accuracy(0.01).estimate(&ellipse)?;
//! assert!((length.value - 9.688448).abs() < 4.0 * length.standard_error);
//!
//! let sample = Sampler::new().seed(7).sample(&ellipse, 100)?;
//! assert_eq!(sample.points.map(|cloud| cloud.len()), Some(100));
//!
//! let reach = ReachFinder::new().reach(&ellipse)?;
//! assert!(reach.exact && (reach.value - 0.5).abs() < 1e-9);
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! [`Projector`] and [`ReachFinder::bound`] start from a sample instead, and solve no system.

// Each folder imports only from those above it.
mod local;
mod thresholds;

mod slice;

mod locate;

mod measure;

mod distance;

#[doc(hidden)]
pub mod morse;

mod reach;

pub use distance::nearest::{CriticalPoints, DistanceSolver, Nearest};
pub use distance::project::{Projection, Projector};
pub use locate::locator::Locator;
pub use locate::variety::{Extent, RealVariety};
pub use measure::plane_curve::PlaneCurve;
pub use measure::sample::{Sample, Sampler};
pub use measure::volume::{Tally, Volume, VolumeEstimator};
pub use reach::{Bottleneck, Cause, Curvature, Reach, ReachFinder};

/// The two setters that every builder has, for fields of its own or of the named field.
macro_rules! seed_and_control {
    ($($holder:ident)?) => {
        /// Sets the source of randomness.
        pub fn seed(mut self, seed: impl Into<lav_core::Seed>) -> Self {
            self$(.$holder)?.seed = seed.into();
            self
        }

        /// Sets the handle for cancellation, time limits and progress.
        pub fn control(mut self, control: lav_core::Control) -> Self {
            self$(.$holder)?.control = control;
            self
        }
    };
}
use seed_and_control;
#[doc(hidden)]
pub use thresholds::THRESHOLDS;
