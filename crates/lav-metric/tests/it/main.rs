//! Tests of the public interface.

mod brute_force;
mod distances;
mod span;
