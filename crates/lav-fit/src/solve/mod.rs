//! Maximum likelihood for implicit models: least squares on the distance from each point to the
//! zero set, measured in the standard deviations of its cells.
//!
//! `foot` finds the distances, `descent` minimises them, and `errors` removes the bias and gives
//! the covariance, with the help of `blocks` if the rows are correlated.

mod blocks;
mod descent;
mod errors;
mod foot;
mod model;
mod tolerances;

pub use blocks::Correlation;
pub(crate) use descent::{Minimum, affordable_rows, cost, descend, descend_within};
pub use errors::Quality;
pub(crate) use errors::{Solution, assess};
pub(crate) use model::Model;
