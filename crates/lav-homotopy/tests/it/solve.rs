//! Isolated solutions, against counts and coordinates known in closed form or from the literature.

use std::sync::atomic::{AtomicBool, Ordering};

use lav_catalog::systems::{cyclic, katsura};
use lav_core::{Control, Error, Seed, Stop};
use lav_homotopy::{Path, Solutions, Solver, Start};
use lav_poly::{Coefficient, Complex64, Exact, Monomial, Polynomial, System};
use proptest::prelude::*;

const SEEDS: u64 = 10;

/// A system with commas between its equations.
fn parsed(text: &str) -> System<Exact> {
    System::parse(&text.replace(',', "\n")).unwrap()
}

fn complete<C: Coefficient>(solver: Solver, system: &System<C>) -> Solutions {
    let found = solver.solve(system).unwrap();
    let paths = found.paths;
    assert!(found.complete, "{:?}, {paths:?}:\n{system}", found.seed);
    assert_eq!(
        paths.regular + paths.singular + paths.diverged + paths.extraneous,
        paths.total
    );
    found
}

fn solved(text: &str, seed: u64) -> Solutions {
    complete(Solver::new().seed(seed), &parsed(text))
}

fn counts(found: &Solutions) -> [usize; 2] {
    [found.solutions.len(), found.real().count()]
}

/// Checks that the solutions are exactly these real points, in this order, with these multiplicities.
fn assert_roots(found: &Solutions, expected: &[(&[f64], usize)], tolerance: f64) {
    assert_eq!(counts(found), [expected.len(); 2], "{found:?}");
    for (solution, &(point, multiplicity)) in found.solutions.iter().zip(expected) {
        assert_eq!(
            (solution.multiplicity, solution.singular),
            (multiplicity, multiplicity > 1),
            "{found:?}"
        );
        for (x, y) in solution.point.iter().zip(point) {
            assert!(
                (x - y).norm() <= tolerance * y.abs(),
                "{x} is not {y}: {found:?}"
            );
        }
    }
}

fn wilkinson(degree: u32) -> String {
    (1..=degree).map(|k| format!("(x - {k})")).collect()
}

#[test]
fn the_standard_systems() {
    for seed in 0..3 {
        assert_eq!(solved(&katsura(8), seed).solutions.len(), 256);
        assert_eq!(counts(&solved(&katsura(10), seed)), [1024, 216]);
        assert_eq!(counts(&solved(&cyclic(5), seed)), [70, 10]);
        let seven = solved(&cyclic(7), seed);
        assert_eq!(counts(&seven), [924, 56]);
        assert_eq!((seven.start, seven.paths.total), (Start::Polyhedral, 924));
        assert!(
            seven
                .solutions
                .iter()
                .all(|solution| solution.residual < 1e-15)
        );
    }
}

#[test]
fn both_start_systems_find_the_same_points() {
    for text in [cyclic(5), cyclic(6), katsura(5)] {
        let [a, b] = [Start::TotalDegree, Start::Polyhedral]
            .map(|start| complete(Solver::new().start(start), &parsed(&text)));
        assert_eq!(a.solutions.len(), b.solutions.len());
        for (a, b) in a.solutions.iter().zip(&b.solutions) {
            assert!(
                a.point
                    .iter()
                    .zip(&b.point)
                    .all(|(x, y)| (x - y).norm() < 1e-14),
                "{a:?} {b:?}"
            );
        }
    }
}

#[test]
fn a_double_root_on_every_seed() {
    let system = parsed("(x-3)^2");
    for seed in 0..100 {
        assert_roots(
            &complete(Solver::new().seed(seed), &system),
            &[(&[3.0], 2)],
            1e-13,
        );
    }
}

