//! Betti numbers with their evidence.

use lav_core::Stop;

/// How far the Betti numbers can be trusted. Greater is firmer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Status {
    /// There are none; the evidence says why.
    #[default]
    Undetermined,
    /// They are the best reading, but the evidence states a doubt.
    Tentative,
    /// Independent computations agree, and no path was lost in one of them.
    Supported,
}

impl Status {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Undetermined => "undetermined",
            Self::Tentative => "tentative",
            Self::Supported => "supported",
        }
    }
}

/// The route that gave the Betti numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Method {
    /// The graph of a curve.
    Graph,
    /// The Morse complex of a smooth variety.
    Morse,
    /// The level sets f = ±ε beside a singular surface.
    LevelSets,
    /// Persistence of a sample that follows the local feature size.
    Persistence,
}

/// A critical point of the height on the variety.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct CriticalPoint {
    /// The number of directions in which the height falls: 0 at a minimum.
    pub index: usize,
    /// The point; a unit vector, if projective.
    pub point: Vec<f64>,
}

/// The homotopy paths of all heights.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Paths {
    /// Those tracked.
    pub tracked: usize,
    /// Those lost.
    pub failed: usize,
}

/// The homology of the real points of a system.
#[derive(Debug, Clone, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Homology {
    /// Betti numbers mod 2, from 0 to the dimension; `None` exactly if undetermined.
    pub betti: Option<Vec<usize>>,
    /// How far they can be trusted.
    pub status: Status,
    /// What speaks for and against them, and what to try next.
    pub evidence: Vec<String>,
    /// The Euler characteristic, which may be known where the Betti numbers are not.
    pub euler_characteristic: Option<i64>,
    /// The least and the greatest value of each Betti number that the critical points allow.
    pub bounds: Option<Vec<[usize; 2]>>,
    /// The route that gave the numbers.
    pub method: Option<Method>,
    /// Whether the real points are compact, and all within the ball if there is one.
    pub closed: Option<bool>,
    /// The regular critical points of one height.
    pub critical_points: Vec<CriticalPoint>,
    /// Points at which the equations are singular within their errors; a few, if they fill a curve.
    pub singular_points: Vec<Vec<f64>>,
    /// Singular points with no other real point near.
    pub isolated_points: Vec<Vec<f64>>,
    /// If the numbers rest on a length, as at a singular point of inexact equations: holes and
    /// necks narrower than this are not seen.
    pub resolution: Option<f64>,
    /// The homotopy paths.
    pub paths: Paths,
    /// Why the work ended early, if it did.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub stopped: Option<Stop>,
}

impl Homology {
    /// States a reason why the numbers are at best tentative.
    pub(crate) fn doubt(&mut self, why: impl Into<String>) {
        self.status = self.status.min(Status::Tentative);
        self.evidence.push(why.into());
    }
}

/// "1, 2, 1".
pub(crate) fn list(numbers: &[usize]) -> String {
    let numbers: Vec<_> = numbers.iter().map(usize::to_string).collect();
    numbers.join(", ")
}
