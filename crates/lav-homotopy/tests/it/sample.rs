//! Components found from samples, with equations that are exact or fitted to the noisy points.

use lav_core::{Control, Error, PointCloud, Stop};
use lav_homotopy::{SampleDecomposer, SampleDecomposition};
use lav_poly::{Polynomial, System};

use crate::fitted::{drawn, fit, named, sphere_and_line, three_planes, two_circles};

fn run(system: &System, cloud: &PointCloud, noise: f64) -> SampleDecomposition {
    SampleDecomposer::new()
        .noise(noise)
        .decompose(system, cloud)
        .unwrap()
}

fn equations(name: &str) -> System {
    lav_catalog::find(name)
        .unwrap()
        .equations()
        .unwrap()
        .to_real()
        .unwrap()
}

fn parse(text: &str) -> System {
    System::parse(text).unwrap().to_real().unwrap()
}

#[track_caller]
fn check(found: &SampleDecomposition, expected: &[(usize, usize)]) {
    let shape: Vec<_> = found
        .components
        .iter()
        .map(|c| (c.dimension, c.degree))
        .collect();
    assert_eq!((&shape[..], &found.reason), (expected, &None));
    assert!(found.complete && found.components.iter().all(|c| c.trace_passed));
    let labelled = found.labels.iter().flatten().count();
    assert_eq!(found.checked + found.inferred, labelled);
    assert_eq!(
        found.components.iter().map(|c| c.points).sum::<usize>(),
        labelled
    );
}

/// Checks that the labels are `truth` up to renaming, except at a few singular rows.
#[track_caller]
fn check_labels(found: &SampleDecomposition, truth: impl Fn(usize) -> usize) {
    let smooth = (0..found.labels.len()).filter(|row| !found.singular.contains(row));
    let mut pairs: Vec<_> = smooth
        .filter_map(|row| Some((truth(row), found.labels[row]?)))
        .collect();
    assert!(pairs.len() * 10 >= found.labels.len() * 9);
    pairs.sort_unstable();
    pairs.dedup();
    assert_eq!(pairs.len(), found.components.len(), "{pairs:?}");
}

#[test]
fn rotations_from_quadrics_without_a_common_zero() {
    for noise in [0.0, 1e-3, 1e-2] {
        let cloud = named("so3", 800, noise, 5);
        check(&run(&fit(&cloud, 2, 20), &cloud, noise), &[(3, 8)]);
    }
}

#[test]
fn the_orthogonal_group_splits_by_determinant() {
    let cloud = named("o3", 300, 1e-3, 6);
    let found = run(&fit(&cloud, 2, 11), &cloud, 1e-3);
    check(&found, &[(3, 8), (3, 8)]);
    let determinant =
        parse("variables: a b c d e f g h k\na*(e*k-f*h) - b*(d*k-f*g) + c*(d*h-e*g)");
    check_labels(&found, |row| {
        usize::from(determinant.evaluate(cloud.point(row))[0] > 0.0)
    });
}

#[test]
fn unions_get_the_right_rows() {
    for noise in [0.0, 1e-3] {
        let cloud = sphere_and_line(500, noise, 7);
        let found = run(&fit(&cloud, 3, 2), &cloud, noise);
        check(&found, &[(2, 2), (1, 1)]);
        check_labels(&found, |row| usize::from(row % 5 == 0));

        let cloud = three_planes(300, noise, 8);
        let found = run(&fit(&cloud, 3, 9), &cloud, noise);
        check(&found, &[(2, 1); 3]);
        check_labels(&found, |row| row % 3);

        let cloud = two_circles(600, noise, 9);
        let found = run(&fit(&cloud, 4, 1), &cloud, noise);
        check(&found, &[(1, 2); 2]);
        check_labels(&found, |row| row % 2);
    }
}

#[test]
fn components_without_data_are_not_seen() {
    let cloud = named("hankel-projection", 300, 0.0, 10);
    check(&run(&fit(&cloud, 4, 2), &cloud, 0.0), &[(3, 10)]);
    let few = cloud.select(&[0, 1, 2, 3, 4]).unwrap();
    check(&run(&equations("hankel-projection"), &few, 0.0), &[(3, 10)]);
}

#[test]
fn noise_never_splits_the_trott_curve_into_two_ellipses() {
    for seed in 0..12 {
        let noise = [3e-3, 1e-2, 3e-2][seed as usize % 3];
        let cloud = named("trott", 150, noise, seed);
        let found = run(&fit(&cloud, 4, 1), &cloud, noise);
        assert!(
            found
                .components
                .iter()
                .all(|c| c.degree == 4 || !c.trace_passed),
            "{found:?}"
        );
    }
}

#[test]
fn a_component_that_drowns_in_noise_leaves_the_result_incomplete() {
    for seed in 0..25 {
        let cloud = sphere_and_line(120, 3e-2, seed);
        let found = SampleDecomposer::new()
            .noise(3e-2)
            .seed(seed)
            .decompose(&fit(&cloud, 3, 2), &cloud)
            .unwrap();
        if found.complete {
            check(&found, &[(2, 2), (1, 1)]);
        }
    }
}

#[test]
fn a_short_arc_of_a_cubic_is_not_called_a_conic() {
    for seed in 0..6 {
        let arc = |t: f64| vec![t, t * t + 0.2 * t * t * t];
        let cloud = drawn(300, 1e-3, seed, |_, g| arc(g[0].tanh()));
        let found = run(&fit(&cloud, 3, 1), &cloud, 1e-3);
        assert!(
            found
                .components
                .iter()
                .all(|c| c.degree == 3 || !c.trace_passed),
            "{found:?}"
        );
    }
}

