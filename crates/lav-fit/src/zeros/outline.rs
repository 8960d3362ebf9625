//! Lines that draw a fitted curve or surface where the sample is.
//!
//! A curve is followed by steps along its tangent, each corrected by Newton's method. A surface is
//! drawn by such curves too: its sections by planes across the principal axes of the sample. The
//! lines lie in the space of all columns, so they can be shown in any of its projections.

use lav_core::numeric::{self, dot, squared_distance};
use lav_core::{Control, PointCloud, Seed};
use lav_poly::Polynomial;

use super::local::project;
use crate::PrincipalAxes;

/// Lines start from, and stay near, this many points of the sample.
const ANCHORS: usize = 600;
/// The longest step, as a share of the sample's radius, and the shortest as a share of that.
const STEP: f64 = 0.06;
const SHORTEST: f64 = 1.0 / 64.0;
/// A step that turns the tangent further than this cosine (8°) is halved.
const STRAIGHT: f64 = 0.99;
/// Lines go this far beyond the sample, as a share of its radius, for a curve and for a surface.
const MARGIN: [f64; 2] = [1.0, 0.3];
/// The planes across each principal axis.
const SECTIONS: usize = 9;
/// The multiplications allowed, at about k·n·(k + terms) a step, and the most steps.
const WORK: usize = 300_000_000;
const MOST_STEPS: usize = 12_000;

type Line = Vec<Vec<f64>>;

struct Tracer<'a> {
    anchors: &'a PointCloud,
    step: f64,
    margin: f64,
    steps_left: usize,
}

/// Polylines on the zeros of `equations` near the points. There are none unless the zeros are an
/// affine curve or surface.
pub fn outline(
    equations: &[Polynomial],
    cloud: &PointCloud,
    dimension: usize,
    control: &Control,
) -> Vec<Vec<Vec<f64>>> {
    let (k, n) = (equations.len(), cloud.width());
    let anchors = cloud.subsample(ANCHORS, Seed::default());
    if !(1..=2).contains(&dimension) || k == 0 || cloud.is_projective() {
        return Vec::new();
    }
    let Ok(frame) = PrincipalAxes::new(anchors.as_flat(), n, true) else {
        return Vec::new();
    };
    let radius = numeric::norm(&frame.spreads);
    // With gradients of one size, the rank of the Jacobian can be read from its singular values.
    let level = |f: &Polynomial| {
        let slopes: Vec<_> = anchors
            .points()
            .take(16)
            .flat_map(|x| f.gradient(x))
            .collect();
        f.scaled(&(4.0 / numeric::norm(&slopes)))
    };
    let equations: Vec<_> = equations.iter().map(level).collect();
    let terms: usize = equations.iter().map(|f| f.terms().len()).sum();
    let mut tracer = Tracer {
        anchors: &anchors,
        step: STEP * radius,
        margin: MARGIN[dimension - 1] * radius,
        steps_left: (WORK / (n * (8 * k * k + 4 * terms + ANCHORS))).min(MOST_STEPS),
    };
    if dimension == 1 {
        return tracer.curves(&equations, anchors.points());
    }
    let mut lines = Vec::new();
    for axis in frame.axes.iter().take(3) {
        let heights: Vec<_> = anchors.points().map(|x| dot(axis, x)).collect();
        let low = heights.iter().copied().fold(f64::MAX, f64::min);
        let gap = (heights.iter().copied().fold(f64::MIN, f64::max) - low) / SECTIONS as f64;
        // Sections across a direction in which the sample is flat would only be noise.
        for section in (0..SECTIONS).filter(|_| gap > 0.5 * STEP * radius) {
            let height = low + (section as f64 + 0.5) * gap;
            let system = [&equations[..], &[Polynomial::linear(axis, -height)]].concat();
            let near = anchors
                .points()
                .zip(&heights)
                .filter(|(_, h)| (*h - height).abs() < 0.3 * gap);
            if control.stopped().is_none() {
                lines.extend(tracer.curves(&system, near.map(|anchor| anchor.0)));
            }
        }
    }
    lines
}

impl Tracer<'_> {
    /// The branches of a curve that pass near the `starts`.
    fn curves<'p>(
        &mut self,
        system: &[Polynomial],
        starts: impl Iterator<Item = &'p [f64]>,
    ) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for start in starts {
            let is_drawn = |x: &[f64]| {
                lines
                    .iter()
                    .flatten()
                    .any(|y| squared_distance(x, y) < self.step.powi(2))
            };
            if self.steps_left == 0 || is_drawn(start) {
                continue;
            }
            self.steps_left -= 1;
            let Some((x, local)) =
                project(system, start, 1, self.step).filter(|found| !is_drawn(&found.0))
            else {
                continue;
            };
            let mut line = self.follow(system, &x, local.tangents[0].clone());
            if line.len() < 3 || line.last() != Some(&x) {
                line.reverse();
                let back = local.tangents[0].iter().map(|t| -t).collect();
                line.extend(self.follow(system, &x, back).into_iter().skip(1));
            }
            lines.extend((line.len() > 1).then_some(line));
        }
        lines
    }

    /// From `start` until the curve closes, leaves the sample or becomes singular.
    fn follow(&mut self, system: &[Polynomial], start: &[f64], mut tangent: Vec<f64>) -> Line {
        let (mut line, mut x, mut step) = (vec![start.to_vec()], start.to_vec(), self.step);
        while self.steps_left > 0 && step > SHORTEST * self.step {
            self.steps_left -= 1;
            let ahead: Vec<_> = x.iter().zip(&tangent).map(|(x, t)| x + step * t).collect();
            let found = project(system, &ahead, 1, step).filter(|(y, local)| {
                dot(&local.tangents[0], &tangent).abs() > STRAIGHT
                    && squared_distance(y, &ahead) < step * step
            });
            let Some((y, local)) = found else {
                step *= 0.5;
                continue;
            };
            if !self
                .anchors
                .points()
                .any(|a| squared_distance(a, &y) < self.margin.powi(2))
            {
                break;
            }
            if line.len() > 3 && squared_distance(&y, start) < step * step {
                line.push(start.to_vec());
                break;
            }
            let sign = dot(&local.tangents[0], &tangent).signum();
            tangent = local.tangents[0].iter().map(|t| sign * t).collect();
            line.push(y.clone());
            (x, step) = (y, (1.5 * step).min(self.step));
        }
        line
    }
}
