//! A sample whose spacing is a share of the local feature size: fine only where the variety bends
//! or nears itself.
//!
//! The feature size at x is estimated by 1/‖J⁺∇²F‖, the first term of Smale's γ, which bounds the
//! local reach from below (Bürgisser, Cucker and Lairez, *Computing the homology of basic
//! semialgebraic sets in weak exponential time*). It is the radius on a sphere, and half the width
//! of a bottleneck between close sheets. The net grows from given points as Poisson discs do.

use lav_core::linalg::{Mat, symmetric_eigen};
use lav_core::numeric::{dot, norm, normalize};
use lav_core::sort::Arrange;
use lav_core::{Control, Error, Result, Seed};

use super::stratum::Stratum;
use super::tuning::{CORRECTIONS, PROJECTIVE_FEATURE, SPACING, SPACING_GROWTH, TRIES};
use crate::local::dense::{Inverse, Rows, moved};
use crate::local::manifold::{Manifold, Site};
use crate::local::points::smallest_ball;

/// Points of a variety, each with the distance at which its neighbours lie.
#[derive(Debug, Clone)]
pub struct Net {
    /// In the frame.
    points: Vec<Vec<f64>>,
    spacings: Vec<f64>,
    manifold: Manifold,
    /// The number of points at which the feature size asked for a finer spacing than was allowed.
    pub unresolved: usize,
    /// Whether the ball cuts the variety.
    pub cut: bool,
}

/// 1/max |J⁺∇²F(v, v)| over unit v, by taking the best normal and the best v in turn.
fn feature_size(manifold: &Manifold, site: &Site) -> f64 {
    let (width, count) = (manifold.width(), site.values.len());
    let mut entries = Vec::new();
    manifold.hessians(&site.point, |place, value| entries.push((place, value)));
    let inverse = Inverse::new(&site.jacobian, &site.normals);
    // Row e is J⁺ applied to the e-th unit vector.
    let unit =
        |e: usize| inverse.solve(&mut (0..count).map(|k| f64::from(k == e)).collect::<Vec<_>>());
    let columns = Rows {
        data: (0..count).flat_map(unit).collect(),
        width,
    };
    let improve = |normal: &[f64]| {
        let (weights, mut form) = (columns.times(normal), Mat::<f64>::zeros(width, width));
        entries
            .iter()
            .for_each(|&([e, i, j], value)| form[(i, j)] += weights[e] * value);
        let (values, vectors) = symmetric_eigen(form.as_ref()).ok()?;
        let v = vectors.col_as_slice(if -values[0] > values[width - 1] {
            0
        } else {
            width - 1
        });
        let mut second = vec![0.0; count];
        entries
            .iter()
            .for_each(|&([e, i, j], value)| second[e] += value * v[i] * v[j]);
        let mut normal = columns.combine(&second);
        Some((normalize(&mut normal), normal))
    };
    let firsts = site.normals.iter().filter_map(improve);
    let best = firsts.max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(0.0, |(first, normal)| {
        improve(&normal).map_or(first, |next| next.0.max(first))
    })
    .recip()
}

