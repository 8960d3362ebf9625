//! Surfaces.

use lav_core::{Control, Stop};
use lav_homology::{HomologyFinder, Method, Status};

use crate::{affine, expect, projective, system, within};

const TANGLECUBE: &str = "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 11.8";

#[test]
fn narrow_holes_and_thin_handles() {
    assert_eq!(
        affine(TANGLECUBE, &[1, 10, 1]).euler_characteristic,
        Some(-8)
    );
    for radius in ["0.9", "0.999", "0.002"] {
        affine(
            &format!("(x^2 + y^2 + z^2 + 1 - {radius}^2)^2 - 4*(x^2 + y^2)"),
            &[1, 2, 1],
        );
    }
}

#[test]
fn close_spheres_stay_apart() {
    affine(
        "(x^2 + y^2 + z^2 - 1)*((x - 2.004)^2 + y^2 + z^2 - 1)",
        &[2, 0, 2],
    );
    affine(
        "(x^2 + y^2 + z^2 - 1)*(x^2 + y^2 + z^2 - 1.004)",
        &[2, 0, 2],
    );
}

#[test]
fn singular_surfaces_in_space() {
    let crossing = affine(
        "(x^2 + y^2 + z^2 - 1)*((x - 1)^2 + y^2 + z^2 - 1)",
        &[1, 0, 3],
    );
    assert_eq!(crossing.method, Some(Method::LevelSets));
    affine(
        "(x^2 + y^2 + z^2 - 1)*((x - 2)^2 + y^2 + z^2 - 1)",
        &[1, 0, 2],
    );
    // The horn torus is a sphere with its poles identified.
    affine("(x^2 + y^2 + z^2)^2 - 4*(x^2 + y^2)", &[1, 1, 1]);
}

#[test]
fn other_singular_surfaces_are_sampled_and_say_so() {
    let finder = HomologyFinder::new().ball(&[0.0; 3], 1.0);
    let cone = expect(finder, "x^2 + y^2 - z^2", &[1, 0, 0], Status::Tentative);
    assert_eq!(cone.method, Some(Method::Persistence));
    assert!(cone.resolution.is_some());
}

#[test]
fn components_of_lower_dimension_count() {
    affine(
        "(x^2 + y^2 + z^2 - 1)*z, (x^2 + y^2 + z^2 - 1)*(x^2 + y^2 - 3.24)",
        &[2, 1, 1],
    );
    affine("(x^2 + y^2 + z^2 - 1)*((x - 3)^2 + y^2 + z^2)", &[2, 0, 1]);
}

#[test]
fn projective_and_unbounded_surfaces() {
    projective("x*y - z*w", &[1, 2, 1]);
    projective("x^3 + y^3 + z^3 + w^3", &[1, 1, 1]);
    // Clebsch's cubic is the plane blown up in six real points.
    projective("x^3 + y^3 + z^3 + w^3 - (x + y + z + w)^3", &[1, 7, 1]);
    affine("x^2 + y^2 - z^2 - 1", &[1, 1, 0]);
    affine("x^2 + y^2 - 1, z^2 + w^2 - 1", &[1, 2, 1]);
    within(3.0, "x^2 + y^2 - z^2 + 1", &[2, 0, 0]);
}

#[test]
fn a_stopped_run_is_undetermined() {
    let control = Control::new();
    control.cancel();
    let found = HomologyFinder::new()
        .control(control)
        .find(&system(TANGLECUBE))
        .unwrap();
    assert_eq!((found.betti, found.stopped), (None, Some(Stop::Cancelled)));
}
