//! `lav homology`.

use serde_json::json as value;

use crate::support::{json, refused, text};

#[test]
fn a_torus_with_a_narrow_hole() {
    let found = json(
        &["homology", "-"],
        "(x^2 + y^2 + z^2 + 0.19)^2 - 4*(x^2 + y^2)",
    );
    assert_eq!(
        (&found["betti"], &found["status"]),
        (&value!([1, 2, 1]), &value!("supported"))
    );
    assert_eq!(
        (&found["euler_characteristic"], &found["closed"]),
        (&value!(0), &value!(true))
    );
}

#[test]
fn the_text_names_the_ball_and_the_singular_point() {
    let shown = text(&["homology", "-", "--radius", "2"], "y^2 - x^2*(x + 1)");
    for words in [
        "1, 1  (mod 2, supported)",
        "Singular at    (0, 0)",
        "radius 2",
    ] {
        assert!(shown.contains(words), "{shown}");
    }
}

#[test]
fn threads_change_nothing() {
    let run = |threads| json(&["homology", "trott", "--threads", threads], "");
    assert_eq!(run("1"), run("3"));
}

#[test]
fn a_projective_variety_takes_no_radius() {
    refused(
        &["homology", "-", "--projective", "--radius", "1"],
        "x*y - z^2",
        "no radius",
    );
    refused(
        &["homology", "-", "--projective"],
        "x*y - z",
        "not homogeneous",
    );
}
