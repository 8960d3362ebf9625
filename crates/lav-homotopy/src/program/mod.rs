//! Systems as straight-line programs.
//!
//! A program fills a table of slots: the unknowns, the parameters, the constant 1, then one slot
//! per node. A node is Σ cⱼ·aⱼ or Σ aⱼ·bⱼ, for constants c and earlier slots a and b. The nodes
//! that the values need come first; the others give the Jacobian matrix and reuse them.

mod compile;
pub(crate) mod extended;
mod layout;
mod precise;
mod run;
pub(crate) mod sparsity;
mod terms;

pub(crate) use compile::Compiler;
pub(crate) use layout::{ORDER, Program, Slot};
pub(crate) use terms::{Factors, Term, degree, dense, terms_of};
