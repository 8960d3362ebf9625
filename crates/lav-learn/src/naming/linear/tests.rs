use lav_core::{Control, PointCloud, Seed, numeric};
use lav_ideal::Finder;

use crate::naming::{Learned, Match, View, identify_loosely};

/// The points times a random matrix with `width` columns, plus an offset if they are affine.
fn mixed(cloud: &PointCloud, width: usize, noise: f64, seed: u64) -> PointCloud {
    let mut random = Seed::new(seed).stream(0);
    let columns: Vec<_> = (0..width)
        .map(|_| random.normals(cloud.width() + 1))
        .collect();
    let offset = |column: &[f64]| 5.0 * column[cloud.width()] * f64::from(!cloud.is_projective());
    let mut flat = Vec::new();
    for x in cloud.to_unit_rows().points() {
        flat.extend(
            columns
                .iter()
                .map(|c| numeric::dot(c, x) + offset(c) + noise * random.normal()),
        );
    }
    let mixed = PointCloud::from_flat(flat, width).unwrap();
    if cloud.is_projective() {
        mixed.into_projective().unwrap()
    } else {
        mixed
    }
}

fn name(cloud: &PointCloud, dimension: usize, max_degree: usize) -> Option<Match> {
    let ideal = Finder::new().max_degree(max_degree).fit(cloud).unwrap();
    let learned = Learned {
        generators: &ideal.system(),
        noise: ideal.noise.unit_level,
        dimension: Some(dimension),
        degree: None,
    };
    identify_loosely(cloud, &learned, Seed::new(0), &Control::new())
        .unwrap()
        .matches
        .pop()
}

fn sample(name: &str) -> PointCloud {
    lav_catalog::find(name).unwrap().sample(600, 1).unwrap()
}

#[test]
fn mixed_rotations_are_mapped_back_to_rotations() {
    for (noise, seed) in [(0.0, 0), (1e-6, 1), (1e-3, 2)] {
        let cloud = mixed(&sample("so3"), 12, noise, seed);
        let found = name(&cloud, 3, 2).expect("a name");
        assert_eq!((&*found.name, found.view), ("so3", View::Direct));
        let r = found.map.unwrap().apply(cloud.point(0));
        let row = |i: usize| &r[3 * i..][..3];
        let cofactor = |j: usize| {
            r[3 + (j + 1) % 3] * r[6 + (j + 2) % 3] - r[3 + (j + 2) % 3] * r[6 + (j + 1) % 3]
        };
        let near = |a: f64, b: f64| (a - b).abs() < 20.0 * noise + 1e-9;
        assert!((0..9).all(|k| near(
            numeric::dot(row(k / 3), row(k % 3)),
            f64::from(k / 3 == k % 3)
        )));
        assert!(near((0..3).map(|j| r[j] * cofactor(j)).sum(), 1.0));
    }
}

#[test]
fn entries_are_named_in_any_coordinates() {
    let entries = [
        ("trott", 4),
        ("torus", 4),
        ("o3", 2),
        ("flat-torus-2", 2),
        ("segre-2x3", 2),
        ("segre-3x3", 2),
        ("veronese-2-2", 2),
        ("veronese-1-3", 2),
        ("grassmannian-2-5", 2),
        ("toric-octahedron", 2),
        ("rank2-3x3", 3),
        ("essential", 3),
        ("hyperdeterminant", 4),
    ];
    let fails = |&(entry, degree): &(&str, usize)| {
        let known = lav_catalog::find(entry).unwrap();
        let cloud = mixed(&sample(entry), known.width() + 1, 1e-8, 3);
        let found = name(&cloud, known.invariants().dimension, degree);
        let found = found.map(|found| lav_catalog::find(&found.name).unwrap());
        found.is_none_or(|found| found.invariants() != known.invariants())
    };
    assert_eq!(entries.into_iter().filter(fails).collect::<Vec<_>>(), []);
}

#[test]
fn a_cone_may_have_its_apex_anywhere() {
    let cone = mixed(&sample("segre-2x3").into_affine(), 7, 1e-8, 0);
    let found = name(&cone, 4, 2).expect("a name");
    assert_eq!((&*found.name, found.view), ("segre-2x3", View::Cone));
}

#[test]
fn free_columns_and_free_directions_are_left_out() {
    let (rotations, mut random) = (sample("so3"), Seed::new(0).stream(0));
    let pose = |r: &[f64]| {
        r.chunks(3)
            .flat_map(|row| [row[0], row[1], row[2], random.normal()])
            .collect()
    };
    let poses =
        PointCloud::from_rows(&rotations.points().map(pose).collect::<Vec<Vec<_>>>()).unwrap();
    let found = name(&poses, 6, 2).expect("a name");
    assert_eq!(
        (&*found.name, found.columns),
        ("so3", Some(vec![0, 1, 2, 4, 5, 6, 8, 9, 10]))
    );
    // As for a trajectory, whose dimension is less than that of its equations.
    assert_eq!(name(&poses, 1, 2).expect("a name").name, "so3");
    assert_eq!(
        name(&mixed(&poses, 12, 1e-8, 0), 6, 2)
            .expect("a name")
            .name,
        "so3"
    );
}

#[test]
fn another_quartic_is_not_the_trott_curve() {
    let point = |i: i32| {
        let (sin, cos) = f64::from(i).sin_cos();
        [cos, sin].map(|x| x / (cos.powi(4) + sin.powi(4)).powf(0.25))
    };
    let fermat = PointCloud::from_rows(&(0..300).map(point).collect::<Vec<_>>()).unwrap();
    assert_eq!(name(&mixed(&fermat, 2, 1e-6, 0), 1, 4), None);
}
