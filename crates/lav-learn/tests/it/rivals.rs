//! Each answer against its rivals: a second component, noise as a dimension, an approximation.

use std::f64::consts::TAU;

use lav_core::{Generator, PointCloud, Seed};
use lav_learn::Findings;

use crate::{cloud, kinds, learn, learner};

/// Without the homology, which takes most of the time.
fn algebra(cloud: &PointCloud) -> Findings {
    learner().homology(false).learn(cloud).unwrap()
}

/// Points turned and moved, so that no coefficient is simple, and then given noise.
fn measured(
    count: usize,
    noise: f64,
    point: impl Fn(usize, &mut Generator) -> Vec<f64>,
) -> PointCloud {
    cloud(count, |i, rng| {
        let mut x = point(i, rng);
        for j in 1..x.len() {
            let (sine, cosine) = (0.7 * j as f64).sin_cos();
            (x[0], x[j]) = (cosine * x[0] - sine * x[j], sine * x[0] + cosine * x[j]);
        }
        x.iter().map(|x| x + 0.713 + noise * rng.normal()).collect()
    })
}

fn scaled(x: Vec<f64>, factors: &[f64]) -> Vec<f64> {
    x.iter()
        .zip(factors)
        .map(|(x, factor)| x * factor)
        .collect()
}

#[track_caller]
fn assert_supported(found: &Findings, generators: &[usize], components: &[(usize, usize)]) {
    let degrees = found.equations.value.iter().flatten().map(|g| g.degree);
    assert_eq!(
        Vec::from_iter(degrees),
        generators,
        "{:?}",
        found.equations.evidence
    );
    let mut own = kinds(found);
    own.sort_unstable_by(|a, b| b.cmp(a));
    assert_eq!(own, components);
    assert!(found.dimension.is_supported(), "{:?}", found.dimension);
    assert!(
        found.equations.is_supported(),
        "{:?}",
        found.equations.evidence
    );
    assert!(
        found.degree.is_supported() && found.components.is_supported(),
        "{:?}",
        found.degree
    );
}

#[track_caller]
fn assert_surface_without_supported_equations(found: &Findings, noise: f64) {
    assert_eq!(found.dimension.value, Some(2));
    assert!(
        !found.equations.is_supported(),
        "{noise}: {:?}",
        found.equations
    );
}

#[test]
fn a_conic_at_one_per_cent_of_noise_is_supported() {
    let found = algebra(&measured(2000, 0.013, |_, rng| {
        scaled(rng.direction(2), &[1.3, 0.8])
    }));
    assert_supported(&found, &[2], &[(1, 2)]);
    assert!(
        (0.05..0.1).contains(&found.resolution.unwrap()),
        "{:?}",
        found.resolution
    );
}

#[test]
fn sheets_six_deviations_apart_are_two_components() {
    for width in [2, 3] {
        let found = algebra(&measured(2000, 0.01, |i, rng| {
            scaled(rng.direction(width), &[[1.0, 1.06][i % 2]; 3])
        }));
        assert_supported(&found, &[4], &[(width - 1, 2); 2]);
        let strays = (0..2000)
            .filter(|&i| found.labels[i] != found.labels[i % 2])
            .count();
        // One error in 740 exceeds three deviations on a given side.
        assert!(
            strays < 20 && found.labels[0] != found.labels[1],
            "{strays}"
        );
    }
}

#[test]
fn noise_is_not_counted_as_a_dimension() {
    let shell = measured(3000, 0.08, |_, rng| {
        scaled(rng.direction(3), &[1.3, 1.1, 0.9])
    });
    let found = algebra(&shell);
    assert_eq!(found.dimension.value, Some(2));
    assert!(found.degree.value.is_none_or(|degree| degree == 2));
    assert_eq!(found.vote.unwrap().dimension, Some(2));
    // Whether or not the quadric is trusted, it keeps the terms that make it fit.
    assert!(found.ideal.unwrap().generators[0].residual < 0.09);
}

