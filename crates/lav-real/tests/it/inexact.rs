//! Redundant equations that hold only up to noise, as learned ones do.

use std::f64::consts::{PI, SQRT_2, TAU};

use lav_core::{PointCloud, Seed};
use lav_poly::{Complex64, Monomial, Polynomial, System};
use lav_real::{Extent, Locator, Projector, ReachFinder, Sampler, VolumeEstimator};

use crate::{assert_close, system};

/// The equations of a named variety with noise in every coefficient, and a noisy sample, both
/// in the coordinates `offset` + `unit` · x.
fn learned(name: &str, noise: f64, unit: f64, offset: f64) -> (System<f64>, PointCloud) {
    let entry = lav_catalog::find(name).unwrap();
    let (width, mut random) = (entry.width(), Seed::new(5).stream(0));
    let basis = if entry.is_projective() {
        Monomial::of_degree
    } else {
        Monomial::up_to_degree
    };
    let back = |i| {
        (&Polynomial::variable(width, i) - &Polynomial::constant(width, offset))
            .scaled(&unit.recip())
    };
    let back: Vec<_> = (0..width).map(back).collect();
    let blur = |p: &Polynomial| {
        let terms = basis(width, p.degree())
            .into_iter()
            .map(|m| (m, noise * random.normal()));
        (p + &Polynomial::from_terms(width, terms)).substitute(&back)
    };
    let exact = entry.equations().unwrap().to_real().unwrap();
    let system = System::new(
        entry.labels().to_vec(),
        exact.polynomials().iter().map(blur).collect(),
    );
    let cloud =
        lav_catalog::add_noise(&entry.sample(300, 1).unwrap(), 3.0 * noise, Seed::new(1)).unwrap();
    let data = cloud.as_flat().iter().map(|x| offset + unit * x).collect();
    (system.unwrap(), cloud.with_points(data).unwrap())
}

#[test]
fn learned_equations_are_projected_onto_measured_and_sampled() {
    for (name, noise, unit, offset, volume, reach) in [
        ("so3", 1e-4, 1e-3, 0.5, 16.0 * SQRT_2 * PI * PI, SQRT_2),
        ("segre-2x3", 1e-3, 1.0, 0.0, 2.0 * PI * PI, PI / 4.0),
        ("segre-2x3", 1e-7, 1.0, 0.0, 2.0 * PI * PI, PI / 4.0),
    ] {
        let (system, cloud) = learned(name, noise, unit, offset);
        let projection = Projector::new().project(&system, &cloud).unwrap();
        assert_eq!(projection.dimension, 3);
        assert!(
            projection
                .distances
                .iter()
                .all(|d| *d < 30.0 * noise * unit)
        );

        let variety = Locator::new()
            .dimension(3)
            .near(&cloud)
            .locate(&system)
            .unwrap();
        assert!(matches!(variety.extent(), Extent::Bounded { .. }));
        let found = VolumeEstimator::new()
            .slices(1000)
            .estimate(&variety)
            .unwrap();
        assert_close(
            found.value,
            volume * unit.powi(3),
            4.0 * found.standard_error,
        );
        assert!(found.standard_error < 0.04 * found.value, "{found:?}");
        assert!(Sampler::new().sample(&variety, 100).unwrap().complete);

        let bound = ReachFinder::new().bound(&system, 3, &cloud).unwrap();
        assert!(!bound.exact);
        assert_close(bound.value / unit, reach, 30.0 * noise);
    }
}

#[test]
fn rounded_equations_are_noticed_and_a_dimension_mends_them() {
    let (system, _) = learned("segre-2x3", 1e-6, 1.0, 0.0);
    let locator = Locator::new().projective(true);
    assert!(
        locator
            .locate(&system)
            .unwrap()
            .caveats()
            .concat()
            .contains("dimension 3")
    );
    assert_eq!(locator.dimension(3).locate(&system).unwrap().degree(), 3);
}

#[test]
fn a_witness_set_selects_its_component() {
    let (height, one) = (Complex64::new(0.3, 0.4), Complex64::ONE);
    let slice = [Polynomial::linear(&[Complex64::ZERO, one], -height)];
    let across = (one - height * height).sqrt();
    let locator = Locator::new().witness(
        &slice,
        &[vec![5.0 + across, height], vec![5.0 - across, height]],
    );
    let circle = locator
        .locate(&system("((x - 5)^2 + y^2 - 1)*(x*y - 9)"))
        .unwrap();
    let length = VolumeEstimator::new()
        .accuracy(0.02)
        .estimate(&circle)
        .unwrap();
    assert_close(length.value, TAU, 4.0 * length.standard_error);
}

#[test]
fn sheets_and_ovals_that_rounding_would_merge_are_not_passed_over() {
    for text in [
        "(x^2 + y^2 - 1)*(x^2 + y^2 - 1 - 1e-7)",
        "(x^2 + y^2 - 1)*(x^2 + y^2 - 1 - 1e-25)",
        "(x^2 + y^2 - 1)*((x - 1e9)^2 + y^2 - 1)",
    ] {
        let variety = crate::affine(text);
        let is_right = (variety.dimension(), variety.degree()) == (1, 4);
        assert!(is_right || !variety.caveats().is_empty(), "{text}");
        let reach = lav_real::ReachFinder::new().reach(&variety).unwrap();
        assert!(is_right || !reach.exact, "{text}");
    }
    for text in ["(x^2 + y^2 - 1.00000001)^2", "x^2 + y^2 - 1e-60"] {
        assert_eq!(crate::affine(text).caveats(), [""; 0], "{text}");
    }
}
