//! From exact points to a table: uneven density, a patch, an affine map, errors and clutter.

use lav_core::linalg::{self, Mat};
use lav_core::{Generator, PointCloud, numeric};

use super::shape::Shape;
use crate::Result;

/// The affine map stretches no direction by more than this factor over another.
const DISTORTION: f64 = 2.0;

pub(super) struct Table {
    pub(super) cloud: PointCloud,
    /// What was done to the points, in words.
    pub(super) flaws: Vec<&'static str>,
    /// Whether a part of the shape was cut off.
    pub(super) cut: bool,
    /// The least factor by which the map multiplies a length.
    pub(super) scale: f64,
}

/// Each point's height in a random direction, from −1 to 1.
fn heights(points: &[Vec<f64>], random: &mut Generator) -> Vec<f64> {
    let up = random.direction(points[0].len());
    let heights: Vec<_> = points.iter().map(|x| numeric::dot(x, &up)).collect();
    let (low, high) = bounds(heights.iter().copied());
    heights
        .iter()
        .map(|h| (2.0 * h - low - high) / (high - low))
        .collect()
}

fn bounds(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), x| {
        (low.min(x), high.max(x))
    })
}

fn rotation(n: usize, random: &mut Generator) -> Mat<f64> {
    linalg::thin_qr(Mat::from_fn(n, n, |_, _| random.normal()).as_ref()).0
}

/// `noise` is the deviation in each coordinate over the greatest half-range.
pub(super) fn table(
    shape: &Shape,
    exact: &[Vec<f64>],
    noise: f64,
    random: &mut Generator,
) -> Result<Table> {
    let (n, mut flaws) = (exact[0].len(), Vec::new());
    let height = heights(exact, random);
    let median = numeric::median(&mut height.clone()).unwrap_or(0.0);
    // Cutting a union could take a whole component away.
    let (kind, whole) = (random.below(8), shape.pieces.len() <= 1);
    let cut = kind == 0 && whole;
    flaws.extend(
        cut.then_some("patch")
            .or((kind >= 6).then_some("uneven density")),
    );
    let mut keep = |h: f64| match kind {
        0 if whole => h >= median,
        6.. => random.uniform() < 0.6 + 0.4 * h,
        _ => random.uniform() < 0.7,
    };
    let kept: Vec<_> = exact
        .iter()
        .zip(height)
        .filter(|&(_, h)| keep(h))
        .map(|(x, _)| x)
        .collect();

    let scale = 10f64.powf(random.between(-2.0, 2.0));
    let (left, right) = (rotation(n, random), rotation(n, random));
    let stretch: Vec<_> = (0..n)
        .map(|_| scale * DISTORTION.powf(random.uniform()))
        .collect();
    let entry = |i, j| {
        (0..n)
            .map(|k| left[(i, k)] * stretch[k] * right[(k, j)])
            .sum()
    };
    let map: Vec<Vec<f64>> = (0..n)
        .map(|i| (0..n).map(|j| entry(i, j)).collect())
        .collect();
    let shift = random.normals(n);
    let moved = |x: &Vec<f64>| {
        (0..n)
            .map(|i| numeric::dot(&map[i], x) + 2.0 * scale * shift[i])
            .collect()
    };
    let mut points: Vec<Vec<f64>> = kept.into_iter().map(moved).collect();

    let sides: Vec<_> = (0..n)
        .map(|j| bounds(points.iter().map(|x| x[j])))
        .collect();
    let level = noise
        * sides
            .iter()
            .map(|(low, high)| (high - low) / 2.0)
            .fold(0.0, f64::max);
    if level > 0.0 {
        flaws.extend(add_errors(&mut points, level, random));
    }
    for _ in 0..(points.len() as f64 * shape.clutter / (1.0 - shape.clutter)) as usize {
        let stray = sides
            .iter()
            .map(|&(low, high)| random.between(low, high))
            .collect();
        points.insert(random.below(points.len()), stray);
    }
    Ok(Table {
        cloud: PointCloud::from_rows(&points)?,
        flaws,
        cut,
        scale,
    })
}

fn add_errors(
    points: &mut Vec<Vec<f64>>,
    level: f64,
    random: &mut Generator,
) -> Option<&'static str> {
    let (n, kind) = (points[0].len(), random.below(10));
    let mut columns = vec![level; n];
    // The correlation of the errors in consecutive rows.
    let mut memory: f64 = 0.0;
    let flaw = match kind {
        0 => Some("noise that varies with position"),
        1 => {
            columns
                .iter_mut()
                .for_each(|c| *c *= random.between(0.6, 1.4));
            Some("noise that varies with the column")
        }
        2 => {
            let middle =
                [0, 1].map(|j| points.iter().map(|x| x[j]).sum::<f64>() / points.len() as f64);
            let angle = |x: &[f64]| (x[1] - middle[1]).atan2(x[0] - middle[0]);
            points.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
            memory = 0.8;
            Some("drift")
        }
        3 => {
            *points = (0..points.len()).map(|i| points[i / 3].clone()).collect();
            Some("repeats")
        }
        _ => None,
    };
    let height = heights(points, random);
    let mut errors = random.normals(n);
    for (x, h) in points.iter_mut().zip(height) {
        let local = if kind == 0 { 1.0 + 0.5 * h } else { 1.0 };
        for j in 0..n {
            errors[j] = memory * errors[j] + (1.0 - memory * memory).sqrt() * random.normal();
            x[j] += local * columns[j] * errors[j];
        }
    }
    flaw
}
