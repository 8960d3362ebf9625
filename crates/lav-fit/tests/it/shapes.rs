use std::f64::consts::{PI, TAU};

use lav_core::numeric::{dot, norm};
use lav_core::{PointCloud, Seed, linalg};
use lav_fit::{Kind, Shape, ShapeFinder};

use crate::{assert_calibrated, noisy, z};

type Chart = fn(f64, f64) -> Vec<f64>;

/// Random orthonormal axes in `width` columns, and a centre.
fn pose(width: usize, seed: u64) -> (Vec<Vec<f64>>, Vec<f64>) {
    let mut random = Seed::new(seed).stream(1);
    let entries = random.normals(width * width);
    let matrix = linalg::MatRef::from_row_major_slice(&entries, width, width);
    let q = linalg::thin_qr(matrix).0;
    let axes = (0..width).map(|a| q.col_as_slice(a).to_vec()).collect();
    (
        axes,
        random.normals(width).iter().map(|x| 10.0 * x).collect(),
    )
}

/// The image of the unit square, at a random place.
fn sample(chart: Chart, width: usize, noise: f64, seed: u64) -> PointCloud {
    let (axes, centre) = pose(width, seed);
    noisy(300, noise, seed, |random| {
        let y = chart(random.uniform(), random.uniform());
        let at = |j: usize| centre[j] + y.iter().zip(&axes).map(|(y, q)| y * q[j]).sum::<f64>();
        (0..width).map(at).collect()
    })
}

fn find(cloud: &PointCloud, dimension: usize, degree: Option<usize>) -> Option<Shape> {
    ShapeFinder::new()
        .degree(degree)
        .fit(cloud, dimension)
        .unwrap()
}

fn ring(height: f64, a: f64, b: f64, turn: f64) -> Vec<f64> {
    vec![height, a * (TAU * turn).cos(), b * (TAU * turn).sin()]
}

fn torus(u: f64, v: f64) -> Vec<f64> {
    let distance = 2.0 + 0.5 * (TAU * v).cos();
    ring(0.5 * (TAU * v).sin(), distance, distance, u)
}

fn ellipsoid(u: f64, v: f64) -> Vec<f64> {
    ring(
        3.0 * (PI * v).cos(),
        2.0 * (PI * v).sin(),
        (PI * v).sin(),
        u,
    )
}

#[test]
fn every_shape_is_named_and_measured_in_any_position() {
    use Kind::*;
    #[rustfmt::skip]
    let cases: [(Kind, usize, usize, &[f64], Chart); 20] = [
        (Line, 1, 1, &[], |u, _| vec![u]),
        (Plane, 2, 1, &[], |u, v| vec![u, v]),
        (Circle, 1, 2, &[2.0], |u, _| vec![2.0 * u.cos(), 2.0 * u.sin()]),
        (Ellipse, 1, 2, &[2.0, 1.0], |u, _| ring(0.0, 2.0, 1.0, u)[1..].to_vec()),
        (Parabola, 1, 2, &[0.5], |u, _| vec![(3.0 * u - 1.0).powi(2), 3.0 * u - 1.0]),
        (Hyperbola, 1, 2, &[1.0, 2.0], |u, _| vec![(3.0 * u - 1.0).cosh(), 2.0 * (3.0 * u - 1.0).sinh()]),
        (Sphere, 2, 2, &[1.0], |u, v| ring(v.cos(), v.sin(), v.sin(), u)),
        (Ellipsoid, 2, 2, &[3.0, 2.0, 1.0], ellipsoid),
        (Ellipsoid, 2, 2, &[2.0, 2.0, 1.0], |u, v| ring((3.0 * v).cos(), 2.0 * (3.0 * v).sin(), 2.0 * (3.0 * v).sin(), u)),
        (Cylinder, 2, 2, &[1.0], |u, v| ring(v, 1.0, 1.0, 0.4 * u)),
        (EllipticCylinder, 2, 2, &[2.0, 1.0], |u, v| ring(v, 2.0, 1.0, u)),
        (ParabolicCylinder, 2, 2, &[0.5], |u, v| vec![(3.0 * u - 1.0).powi(2), 3.0 * u - 1.0, v]),
        (HyperbolicCylinder, 2, 2, &[1.0, 1.0], |u, v| vec![v, (3.0 * u - 1.0).cosh(), (3.0 * u - 1.0).sinh()]),
        (Cone, 2, 2, &[45.0], |u, v| ring(v + 0.3, v + 0.3, v + 0.3, u)),
        (EllipticCone, 2, 2, &[60.0, 45.0], |u, v| ring(v + 0.3, 3f64.sqrt() * (v + 0.3), v + 0.3, u)),
        (Paraboloid, 2, 2, &[0.5], |u, v| ring(v * v, v, v, u)),
        (HyperbolicParaboloid, 2, 2, &[0.5, 0.5], |u, v| vec![4.0 * (u * u - v * v), 2.0 * u, 2.0 * v]),
        (HyperboloidOfOneSheet, 2, 2, &[1.0, 2.0, 1.0], |u, v| ring((2.0 * v).sinh(), 2.0 * (2.0 * v).cosh(), (2.0 * v).cosh(), u)),
        (HyperboloidOfTwoSheets, 2, 2, &[2.0, 1.0, 1.0], |u, v| ring(2.0 * (2.0 * v).cosh(), (2.0 * v).sinh(), (2.0 * v).sinh(), u)),
        (Torus, 2, 4, &[2.0, 0.5], torus),
    ];
    for ((kind, dimension, degree, sizes, chart), seed) in cases.into_iter().zip(0..) {
        for (extra, noise, degree) in [
            (1, 0.0, Some(degree)),
            (1, 1e-3, None),
            (3, 1e-4, Some(degree)),
        ] {
            let cloud = sample(chart, dimension + extra, noise, seed);
            let place = format!("{kind:?} with noise {noise}");
            let shape = find(&cloud, dimension, degree).expect(&place);
            assert_eq!(shape.kind, kind, "{place}");
            let found = [shape.radii, shape.half_angles].concat();
            assert_eq!(found.len(), sizes.len(), "{place}");
            for (found, &size) in found.iter().zip(sizes) {
                assert!(z(*found, size).abs() < 4.5, "{place}: {found}");
                assert!(
                    found.standard_error < (100.0 * noise + 1e-10) * size,
                    "{place}: {found}"
                );
            }
            let x = cloud.point(0);
            assert_eq!(shape.equations.len(), extra);
            for f in &shape.equations {
                assert!(
                    f.evaluate(x).abs() < (5.0 * noise + 1e-9) * norm(&f.gradient(x)),
                    "{place}"
                );
            }
        }
    }
}

