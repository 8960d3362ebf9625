use std::f64::consts::{PI, SQRT_2, TAU};
use std::time::Duration;

use lav_core::{Control, Error, Stop};
use lav_real::{Extent, Locator, RealVariety, Tally, VolumeEstimator};

use crate::{ELLIPSE, TORUS, TROTT, affine, assert_close, named, projective, system};

#[track_caller]
fn check_to(accuracy: f64, errors: f64, variety: &RealVariety, expected: f64) {
    let volume = VolumeEstimator::new()
        .accuracy(accuracy)
        .estimate(variety)
        .unwrap();
    assert!(
        volume.accurate && volume.standard_error <= accuracy * volume.value,
        "{volume:?}"
    );
    assert_eq!(volume.failed_slices, 0);
    assert_close(
        volume.value,
        expected,
        errors * volume.standard_error + 1e-7 * expected,
    );
}

#[track_caller]
fn check(variety: &RealVariety, expected: f64) {
    check_to(0.015, 4.0, variety, expected);
}

fn within(radius: f64, text: &str) -> RealVariety {
    let system = system(text);
    Locator::new()
        .ball(&vec![0.0; system.nvars()], radius)
        .locate(&system)
        .unwrap()
}

#[test]
fn classical_volumes() {
    let trott = projective("144*(x^4 + y^4) - 225*(x^2 + y^2)*z^2 + 350*x^2*y^2 + 81*z^4");
    for (variety, expected) in [
        (trott, 5.926255),
        (affine(TROTT), 8.047776),
        (named("segre-2x3"), 2.0 * PI * PI),
        (named("so3"), 16.0 * SQRT_2 * PI * PI),
        (affine("x^2 + y^2 + z^2 - 9"), 36.0 * PI),
        (affine(TORUS), 4.0 * PI * PI),
    ] {
        check_to(0.0049, 3.0, &variety, expected);
    }
}

#[test]
fn units_and_offsets_do_not_matter() {
    check(&affine("(x - 1e6)^2 + (y + 3e5)^2 - 1e-4"), TAU * 1e-2);
    check(&affine("x^2 + y^2 - 1e40"), TAU * 1e20);
    check(&affine("x^2 + y^2 - 1e-40"), TAU * 1e-20);
    check(&affine(&TROTT.replace('x', "(x - 12345.678)")), 8.047776);
    check(&affine("x^2/1e6 + y^2 - 1"), 4000.0156);
    check(&affine("((x - 100)^2 + y^2 - 1)*(x^2 + y^2 + 1)"), TAU);
    check(
        &affine("((x - 40)^2 + y^2 - 1)*(x^2 + y^2 - 25)"),
        6.0 * TAU,
    );
}

#[test]
fn unbounded_varieties_need_a_ball() {
    for text in [
        "y - x^2",
        "x*y - 1",
        "(x + y)^4 - x + y",
        "x + y + z - 5",
        "y^2 - x^3 + x",
        "(x^2 + y^2 - 1)*(x - 50)",
    ] {
        let variety = affine(text);
        assert_eq!(*variety.extent(), Extent::Unbounded, "{text}");
        let error = VolumeEstimator::new().estimate(&variety).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains("unbounded"));
    }
    check(&within(SQRT_2, "y - x^2"), 5f64.sqrt() + 0.5 * 2f64.asinh());
    check(&within(5.0, "variables: x y z\nz - 3"), 16.0 * PI);
    check(&within(1.0, "x^2 + y^2 - z^2"), SQRT_2 * PI);
    check(&within(1e6, ELLIPSE), 9.688448);
    check(&within(1.0, "(x - 1)^2 + y^2 - 1"), TAU / 3.0);
}

#[test]
fn singular_points_at_infinity_fail_few_slices() {
    let circles = (1..=5).map(|r| format!("(x^2 + y^2 - {})", r * r));
    // All five touch at the circular points, so a far line meets them in two unresolvable clusters.
    let circles = affine(&circles.collect::<String>());
    let volume = VolumeEstimator::new()
        .slices(4000)
        .estimate(&circles)
        .unwrap();
    assert!(volume.failed_slices <= 8, "{volume:?}");
    assert_close(volume.value, 15.0 * TAU, 4.0 * volume.standard_error);
    // The twisted cubic from t = −1 to 1, by quadrature of √(1 + 4t² + 9t⁴).
    check(&within(3f64.sqrt(), "y - x^2\nz - x^3"), 3.726046);
}

#[test]
fn monodromy_stands_in_for_too_many_paths() {
    let system = lav_catalog::find("segre-4x4").unwrap().equations().unwrap();
    let locator = Locator::new().projective(true).max_paths(170);
    let segre = locator.dimension(6).locate(&system).unwrap();
    // ℙ³ × ℙ³ has degree C(6, 3).
    assert_eq!(segre.degree(), 20);
    assert!(segre.caveats().concat().contains("too large to solve"));
}