#[test]
fn a_scan_gives_its_plane_sphere_and_cylinder_among_as_many_outliers() {
    let scan = measured(3600, 0.003, |i, rng| {
        let [a, b, c] = [(); 3].map(|()| rng.between(-2.0, 2.0));
        match i % 6 {
            0 => vec![a, b, -1.5],
            1 => scaled(rng.direction(3), &[0.8; 3]),
            2 => [scaled(rng.direction(2), &[1.5; 2]), vec![c]].concat(),
            _ => vec![a, b, c],
        }
    });
    let found = algebra(&scan);
    let mut own = kinds(&found);
    own.sort_unstable();
    assert_eq!(own, [(2, 1), (2, 2), (2, 2)]);
    // So many strays could hide a fourth, small piece.
    assert!(found.dimension.is_supported() && !found.components.is_supported());
    assert_eq!(found.degree.value, Some(5));
    let label = |kind: usize| (kind < 3).then(|| found.labels[kind].unwrap());
    assert!(label(0) != label(1) && label(1) != label(2) && label(0) != label(2));
    // The surfaces have an area of 62 in a box of volume 64, so 2.6% of the outliers lie on them.
    let wrong = (0..3600)
        .filter(|&i| found.labels[i] != label(i % 6))
        .count();
    assert!(wrong < 100, "{wrong}");
}

#[test]
fn a_component_with_one_row_in_fifty_is_found() {
    for noise in [0.0, 1e-3, 1e-2] {
        let found = algebra(&measured(3000, noise, |i, rng| match i % 50 {
            0 => [scaled(rng.direction(2), &[1.8; 2]), vec![0.0]].concat(),
            _ => rng.direction(3),
        }));
        assert_eq!(kinds(&found), [(2, 2), (1, 2)], "{noise}");
        assert!((0..3000).step_by(50).all(|i| found.labels[i] == Some(1)));
    }
}

#[test]
fn outliers_with_a_shape_of_their_own_cast_doubt() {
    let found = algebra(&measured(1500, 1e-3, |i, rng| {
        let t = rng.between(0.0, 12.0);
        match i % 5 {
            0 => vec![(1.5 + 0.1 * t) * t.cos(), (1.5 + 0.1 * t) * t.sin()],
            _ => rng.direction(2),
        }
    }));
    assert!(
        !found.components.is_supported() && !found.degree.is_supported(),
        "{:?}",
        found.components
    );
}

#[test]
fn the_ovals_of_a_quartic_are_not_taken_for_conics() {
    // Cassini's ovals |z² − 1| = 0.4, which ellipses miss by 1.6·10⁻⁴ in the mean square.
    for noise in [1e-5, 1e-4, 5e-4] {
        let found = algebra(&measured(1500, noise, |i, rng| {
            let w = rng.direction(2);
            let (x, y) = (1.0 + 0.4 * w[0], 0.4 * w[1]);
            let (radius, angle) = ([1.0, -1.0][i % 2] * x.hypot(y).sqrt(), y.atan2(x) / 2.0);
            vec![radius * angle.cos(), radius * angle.sin()]
        }));
        assert!(
            !found.components.is_supported() || kinds(&found) == [(1, 4)],
            "{noise}"
        );
        assert!(found.dimension.value == Some(1) && found.degree.value.is_none_or(|d| d == 4));
    }
}

#[test]
fn a_limit_cycle_and_an_exponential_get_a_dimension_and_no_supported_equation() {
    // Van der Pol's oscillator, by the midpoint rule.
    let flow = |[x, y]: [f64; 2]| [y, (1.0 - x * x) * y - x];
    let ahead = |p: [f64; 2], v: [f64; 2], h: f64| [p[0] + h * v[0], p[1] + h * v[1]];
    let step = |&p: &[f64; 2]| Some(ahead(p, flow(ahead(p, flow(p), 0.0025)), 0.005));
    let cycle: Vec<_> = std::iter::successors(Some([2.0, 0.0]), step)
        .skip(8000)
        .take(1333)
        .collect();
    for noise in [0.0, 2e-3, 2e-2] {
        let arc = measured(1000, noise / 2.0, |_, rng| {
            let t = rng.between(-1.0, 1.0);
            vec![t, t.exp()]
        });
        for shape in [measured(1333, noise, |i, _| cycle[i].to_vec()), arc] {
            let found = algebra(&shape);
            assert_eq!(found.dimension.value, Some(1));
            assert!(
                !found.equations.is_supported() && !found.degree.is_supported(),
                "{noise}"
            );
        }
    }
}

