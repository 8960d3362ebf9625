//! The intrinsic dimension of a point sample: one number with its support, and the dimension
//! diagrams of section 3 of *Learning Algebraic Varieties from Samples*.
//!
//! ```
//! use lav_core::{PointCloud, Seed};
//!
//! let mut random = Seed::new(1).stream(0);
//! let sphere: Vec<Vec<f64>> = (0..500).map(|_| random.direction(3)).collect();
//! let cloud = PointCloud::from_rows(&sphere)?;
//!
//! let vote = lav_dim::Estimator::new().vote(&cloud)?;
//! assert_eq!((vote.dimension, vote.interval), (Some(2), (2, 2)));
//!
//! let diagrams = lav_dim::Estimator::new().ticks(10).diagrams(&cloud)?;
//! let mle = diagrams.curve(lav_dim::Method::Mle).expect("all six by default");
//! assert_eq!(mle[4].map(f64::round), Some(2.0)); // at ε = 0.5
//! # Ok::<(), lav_core::Error>(())
//! ```

mod diagrams;
mod eigenvalues;
mod estimator;
mod method;
mod order;
mod tangent;
mod vote;

pub use diagrams::Diagrams;
pub use estimator::Estimator;
pub use method::Method;
#[doc(hidden)]
pub use vote::thresholds::THRESHOLDS;
pub use vote::{Ballot, Scale, Stratum, Vote, Voter};