#[test]
fn multiplicities_with_exact_and_with_rounded_coefficients() {
    type Root = (&'static [f64], usize);
    let cases: [(&str, &[Root]); 6] = [
        ("(x - 1/3)^3 (x + 2)^5", &[(&[-2.0], 5), (&[1.0 / 3.0], 3)]),
        ("(x - 1/10)^2 (x - 7)", &[(&[0.1], 2), (&[7.0], 1)]),
        ("x^20", &[(&[0.0], 20)]),
        // Griewank and Osborne's system, on which Newton's method diverges near the root.
        ("29/16 x^3 - 2x y, y - x^2", &[(&[0.0, 0.0], 3)]),
        ("x^2, (y - 1)^3, (z + x)^2", &[(&[0.0, 1.0, 0.0], 12)]),
        // The quotient has the basis 1, x, y, but two generic combinations meet four times.
        ("x^2, x y, y^2", &[(&[0.0, 0.0], 3)]),
    ];
    for (text, expected) in cases {
        for seed in 0..SEEDS {
            assert_roots(&solved(text, seed), expected, 1e-10);
            assert_roots(
                &complete(Solver::new().seed(seed), &parsed(text).to_complex()),
                expected,
                1e-8,
            );
        }
    }
}

/// The totals are the dimensions of the quotient rings, from Singular. In the first three the Jacobian
/// matrix cancels near a root; in the others a double root has coordinates of very different sizes.
#[test]
fn multiplicities_add_up_on_awkward_systems() {
    for (text, total) in [
        ("x^4 y^2 + x^3 y^2, 1 + x - x^4 y^2", 4),
        ("x^3 y + x^3 y^2, (1 + 2x^2 + y)(3 + y^2)", 13),
        (
            "17y^2 z^2 - x^2 z^2, (y - 3x^2)^2, (5 + x - 3y)(5x y - 3z)",
            28,
        ),
        (
            "w + w y - 3x z - 1, (17x z - w^2)^2, 17w z - w y z - 3x y + x y z, w x z + x",
            10,
        ),
        (
            "5w + 5w x y + w x z - 3, 5 + 5w^3 - 3y z + 17z^2, 2w y - 3w x y - 3x y + 17x z^2, (5 + w x)^2",
            14,
        ),
        ("(x - 1)^10", 10),
    ] {
        for seed in 0..3 {
            let found = solved(text, seed);
            assert_eq!(
                found
                    .solutions
                    .iter()
                    .map(|solution| solution.multiplicity)
                    .sum::<usize>(),
                total,
                "{text}"
            );
        }
    }
}

#[test]
fn a_root_of_very_high_multiplicity_is_still_isolated() {
    assert_roots(
        &solved("a^2, b^2, c^2, d^2, f^2, g^2, h^2, k^2", 0),
        &[(&[0.0; 8], 256)],
        0.0,
    );
}

#[test]
fn zero_coordinates_are_kept_by_both_starts() {
    for start in [Start::TotalDegree, Start::Polyhedral] {
        for seed in 0..SEEDS {
            let found = complete(
                Solver::new().seed(seed).start(start),
                &parsed("y*(x-y), x+2*y-3"),
            );
            assert_roots(&found, &[(&[1.0, 1.0], 1), (&[3.0, 0.0], 1)], 1e-15);
        }
    }
}

#[test]
fn an_equation_that_cancels_is_dropped() {
    let found = solved("x^2 - 4, (x + y)^2 - x^2 - 2x y - y^2, y - 1", 0);
    assert_roots(&found, &[(&[-2.0, 1.0], 1), (&[2.0, 1.0], 1)], 1e-15);
}

#[test]
fn inconsistent_systems_are_empty() {
    for text in [
        "x*y-1, x*y-2",
        "x - 1, x - 1.000000001",
        "x + y, x + y - 1",
        "x y, 3",
    ] {
        for seed in 0..SEEDS {
            let found = solved(text, seed);
            assert!(
                found.solutions.is_empty()
                    && found.non_isolated.is_empty()
                    && !found.underdetermined,
                "{found:?}"
            );
        }
    }
}

#[test]
fn forty_equations_in_ten_variables() {
    // Squares equal to 1 and thirty products xᵢxⱼ = (−1)^(i+j) leave ±(1, −1, 1, …).
    let pairs = (0..4).flat_map(|gap| (0..10).map(move |i| (i, (i + gap) % 10)));
    let text: String = pairs
        .map(|(i, j)| format!("x{i} x{j} = {}\n", 1 - (i + j) % 2 * 2))
        .collect();
    let root: Vec<_> = (0..10).map(|i| f64::from(1 - i % 2 * 2)).collect();
    let opposite: Vec<_> = root.iter().map(|x| -x).collect();
    assert_roots(&solved(&text, 0), &[(&opposite, 1), (&root, 1)], 1e-15);
}

#[test]
fn badly_scaled_variables_keep_the_count() {
    let plain = counts(&solved(&katsura(8), 0));
    let scaled = (0..=8).fold(katsura(8), |text, i| {
        text.replace(&format!("x{i}"), &format!("(1e{}*y{i})", i - 4))
    });
    for seed in 0..3 {
        assert_eq!(counts(&solved(&scaled, seed)), plain);
    }
}

#[test]
fn wilkinson_polynomials_have_their_integer_roots() {
    for (degree, seeds) in [(12, SEEDS), (18, SEEDS), (30, 1)] {
        let roots: Vec<_> = (1..=degree).map(|k| [f64::from(k)]).collect();
        let expected: Vec<_> = roots.iter().map(|root| (&root[..], 1)).collect();
        for seed in 0..seeds {
            assert_roots(&solved(&wilkinson(degree), seed), &expected, 1e-14);
        }
    }
    assert_eq!(
        counts(&complete(
            Solver::new(),
            &parsed(&wilkinson(12)).to_real().unwrap()
        )),
        [12, 12]
    );
}

#[test]
fn close_and_distant_roots_are_told_apart() {
    for seed in 0..SEEDS {
        assert_roots(
            &solved("(x - 1)(x - 1.00000001)", seed),
            &[(&[1.0], 1), (&[1.00000001], 1)],
            1e-14,
        );
        assert_roots(
            &solved("(x - 1e-8)(x - 1)(x - 1e8)", seed),
            &[(&[1e-8], 1), (&[1.0], 1), (&[1e8], 1)],
            1e-14,
        );
        assert_roots(
            &solved("x y - 1, (x - 1)(x - 1e9)", seed),
            &[(&[1.0, 1.0], 1), (&[1e9, 1e-9], 1)],
            1e-14,
        );
        assert_eq!(counts(&solved("(x - 1)^2 + 1e-16", seed)), [2, 0]);
    }
}

#[test]
fn points_of_curves_are_not_isolated() {
    for seed in 0..SEEDS {
        for text in [&cyclic(4), "x y, x z, y z", "x^2 y, x y^2"] {
            let found = solved(text, seed);
            assert!(
                found.solutions.is_empty() && !found.non_isolated.is_empty(),
                "{text}: {found:?}"
            );
        }
        let beside = solved("(x^2 + y^2 - 1)^2 (x - 5), (x^2 + y^2 - 1)(y - 7)", seed);
        assert_roots(&beside, &[(&[5.0, 7.0], 1)], 1e-15);
    }
    for text in ["x^2 + y^2 - 1", "variables: x y\nx - 1, x^2 - 1"] {
        assert!(solved(text, 0).underdetermined);
    }
}

#[test]
fn projective_solutions_include_those_at_infinity() {
    // Concentric circles touch at the two circular points (1 : ±i : 0).
    let system = parsed("x^2 + y^2 - z^2, x^2 + y^2 - 4z^2");
    for seed in 0..SEEDS {
        let found = complete(Solver::new().seed(seed).projective(true), &system);
        assert_eq!(counts(&found), [2, 0]);
        for (solution, sign) in found.solutions.iter().zip([-1.0, 1.0]) {
            let expected = [Complex64::ONE, Complex64::I * sign, Complex64::ZERO];
            assert!(
                solution
                    .point
                    .iter()
                    .zip(expected)
                    .all(|(x, y)| (x - y).norm() < 1e-12),
                "{solution:?}"
            );
            assert_eq!(solution.multiplicity, 2);
        }
    }
}

#[test]
fn threads_and_batches_leave_the_result_unchanged() {
    for text in [cyclic(4), cyclic(6)] {
        let (system, solver) = (parsed(&text), Solver::new().seed(5));
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| solver.solve(&system).unwrap())
        };
        assert_eq!(on(1), on(3));
        let plan = solver.plan(&system).unwrap();
        let parts = (0..plan.paths())
            .step_by(5)
            .flat_map(|first| plan.track(first..first + 5));
        let sent = parts.map(|path| Path::from_words(&path.to_words()).unwrap());
        assert_eq!(plan.finish(sent.collect()).unwrap(), on(2));
    }
}