#[test]
fn a_misfit_that_passes_for_much_noise_is_seen() {
    for power in [2.5, 3.0, 3.4] {
        let found = algebra(&measured(2000, 0.01, |_, rng| {
            let x = rng.direction(2);
            let norm = (x[0].abs().powf(power) + x[1].abs().powf(power)).powf(-1.0 / power);
            scaled(x, &[norm; 2])
        }));
        assert!(!found.equations.is_supported(), "{power}");
    }
    let catenoid = algebra(&measured(2000, 0.02, |_, rng| {
        let height = rng.between(-1.6, 1.6);
        [scaled(rng.direction(2), &[height.cosh(); 2]), vec![height]].concat()
    }));
    assert!(!catenoid.equations.is_supported());
}

#[test]
fn a_few_outliers_do_not_pass_for_noise() {
    for noise in [0.0, 1e-3] {
        let found = algebra(&measured(2000, noise, |i, rng| match i % 60 {
            0 => vec![
                rng.between(-1.3, 1.3),
                rng.between(-1.1, 1.1),
                rng.between(-0.9, 0.9),
            ],
            _ => scaled(rng.direction(3), &[1.3, 1.1, 0.9]),
        }));
        assert_supported(&found, &[2], &[(2, 2)]);
        assert!(found.resolution.unwrap() < 0.01 && found.outliers.len() >= 30);
    }
}

#[test]
fn a_piece_of_a_torus_is_not_taken_for_ellipsoids() {
    let found = algebra(&measured(400, 0.005, |_, rng| {
        let (around, tube) = (
            rng.between(0.0, TAU / 3.0),
            scaled(rng.direction(2), &[0.7; 2]),
        );
        let radius = 2.0 + tube[0];
        vec![radius * around.cos(), radius * around.sin(), tube[1]]
    }));
    assert!(found.outliers.len() < 10, "{}", found.outliers.len());
    assert!(found.components.value.is_none() || kinds(&found) == [(2, 4)]);
}

#[test]
fn a_law_on_a_patch_of_a_surface_is_supported() {
    let found = algebra(&measured(1500, 1e-3, |_, rng| {
        let (u, v) = (rng.between(0.2, 1.7), rng.between(0.2, 1.7));
        vec![u, v, 0.731 * u * v]
    }));
    assert_supported(&found, &[2], &[(2, 2)]);
}

#[test]
fn drifting_and_repeated_rows_cover_their_variety() {
    let (rng, mut error) = (&mut Seed::new(4).stream(0), [0.0; 2]);
    let traced = (0..2000).map(|i| {
        error = error.map(|e| 0.95 * e + 0.01 * (1.0 - 0.95f64.powi(2)).sqrt() * rng.normal());
        let (sine, cosine) = (TAU * f64::from(i) / 2000.0).sin_cos();
        [cosine + error[0], sine + error[1]]
    });
    let traced = PointCloud::from_rows(&Vec::from_iter(traced)).unwrap();
    let thrice = |height: f64| {
        let points = (0..)
            .map(|k| Seed::new(k).stream(0).direction(3))
            .filter(|x| x[2] > height);
        let points: Vec<_> = points.take(700).collect();
        measured(2100, 1e-3, |i, _| points[i / 3].clone())
    };
    for (sample, share) in [(traced, 1.0), (thrice(-1.0), 1.0), (thrice(0.0), 0.5)] {
        let coverage = learn(&sample).coverage.unwrap();
        assert!((coverage - share).abs() < 0.1, "{coverage} for {share}");
    }
}

#[test]
fn a_small_circle_among_as_many_outliers_as_points_is_found() {
    for noise in [0.0, 1e-3] {
        let found = algebra(&measured(4000, noise, |i, rng| match i % 40 {
            0 => scaled(rng.direction(2), &[0.6; 2]),
            1..20 => scaled(rng.direction(2), &[1.5; 2]),
            _ => vec![rng.between(-2.0, 2.0), rng.between(-2.0, 2.0)],
        }));
        assert_supported(&found, &[4], &[(1, 2), (1, 2)]);
    }
}

#[test]
fn two_spheres_among_as_many_outliers_do_not_pass_for_a_solid() {
    let found = algebra(&measured(4000, 0.0, |i, rng| match i % 4 {
        0 => rng.direction(3),
        1 => rng.direction(3).iter().map(|x| 0.5 + 0.7 * x).collect(),
        _ => (0..3).map(|_| rng.between(-1.0, 1.2)).collect(),
    }));
    assert_eq!(kinds(&found), [(2, 2), (2, 2)]);
}

