//! Equations with the errors of a fit.

use std::f64::consts::TAU;

use lav_core::{PointCloud, Seed};
use lav_homology::{Homology, HomologyFinder, Status};

use crate::system;

/// The limaçon r = 1 + b·cos t from noisy points, with an equation whose constant is `off`.
fn limacon(b: f64, noise: f64, off: f64) -> Homology {
    let mut random = Seed::new(3).stream(0);
    let point = |_| {
        let (sine, cosine) = random.between(0.0, TAU).sin_cos();
        [cosine, sine].map(|u| (1.0 + b * cosine) * u + noise * random.normal())
    };
    let sample = PointCloud::from_rows(&(0..1000).map(point).collect::<Vec<_>>()).unwrap();
    let equation = system(&format!("(x^2 + y^2 - {b}*x)^2 - x^2 - y^2 + ({off:e})"));
    HomologyFinder::new()
        .dimension(1)
        .find_near(&equation, &sample, true)
        .unwrap()
}

#[test]
fn a_node_within_the_errors_is_read_as_one_with_a_doubt() {
    for off in [-2e-5, 2e-5] {
        let found = limacon(2.0, 1e-3, off);
        assert_eq!(
            (found.betti, found.status),
            (Some(vec![1, 2]), Status::Tentative)
        );
        assert!(found.resolution.unwrap() > 2.0 * off.abs().sqrt());
    }
}

#[test]
fn exact_points_pin_a_node_down() {
    let found = limacon(1.05, 0.0, 1e-15);
    assert_eq!(
        (found.betti, found.status),
        (Some(vec![1, 2]), Status::Supported)
    );
}

#[test]
fn an_isolated_point_or_its_tiny_oval_is_left_out() {
    for off in [-2e-5, 2e-5] {
        let found = limacon(0.5, 1e-3, off);
        assert_eq!(
            (found.betti, found.status),
            (Some(vec![1, 1]), Status::Supported)
        );
    }
}
