//! Tests of the public interface.

mod formulas;
mod invariance;
mod reference;
mod support;
mod vote;
mod wide;
