//! The learner on samples whose answers are known from mathematics.

mod homology;
mod honesty;
mod limits;
mod measurements;
mod rivals;
mod unions;
mod wide;

use lav_core::{Generator, PointCloud, Seed};
use lav_learn::{Findings, Learner};

fn cloud(count: usize, point: impl Fn(usize, &mut Generator) -> Vec<f64>) -> PointCloud {
    let rng = &mut Seed::new(11).stream(0);
    PointCloud::from_rows(&(0..count).map(|i| point(i, rng)).collect::<Vec<_>>()).unwrap()
}

fn sample(name: &str, count: usize) -> PointCloud {
    lav_catalog::find(name).unwrap().sample(count, 5).unwrap()
}

/// A learner whose result does not depend on the speed of the machine.
fn learner() -> Learner {
    Learner::new().time_limit(std::time::Duration::MAX)
}

fn learn(cloud: &PointCloud) -> Findings {
    learner().learn(cloud).unwrap()
}

/// (dimension, degree) of each component.
fn kinds(found: &Findings) -> Vec<(usize, usize)> {
    let components = found.components.value.as_ref();
    let components = components.unwrap_or_else(|| panic!("{:?}", found.components));
    components.iter().map(|c| (c.dimension, c.degree)).collect()
}
