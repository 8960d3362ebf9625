//! Euclidean and Fubini–Study distances, neighbours, spanning trees and landmarks.
//!
//! A [`Space`] is a point cloud prepared for distance work. Affine clouds get the Euclidean
//! distance, projective ones the angle between lines. No method stores an m×m matrix, and none
//! gives a result that depends on the number of threads.
//!
//! ```
//! use lav_core::PointCloud;
//! use lav_metric::Space;
//!
//! let cloud = PointCloud::from_rows(&[[0.0, 0.0], [3.0, 4.0], [6.0, 8.0], [0.0, 1.0]])?;
//! let space = Space::new(&cloud);
//! assert_eq!(space.distance(0, 1), 5.0);
//! assert_eq!(space.neighbours(2)?.indices(0), [3, 1]);
//! assert_eq!(space.landmarks(2, 0)?.indices, [0, 2]);
//!
//! let space = space.scaled()?; // divided by the diameter
//! assert_eq!(space.distance(0, 1), 0.5);
//! assert_eq!(space.spanning_tree()?[0].length, 0.1);
//! # Ok::<(), lav_core::Error>(())
//! ```

mod diameter;
mod landmarks;
mod low;
mod neighbours;
mod pairs;
mod space;
mod span;
mod spanning;
mod tiles;
mod tree;

pub use landmarks::Landmarks;
pub use neighbours::Neighbours;
pub use pairs::Edge;
pub use space::Space;
#[doc(hidden)]
pub use span::Span;
#[doc(hidden)]
pub use spanning::UnionFind;
#[doc(hidden)]
pub use tiles::vectorised;
