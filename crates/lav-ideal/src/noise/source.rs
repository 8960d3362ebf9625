//! Where a noise level comes from.

use std::fmt;

/// Where a noise level comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoiseSource {
    /// The caller stated it.
    Given,
    /// The values are exact, or as exact as double precision allows.
    Exact,
    /// The values are single-precision numbers.
    Single,
    /// The values are rounded to this many decimals; 0 for integers.
    Decimals(u32),
    /// The values are rounded to this many significant digits.
    Significant(u32),
    /// It is the level at which the smallest residuals settle.
    Spectrum,
}

impl fmt::Display for NoiseSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given => f.write_str("as given"),
            Self::Exact => f.write_str("double precision"),
            Self::Single => f.write_str("single precision"),
            Self::Decimals(0) => f.write_str("rounding to integers"),
            Self::Decimals(1) => f.write_str("rounding to 1 decimal"),
            Self::Decimals(count) => write!(f, "rounding to {count} decimals"),
            Self::Significant(count) => write!(f, "rounding to {count} significant digits"),
            Self::Spectrum => f.write_str("estimated from the residuals"),
        }
    }
}
