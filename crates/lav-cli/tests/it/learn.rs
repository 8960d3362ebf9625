//! `lav learn`.

use serde_json::{Value, json};

use crate::support::{self, reference, refused, text};

const QUESTIONS: [&str; 5] = ["dimension", "equations", "degree", "components", "homology"];

/// Runs with a time limit that no machine reaches.
fn learn(args: &[&str]) -> Value {
    support::json(&[&["learn", "--time-limit", "1e6"], args].concat(), "")
}

fn degrees(result: &Value) -> Vec<u64> {
    let equations = result["equations"]["value"].as_array().unwrap();
    equations
        .iter()
        .map(|f| f["degree"].as_u64().unwrap())
        .collect()
}

/// Checks an irreducible variety's name, generator degrees, degree and Betti numbers.
fn check(args: &[&str], name: &str, generators: &[u64], degree: u64, betti: &[u64]) -> Value {
    let result = learn(args);
    let dimension = betti.len() - 1;
    assert_eq!(result["matches"][0]["name"], name);
    assert_eq!(result["dimension"]["value"], dimension);
    assert_eq!(degrees(&result), generators);
    assert_eq!(result["degree"]["value"], degree);
    let components = result["components"]["value"].as_array().unwrap();
    assert_eq!(components.len(), 1);
    assert_eq!(
        ["dimension", "degree", "points"].map(|key| &components[0][key]),
        [&json!(dimension), &json!(degree), &result["points"]]
    );
    assert_eq!(result["homology"]["value"], json!(betti));
    result
}

#[test]
fn the_three_running_examples_are_supported() {
    let results = [
        check(&["datasets/trott.csv"], "trott", &[4], 4, &[4, 4]),
        check(&["datasets/so3.csv"], "so3", &[2; 20], 8, &[1, 1, 1, 1]),
        check(
            &["datasets/segre.csv", "--projective"],
            "segre-2x3",
            &[2; 3],
            3,
            &[1, 2, 2, 1],
        ),
    ];
    for (result, question) in results.iter().flat_map(|r| QUESTIONS.map(|q| (r, q))) {
        assert_eq!(
            result[question]["status"], "supported",
            "{}",
            result[question]
        );
    }
}

#[test]
fn the_papers_riddles_are_named() {
    let args = ["datasets/riddle_40.csv", "--projective"];
    let riddle = check(&args, "segre-2x3", &[2; 3], 3, &[1, 2, 2, 1]);
    // The paper's labels are x22 x21 x13 x12 x23 x11, up to permuting rows and columns.
    let label = |j: usize, k: usize| {
        riddle["matches"][0]["labelling"][j]
            .as_str()
            .unwrap()
            .as_bytes()[k]
    };
    assert!(label(0, 1) == label(1, 1) && label(0, 1) == label(4, 1));
    assert!(
        [(0, 3), (1, 5), (2, 4)]
            .iter()
            .all(|&(a, b)| label(a, 2) == label(b, 2))
    );
    let toric = learn(&["datasets/toric_40.csv", "--projective"]);
    assert_eq!(toric["matches"][0]["name"], "toric-octahedron");
}

#[test]
fn the_text_fits_a_screen_and_the_files_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let (input, report, labels) = (path("a&b.csv"), path("r.html"), path("labels.csv"));
    std::fs::copy(format!("{}/datasets/trott.csv", support::ROOT), &input).unwrap();
    let answer = text(
        &["learn", &input, "--report", &report, "--labels", &labels],
        "",
    );
    assert!(answer.lines().count() <= 40 && answer.lines().all(|line| line.chars().count() <= 100));
    assert!(answer.contains("144*x1^4 + 350*x1^2*x2^2"), "{answer}");
    let page = std::fs::read_to_string(report).unwrap();
    assert!(page.contains("a&amp;b.csv") && page.matches("<svg").count() >= 4);
    assert!(!page.contains("src="));
    let labels = std::fs::read_to_string(labels).unwrap();
    assert!(labels.starts_with("row,component,singular,outlier\n1,0,false,false\n"));
    assert_eq!(labels.lines().count(), 1001);
}

#[test]
fn bad_samples_get_a_clear_message() {
    let check = |table, words| refused(&["learn", "-", "--projective"], table, words);
    check("", "empty");
    check("1,2\n3,4\n5\n", "line 3");
    check("1,2\n3,NaN\n5,6\n", "line 2");
    check("1.5,2\n", "only one point");
    check("1.5,2\n1.5,2\n1.5,2\n", "are equal");
    check("1.5,2\n0,0\n3,1\n", "row 2 is the zero vector");
}

#[test]
#[ignore = "needs the reference data"]
fn reference_rotations_cover_a_quarter_of_the_group() {
    let result = check(&[&reference("so3.csv")], "so3", &[2; 20], 8, &[1, 1, 1, 1]);
    assert_eq!(result["homology"]["of"], "variety");
    assert!((result["coverage"].as_f64().unwrap() - 0.25).abs() < 0.07);
}

#[test]
#[ignore = "needs the reference data"]
fn reference_projective_samples_are_named() {
    let segre = [&reference("segre_2x3.csv"), "--projective"];
    check(&segre, "segre-2x3", &[2; 3], 3, &[1, 2, 2, 1]);
    let result = learn(&[&reference("hyperdeterminant.csv"), "--projective"]);
    assert_eq!(result["matches"][0]["name"], "hyperdeterminant");
    assert_eq!(
        (&result["dimension"]["value"], &result["degree"]["value"]),
        (&json!(6), &json!(4))
    );
}

#[test]
#[ignore = "needs the reference data"]
fn reference_cyclooctane() {
    // A longer limit would start the search for the degree.
    let result = support::json(&["learn", &reference("cyclooctane.csv")], "");
    assert_eq!(result["dimension"]["value"], 2);
    assert_eq!(degrees(&result), [&[1; 6][..], &[2; 16]].concat());
    assert_eq!(result["homology"]["value"], json!([1, 1, 2]));

    // A Klein bottle and a sphere that meet in two circles (Martin, Thompson, Coutsias and Watson).
    let own = |k: usize| &result["components"]["value"][k]["homology"]["value"];
    assert_eq!([own(0), own(1)], [&json!([1, 2, 1]), &json!([1, 0, 1])]);
    assert_eq!(result["meetings"][0]["betti"], json!([2, 2]));
    assert!(
        result["degree"]["evidence"]
            .to_string()
            .contains("--time-limit")
    );
    // The sphere's conformations look the same from atom i + 4 as from atom i.
    let is_symmetric = |line: &str| {
        let z: Vec<f64> = line.split(',').map(|x| x.trim().parse().unwrap()).collect();
        let step = |i: usize, k: usize| z[3 * i + k] - z[3 * ((i + 3) % 8) + k];
        let length = |i: usize| step(i, 0).hypot(step(i, 1)).hypot(step(i, 2));
        (0..4).all(|i| (length(i) - length(i + 4)).abs() < 1e-3)
    };
    let text = std::fs::read_to_string(reference("cyclooctane.csv")).unwrap();
    let labelled = text.lines().zip(result["labels"].as_array().unwrap());
    let wrong = labelled.filter(|(line, label)| **label != u8::from(is_symmetric(line)));
    assert!(
        wrong.count() <= 60,
        "one row in a hundred lies on the circles"
    );
}
