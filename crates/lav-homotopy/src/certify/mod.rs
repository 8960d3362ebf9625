//! Proofs that approximate solutions are near true ones, by Krawczyk's test in interval arithmetic
//! (Breiding, Rose and Timme, "Certifying zeros of polynomial systems using interval arithmetic").
//!
//! Nothing is taken on trust from the solver, and the coefficients are enclosed as they are written.

mod certifier;
mod interval;
mod krawczyk;
mod tuning;

pub use certifier::{Certificate, Certification, Certifier};
