//! Holes, necks and gaps that no barcode of the sample shows, and the pieces of unions.

use std::f64::consts::TAU;

use lav_core::{Generator, PointCloud};
use lav_learn::Findings;

use crate::{cloud, learn};

#[track_caller]
fn supported(cloud: &PointCloud, betti: &[usize]) -> Findings {
    let found = learn(cloud);
    let answer = (
        found.homology.value.as_deref(),
        found.homology.is_supported(),
    );
    assert_eq!(answer, (Some(betti), true), "{:?}", found.homology.evidence);
    found
}

fn pieces(found: &Findings) -> Vec<Vec<usize>> {
    let own = found.component_homology.iter();
    own.map(|own| own.value.clone().unwrap_or_else(|| panic!("{own:?}")))
        .collect()
}

fn on_sphere(rng: &mut Generator, centre: &[f64], noise: f64) -> Vec<f64> {
    let direction = rng.direction(centre.len());
    Vec::from_iter(
        direction
            .iter()
            .zip(centre)
            .map(|(u, c)| u + c + noise * rng.normal()),
    )
}

#[test]
fn a_torus_keeps_its_narrow_hole() {
    for (radius, noise) in [(0.85, 0.0), (0.9, 0.0), (0.8713, 1e-4)] {
        let torus = cloud(3000, |_, rng| {
            let (u, v) = (rng.direction(2), rng.direction(2));
            let exact = [
                (1.0 + radius * v[0]) * u[0],
                (1.0 + radius * v[0]) * u[1],
                radius * v[1],
            ];
            exact.map(|x| x + noise * rng.normal()).to_vec()
        });
        assert!(supported(&torus, &[1, 2, 1]).homology_of_variety);
    }
}

#[test]
fn the_tanglecube_has_genus_five() {
    // x⁴ − 5x² = c has the roots x² = (5 ± √(25 + 4c)) / 2.
    let tanglecube = cloud(3000, |i, rng| {
        loop {
            let mut point = vec![rng.between(-2.3, 2.3), rng.between(-2.3, 2.3)];
            let c = -11.8 - point.iter().map(|x| x.powi(4) - 5.0 * x * x).sum::<f64>();
            let square = 0.5 * (5.0 + rng.normal().signum() * (25.0 + 4.0 * c).sqrt());
            if square > 0.0 {
                point.insert(i % 3, rng.normal().signum() * square.sqrt());
                return point;
            }
        }
    });
    supported(&tanglecube, &[1, 10, 1]);
}

#[test]
fn a_limacon_keeps_its_small_loop() {
    let limacon = cloud(2000, |_, rng| {
        let (sine, cosine) = rng.between(0.0, TAU).sin_cos();
        [cosine, sine].map(|u| (1.0 + 1.05 * cosine) * u).to_vec()
    });
    supported(&limacon, &[1, 2]);
}

#[test]
fn close_spheres_do_not_meet() {
    let spheres = cloud(2000, |i, rng| {
        on_sphere(rng, &[[0.0, 2.04][i % 2], 0.0, 0.0], 0.0)
    });
    let found = supported(&spheres, &[2, 0, 2]);
    assert_eq!(pieces(&found), [[1, 0, 1]; 2]);
    assert_eq!(found.meetings, Some(Vec::new()));
}

#[test]
fn a_thin_ring_about_a_sphere_counts() {
    let saturn = cloud(3000, |i, rng| match i % 50 {
        0 => rng
            .direction(2)
            .iter()
            .map(|u| 1.8 * u)
            .chain([0.0])
            .collect(),
        _ => rng.direction(3),
    });
    let found = supported(&saturn, &[2, 1, 1]);
    assert_eq!(pieces(&found), [vec![1, 0, 1], vec![1, 1]]);
}

#[test]
fn noisy_circles_cross_in_two_points() {
    let circles = cloud(1000, |i, rng| {
        on_sphere(rng, &[[0.0, 1.2137][i % 2], 0.0], 1e-4)
    });
    let found = supported(&circles, &[1, 3]);
    let [meeting] = &found.meetings.unwrap()[..] else {
        panic!("one pair meets")
    };
    assert_eq!((meeting.dimension, meeting.points.len()), (0, 2));
    for point in &meeting.points {
        assert!((point[0] - 0.60685).abs() < 1e-3 && (point[0].hypot(point[1]) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_gap_within_the_noise_is_not_vouched_for() {
    for gap in [-2e-5, 2e-5] {
        let circles = cloud(1000, |i, rng| {
            on_sphere(rng, &[0.3171 + [0.0, 2.0 + gap][i % 2], 0.7313], 1e-3)
        });
        let found = learn(&circles);
        let is_right =
            found.homology.value == Some(if gap > 0.0 { vec![2, 2] } else { vec![1, 3] });
        assert!(
            is_right || !found.homology.is_supported(),
            "{:?}",
            found.homology
        );
    }
}

#[test]
fn noisy_spheres_that_cross_cleanly_are_supported() {
    let spheres = cloud(1200, |i, rng| {
        on_sphere(rng, &[[0.0, 1.137][i % 2], 0.0, 0.0], 1e-3)
    });
    supported(&spheres, &[1, 0, 3]);
}

#[test]
fn spheres_cross_in_a_circle() {
    let spheres = cloud(2000, |i, rng| {
        on_sphere(rng, &[[0.0, 1.0][i % 2], 0.0, 0.0], 0.0)
    });
    let meeting = &supported(&spheres, &[1, 0, 3]).meetings.unwrap()[0];
    assert_eq!(
        (meeting.dimension, meeting.betti.as_deref()),
        (1, Some(&[1, 1][..]))
    );
    assert!(
        meeting
            .points
            .iter()
            .all(|point| (point[0] - 0.5).abs() < 1e-6)
    );
}
