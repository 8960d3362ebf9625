//! A whole fibre from some of its points, by monodromy: moving the slice round loops permutes them.
//!
//! This costs paths in proportion to the degree, not to the Bézout number. The search ends when
//! many loops in a row find nothing, which is strong evidence but no proof.

use lav_core::{Error, Result};
use lav_poly::Complex64;

use crate::slice::route::{Route, conjugate, normalized, unit};
use crate::slice::slicer::Slicer;
use crate::slice::witness::{Effort, Fibre, Vector, gaussian};

/// Fruitless paths round loops that end the search, within these numbers of loops.
const PATIENCE_PATHS: usize = 100;
const PATIENCE_LOOPS: [usize; 2] = [4, 20];
/// A point of the fibre costs several paths, so the budget of paths allows this many times fewer points.
const PATHS_PER_POINT: u64 = 8;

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
    pub(crate) fn grown(&self, mut fibre: Fibre, effort: &Effort) -> Result<Fibre> {
        let (seed, mut stale) = (effort.seed.derive("loops"), 0);
        for round in 0.. {
            let known = fibre.points.len();
            if known == 0
                || stale >= (PATIENCE_PATHS / known).clamp(PATIENCE_LOOPS[0], PATIENCE_LOOPS[1])
            {
                break;
            }
            if known as u64 * PATHS_PER_POINT > effort.max_paths {
                let message = format!(
                    "the degree is at least {known}, too high for {} paths",
                    effort.max_paths
                );
                return Err(Error::TooLarge(message));
            }
            let (mut moved, random) = (fibre.clone(), &mut seed.stream(round));
            let [first, second] = [(); 2].map(|()| gaussian(random, fibre.slice.len()));
            for corner in [&first, &second, &fibre.slice] {
                moved = self.carried(&moved, corner, round, effort)?;
            }
            self.pool(&mut fibre.points, moved.points);
            stale = if fibre.points.len() > known {
                0
            } else {
                stale + 1
            };
            effort
                .control
                .report("growing a slice", fibre.points.len() as u64, 0);
        }
        Ok(fibre)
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
