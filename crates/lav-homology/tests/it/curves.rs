//! Curves and finite sets.

use lav_homology::{HomologyFinder, Status};

use crate::{affine, expect, projective, system, within};

#[test]
fn ovals_are_counted_however_close_or_small() {
    affine(
        "144*(x^4 + y^4) - 225*(x^2 + y^2) + 350*x^2*y^2 + 81",
        &[4, 4],
    );
    affine(
        "(x^2 + y^2 - 1)*(x^2 + y^2 - 1.004)*(x^2 + y^2 - 1.008)",
        &[3, 3],
    );
    affine("(x^2 + y^2 - 1)*((x - 0.3)^2 + y^2 - 1e-6)", &[2, 2]);
    affine("(x^2 + y^2)^2 - 2*(x^2 - y^2) + 1e-8", &[2, 2]);
    affine("(x^2 + y^2)^2 - 2*(x^2 - y^2) - 1e-8", &[1, 1]);
    affine("(x - 1e5)^2 + y^2 - 1e-6", &[1, 1]);
}

#[test]
fn singular_points_of_each_kind() {
    let node = affine("(x^2 + y^2 - 1.05*x)^2 - x^2 - y^2", &[1, 2]);
    assert!(node.singular_points[0].iter().all(|x| x.abs() < 1e-9));
    let acnode = affine("(x^2 + y^2 - 0.5*x)^2 - x^2 - y^2", &[2, 1]);
    assert_eq!(acnode.isolated_points.len(), 1);
    let astroid = affine("(x^2 + y^2 - 1)^3 + 27*x^2*y^2", &[1, 1]);
    assert_eq!(astroid.singular_points.len(), 4);
    affine("y^2 - x^4 + x^6", &[1, 2]);
    affine("(x^2 + y^2)^2 - x^3 + 3*x*y^2", &[1, 3]);
    affine("(x^2 + y^2)^3 - 4*x^2*y^2", &[1, 4]);
    // Four lines in general position bound three regions.
    affine("x*y*(x + y - 1)*(x - y - 5)", &[1, 3]);
}

#[test]
fn a_neck_below_rounding_is_not_taken_for_a_node() {
    let text = "((x - 1/3)^2 + y^2 - 1)*((x - 7/3)^2 + y^2 - 1)*(x^2 + y^2 - 25) + 1e-14";
    let found = HomologyFinder::new().find(&system(text)).unwrap();
    // The constant opens the point of contact, by less than floating point can show.
    assert!(found.status < Status::Supported, "{found:?}");
}

#[test]
fn a_narrow_lobe_beside_a_tacnode_is_not_overlooked() {
    for length in [0.1, 0.03, 0.01, 0.002] {
        let text = format!("(y - x/3)^2 - (x - 1/3)^4*(4/3 - x)*(x - 1/3 + {length})");
        let found = HomologyFinder::new().find(&system(&text)).unwrap();
        let is_right = found.betti == Some(vec![1, 2]);
        assert!(is_right || found.status < Status::Supported, "{found:?}");
    }
}

#[test]
fn space_curves() {
    affine("x^2 + y^2 + z^2 - 4, (x - 1)^2 + y^2 - 1", &[1, 2]);
    affine("x^2 + y^2 + z^2 - 1, x + y + z - 1", &[1, 1]);
    affine("y - x^2, z - x*y, x*z - y^2", &[1, 0]);
}

#[test]
fn projective_cubics() {
    projective("y^2*z - x^3 + x*z^2", &[2, 2]);
    projective("y^2*z - x^3 - x*z^2", &[1, 1]);
    projective("y^2*z - x^3 - x^2*z", &[1, 2]);
}

#[test]
fn unbounded_curves_are_taken_whole_or_cut() {
    assert_eq!(affine("x*y - 1", &[2, 0]).closed, Some(false));
    within(0.5, "x*y - 1", &[0, 0]);
    within(0.5, "x*y", &[1, 0]);
    within(2.0, "(x - 2)^2 + y^2 - 1", &[1, 0]);
}

#[test]
fn a_ball_that_touches_the_variety_gives_no_guess() {
    let finder = HomologyFinder::new().ball(&[0.0, 0.0], 1.0);
    let found = finder.find(&system("(x - 2)^2 + y^2 - 1")).unwrap();
    assert_eq!(found.status, Status::Undetermined, "{found:?}");
    assert!(found.evidence.concat().contains("another radius"));
}

#[test]
fn degenerate_systems() {
    affine("x^2 + y^2 + 1", &[0, 0]);
    affine("x*y - 1, x*y - 2", &[0]);
    affine("x^2 + y^2", &[1]);
    affine("x^2 + y^2 - 2, y - x^2", &[2]);
    affine("(x^2 + y^2 - 1)^2", &[1, 1]);
    expect(
        HomologyFinder::new().dimension(1),
        "x^2 + y^2 - 1",
        &[1, 1],
        Status::Supported,
    );
    let error = HomologyFinder::new()
        .projective(true)
        .find(&system("x^2 + y - 1"));
    assert!(error.unwrap_err().to_string().contains("not homogeneous"));
}

#[test]
fn circles_that_rounding_would_merge_are_not_supported_as_one() {
    let system = lav_poly::System::parse("(x^2 + y^2 - 1)*(x^2 + y^2 - 1 - 1e-12)").unwrap();
    let found = lav_homology::HomologyFinder::new().find(&system).unwrap();
    assert!(found.status != lav_homology::Status::Supported || found.betti == Some(vec![2, 2]));
}
