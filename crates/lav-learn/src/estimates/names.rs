//! Names from the catalogue, for a sample that is no entry as it stands.

use lav_core::PointCloud;
use lav_fit::Kind;
use lav_poly::System;

use super::sample::affordable;
use crate::Findings;
use crate::naming::{self, Learned, Match};
use crate::stages::Stages;

pub(super) fn add(findings: &mut Findings, cloud: &PointCloud, kept: &[usize], stages: &Stages) {
    let (Some(generators), Some(ideal)) = (&findings.equations.value, &findings.ideal) else {
        return;
    };
    if findings.matches.iter().any(Match::is_confirmed) {
        return;
    }
    // Within its errors a cylinder is also a very long ellipsoid, but it has a better name.
    let is_round = |kind| {
        matches!(
            kind,
            Kind::Circle | Kind::Ellipse | Kind::Sphere | Kind::Ellipsoid | Kind::Torus
        )
    };
    if findings
        .estimates
        .shape
        .as_ref()
        .is_some_and(|shape| !is_round(shape.kind))
    {
        return findings.matches.clear();
    }
    let named = stages.run("naming in other coordinates", |seed, control| {
        let polynomials = generators.iter().map(|g| g.polynomial.clone()).collect();
        let learned = Learned {
            generators: &System::new(cloud.names().to_vec(), polynomials)?,
            noise: generators
                .iter()
                .map(|g| g.residual)
                .fold(ideal.noise.unit_level, f64::max),
            dimension: findings.dimension.value,
            degree: findings.degree.value.map(|degree| degree as u64),
        };
        naming::identify_loosely(
            &affordable(cloud, kept, naming::LOOSE_POINTS)?,
            &learned,
            seed,
            &control,
        )
    });
    match named {
        Ok(naming) if !naming.matches.is_empty() => findings.matches = naming.matches,
        Ok(naming) if naming.unfinished.is_empty() => {}
        Ok(naming) => findings.notes.push(format!(
            "In other coordinates, neither confirmed nor ruled out: {}.",
            naming.unfinished.join(", ")
        )),
        Err(why) => findings.notes.push(format!("No name: {why}.")),
    }
}
