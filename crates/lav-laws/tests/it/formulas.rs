//! Each proposer finds its kind of law.

use std::f64::consts::PI;

use lav_core::{Column, Seed};

use crate::support::{columns, formulas, laws, rounded, sparse_laws, supported, terms};

#[test]
fn a_product_of_degree_nine_hides_among_fifty_columns() {
    let mut all = columns(
        ["flow", "radius", "drop", "length", "viscosity"],
        150,
        |between, _| {
            let [radius, drop, length, viscosity] = [0; 4].map(|_| rounded(between(1.0, 3.0), 3));
            [
                rounded(PI * radius.powi(8) * drop / (8.0 * viscosity * length), 4),
                radius,
                drop,
                length,
                viscosity,
            ]
        },
    );
    let idle = |j: u64| Column::numbers(format!("idle{j}"), Seed::new(j).stream(0).normals(150));
    all.extend((0..45).map(idle));
    assert_eq!(
        supported(&sparse_laws(all)),
        ["pi*radius^8*drop = 8*flow*length*viscosity"]
    );
}

#[test]
fn a_quotient_has_its_coefficients_within_their_errors() {
    let found = sparse_laws(columns(["a", "b", "c", "y"], 1000, |between, normal| {
        let [a, b, c] = [0; 3].map(|_| between(1.0, 5.0));
        [
            a,
            b,
            c,
            1.37 * a * a * b / (c + 0.613 * a * b) + 0.005 * normal(),
        ]
    }));
    assert_eq!(terms(&found), ["a^2*b", "a*b*y", "c*y"]);
    let law = &found.laws[0];
    let values: Vec<_> = law
        .generator
        .polynomial
        .terms()
        .iter()
        .map(|term| term.1)
        .collect();
    let pivot = law
        .standard_errors
        .iter()
        .position(|&error| error == 0.0)
        .unwrap();
    let truth = [1.37, -0.613, -1.0];
    for k in 0..3 {
        let miss = values[k] - truth[k] / truth[pivot] * values[pivot];
        assert!(
            miss.abs() <= 4.0 * law.standard_errors[k] && law.standard_errors[k] < 0.01,
            "{law:?}"
        );
    }
}

#[test]
fn a_product_with_a_root_shows_through_heavy_noise() {
    let found = sparse_laws(columns(["m", "v", "c", "p"], 4000, |between, normal| {
        let (m, v, c) = (between(1.0, 5.0), between(1.0, 2.5), between(3.0, 6.0));
        [
            m,
            v,
            c,
            m * v / (1.0 - (v / c).powi(2)).sqrt() + 0.3 * normal(),
        ]
    }));
    assert_eq!(formulas(&found), ["v^2*(m^2*c^2 + p^2) = c^2*p^2"]);
}

#[test]
fn counts_with_a_fixed_total_are_judged_by_their_multinomial_errors() {
    let found = laws(columns(["AA", "AB", "BB"], 200, |between, _| {
        let (p, mut counts) = (between(0.05, 0.95), [0.0; 3]);
        for _ in 0..100 {
            counts[usize::from(between(0.0, 1.0) < p) + usize::from(between(0.0, 1.0) < p)] += 1.0;
        }
        counts
    }));
    assert_eq!(
        (found.laws.len(), formulas(&found)[0]),
        (2, "AA + AB + BB = 100")
    );
    let [product, square] = found.laws[1].generator.polynomial.terms() else {
        panic!("{:?}", formulas(&found));
    };
    assert_eq!(
        (product.0.exponents(), square.0.exponents()),
        (&[1, 0, 1][..], &[0, 2, 0][..])
    );
    assert!((product.1 / square.1 + 4.0).abs() < 0.25);
}

#[test]
fn named_points_keep_their_distance() {
    let names = ["a_x", "a_y", "a_z", "b_x", "b_y", "b_z"];
    let found = sparse_laws(columns(names, 60, |between, normal| {
        let (start, mut along) = (
            [0; 3].map(|_| between(0.0, 900.0)),
            [0; 3].map(|_| normal()),
        );
        lav_core::numeric::normalize(&mut along);
        std::array::from_fn(|j| {
            rounded(
                start[j % 3] + if j < 3 { 0.0 } else { 250.0 * along[j - 3] },
                1,
            )
        })
    }));
    let law = supported(&found);
    assert!(
        law.len() == 1 && law[0].starts_with("(a_x - b_x)^2 + (a_y - b_y)^2 + (a_z - b_z)^2 = 2"),
        "{law:?}"
    );
    let constant = found.laws[0].generator.polynomial.terms().last().unwrap().1;
    assert!(((-constant).sqrt() - 250.0).abs() < 0.03);
}

#[test]
fn the_thread_count_changes_nothing() {
    let all = columns(["a", "b", "y"], 300, |between, normal| {
        let [a, b] = [0; 2].map(|_| between(1.0, 5.0));
        [a, b, 0.77 * a / (1.0 + b * b) + 0.002 * normal()]
    });
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        format!("{:?}", pool.install(|| sparse_laws(all.clone())).laws)
    });
    assert!(one == three && one.contains("formula"));
}
