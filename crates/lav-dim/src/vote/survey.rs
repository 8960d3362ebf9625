//! Neighbourhoods of a few hundred centres, measured over a ladder of sizes.
//!
//! Sizes up to 64 are nearest neighbours. Larger ones are the 64 nearest in a half, a quarter, …
//! of the sample, so every scale up to the whole cloud costs the same.

use lav_core::linalg::{self, Mat};
use lav_core::parallel::InParallel;
use lav_core::{Control, PointCloud, Result, numeric};
use lav_metric::Space;

use super::calibration::Ranks;
use super::patch::{Patch, Shape};
use crate::tangent;

/// Enough that the median over centres is known to a few per cent.
const CENTRES: usize = 600;
/// Neighbourhood sizes, about √2 apart. Three neighbours are the fewest that can show a plane.
const SIZES: [usize; 10] = [3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const LARGEST: usize = SIZES[SIZES.len() - 1];

/// One centre at one scale.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    pub(super) shape: Shape,
    /// The scaled distance to the farthest neighbour.
    pub(super) radius: f64,
    /// The logarithm of its ratio to the distance of the inner neighbour.
    pub(super) growth: f64,
    /// The reciprocal of Levina and Bickel's estimate.
    pub(super) inverse_mle: f64,
}

/// All centres at one scale.
#[derive(Debug)]
pub(super) struct Rung {
    pub(super) ranks: Ranks,
    /// How many points of the whole sample a neighbourhood spans.
    pub(super) size: usize,
    pub(super) readings: Vec<Reading>,
}

#[derive(Debug)]
pub(super) struct Survey {
    /// The dimension of the smallest linear space that holds the sample.
    pub(super) span: usize,
    pub(super) projective: bool,
    /// Finest first. The centres are the first points of the cloud.
    pub(super) rungs: Vec<Rung>,
    /// For each centre, log(r₂ / r₁) of its two nearest neighbours.
    pub(super) two_nearest: Vec<f64>,
}

impl Survey {
    /// `cloud` holds distinct points in random order, and `space` is that cloud, scaled.
    pub(super) fn new(cloud: &PointCloud, space: &Space, control: &Control) -> Result<Self> {
        let centres: Vec<usize> = (0..cloud.len().min(CENTRES)).collect();
        let mut survey = Self {
            span: span(space, control)?,
            projective: space.is_projective(),
            rungs: Vec::new(),
            two_nearest: Vec::new(),
        };
        let halvings = (cloud.len() / (2 * LARGEST)).max(1).ilog2();
        for halving in 0..=halvings {
            control.report(
                "surveying neighbourhoods",
                halving.into(),
                u64::from(halvings) + 1,
            );
            let points = cloud.len() >> halving;
            let sizes: Vec<usize> = match halving {
                0 => SIZES.into_iter().filter(|k| 2 * k <= points).collect(),
                _ => vec![LARGEST],
            };
            let k = sizes[sizes.len() - 1];
            let near = if halving == 0 {
                space.neighbours_at(&centres, k)?
            } else {
                let part = cloud.with_points(cloud.as_flat()[..points * cloud.width()].to_vec())?;
                let part = Space::new(&part).control(control.clone());
                part.neighbours_of(&cloud.select(&centres)?, k + 1)?
            };
            let ranks: Vec<Ranks> = sizes
                .iter()
                .map(|&outer| Ranks {
                    inner: outer.div_ceil(4),
                    outer,
                    points,
                })
                .collect();
            let read = |&centre: &usize| {
                control.check()?;
                let others = near
                    .indices(centre)
                    .iter()
                    .copied()
                    .filter(|&i| i != centre);
                read(
                    space,
                    centre,
                    &others.take(k).collect::<Vec<_>>(),
                    &ranks,
                    survey.span,
                )
            };
            let readings: Vec<Vec<Reading>> =
                centres.iter().par_map(read).collect::<Result<_>>()?;
            survey
                .rungs
                .extend(ranks.iter().enumerate().map(|(rung, &ranks)| Rung {
                    ranks,
                    size: ranks.outer << halving,
                    readings: readings.iter().map(|of_centre| of_centre[rung]).collect(),
                }));
            if halving == 0 {
                let ratio =
                    |distances: &[f64]| (distances[1] / distances[0].max(f64::MIN_POSITIVE)).ln();
                survey.two_nearest = centres.iter().map(|&c| ratio(near.distances(c))).collect();
            }
        }
        Ok(survey)
    }
}

fn read(
    space: &Space,
    centre: usize,
    neighbours: &[usize],
    ranks: &[Ranks],
    span: usize,
) -> Result<Vec<Reading>> {
    let patch = Patch::new(space, centre, neighbours);
    let distances: Vec<f64> = neighbours
        .iter()
        .map(|&i| space.distance(centre, i))
        .collect();
    let logs: Vec<f64> = distances
        .iter()
        .map(|r| r.max(f64::MIN_POSITIVE).ln())
        .collect();
    let reading = |ranks: &Ranks| {
        let last = ranks.outer - 1;
        Ok(Reading {
            shape: patch.shape(ranks.outer, span)?,
            radius: distances[last],
            growth: logs[last] - logs[ranks.inner - 1],
            inverse_mle: logs[last] - logs[..last].iter().sum::<f64>() / last as f64,
        })
    };
    ranks.iter().map(reading).collect()
}

/// The rank of the unit secants from the first point to the next thousand. Unit vectors keep a far
/// outlier from hiding the other directions.
fn span(space: &Space, control: &Control) -> Result<usize> {
    const SECANTS: usize = 1000;
    /// Directions thinner than this are rounding in the data.
    const THIN: f64 = 1e-6;
    let count = SECANTS.min(space.len() - 1);
    let mut secants = Mat::zeros(space.width(), count);
    for j in 0..count {
        tangent::secant(space, 0, j + 1, secants.col_as_slice_mut(j));
        numeric::normalize(secants.col_as_slice_mut(j));
    }
    let values = linalg::stoppable(control, secants.as_ref(), linalg::singular_values)?;
    let rank = values
        .iter()
        .filter(|&&value| value > THIN * values[0])
        .count();
    let space_dim = space.width() - usize::from(space.is_projective());
    // Too few points span a space of their own making.
    Ok(if rank == count {
        space_dim
    } else {
        rank.min(space_dim)
    })
}
