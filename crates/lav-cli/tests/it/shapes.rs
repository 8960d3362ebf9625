//! Error bars, shapes and names in `lav learn`, and the numbers of the manual's recipes.

use serde_json::{Value, json};

use crate::support::{self, reference};

const LEARN: [&str; 3] = ["learn", "--time-limit", "1e6"];

fn learn(file: &str, stdin: &str) -> Value {
    support::json(&[&LEARN[..], &[file]].concat(), stdin)
}

/// The truth must be within four standard errors, and these at most `precision`.
#[track_caller]
fn assert_holds(estimate: &Value, truth: f64, precision: f64) {
    let [value, error] = ["value", "standard_error"].map(|key| estimate[key].as_f64().unwrap());
    assert!(
        (value - truth).abs() < 4.0 * error && error < precision,
        "{estimate} is not {truth}"
    );
}

/// Rows from a function of an angle, to three decimals.
fn table(count: i32, point: impl Fn(i32, f64) -> [f64; 2]) -> String {
    (0..count)
        .map(|i| point(i, f64::from(i)))
        .map(|[x, y]| format!("{x:.3},{y:.3}\n"))
        .collect()
}

#[test]
fn the_scanned_pipe_is_a_cylinder() {
    let text = support::text(&[&LEARN[..], &["datasets/pipe.csv"]].concat(), "");
    let opening = text.split("\n\n").next().unwrap().replace('\n', " ");
    assert!(opening.starts_with("In columns x, y and z, "), "{opening}");
    assert!(
        opening.contains("2000 rows") && opening.contains("a cylinder of radius 21."),
        "{opening}"
    );
    assert!(opening.contains("to within about 0.0"), "{opening}");
}

#[test]
fn exact_points_give_plain_numbers() {
    let row = |t: f64| format!("{},{}\n", 1.5 * t.cos() + 2.0, 1.5 * t.sin());
    let rows: String = (0..60).map(f64::from).map(row).collect();
    let text = support::text(&[&LEARN[..], &["-"]].concat(), &rows);
    assert!(
        text.contains("a circle of radius 1.5, ") && text.contains("(2, 0)"),
        "{text}"
    );
}

#[test]
fn the_compass_is_calibrated() {
    let found = learn("datasets/compass.csv", "");
    let shape = &found["shape"];
    assert_eq!(shape["kind"], "ellipsoid");
    assert_eq!(found["components"]["value"][0]["shape"], *shape);
    for (j, offset) in [12.0, -7.5, 30.0].into_iter().enumerate() {
        assert_holds(&shape["centre"][j], offset, 0.05);
    }
    // The first entry of the inverse of 48 times the gains, by Cramer's rule.
    let minor = 0.95 * 1.02 - 0.03 * 0.03;
    assert_holds(
        &shape["to_sphere"][0][0],
        minor / (1.1 * minor - 0.05 * 0.05 * 1.02) / 48.0,
        1e-4,
    );
    assert_eq!(
        found["equations"]["value"][0]["columns"],
        json!(["mx", "my", "mz"])
    );
}

#[test]
fn errors_reach_coefficients_volume_and_reach() {
    let (a, b) = (2.0 * std::f64::consts::SQRT_2, 1.234_567_8);
    let found = learn("-", &table(300, |_, t| [a * t.cos(), b * t.sin()]));
    let coefficients = &found["equations"]["value"][0]["coefficients"];
    let value = |term: usize| coefficients[term]["fitted"].as_f64().unwrap();
    let error = |term: usize| coefficients[term]["standard_error"].as_f64().unwrap();
    assert_eq!(
        [&coefficients[0]["term"], &coefficients[1]["term"]],
        ["x1^2", "x2^2"]
    );
    let relative = (error(0) / value(0)).hypot(error(1) / value(1));
    assert!(
        (value(1) / value(0) / (a / b).powi(2) - 1.0).abs() < 4.0 * relative && relative < 1e-3
    );
    assert_holds(&found["shape"]["reach"], b * b / a, 1e-3);
    let [general, own] = [&found["reach"], &found["shape"]["reach"]]
        .map(|reach| reach["standard_error"].as_f64().unwrap());
    assert!((0.5..2.0).contains(&(general / own)), "{general} and {own}");
}

#[test]
fn equations_gives_the_same_errors_as_learn() {
    let rows = table(200, |_, t| [1.234_567 * t.cos(), 0.765_432 * t.sin()]);
    let alone = &support::json(&["equations", "-"], &rows)["generators"][0];
    assert_eq!(alone["columns"], json!(["x1", "x2"]));
    let learned = &learn("-", &rows)["equations"]["value"][0];
    let truth = [1.234_567f64.powi(-2), 0.765_432f64.powi(-2), -1.0];
    for found in [alone, learned] {
        let terms = found["coefficients"].as_array().unwrap();
        assert_eq!(terms.len(), 3);
        let held = terms
            .iter()
            .position(|c| c["standard_error"] == 0.0)
            .unwrap();
        let scale = terms[held]["value"].as_f64().unwrap() / truth[held];
        for t in (0..3).filter(|&t| t != held) {
            assert_holds(&terms[t], scale * truth[t], 1e-3 * scale.abs());
        }
    }
    assert!(support::text(&["equations", "-"], &rows).contains("Brackets hold"));
}

#[test]
fn each_component_has_its_own_shape() {
    let point = |i: i32, t: f64| {
        if i % 3 == 0 {
            [2.0 * t.sin(), 3.0 + t.sin()]
        } else {
            [t.cos(), t.sin()]
        }
    };
    let found = learn("-", &table(600, point));
    let components = found["components"]["value"].as_array().unwrap();
    let mut kinds: Vec<_> = components
        .iter()
        .map(|c| c["shape"]["kind"].as_str())
        .collect();
    kinds.sort_unstable();
    assert_eq!(
        (kinds, &found["shape"]),
        (vec![Some("circle"), Some("line")], &Value::Null)
    );
}

#[test]
fn every_undetermined_answer_names_something_to_try() {
    let found = learn("-", &table(5, |_, t| [(3.0 * t).sin(), (t * t).cos()]));
    let questions = ["dimension", "equations", "degree", "components", "homology"];
    let open: Vec<_> = questions
        .iter()
        .map(|q| &found[q])
        .filter(|a| a["status"] == "undetermined")
        .collect();
    assert!(!open.is_empty());
    assert!(
        open.iter().all(|answer| answer["evidence"]
            .to_string()
            .to_lowercase()
            .contains("try ")),
        "{open:?}"
    );
}

#[test]
#[ignore = "needs the reference data"]
fn reference_tables_are_named() {
    let table = |name: &str| learn(&reference(&format!("../tables/{name}")), "");
    let mug = table("mug.csv");
    assert_eq!(mug["shape"]["kind"], "cylinder");
    assert_holds(&mug["shape"]["radii"][0], 0.0387, 0.003);
    let sensor = table("magnetometer.txt");
    assert_eq!(sensor["shape"]["kind"], "ellipsoid");
    for (j, offset) in [28.6, -40.0, -27.4].into_iter().enumerate() {
        assert_holds(&sensor["shape"]["centre"][j], offset, 1.0);
    }
    let poses = &table("kitti_poses.txt")["matches"][0];
    assert_eq!(
        (&poses["name"], &poses["confirmed"]),
        (&json!("so3"), &json!(true))
    );
    assert_eq!(
        poses["columns"],
        json!([1, 2, 3, 5, 6, 7, 9, 10, 11].map(|j| format!("x{j}")))
    );
}
