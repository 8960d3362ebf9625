//! Reading and writing the files of `lav`.
//!
//! A file as people really save it gives the same result as a clean one, or an error that names
//! the cause and the line. Whatever is left out or guessed on the way is listed in the notes.
//!
//! ```
//! let file = "Survey of 3 May\r\nid;x;y\r\n1;0,6;−0,8\r\n2;1;0\r\n";
//! let points = lav_io::Reader::new().points(file.as_bytes())?;
//! assert_eq!(points.cloud.names(), ["x", "y"]);
//! assert_eq!(points.cloud.point(0), [0.6, -0.8]);
//! assert_eq!(points.notes.len(), 2, "the title and the index column");
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! The features `hdf5` (with JLD2 and MATLAB's `-v7.3`), `parquet` and `json` add those formats.

mod archive;
mod arrays;
mod columns;
mod contents;
mod csv;
mod data;
mod dataset;
mod decode;
mod distances;
mod format;
mod grid;
pub mod limits;
mod load;
mod motion;
mod reader;
mod request;
mod scans;
mod source;
mod tables;
mod tabulate;
mod text;
mod view;
mod write;

pub use contents::{Contents, ExactPoints, Points, Tabulated};
pub use csv::{csv_field, to_csv};
pub use decode::decode;
pub use distances::{DistanceFormat, Distances, Entries};
pub use load::load;
pub use reader::{Reader, distances};
pub use request::Axis;
pub use write::write_atomic;
