//! Plane curves as polylines, for pictures: followed from known real points in steps set by the curvature.

use lav_core::numeric::dot;
use lav_core::{Control, Result, ensure};

use super::tuning::{MOST_VERTICES, STEPS, TURN, VIEW};
use crate::local::dense::{difference, distance, moved};
use crate::local::frame::Ball;
use crate::local::manifold::{Manifold, Site};

use crate::local::curvature::Shape;
use crate::{RealVariety, Sampler};

#[derive(Debug, Clone, Copy)]
struct Vertex {
    point: [f64; 2],
    /// The unit tangent, in the direction of travel.
    tangent: [f64; 2],
    /// Positive if the curve turns left.
    curvature: f64,
}

impl Vertex {
    fn at(manifold: &Manifold, site: &Site, heading: [f64; 2]) -> Self {
        let shape = Shape::at(manifold, site);
        let (t, bend) = (shape.tangents.row(0), shape.bend(&[1.0]));
        let sign = dot(t, &heading).signum();
        Self {
            point: [site.point[0], site.point[1]],
            tangent: [sign * t[0], sign * t[1]],
            curvature: sign * (t[0] * bend[1] - t[1] * bend[0]),
        }
    }

    fn left(&self, distance: f64) -> [f64; 2] {
        [
            self.point[0] - distance * self.tangent[1],
            self.point[1] + distance * self.tangent[0],
        ]
    }

    fn reversed(self) -> Self {
        Self {
            tangent: self.tangent.map(|t| -t),
            curvature: -self.curvature,
            ..self
        }
    }
}

/// A traced plane curve. Each polyline that it gives has a NaN point between branches.
#[derive(Debug, Clone)]
pub struct PlaneCurve {
    /// In the user's coordinates.
    branches: Vec<Vec<Vertex>>,
    ball: Ball,
}

const GAP: [f64; 2] = [f64::NAN; 2];

impl PlaneCurve {
    /// Traces an affine curve in two variables; the central part, if it is unbounded.
    pub fn trace(variety: &RealVariety, control: &Control) -> Result<Self> {
        let manifold = &variety.manifold;
        ensure!(
            !manifold.projective && manifold.width() == 2 && manifold.dimension == 1,
            "only an affine curve in two variables can be traced"
        );
        let part = variety.or_central_part(control)?;
        let sampler = Sampler::new().max_paths(20_000).control(control.clone());
        let (drawn, _) = sampler.draw(&part, 200)?;
        let mut branches: Vec<Vec<Vertex>> = Vec::new();
        for seed in drawn
            .iter()
            .chain(&part.survey.points)
            .filter(|p| part.window.admits(p))
        {
            control.check()?;
            let mut edges = branches.iter().flat_map(|branch| branch.windows(2));
            if edges.any(|edge| passes(&edge[0], &edge[1], seed)) {
                continue;
            }
            let start = Vertex::at(manifold, &manifold.site(seed.clone()), [1.0, 0.0]);
            let (mut branch, closed) = follow(&part, start);
            if !closed {
                let back = follow(&part, start.reversed()).0.into_iter().skip(1);
                branch.splice(..0, back.rev().map(Vertex::reversed));
            }
            branches.push(branch);
            if branches.iter().map(Vec::len).sum::<usize>() > MOST_VERTICES {
                break;
            }
        }
        for vertex in branches.iter_mut().flatten() {
            let point = manifold.frame.outer(&vertex.point);
            vertex.point = [point[0], point[1]];
            vertex.curvature /= manifold.frame.scale;
        }
        let Ball { centre, radius } = part.ball();
        let ball = Ball {
            centre: manifold.frame.outer(&centre),
            radius: radius * manifold.frame.scale,
        };
        Ok(Self { branches, ball })
    }

    fn polyline(&self, place: impl Fn(&Vertex) -> [f64; 2]) -> Vec<[f64; 2]> {
        let branches: Vec<Vec<_>> = self
            .branches
            .iter()
            .map(|b| b.iter().map(&place).collect())
            .collect();
        branches.join(&GAP)
    }

    /// The curve itself.
    pub fn outline(&self) -> Vec<[f64; 2]> {
        self.polyline(|vertex| vertex.point)
    }

    /// The offset at a distance, on both sides.
    pub fn offset(&self, distance: f64) -> Vec<[f64; 2]> {
        [distance, -distance]
            .map(|side| self.polyline(|vertex| vertex.left(side)))
            .join(&GAP)
    }

    /// The centres of curvature, within twice the ball that holds the curve.
    pub fn evolute(&self) -> Vec<[f64; 2]> {
        let last = std::cell::Cell::new(0.0);
        self.polyline(|vertex| {
            let inflects = last.replace(vertex.curvature) * vertex.curvature < 0.0;
            let centre = vertex.left(vertex.curvature.recip());
            let near = distance(&centre, &self.ball.centre) <= VIEW * self.ball.radius;
            if near && !inflects { centre } else { GAP }
        })
    }
}

/// Whether the arc between two successive vertices passes through a point.
fn passes(from: &Vertex, to: &Vertex, point: &[f64]) -> bool {
    let edge = [to.point[0] - from.point[0], to.point[1] - from.point[1]];
    let square = dot(&edge, &edge);
    if lav_core::numeric::squared_distance(point, &from.point) > 2.0 * square {
        return false;
    }
    let share = (dot(&difference(point, &from.point), &edge) / square).clamp(0.0, 1.0);
    distance(point, &moved(&from.point, share, &edge)) <= TURN * square.sqrt()
}

/// The vertices ahead of `start`, and whether they return to it.
fn follow(variety: &RealVariety, start: Vertex) -> (Vec<Vertex>, bool) {
    let manifold = &variety.manifold;
    let [longest, shortest] = STEPS.map(|share| share * variety.ball().radius);
    let (mut branch, mut last) = (vec![start], start);
    let (mut site, mut step) = (manifold.site(start.point.to_vec()), longest);
    while branch.len() < MOST_VERTICES && variety.window.admits(&last.point) {
        step = step.min(longest).min(TURN / last.curvature.abs());
        if step < shortest {
            break;
        }
        let ahead = manifold
            .slide(&site, step, &last.tangent)
            .map(|site| (Vertex::at(manifold, &site, last.tangent), site));
        let Some((next, next_site)) =
            ahead.filter(|(next, _)| dot(&next.tangent, &last.tangent) > (2.0 * TURN).cos())
        else {
            step *= 0.5;
            continue;
        };
        if branch.len() > 2
            && passes(&last, &next, &start.point)
            && dot(&next.tangent, &start.tangent) > 0.99
        {
            branch.push(start);
            return (branch, true);
        }
        branch.push(next);
        (last, site, step) = (next, next_site, 2.0 * step);
    }
    (branch, false)
}
