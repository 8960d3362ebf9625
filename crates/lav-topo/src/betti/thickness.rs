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
use crate::thresholds::{
    DOUBTFUL_THICKNESS, HOLE_TO_NOISE, NOISE_MARGIN, NORMAL_TAILS, SHARED, VOID_THICKNESS,
};

/// The number of balls.
const PROBES: usize = 64;

/// The radius of a ball, in units of the dust, so that it holds both sides of any gap that closed.
const REACH: f64 = 1.25;

/// A fit takes from this many points for each coefficient, widening the ball if it must, …
const FEWEST: usize = 3;

/// … up to this many, spread through the ball.
const MOST: usize = 16;

/// Noise is measured in balls of this many times its size, which cut off none of its tails.
const UNCUT: f64 = 12.0;

/// What is known of the errors.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Noise {
    /// Their deviation, in the units of the data.
    pub(crate) level: Option<f64>,
    pub(crate) may_be_more: bool,
}

/// Lowers a reading that the thickness of the sample speaks against. `unit` is what a length of 1 in
/// the reading is in the space.
pub(crate) fn check(
    mut reading: Reading,
    dimension: Option<usize>,
    noise: Noise,
    space: &Space,
    unit: f64,
) -> Result<Reading> {
    let sigma = noise.level.unwrap_or(0.0);
    ensure!(
        sigma >= 0.0 && sigma.is_finite(),
        "the noise must be finite and 0 or more, but it is {sigma}"
    );
    let can_void = noise.level.is_some() && dimension.is_some();
    let (Some(numbers), Some((from, to))) = (&reading.numbers, reading.range) else {
        return Ok(reading);
    };
    if reading.strength < Strength::Convincing && !can_void {
        return Ok(reading);
    }
    let (dimension, mut sigma, hole) = (
        dimension.unwrap_or(top(numbers)),
        sigma / space.scale(),
        to * unit,
    );
    let Thickness {
        radius, residual, ..
    } = measure(space, dimension, REACH * from * unit)?;
    let normals = space
        .width()
        .saturating_sub(dimension + usize::from(space.is_projective())) as f64;
    if noise.may_be_more && residual > NOISE_MARGIN.get() * sigma * normals.sqrt() {
        let wide = measure(space, dimension, radius.max(UNCUT * residual))?;
        if 0.5 * normals * wide.variance > NORMAL_TAILS.get() && wide.shared < SHARED.get() {
            sigma = wide.residual / normals.sqrt();
        }
    }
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
#[derive(Debug, Clone, Copy, Default)]
struct Thickness {
    radius: f64,
    /// The root mean square distance of the points from the fitted graph.
    residual: f64,
    /// The variance of the squared distances over the square of their mean: 2/k for noise in k directions.
    variance: f64,
    /// The correlation of the residuals of neighbours.
    shared: f64,
}

/// The thickness of a sample of this dimension in balls of at least this radius.
fn measure(space: &Space, dimension: usize, least: f64) -> Result<Thickness> {
    let coefficients = (dimension + 1) * (dimension + 2) / 2;
    let ball = |point: usize| {
        let mut distances = vec![0.0; space.len()];
        space.row(point, 0, &mut distances);
        let share = (FEWEST * coefficients) as f64 / space.len() as f64;
        let nearest = numeric::quantile(&mut distances.clone(), share.min(1.0));
        let radius = nearest.unwrap_or(0.0).max(least);
        let inside: Vec<_> = (0..space.len())
            .filter(|&i| i != point && distances[i] <= radius)
            .collect();
        let step = inside.len().div_ceil(MOST * coefficients).max(1);
        let chosen: Vec<_> = inside.into_iter().step_by(step).collect();
        Ok(Thickness {
            radius,
            ..about(space, point, &chosen, dimension)?
        })
    };
    let probes = (0..space.len()).step_by(space.len().div_ceil(PROBES));
    let all: Vec<_> = probes.par_map(ball).collect::<Result<_>>()?;
    let median = |of: fn(&Thickness) -> f64| numeric::quantile_of(all.iter().map(of), 0.5);
    Ok(Thickness {
        radius: median(|ball| ball.radius),
        residual: median(|ball| ball.residual),
        variance: median(|ball| ball.variance),
        shared: median(|ball| ball.shared),
    })
}

/// All but the radius of one ball.
fn about(space: &Space, point: usize, neighbours: &[usize], dimension: usize) -> Result<Thickness> {
    let linalg::Svd { u, values, .. } = principal(space, point, neighbours)?;
    let rows = u.nrows();
    let monomials: Vec<_> = (0..=dimension)
        .flat_map(|a| (0..=a).map(move |b| (a, b)))
        .collect();
    if dimension >= values.len() || rows <= monomials.len() {
        return Ok(Thickness::default());
    }
    // The columns of U are the principal coordinates, each of length 1.
    let factor = |i: usize, k: usize| if k == dimension { 1.0 } else { u[(i, k)] };
    let design = Mat::from_fn(rows, monomials.len(), |i, j| {
        factor(i, monomials[j].0) * factor(i, monomials[j].1)
    });
    let (span, _) = linalg::thin_qr(design.as_ref());
    let mut left = u.split_at_col(dimension).1.to_owned();
    let explained = linalg::product(span.transpose(), left.as_ref());
    linalg::add_product(left.as_mut(), -1.0, span.as_ref(), explained.as_ref());
    let inner = |i: usize, j: usize| -> f64 {
        let terms = values[dimension..].iter().enumerate();
        terms
            .map(|(k, size)| size * size * left[(i, k)] * left[(j, k)])
            .sum()
    };
    let apart = |i: usize, j: usize| -> f64 {
        (0..dimension)
            .map(|k| (values[k] * (u[(i, k)] - u[(j, k)])).powi(2))
            .sum()
    };
    let (mut squares, mut fourths, mut products) = (0.0, 0.0, 0.0);
    for i in 0..rows {
        let others = (0..rows).filter(|&j| j != i).map(|j| (apart(i, j), j));
        let nearest = others.min_by(|a, b| a.0.total_cmp(&b.0));
        squares += inner(i, i);
        fourths += inner(i, i).powi(2);
        products += nearest.map_or(0.0, |(_, j)| inner(i, j));
    }
    if squares == 0.0 {
        return Ok(Thickness::default());
    }
    Ok(Thickness {
        radius: 0.0,
        residual: space.length_of(squares / (rows - monomials.len()) as f64),
        variance: rows as f64 * (fourths / squares) / squares - 1.0,
        shared: products / squares,
    })
}