#[test]
fn merged_paths_are_tracked_again() {
    let plan = Solver::new()
        .start(Start::TotalDegree)
        .plan(&parsed(&cyclic(5)))
        .unwrap();
    let honest = plan.track(0..plan.paths());
    let finite = honest.iter().position(Path::is_regular).unwrap();
    for onto_finite in [true, false] {
        let mut paths = honest.clone();
        paths[finite] = honest
            .iter()
            .rfind(|path| path.is_regular() == onto_finite)
            .unwrap()
            .clone();
        let found = plan.finish(paths).unwrap();
        assert_eq!((found.solutions.len(), found.complete), (70, true));
        assert!(found.paths.retracked >= 2);
    }
}

#[test]
fn a_cancelled_run_keeps_what_it_has() {
    let control = Control::new();
    let (handle, seen) = (control.clone(), AtomicBool::new(false));
    let control = control.with_progress(move |_| {
        if seen.swap(true, Ordering::Relaxed) {
            handle.cancel();
        }
    });
    let found = Solver::new()
        .control(control)
        .solve(&parsed(&katsura(12)))
        .unwrap();
    assert_eq!(
        (found.complete, found.stopped),
        (false, Some(Stop::Cancelled))
    );
    assert!((128..4096).contains(&found.solutions.len()));
    assert_eq!(found.solutions.len(), found.paths.tracked);
}