impl Net {
    /// A net over all components that hold known points of the strata or `starts`. Its spacing is
    /// `fineness` times the usual, and at least `floor` times the size of the variety. More than
    /// `most` points are too large.
    pub fn new(
        strata: &[Stratum],
        starts: &[Vec<f64>],
        (fineness, floor, most): (f64, f64, usize),
        seed: Seed,
        control: &Control,
    ) -> Result<Self> {
        let (top, clip) = (&strata[0].manifold, strata[0].clip.as_ref());
        let mut starts: Vec<_> = starts.iter().map(|x| top.inner(x)).collect();
        starts.extend(
            strata
                .iter()
                .flat_map(|stratum| stratum.known.iter().cloned()),
        );
        starts.retain(|x| clip.is_none_or(|ball| ball.contains(x)));
        let mut net = Self {
            points: Vec::new(),
            spacings: Vec::new(),
            manifold: top.clone(),
            unresolved: 0,
            cut: false,
        };
        if starts.is_empty() {
            return Ok(net);
        }
        let size = match clip {
            _ if top.projective => PROJECTIVE_FEATURE,
            // A sample shows the size of the variety better than a ball drawn around it.
            Some(ball) if !strata[0].omits_isolated => 0.5 * ball.radius,
            _ => smallest_ball(&starts).radius.max(f64::EPSILON.sqrt()),
        };
        let share = fineness * SPACING;
        let widest = share * size;
        let mut random = seed.derive("net").stream(0);
        for Stratum { manifold, .. } in strata {
            let spacing =
                |site: &Site, limit: f64| (share * feature_size(manifold, site)).min(limit);
            let mut done = net.points.len();
            let mut sites: Vec<_> = (starts.iter().filter_map(|x| manifold.land(x)))
                .filter(|site| clip.is_none_or(|ball| ball.contains(&site.point)))
                .map(|site| (spacing(&site, widest), site))
                .collect();
            // Growing outwards from the narrowest place lets the spacing rise gradually.
            sites.arrange_by(|a, b| a.0.total_cmp(&b.0));
            for (own, site) in sites {
                net.offer(site.point, own, floor * size, 0..net.points.len());
                while done < net.points.len() {
                    control.check()?;
                    control.report("sampling by feature size", done as u64, 0);
                    if net.points.len() > most {
                        return Err(Error::TooLarge(format!(
                            "a sample as fine as the variety's features has over {most} points"
                        )));
                    }
                    let (parent, step) =
                        (manifold.site(net.points[done].clone()), net.spacings[done]);
                    let near =
                        |&i: &usize| top.separation(&net.points[i], &parent.point) < 3.0 * step;
                    let mut neighbours: Vec<_> = (0..net.points.len()).filter(near).collect();
                    for _ in 0..(TRIES << manifold.dimension.min(8)) * manifold.dimension.min(1) {
                        let heading = parent.along(random.normals(manifold.width()));
                        let length = step * random.between(1.05, 1.5);
                        let target = moved(&parent.point, length / norm(&heading), &heading);
                        if net.covers(&target, 0.8 * step, neighbours.iter().copied()) {
                            continue;
                        }
                        let (site, landed) = manifold.approach_within(&target, CORRECTIONS);
                        if !landed || top.separation(&site.point, &target) > 0.5 * length {
                            continue;
                        }
                        if clip.is_some_and(|ball| !ball.contains(&site.point)) {
                            net.cut = true;
                        } else if !net.covers(&site.point, step, neighbours.iter().copied()) {
                            let own = spacing(&site, widest.min(SPACING_GROWTH * step));
                            neighbours.push(net.points.len());
                            net.offer(site.point, own, floor * size, 0..0);
                        }
                    }
                    done += 1;
                }
            }
        }
        Ok(net)
    }

    /// Whether one of these points is nearer than both its spacing and the given one.
    fn covers(&self, point: &[f64], spacing: f64, mut among: impl Iterator<Item = usize>) -> bool {
        among.any(|i| {
            self.manifold.separation(&self.points[i], point) < spacing.min(self.spacings[i])
        })
    }

    fn offer(&mut self, point: Vec<f64>, spacing: f64, least: f64, among: std::ops::Range<usize>) {
        if !self.covers(&point, spacing.max(least), among) {
            self.unresolved += usize::from(spacing < least);
            self.points.push(point);
            self.spacings.push(spacing.max(least));
        }
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        self.points.len()
    }

    /// The least and the greatest spacing, in the user's units.
    pub fn spacings(&self) -> [f64; 2] {
        let least = self.spacings.iter().copied().fold(f64::INFINITY, f64::min);
        [least, lav_core::numeric::max_abs(&self.spacings)].map(|s| self.manifold.length(s))
    }

    /// The pairs at most `reach` times their mean spacing apart, each with that multiple.
    pub fn edges(&self, reach: f64) -> Vec<(usize, usize, f64)> {
        let squares: Vec<_> = self.points.iter().map(|p| dot(p, p)).collect();
        let edge = |(i, j): (usize, usize)| {
            let (inner, unit) = (
                dot(&self.points[i], &self.points[j]),
                self.spacings[i].midpoint(self.spacings[j]),
            );
            let inner = if self.manifold.projective {
                inner.abs()
            } else {
                inner
            };
            let square = (squares[i] + squares[j] - 2.0 * inner).max(0.0);
            (square <= (reach * unit).powi(2)).then(|| (j, i, square.sqrt() / unit))
        };
        let pairs = (0..self.size()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.filter_map(edge).collect()
    }
}
