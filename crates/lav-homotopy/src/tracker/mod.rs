//! Following the solutions of F(x; p(t)) = 0 down to t = 0.
//!
//! Each thread keeps one path in each of its vector lanes. A round does the same arithmetic in all
//! lanes (`bundle`); then each path judges its step (`step`) and chooses the next (`course`). A lane
//! whose path has ended takes the next one from a shared counter. Rounds allocate nothing.

mod bundle;
mod course;
mod endgame;
mod factor;
mod path;
mod run;
mod settings;
mod step;
mod tuning;

pub(crate) use path::{ERROR_MARGIN, retrack};
pub use path::{Path, PathStatus};
pub(crate) use run::{Departure, Tracker};
pub(crate) use settings::{Route, Settings};
pub(crate) use tuning::TORIC_START;
