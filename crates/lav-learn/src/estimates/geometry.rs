//! The errors of the coefficients, carried to the volume and the reach.

use lav_core::PointCloud;
use lav_fit::Fit;
use lav_poly::System;
use lav_real::{Cause, Locator, Sampler};

use crate::Findings;
use crate::stages::Stages;

/// An error needs one digit, which a mean over this many points gives.
const POINTS: usize = 400;
/// Paths allowed for drawing them.
const PATHS: u64 = 20_000;

const LEFT_OUT: &str = "The error of the volume leaves out that of the coefficients.";

/// `fit` is that of all equations together, if there is one. Exact equations add no error.
pub(super) fn add(findings: &mut Findings, fit: Option<&Fit>, cloud: &PointCloud, stages: &Stages) {
    let is_exact = findings
        .equations
        .value
        .iter()
        .flatten()
        .all(|g| g.exact.is_some());
    if is_exact {
        return;
    }
    let Some(fit) = fit.filter(|_| !cloud.is_projective()) else {
        return (findings.notes).extend(findings.volume.is_some().then(|| LEFT_OUT.into()));
    };
    findings.estimates.reach_error = findings.reach.as_ref().and_then(|reach| match reach.cause {
        Cause::Curvature => {
            fit.curvature_radius_error(&reach.max_curvature.as_ref()?.point, reach.value)
        }
        Cause::Bottleneck => {
            let [a, b] = &reach.bottlenecks.first()?.ends;
            Some(0.5 * fit.width_error([a, b])?)
        }
        _ => None,
    });
    let Some(volume) = &mut findings.volume else {
        return;
    };
    let closed_form = (findings.estimates.shape.as_ref()).and_then(|shape| shape.volume);
    let relative = match closed_form {
        Some(own) => Some(own.standard_error / own.value),
        None => sampled_error(fit, cloud, stages),
    };
    match relative {
        Some(relative) => {
            findings.estimates.volume_error = Some(relative * volume.value);
            volume.standard_error = volume.standard_error.hypot(relative * volume.value);
        }
        None => findings.notes.push(LEFT_OUT.into()),
    }
}

/// The relative error of the volume, from points drawn uniformly from the fitted variety.
fn sampled_error(fit: &Fit, cloud: &PointCloud, stages: &Stages) -> Option<f64> {
    let drawn = stages.run("the error of the volume", |seed, control| {
        let polynomials = fit.equations.iter().map(|e| e.polynomial.clone()).collect();
        let dimension = cloud.space_dim() - fit.equations.len();
        let locator = Locator::new().dimension(Some(dimension)).near(cloud);
        let variety = (locator.max_paths(PATHS).seed(seed).control(control.clone()))
            .locate(&System::new(cloud.names().to_vec(), polynomials)?)?;
        let sampler = Sampler::new().max_paths(PATHS).seed(seed);
        sampler.control(control).sample(&variety, POINTS)
    });
    fit.relative_volume_error(&drawn.ok()?.points?)
}
