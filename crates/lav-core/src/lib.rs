//! What every `lav` crate shares: the point cloud, seeds, cancellation and the error type.
//!
//! ```
//! use lav_core::PointCloud;
//!
//! let cloud = PointCloud::from_rows(&[[3.0, 4.0], [0.0, -2.0]])?.into_projective()?;
//! assert_eq!(cloud.space_dim(), 1);
//! assert_eq!(cloud.to_unit_rows().point(0), [0.6, 0.8]);
//! # Ok::<(), lav_core::Error>(())
//! ```

mod cloud;
mod control;
mod error;
mod seed;
mod table;

#[doc(hidden)]
pub mod columns;
#[doc(hidden)]
pub mod linalg;
#[doc(hidden)]
pub mod numeric;
#[doc(hidden)]
pub mod parallel;
#[doc(hidden)]
pub mod sort;
#[doc(hidden)]
pub mod threshold;
#[doc(hidden)]
pub mod words;
#[doc(hidden)]
pub mod work;

pub use cloud::PointCloud;
pub use control::{Control, Progress};
pub use error::{Error, Result, Stop};
pub use seed::{Generator, Seed};
pub use table::{Column, Role, Table};
