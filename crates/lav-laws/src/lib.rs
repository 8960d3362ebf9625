//! The laws in a measured table: polynomial equations of few terms, in a few of many columns.
//!
//! ```
//! use lav_core::{Column, Seed, Table};
//!
//! // Heights and weights to one decimal, and a body mass index to two.
//! let mut random = Seed::new(1).stream(0);
//! let mut draw = |low, high| -> Vec<f64> {
//!     (0..100).map(|_| (10.0 * random.between(low, high)).round() / 10.0).collect()
//! };
//! let (ht, wt, pulse) = (draw(150.0, 200.0), draw(50.0, 110.0), draw(50.0, 90.0));
//! let bmi = (0..100).map(|i| (1e6 * wt[i] / ht[i].powi(2)).round() / 100.0).collect();
//! let columns = [("bmi", bmi), ("ht", ht), ("pulse", pulse), ("wt", wt)];
//! let table = Table::new(columns.map(|(name, values)| Column::numbers(name, values)).into())?;
//!
//! let found = lav_laws::LawFinder::new().find(&table)?;
//! assert_eq!(found.laws.len(), 1);
//! assert_eq!(found.laws[0].formula, "bmi*ht^2 = 10000*wt");
//! # Ok::<(), lav_core::Error>(())
//! ```
//!
//! Columns get roles and errors (`columns`). Proposers suggest terms (`propose`, and the dense
//! search of `lav-ideal`), each suggestion is fitted (`fit`), and one judge weighs them all by
//! description length (`judge`). `search` runs these in rounds, and `write` states the result.

mod columns;
mod finder;
mod fit;
mod judge;
mod laws;
mod propose;
#[cfg(feature = "serde")]
mod record;
mod search;
mod statistics;
mod write;

pub use columns::stated::Errors;
pub use finder::LawFinder;
#[doc(hidden)]
pub use judge::limits::THRESHOLDS;
pub use laws::{ColumnReport, Dense, Law, Laws};
#[cfg(feature = "serde")]
pub use record::{ColumnRecord, LawRecord};
