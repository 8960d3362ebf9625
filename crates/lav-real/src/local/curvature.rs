//! Curvature: the second fundamental form II(v, w) = −J⁺ (vᵀ ∇²fₑ w)ₑ, and its largest value.

use lav_core::linalg::{Mat, symmetric_eigen};
use lav_core::numeric::{dot, norm, normalize};

use crate::local::dense::{Inverse, Rows, add_scaled, distance};
use crate::local::manifold::{Manifold, Site};

/// Alternations between the best normal and the best direction.
const MOST_ROUNDS: usize = 30;
/// The step of a finite difference, as a share of the radius of curvature, on which scale that can change.
const PROBE: f64 = 1e-4;
/// A smaller relative gain in curvature is rounding.
const GAIN: f64 = 1e-11;
/// An ascent of curvature ends at this share of its first step; the error of the value is its square.
const LAST_STEP: f64 = 1e-5;

/// The second fundamental form at a regular point.
pub(crate) struct Shape {
    pub tangents: Rows,
    /// The normal vectors II(tₐ, t_b), by a and then b.
    bends: Rows,
}

impl Shape {
    pub(crate) fn at(manifold: &Manifold, site: &Site) -> Self {
        let (tangents, width) = (site.tangents(), manifold.width());
        let (d, count) = (tangents.len(), manifold.equations.len());
        // ∇²fₑ tₐ, by a and then e.
        let mut turned = vec![0.0; d * count * width];
        manifold.hessians(&site.point, |[e, i, j], value| {
            for (a, tangent) in tangents.iter().enumerate() {
                turned[(a * count + e) * width + i] += value * tangent[j];
            }
        });
        let (inverse, mut data) = (Inverse::new(&site.jacobian, &site.normals), Vec::new());
        for a in 0..d {
            for tangent in tangents.iter() {
                let rows = turned[a * count * width..].chunks_exact(width).take(count);
                data.extend(
                    inverse.solve(&mut rows.map(|row| -dot(row, tangent)).collect::<Vec<_>>()),
                );
            }
        }
        let bends = Rows { data, width };
        Self { tangents, bends }
    }

    /// The acceleration of the geodesic with these tangent coordinates of its velocity.
    pub(crate) fn bend(&self, v: &[f64]) -> Vec<f64> {
        let products: Vec<_> = v
            .iter()
            .flat_map(|a| v.iter().map(move |b| a * b))
            .collect();
        self.bends.combine(&products)
    }

    /// The matrix ⟨II(tₐ, t_b), direction⟩.
    pub(crate) fn towards(&self, direction: &[f64]) -> Mat<f64> {
        let (d, entries) = (self.tangents.len(), self.bends.times(direction));
        Mat::from_fn(d, d, |a, b| entries[a * d + b])
    }

    /// The largest |II(v, v)| over unit v, and that v. From several starts, the best normal for the
    /// direction and the best direction for the normal are taken in turn.
    fn most_curved(&self) -> (f64, Vec<f64>) {
        let d = self.tangents.len();
        if d <= 1 {
            return (norm(&self.bends.data), self.tangents.data.clone());
        }
        let round = |normal: &[f64]| {
            let (values, vectors) = symmetric_eigen(self.towards(normal).as_ref()).ok()?;
            let v = vectors.col_as_slice(if -values[0] > values[d - 1] { 0 } else { d - 1 });
            let mut normal = self.bend(v);
            Some((normalize(&mut normal), v.to_vec(), normal))
        };
        // The first row covers a form that vanishes on every axis.
        let starts = (0..d).map(|a| a * d + a).chain(1..d);
        let twice = |k: usize| round(&round(self.bends.row(k))?.2);
        let Some(mut best) = starts.filter_map(twice).max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return (0.0, self.tangents.row(0).to_vec());
        };
        for _ in 0..MOST_ROUNDS {
            match round(&best.2) {
                Some(next) if next.0 > best.0 * (1.0 + GAIN) => best = next,
                _ => break,
            }
        }
        (best.0, self.tangents.combine(&best.1))
    }

    /// The curvature along the tangent nearest to a direction.
    fn curvature_along(&self, direction: &[f64]) -> f64 {
        let v = self.tangents.times(direction);
        norm(&self.bend(&v)) / dot(&v, &v)
    }
}

impl Manifold {
    pub(crate) fn curvature(&self, site: &Site) -> f64 {
        Shape::at(self, site).most_curved().0
    }

    /// The local maximum of curvature uphill from a point, on a variety of about this size.
    pub(crate) fn sharpest(&self, site: Site, size: f64, admits: &dyn Fn(&[f64]) -> bool) -> Site {
        let radius = |site: &Site| self.curvature(site).recip().min(size);
        let height = |site: &Site| match admits(&site.point) && self.is_regular(site) {
            true => self.curvature(site),
            false => f64::NEG_INFINITY,
        };
        let slope = |site: &Site| {
            // At a maximum over directions, the direction may be held fixed while differentiating.
            let shape = Shape::at(self, site);
            let (curvature, direction) = shape.most_curved();
            let (scale, mut slope) = (curvature.recip().min(size), vec![0.0; self.width()]);
            for tangent in shape.tangents.iter() {
                let [ahead, behind] =
                    [PROBE, -PROBE].map(|step| self.slide(site, step * scale, tangent));
                let (ahead, behind) = (ahead?, behind?);
                let [high, low] =
                    [&ahead, &behind].map(|s| Shape::at(self, s).curvature_along(&direction));
                add_scaled(
                    &mut slope,
                    (high - low) / distance(&ahead.point, &behind.point),
                    tangent,
                );
            }
            // Where the curvature is constant, only rounding or noise is left to climb.
            (norm(&slope) * scale > self.tolerance.min(0.01) * curvature).then_some(slope)
        };
        let first = 0.05 * radius(&site);
        self.ascend(site, [first, LAST_STEP * first], &radius, &height, &slope)
    }
}
