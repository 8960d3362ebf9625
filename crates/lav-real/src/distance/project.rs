//! Moving noisy points onto a variety, each to the foot of its perpendicular.

use std::sync::atomic::{AtomicU64, Ordering};

use lav_core::numeric::{dot, median, norm};
use lav_core::parallel::InParallel;
use lav_core::{Control, Error, PointCloud, Result, Seed};
use lav_poly::{Coefficient, System};

use super::tuning::{BLOCK, RANK_GAP, ROUNDING};
use crate::local::dense::distance;
use crate::local::frame::{Frame, exact_equations};
use crate::local::manifold::{EXACT, Manifold};
use crate::locate::locator::{PROBES, check_space};

/// Points moved onto a variety.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Projection {
    /// The moved points, in order. One that did not converge is left as it was.
    /// Projective points keep their length and sign.
    pub points: PointCloud,
    /// Whether each point reached the variety.
    pub converged: Vec<bool>,
    /// How far each moved, as an angle if projective; NaN if it did not converge.
    pub distances: Vec<f64>,
    /// The dimension of the variety, as given or as found.
    pub dimension: usize,
}

/// Projects points onto the zeros of a system by Gauss–Newton, with no homotopy.
///
/// The foot is the nearest point if the point is well within the reach; for the nearest point from
/// anywhere, use [`DistanceSolver`](crate::DistanceSolver).
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Projector {
    dimension: Option<usize>,
    seed: Seed,
    control: Control,
}

impl Projector {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the dimension of the variety, which otherwise is read from the Jacobian at the points.
    pub fn dimension(mut self, dimension: impl Into<Option<usize>>) -> Self {
        self.dimension = dimension.into();
        self
    }

    crate::seed_and_control!();

    /// Moves every point. Redundant equations need agree only up to noise.
    pub fn project<C: Coefficient>(
        &self,
        system: &System<C>,
        cloud: &PointCloud,
    ) -> Result<Projection> {
        let manifold = manifold_near(system, self.dimension, cloud, self.seed)?;
        let (width, done) = (cloud.width(), AtomicU64::new(0));
        let mut data = cloud.as_flat().to_vec();
        let mut distances = vec![f64::NAN; cloud.len()];
        let blocks = data
            .chunks_mut(BLOCK * width)
            .zip(distances.chunks_mut(BLOCK));
        let done = blocks.par_map(|(points, distances)| {
            self.control.check()?;
            for (point, moved) in points.chunks_exact_mut(width).zip(distances.iter_mut()) {
                let target = manifold.inner(point);
                if let Some(site) = manifold.land(&target) {
                    let foot = manifold.foot(site, &target).point;
                    *moved = manifold.length(distance(&foot, &target));
                    point.copy_from_slice(&outer_like(&manifold, &foot, point));
                }
            }
            let count = distances.len() as u64;
            let done = done.fetch_add(count, Ordering::Relaxed) + count;
            self.control.report("projecting", done, cloud.len() as u64);
            Ok::<_, Error>(())
        });
        done.collect::<Result<()>>()?;
        Ok(Projection {
            points: cloud.with_points(data)?,
            converged: distances.iter().map(|d| !d.is_nan()).collect(),
            dimension: manifold.dimension,
            distances,
        })
    }
}

/// A point of the frame in the user's coordinates; if projective, with the length and side of `like`.
pub(crate) fn outer_like(manifold: &Manifold, point: &[f64], like: &[f64]) -> Vec<f64> {
    if !manifold.projective {
        return manifold.frame.outer(point);
    }
    let factor = norm(like).copysign(dot(point, like));
    point.iter().map(|x| x * factor).collect()
}

/// The variety in the frame of a sample, tolerant of the noise that its equations show there.
pub(crate) fn manifold_near<C: Coefficient>(
    system: &System<C>,
    dimension: Option<usize>,
    cloud: &PointCloud,
    seed: Seed,
) -> Result<Manifold> {
    let projective = cloud.is_projective();
    check_space(system, projective, Some(cloud))?;
    let exact = exact_equations(system)?;
    let frame = match cloud.require_spread() {
        Err(_) if !projective => Frame::of_system(&exact, cloud.width())?,
        _ => Frame::of_cloud(cloud),
    };
    let equations = frame.rewrite(&exact)?;
    let with = |dimension| Manifold::new(frame.clone(), equations.clone(), projective, dimension);
    let lowest = cloud.space_dim().saturating_sub(equations.len());
    let mut manifold = with(dimension.unwrap_or(lowest))?;
    let starts = manifold.starts(cloud, PROBES, seed);
    if dimension.is_none() && equations.len() > 1 {
        let few = &starts[..starts.len().min(PROBES / 8)];
        let gap = gap_dimension(&manifold, few)?;
        // Equations that meet exactly at a higher dimension than the gap shows are believed; below
        // it, only their rounding makes them independent.
        for dimension in (gap.unwrap_or(lowest)..cloud.space_dim()).rev() {
            manifold = with(dimension)?;
            if manifold.noise(few) <= EXACT {
                break;
            }
        }
    }
    manifold.calibrate(&starts)?;
    Ok(manifold)
}

/// The dimension that the widest gap in the Jacobian's singular values shows, if there is a clear one.
fn gap_dimension(manifold: &Manifold, points: &[Vec<f64>]) -> Result<Option<usize>> {
    let spectrum = |point: &Vec<f64>| {
        let jacobian = manifold.site(point.clone()).jacobian;
        let rows = lav_core::linalg::MatRef::from_row_major_slice(
            &jacobian.data,
            jacobian.len(),
            jacobian.width,
        );
        lav_core::linalg::singular_values(rows)
    };
    let spectra = points.iter().map(spectrum).collect::<Result<Vec<_>>>()?;
    let drop = |rank: usize| {
        let ratios = spectra
            .iter()
            .map(|values| values[rank] / values[rank - 1].max(ROUNDING * values[0]));
        median(&mut ratios.collect::<Vec<_>>()).unwrap_or(1.0)
    };
    let first = 1 + usize::from(manifold.projective);
    let ranks = (first..spectra[0].len())
        .filter(|&rank| drop(rank) < RANK_GAP && spectra[0][rank - 1] > ROUNDING * spectra[0][0]);
    let rank = ranks.min_by(|&a, &b| drop(a).total_cmp(&drop(b)));
    Ok(rank.map(|rank| manifold.width() - rank))
}
