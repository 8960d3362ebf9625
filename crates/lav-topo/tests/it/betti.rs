//! Automatic Betti numbers: right where the sample suffices, and never convincingly wrong.

use std::f64::consts::TAU;

use lav_core::{PointCloud, Seed};
use lav_topo::{Betti, Reading, Rips, Strength};

use crate::complexes::polygon;
use crate::engine::{euclidean, gaussian};
use crate::reference;

fn sample(name: &str, count: usize, seed: u64) -> PointCloud {
    lav_catalog::find(name)
        .unwrap()
        .sample(count, seed)
        .unwrap()
}

fn read(cloud: &PointCloud, dimension: usize) -> Reading {
    Betti::new()
        .dimension(dimension)
        .fit(cloud)
        .unwrap()
        .reading
}

#[track_caller]
fn check(cloud: &PointCloud, numbers: &[usize], strength: Strength) {
    let reading = read(cloud, numbers.len() - 1);
    assert_eq!(
        (reading.numbers.as_deref(), reading.strength),
        (Some(numbers), strength),
        "{reading}"
    );
}

#[test]
fn well_sampled_varieties_are_convincing() {
    for (name, count, numbers) in [
        ("trott", 1500, &[4, 4][..]),
        ("sphere", 500, &[1, 0, 1]),
        ("torus", 3000, &[1, 2, 1]),
        ("so3", 3000, &[1, 1, 1, 1]),
        ("segre-2x3", 3000, &[1, 2, 2, 1]),
    ] {
        check(&sample(name, count, 11), numbers, Strength::Convincing);
    }
}

#[test]
fn the_barcode_shows_the_reading_in_any_field() {
    let betti = Betti::new().max_dim(3).options(Rips::new().modulus(3));
    let found = betti.fit(&sample("so3", 1500, 12)).unwrap();
    assert_eq!(found.reading.numbers, Some(vec![1, 0, 0, 1]));
    let barcode = found.barcode.unwrap();
    let alone = barcode.reading();
    assert_eq!(
        (alone.numbers, alone.range),
        (found.reading.numbers, found.reading.range)
    );
    assert_eq!(barcode.landmarks.unwrap().indices.len(), barcode.vertices);
}

#[test]
fn contractible_samples_have_one_component_and_no_holes() {
    for width in 1..=3 {
        let mut random = Seed::new(13).stream(0);
        let cube = (0..1000 * width).map(|_| random.uniform()).collect();
        check(
            &PointCloud::from_flat(cube, width).unwrap(),
            &[1, 0, 0, 0][..=width],
            Strength::Suggestive,
        );
    }
}

#[test]
fn far_parts_are_counted_and_an_outlier_is_not() {
    let circle = polygon(100, TAU);
    let far = circle.points().flat_map(|p| [p[0] + 1e4, p[1]]);
    let both = circle.as_flat().iter().copied().chain(far).collect();
    check(
        &circle.with_points(both).unwrap(),
        &[2, 2],
        Strength::Convincing,
    );
    let stray = circle.with_points([circle.as_flat(), &[9.0, 0.0]].concat());
    check(&stray.unwrap(), &[1, 1], Strength::Suggestive);
}

#[test]
fn repeated_points_are_a_finite_variety() {
    let rows: Vec<_> = (0..40).map(|i| [f64::from(i % 5).powi(2), 1.0]).collect();
    check(
        &PointCloud::from_rows(&rows).unwrap(),
        &[5],
        Strength::Convincing,
    );
}

#[test]
fn coarse_samples_are_never_convincingly_wrong() {
    for (name, sizes) in [
        ("trott", [40, 100, 200]),
        ("torus-10x1", [100, 400, 1000]),
        ("segre-2x3", [40, 120, 200]),
    ] {
        let truth = lav_catalog::find(name)
            .unwrap()
            .invariants()
            .betti
            .clone()
            .unwrap();
        for (size, seed) in sizes
            .into_iter()
            .flat_map(|size| (20..23).map(move |seed| (size, seed)))
        {
            let reading = read(&sample(name, size, seed), truth.len() - 1);
            let right = reading.numbers.as_ref() == Some(&truth);
            assert!(
                right || reading.strength < Strength::Convincing,
                "{name}, {size}: {reading}"
            );
        }
    }
}

#[test]
fn thickness_is_a_doubt_unless_it_is_the_stated_noise() {
    let cloud = lav_catalog::add_noise(&sample("circle", 2000, 14), 0.015, 15).unwrap();
    check(&cloud, &[1, 1], Strength::Suggestive);
    let strength = |noise| {
        Betti::new()
            .dimension(1)
            .noise(noise)
            .fit(&cloud)
            .unwrap()
            .reading
            .strength
    };
    assert_eq!(
        [strength(0.015), strength(1e-6)],
        [Strength::Convincing, Strength::Undetermined]
    );
}

#[test]
fn dust_and_blob_are_no_answer() {
    let reading = read(&gaussian(150, 12, 16), 3);
    assert!(
        reading.to_string().starts_with("undetermined, because "),
        "{reading}"
    );
    assert!(
        read(&gaussian(500, 12, 16), 9)
            .doubt
            .unwrap()
            .contains("too few")
    );
    for seed in 0..8 {
        assert_ne!(
            read(&sample("torus", 400, seed), 2).numbers,
            Some(vec![1, 0, 0])
        );
    }
    let dust = Rips::new()
        .threshold(0.01)
        .barcode(&sample("circle", 50, 17));
    assert_eq!(dust.unwrap().reading().numbers, None);
}

#[test]
fn distances_alone_can_be_read() {
    let barcode = Rips::new()
        .max_dim(2)
        .barcode_of_distances(&euclidean(&sample("sphere", 300, 18)));
    assert_eq!(barcode.unwrap().reading().numbers, Some(vec![1, 0, 1]));
}

#[test]
#[ignore = "needs LAV_REFERENCE_DATA"]
fn reference_samples() {
    let cloud = |name| PointCloud::from_rows(&reference(name)).unwrap();
    check(&cloud("cyclooctane.csv"), &[1, 1, 2], Strength::Convincing);
    // This sample covers a quarter of the group.
    assert!(read(&cloud("so3.csv"), 3).strength < Strength::Convincing);
    for name in ["segre_2x3.csv", "riddle_40.csv"] {
        let reading = read(&cloud(name).into_projective().unwrap(), 3);
        assert_eq!(reading.strength, Strength::Undetermined);
    }
}

#[test]
fn a_thickness_is_noise_only_if_it_is_like_normal_errors() {
    let reading = |offset: fn(&mut lav_core::Generator) -> f64| {
        let random = &mut lav_core::Seed::new(5).stream(0);
        let point = |_| {
            let radius = 1.0 + 0.01 * offset(random);
            Vec::from_iter(random.direction(2).iter().map(|x| radius * x))
        };
        let cloud = lav_core::PointCloud::from_rows(&Vec::from_iter((0..1500).map(point))).unwrap();
        let betti = Betti::new().dimension(1).noise(0.0).more_noise(true);
        betti.fit(&cloud).unwrap().reading
    };
    let noisy = reading(|random| random.normal());
    assert_eq!(
        (noisy.numbers, noisy.strength),
        (Some(vec![1, 1]), Strength::Convincing)
    );
    let two_circles = reading(|random| random.normal().signum());
    assert_ne!(two_circles.strength, Strength::Convincing);
}
