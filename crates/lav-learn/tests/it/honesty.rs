//! Samples that tempt a confident wrong answer.

use lav_core::{Generator, PointCloud};
use lav_ideal::Finder;
use lav_learn::Status;

use crate::{cloud, kinds, learn, learner, sample};

#[test]
fn a_blob_fills_its_space() {
    let found = learn(&cloud(1000, |_, rng| rng.normals(3)));
    assert_eq!(found.dimension.value, Some(3));
    assert!(found.equations.value.unwrap().is_empty());
    assert!(found.matches.is_empty());
}

#[test]
fn transcendental_shapes_get_a_dimension_and_no_more() {
    let roll = cloud(2000, |_, rng| {
        let t = rng.between(4.7, 14.1);
        vec![t * t.cos(), rng.between(0.0, 21.0), t * t.sin()]
    });
    let helix = cloud(1000, |_, rng| {
        let t = rng.between(0.0, 19.0);
        vec![t.cos(), t.sin(), 0.2 * t]
    });
    for (shape, dimension) in [(roll, 2), (helix, 1)] {
        let found = learn(&shape);
        assert_eq!(found.dimension.value, Some(dimension));
        // The first two columns of the helix do lie on a circle.
        assert!(found.matches.iter().all(|found| found.name == "circle"));
        assert!(!found.equations.is_supported(), "{:?}", found.equations);
        assert!(!found.degree.is_supported() && !found.components.is_supported());
    }
}

#[test]
fn equations_that_cut_out_too_much_give_no_degree() {
    // The curve (t, t², t⁵) has one quadric, whose zero set is a surface.
    let curve = cloud(400, |_, rng| {
        let t = rng.between(-1.0, 1.0);
        vec![t, t * t, t.powi(5)]
    });
    let found = learner()
        .finder(Finder::new().max_degree(2))
        .learn(&curve)
        .unwrap();
    assert_eq!(found.dimension.value, Some(1));
    assert_eq!(found.degree.status, Status::Undetermined);
    assert!(found.degree.evidence.join(" ").contains("higher degree"));
    assert_eq!(learn(&curve).degree.value, Some(5));
}

#[test]
fn an_arc_is_completed_to_its_ellipse() {
    let found = learn(&cloud(400, |_, rng| {
        let t = rng.between(0.0, std::f64::consts::PI);
        vec![7.0 + 2.0 * t.cos(), t.sin()]
    }));
    assert!(found.homology_of_variety);
    assert_eq!(found.homology.value, Some(vec![1, 1]));
    assert!((found.coverage.unwrap() - 0.5).abs() < 0.1);
    assert!((found.reach.unwrap().value - 0.5).abs() < 1e-6);
    // The perimeter of the ellipse with half-axes 2 and 1 is 8 E(3/4).
    let volume = found.volume.unwrap();
    assert!((volume.value - 9.688_448).abs() < 4.0 * volume.standard_error);
}

#[test]
fn noise_does_not_fuse_two_circles_into_one_component() {
    for noise in [1e-6, 1e-3] {
        let found = learn(&cloud(1200, |i, rng| {
            let (x, y, radius) = [(0.13, 0.21, 1.07), (2.91, 0.77, 0.83)][i % 2];
            let u = rng.direction(2);
            vec![
                x + radius * u[0] + noise * rng.normal(),
                y + radius * u[1] + noise * rng.normal(),
            ]
        }));
        if found.components.is_supported() || noise < 1e-4 {
            assert_eq!(kinds(&found), [(1, 2); 2]);
        }
        assert_eq!(found.degree.value, Some(4));
    }
}

#[test]
fn outliers_are_set_aside_by_row() {
    let circle = sample("circle", 400);
    let mut rows: Vec<_> = circle.points().map(<[f64]>::to_vec).collect();
    (rows[7], rows[200]) = (vec![0.3, 0.1], vec![-1.4, 0.9]);
    let robust = learner().finder(Finder::new().robust(true));
    let found = robust
        .learn(&PointCloud::from_rows(&rows).unwrap())
        .unwrap();
    assert_eq!(found.outliers, [7, 200]);
    assert_eq!((found.labels[7], found.labels[8]), (None, Some(0)));
    assert_eq!(found.homology.value, Some(vec![1, 1]));
}

#[test]
fn a_column_in_other_units_hides_no_dimension() {
    let found = learn(&cloud(1000, |_, rng| {
        let u = rng.direction(3);
        vec![1000.0 * u[0], u[1], u[2]]
    }));
    assert_eq!(
        (found.dimension.value, found.degree.value),
        (Some(2), Some(2))
    );
    assert_eq!(found.homology.value, Some(vec![1, 0, 1]));
}

#[test]
fn a_figure_eight_is_not_taken_for_another_quartic() {
    let found = learn(&cloud(600, |_, rng| {
        let (sine, cosine) = rng.between(0.0, std::f64::consts::TAU).sin_cos();
        vec![cosine, sine * cosine]
    }));
    assert_eq!(
        (found.degree.value, found.homology.value),
        (Some(4), Some(vec![1, 2]))
    );
    assert!(found.matches.is_empty(), "{:?}", found.matches);
}

/// Points of a shape in ℝ³ or its first plane, in coordinates where no coefficient is simple.
fn askew(count: usize, noise: f64, point: impl Fn(&mut Generator) -> Vec<f64>) -> PointCloud {
    cloud(count, |_, rng| {
        let mut x = point(rng);
        for i in 1..x.len() {
            let (sine, cosine) = (0.7 * i as f64).sin_cos();
            (x[0], x[i]) = (cosine * x[0] - sine * x[i], sine * x[0] + cosine * x[i]);
        }
        x.iter().map(|x| x + 2.713 + noise * rng.normal()).collect()
    })
}

#[test]
fn a_cylinder_is_not_completed_to_a_long_ellipsoid() {
    for noise in [1e-4, 1e-5, 1e-6, 1e-7] {
        let found = learn(&askew(400, noise, |rng| {
            [rng.direction(2), vec![rng.between(-1.0, 1.0)]].concat()
        }));
        assert_eq!(found.degree.value, Some(2));
        assert!(found.volume.is_none());
        assert_eq!(found.homology.value, Some(vec![1, 1, 0]));
    }
}

#[test]
fn a_triple_point_that_noise_opens_keeps_its_homology() {
    let found = learn(&askew(600, 3e-4, |rng| {
        let t = rng.between(0.0, std::f64::consts::PI);
        vec![(3.0 * t).cos() * t.cos(), (3.0 * t).cos() * t.sin()]
    }));
    assert_eq!(found.homology.value, Some(vec![1, 3]));
    assert!(!found.reach.unwrap().exact, "the true reach is 0");
}

#[test]
fn three_lines_through_a_point_are_three_components() {
    for (count, noise) in [(150, 1e-6), (300, 1e-4), (400, 1e-5), (600, 3e-5)] {
        let found = learn(&askew(count, noise, |rng| {
            let mut point = vec![0.0; 3];
            point[rng.below(3)] = rng.between(-1.0, 1.0);
            point
        }));
        assert_eq!(kinds(&found), [(1, 1); 3]);
    }
}

#[test]
fn a_square_is_not_likened_to_an_irreducible_quartic() {
    let found = learn(&cloud(600, |i, rng| {
        let (along, side) = (rng.between(-1.0, 1.0), [1.0, -1.0][i / 2 % 2]);
        [[along, side], [side, along]][i % 2].to_vec()
    }));
    assert_eq!(kinds(&found), [(1, 1); 4]);
    assert!(found.matches.is_empty(), "{:?}", found.matches);
}
