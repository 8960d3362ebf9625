//! Start systems: systems with known roots, as many as the target can have.

mod cells;
mod choice;
mod multihomogeneous;
mod polyhedral;
mod supports;
mod system;
mod tuning;

pub(crate) use choice::Wishes;
pub use system::Start;
pub(crate) use system::StartSystem;
