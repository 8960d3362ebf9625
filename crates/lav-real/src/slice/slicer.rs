//! Intersecting the variety with many real slices, by moving the points of one complex slice.
//!
//! Paths run in projective space, so none diverges. The ends of a fibre must be distinct and closed
//! under conjugation; that test tells the real ones, and exposes a path that jumped. A slice with
//! a lost path is tried again by other routes, whose ends are pooled.

use lav_core::numeric::norm;
use lav_core::{Control, Error, Result, Seed};
use lav_homotopy::{Path, PathStatus};
use lav_poly::{Complex64, Polynomial};

use crate::local::manifold::EXACT;
use crate::slice::conjugates::{End, SCATTER, paired};
use crate::slice::polish::{POLISHED, Polisher};
use crate::slice::route::{Route, conjugate, gap, unit};
use crate::slice::witness::{Fibre, Vector};

/// Routes kept: one in use, and others to a slice where it fails. Paths stray more often if the
/// equations are inexact.
const EXACT_ROUTES: usize = 4;
const INEXACT_ROUTES: usize = 6;
/// Ends of paths closer than this are one point reached twice.
const SAME: f64 = 1e-11;
/// Spurious least-squares minima disagree by more than this, whatever the noise.
const MOST_STRAY: f64 = 0.04;
/// A path that misses its slice by less than this has all but arrived.
const ON_SLICE: f64 = 1e-4;
/// One this far from its conjugate cannot end at a real point.
const FAR_FROM_REAL: f64 = 0.2;

#[derive(Clone)]
pub(crate) struct Slicer {
    routes: Vec<Route>,
    /// The homogeneous equations.
    pub equations: Vec<Polynomial>,
    /// If they are inexact: what settles a point, and the most that they may disagree there.
    inexact: Option<(Polisher, f64)>,
    /// Unit vectors whose last coordinate is below this are far outside what is measured.
    pub horizon: f64,
    seed: Seed,
}

impl Slicer {
    /// A slicer that has no route yet. `equations` are homogeneous and agree to `tolerance`.
    pub(crate) fn new(equations: Vec<Polynomial>, tolerance: f64, seed: Seed) -> Self {
        Self {
            routes: Vec::new(),
            horizon: 0.0,
            inexact: (tolerance > EXACT)
                .then(|| (Polisher::new(&equations), tolerance.min(MOST_STRAY))),
            equations,
            seed,
        }
    }

    pub(crate) fn starting_at(mut self, fibre: &Fibre) -> Result<Self> {
        self.routes = vec![Route::new(&self.equations, fibre, self.seed)?];
        Ok(self)
    }

    pub(crate) fn degree(&self) -> usize {
        self.routes[0].start.points.len()
    }

    /// The slicer that starts from complex slices like the real ones of `draw`, which keeps paths short.
    pub(crate) fn aimed(&self, draw: &dyn Fn(u64) -> Vec<f64>, control: &Control) -> Result<Self> {
        let wanted = if self.inexact.is_some() {
            INEXACT_ROUTES
        } else {
            EXACT_ROUTES
        };
        let mut routes = Vec::new();
        for target in 0..3 * wanted as u64 {
            let parts = draw(2 * target).into_iter().zip(draw(2 * target + 1));
            let slice: Vector = parts.map(|(re, im)| Complex64::new(re, im)).collect();
            let (seed, mut points) = (self.seed.nth(target), Vec::new());
            for attempt in 0..wanted {
                let mut known = self.routes.iter().chain(&routes).cycle();
                let from = &known
                    .nth(target as usize + attempt)
                    .expect("there is a route")
                    .start;
                let route = Route::new(&self.equations, from, seed.nth(attempt as u64))?;
                self.pool(
                    &mut points,
                    self.arrivals(&route.track_fibre(&slice, true, control)?, &slice),
                );
                if points.len() >= self.degree() {
                    break;
                }
            }
            if points.len() == self.degree() {
                routes.push(Route::new(&self.equations, &Fibre { slice, points }, seed)?);
            }
            if routes.len() == wanted {
                break;
            }
        }
        if routes.is_empty() {
            let cause = "the equations are too ill-conditioned, or too inexact, to move a slice along the variety";
            return Err(Error::Numerical(cause.into()));
        }
        Ok(Self {
            routes,
            ..self.clone()
        })
    }

    /// A point of a slice as a unit vector, with its error, if it is on the variety.
    pub(crate) fn settled(
        &self,
        point: &[Complex64],
        error: f64,
        slice: &[Complex64],
    ) -> Option<(Vector, f64)> {
        let Some((polisher, limit)) = &self.inexact else {
            return Some((unit(point), error));
        };
        let (z, disagreement) = polisher.polish(point, slice)?;
        (disagreement <= *limit).then_some((z, POLISHED))
    }

