//! The vote on samples of known dimension.

use std::f64::consts::TAU;

use lav_core::{Control, Error, PointCloud, Seed, Stop};
use lav_dim::{Estimator, Vote};

use crate::support::{draw, noisy, sample, with_duplicates};

fn vote(cloud: &PointCloud) -> Vote {
    Estimator::new().per_point(true).vote(cloud).unwrap()
}

#[track_caller]
fn check(cloud: &PointCloud, dimension: usize) -> Vote {
    let vote = vote(cloud);
    assert_eq!(
        (vote.dimension, vote.strata.len()),
        (Some(dimension), 1),
        "{vote:#?}"
    );
    vote
}

/// The vote is right as it is, with noise, with duplicates, and with both in either order.
pub(crate) fn check_robustly(cloud: &PointCloud, dimension: usize) {
    let (blurred, repeated) = (noisy(cloud, 1e-3), with_duplicates(cloud));
    assert!(check(cloud, dimension).firm);
    for changed in [
        with_duplicates(&blurred),
        noisy(&repeated, 1e-3),
        blurred,
        repeated,
    ] {
        check(&changed, dimension);
    }
}

#[test]
fn the_papers_varieties() {
    check_robustly(&sample("trott", 400), 1);
    check_robustly(&sample("so3", 1000), 3);
    check_robustly(&sample("segre-2x3", 1000), 3);
}

#[test]
fn the_interval_holds_the_truth_on_the_whole_catalogue() {
    for variety in lav_catalog::all() {
        let truth = variety.invariants().dimension;
        for (count, noise) in [(40, 0.0), (300, 1e-2)] {
            let vote = vote(&noisy(&variety.sample(count, 21).unwrap(), noise));
            let (low, high) = vote.interval;
            assert!(
                (low..=high).contains(&truth),
                "{} at {count}: {vote:#?}",
                variety.name()
            );
            assert!(
                !vote.firm || vote.dimension == Some(truth),
                "{} at {count}",
                variety.name()
            );
        }
    }
}

#[test]
fn high_dimensions_are_not_underestimated() {
    check(&draw(1500, |_, random| random.direction(13)), 12);
    check(&draw(1500, |_, random| random.normals(30)), 30);
}

#[test]
fn the_linear_span_of_a_noisy_sphere_is_not_taken_for_certain() {
    let sphere = draw(3000, |_, random| {
        [random.direction(13), vec![0.0; 27]].concat()
    });
    let vote = vote(&noisy(&sphere, 0.02));
    assert!(vote.interval.0 <= 12 && 12 <= vote.interval.1, "{vote:#?}");
}

#[test]
fn noise_moves_the_scale_and_not_the_answer() {
    let circle = sample("circle", 20_000);
    let (from, _) = check(&noisy(&circle, 0.02), 1).scale.unwrap();
    assert!(from > 0.01, "the radius {from} is within the noise");
}

#[test]
fn lattices_and_repeated_measurements() {
    let angles = |i: usize| ((i / 40) as f64 * TAU / 40.0, (i % 40) as f64 * TAU / 40.0);
    let torus = |(a, b): (f64, f64)| {
        vec![
            (4.0 + b.cos()) * a.cos(),
            (4.0 + b.cos()) * a.sin(),
            b.sin(),
        ]
    };
    check(&draw(1600, |i, _| torus(angles(i))), 2);
    check(
        &draw(1000, |i, _| {
            vec![(i / 100) as f64, (i / 10 % 10) as f64, (i % 10) as f64]
        }),
        3,
    );
    check(&draw(50, |i, _| vec![i as f64, 2.0 * i as f64]), 1);
    for repeats in [2, 5] {
        check(
            &noisy(
                &draw(1500, |i, _| {
                    Seed::new(1).stream(i as u64 / repeats).direction(4)
                }),
                1e-4,
            ),
            3,
        );
    }
}

