//! Measured tables through `learn` and `equations`.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{self, reference, refused, text};

type Terms<'a> = &'a [(&'a str, f64)];

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn coefficient(equation: &Value, term: &str) -> Option<f64> {
    let found = list(&equation["coefficients"])
        .iter()
        .find(|c| c["term"] == term);
    found?["value"].as_f64()
}

/// The equation with just these terms, whose coefficients are in these proportions within 1%.
fn law<'a>(equations: &'a Value, terms: Terms) -> &'a Value {
    let fits = |equation: &&Value| {
        let ratio =
            |(term, value): &(&str, f64)| coefficient(equation, term).unwrap_or(f64::NAN) / value;
        list(&equation["coefficients"]).len() == terms.len()
            && terms
                .iter()
                .all(|term| (ratio(term) / ratio(&terms[0]) - 1.0).abs() < 0.01)
    };
    let found = list(equations).iter().find(fits);
    found.unwrap_or_else(|| panic!("no law {terms:?} in {equations:#}"))
}

fn role<'a>(found: &'a Value, name: &str) -> &'a Value {
    &list(&found["columns"])
        .iter()
        .find(|column| column["name"] == name)
        .unwrap()["role"]
}

/// Masses of two metals by their volumes, with a gap in row 4 and a slip in row 9.
fn metals() -> String {
    let row = |i: usize| {
        let (metal, density) = [("iron", 7.874), ("tin", 7.265)][i % 2];
        let [width, length] =
            [1.3, 2.9].map(|step| (400.0 + 300.0 * (step * (i * i) as f64).sin()).round() / 100.0);
        let area = width * length + if i == 8 { 5.0 } else { 0.0 };
        let shown = if i == 3 {
            String::new()
        } else {
            length.to_string()
        };
        format!(
            "{},{metal},{width},{shown},{area:.3},{:.2}\n",
            i + 1,
            density * width * length
        )
    };
    "id,metal,width,length,area,mass\n".to_owned() + &(0..60).map(row).collect::<String>()
}

#[test]
fn both_commands_state_roles_rows_and_gross_errors() {
    let area = [("width*length", 1.0), ("area", -1.0)];
    let learned = support::json(&["learn", "-"], &metals());
    let listed = support::json(&["equations", "-"], &metals());
    for (found, equations) in [
        (&learned, &learned["equations"]["value"]),
        (&listed, &listed["generators"]),
    ] {
        assert_eq!(
            (role(found, "id"), role(found, "metal")),
            (&json!("id"), &json!("class"))
        );
        let law = law(equations, &area);
        assert_eq!(
            (&law["status"], &law["formula"]),
            (&json!("supported"), &json!("width*length = area"))
        );
        assert_eq!(
            (&law["rows"], &law["outlier_rows"]),
            (&json!(59), &json!([9]))
        );
        assert_eq!(law["columns"], json!(["width", "length", "area"]));
    }
    refused(&["learn", "-", "--strict"], &metals(), "line 5, column 4");
}

#[test]
fn ranges_that_repeat_are_classes() {
    let table = metals().replace("iron", "21-49").replace("tin", "50+");
    let found = support::json(&["equations", "-", "--max-degree", "2"], &table);
    assert_eq!(role(&found, "metal"), "class");
}

#[test]
fn each_class_gets_its_own_law() {
    let args = ["equations", "-", "--by", "metal", "--columns", "area,mass"];
    let found = support::json(&args, &metals());
    for (class, (metal, density)) in list(&found["classes"])
        .iter()
        .zip([("iron", 7.874), ("tin", 7.265)])
    {
        assert_eq!(class["class"], metal);
        law(&class["generators"], &[("area", density), ("mass", -1.0)]);
    }
    assert_eq!(list(&found["classes"]).len(), 2);
    assert!(text(&args, &metals()).contains("== metal is tin =="));
    refused(&["learn", "-", "--by", "alloy"], &metals(), "`alloy`");
    refused(
        &["learn", "-", "--errors", "weight=1%"],
        &metals(),
        "`weight`",
    );
    refused(
        &["equations", "-", "--errors", "1%", "--toric"],
        &metals(),
        "default search",
    );
}

#[test]
fn the_gas_table_gives_the_gas_constant_and_absolute_zero() {
    let found = support::json(&["learn", "datasets/gas.csv"], "");
    let terms = [
        ("volume*pressure", 1.0),
        ("moles*celsius", -8.314),
        ("moles", -8.314 * 273.15),
    ];
    assert_eq!(
        law(&found["equations"]["value"], &terms)["status"],
        "supported"
    );
    assert_eq!(
        (&found["dimension"]["value"], &found["degree"]["value"]),
        (&json!(4), &json!(2))
    );
}

