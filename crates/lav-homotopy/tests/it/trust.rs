//! Systems that double precision mistakes for others, against roots known in closed form.

use lav_homotopy::{Decomposer, Solutions, Solver};
use lav_poly::{Complex64, System, SystemFile};

const SEEDS: u64 = 20;

/// Solves a file of `tests/systems` as it asks to be, and checks each seed's complete answer.
fn check_file(name: &str, check: impl Fn(&Solutions)) {
    let path = format!("{}/tests/systems/{name}", env!("CARGO_MANIFEST_DIR"));
    check_text(&std::fs::read_to_string(path).unwrap(), SEEDS, check);
}

fn check_text(text: &str, seeds: u64, check: impl Fn(&Solutions)) {
    let file = SystemFile::parse(text).unwrap();
    for seed in 0..seeds {
        let spaces = file.groups.iter().filter(|group| group.homogeneous);
        let solver = spaces.fold(Solver::new().seed(seed), |solver, space| {
            solver.homogeneous_group(&space.variables[..])
        });
        let found = if file.rounded {
            solver.solve(&file.system.to_complex())
        } else {
            solver.solve(&file.system)
        };
        let found = found.unwrap();
        let paths = found.paths;
        assert!(found.complete, "{text}: {found:?}");
        assert_eq!(
            paths.regular + paths.singular + paths.diverged + paths.extraneous,
            paths.total
        );
        check(&found);
    }
}

/// The solutions are these points with these multiplicities: each coordinate to ten digits of its own
/// size, so zeros exactly, and real just if the point is.
fn assert_roots<Z: Into<Complex64> + Copy, const N: usize>(
    found: &Solutions,
    expected: &[([Z; N], usize)],
) {
    let mut left: Vec<_> = found.solutions.iter().collect();
    for (point, multiplicity) in expected {
        let point = point.map(Into::into);
        let place = left.iter().position(|s| {
            (s.multiplicity, s.real) == (*multiplicity, point.iter().all(|x| x.im == 0.0))
                && s.point
                    .iter()
                    .zip(point)
                    .all(|(x, y)| (x - y).norm() <= 1e-10 * y.norm())
        });
        left.swap_remove(place.unwrap_or_else(|| panic!("{point:?} is missing: {found:?}")));
    }
    assert!(left.is_empty(), "{found:?}");
}

#[test]
fn a_cluster_is_no_multiple_root() {
    let root =
        |k: u8| {
            (
                [3.0 + Complex64::from_polar(
                    0.01,
                    f64::from(2 * k + 1) * std::f64::consts::PI / 8.0,
                )],
                1,
            )
        };
    check_file("cluster_octic.txt", |found| {
        assert_roots(found, &(0..8).map(root).collect::<Vec<_>>())
    });
}

#[test]
fn roots_that_doubles_cannot_part_are_written_out() {
    check_text("(x - 1)(x - 1 - 1e-30)(x - 1 + 1e-30)^2", 2, |found| {
        let digits = found
            .solutions
            .iter()
            .map(|s| (s.digits.as_ref().unwrap()[0][0].as_str(), s.multiplicity));
        let expected = [
            ("9.99999999999999999999999999999e-1", 2),
            ("1", 1),
            ("1.000000000000000000000000000001", 1),
        ];
        assert_eq!(digits.collect::<Vec<_>>(), expected);
    });
    check_text("(x - 1)^2 + 1e-60", 2, |found| {
        assert_eq!(
            found
                .solutions
                .iter()
                .map(|s| (s.real, s.point[0].im))
                .collect::<Vec<_>>(),
            [(false, -1e-30), (false, 1e-30)]
        );
    });
}

/// Two of the roots of Mignotte's polynomial are 10⁻¹⁴ apart, although its coefficients are short.
#[test]
fn short_coefficients_do_not_hide_a_cluster() {
    check_text("x^12 - 2(100x - 1)^2", 2, |found| {
        assert_eq!((found.solutions.len(), found.real().count()), (12, 4))
    });
}

#[test]
fn surplus_equations_hold_exactly() {
    check_file("surplus_spurious.txt", |found| {
        let offsets = found
            .solutions
            .iter()
            .map(|s| [s.point[0] - 1e8, s.point[1] - 2e8]);
        assert!(
            offsets.eq([[1.0, 2.0], [2.0, 1.0]].map(|p| p.map(Complex64::from))),
            "{found:?}"
        );
    });
    check_text("x^2 - 1, (x - 1)(x + 1 + 1e-40)", 3, |found| {
        assert_roots(found, &[([1.0], 1)]);
        assert_eq!(found.near_misses, 1);
    });
}

/// Besides the root next to (2, 3), four lie next to the circle, where (x + 2)(x − 2) = y(y − 3).
/// With x² = 1 − y² that is 2y² − 3y + 3 = 0.
#[test]
fn roots_near_a_curve_are_not_a_curve() {
    let mut expected = vec![([2.0.into(), 3.0.into()], 1)];
    for y in [1.0, -1.0].map(|sign| Complex64::new(0.75, sign * 15_f64.sqrt() / 4.0)) {
        expected.extend([1.0, -1.0].map(|sign| ([sign * (1.0 - y * y).sqrt(), y], 1)));
    }
    check_file("false_curve.txt", |found| assert_roots(found, &expected));
    let system = System::parse(include_str!("../systems/false_curve.txt")).unwrap();
    for seed in 0..3 {
        let found = Decomposer::new().seed(seed).decompose(&system).unwrap();
        assert_eq!(
            (found.complete, found.dimension(), found.degree()),
            (true, Some(0), 5)
        );
    }
}

