//! Roles, gaps, gross errors, units and stated errors.

use lav_core::{Column, Role, Table};
use lav_laws::{Errors, LawFinder};

use crate::support::{columns, formulas, laws, rounded, supported, terms};

fn boxes() -> Vec<Column> {
    columns(["area", "side", "other", "price"], 120, |between, _| {
        let [side, other] = [0; 2].map(|_| rounded(between(2.0, 9.0), 2));
        [
            rounded(side * other, 2),
            side,
            other,
            rounded(between(1.0, 900.0), 0),
        ]
    })
}

#[test]
fn only_measurements_are_variables() {
    let counted = |name: &str, value: fn(f64) -> f64| {
        Column::numbers(name, (0..120).map(f64::from).map(value).collect())
    };
    let mut all = vec![
        counted("row", |i| i + 1.0),
        counted("timestamp", |i| 0.37 * i + 0.1 * i.sin()),
        counted("flag", |i| f64::from((i * i).sin() > 0.0)),
        counted("batch", |i| (i / 40.0).floor()),
        counted("version", |_| 3.0),
        Column::text("name", (0..120).map(|i| Some(format!("box {i}")))),
    ];
    all.extend(boxes());
    let found = laws(all);
    let roles: Vec<_> = found.columns.iter().map(|column| column.role).collect();
    use Role::{Class, Constant, Id, Text, Time};
    assert_eq!(roles[..6], [Id, Time, Class, Class, Constant, Text]);
    assert_eq!(found.names(), ["area", "side", "other", "price"]);
    assert_eq!(supported(&found), ["side*other = area"]);
    assert_eq!((found.tied(), found.codimension), (vec![6, 7, 8], 1));
}

#[test]
fn a_law_rests_on_the_rows_that_have_its_columns_and_lists_those_that_miss_it() {
    let mut all = boxes();
    all[3].values[..100].fill(f64::NAN);
    all[1].values[..5].fill(f64::NAN);
    for i in [17, 60, 61] {
        all[0].values[i] += 10.0;
    }
    let found = laws(all);
    assert_eq!(supported(&found), ["side*other = area"]);
    assert_eq!(
        (found.laws[0].rows, &found.laws[0].outliers[..]),
        (115, &[17, 60, 61][..])
    );
}

#[test]
fn another_unit_or_origin_changes_only_the_coefficients() {
    let mut all = boxes();
    all[0]
        .values
        .iter_mut()
        .for_each(|x| *x = rounded(*x * 1e4, 0));
    assert_eq!(supported(&laws(all.clone())), ["10000*side*other = area"]);
    all[1]
        .values
        .iter_mut()
        .for_each(|x| *x = rounded(*x + 273.0, 2));
    assert_eq!(terms(&laws(all)), ["side*other", "area", "other"]);
}

#[test]
fn a_law_must_keep_to_stated_errors() {
    let all = columns(["u", "i", "r", "u_err"], 200, |between, normal| {
        let (i, r, error) = (between(1.0, 5.0), between(1.0, 5.0), between(0.01, 0.1));
        [i * r + error * normal(), i, r, error]
    });
    let table = Table::new(all).unwrap();
    let under = |errors: &str| {
        LawFinder::new()
            .errors(errors.parse().unwrap())
            .find(&table)
    };
    let found = under("u=u_err").unwrap();
    assert_eq!(supported(&found), ["i*r = u"]);
    assert!(found.laws[0].within_errors && found.columns[3].role == Role::Ignored);
    assert!(formulas(&under("u=0.001").unwrap()).is_empty());
    assert!(
        under("volts=1")
            .unwrap_err()
            .to_string()
            .contains("`volts`")
    );
    assert!("u=-1".parse::<Errors>().is_err());
}

#[test]
fn a_table_without_measurements_is_refused() {
    let words = Column::text("word", ["a", "b", "c"].map(Some));
    let error = LawFinder::new()
        .find(&Table::new(vec![words]).unwrap())
        .unwrap_err();
    assert!(error.to_string().contains("word is text"), "{error}");
}
