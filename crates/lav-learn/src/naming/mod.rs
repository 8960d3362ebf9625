//! Naming a variety: the catalogue entry that it is, up to the order and signs of the coordinates.
//!
//! An entry is a candidate if it has the learned dimension and degree. It is the name once a
//! labelling of the columns is found under which its equations hold on the points at the noise
//! level: an irreducible variety that contains the sample's and is no larger equals it.
//! `blocks` goes on to subsets of the columns, and `linear` to any change of coordinates.

mod blocks;
mod candidate;
mod equation;
mod guide;
mod linear;
mod plan;
mod search;
#[cfg(test)]
mod tests;
mod view;

use std::fmt;

use lav_core::sort::Arrange;
use lav_core::{Control, Error, PointCloud, Result, ensure};
use lav_poly::System;

pub(crate) use blocks::{LOOSE_POINTS, identify_loosely};
use candidate::Candidate;
use search::Budget;
use view::Sample;

/// Sets of columns are the bits of one word.
const MAX_WIDTH: usize = 64;
/// The search for one candidate's labelling, in multiplications: about half a second per attempt.
const ATTEMPT_STEPS: u64 = 300_000_000;
/// The same once there is a name: another name for it is not worth a wait.
const ALIAS_STEPS: u64 = 20_000_000;
/// The searches for all candidates together.
const TOTAL_STEPS: u64 = 2_000_000_000;
/// More entries than this with the same invariants say nothing about the sample.
const MAX_LOOKALIKES: usize = 3;

/// What has been learned from a sample.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Learned<'a> {
    /// The generators found, snapped or not; perhaps only those up to some degree.
    pub(crate) generators: &'a System,
    /// The noise on each coordinate, in the data's units; on unit rows if projective.
    pub(crate) noise: f64,
    /// The dimension, if determined.
    pub(crate) dimension: Option<usize>,
    /// The degree, if determined.
    pub(crate) degree: Option<u64>,
}

/// How the sample's space relates to that of the catalogue entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum View {
    /// Both are affine, or both projective.
    Direct,
    /// The sample is affine and fills the cone over a projective entry.
    Cone,
    /// The sample is affine and fills the part of a projective entry where one coordinate is 1.
    Chart,
}

/// A catalogue entry that fits the sample.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The name in the catalogue.
    pub name: String,
    /// The description in the catalogue.
    pub title: String,
    /// How the two spaces relate.
    pub view: View,
    /// The entry's coordinate in each column, as `x12` or `-x12`. `None` if there is a `map`, or
    /// if only invariants agree.
    pub labelling: Option<Vec<String>>,
    /// The entry's coordinates from the columns, if they are not the columns themselves.
    pub map: Option<Map>,
    /// The columns, from 0, that `labelling` or `map` is of, if they are not all.
    pub columns: Option<Vec<usize>>,
    /// If confirmed: the typical distance |f|/|∇f| of the points from the worst-fitting equation.
    pub distance: Option<f64>,
    /// Other entries that were confirmed too, and so are the same variety.
    pub aliases: Vec<String>,
}

/// The coordinates of a catalogue entry as affine functions of the columns. Any symmetry of the
/// entry gives another such map.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Map {
    /// The names of the entry's coordinates.
    pub coordinates: Vec<String>,
    /// One row for each of them.
    pub matrix: Vec<Vec<f64>>,
    /// What is added to each; 0 for a projective sample.
    pub offset: Vec<f64>,
}

impl Map {
    /// `matrix` · `x` + `offset`.
    pub fn apply(&self, x: &[f64]) -> Vec<f64> {
        let rows = self.matrix.iter().zip(&self.offset);
        rows.map(|(row, offset)| lav_core::numeric::dot(row, x) + offset)
            .collect()
    }
}

impl Match {
    /// A match of invariants alone.
    fn bare(entry: &lav_catalog::Variety, view: View) -> Self {
        Self {
            name: entry.name().into(),
            title: entry.title().into(),
            view,
            labelling: None,
            map: None,
            columns: None,
            distance: None,
            aliases: Vec::new(),
        }
    }

    /// Whether the entry's equations were seen to hold on the points.
    pub fn is_confirmed(&self) -> bool {
        self.labelling.is_some() || self.map.is_some()
    }
}

impl fmt::Display for Match {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = match self.view {
            View::Direct => "",
            View::Cone => "the cone over ",
            View::Chart => "an affine chart of ",
        };
        write!(f, "{prefix}{} ({})", self.title, self.name)?;
        match &self.labelling {
            Some(labels) => write!(f, ", with columns {}", labels.join(" ")),
            None if self.map.is_some() => f.write_str(", after a linear change of coordinates"),
            None => f.write_str(", by invariants only: its equations were not confirmed"),
        }
    }
}

/// The outcome of [`identify`].
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Naming {
    /// One confirmed entry, or else a few that share the sample's invariants, best known first.
    pub(crate) matches: Vec<Match>,
    /// Without a confirmed entry: the candidates whose labelling was neither found nor ruled out
    /// before the budget or the time was spent.
    pub(crate) unfinished: Vec<String>,
}

/// Looks the sample up in the catalogue. Samples with more than 64 columns get no name.
pub(crate) fn identify(
    cloud: &PointCloud,
    learned: &Learned<'_>,
    control: &Control,
) -> Result<Naming> {
    ensure!(
        learned.generators.nvars() == cloud.width(),
        "the generators have {} variables, but the points have {} coordinates",
        learned.generators.nvars(),
        cloud.width()
    );
    ensure!(
        learned.noise.is_finite() && learned.noise >= 0.0,
        "the noise level is {}",
        learned.noise
    );
    let mut samples = Sample::views(cloud, learned);
    samples.retain(|sample| sample.width <= MAX_WIDTH);
    let mut candidates: Vec<_> = samples.iter().flat_map(Candidate::all).collect();
    candidates.arrange_by_key(Candidate::size);

    let mut naming = Naming::default();
    let mut budget = Budget::new(TOTAL_STEPS, control);
    let mut best: Option<(&Candidate, Match)> = None;
    for (candidate, done) in candidates.iter().zip(0..) {
        control.report("naming", done, candidates.len() as u64);
        if best
            .as_ref()
            .is_some_and(|(first, _)| !first.resembles(candidate))
        {
            continue;
        }
        let steps = if best.is_some() {
            ALIAS_STEPS
        } else {
            ATTEMPT_STEPS
        };
        match (candidate.confirm(steps, &mut budget), &mut best) {
            (Ok(Some(alias)), Some((_, found))) => found.aliases.push(alias.name),
            (Ok(found), None) => best = found.map(|found| (candidate, found)),
            (Ok(None), _) => {}
            (Err(Error::TooLarge(_) | Error::Stopped(_)), _) => {
                naming.unfinished.push(candidate.variety.name().into())
            }
            (Err(other), _) => return Err(other),
        }
    }
    if let Some((_, found)) = best {
        return Ok(Naming {
            matches: vec![found],
            unfinished: Vec::new(),
        });
    }
    let lookalikes = candidates
        .iter()
        .filter(|candidate| candidate.shares_invariants());
    naming.matches = lookalikes
        .take(MAX_LOOKALIKES)
        .map(Candidate::unconfirmed)
        .collect();
    Ok(naming)
}
