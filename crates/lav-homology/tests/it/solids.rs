//! Dimension 3, where critical points may leave the numbers open.

use lav_homology::{HomologyFinder, Method, Status};

use crate::{affine, expect, projective};

#[test]
fn the_three_sphere_needs_no_sample() {
    assert_eq!(
        affine("x^2 + y^2 + z^2 + w^2 - 1", &[1, 0, 0, 1]).method,
        Some(Method::Morse)
    );
}

#[test]
fn persistence_decides_within_the_morse_inequalities() {
    let space = projective("x + y + z + w + v", &[1, 1, 1, 1]);
    assert_eq!(space.method, Some(Method::Persistence));
    assert_eq!(space.bounds.unwrap()[1], [0, 1]);
    affine("x^2 + y^2 - 1, u^2 + v^2 + w^2 - 1", &[1, 1, 1, 1]);
}

#[test]
fn without_critical_points_the_answer_is_tentative() {
    let torus = "(x^2 + y^2 + z^2 + 15/4)^2 - 16*(x^2 + y^2)";
    let found = expect(
        HomologyFinder::new().max_paths(10),
        torus,
        &[1, 2, 1],
        Status::Tentative,
    );
    assert_eq!(found.method, Some(Method::Persistence));
}