#[test]
fn no_real_points_is_an_answer() {
    let empty = [
        "x^2 + y^2 + 1",
        "x - 1\nx - 2\ny",
        "variables: x y\n3",
        "x^2 + y^2 + z^2 - 1\nz - 2",
    ];
    for variety in empty
        .map(affine)
        .into_iter()
        .chain([within(0.5, ELLIPSE), projective("x^2 + y^2 + z^2")])
    {
        let volume = VolumeEstimator::new().estimate(&variety).unwrap();
        assert_eq!(
            (volume.value, volume.standard_error),
            (0.0, 0.0),
            "{variety:?}"
        );
    }
}

#[test]
fn multiple_components_count_once() {
    check(&affine("(x^2 + y^2 - 1)^2"), TAU);
    check(&affine("(x^2 + y^2 - 1)^3*(x^2 + y^2 - 4)"), 3.0 * TAU);
    check(&affine("x^2 + y^2 + z^2 - 1\nx^2 + y^2 - 1"), TAU);
    check(&projective("variables: x y z\nx^2*y"), TAU);
}

#[test]
fn the_real_dimension_may_be_lower() {
    let circle = affine("(x^2 + y^2 - 1)^2 + z^2");
    assert_eq!(
        (circle.dimension(), circle.complex_dimension()),
        (1, Some(2))
    );
    check(&circle, TAU);
    let beside = affine("(x^2 + y^2 + z^2 + 1)*z\n(x^2 + y^2 + z^2 + 1)*(x^2 + y^2 - 1)");
    check(&beside, TAU);
    check(&affine("x^2 + y^2"), 1.0);
    check(&affine("x^3 - x\ny^3 - 1"), 3.0);
    let with_point = affine("(x^2 + y^2 - 1)*x\n(x^2 + y^2 - 1)*y");
    check(&with_point, TAU);
}

#[test]
fn batches_and_threads_do_not_change_the_result() {
    let estimator = VolumeEstimator::new().slices(1000).seed(3);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| estimator.estimate(&affine(TROTT)).unwrap())
    };
    let (whole, variety) = (on(1), affine(TROTT));
    assert_eq!(whole, on(3));
    let parts = [700..1000, 0..13, 13..700].map(|range| estimator.tally(&variety, range).unwrap());
    let merged = estimator
        .finish(
            &variety,
            &parts.into_iter().fold(Tally::default(), Tally::merge),
        )
        .unwrap();
    assert_eq!(
        (merged.value, merged.standard_error),
        (whole.value, whole.standard_error)
    );
}

#[test]
fn failed_slices_widen_the_error() {
    let (estimator, line) = (VolumeEstimator::new(), projective("x + y + z"));
    let finish = |failed| {
        let solved = 100 - failed;
        estimator.finish(
            &line,
            &Tally::from_parts(100, failed, solved, solved as f64, solved as f64),
        )
    };
    assert_close(finish(10).unwrap().value, PI, 1e-12);
    assert_close(finish(10).unwrap().standard_error, 0.1 * PI, 1e-12);
    assert!(matches!(finish(50), Err(Error::Numerical(_))));
}

#[test]
fn a_stop_keeps_the_work_done() {
    let (variety, control) = (affine(ELLIPSE), Control::new());
    let spent = VolumeEstimator::new().control(control.with_time_limit(Duration::ZERO));
    assert_eq!(
        spent.estimate(&variety),
        Err(Error::Stopped(Stop::TimeLimit))
    );
    let handle = control.clone();
    let estimator = VolumeEstimator::new().control(control.with_progress(move |_| handle.cancel()));
    let volume = estimator.estimate(&variety).unwrap();
    assert!(volume.stopped == Some(Stop::Cancelled) && volume.slices > 0 && !volume.accurate);
}

#[test]
fn bad_requests_are_refused() {
    let refused = |locator: Locator, text: &str, words: &str| {
        let error = locator.locate(&system(text)).unwrap_err();
        assert!(
            error.is_bad_input() && error.to_string().contains(words),
            "{error}"
        );
    };
    refused(Locator::new().projective(true), ELLIPSE, "not homogeneous");
    refused(Locator::new(), "x^2 + I*y", "complex coefficient");
    refused(
        Locator::new().dimension(5),
        ELLIPSE,
        "more than that of the space",
    );
    refused(
        Locator::new().ball(&[0.0], 1.0),
        ELLIPSE,
        "2 finite coordinates",
    );
    refused(Locator::new().ball(&[0.0; 2], f64::NAN), ELLIPSE, "radius");
    refused(Locator::new(), "x^500 + y - 1", "limit");
}

#[test]
fn the_points_of_the_slices_are_uniform() {
    let torus = named("torus");
    let estimator = VolumeEstimator::new().accuracy(0.01);
    let (volume, points) = estimator.estimate_with_points(&torus, 6000).unwrap();
    assert!((volume.value - 8.0 * PI * PI).abs() < 4.0 * volume.standard_error);
    // With radii 2 and 1, the half that faces the axis has 1/2 − 1/2π of the area.
    let points = points.unwrap();
    let inner = points.points().filter(|p| p[0].hypot(p[1]) < 2.0).count();
    assert!(points.len() > 2000);
    assert!((inner as f64 / points.len() as f64 - (0.5 - 0.5 / PI)).abs() < 0.03);
}