    /// The distinct ends of the paths that arrived on the variety.
    pub(crate) fn arrivals<T: Copy + Into<Complex64>>(
        &self,
        paths: &[Path],
        slice: &[T],
    ) -> Vec<Vector> {
        let slice: Vector = self
            .inexact
            .iter()
            .flat_map(|_| slice)
            .map(|&a| a.into())
            .collect();
        let regular = paths
            .iter()
            .filter(|path| path.status == PathStatus::Regular);
        let mut ends: Vec<(Vector, f64)> = Vec::with_capacity(paths.len());
        for (z, error) in
            regular.filter_map(|path| self.settled(&path.point, path.accuracy, &slice))
        {
            if ends
                .iter()
                .all(|(w, other)| gap(w, &z) > SAME + 10.0 * (error + other))
            {
                ends.push((z, error));
            }
        }
        ends.into_iter().map(|(z, _)| z).collect()
    }

    /// Adds the points that are new. Each known point stands for at most one of them.
    pub(crate) fn pool(&self, known: &mut Vec<Vector>, found: Vec<Vector>) {
        let mut free: Vec<_> = (0..known.len()).collect();
        for z in found {
            let gaps = free.iter().map(|&k| gap(&known[k], &z)).enumerate();
            match gaps
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|(_, gap)| *gap <= SCATTER)
            {
                Some((place, _)) => _ = free.swap_remove(place),
                None => known.push(z),
            }
        }
    }

    /// All points of each slice; `None` where the routes together did not find them.
    pub(crate) fn fibres(
        &self,
        slices: &[&[f64]],
        control: &Control,
    ) -> Result<Vec<Option<Vec<End>>>> {
        let degree = self.degree();
        let (mut fibres, mut pools) = (vec![None; slices.len()], vec![Vec::new(); slices.len()]);
        for attempt in 0..=self.routes.len() {
            let open: Vec<_> = (0..slices.len()).filter(|&k| fibres[k].is_none()).collect();
            if open.is_empty() {
                break;
            }
            let targets: Vec<_> = open.iter().map(|&k| slices[k]).collect();
            let caution = if self.inexact.is_some() {
                0
            } else {
                attempt.min(3) as u32
            };
            let route = &self.routes[attempt % self.routes.len()];
            let paths = route.track(&targets, &|_| 0..degree, caution, control)?;
            for (&k, paths) in open.iter().zip(paths.chunks_exact(degree)) {
                let ends = self.arrivals(paths, slices[k]);
                let excused = || (attempt > 0).then(|| self.excusing(paths, slices[k]))?;
                fibres[k] = self.whole(&ends).or_else(excused).or_else(|| {
                    let (pool, mirrored) =
                        (&mut pools[k], ends.iter().map(|z| conjugate(z)).collect());
                    self.pool(pool, ends);
                    self.pool(pool, mirrored);
                    let fibre = self.whole(pool);
                    if pool.len() >= degree {
                        pool.clear();
                    }
                    fibre
                });
            }
        }
        Ok(fibres)
    }

    /// Point number `picks[k]` of each slice k, at the cost of one path.
    pub(crate) fn picked(
        &self,
        slices: &[&[f64]],
        picks: &[usize],
        control: &Control,
    ) -> Result<Vec<Option<End>>> {
        let paths = self.routes[0].track(slices, &|k| picks[k]..picks[k] + 1, 0, control)?;
        let end = |z: Vector| End::new(&z, gap(&z, &conjugate(&z)) <= SCATTER);
        let mut ends: Vec<_> = paths
            .chunks(1)
            .zip(slices)
            .map(|(path, slice)| self.arrivals(path, slice).pop().map(end))
            .collect();
        let open: Vec<_> = (0..slices.len()).filter(|&k| ends[k].is_none()).collect();
        let targets: Vec<_> = open.iter().map(|&k| slices[k]).collect();
        for (k, fibre) in open.into_iter().zip(self.fibres(&targets, control)?) {
            // Points that were hard to reach come last in a pooled fibre, so one of those stands in.
            ends[k] = fibre.and_then(|mut fibre| fibre.pop());
        }
        Ok(ends)
    }

    fn whole(&self, ends: &[Vector]) -> Option<Vec<End>> {
        (ends.len() == self.degree()).then(|| paired(ends))?
    }

    /// The fibre, if its only trouble is with points that cannot count: those far from real, or far
    /// outside the window. Near a singular point at infinity they cannot be told apart, nor need they be.
    fn excusing(&self, paths: &[Path], slice: &[f64]) -> Option<Vec<End>> {
        let is_idle = |path: &Path| {
            let z = unit(&path.point);
            let miss = |form: &[f64]| {
                z.iter()
                    .zip(form)
                    .map(|(z, a)| z * a)
                    .sum::<Complex64>()
                    .norm()
                    / norm(form)
            };
            let miss = slice.chunks_exact(z.len()).map(miss).fold(0.0, f64::max);
            // A path that stopped short can still move by about the root of its miss, at a tangency.
            gap(&z, &conjugate(&z)) > FAR_FROM_REAL + 5.0 * miss.sqrt()
                || (miss <= ON_SLICE && z[z.len() - 1].norm() < self.horizon)
        };
        let (idle, rest): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(is_idle);
        let ends = self.arrivals(&rest, slice);
        // A path that strayed from inexact equations looks idle, but may have been a real point's.
        let mut fibre =
            (self.inexact.is_none() && ends.len() == rest.len()).then(|| paired(&ends))??;
        fibre.extend(idle.iter().map(|path| End::new(&unit(&path.point), false)));
        Some(fibre)
    }
}
