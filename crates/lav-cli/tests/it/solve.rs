//! `lav solve`.

use serde_json::json;

use crate::support::{json, refused, text};

#[test]
fn cyclic5_fits_a_screen() {
    let answer = text(&["solve", "datasets/systems/cyclic5.txt"], "");
    assert!(
        answer.starts_with("70 isolated solutions, 10 real\n"),
        "{answer}"
    );
    assert!(
        answer.lines().count() < 24 && answer.contains("0 failed"),
        "{answer}"
    );
    let real = json(&["solve", "datasets/systems/cyclic5.txt", "--real"], "");
    assert_eq!(real["solutions"].as_array().unwrap().len(), 10);
    assert_eq!(real["count"], 70);
}

#[test]
fn a_double_root_is_listed_once() {
    let answer = json(&["solve", "-"], "(x-3)^2");
    let [root] = &answer["solutions"].as_array().unwrap()[..] else {
        panic!("{answer}");
    };
    assert!((root["point"][0][0].as_f64().unwrap() - 3.0).abs() < 1e-12);
    assert_eq!(
        [&root["real"], &root["multiplicity"], &root["certified"]],
        [&json!(true), &json!(2), &json!(false)]
    );
    assert_eq!(
        [&answer["paths"]["tracked"], &answer["paths"]["failed"]],
        [2, 0]
    );
    assert!(text(&["solve", "-"], "(x-3)^2").contains("x = 3   (multiplicity 2)"));
}

#[test]
fn a_curve_points_to_decompose() {
    for name in ["trott", "cyclic4"] {
        let answer = text(&["solve", &format!("datasets/systems/{name}.txt")], "");
        assert!(answer.starts_with("No isolated solutions\n"), "{answer}");
        assert!(answer.contains("lav decompose"), "{answer}");
    }
}

#[test]
fn projective_points_have_a_coordinate_one() {
    let answer = text(&["solve", "-", "--projective"], "x^2 - 4y^2");
    assert!(
        answer.contains("x = 1   y = -0.5\n  x = 1   y = 0.5"),
        "{answer}"
    );
    refused(
        &["solve", "-", "--projective"],
        "x^2 - y",
        "polynomial 1 is not homogeneous",
    );
}

#[test]
fn too_many_paths_are_refused() {
    refused(
        &["solve", "-", "--max-paths", "5"],
        "x^3 - 1\ny^2 - 2",
        "--max-paths",
    );
}

#[test]
fn a_spent_budget_gives_an_incomplete_answer() {
    let answer = json(
        &["solve", "-", "--time-limit", "0.2"],
        &lav_catalog::systems::katsura(18),
    );
    assert_eq!(answer["complete"], false);
    assert!(
        answer["warnings"][0]
            .as_str()
            .unwrap()
            .contains("time limit")
    );
}

/// A file of the solver's own tests.
fn case(name: &str) -> String {
    format!("crates/lav-homotopy/tests/systems/{name}")
}

#[test]
fn a_file_says_how_it_is_to_be_solved() {
    let groups = json(&["solve", &case("two_groups.bertini")], "");
    assert_eq!(
        [&groups["count"], &groups["complete"]],
        [&json!(2), &json!(true)]
    );
    refused(
        &["decompose", &case("two_groups.bertini")],
        "",
        "product of spaces",
    );
    for (name, count, warning) in [
        ("root_constant.bertini", 2, "rounded"),
        ("phc_trailing.txt", 4, "ignored"),
    ] {
        let answer = json(&["solve", &case(name)], "");
        assert_eq!(answer["real_count"], count);
        assert!(
            answer["warnings"][0].as_str().unwrap().contains(warning),
            "{answer}"
        );
    }
    refused(&["solve", "-"], "x,y\n101\nx-1,\ny", "characteristic 101");
    refused(
        &["solve", "-"],
        "variable_group x; parameter a; function f; f = x - a;",
        "--values must give",
    );
}

#[test]
fn close_roots_are_printed_apart() {
    let answer = text(&["solve", "-"], "(x - 1)(x - 1 - 1e-20)");
    assert!(
        answer.contains("x = 1\n  x = 1.00000000000000000001\n"),
        "{answer}"
    );
}

#[test]
fn a_family_is_solved_for_each_row() {
    let arguments = [
        "solve",
        "datasets/systems/cubic.txt",
        "--parameters",
        "a,b",
        "--values",
        "-",
    ];
    let answer = json(&arguments, "b,a\n0,-1\n2,-3\n1,1\n");
    let instances = answer["instances"].as_array().unwrap().iter();
    let counts: Vec<_> = instances
        .map(|i| json!([i["values"], i["count"], i["real_count"], i["complete"]]))
        .collect();
    assert_eq!(
        json!(counts),
        json!([
            [[-1.0, 0.0], 3, 3, true],
            [[-3.0, 2.0], 2, 2, true],
            [[1.0, 1.0], 3, 1, true]
        ])
    );
    assert!(text(&arguments, "-1,0\n1,1\n").contains("a = 1, b = 1: 3 solutions, 1 real"));
    refused(&arguments, "b,c\n1,2\n3,4\n", "the columns are b, c");
    refused(
        &[
            "solve",
            "datasets/systems/cubic.txt",
            "--parameters",
            "c",
            "--values",
            "-",
        ],
        "1\n2\n",
        "`c` is not among",
    );
    refused(&["solve", "-", "--groups", "x;z"], "x*y - 1\nx - y", "`z`");
}
