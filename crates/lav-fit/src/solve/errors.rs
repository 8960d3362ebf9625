//! The bias and the covariance of a geometric fit.
//!
//! **Bias.** Noise along a curved zero set carries points to its outer side, so a residual has the
//! mean ½ s² L⁻¹ tr(S H S P), with H the Hessian and P the projection onto the tangent space. A
//! circle comes out too large by σ²/2R, however many the points. One more step takes this off.
//!
//! **Covariance.** If the deviations are right up to the factor s it is s²(JᵀJ)⁻¹, which is the
//! Kanatani–Cramér–Rao (KCR) lower bound. So that it also holds when they are not, it is the
//! sandwich (JᵀJ)⁻¹ Σ uuᵀ (JᵀJ)⁻¹ of the rows' scores u = Jᵀr, drawn towards the bound when rows
//! are few, or that of whole blocks when rows are correlated.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::numeric::{self, dot};
use lav_core::{Error, Result};

use super::blocks::{Blocks, Correlation};
use super::descent::{Directions, Minimum};
use super::foot::Foot;
use super::model::Model;
use super::tolerances::{HOLLOW, TRUST_IN_DEVIATIONS};
use crate::rows::Rows;
use crate::tails::student_widening;

/// How well a fit went.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Quality {
    /// The rows used. Fewer than were given if the work had to be limited.
    pub rows: usize,
    /// The root mean square distance of the rows from the fit, in the units of the data.
    pub scatter: f64,
    /// The factor by which the stated deviations must be multiplied to explain that scatter.
    pub noise_factor: f64,
    /// Which rows share their errors, if any do.
    pub correlation: Option<Correlation>,
    /// The typical factor by which that widened the standard errors; 1 for independent rows.
    pub widening: f64,
}

/// A fitted model with its uncertainty.
#[derive(Debug, Clone)]
pub(crate) struct Solution<M> {
    pub(crate) model: M,
    /// F, where the covariance of the parameters is FFᵀ. It has fewer columns than rows if the
    /// points leave some combination of parameters open.
    pub(crate) spread: Mat<f64>,
    pub(crate) quality: Quality,
    /// The variance by which a change in cost is to be judged, and its degrees of freedom.
    pub(crate) variance: (f64, usize),
    /// Whether the residuals look like a part of the shape and not like noise: neighbours in
    /// space agree in them or in their size, or they leave the fit itself empty.
    pub(crate) patchy: bool,
    /// The part of the cost that neighbours in space share, as under a scanner's distortion.
    pub(crate) distortion: f64,
}

/// What the rows say at the minimum.
struct Survey {
    /// [J b], where b is the expected residual.
    matrix: Vec<f64>,
    residuals: Vec<f64>,
    feet: Vec<f64>,
    squared_distances: f64,
}

fn survey(model: &impl Model, rows: &Rows, level: f64) -> Survey {
    let (k, n, p) = (model.equations(), rows.width, model.parameters());
    let mut survey = Survey {
        matrix: Vec::with_capacity(rows.len() * k * (p + 1)),
        residuals: Vec::new(),
        feet: Vec::new(),
        squared_distances: 0.0,
    };
    let (mut foot, mut block) = (Foot::new(k, n), vec![0.0; k * p]);
    let (mut values, mut bend, mut beside) = (vec![0.0; k], vec![0.0; k * n], vec![0.0; n]);
    for (x, deviations) in rows.iter() {
        foot.find(model, x, deviations);
        let (mut bias, mut blur) = (vec![0.0; k], vec![0.0; k]);
        let mut centre = vec![0.0; k * n];
        model.evaluate(&foot.point, &mut values, &mut centre);
        for j in 0..n {
            // Column j of s L⁻¹ S H S, as the change of the gradient over one deviation.
            beside.copy_from_slice(&foot.point);
            beside[j] += level * deviations[j];
            model.evaluate(&beside, &mut values, &mut bend);
            (0..k * n).for_each(|i| bend[i] = (bend[i] - centre[i]) * deviations[i % n]);
            foot.whiten(&mut bend);
            for (a, column) in bend.chunks_exact(n).enumerate() {
                let normal: f64 =
                    (foot.normals.chunks_exact(n).map(|e| e[j] * dot(e, column))).sum();
                bias[a] += 0.5 * level * (column[j] - normal);
                blur[a] += 0.5 * dot(column, column);
            }
        }
        model.sensitivities(&foot.point, &mut block);
        foot.whiten(&mut block);
        for a in 0..k {
            // Within the noise of a singular point the gradient is itself noise, and a row would
            // claim unbounded information. The second-order variance of f limits it.
            let weight = (1.0 + blur[a]).sqrt().recip();
            let row = block[a * p..][..p].iter().chain([&bias[a]]);
            survey.matrix.extend(row.map(|x| x * weight));
        }
        survey.residuals.extend_from_slice(&foot.residual);
        survey.feet.extend_from_slice(&foot.point);
        survey.squared_distances += numeric::squared_distance(x, &foot.point);
    }
    survey
}