#[test]
fn finitely_many_points_have_dimension_zero() {
    let six = draw(600, |i, _| Seed::new(1).stream(i as u64 % 6).normals(3));
    check(&six, 0);
    check(&noisy(&six, 1e-3), 0);
}

#[test]
fn a_curve_joined_to_a_surface_shows_as_both() {
    let lollipop = draw(1500, |i, random| match i % 3 {
        0 => vec![random.between(1.0, 3.0), 0.0, 0.0],
        _ => random.direction(3),
    });
    let flag = draw(1500, |i, random| match i % 3 {
        0 => vec![random.between(1.0, 3.0), 0.0],
        _ => vec![random.uniform(), random.uniform()],
    });
    for cloud in [noisy(&lollipop, 1e-3), flag] {
        let vote = vote(&cloud);
        assert_eq!(vote.dimension, Some(2));
        assert_eq!(
            vote.strata.iter().map(|s| s.dimension).collect::<Vec<_>>(),
            [1, 2]
        );
        assert!((vote.strata[0].share - 1.0 / 3.0).abs() < 0.06);
        let right = (0..)
            .zip(vote.per_point.unwrap())
            .filter(|&(i, d)| d == 1 + usize::from(i % 3 > 0));
        assert!(right.count() > 1450);
    }
}

#[test]
fn too_few_points_are_undetermined() {
    let vote = vote(&sample("so3", 10));
    assert_eq!(
        (vote.dimension, vote.interval, vote.per_point),
        (None, (0, 9), None)
    );
    assert!(vote.reason.unwrap().contains("too few"));
}

#[test]
fn extreme_clouds_give_finite_numbers() {
    let outlier = draw(200, |i, random| {
        if i == 0 {
            vec![1e100, 0.0, 0.0]
        } else {
            random.direction(3)
        }
    });
    let geometric = draw(200, |i, _| vec![0.1_f64.powi(i as i32), 0.0]);
    let simplex = draw(70, |i, _| (0..70).map(|j| f64::from(i == j)).collect());
    let wide = draw(16, |_, random| random.normals(300));
    for cloud in [
        outlier,
        geometric,
        simplex.clone().into_projective().unwrap(),
        simplex,
        wide,
    ] {
        let text = format!(
            "{:?} {:?}",
            vote(&cloud),
            Estimator::new().diagrams(&cloud).unwrap()
        );
        assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
    }
}

#[test]
fn bad_requests_are_errors() {
    let (cloud, control) = (sample("circle", 100), Control::new());
    assert!(
        Estimator::new()
            .vote(&cloud.select(&[3, 3]).unwrap())
            .is_err()
    );
    assert!(Estimator::new().ticks(0).diagrams(&cloud).is_err());
    control.cancel();
    let stopped = Estimator::new().control(control);
    assert_eq!(stopped.vote(&cloud), Err(Error::Stopped(Stop::Cancelled)));
    assert_eq!(
        stopped.diagrams(&cloud),
        Err(Error::Stopped(Stop::Cancelled))
    );
}

#[test]
fn noise_that_bunches_at_cusps_is_no_surface() {
    let astroid = draw(3000, |_, random| {
        let (sine, cosine) = random.between(0.0, TAU).sin_cos();
        vec![cosine.powi(3), sine.powi(3)]
    });
    let cloud = noisy(&astroid, 1e-2);
    for seed in 0..6 {
        let found = Estimator::new().seed(seed).vote(&cloud).unwrap();
        assert_eq!(found.interval.0, 1, "{found:?}");
    }
}

#[test]
fn repeated_measurements_count_once() {
    let sphere = draw(700, |_, random| random.direction(5));
    let thrice = sphere
        .select(&Vec::from_iter((0..2100).map(|i| i / 3)))
        .unwrap();
    let found = check(&noisy(&thrice, 2e-3), 4);
    assert!(
        found.firm && (690..=700).contains(&found.distinct),
        "{found:#?}"
    );
}