/// The two closest roots are 10⁻³² apart, and the line y = 1 rules out a count of all solutions.
#[test]
fn a_cluster_with_short_coefficients_is_seen_beside_a_curve() {
    check_text("(x^30 - 2(100x - 1)^2)(y - 1), y(y - 1)", 2, |found| {
        assert_eq!((found.solutions.len(), found.real().count()), (30, 4))
    });
}

#[test]
fn a_decomposition_is_not_that_of_nearby_equations() {
    for (text, projective, expected) in [
        ("(x - 1)(y - 1) - 1e-20", false, None),
        ("(x - z)(y - z) - 1e-20 z^2", true, None),
        ("(x + y - 1)(x + y - 1 - 1e-20)", false, None),
        (
            "(x + y + z)(x - 1), (x + y + z)(y - 2) + 1e-20",
            false,
            None,
        ),
        ("(x - 1 - 1e-20)(y - 1)", false, Some(vec![(1, 1), (1, 1)])),
        (
            "(x - z - 1e-20 z)(x y - z^2)",
            true,
            Some(vec![(1, 2), (1, 1)]),
        ),
        ("(x + y - 1.2345678901234567)^2", false, Some(vec![(1, 1)])),
    ] {
        let decomposer = Decomposer::new().projective(projective);
        let found = decomposer.decompose(&System::parse(text).unwrap()).unwrap();
        let kinds = found.components.iter().map(|c| (c.dimension, c.degree));
        let answer = found.complete.then(|| kinds.collect::<Vec<_>>());
        assert_eq!(answer, expected, "{text}: {:?}", found.reason);
    }
}

#[test]
fn a_root_beside_a_true_curve_is_kept() {
    check_text(
        "(x^2 + y^2 - 1)(x - 1 - 1e-25), (x^2 + y^2 - 1) y",
        3,
        |found| {
            assert_roots(found, &[([1.0, 0.0], 1)]);
            assert!(!found.non_isolated.is_empty());
        },
    );
}

/// The difference of the equations is y + 3 − 3x + 10⁻¹⁴·y² = 0, and far out x = ±iy.
#[test]
fn far_roots_are_not_at_infinity() {
    let near = |sign: f64| (9.0 + sign * 31_f64.sqrt()) / 10.0;
    let mut expected: Vec<_> = [near(1.0), near(-1.0)]
        .map(|x| ([x, 3.0 * x - 3.0].map(Complex64::from), 1))
        .into();
    for i in [Complex64::I, -Complex64::I] {
        let y = (3.0 * i - 1.0) * 1e14;
        expected.push(([i * y, y], 1));
    }
    check_file("far_roots.txt", |found| assert_roots(found, &expected));
}

#[test]
fn no_size_is_too_small_or_too_large() {
    check_file("tiny_roots.txt", |found| {
        assert_roots(found, &[([-5e-40, 1e-40], 1), ([5e-40, 1e-40], 1)])
    });
    check_file("wide_scales.txt", |found| {
        assert_roots(found, &[([1.0, 1e20], 1), ([2.0, 1e20], 1)])
    });
    check_text("x + y - 1 - 1e-40, x - y + 1 - 1e-40", 2, |found| {
        assert_roots(found, &[([1e-40, 1.0], 1)])
    });
    check_text("x - 1 - 1e-40*I", 2, |found| {
        assert_roots(found, &[([Complex64::new(1.0, 1e-40)], 1)])
    });
}

#[test]
fn a_high_multiplicity_is_found() {
    check_file("high_multiplicity.txt", |found| {
        assert_roots(found, &[([-1.0], 1), ([2.0], 15)])
    });
}

#[test]
fn other_programs_files_mean_what_they_mean_there() {
    let crossings = [[1.0, 2.0], [2.0, 1.0], [-1.0, -2.0], [-2.0, -1.0]].map(|point| (point, 1));
    check_file("msolve_header.txt", |found| assert_roots(found, &crossings));
    check_file("phc_trailing.txt", |found| assert_roots(found, &crossings));
    // (x/y)² = 2 and u/v = y/x.
    let half = 0.5_f64.sqrt();
    check_file("two_groups.bertini", |found| {
        assert_roots(found, &[half, -half].map(|r| ([1.0, r, r, 1.0], 1)))
    });
    let root = half.sqrt();
    check_file("root_constant.bertini", |found| {
        assert_roots(found, &[([root; 2], 1), ([-root; 2], 1)])
    });
    check_file("bare_end.bertini", |found| assert!(found.underdetermined));
    let circle = System::parse(include_str!("../systems/bare_end.bertini")).unwrap();
    let found = Decomposer::new().decompose(&circle).unwrap();
    assert_eq!((found.dimension(), found.degree()), (Some(1), 2));
}
