//! The search for laws, on formulas with noise and on other people's tables.

mod expression;
mod formulas;
mod tables;

use std::path::PathBuf;

use crate::Result;

pub(super) use formulas::{feynman, quotients};
pub(super) use tables::{measured, public};

/// The folder of the measured tables, beside that of the reference data.
fn folder() -> Result<PathBuf> {
    let data = std::env::var_os("LAV_REFERENCE_DATA").ok_or("LAV_REFERENCE_DATA is not set")?;
    Ok(PathBuf::from(data).join("../tables"))
}

/// "57 of 71 (80%)".
fn share(some: usize, all: usize) -> String {
    format!(
        "{some} of {all} ({:.0}%)",
        100.0 * some as f64 / all.max(1) as f64
    )
}