#[test]
fn units_and_offsets_do_not_matter() {
    let (scales, shift) = ([1e-4, 30.0, 1e5], [0.02, -3000.0, 0.0]);
    let cloud = sphere_and_line(200, 0.0, 11);
    let moved = cloud
        .points()
        .flat_map(|x| [0, 1, 2].map(|j| x[j] * scales[j] + shift[j]));
    let back = [0, 1, 2].map(|j| {
        (&Polynomial::variable(3, j) - &Polynomial::constant(3, shift[j]))
            .scaled(&scales[j].recip())
    });
    let cubics = fit(&cloud, 3, 2)
        .polynomials()
        .iter()
        .map(|p| p.substitute(&back))
        .collect();
    let system = System::new(cloud.names().to_vec(), cubics).unwrap();
    let found = run(&system, &cloud.with_points(moved.collect()).unwrap(), 0.0);
    check(&found, &[(2, 2), (1, 1)]);
    check_labels(&found, |row| usize::from(row % 5 == 0));
}

#[test]
fn linear_equations_finite_sets_and_no_equations() {
    let tilted = drawn(60, 1e-4, 12, |_, g| {
        vec![g[0].cos(), g[0].sin(), 3.0 + g[0].cos()]
    });
    check(
        &run(
            &parse("z - x - 3\nx^2 + y^2 - 1\ny*(z - x - 3)"),
            &tilted,
            1e-4,
        ),
        &[(1, 2)],
    );
    check(&run(&parse("x - z + 3 + 0*y"), &tilted, 1e-4), &[(2, 1)]);
    check(&run(&parse("0*x*y*z"), &tilted, 1e-4), &[(3, 1)]);
    let pair = drawn(20, 1e-4, 13, |row, _| vec![(row % 2) as f64, 2.0]);
    check(&run(&parse("x^2 - x\ny - 2"), &pair, 1e-4), &[(0, 1); 2]);
    let single = PointCloud::from_rows(&[[1.0, 2.0]]).unwrap();
    check(&run(&parse("x - 1\ny - 2"), &single, 0.0), &[(0, 1)]);
}

#[test]
fn outliers_and_singular_rows_are_flagged() {
    let cloud = drawn(100, 0.0, 14, |row, g| match row {
        0 => vec![0.0, 0.0],
        1 => vec![0.5, 2.0],
        _ => vec![g[0] * g[0] - 1.0, g[0] * (g[0] * g[0] - 1.0)],
    });
    let found = run(&parse("y^2 - x^2*(x + 1)"), &cloud, 0.0);
    check(&found, &[(1, 3)]);
    assert_eq!(
        (found.singular, found.outliers, found.labels[1]),
        (vec![0], vec![1], None)
    );
    let wrong = run(&parse("x^2 + y^2 - 77"), &cloud, 0.0);
    assert!(wrong.components.is_empty() && wrong.reason.unwrap().contains("fail at 100 of 100"));
}

#[test]
fn a_spent_budget_gives_a_lower_bound() {
    let cloud = named("cyclooctane", 100, 0.0, 15);
    let decomposer = SampleDecomposer::new().exact_equations(true).max_paths(200);
    let found = decomposer
        .decompose(&equations("cyclooctane"), &cloud)
        .unwrap();
    let [bound] = &found.components[..] else {
        panic!("{found:?}")
    };
    assert!(bound.dimension == 2 && bound.degree > 16 && !bound.trace_passed);
    assert!(found.paths <= 200 && found.reason.unwrap().contains("budget"));
}

#[test]
fn bad_input_and_cancellation() {
    let (circle, cloud) = (equations("circle"), named("circle", 20, 0.0, 16));
    assert!(
        SampleDecomposer::new()
            .decompose(&equations("so3"), &cloud)
            .is_err()
    );
    assert!(
        SampleDecomposer::new()
            .noise(f64::NAN)
            .decompose(&circle, &cloud)
            .is_err()
    );
    let control = Control::new();
    control.cancel();
    let stopped = SampleDecomposer::new()
        .control(control)
        .decompose(&circle, &cloud);
    assert_eq!(stopped, Err(Error::Stopped(Stop::Cancelled)));
}

#[test]
fn rare_rows_of_a_long_table_are_not_taken_for_ordinary_ones() {
    // The cone x² + y² = z², with its apex and a point off it hidden among the rows.
    let mut random = lav_core::Seed::new(4).stream(0);
    let mut rows: Vec<[f64; 3]> = (0..12_000)
        .map(|_| {
            let (z, (sine, cosine)) = (random.between(0.5, 1.0), random.normal().sin_cos());
            [z * cosine, z * sine, z].map(|x| x + 1e-6 * random.normal())
        })
        .collect();
    (rows[7001], rows[9002]) = ([0.0; 3], [0.6, 0.0, 0.6001]);
    let cone = parse("x^2 + y^2 - z^2");
    let decomposer = SampleDecomposer::new().noise(1e-6).exact_equations(true);
    let cloud = PointCloud::from_rows(&rows).unwrap();
    let found = decomposer.decompose(&cone, &cloud).unwrap();
    assert_eq!((found.singular, found.outliers), (vec![7001], vec![9002]));
    assert_eq!(found.components[0].points, 11_999);
}
