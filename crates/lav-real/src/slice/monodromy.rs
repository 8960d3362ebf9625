//! A whole fibre from some of its points, by monodromy: moving the slice round loops permutes them.
//!
//! This costs paths in proportion to the degree, not to the Bézout number. The search ends when
//! many loops in a row find nothing, which is strong evidence but no proof.

use lav_core::{Control, Error, Result};
use lav_homotopy::{Covering, Orbit, Passage};
use lav_poly::Complex64;

use crate::slice::conjugates::SCATTER;
use crate::slice::route::{Route, conjugate, gap, normalized, unit};
use crate::slice::slicer::Slicer;
use crate::slice::witness::{Effort, Fibre, Vector, gaussian};

/// Fruitless paths round loops that end the search, within these numbers of loops.
const PATIENCE_PATHS: usize = 100;
const PATIENCE_LOOPS: [usize; 2] = [4, 20];
/// A point of the fibre costs several paths, so the budget of paths allows this many times fewer points.
const PATHS_PER_POINT: u64 = 8;

/// The slices of a variety as a family for monodromy. Points are unit vectors.
struct Slices<'a> {
    slicer: &'a Slicer,
    control: &'a Control,
    /// A random form of length 1, by which points are indexed.
    key: Vector,
}

/// A slice that loops pass through: the start of a route, which serves its ways to earlier corners.
struct Corner {
    number: usize,
    route: Route,
}

impl Covering for Slices<'_> {
    type Member = Corner;
    const BATCH: usize = 4096;

    fn key(&self, z: &[Complex64]) -> (f64, f64) {
        let form: Complex64 = z.iter().zip(&self.key).map(|(z, a)| z * a).sum();
        (form.norm(), 2.0 * SCATTER)
    }

    fn is_same(&self, a: &[Complex64], b: &[Complex64]) -> bool {
        gap(a, b) <= SCATTER
    }

    fn carry(&self, passages: &[Passage<Corner>]) -> Vec<Option<Vector>> {
        let mut ends = Vec::with_capacity(passages.len());
        let corners = |passage: &Passage<Corner>| [passage.from.number, passage.to.number];
        for leg in passages.chunk_by(|a, b| corners(a) == corners(b)) {
            let Passage { from, to, .. } = leg[0];
            let route = &if from.number > to.number { from } else { to }.route;
            let slices = [from, to].map(|corner| &corner.route.start.slice[..]);
            let points: Vec<_> = leg.iter().map(|passage| passage.start).collect();
            let paths = (route.track_between(&points, slices, self.control))
                .expect("all points and slices have one length");
            ends.extend(
                paths
                    .chunks(1)
                    .map(|path| self.slicer.arrivals(path, slices[1]).pop()),
            );
        }
        ends
    }
}

impl Slicer {
    /// The points on a generic slice of the components through the given homogeneous points.
    pub(crate) fn fibre_through(
        &self,
        points: &[Vector],
        dimension: usize,
        effort: &Effort,
    ) -> Result<Fibre> {
        let (width, random) = (
            points[0].len(),
            &mut effort.seed.derive("through").stream(0),
        );
        let mut fibre = Fibre {
            slice: gaussian(random, dimension * width),
            points: Vec::new(),
        };
        for (k, point) in points.iter().enumerate() {
            let forms = [conjugate(&unit(point)), gaussian(random, dimension * width)].concat();
            // Forms orthogonal to the conjugate of a point vanish at it.
            let slice = normalized(&forms, width).split_off(width);
            let own = Fibre {
                slice,
                points: vec![point.clone()],
            };
            let arrived = self.carried(&own, &fibre.slice, k as u64, effort)?;
            self.pool(&mut fibre.points, arrived.points);
        }
        self.grown(fibre, effort)
    }

    /// The fibre with all points that loops lead to.
    pub(crate) fn grown(&self, fibre: Fibre, effort: &Effort) -> Result<Fibre> {
        let Some(width) = fibre.points.first().map(Vec::len) else {
            return Ok(fibre);
        };
        let (seed, control) = (effort.seed.derive("loops"), &effort.control);
        let corner = |number: usize, slice: Vector| {
            let points = fibre.points[..1].to_vec();
            let route = Route::new(
                &self.equations,
                &Fibre { slice, points },
                seed.nth(number as u64),
            )?;
            Ok(Corner { number, route })
        };
        let slices = Slices {
            slicer: self,
            control,
            key: unit(&gaussian(&mut seed.stream(0), width)),
        };
        let orbit = Orbit {
            enough: (effort.max_paths / PATHS_PER_POINT) as usize + 1,
            seed,
            control,
            is_all: &mut |points, fruitless| {
                let [least, most] = PATIENCE_LOOPS;
                fruitless.loops >= (PATIENCE_PATHS / points.len()).clamp(least, most)
            },
        };
        let (base, known) = (
            corner(0, fibre.slice.clone())?,
            fibre.points.iter().map(|z| unit(z)),
        );
        let found = orbit.grow(slices, base, known.collect(), |k, random| {
            corner(k + 1, gaussian(random, fibre.slice.len()))
        })?;
        control.check()?;
        if !found.saturated {
            return Err(Error::TooLarge(format!(
                "the degree is at least {}, too high for {} paths",
                found.points.len(),
                effort.max_paths
            )));
        }
        Ok(Fibre {
            slice: fibre.slice,
            points: found.points,
        })
    }

    /// The points that arrive on another slice, by route number `index`.
    fn carried(
        &self,
        from: &Fibre,
        to: &[Complex64],
        index: u64,
        effort: &Effort,
    ) -> Result<Fibre> {
        let mut points = Vec::new();
        if !from.points.is_empty() {
            let route = Route::new(&self.equations, from, effort.seed.nth(index))?;
            points = self.arrivals(&route.track_fibre(to, false, &effort.control)?, to);
        }
        Ok(Fibre {
            slice: to.to_vec(),
            points,
        })
    }
}