fn measured(name: &str) -> Value {
    support::json(&["learn", &reference(&format!("../tables/{name}"))], "")
}

#[test]
#[ignore = "needs the reference data"]
fn reference_tables_give_their_laws_and_no_other_supported_one() {
    let glass: Vec<_> = ["x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9"]
        .map(|x| (x, 1.0))
        .into_iter()
        .chain([("1", -99.87)])
        .collect();
    let tables: [(&str, &[Terms]); 7] = [
        (
            "ais.csv",
            &[
                &[("bmi*ht^2", 1.0), ("wt", -1e4)],
                &[("pcBfat*wt", 1.0), ("lbm", 100.0), ("wt", -100.0)],
            ],
        ),
        ("seeds.csv", &[&[("x2^2*x3", 1.0), ("x1", -4.0 * PI)]]),
        (
            "diamonds.csv",
            &[&[("depth*x", 1.0), ("depth*y", 1.0), ("z", -200.0)]],
        ),
        (
            "wage1.csv",
            &[
                &[("exper^2", 1.0), ("expersq", -1.0)],
                &[("tenure^2", 1.0), ("tenursq", -1.0)],
            ],
        ),
        ("glass.csv", &[&glass]),
        (
            "sat.csv",
            &[&[("verbal", 1.0), ("math", 1.0), ("sat", -1.0)]],
        ),
        (
            "tum_poses.txt",
            &[&[
                ("qx^2", 1.0),
                ("qy^2", 1.0),
                ("qz^2", 1.0),
                ("qw^2", 1.0),
                ("1", -1.0),
            ]],
        ),
    ];
    for (name, laws) in tables {
        let equations = &measured(name)["equations"]["value"];
        let known: Vec<_> = laws.iter().map(|terms| law(equations, terms)).collect();
        let mut supported = list(equations)
            .iter()
            .filter(|equation| equation["status"] == "supported");
        assert!(
            supported.all(|equation| known.contains(&equation)),
            "{name}: {equations:#}"
        );
    }
}

#[test]
#[ignore = "needs the reference data"]
fn reference_tables_with_loose_laws_give_them() {
    let planets = &measured("planets.csv")["equations"]["value"];
    law(
        planets,
        &[
            ("perihelion", 1.0),
            ("aphelion", 1.0),
            ("distance_from_sun", -2.0),
        ],
    );
    law(
        planets,
        &[
            ("distance_from_sun^3", 365.25f64.powi(2) / 149.6f64.powi(3)),
            ("orbital_period^2", -1.0),
        ],
    );

    let genes = &measured("genotypes.csv")["equations"]["value"];
    law(
        genes,
        &[("AA", 1.0), ("AB", 1.0), ("BB", 1.0), ("1", -84.0)],
    );
    let ratio = coefficient(&genes[1], "AA*BB").unwrap() / coefficient(&genes[1], "AB^2").unwrap();
    assert!(
        (ratio + 4.0).abs() < 0.3 && list(genes).len() == 2,
        "{genes:#}"
    );

    let pairs = &measured("matches.txt")["equations"]["value"];
    let is_bilinear = |c: &Value| {
        !["^", "x1*x2", "x3*x4"]
            .iter()
            .any(|part| c["term"].as_str().unwrap().contains(part))
    };
    assert!(
        list(pairs).len() == 1 && list(&pairs[0]["coefficients"]).iter().all(is_bilinear),
        "{pairs:#}"
    );
    assert!(
        (95..=115).contains(&list(&pairs[0]["outlier_rows"]).len()),
        "{pairs:#}"
    );

    let hips = &measured("walk.trc")["equations"]["value"][0];
    assert_eq!(
        (&hips["columns"][0], &hips["columns"][3]),
        (&json!("R_ASIS_x"), &json!("L_ASIS_x"))
    );
    assert!(((-coefficient(hips, "1").unwrap()).sqrt() - 253.0).abs() < 1.0);
}

#[test]
#[ignore = "needs the reference data"]
fn reference_tables_without_a_law_give_none() {
    for (name, class, dimension) in [
        ("wine.csv", "target", 13),
        ("iris.csv", "target", 4),
        ("penguins.csv", "year", 4),
    ] {
        let found = measured(name);
        assert!(list(&found["equations"]["value"]).is_empty(), "{name}");
        assert_eq!(
            (role(&found, class), &found["dimension"]["value"]),
            (&json!("class"), &json!(dimension))
        );
    }
    let ring = measured("magnetometer_ring.txt");
    assert!(
        list(&ring["equations"]["value"])
            .iter()
            .all(|equation| equation["status"] != "supported")
    );
    assert_eq!(ring["dimension"]["value"], 1);
}
