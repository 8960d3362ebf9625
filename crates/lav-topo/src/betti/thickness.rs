//! Whether what a reading dismisses as dust is only the spacing of the points.
//!
//! A barcode cannot tell finer detail from gaps in the sampling: two circles close together read as
//! one. But then the sample is thick. So in balls a little larger than the dust, the points are fitted
//! with the graph of a quadratic map over their principal plane. A smooth shape leaves only terms of
//! third order, and noise leaves its own size; anything more is unexplained.

use lav_core::linalg::{self, Mat};
use lav_core::parallel::InParallel;
use lav_core::{Result, ensure, numeric};
use lav_metric::Space;

use super::{Reading, Strength, list, top};
use crate::tangents::principal;
use crate::thresholds::{DOUBTFUL_THICKNESS, HOLE_TO_NOISE, NOISE_MARGIN, VOID_THICKNESS};

/// The number of balls.
const PROBES: usize = 64;

/// The radius of a ball, in units of the dust, so that it holds both sides of any gap that closed.
const REACH: f64 = 1.25;

/// A fit takes from this many points for each coefficient, widening the ball if it must, …
const FEWEST: usize = 3;

/// … up to this many, spread through the ball.
const MOST: usize = 16;

/// Lowers a reading that the thickness of the sample speaks against. `noise` is in the units of the
/// data, and `unit` is what a length of 1 in the reading is in the space.
pub(crate) fn check(
    mut reading: Reading,
    dimension: Option<usize>,
    noise: Option<f64>,
    space: &Space,
    unit: f64,
) -> Result<Reading> {
    let sigma = noise.unwrap_or(0.0);
    ensure!(
        sigma >= 0.0 && sigma.is_finite(),
        "the noise must be finite and 0 or more, but it is {sigma}"
    );
    let can_void = noise.is_some() && dimension.is_some();
    let (Some(numbers), Some((from, to))) = (&reading.numbers, reading.range) else {
        return Ok(reading);
    };
    if reading.strength < Strength::Convincing && !can_void {
        return Ok(reading);
    }
    let (dimension, sigma, hole) = (
        dimension.unwrap_or(top(numbers)),
        sigma / space.scale(),
        to * unit,
    );
    let Thickness { radius, residual } = measure(space, dimension, from * unit)?;
    let normals = space.width().saturating_sub(dimension) as f64;
    let by_noise = NOISE_MARGIN.get() * sigma * normals.sqrt();
    let third_order = radius * (radius / hole).powi(2);
    let exceeds = |share: f64| residual > by_noise.hypot(share * third_order);
    if can_void && exceeds(VOID_THICKNESS.get()) {
        return Ok(Reading::undetermined(format!(
            "the shape has detail that the sample does not resolve; from afar it reads {}",
            list(numbers)
        )));
    }
    if exceeds(DOUBTFUL_THICKNESS.get()) {
        reading.question(THICK);
    } else if HOLE_TO_NOISE.get() * sigma > hole {
        reading.question("the noise is large enough to hide finer holes");
    }
    Ok(reading)
}

/// The doubt about a thick sample.
pub(crate) const THICK: &str = "the sample has a thickness, which may be noise or finer holes";

/// Medians over the balls, in the lengths of the space.
#[derive(Debug, Clone, Copy)]
struct Thickness {
    radius: f64,
    /// The root mean square distance of the points from the fitted graph.
    residual: f64,
}

/// The thickness of a sample of this dimension whose dust ends at `dust`.
fn measure(space: &Space, dimension: usize, dust: f64) -> Result<Thickness> {
    let coefficients = (dimension + 1) * (dimension + 2) / 2;
    let ball = |point: usize| {
        let mut distances = vec![0.0; space.len()];
        space.row(point, 0, &mut distances);
        let share = (FEWEST * coefficients) as f64 / space.len() as f64;
        let nearest = numeric::quantile(&mut distances.clone(), share.min(1.0));
        let radius = nearest.unwrap_or(0.0).max(REACH * dust);
        let inside: Vec<_> = (0..space.len())
            .filter(|&i| i != point && distances[i] <= radius)
            .collect();
        let step = inside.len().div_ceil(MOST * coefficients).max(1);
        let chosen: Vec<_> = inside.into_iter().step_by(step).collect();
        Ok((radius, residual(space, point, &chosen, dimension)?))
    };
    let probes = (0..space.len()).step_by(space.len().div_ceil(PROBES));
    let (mut radii, mut residuals): (Vec<_>, Vec<_>) =
        probes.par_map(ball).collect::<Result<_>>()?;
    Ok(Thickness {
        radius: numeric::median(&mut radii).unwrap_or(0.0),
        residual: numeric::median(&mut residuals).unwrap_or(0.0),
    })
}

fn residual(space: &Space, point: usize, neighbours: &[usize], dimension: usize) -> Result<f64> {
    let linalg::Svd { u, values, .. } = principal(space, point, neighbours)?;
    let rows = u.nrows();
    let monomials: Vec<_> = (0..=dimension)
        .flat_map(|a| (0..=a).map(move |b| (a, b)))
        .collect();
    if dimension >= values.len() || rows <= monomials.len() {
        return Ok(0.0);
    }
    // The columns of U are the principal coordinates, each of length 1.
    let factor = |i: usize, k: usize| if k == dimension { 1.0 } else { u[(i, k)] };
    let design = Mat::from_fn(rows, monomials.len(), |i, j| {
        factor(i, monomials[j].0) * factor(i, monomials[j].1)
    });
    let (span, _) = linalg::thin_qr(design.as_ref());
    let explained = linalg::product(span.transpose(), u.as_ref());
    let left = |k: usize| values[k].powi(2) * (1.0 - explained.col(k).squared_norm_l2()).max(0.0);
    let squares: f64 = (dimension..values.len()).map(left).sum();
    Ok(space.length_of(squares / (rows - monomials.len()) as f64))
}
