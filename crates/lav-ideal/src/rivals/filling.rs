//! A dimension against its rival: the sample lies in one dimension fewer than the zero set.
//!
//! Around a point, its neighbours are written in coordinates of the zero set's tangent space. If
//! they lay on a hypersurface, then a quadric in those coordinates would pass through them to within
//! the noise and terms of third order. Taubin's ratio ‖q‖ / ‖∇q‖ measures how near the best one comes.

use lav_core::linalg::Mat;
use lav_core::{PointCloud, Result, Seed, numeric};
use lav_poly::{System, Tangents};

use crate::space::forms;
use crate::space::taubin::{Evaluated, Fit};
use crate::thresholds::{AGREEING, CLEAR_OF_NOISE, FILLED};

/// The rows searched for neighbours, and the points around which that is done.
const ROWS: usize = 4000;
const CENTRES: usize = 40;
/// Neighbours for each coefficient of the quadric.
const PER_TERM: usize = 5;
/// A neighbourhood is local while it holds at most one row in this many.
const LOCAL: usize = 8;
/// Its radius in deviations of the noise. No quadric then comes within two of a filled one.
const RADIUS: f64 = 14.0;

/// Each row's displacement from `centre`; between unit vectors on one side, if projective.
fn displacements(cloud: &PointCloud, centre: &[f64]) -> Vec<f64> {
    let mut all = Vec::with_capacity(cloud.as_flat().len());
    for x in cloud.points() {
        let sign = if cloud.is_projective() {
            numeric::dot(x, centre).signum()
        } else {
            1.0
        };
        all.extend(x.iter().zip(centre).map(|(x, c)| sign * x - c));
    }
    all
}

/// The radius of the neighbourhood of `centre`, if the sample fills it.
fn filled_radius(
    cloud: &PointCloud,
    centre: &[f64],
    tangents: &[f64],
    noise: f64,
) -> Result<Option<f64>> {
    let (width, dimension) = (cloud.width(), tangents.len() / cloud.width());
    let terms = forms::count(dimension + 1, 2);
    let offsets = displacements(cloud, centre);
    let mut near: Vec<_> = offsets
        .chunks_exact(width)
        .map(|v| (numeric::norm(v), v))
        .collect();
    let count = (near.iter().filter(|n| n.0 < RADIUS * noise).count()).max(PER_TERM * terms);
    // Noise can force a wider look, but a sample that is too thin for a local one proves nothing.
    if LOCAL * PER_TERM * terms > cloud.len() || 2 * count > cloud.len() {
        return Ok(None);
    }
    let radius = near
        .select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0))
        .1
        .0;
    if !radius.is_normal() {
        return Ok(None);
    }
    let along =
        |i: usize, k: usize| numeric::dot(near[i].1, &tangents[k * width..][..width]) / radius;
    let points = Mat::from_fn(count, dimension, along);
    let fit = Fit::new(&Evaluated::new(&points, 2), &Vec::from_iter(0..count))?;
    let thickness = fit.values[0];
    Ok(
        (thickness >= FILLED.get() && thickness * radius >= CLEAR_OF_NOISE.get() * noise)
            .then_some(radius),
    )
}

/// If the sample fills the zero set of `system` in this dimension, the radius at which that shows.
///
/// `noise` is the deviation of a coordinate; of rows of length 1, if the sample is projective.
pub fn filling_radius(
    system: &System,
    cloud: &PointCloud,
    dimension: usize,
    noise: f64,
) -> Result<Option<f64>> {
    if dimension == 0 {
        return Ok(None);
    }
    let cloud = cloud.subsample(ROWS, Seed::default()).to_unit_rows();
    let centres = cloud.subsample(CENTRES, Seed::new(1));
    let tangents = Tangents::with_dimension(system, &centres, dimension)?;
    let mut radii = Vec::new();
    for (i, centre) in centres.points().enumerate() {
        if let Some(basis) = tangents.basis(i) {
            radii.extend(filled_radius(&cloud, centre, basis, noise)?);
        }
    }
    let agreed = radii.len() as f64 >= AGREEING.get() * centres.len() as f64;
    Ok(numeric::median(&mut radii).filter(|_| agreed))
}
