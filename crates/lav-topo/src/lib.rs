//! Vietoris–Rips persistence, Betti numbers and empirical reach.
//!
//! ```
//! use lav_core::PointCloud;
//! use lav_topo::{Betti, Rips, Strength};
//!
//! let turn = |i| f64::from(i) * std::f64::consts::TAU / 60.0;
//! let circle: Vec<_> = (0..60).map(|i| [turn(i).cos(), turn(i).sin()]).collect();
//! let cloud = PointCloud::from_rows(&circle)?;
//!
//! // The loop is filled in by an equilateral triangle, at √3/2 of the diameter.
//! let barcode = Rips::new().max_dim(1).barcode(&cloud)?;
//! assert!((barcode.bars[1][0].death - 0.75f64.sqrt()).abs() < 1e-12);
//!
//! let reading = Betti::new().dimension(1).fit(&cloud)?.reading;
//! assert_eq!(reading.numbers, Some(vec![1, 1]));
//! assert_eq!(reading.strength, Strength::Convincing);
//! # Ok::<(), lav_core::Error>(())
//! ```

mod bar;
mod barcode;
mod betti;
mod budget;
mod distances;
mod ellipsoids;
mod engine;
mod field;
mod filtration;
mod graph;
mod job;
mod ladder;
mod landmarks;
mod order;
mod outline;
mod reach;
#[cfg(feature = "serde")]
mod record;
mod rips;
mod rows;
mod sample_size;
mod tangents;
mod thresholds;
mod witness;

pub use bar::{Bar, Cycle};
pub use barcode::{Barcode, Landmarks};
#[doc(hidden)]
pub use betti::corners::has_corner;
pub use betti::{Reading, Strength};
pub use distances::Distances;
pub use ellipsoids::Ellipsoids;
pub use engine::Strategy;
pub use ladder::{Betti, Homology};
pub use reach::{EmpiricalReach, Reach};
pub use rips::Rips;
pub use sample_size::{SampleSize, sample_size};
pub use tangents::TangentSpaces;
#[doc(hidden)]
pub use thresholds::THRESHOLDS;
