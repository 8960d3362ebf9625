//! Tests of the public interface.

mod certify;
mod decompose;
mod family;
mod fitted;
mod oracle;
mod parameter;
mod sample;
mod solve;
mod trust;