#[test]
fn a_hyperbola_near_its_asymptotes_is_not_supported_as_two_lines() {
    let found = algebra(&measured(2200, 1e-2, |i, rng| {
        // xy = 10⁻³, evenly along either half of a branch.
        let t = [1.0, -1.0][i % 2] * rng.between(1e-3f64.sqrt(), 1.0);
        [vec![t, 1e-3 / t], vec![1e-3 / t, t]][i / 2 % 2].clone()
    }));
    assert!(!found.components.is_supported() || kinds(&found) == [(1, 2)]);
}

#[test]
fn a_fine_ripple_does_not_pass_for_errors_that_drift() {
    let found = algebra(&measured(2000, 4e-3, |_, rng| {
        let t = rng.between(0.0, TAU);
        scaled(vec![t.cos(), t.sin()], &[1.0 + 6e-3 * (12.0 * t).sin(); 2])
    }));
    assert_eq!(found.dimension.value, Some(1));
    assert!(!found.equations.is_supported(), "{:?}", found.equations);
}

#[test]
fn a_ring_that_cuts_no_sphere_keeps_its_conic_where_its_plane_does() {
    let found = algebra(&measured(2000, 1e-3, |i, rng| match i % 4 {
        0 => [scaled(rng.direction(2), &[1.4; 2]), vec![0.3]].concat(),
        _ => rng.direction(3),
    }));
    assert_eq!(kinds(&found), [(2, 2), (1, 2)]);
    assert!(found.components.is_supported(), "{:?}", found.components);
}

#[test]
fn exact_circles_a_fiftieth_apart_are_two_components() {
    let ring = |i: usize, rng: &mut Generator| {
        scaled(rng.direction(2), &[[1.0, 1.3], [1.02, 1.326]][i % 2])
    };
    assert_supported(
        &algebra(&measured(2000, 0.0, ring)),
        &[4],
        &[(1, 2), (1, 2)],
    );
}

#[test]
fn a_noisy_torus_with_a_narrow_hole_is_supported() {
    let found = algebra(&measured(2500, 2e-3, |_, rng| {
        let (around, tube) = (rng.direction(2), scaled(rng.direction(2), &[0.9; 2]));
        [scaled(around, &[1.0 + tube[0]; 2]), vec![tube[1]]].concat()
    }));
    assert_supported(&found, &[4], &[(2, 4)]);
}

#[test]
fn a_closed_quartic_at_one_per_cent_of_noise_is_supported() {
    // Trott's curve is quadratic in r² along each ray.
    let point = |rng: &mut Generator| {
        let x = rng.direction(2);
        let top = 144.0 + 62.0 * (x[0] * x[1]).powi(2);
        let root = [1.0, -1.0][rng.below(2)] * (225.0 * 225.0 - 324.0 * top).sqrt();
        scaled(x, &[((225.0 + root) / (2.0 * top)).sqrt(); 2])
    };
    let found = algebra(&measured(2500, 1e-2, |_, rng| {
        let mut points = std::iter::repeat_with(|| point(rng));
        points.find(|x| x[0].is_finite()).unwrap()
    }));
    assert_supported(&found, &[4], &[(1, 4)]);
}

#[test]
fn a_cylinder_over_a_transcendental_arc_is_no_likelier_a_variety_than_the_arc() {
    for noise in [1e-5, 1e-4, 1e-3] {
        for profile in [f64::exp, f64::cosh, f64::atan] {
            let found = algebra(&measured(1500, noise, |_, rng| {
                let t = rng.between(-1.5, 1.5);
                vec![t, rng.between(-1.5, 1.5), profile(t)]
            }));
            assert_surface_without_supported_equations(&found, noise);
        }
    }
}

#[test]
fn a_noisy_curve_without_equations_has_a_supported_dimension() {
    let found = algebra(&measured(2000, 1.5e-2, |_, rng| {
        let t = rng.between(0.0, TAU);
        vec![t.cos(), (1.7 * t).sin(), (2.3 * t).cos() * (-0.1 * t).exp()]
    }));
    assert_eq!(found.dimension.value, Some(1));
    assert!(found.dimension.is_supported(), "{:?}", found.dimension);
    assert!(found.resolution.unwrap() > 3e-2);
}

#[test]
fn a_line_along_an_axis_is_a_component_too() {
    let found = algebra(&cloud(2000, |i, rng| {
        let x = match i % 3 {
            0 => vec![rng.between(-2.0, 2.0), 0.137],
            _ => scaled(rng.direction(2), &[0.71, 0.93]),
        };
        x.iter().map(|x| x + 0.02 * rng.normal()).collect()
    }));
    assert_supported(&found, &[3], &[(1, 2), (1, 1)]);
}