#[test]
fn errors_of_a_circle_hold_in_any_subspace() {
    for width in [2, 4, 30] {
        let fit = |seed| {
            let cloud = sample(
                |u, _| vec![(3.0 * u).cos(), (3.0 * u).sin()],
                width,
                0.01,
                seed,
            );
            (find(&cloud, 1, Some(2)).unwrap(), pose(width, seed).1)
        };
        let fits: Vec<_> = (0..40).map(fit).collect();
        assert_calibrated(fits.iter().map(|(shape, _)| z(shape.radii[0], 1.0)));
        assert_calibrated(
            fits.iter()
                .map(|(shape, centre)| z(shape.centre[0], centre[0])),
        );
        assert_calibrated(fits.iter().map(|(shape, _)| z(shape.volume.unwrap(), TAU)));
    }
}

#[test]
fn the_axis_comes_first() {
    let cylinder: Chart = |u, v| ring(v, 1.0, 1.0, u);
    for (chart, degree) in [(cylinder, 2), (torus, 4)] {
        let shape = find(&sample(chart, 3, 0.01, 5), 2, Some(degree)).unwrap();
        let angle = dot(&shape.axes[0], &pose(3, 5).0[0]).abs().acos();
        assert!(angle < 3.0 * shape.axis_errors[0] && shape.axis_errors[0] < 0.01);
    }
}

#[test]
fn the_matrix_takes_an_ellipsoid_to_the_unit_sphere() {
    let cloud = sample(ellipsoid, 3, 0.0, 1);
    let shape = find(&cloud, 2, Some(2)).unwrap();
    for x in cloud.points() {
        let entry = |row: &Vec<lav_fit::Estimate>| {
            (0..3)
                .map(|j| row[j].value * (x[j] - shape.centre[j].value))
                .sum::<f64>()
        };
        let image: Vec<_> = shape.to_sphere.iter().flatten().map(entry).collect();
        assert!((norm(&image) - 1.0).abs() < 1e-12);
    }
    assert!((shape.reach.unwrap().value - 1.0 / 3.0).abs() < 1e-12);
}

#[test]
fn the_noise_decides_between_circle_and_ellipse() {
    let kind = |noise| {
        let cloud = sample(|u, _| ring(0.0, 1.002, 1.0, u)[1..].to_vec(), 2, noise, 2);
        find(&cloud, 1, Some(2)).unwrap().kind
    };
    assert_eq!([kind(0.001), kind(0.03)], [Kind::Ellipse, Kind::Circle]);
}

#[test]
fn a_departure_counts_only_if_it_exceeds_the_ripples() {
    let kind = |stretch: f64| {
        let cloud = noisy(4000, 1e-4, 0, |random| {
            let (angle, height) = (random.between(0.0, TAU), random.between(-1.0, 1.0));
            let radius = 1.0 + 0.01 * (19.0 * angle).sin() * (17.0 * height).cos();
            vec![stretch * radius * angle.cos(), radius * angle.sin(), height]
        });
        find(&cloud, 2, Some(2)).unwrap().kind
    };
    // The ripples have the root mean square 0.005, and a stretch by 1 + s departs by s/√8.
    assert_eq!(
        [kind(1.008), kind(1.03)],
        [Kind::Cylinder, Kind::EllipticCylinder]
    );
}

#[test]
fn other_varieties_get_no_name() {
    let squashed: Chart = |u, v| {
        torus(u, v)
            .iter()
            .zip([1.0, 1.05, 1.0])
            .map(|(y, s)| y * s)
            .collect()
    };
    assert_eq!(find(&sample(squashed, 3, 1e-3, 0), 2, Some(4)), None);
    let helix: Chart = |u, _| ring(0.2 * u, 1.0, 1.0, u);
    let sine: Chart = |u, _| vec![5.0 * u, (5.0 * u).sin()];
    let egg_box: Chart = |u, v| vec![u, v, 0.1 * (5.0 * u).sin() * (5.0 * v).sin()];
    let rails: Chart = |u, v| vec![u, 0.02 * v.round()];
    for (chart, dimension) in [(helix, 1), (rails, 1), (sine, 1), (egg_box, 2)] {
        assert_eq!(find(&sample(chart, 3, 1e-3, 0), dimension, None), None);
    }
}
