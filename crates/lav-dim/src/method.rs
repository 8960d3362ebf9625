//! The paper's estimators, by name.

use std::fmt;
use std::str::FromStr;

use lav_core::{Error, Result};

/// One of the paper's six estimators.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Method {
    /// The slope of the correlation sum.
    CorrSum,
    /// The number of occupied boxes of a grid.
    BoxCounting,
    /// The mean edge of the spanning trees of single-linkage clusters.
    PhCurve,
    /// The largest gap in the singular values of single-linkage clusters.
    Npca,
    /// Levina and Bickel's maximum likelihood estimate.
    Mle,
    /// Díaz, Quiroz and Velasco's variance of angles.
    Anova,
}

impl Method {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::CorrSum,
        Self::BoxCounting,
        Self::PhCurve,
        Self::Npca,
        Self::Mle,
        Self::Anova,
    ];

    /// The name in lower case, which `parse` reads. `Display` gives the paper's spelling.
    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Self::CorrSum => ("corrsum", "CorrSum"),
            Self::BoxCounting => ("boxcounting", "BoxCounting"),
            Self::PhCurve => ("phcurve", "PHCurve"),
            Self::Npca => ("npca", "NPCA"),
            Self::Mle => ("mle", "MLE"),
            Self::Anova => ("anova", "ANOVA"),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.spellings().1)
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL
            .iter()
            .find(|method| method.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::Invalid(format!(
                "there is no method {name:?}; choose from {}",
                names.join(", ")
            ))
        })
    }
}