#[test]
fn half_an_ellipse_in_clutter_is_no_solid() {
    let found = algebra(&measured(3000, 1.3e-2, |i, rng| {
        let t = rng.between(0.0, TAU / 2.0);
        match i % 2 {
            0 => vec![1.3 * t.cos(), 1.5 * t.sin()],
            _ => vec![rng.between(-1.3, 1.3), rng.between(0.0, 1.5)],
        }
    }));
    assert_eq!(
        (found.dimension.value, found.degree.value),
        (Some(1), Some(2))
    );
}

#[test]
fn a_barcode_does_not_vouch_for_a_shape_with_a_corner() {
    // The limaçon has a small loop, which the noise fills and its equation does not survive.
    let found = learn(&measured(2000, 1e-2, |_, rng| {
        let t = rng.between(0.0, TAU);
        scaled(vec![t.cos(), t.sin()], &[1.0 + 1.1 * t.cos(); 2])
    }));
    assert!(found.homology.value.is_some());
    assert!(!found.homology.is_supported() || found.homology.value == Some(vec![1, 2]));
}

/// Four bars of lengths 0.83, 0.97, 1.07 and 0.91, from the origin to (1.1, 0).
fn pentagons(noise: f64) -> PointCloud {
    let pentagon = |rng: &mut Generator| {
        let (a, c) = (scaled(rng.direction(2), &[0.83; 2]), rng.direction(2));
        let c = [1.1 + 0.91 * c[0], 0.91 * c[1]];
        let (dx, dy) = (c[0] - a[0], c[1] - a[1]);
        let apart = dx * dx + dy * dy;
        let along = 0.5 + (0.97 * 0.97 - 1.07 * 1.07) / (2.0 * apart);
        let across = [1.0, -1.0][rng.below(2)] * (0.97 * 0.97 / apart - along * along).sqrt();
        let b = [
            a[0] + along * dx - across * dy,
            a[1] + along * dy + across * dx,
        ];
        [&a[..], &b, &c].concat()
    };
    measured(2200, noise, |_, rng| {
        let mut points = std::iter::repeat_with(|| pentagon(rng));
        points.find(|x| x[2].is_finite()).unwrap()
    })
}

#[test]
fn the_bars_of_a_linkage_give_its_homology() {
    // Any two bars are shorter than the other three, so it is a surface of genus 4 (Kapovich and Millson).
    for noise in [0.0, 1e-3] {
        let found = learn(&pentagons(noise));
        assert_eq!(found.homology.value, Some(vec![1, 8, 1]));
        assert!(found.homology.is_supported(), "{:?}", found.homology);
    }
}

#[test]
fn the_bars_of_a_noisy_linkage_do_not_pass_for_all_its_equations() {
    // The quadrics also meet at infinity, so Singular gives the surface degree 14 and not 16, and
    // two further generators of degree 4.
    let found = algebra(&pentagons(2e-2));
    assert_eq!(found.dimension.value, Some(2));
    assert!(
        !found.degree.is_supported() || found.degree.value == Some(14),
        "{:?}",
        found.degree
    );
}

#[test]
fn two_noisy_rings_that_pass_close_are_two_conics() {
    let found = algebra(&measured(2200, 1.5e-2, |i, rng| {
        let x = scaled(rng.direction(2), &[0.7; 2]);
        [vec![x[0], x[1], 0.0], vec![0.5 + x[0], 0.3, x[1]]][i % 2].clone()
    }));
    assert_eq!(kinds(&found), [(1, 2); 2]);
}

#[test]
fn ellipses_that_touch_are_never_irreducible() {
    for centre in [1.72, 1.76, 1.8, 1.84] {
        let found = algebra(&measured(2200, 0.018, |i, rng| {
            let x = rng.direction(2);
            [
                vec![x[0], 0.9 * x[1]],
                vec![centre + 0.8 * x[0], 0.7 * x[1]],
            ][i % 2]
                .clone()
        }));
        assert_eq!(found.dimension.value, Some(1));
        let said = found.components.value.as_ref().map(Vec::len);
        assert!(
            said.is_none_or(|count| count == 2),
            "{centre}: {:?}",
            found.components
        );
    }
}