/// The covariance from independent rows, for a Jacobian with orthonormal columns.
fn sandwich(jacobian: &Mat<f64>, scores: &Mat<f64>, variance: f64) -> Mat<f64> {
    let (p, rows) = scores.shape();
    let k = jacobian.nrows() / rows;
    // A row pulls the fit towards itself, which shrinks its residual by its leverage.
    let restore = |i: usize| {
        let leverage = jacobian.subrows(i * k, k).squared_norm_l2() / k as f64;
        (1.0 - leverage).max(f64::EPSILON).sqrt().recip()
    };
    let factors: Vec<_> = (0..rows).map(restore).collect();
    let scores = Mat::from_fn(p, rows, |j, i| scores[(j, i)] * factors[i]);
    let share = rows as f64 / (rows as f64 + TRUST_IN_DEVIATIONS * p as f64);
    let mut covariance = Mat::from_fn(p, p, |i, j| f64::from(i == j) * (1.0 - share) * variance);
    linalg::add_product(
        covariance.as_mut(),
        share,
        scores.as_ref(),
        scores.transpose(),
    );
    covariance
}

/// Whether the rows lie on both sides of the fit and not on it, as an ellipse does about its axis.
/// The signs of the residuals are then random, and only their sizes show it.
fn has_layers(survey: &Survey, k: usize) -> bool {
    let squares: Vec<_> = survey
        .residuals
        .chunks_exact(k)
        .map(|r| dot(r, r))
        .collect();
    let mean = squares.iter().sum::<f64>() / squares.len() as f64;
    let excess = Mat::from_fn(1, squares.len(), |_, i| squares[i] / mean - 1.0);
    excess.squared_norm_l2() * (k as f64) < HOLLOW * squares.len() as f64
        || (Blocks::find(&excess, &survey.feet).iter()).any(|b| b.kind == Correlation::Spatial)
}

fn trace(matrix: &Mat<f64>) -> f64 {
    (0..matrix.nrows()).map(|i| matrix[(i, i)]).sum()
}

/// Removes the bias from a minimum over `rows`, and finds its covariance.
pub(crate) fn assess<M: Model>(minimum: &Minimum<M>, rows: &Rows) -> Result<Solution<M>> {
    let model = &minimum.model;
    let (k, p, count) = (model.equations(), model.parameters(), rows.len());
    let mut freedom = count * k - p;
    let variance = minimum.cost / freedom as f64;
    let survey = survey(model, rows, variance.sqrt());
    let mut quality = Quality {
        rows: count,
        scatter: (survey.squared_distances / count as f64).sqrt(),
        noise_factor: variance.sqrt(),
        correlation: None,
        widening: 1.0,
    };
    if p == 0 {
        return Ok(Solution {
            model: model.clone(),
            spread: Mat::zeros(0, 0),
            quality,
            variance: (variance + minimum.rounding, freedom),
            patchy: false,
            distortion: 0.0,
        });
    }
    let directions = Directions::new(&survey.matrix, p)?;
    let rank = directions.values.len();
    if rank == 0 {
        return Err(Error::Numerical("the points determine no parameter".into()));
    }
    let whole = MatRef::from_row_major_slice(&survey.matrix, count * k, p + 1);
    let jacobian = linalg::product(whole.subcols(0, p), directions.steps.as_ref());
    let scores = Mat::from_fn(rank, count, |j, i| {
        dot(
            &jacobian.col_as_slice(j)[i * k..][..k],
            &survey.residuals[i * k..],
        )
    });

    let mut covariance = sandwich(&jacobian, &scores, variance);
    let independent = trace(&covariance);
    let candidates = match minimum.cost > minimum.rounding {
        true => Blocks::find(&scores, &survey.feet),
        false => Vec::new(),
    };
    let mut least = 0.0;
    for blocks in &candidates {
        let wider = blocks.jackknife(jacobian.as_ref(), &scores);
        if trace(&wider) > trace(&covariance) {
            // A few blocks cannot speak for every direction: none may fall below the bound.
            (covariance, freedom, least) = (wider, blocks.count - 1, variance);
            quality.correlation = Some(blocks.kind);
            quality.widening = (trace(&covariance) / independent).sqrt();
        }
    }
    let (values, vectors) = linalg::symmetric_eigen(covariance.as_ref())?;
    // Errors of arithmetic are not independent, so they do not shrink with the number of rows.
    let floor = minimum.rounding / k as f64;
    let widening = student_widening(freedom);
    let root = Mat::from_fn(rank, rank, |i, l| {
        vectors[(i, l)] * (values[l].max(least) + floor).sqrt() * widening
    });
    let spatial = (candidates.iter()).find(|blocks| blocks.kind == Correlation::Spatial);
    let typical = variance.max(trace(&covariance) / rank as f64);
    Ok(Solution {
        model: model.moved(&directions.solve(1.0, 0.0)),
        spread: linalg::product(directions.steps.as_ref(), root.as_ref()),
        quality,
        variance: (typical + floor, freedom),
        distortion: spatial.map_or(0.0, |blocks| blocks.shared(&survey.residuals)),
        patchy: spatial.is_some() || minimum.cost > minimum.rounding && has_layers(&survey, k),
    })
}
