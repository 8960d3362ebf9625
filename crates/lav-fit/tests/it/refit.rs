use std::f64::consts::TAU;

use lav_core::{PointCloud, Seed};
use lav_fit::{Correlation, Deviations, Refit};
use lav_poly::{Polynomial, System};

use crate::{assert_calibrated, noisy, z};

fn parse(text: &str) -> Vec<Polynomial> {
    System::parse(text)
        .unwrap()
        .to_real()
        .unwrap()
        .polynomials()
        .to_vec()
}

fn circle(count: usize, noise: f64, seed: u64) -> PointCloud {
    noisy(count, noise, seed, |random| random.direction(2))
}

#[test]
fn exact_abscissae_give_the_textbook_regression() {
    // Slope Sxy/Sxx = 8/10 and intercept 1.4; the residuals have 3.6 as their sum of squares.
    let cloud = PointCloud::from_rows(&[[0., 1.], [1., 3.], [2., 2.], [3., 5.], [4., 4.]]).unwrap();
    let refit = Refit::new().deviations(Deviations::Columns(vec![0.0, 1.0]));
    let fit = refit.fit(&parse("2*x - y + 2"), &cloud).unwrap();
    let [slope, held, intercept] = [0, 1, 2].map(|t| fit.equations[0].coefficients[t].1);
    assert!((slope.value - 0.8).abs() < 1e-9 && (intercept.value - 1.4).abs() < 1e-9);
    assert_eq!((held.value, held.standard_error), (-1.0, 0.0));
    let textbook = (3.6f64 / 3.0 / 10.0).sqrt() * 3.182 / 1.96;
    assert!((slope.standard_error / textbook - 1.0).abs() < 0.06);
    assert!((fit.covariance()[0][0].sqrt() / slope.standard_error - 1.0).abs() < 1e-12);
    assert_eq!(
        fit.equations[0].concise(&["x", "y"]),
        "0.8(5)*x - y + 1.4(1.3)"
    );
}

#[test]
fn curvature_does_not_bias_a_circle() {
    // Uncorrected, the constant would be off by σ² = 0.01, which is two standard errors.
    let guess = parse("x^2 + y^2 - 1.2");
    assert_calibrated((0..40).map(|seed| {
        let fit = Refit::new().fit(&guess, &circle(3000, 0.1, seed)).unwrap();
        z(fit.equations[0].coefficients[2].1, -1.0)
    }));
}

#[test]
fn two_equations_are_fitted_together() {
    let guess = parse("x^2 - 0.9*y\nx*y - 1.1*z");
    assert_calibrated((0..100).map(|seed| {
        let cloud = noisy(60, 0.01, seed, |random| {
            let t = random.between(-1.0, 1.0);
            vec![t, t * t, t * t * t]
        });
        z(
            Refit::new().fit(&guess, &cloud).unwrap().equations[1].coefficients[1].1,
            -1.0,
        )
    }));
}

#[test]
fn equations_with_common_terms_stay_distinct() {
    // The planes through the line (1 + t, 2t, 3t) are ax + by + cz = a with a + 2b + 3c = 0.
    let guess = parse("x + 1.01*y - z - 1.02\nx - 2*y + 1.01*z - 0.99");
    for together in [true, false] {
        assert_calibrated((0..60).flat_map(|seed| {
            let cloud = noisy(100, 0.02, seed, |random| {
                let t = random.between(-1.0, 1.0);
                vec![1.0 + t, 2.0 * t, 3.0 * t]
            });
            let fits = match together {
                true => vec![Refit::new().fit(&guess, &cloud)],
                false => Refit::new().fit_each(&guess, &cloud),
            };
            let equations = fits.into_iter().flat_map(|fit| fit.unwrap().equations);
            let score = |(equation, b): (lav_fit::Equation, f64)| {
                let [_, y, z, _] = [0, 1, 2, 3].map(|t| equation.coefficients[t].1);
                assert!((y.value - b).abs() < 0.1 && y.standard_error * z.standard_error == 0.0);
                (1.0 + 2.0 * y.value + 3.0 * z.value)
                    / (2.0 * y.standard_error + 3.0 * z.standard_error)
            };
            equations.zip([1.0, -2.0]).map(score).collect::<Vec<_>>()
        }));
    }
}

#[test]
fn errors_hold_when_the_deviations_are_misstated() {
    assert_calibrated((0..200).map(|seed| {
        let cloud = noisy(300, 0.0, seed, |random| {
            let x = random.between(0.0, 1.0);
            vec![x, 2.0 * x + 1.0 + 0.01 * x.powi(4) * random.normal()]
        });
        let fit = Refit::new().fit(&parse("2*x - y + 1"), &cloud).unwrap();
        z(fit.equations[0].coefficients[0].1, 2.0)
    }));
}

#[test]
fn a_drifting_error_widens_the_bars() {
    let guess = parse("x^2 + y^2 - 1");
    assert_calibrated((0..100).map(|seed| {
        let (mut random, mut drift) = (Seed::new(seed).stream(0), 0.0);
        let row = |_| {
            drift = 0.9 * drift + 0.001 * random.normal();
            let angle = random.between(0.0, TAU);
            [angle.cos(), angle.sin()].map(|x| x * (1.0 + drift))
        };
        let cloud = PointCloud::from_rows(&(0..1000).map(row).collect::<Vec<_>>()).unwrap();
        let fit = Refit::new().fit(&guess, &cloud).unwrap();
        assert_eq!(fit.quality.correlation, Some(Correlation::Serial));
        z(fit.equations[0].coefficients[2].1, -1.0)
    }));
}

#[test]
fn repeating_the_table_adds_no_precision() {
    let (guess, once) = (parse("x^2 + y^2 - 1"), circle(300, 0.01, 0));
    let error = |cloud: &PointCloud| {
        Refit::new().fit(&guess, cloud).unwrap().equations[0].coefficients[2]
            .1
            .standard_error
    };
    let repeated = once.with_points(once.as_flat().repeat(16)).unwrap();
    assert!((0.7..1.5).contains(&(error(&repeated) / error(&once))));
}

#[test]
fn exact_points_have_errors_of_double_precision() {
    let fit = Refit::new()
        .fit(&parse("x^2 + 1.1*y^2 - 0.9"), &circle(500, 0.0, 0))
        .unwrap();
    let constant = fit.equations[0].coefficients[2].1;
    assert!(
        constant.standard_error < 1e-14 && z(constant, -1.0).abs() < 3.0,
        "{constant}"
    );
}

#[test]
fn bad_input_is_named() {
    let message = |refit: Refit, text, count| {
        refit
            .fit(&parse(text), &circle(count, 0.0, 0))
            .unwrap_err()
            .to_string()
    };
    assert!(message(Refit::new(), "x + y + z", 9).contains("3 variables"));
    assert!(message(Refit::new(), "x^2 + y^2 - 1", 2).contains("at least 3 rows"));
    let negative = Refit::new().deviations(Deviations::Columns(vec![1.0, -1.0]));
    assert!(message(negative, "x + y", 9).contains("deviation 2 is -1"));
    let multiple = "x^3 + x*y^2 - x + x^2 + y^2 - 1";
    assert!(message(Refit::new(), multiple, 50).contains("do not determine"));
}
