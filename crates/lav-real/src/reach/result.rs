//! The reach and what sets it.

/// What sets the reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Cause {
    /// The reach is the least radius of curvature.
    Curvature,
    /// It is half the width of the narrowest bottleneck.
    Bottleneck,
    /// It is 0, since the equations have a real singular point.
    Singularity,
    /// Two points bound it, by Federer's formula, below what curvature and bottlenecks give: branches
    /// approach each other out of view, or a bottleneck was missed.
    Pair,
    /// Nothing does: no bend and no bottleneck was found, as on a linear space.
    Flat,
    /// Nothing does: no real point was found.
    Empty,
}

/// Two points whose connecting segment is normal to the variety at both.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Bottleneck {
    /// The full distance between the ends.
    pub width: f64,
    /// The two points.
    pub ends: [Vec<f64>; 2],
}

/// The sharpest bend.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Curvature {
    /// The largest curvature of a geodesic.
    pub value: f64,
    /// A point that has it.
    pub point: Vec<f64>,
}

/// The distance within which every point has one nearest point on the variety.
///
/// In projective space lengths are angles, and a curvature κ limits the reach to arccot κ.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Reach {
    /// The reach; infinite for an affine linear space.
    pub value: f64,
    /// Whether all critical points were accounted for. If not, `value` is an upper bound.
    pub exact: bool,
    /// What sets it.
    pub cause: Cause,
    /// `None` if the variety is singular or empty.
    pub max_curvature: Option<Curvature>,
    /// Those found, narrowest first, and at most eight of each width.
    pub bottlenecks: Vec<Bottleneck>,
    /// Real singular points; a few of them, if they are not isolated.
    pub singular_points: Vec<Vec<f64>>,
    /// The number of points searched.
    pub points: usize,
    /// Paths that failed on the critical equations.
    pub failed_paths: usize,
}

impl Reach {
    pub(super) fn bare(value: f64, cause: Cause, exact: bool) -> Self {
        Self {
            value,
            exact,
            cause,
            max_curvature: None,
            bottlenecks: Vec::new(),
            singular_points: Vec::new(),
            points: 0,
            failed_paths: 0,
        }
    }
}
