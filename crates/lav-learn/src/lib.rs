//! From a point sample to the dimension, equations, degree, components and homology of its variety.
//!
//! [`Learner`] runs the other `lav` crates on a sample and weighs what they find. Each answer says
//! how far it can be trusted, and why. With the feature `serde`, `Findings::record` gives the JSON
//! of `lav learn`.
//!
//! ```
//! use lav_core::PointCloud;
//! use lav_learn::{Learner, Status};
//!
//! let rows: Vec<_> = (0..100).map(|i| [f64::from(i).cos(), f64::from(i).sin()]).collect();
//! let found = Learner::new().learn(&PointCloud::from_rows(&rows)?)?;
//! assert_eq!((found.degree.value, found.degree.status), (Some(2), Status::Supported));
//! assert_eq!(found.homology.value, Some(vec![1, 1]));
//! assert_eq!(found.matches[0].name, "circle");
//! # Ok::<(), lav_core::Error>(())
//! ```

mod advice;
mod answer;
mod betti;
mod completion;
mod cone;
mod coverage;
mod error_bars;
mod estimates;
mod findings;
mod homology;
mod learner;
mod locus;
mod meeting;
mod naming;
mod real_zeros;
#[cfg(feature = "serde")]
mod record;
mod sheets;
mod span;
mod stages;
mod table;
mod thresholds;
mod union;
mod units;
mod votes;
mod weigh;

#[doc(hidden)]
pub mod columns;
#[doc(hidden)]
pub mod words;

pub use answer::{Answer, Status};
pub use error_bars::{Estimates, Refitted};
pub use estimates::refit;
pub use findings::{Component, Findings};
pub use learner::Learner;
pub use meeting::Meeting;
pub use naming::{Map, Match, View};
#[cfg(feature = "serde")]
pub use record::{Record, TermsRecord};
#[doc(hidden)]
pub use thresholds::THRESHOLDS;
