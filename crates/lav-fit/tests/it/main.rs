//! Fits against values that follow from the construction of the samples.

mod refit;
mod shapes;
mod zeros;

use lav_core::{Generator, PointCloud, Seed};
use lav_fit::Estimate;

/// `count` points from `point`, with independent noise in every coordinate.
fn noisy(
    count: usize,
    noise: f64,
    seed: u64,
    point: impl Fn(&mut Generator) -> Vec<f64>,
) -> PointCloud {
    let mut random = Seed::new(seed).stream(0);
    let mut row = |_| {
        let point = point(&mut random);
        point.iter().map(|x| x + noise * random.normal()).collect()
    };
    PointCloud::from_rows(&(0..count).map(&mut row).collect::<Vec<Vec<f64>>>()).unwrap()
}

/// The error in standard errors.
fn z(estimate: Estimate, truth: f64) -> f64 {
    (estimate.value - truth) / estimate.standard_error
}

/// Errors in standard errors must have mean 0 and deviation 1, within what their number allows.
#[track_caller]
fn assert_calibrated(scores: impl Iterator<Item = f64>) {
    let scores: Vec<_> = scores.collect();
    let count = scores.len() as f64;
    let mean = scores.iter().sum::<f64>() / count;
    let deviation = (scores.iter().map(|z| z * z).sum::<f64>() / count).sqrt();
    assert!(mean.abs() < 4.0 / count.sqrt(), "mean {mean}");
    assert!(
        (deviation - 1.0).abs() < 0.1 + 2.5 / count.sqrt(),
        "deviation {deviation}"
    );
}
