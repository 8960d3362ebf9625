//! The distribution of random slices, and the weight that turns their points into volume.
//!
//! Slices are uniform in projective space, so by the kinematic formula their real points fall evenly
//! by Fubini–Study volume. An affine variety is placed in projective space by y = t(x − c)/R for a
//! ball (c, R) around it. At a point y with part y⊥ normal to the variety, Euclidean volume is
//! (1 + |y|²)^((d+1)/2) / (1 + |y⊥|²)^(1/2) times Fubini–Study volume. This is the method of Breiding
//! and Marigliano, *Random points on an algebraic manifold*, with t = √d, which puts the most
//! points on the rim of the ball.

use lav_core::Generator;
use lav_core::numeric::{dot, sphere_volume};

use crate::local::dense::difference;
use crate::local::frame::Ball;
use crate::local::manifold::{Manifold, Site};

/// A unit vector with a smaller last coordinate is at infinity, up to rounding.
const AT_INFINITY: f64 = 1e-14;

/// Where slices are aimed, in the frame.
#[derive(Debug, Clone)]
pub(crate) struct Window {
    /// A ball that holds what is measured; `None` in projective space.
    pub ball: Option<Ball>,
    /// The ball outside which points do not count.
    pub clip: Option<Ball>,
}

/// t².
fn rim(manifold: &Manifold) -> f64 {
    manifold.dimension.max(1) as f64
}

impl Window {
    /// The homogeneous linear forms of a random slice.
    pub(crate) fn slice(&self, manifold: &Manifold, random: &mut Generator) -> Vec<f64> {
        let mut forms = Vec::new();
        for _ in 0..manifold.dimension {
            let form = random.normals(manifold.width());
            forms.extend(&form);
            if let Some(ball) = &self.ball {
                let offset = random.normal() * ball.radius / rim(manifold).sqrt();
                forms.push(offset - dot(&form, &ball.centre));
            }
        }
        forms
    }

    /// A homogeneous unit vector in the coordinates of the manifold; `None` at infinity.
    pub(crate) fn unlift(&self, point: &[f64]) -> Option<Vec<f64>> {
        if self.ball.is_none() {
            return Some(point.to_vec());
        }
        let (last, rest) = point.split_last()?;
        (last.abs() > AT_INFINITY).then(|| rest.iter().map(|x| x / last).collect())
    }

    pub(crate) fn admits(&self, point: &[f64]) -> bool {
        self.clip.as_ref().is_none_or(|ball| ball.contains(point))
    }

    /// The weight of a point, scaled to be at most 1 within the ball.
    pub(crate) fn weight(&self, manifold: &Manifold, site: &Site) -> f64 {
        let Some(ball) = &self.ball else {
            return 1.0;
        };
        let offset = difference(&site.point, &ball.centre);
        let normal = site.normals.times(&offset);
        let lifted = |v: &[f64]| 1.0 + dot(v, v) * rim(manifold) / ball.radius.powi(2);
        let power = 0.5 * (manifold.dimension + 1) as f64;
        (lifted(&offset) / (1.0 + rim(manifold))).powf(power) / lifted(&normal).sqrt()
    }

    /// The volume, in the user's units, of a variety whose slices carry a mean weight of 1.
    pub(crate) fn unit(&self, manifold: &Manifold) -> f64 {
        let d = manifold.dimension as i32;
        let stretch = self.ball.as_ref().map_or(1.0, |ball| {
            let rim = rim(manifold);
            (ball.radius * manifold.frame.scale / rim.sqrt()).powi(d)
                * (1.0 + rim).sqrt().powi(d + 1)
        });
        0.5 * sphere_volume(manifold.dimension) * stretch
    }
}