#[test]
fn a_root_beyond_the_range_of_doubles_is_an_error() {
    let error = Solver::new()
        .solve(&parsed("1e-300 x - 1e300"))
        .unwrap_err();
    assert!(error.to_string().contains("near 1e600"), "{error}");
}

#[test]
fn oversized_systems_are_refused() {
    let text: String = (0..80)
        .map(|i| format!("x{i}^3 - x{} - 1\n", (i + 1) % 80))
        .collect();
    assert!(matches!(
        Solver::new().solve(&parsed(&text)),
        Err(Error::TooLarge(_))
    ));
    assert!(matches!(
        Solver::new().max_paths(900).solve(&parsed(&cyclic(7))),
        Err(Error::TooLarge(_))
    ));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, failure_persistence: None, ..ProptestConfig::default() })]

    /// Bernstein's theorem: with constant terms and generic coefficients, the mixed volume counts
    /// the roots exactly. The total-degree homotopy counts them without any polytope.
    #[test]
    fn the_mixed_volume_counts_generic_roots(
        supports in prop::collection::vec(prop::collection::vec([0..3_u32, 0..3_u32, 0..3_u32], 2..5), 3),
        seed in 0..1000_u64,
    ) {
        let mut generator = Seed::new(seed).stream(0);
        let polynomials = supports.iter().map(|support| {
            let points = support.iter().chain(&[[0; 3]]);
            Polynomial::from_terms(3, points.map(|&e| (Monomial::new(e), Complex64::cis(generator.between(0.0, std::f64::consts::TAU)))))
        });
        let system = System::new(["x", "y", "z"].map(String::from).into(), polynomials.collect()).unwrap();
        let [total, sparse] = [Start::TotalDegree, Start::Polyhedral].map(|start| Solver::new().seed(seed).start(start).solve(&system).unwrap());
        prop_assert!(sparse.complete);
        prop_assert_eq!(sparse.solutions.len(), sparse.paths.total);
        prop_assert_eq!(total.solutions.len(), sparse.paths.total);
    }
}
