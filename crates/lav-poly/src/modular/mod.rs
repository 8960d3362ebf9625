//! Arithmetic and Gröbner bases modulo a prime, shared by the exact methods and the solver.

mod budget;
mod f4;
mod field;
mod order;

pub use budget::Budget;
pub use f4::{GroebnerBasis, Residues, leading_monomials};
pub use field::Field;
pub use order::{divides, revlex};
