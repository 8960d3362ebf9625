use serde_json::Value;

use crate::support::{ROOT, json, reference, refused, text};

fn texts(list: &Value) -> Vec<&str> {
    (list.as_array().unwrap().iter())
        .map(|g| g["text"].as_str().unwrap())
        .collect()
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn the_trott_curve_is_printed_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let [system, plot] = ["trott.txt", "trott.svg"].map(|name| folder.path().join(name));
    let files = [
        "-o",
        system.to_str().unwrap(),
        "--plot",
        plot.to_str().unwrap(),
    ];
    let answer = text(
        &[&words("equations datasets/trott.csv")[..], &files].concat(),
        "",
    );
    assert!(
        answer.starts_with("1 quartic") && answer.contains("144*"),
        "{answer}"
    );
    let written = lav_poly::System::parse(&std::fs::read_to_string(system).unwrap()).unwrap();
    // (1, 0) and (0, 3/4) are on the curve.
    let quartic = written.to_real().unwrap();
    assert_eq!(
        [[1.0, 0.0], [0.0, 0.75]].map(|x| quartic.evaluate(&x)),
        [[0.0], [0.0]]
    );
    assert!(
        std::fs::read_to_string(plot)
            .unwrap()
            .contains("Degree 4: 1 generator")
    );
}

#[test]
fn the_toric_table_gives_binomials_and_a_matrix() {
    let answer = json(
        &words("equations datasets/toric_40.csv --projective --toric"),
        "",
    );
    assert_eq!(texts(&answer["generators"]).len(), 2);
    let rows: Vec<[i64; 6]> = serde_json::from_value(answer["matrix"].clone()).unwrap();
    assert_eq!(rows.len(), 4);
    // Opposite vertices of the octahedron have the same sum.
    assert!(
        rows.iter()
            .all(|a| a[0] + a[5] == a[1] + a[4] && a[1] + a[4] == a[2] + a[3])
    );
}

#[test]
fn outliers_are_listed_by_their_row_below_the_header() {
    let table = std::fs::read_to_string(format!("{ROOT}/datasets/circle.csv")).unwrap();
    let table = format!("{table}0.3,0.1\n");
    let answer = json(&words("equations - --robust --max-degree 3"), &table);
    assert_eq!(texts(&answer["generators"]).len(), 1);
    assert_eq!(
        answer["outliers"],
        serde_json::json!([table.lines().count() - 1])
    );
    let plain = json(&words("equations - --max-degree 3"), &table);
    // The search for laws needs no flag to set a gross error aside.
    assert_eq!(texts(&plain["generators"]).len(), 1);
    assert_eq!(plain["outliers"], answer["outliers"]);
}

#[test]
fn chosen_monomials_narrow_the_kernel() {
    let dimension = |flags: &[&str]| {
        let start = words("equations datasets/toric_40.csv --projective --method qr");
        texts(&json(&[&start[..], flags].concat(), "")["basis"]).len()
    };
    assert_eq!(dimension(&["--degree", "2"]), 2);
    assert_eq!(dimension(&["--monomials", "x1*x6, x2*x5, x1^2"]), 1);
    let grading = "1,1,1,0,0,0; 1,0,0,1,1,0; 0,1,0,1,0,1; 0,0,1,0,1,1";
    assert_eq!(
        dimension(&["--grading", grading, "--multidegree", "1,1,1,1"]),
        2
    );
}

#[test]
fn bad_requests_are_refused() {
    for (flags, cause) in [
        ("--max-degree 10", "92378 monomials"),
        ("--degree 10", "92378 monomials"),
        ("--max-degree 0", "at least 1"),
        ("--noise -1", "at least 0"),
        ("--method qr", "need --degree"),
        ("--degree 2 --tol -1", "at least 0"),
        ("--degree 2 --robust", "cannot be used with"),
        ("--grading 1,1 --multidegree 2", "2 weights for 9 variables"),
    ] {
        refused(
            &words(&format!("equations datasets/so3.csv {flags}")),
            "",
            cause,
        );
    }
    refused(
        &words("equations - --monomials x1+x2"),
        "1,2\n3,4\n",
        "not a monomial",
    );
    refused(&words("equations -"), "1,2\n1,2\n", "are equal");
}

#[test]
#[ignore = "needs LAV_REFERENCE_DATA"]
fn reference_rotations_have_the_papers_kernels() {
    let file = reference("so3.csv");
    let dimension = |degree, method| {
        texts(
            &json(
                &["equations", &file, "--degree", degree, "--method", method],
                "",
            )["basis"],
        )
        .len()
    };
    assert_eq!(
        ["1", "2", "3", "4"].map(|degree| dimension(degree, "svd")),
        [0, 20, 136, 550]
    );
    assert_eq!(
        ["qr", "rref"].map(|method| dimension("2", method)),
        [20, 20]
    );
}
