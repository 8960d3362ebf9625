//! One component of a union: its own equations, its homology, and points all over it.

use lav_core::PointCloud;
use lav_ideal::{Finder, Ideal};
use lav_poly::{System, Tangents};
use lav_real::{Locator, RealVariety, Sampler};

use super::equations::Zeros;
use super::tuning::{FRESH_POINTS, SAMPLING_PATHS, SLICE_PATHS};
use super::verdict::{Barcode, Verdict, weigh};
use crate::Component;
use crate::betti::{self, Gauge};
use crate::real_zeros::closes_up;
use crate::sheets::HIGH_DEGREE;
use crate::stages::{Outcome, Stages};
use crate::units::Units;

pub(super) struct Part {
    pub(super) dimension: usize,
    pub(super) rows: PointCloud,
    /// Equations of this component alone, if they were found.
    pub(super) system: Option<System>,
    /// Uniform points, if it is compact.
    pub(super) fresh: Option<PointCloud>,
    pub(super) verdict: Verdict,
}

/// The equations of the rows and their zeros, if those are the component and no more.
fn own_equations(
    rows: &PointCloud,
    component: Component,
    finder: &Finder,
    stages: &Stages,
) -> Outcome<(Ideal, RealVariety)> {
    const LOOSE: &str = "no equations of this component alone were found";
    if component
        .known_degree()
        .is_none_or(|degree| degree >= HIGH_DEGREE)
    {
        return Err(LOOSE.into());
    }
    let ideal = stages.run("the equations of a component", |seed, control| {
        finder.clone().seed(seed).control(control).fit(rows)
    })?;
    let firm = !ideal.generators.is_empty() && ideal.generators.iter().all(|g| g.firm);
    let tight = |tangents: Tangents| tangents.dimension() == component.dimension;
    if !firm || !Tangents::new(&ideal.system(), rows).is_ok_and(tight) {
        return Err(LOOSE.into());
    }
    let variety = stages.run("a slice of a component", |seed, control| {
        let locator = Locator::new().dimension(component.dimension).near(rows);
        let locator = locator.max_paths(SLICE_PATHS).seed(seed).control(control);
        locator.locate(&ideal.system())
    })?;
    match variety.degree() == component.degree {
        true => Ok((ideal, variety)),
        false => Err(LOOSE.into()),
    }
}

impl Part {
    /// `firm` says that the rows are beyond doubt those of the component.
    pub(super) fn new(
        rows: PointCloud,
        (component, firm): (Component, bool),
        (finder, gauge): (&Finder, Gauge<'_>),
        stages: &Stages,
    ) -> Self {
        let dimension = component.dimension;
        let (mut system, mut fresh) = (None, None);
        let solved =
            own_equations(&rows, component, finder, stages).and_then(|(ideal, variety)| {
                let (system, exact) = (
                    system.insert(ideal.system()),
                    ideal.exact_system().is_some(),
                );
                let noise = if exact { 0.0 } else { ideal.noise.unit_level };
                let compact = closes_up(&variety, system, noise, &rows);
                if compact && dimension > 0 {
                    let drawn = stages.run("fresh points of a component", |seed, control| {
                        let sampler = Sampler::new().max_paths(SAMPLING_PATHS).seed(seed);
                        sampler.control(control).sample(&variety, FRESH_POINTS)
                    });
                    fresh = drawn.ok().and_then(|drawn| drawn.points);
                }
                let zeros = Zeros {
                    system,
                    dimension,
                    exact,
                    compact,
                };
                zeros.solve(&rows, Units::even(&rows, &ideal).as_ref(), stages)
            });
        let homology = match &solved {
            Ok(solved)
                if solved.whole && solved.homology.status == lav_homology::Status::Supported =>
            {
                Err("no barcode is needed".into())
            }
            _ => betti::read(
                "the barcode of a component",
                &rows,
                dimension,
                gauge,
                stages,
            ),
        };
        let barcode = Barcode {
            homology: &homology,
            fresh: false,
            covers: true,
            reach: None,
        };
        Self {
            verdict: weigh(Some(&solved), &barcode, firm),
            dimension,
            rows,
            system,
            fresh,
        }
    }
}
