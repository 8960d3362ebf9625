use std::f64::consts::TAU;

use lav_core::Control;
use lav_core::numeric::{norm, squared_distance};
use lav_fit::{Refit, outline};
use lav_poly::System;

use crate::noisy;

#[test]
fn errors_of_a_sphere_reach_its_area_and_width() {
    let sphere = System::parse("x^2 + y^2 + z^2 - 1")
        .unwrap()
        .to_real()
        .unwrap();
    let (count, noise) = (4000, 1e-3);
    let fit = Refit::new()
        .fit(
            sphere.polynomials(),
            &noisy(count, noise, 0, |r| r.direction(3)),
        )
        .unwrap();
    // The mean radius has the error σ/√N. The other two parameters are harmonics of degree 2,
    // which keep the area. One of them moves each pole by √5 times as much.
    let of_radius = noise / (count as f64).sqrt();
    let near = |found: Option<f64>, known: f64| (found.unwrap() / known - 1.0).abs() < 0.1;
    let uniform = noisy(3000, 0.0, 1, |r| r.direction(3));
    assert!(near(fit.relative_volume_error(&uniform), 2.0 * of_radius));
    let width = fit.width_error([&[0.0, 0.0, 1.0], &[0.0, 0.0, -1.0]]);
    assert!(near(width, 2.0 * 6f64.sqrt() * of_radius));
}

#[test]
fn the_error_of_a_parabola_reaches_its_curvature() {
    // The radius at the vertex of x² = c·y is c/2.
    let parabola = System::parse("x^2 - 2*y").unwrap().to_real().unwrap();
    let cloud = noisy(200, 1e-3, 0, |r| {
        r.normals(1)
            .iter()
            .flat_map(|&x| [x, x * x / 2.0])
            .collect()
    });
    let fit = Refit::new().fit(parabola.polynomials(), &cloud).unwrap();
    let known = fit.equations[0].coefficients[1].1.standard_error / 2.0;
    assert!((fit.curvature_radius_error(&[0.0, 0.0], 1.0).unwrap() / known - 1.0).abs() < 1e-4);
}

#[test]
fn outlines_close_and_lie_on_the_zeros() {
    for (text, n) in [("x^2 + y^2 - 1", 2), ("x^2 + y^2 + z^2 - 1", 3)] {
        let system = System::parse(text).unwrap().to_real().unwrap();
        let cloud = noisy(2000, 0.01, 0, |random| random.direction(n));
        let lines = outline(system.polynomials(), &cloud, n - 1, &Control::new());
        assert_eq!(lines.len(), [1, 27][n - 2]);
        assert!(lines.iter().all(|line| line.first() == line.last()));
        assert!(lines.iter().flatten().all(|x| (norm(x) - 1.0).abs() < 1e-9));
        let length = |line: &Vec<Vec<f64>>| {
            line.windows(2)
                .map(|w| squared_distance(&w[0], &w[1]).sqrt())
                .sum()
        };
        assert!((lines.iter().map(length).fold(0.0, f64::max) / TAU - 1.0).abs() < 0.01);
    }
}
