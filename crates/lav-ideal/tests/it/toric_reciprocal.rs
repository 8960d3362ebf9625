//! Toric varieties and reciprocal linear spaces.

use lav_ideal::{Finder, Secret};

use crate::support::{drawn, sample, six_digits};

fn texts(secret: &Secret) -> Vec<String> {
    (secret.generators.iter())
        .map(|g| g.polynomial.text(&secret.linear.variables))
        .collect()
}

#[test]
fn a_monomial_curve_of_high_degree_is_found_with_its_constant_and_signs() {
    let curve = drawn(60, |r| {
        let t = r.between(0.5, 2.0) * r.normal().signum();
        vec![t.powi(7), -2.0 * t.powi(11)]
    });
    let secret = Finder::new().toric(&curve).unwrap();
    assert_eq!(texts(&secret), ["x1^11 + 0.0078125*x2^7"]);
    assert_eq!(secret.matrix.unwrap(), [[7, 11]]);
}

#[test]
fn binomials_of_a_projective_sample_are_homogeneous() {
    let cloud = six_digits(&sample("toric-octahedron", 100, 1));
    let secret = Finder::new().toric(&cloud).unwrap();
    assert!(secret.generators.iter().map(|g| g.degree).eq([2, 2]));
    assert!(
        secret
            .generators
            .iter()
            .all(|g| g.exact.is_some() && g.residual < 1e-6)
    );
    assert_eq!(secret.matrix.unwrap().len(), 4);
    let sphere = drawn(100, |r| r.direction(3));
    assert!(Finder::new().toric(&sphere).unwrap().generators.is_empty());
}

#[test]
fn a_reciprocal_plane_gives_three_cubics() {
    let secret = Finder::new()
        .reciprocal(&six_digits(&sample("reciprocal-plane", 100, 1)))
        .unwrap();
    assert!(secret.generators.iter().map(|g| g.degree).eq([3, 3, 3]));
    for x in sample("reciprocal-plane", 5, 2).points() {
        assert!(
            secret
                .generators
                .iter()
                .all(|g| g.polynomial.evaluate(x).abs() < 1e-13)
        );
    }
}
