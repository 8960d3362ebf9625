//! The homology stage, for the sample or for fresh points.

use lav_core::PointCloud;
use lav_topo::{Betti, Homology, Strength};

use crate::stages::{Outcome, Stages};
use crate::units::Units;

/// Above this dimension a Rips complex fine enough to show a shape has too many simplices, and the
/// search would spend its whole budget to say so.
const MAX_DIMENSION: usize = 4;

/// Landmarks are chosen among this many rows, four for each of the most that a barcode takes.
/// More would cost in proportion, and give a net no finer.
pub(crate) const MOST_ROWS: usize = 32_000;

/// What the homology is read with, whatever the points.
#[derive(Clone, Copy)]
pub(crate) struct Gauge<'a> {
    /// The thickness that the points may have without raising a doubt.
    pub(crate) noise: f64,
    /// Whether that was stated, or measured against equations. If not, it is only the rounding.
    pub(crate) is_measured: bool,
    /// The units to pass to, if any.
    pub(crate) units: Option<&'a Units>,
}

pub(crate) fn read(
    stage: &str,
    cloud: &PointCloud,
    dimension: usize,
    gauge: Gauge<'_>,
    stages: &Stages,
) -> Outcome<Homology> {
    if dimension > MAX_DIMENSION {
        return Err(format!(
            "it is computed up to dimension {MAX_DIMENSION}; `lav barcode --auto --max-dim 2` may show the first groups"
        ));
    }
    stages.run(stage, |seed, control| {
        let betti = Betti::new()
            .dimension(dimension)
            .control(control)
            .more_noise(!gauge.is_measured);
        let fit = |cloud: &PointCloud| match gauge.units {
            Some(units) => betti.noise(units.noise()).fit(&units.points(cloud)?),
            None => betti.noise(gauge.noise).fit(cloud),
        };
        if cloud.len() <= MOST_ROWS {
            return fit(cloud);
        }
        let rows = seed.stream(0).choose(MOST_ROWS, cloud.len());
        let mut homology = fit(&cloud.select(&rows)?)?;
        if let Some(landmarks) = (homology.barcode.as_mut()).and_then(|b| b.landmarks.as_mut()) {
            landmarks.indices.iter_mut().for_each(|i| *i = rows[*i]);
        }
        Ok(homology)
    })
}

pub(crate) fn strength(homology: &Outcome<Homology>) -> Strength {
    (homology.as_ref()).map_or(Strength::Undetermined, |homology| homology.reading.strength)
}

/// The sample's homology, and the gauge that gave it. The `offered` units are used if the
/// dimension `needed` them, or if their barcode shows more classes, or is the only convincing one.
pub(crate) fn of_sample<'a>(
    cloud: &PointCloud,
    dimension: Option<usize>,
    (offered, needed): (Gauge<'a>, bool),
    stages: &Stages,
) -> (Outcome<Homology>, Gauge<'a>) {
    let even = offered.units;
    let with = |units| {
        let gauge = Gauge { units, ..offered };
        let homology = match dimension {
            None => Err("it is computed up to the dimension, which is undetermined".into()),
            Some(dimension) => read(
                "the homology of the sample",
                cloud,
                dimension,
                gauge,
                stages,
            ),
        };
        (homology, gauge)
    };
    let first = with(even.filter(|_| needed));
    if needed || even.is_none() {
        return first;
    }
    let second = with(even);
    let convincing = |homology| strength(homology) == Strength::Convincing;
    let classes = |homology: &Outcome<Homology>| {
        let numbers = homology.as_ref().ok()?.reading.numbers.as_ref();
        Some(numbers?.iter().sum::<usize>())
    };
    if classes(&second.0) > classes(&first.0) || convincing(&second.0) && !convincing(&first.0) {
        second
    } else {
        first
    }
}