#[test]
fn a_surface_of_revolution_is_no_likelier_a_variety_than_its_profile() {
    for noise in [1e-4, 3e-4, 1e-3] {
        for profile in [f64::exp, f64::sin, f64::tanh] {
            let found = algebra(&measured(1500, noise, |_, rng| {
                let [u, v] = [(); 2].map(|()| rng.between(-1.0, 1.0));
                vec![u, v, profile(1.2 * (u * u + v * v - 1.0))]
            }));
            assert_surface_without_supported_equations(&found, noise);
        }
    }
}

#[test]
fn a_noisy_loop_without_equations_has_a_supported_homology() {
    for noise in [2e-3, 1e-2] {
        // The orbit of a pendulum.
        let found = learn(&measured(2000, noise, |_, rng| {
            let t = rng.between(0.0, TAU);
            vec![2.0 * (0.97 * t.sin()).asin(), 1.94 * t.cos()]
        }));
        assert_eq!(found.homology.value, Some(vec![1, 1]));
        assert!(
            found.homology.is_supported(),
            "{noise}: {:?}",
            found.homology
        );
    }
}

#[test]
fn a_solid_has_the_homology_of_its_space_unless_it_shows_a_hole() {
    let ring = |inner: f64| {
        learn(&measured(2000, 0.0, |_, rng| {
            scaled(
                rng.direction(2),
                &[rng.between(inner * inner, 1.0).sqrt(); 2],
            )
        }))
    };
    let (disc, annulus) = (ring(0.0).homology, ring(0.5).homology);
    assert!(
        disc.is_supported() && disc.value == Some(vec![1, 0, 0]),
        "{disc:?}"
    );
    assert!(
        !annulus.is_supported() && annulus.value == Some(vec![1, 1, 0]),
        "{annulus:?}"
    );
}

#[test]
fn a_ring_in_space_is_flat_though_its_noise_varies() {
    for tilt in [0.0, 2.0, 4.0] {
        let found = algebra(&cloud(2000, |_, rng| {
            let t = rng.between(0.0, TAU);
            let noise = 1e-3 * (1.0 + 0.5 * (t + tilt).cos());
            let x = [
                2.3 + t.cos(),
                1.1 + 0.6 * t.sin(),
                0.9 + 0.37 * t.cos() + 0.23 * t.sin(),
            ];
            x.map(|x| x + noise * rng.normal()).to_vec()
        }));
        assert_supported(&found, &[1, 2], &[(1, 2)]);
    }
}

#[test]
fn a_faint_line_beside_another_is_not_taken_for_its_noise() {
    let found = algebra(&measured(2200, 1e-2, |i, rng| {
        let t = rng.between(-1.0, 1.0);
        match i % 40 {
            0 => vec![t, 0.15 * t],
            1..20 => vec![t, 0.0],
            _ => vec![0.2 * t + 0.1, t],
        }
    }));
    assert_eq!(found.dimension.value, Some(1));
    assert!(
        !found.degree.is_supported() || found.degree.value == Some(3),
        "{:?}",
        found.degree
    );
}

#[test]
fn a_flat_arc_along_an_axis_is_not_supported_as_a_solid() {
    let arc = cloud(2200, |_, rng| {
        let t = rng.between(-1.0, 1.0);
        [t, 0.04 * (1.5 * t).exp()]
            .map(|x| x + 0.01 * rng.normal())
            .to_vec()
    });
    let table = lav_core::Table::from_cloud(&arc);
    let found = learner()
        .homology(false)
        .learn_table(&table)
        .unwrap()
        .dimension;
    assert!(!found.is_supported() || found.value == Some(1), "{found:?}");
}

#[test]
fn an_oval_within_a_quarter_of_the_noise_of_a_quartic_is_not_supported_as_one() {
    // The ripple is no polynomial's, and has a twentieth of the variance of the residuals.
    let found = algebra(&measured(2200, 2e-3, |_, rng| {
        let t = rng.between(0.0, TAU);
        let (s, c) = t.sin_cos();
        let radius = (c.powi(4) + s.powi(4) + 0.6 * (c * s).powi(2)).powf(-0.25);
        scaled(vec![c, s], &[radius + 7e-4 * (11.0 * t + s).sin(); 2])
    }));
    assert_eq!(found.dimension.value, Some(1));
    assert!(!found.equations.is_supported(), "{:?}", found.equations);
}
