//! The span of wide tables whose rank is known by construction.

use lav_core::linalg::{self, Mat};
use lav_core::{Control, PointCloud, Seed, numeric};
use lav_metric::Span;

const ROWS: usize = 400;

/// A box with these half sides, turned and shifted in ℝ^`width`, with `noise(j)` in column j.
fn wide(sides: &[f64], width: usize, noise: impl Fn(usize) -> f64) -> PointCloud {
    let mut random = Seed::new(width as u64).stream(sides.len() as u64);
    let frame = Mat::from_fn(width, sides.len(), |_, _| random.normal());
    let frame = linalg::thin_qr(frame.as_ref()).0;
    let y = Mat::from_fn(sides.len(), ROWS, |k, _| {
        random.between(-1.0, 1.0) * sides[k]
    });
    let x = linalg::product(frame.as_ref(), y.as_ref());
    let entry = |at: usize| {
        let (i, j) = (at / width, at % width);
        x[(j, i)] + (j % 3) as f64 + noise(j) * random.normal()
    };
    PointCloud::from_flat((0..ROWS * width).map(entry).collect(), width).unwrap()
}

fn find(cloud: &PointCloud) -> Option<Span> {
    Span::find(cloud, &Control::new()).unwrap()
}

fn rank(cloud: &PointCloud) -> Option<usize> {
    find(cloud).map(|span| span.points.width())
}

#[test]
fn the_rank_is_that_of_the_signal() {
    for width in [20, 100, 900] {
        for noise in [0.0, 1e-9, 1e-3] {
            assert_eq!(rank(&wide(&[1.0; 3], width, |_| noise)), Some(3));
        }
    }
    assert_eq!(rank(&wide(&[1.0; 25], 300, |_| 1e-4)), Some(25));
    assert_eq!(rank(&wide(&[1.0, 1e-3, 1e-6], 60, |_| 1e-8)), Some(3));
    let uneven = |j| 1e-5 * (1 + j % 7) as f64;
    assert_eq!(rank(&wide(&[1.0; 4], 200, uneven)), Some(4));
    // A column that varies by itself is a direction, however small beside the others.
    let lone = |j| if j == 5 { 1e-3 } else { 1e-6 };
    assert_eq!(rank(&wide(&[1.0; 2], 50, lone)), Some(3));
}

#[test]
fn a_table_without_a_small_span_is_left_alone() {
    assert_eq!(rank(&wide(&[1.0; 2], 8, |_| 0.0)), None);
    assert_eq!(rank(&wide(&[1.0; 6], 16, |_| 0.0)), None);
    assert_eq!(rank(&wide(&[1.0; 3], 16, |_| 0.0)), Some(3));
    assert_eq!(rank(&wide(&[1.0; 18], 24, |_| 1e-5)), None);
    assert_eq!(rank(&wide(&[1.0], 40, |_| 1.0)), None);
    let few = wide(&[1.0; 30], 100, |_| 0.0).subsample(12, Seed::new(1));
    assert_eq!(rank(&few), None);
    // Independent columns in ever smaller units have no noise level.
    assert_eq!(rank(&wide(&[0.0], 40, |j| 0.8f64.powi(j as i32))), None);
}

#[test]
fn coordinates_keep_distances_and_lift_to_the_points() {
    let cloud = wide(&[1.0, 2.0, 3.0], 80, |_| 1e-6);
    let span = find(&cloud).unwrap();
    assert!((span.noise() / 1e-6 - 1.0).abs() < 0.05);
    let distance = |a: &[f64], b: &[f64]| numeric::squared_distance(a, b).sqrt();
    for i in 1..ROWS {
        let (x, y) = (cloud.point(i), span.points.point(i));
        assert!(distance(&span.lift(y), x) < 2e-5);
        let given = distance(x, cloud.point(0));
        assert!((distance(y, span.points.point(0)) - given).abs() < 1e-8);
    }
}

#[test]
fn constant_columns_are_dropped_and_the_others_kept_as_they_are() {
    let row = |i: i32| {
        let mut row = [7.5; 40];
        (row[3], row[20]) = (f64::from(i).cos(), f64::from(i).sin());
        row
    };
    let cloud = PointCloud::from_rows(&(0..50).map(row).collect::<Vec<_>>()).unwrap();
    let span = find(&cloud).unwrap();
    assert_eq!(span.points.names(), ["x4", "x21"]);
    assert_eq!(span.lift(span.points.point(9)), row(9));
    // Homogeneous coordinates span a further direction, that of the constants.
    assert_eq!(rank(&cloud.into_projective().unwrap()), Some(3));
}
