use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

use lav_real::{Cause, Reach, ReachFinder, RealVariety};

use crate::{ELLIPSE, TORUS, TROTT, affine, assert_close, named, projective};

#[track_caller]
fn check(variety: &RealVariety, value: f64, cause: Cause, exact: bool) -> Reach {
    let reach = ReachFinder::new().points(500).reach(variety).unwrap();
    assert_eq!((reach.cause, reach.exact), (cause, exact), "{reach:?}");
    assert_close(reach.value, value, 5e-6 * value.min(1e300));
    reach
}

#[test]
fn trott_curve() {
    let reach = check(&affine(TROTT), 0.0170933, Cause::Curvature, true);
    assert_close(reach.bottlenecks[0].width, 0.25, 1e-9);
    for half in [0.19941426, 0.75] {
        assert!(
            reach
                .bottlenecks
                .iter()
                .any(|b| (0.5 * b.width - half).abs() < 1e-8)
        );
    }
}

#[test]
fn bounded_curves_are_exact() {
    let ellipse = check(&affine(ELLIPSE), 0.5, Cause::Curvature, true);
    assert_eq!(ellipse.bottlenecks.len(), 2);
    assert_close(ellipse.bottlenecks[0].width, 2.0, 1e-9);
    check(
        &affine("(x - 1e5)^2 + y^2 - 1e-6"),
        1e-3,
        Cause::Curvature,
        true,
    );
    check(&affine("x^2/1e4 + y^2 - 1"), 0.01, Cause::Curvature, true);
    check(
        &affine("(x^2 + y^2 - 1)*((x - 2.02)^2 + y^2 - 1)"),
        0.01,
        Cause::Bottleneck,
        true,
    );
    check(
        &affine("(x^2 + y^2 - 1)*(x^2 + y^2 - 1.44)"),
        0.1,
        Cause::Bottleneck,
        true,
    );
    // An ellipse in space, with half-axes √2 and 1.
    check(
        &affine("x^2 + y^2 - 1\nz - x"),
        1.0 / SQRT_2,
        Cause::Curvature,
        true,
    );
}

#[test]
fn curves_with_a_huge_curvature_equation_are_traced() {
    // (cos t, sin t, cos 2t, sin 2t) has curvature √17/5, and t is 2 away from t + π.
    let curve = affine("x^2 + y^2 - 1\nz - x^2 + y^2\nw - 2*x*y");
    check(&curve, 1.0, Cause::Bottleneck, true);
    // With half the second radius, r″ ⊥ r′ gives curvature √5/2, which the bottleneck does not undercut.
    let flatter = affine("x^2 + y^2 - 1\n2*z - x^2 + y^2\nw - x*y");
    check(&flatter, 2.0 / 5f64.sqrt(), Cause::Curvature, true);
    // Two circles 0.002 √2 apart, from redundant equations.
    let pair = affine("x^2 + y^2 - 1\nz^2 - 1e-6\nw^2 - 1e-6\nz*w - 1e-6\nz - w");
    check(&pair, 1e-3 * SQRT_2, Cause::Bottleneck, true);
}

#[test]
fn higher_dimensions_give_sharp_upper_bounds() {
    let torus = check(&affine(TORUS), 0.5, Cause::Curvature, false);
    assert_close(torus.bottlenecks[0].width, 1.0, 1e-7);
    check(
        &affine("x^2/25 + y^2/4 + z^2 - 1"),
        0.2,
        Cause::Curvature,
        false,
    );
    let spheres = "(x^2 + y^2 + z^2 - 1)*((x - 2.002)^2 + y^2 + z^2 - 1)";
    check(&affine(spheres), 0.001, Cause::Bottleneck, false);
    check(&named("so3"), SQRT_2, Cause::Curvature, false);
    check(&named("segre-2x3"), FRAC_PI_4, Cause::Curvature, false);
}

#[test]
fn real_singular_points_give_zero() {
    for text in [
        "x*y",
        "y^2 - x^3",
        "(x^2 + y^2)^2 - x^2 + y^2",
        "(x^2 + y^2 - 1)*((x - 2)^2 + y^2 - 1)",
        "x^2 + y^2 - (z - 1/3)^2",
        "x^2 - y^2*z",
        "(x^2 + y^2 + z^2 - 1)*((x - 1)^2 + y^2 + z^2 - 1)",
    ] {
        check(&affine(text), 0.0, Cause::Singularity, true);
    }
    check(
        &affine("x*y - 1e-10"),
        SQRT_2 * 1e-5,
        Cause::Curvature,
        false,
    );
}

#[test]
fn unbounded_flat_and_finite_varieties() {
    check(&affine("y - x^2"), 0.5, Cause::Curvature, false);
    check(&affine("x + 2*y - z - 1"), f64::INFINITY, Cause::Flat, true);
    check(&affine("(x + y)^2 - 2"), 1.0, Cause::Bottleneck, false);
    check(&affine("x^2 + y^2 + 1"), f64::INFINITY, Cause::Empty, false);
    check(&affine("x^3 - 4*x\ny"), 1.0, Cause::Bottleneck, true);
    check(&projective("x + y + z"), FRAC_PI_2, Cause::Flat, true);
    // A circle of angular radius arctan 2, which is π − 2 arctan 2 from itself across infinity.
    check(
        &projective("x^2 + y^2 - 4*z^2"),
        0.5f64.atan(),
        Cause::Bottleneck,
        true,
    );
}
