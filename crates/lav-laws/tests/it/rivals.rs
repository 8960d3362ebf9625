//! What only looks like a law.

use crate::support::{columns, formulas, laws, rounded, sparse_laws, supported};

#[test]
fn correlated_columns_are_no_law() {
    let found = laws(columns(
        ["height", "weight", "reach", "shoe"],
        300,
        |_, normal| {
            let size = normal();
            [
                175.0 + 9.0 * size,
                75.0 + 8.0 * size,
                176.0 + 9.5 * size,
                42.0 + 2.0 * size,
            ]
            .map(|x| rounded(x * (1.0 + 0.012 * normal()), 1))
        },
    ));
    assert!(formulas(&found).is_empty(), "{:?}", formulas(&found));
}

#[test]
fn a_logarithm_is_named_and_not_approximated() {
    let found = laws(columns(["wage", "lwage", "age"], 300, |between, _| {
        let wage = rounded(between(2.0, 25.0), 2);
        [wage, rounded(wage.ln(), 5), rounded(between(18.0, 65.0), 0)]
    }));
    assert!(supported(&found).is_empty(), "{:?}", formulas(&found));
    assert!(found.notes[0].starts_with("lwage is a logarithm of wage"));
}

#[test]
fn smooth_curves_of_time_are_no_evidence_of_a_law() {
    let mut t = 0.0;
    let found = sparse_laws(columns(["a", "b", "c", "d", "e", "f"], 200, |_, _| {
        t += 0.01;
        [1.0, 1.37, 1.91, 2.43, 2.77, 3.19]
            .map(|speed: f64| rounded(100.0 * (speed * t + speed).sin(), 1))
    }));
    assert!(supported(&found).is_empty(), "{:?}", formulas(&found));
}

#[test]
fn a_consequence_of_two_laws_is_no_third() {
    let found = sparse_laws(columns(["a", "b", "sum", "product"], 100, |between, _| {
        let [a, b] = [0; 2].map(|_| rounded(between(1.0, 9.0), 2));
        [a, b, rounded(a + b, 2), rounded(a * b, 4)]
    }));
    assert_eq!(supported(&found), ["a + b = sum", "a*b = product"]);
    assert_eq!(found.codimension, 2);
}
