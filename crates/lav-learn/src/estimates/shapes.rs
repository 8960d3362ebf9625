//! The classical shape of the sample, or of each of its components.

use lav_core::PointCloud;
use lav_core::columns::SPACE;
use lav_fit::ShapeFinder;
use lav_ideal::NoiseSource;

use super::sample::{affordable, deviations};
use crate::Findings;
use crate::columns::{columns_of, projected};
use crate::stages::Stages;

/// The most rows that a shape is fitted to. Errors of arithmetic do not shrink with their number.
const MOST_ROWS: usize = 100_000;
const EXACT_ROWS: usize = 1000;

/// The columns that the equations tie. A wider table's other columns are no part of its shape.
fn shaped_columns(findings: &Findings, width: usize) -> Vec<usize> {
    let generators = findings.equations.value.iter().flatten();
    let tied = columns_of(generators.map(|g| &g.polynomial));
    // Only a full list of equations leaves the other columns free.
    let free = width - tied.len();
    let has_room = findings.dimension.value.is_some_and(|d| d > free);
    match width > SPACE && has_room && !tied.is_empty() {
        true => tied,
        false => (0..width).collect(),
    }
}

pub(super) fn add(findings: &mut Findings, cloud: &PointCloud, kept: &[usize], stages: &Stages) {
    let Some(dimension) = findings.dimension.value.filter(|_| !cloud.is_projective()) else {
        return;
    };
    let columns = shaped_columns(findings, cloud.width());
    let free = cloud.width() - columns.len();
    let is_exact = (findings.ideal.as_ref()).is_some_and(|i| i.noise.source == NoiseSource::Exact);
    let most = if is_exact { EXACT_ROWS } else { MOST_ROWS };
    let mut failure = None;
    let mut fit = |rows: &[usize], dimension: usize, degree: Option<usize>| {
        let shape = stages.run("the fit of a shape", |_, control| {
            let Ok(whole) = affordable(cloud, rows, most) else {
                return Ok(None);
            };
            let points = projected(&whole, &columns)?;
            if points.require_spread().is_err() {
                return Ok(None);
            }
            ShapeFinder::new()
                .deviations(deviations(&whole, &columns, findings.ideal.as_ref()))
                .degree(degree)
                .control(control)
                .fit(&points, dimension.saturating_sub(free))
        });
        shape.map_err(|why| failure = Some(why)).ok().flatten()
    };
    let components = findings.components.value.as_deref().unwrap_or_default();
    let is_union = components.len() > 1;
    let of_component = |(label, component): (usize, &crate::Component)| {
        // Near a crossing, a point may have been given to the wrong component.
        let belongs = |i: &usize| {
            !is_union
                || findings.labels[*i] == Some(label) && findings.singular.binary_search(i).is_err()
        };
        let rows: Vec<_> = kept.iter().copied().filter(belongs).collect();
        fit(&rows, component.dimension, component.known_degree())
    };
    let mut shapes: Vec<_> = components.iter().enumerate().map(of_component).collect();
    let mut whole = shapes.first().filter(|_| !is_union).cloned().flatten();
    // A degree that is not supported may be that of a mere approximation to a simpler shape.
    if whole.is_none() && !is_union && !findings.degree.is_supported() {
        whole = fit(kept, dimension, None);
        // A scan with a distortion has no equation, but a polynomial that comes near it.
        let nearest = findings
            .ideal
            .iter()
            .flat_map(|ideal| &ideal.generators)
            .next();
        if let Some(nearest) =
            nearest.filter(|_| whole.is_none() && findings.equations.value.is_none())
        {
            whole = fit(kept, dimension, Some(nearest.degree));
        }
        shapes.fill(None);
    }
    findings
        .notes
        .extend(failure.map(|why| format!("No shape: {why}.")));
    let estimates = &mut findings.estimates;
    (estimates.shape, estimates.components) = (whole, shapes);
    estimates.shape_columns = columns;
}
