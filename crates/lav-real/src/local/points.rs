//! Finite sets of points: random starts, farthest-point selection, and the smallest enclosing ball.

use lav_core::Seed;

use crate::local::dense::{add_scaled, difference, distance, moved};
use crate::local::frame::Ball;
use crate::local::manifold::Manifold;

/// Rounds for the smallest ball, whose radius is then within 1/√300 of the least.
const ROUNDS: u32 = 300;
/// Points closer than this are repeats.
const SAME: f64 = 1e-9;

/// A point at a random one of many distances from the centre of a ball.
pub(crate) fn scattered(manifold: &Manifold, around: &Ball, seed: Seed, index: u64) -> Vec<f64> {
    let mut random = seed.stream(index);
    let direction = random.direction(manifold.width());
    if manifold.projective {
        return direction;
    }
    moved(
        &around.centre,
        around.radius * random.between(-4.0, 5.0).exp2(),
        &direction,
    )
}

/// Indices of up to `count` points, each the farthest from those before it.
pub(crate) fn spread(points: &[Vec<f64>], count: usize) -> Vec<usize> {
    let mut gaps = vec![f64::INFINITY; points.len()];
    let mut chosen = Vec::new();
    while chosen.len() < count {
        let Some(next) = (0..points.len())
            .filter(|&i| gaps[i] > SAME)
            .max_by(|&i, &j| gaps[i].total_cmp(&gaps[j]))
        else {
            break;
        };
        chosen.push(next);
        for (gap, point) in gaps.iter_mut().zip(points) {
            *gap = gap.min(distance(point, &points[next]));
        }
    }
    chosen
}

/// Nearly the smallest ball around the points, by the iteration of Bădoiu and Clarkson.
pub(crate) fn smallest_ball(points: &[Vec<f64>]) -> Ball {
    let farthest = |centre: &[f64]| {
        let offsets = points.iter().map(|p| (distance(p, centre), p));
        offsets
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .expect("there is a point")
    };
    let mut centre = points[0].clone();
    for round in 1..=ROUNDS {
        let offset = difference(farthest(&centre).1, &centre);
        add_scaled(&mut centre, 1.0 / f64::from(round + 1), &offset);
    }
    let radius = farthest(&centre).0;
    Ball { centre, radius }
}
