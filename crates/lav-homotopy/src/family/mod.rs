//! Many systems of one family: solved once for generic parameters, and then moved to each.
//!
//! No member of a square family has more isolated solutions than a generic one, and each is the end
//! of a path from there (Morgan and Sommese, *Coefficient-Parameter Polynomial Continuation*). So a
//! member whose paths all end at distinct simple roots is solved completely. Any other is special,
//! and is solved as a system of its own, with everything that the solver then checks.

mod generic;
mod members;
mod template;
mod tuning;

pub use generic::GenericMember;
pub use members::Family;
