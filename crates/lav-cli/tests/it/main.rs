//! The `lav` binary, run as a user runs it.

mod barcode;
mod catalog;
mod decompose;
mod dim;
mod equations;
mod exact;
mod files;
mod frame;
mod homology;
mod learn;
mod manual;
mod real;
mod released;
mod shapes;
mod solve;
mod tables;

mod support;
