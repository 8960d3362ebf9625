//! Families and start systems, against counts from the theory.

use lav_catalog::systems::{cyclic, katsura};
use lav_homotopy::{Family, Solutions, Solver, Start};
use lav_poly::System;

fn family(solver: &Solver, text: &str, parameters: &[&str]) -> Family {
    Family::new(
        solver,
        &System::parse(text).unwrap(),
        parameters,
        &[] as &[Vec<f64>],
    )
    .unwrap()
}

fn counts(found: &Solutions) -> [usize; 2] {
    assert!(found.complete, "{found:?}");
    [found.solutions.len(), found.real().count()]
}

/// The grid holds the cusp at the origin and the double roots at (−3, ±2).
#[test]
fn the_discriminant_of_a_cubic_counts_its_real_roots() {
    let grid = || (-8..=8).map(|k| f64::from(k) / 2.0);
    let rows: Vec<_> = grid().flat_map(|a| grid().map(move |b| [a, b])).collect();
    for start in [Start::Auto, Start::Monodromy] {
        let cubic = family(&Solver::new().start(start), "x^3 + a*x + b", &["a", "b"]);
        assert_eq!((cubic.generic().count, cubic.generic().complete), (3, true));
        for (&[a, b], found) in rows.iter().zip(cubic.solve(&rows).unwrap()) {
            let expected = match -4.0 * a * a * a - 27.0 * b * b {
                0.0 if a == 0.0 => [1, 1],
                0.0 => [2, 2],
                discriminant => [3, if discriminant > 0.0 { 3 } else { 1 }],
            };
            assert_eq!(counts(&found), expected, "{a} {b}");
            for x in found.solutions.iter().map(|s| s.point[0]) {
                assert!((x * x * x + a * x + b).norm() < 1e-11, "{a} {b} {x}");
            }
        }
    }
}

/// The roots of x² − 2x + a are real just for a ≤ 1, however near to 1 it is.
#[test]
fn rows_next_to_the_discriminant_fall_on_the_right_side() {
    let offsets = (0..12).flat_map(|k| [1.0, -1.0].map(|sign| sign * f64::EPSILON * 2_f64.powi(k)));
    let rows: Vec<_> = offsets.map(|offset| [1.0 + offset]).collect();
    let quadric = family(&Solver::new(), "x^2 - 2x + a", &["a"]);
    for ([a], found) in rows.iter().zip(quadric.solve(&rows).unwrap()) {
        assert_eq!(counts(&found), [2, if *a < 1.0 { 2 } else { 0 }], "{a}");
    }
}

#[test]
fn special_values_are_solved_as_written() {
    let line = family(&Solver::new(), "(10a - 3)*x^2 + b*x - b", &["b", "a"]);
    let rows = [
        [1.0, 1.0],
        [1.0, 0.3],
        [1.0, 0.30000000000000004],
        [0.0, 0.3],
        [1e-60, 1.0],
    ];
    let found = line.solve(&rows).unwrap();
    assert!(
        found
            .iter()
            .map(counts)
            .eq([[2, 2], [1, 1], [2, 2], [0, 0], [2, 2]])
    );
    assert!((found[2].solutions[0].point[0].re / -2.5e15 - 1.0).abs() < 1e-12);
    assert!(found[3].underdetermined);
}

/// Neither has generic simple roots that paths could start from.
#[test]
fn surplus_equations_and_multiple_roots_are_solved_row_by_row() {
    let surplus = family(&Solver::new(), "x^2 - a, x - 2", &["a"]);
    assert!(
        surplus
            .solve(&[[4.0], [5.0]])
            .unwrap()
            .iter()
            .map(counts)
            .eq([[1, 1], [0, 0]])
    );
    let double = family(&Solver::new(), "(x - a)^2", &["a"]);
    let found = double.solve(&[[3.0]]).unwrap().remove(0);
    assert_eq!(
        (counts(&found), found.solutions[0].multiplicity),
        ([1, 1], 2)
    );
}

#[test]
fn monodromy_on_one_of_two_components_is_not_complete() {
    let reducible = family(
        &Solver::new().start(Start::Monodromy),
        "(x^2 - a)*(x^3 - a - 1)",
        &["a"],
    );
    let generic = reducible.generic();
    assert_eq!(
        (generic.complete, generic.trace_passed),
        (false, Some(true))
    );
    assert!(
        [2, 3].contains(&generic.count) && generic.reason.as_ref().unwrap().contains("of the 5")
    );
    assert!(!reducible.solve(&[[2.0]]).unwrap()[0].complete);
}

#[test]
fn a_row_depends_on_neither_threads_nor_other_rows() {
    let (solver, system) = (
        Solver::new(),
        System::parse("x^2 + y^2 - a, x*y - b").unwrap(),
    );
    let rows: Vec<_> = (0..40).map(|k| [f64::from(k) / 4.0, 1.0]).collect();
    let whole = Family::new(&solver, &system, &["a", "b"], &rows).unwrap();
    let resumed = Family::resume(
        &solver,
        &system,
        &["a", "b"],
        &rows,
        whole.to_words().as_deref(),
    )
    .unwrap();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(3)
        .build()
        .unwrap();
    let parts = rows
        .chunks(7)
        .flat_map(|part| pool.install(|| resumed.solve(part).unwrap()));
    assert_eq!(parts.collect::<Vec<_>>(), whole.solve(&rows).unwrap());
}

#[test]
fn bad_parameters_and_values_are_named() {
    let system = System::parse("x^2 - a").unwrap();
    for (parameters, row, expected) in [
        (&["b"][..], &[1.0][..], "`b` is not among"),
        (&["a", "a"], &[1.0, 1.0], "named twice"),
        (&["a", "x"], &[1.0, 1.0], "nothing to solve for"),
        (&["a"], &[1.0, 2.0], "row 1 has 2 values"),
        (&["a"], &[f64::NAN], "not a finite number"),
    ] {
        let error = Family::new(&Solver::new(), &system, parameters, &[row]).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

/// A 4 × 4 matrix has four eigenpairs, which is the Bézout number for the groups {l} and {x}.
#[test]
fn groups_of_variables_save_paths() {
    let system = System::parse(
        "2a + b - l*a, a + 3b + c - l*b, b + 5c + d - l*c, c + 7d - l*d, a + 2b + 3c + 5d - 1",
    )
    .unwrap();
    let solver = Solver::new().start(Start::Multihomogeneous);
    for solver in [solver.clone(), solver.variable_group([4])] {
        let found = solver.solve(&system).unwrap();
        assert_eq!((counts(&found), found.paths.total), ([4, 4], 4));
        let trace: f64 = found.solutions.iter().map(|s| s.point[4].re).sum();
        assert!((trace - 17.0).abs() < 1e-12);
    }
    assert_eq!(
        Solver::new().solve(&system).unwrap().start,
        Start::Multihomogeneous
    );
    assert!(Solver::new().variable_group([0, 0]).solve(&system).is_err());
}

#[test]
fn every_start_finds_the_classical_counts() {
    for start in [Start::Multihomogeneous, Start::Monodromy] {
        for (text, count) in [
            (cyclic(5), 70),
            (katsura(4), 16),
            ("(x - 1)^2 (x + 2), x*y - 1".into(), 2),
        ] {
            let found = Solver::new()
                .start(start)
                .solve(&System::parse(&text).unwrap())
                .unwrap();
            assert_eq!((counts(&found)[0], found.start), (count, start));
        }
    }
}
