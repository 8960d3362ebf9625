//! Tests of the public interface.

mod blocks;
mod exact;
mod finder;
mod groebner;
mod lookalikes;
mod noise;
mod reference;
mod toric_reciprocal;
mod vandermonde;

mod support;
