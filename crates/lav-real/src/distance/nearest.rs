//! Nearest points and the Euclidean distance degree.
//!
//! The critical points of the distance from u solve G(x) = 0 and x − u = J_G(x)ᵀλ, for as many
//! equations G as the codimension. Their number for a generic u is the distance degree (Draisma,
//! Horobeţ, Ottaviani, Sturmfels and Thomas, *The Euclidean distance degree of an algebraic
//! variety*). They are found once, and moved to each real u by parameter homotopy.

use std::sync::atomic::{AtomicU64, Ordering};

use lav_core::numeric::norm;
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Error, PointCloud, Result, ensure};
use lav_homotopy::{ParameterHomotopy, PathStatus};
use lav_poly::{Complex64, Polynomial, System};

use super::tuning::{RESOLUTION, SLOPE, TIE};
use crate::RealVariety;
use crate::distance::project::outer_like;
use crate::local::dense::{difference, distance};
use crate::local::manifold::{Manifold, Site};
use crate::local::singular::singular_points;
use crate::slice::witness::{
    Effort, Vector, complexified, gaussian, misfit, numbered, real_part, squared_up,
};

/// The real point of a variety that is nearest to a given point.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Nearest {
    /// The point; one of them, if there are several.
    pub point: Vec<f64>,
    /// The distance to it, as an angle if projective.
    pub distance: f64,
    /// The regular real critical points of the distance that were found, nearest first.
    pub critical_points: Vec<Vec<f64>>,
    /// Whether every complex critical point was accounted for. If not, `distance` is an upper bound.
    /// That is so at a centre of curvature, where critical points merge.
    pub complete: bool,
}

/// Solves the critical equations of the distance to a [`RealVariety`].
#[derive(Debug, Clone)]
#[must_use]
pub struct DistanceSolver {
    effort: Effort,
}

impl Default for DistanceSolver {
    fn default() -> Self {
        Self {
            effort: Effort::new(50_000),
        }
    }
}

/// The critical points of the distance from one generic point, ready to be moved to any other.
#[derive(Clone)]
pub struct CriticalPoints<'a> {
    variety: &'a RealVariety,
    homotopy: Option<ParameterHomotopy>,
    from: Vector,
    /// Each is x, then λ.
    starts: Vec<Vector>,
    failed_paths: usize,
    singular: Vec<Vec<f64>>,
    effort: Effort,
}

impl DistanceSolver {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses critical equations that take more paths than this (50,000).
    pub fn max_paths(mut self, paths: u64) -> Self {
        self.effort.max_paths = paths;
        self
    }

    crate::seed_and_control!(effort);

    /// The critical points for a generic point. A projective variety stands for its affine cone.
    pub fn solve<'a>(&self, variety: &'a RealVariety) -> Result<CriticalPoints<'a>> {
        let (manifold, Effort { seed, control, .. }) = (&variety.manifold, &self.effort);
        let (width, random) = (manifold.width(), &mut seed.derive("distance").stream(0));
        let sites: Vec<_> = variety
            .survey
            .points
            .iter()
            .map(|p| manifold.site(p.clone()))
            .collect();
        let mut critical = CriticalPoints {
            variety,
            homotopy: None,
            from: gaussian(random, width),
            starts: Vec::new(),
            failed_paths: 0,
            singular: singular_points(manifold, (&sites, &[]), &variety.ball(), *seed, control)?,
            effort: self.effort.clone(),
        };
        if variety.slicer.is_none() {
            return Ok(critical);
        }
        let sphere = usize::from(manifold.projective);
        let (equations, rank) = (
            &manifold.equations[..manifold.equations.len() - sphere],
            manifold.rank() - sphere,
        );
        let square = squared_up(complexified(equations), rank, |n| gaussian(random, n));
        let unknowns = width + rank;
        let fixed = lagrange(&square, width, unknowns, |i| {
            Polynomial::constant(unknowns, critical.from[i])
        });
        let solutions = self.effort.solve(unknowns, fixed)?;
        let on_variety = |z: &Vector| misfit(equations, &z[..width]) <= 10.0 * manifold.tolerance;
        let simple = solutions
            .solutions
            .into_iter()
            .filter(|s| s.multiplicity == 1);
        critical.starts = simple.map(|s| s.point).filter(on_variety).collect();
        critical.failed_paths = solutions.paths.failed;
        let total = unknowns + width;
        let free = lagrange(&square, width, total, |i| {
            Polynomial::variable(total, unknowns + i)
        });
        let homotopy = ParameterHomotopy::new(&System::new(numbered(total), free)?, unknowns)?;
        critical.homotopy = Some(homotopy.control(control.clone()));
        Ok(critical)
    }
}

/// G = 0 and x − u − J_Gᵀλ = 0 in `total` variables, x first and λ next, with uᵢ = `target(i)`.
fn lagrange(
    square: &[Polynomial<Complex64>],
    width: usize,
    total: usize,
    target: impl Fn(usize) -> Polynomial<Complex64>,
) -> Vec<Polynomial<Complex64>> {
    let places: Vec<_> = (0..width).collect();
    let mut system: Vec<_> = square
        .iter()
        .map(|g| g.relabelled(total, &places))
        .collect();
    for i in 0..width {
        let pull = |k: usize| &Polynomial::variable(total, width + k) * &system[k].derivative(i);
        let offset = &Polynomial::variable(total, i) - &target(i);
        let balance = (0..square.len()).fold(offset, |sum, k| &sum - &pull(k));
        system.push(balance);
    }
    system
}

impl CriticalPoints<'_> {
    /// The Euclidean distance degree; only a lower bound if paths failed.
    pub fn degree(&self) -> usize {
        self.starts.len()
    }

    /// Paths that failed while the critical points were found.
    pub fn failed_paths(&self) -> usize {
        self.failed_paths
    }

    /// The nearest real point to each point, on the whole variety; `None` if there is no real point.
    pub fn nearest(&self, points: &PointCloud) -> Result<Option<Vec<Nearest>>> {
        let (manifold, control) = (&self.variety.manifold, &self.effort.control);
        let (given, width) = (points.width(), manifold.width());
        ensure!(
            given == width,
            "the points have {given} coordinates, but the system has {width} variables"
        );
        let done = AtomicU64::new(0);
        let one = |index| {
            let nearest = self
                .nearest_to(points.point(index))
                .map_err(|e| e.at(format!("point {}", index + 1)));
            control.check()?;
            control.report(
                "nearest points",
                done.fetch_add(1, Ordering::Relaxed) + 1,
                points.len() as u64,
            );
            nearest
        };
        (0..points.len()).par_map(one).collect()
    }

    fn nearest_to(&self, point: &[f64]) -> Result<Option<Nearest>> {
        let (manifold, surveyed) = (&self.variety.manifold, &self.variety.survey.points);
        let target = manifold.inner(point);
        ensure!(
            !manifold.projective || norm(&target) > 0.0,
            "the zero vector is not in projective space"
        );
        if !norm(&target).powi(2).is_finite() {
            return Err(Error::Invalid(
                "too far from the variety for floating point".into(),
            ));
        }
        let gap = |p: &[f64]| manifold.separation(p, &target);
        let (mut critical, complete) = self.real_critical_points(&target)?;
        critical.arrange_by(|a, b| gap(&a.point).total_cmp(&gap(&b.point)));
        // Local descent stands in where paths were lost, and reaches a locus of singular points.
        let closest = surveyed.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let starts = [Some(&target), closest]
            .into_iter()
            .flatten()
            .filter_map(|p| manifold.land(p));
        let feet: Vec<_> = starts
            .map(|site| manifold.foot(site, &target).point)
            .collect();
        let others = self.singular.iter().chain(&feet);
        let mut best = critical.first().map(|site| &site.point);
        for other in others {
            if best.is_none_or(|best| gap(other) < gap(best) * (1.0 - TIE)) {
                best = Some(other);
            }
        }
        Ok(best.map(|best| Nearest {
            point: outer_like(manifold, best, point),
            distance: manifold.length(gap(best)),
            critical_points: critical
                .iter()
                .map(|site| outer_like(manifold, &site.point, point))
                .collect(),
            complete,
        }))
    }

    fn real_critical_points(&self, target: &[f64]) -> Result<(Vec<Site>, bool)> {
        let (Some(homotopy), manifold) = (&self.homotopy, &self.variety.manifold) else {
            return Ok((Vec::new(), true));
        };
        let to: Vector = target.iter().map(|&x| x.into()).collect();
        let paths = homotopy.track_distinct(&self.starts, &self.from, &to)?;
        let complete =
            self.failed_paths == 0 && paths.iter().all(|p| p.status == PathStatus::Regular);
        let mut sites: Vec<Site> = Vec::new();
        for path in &paths {
            let real = real_part(
                &path.point[..manifold.width()],
                RESOLUTION.max(10.0 * manifold.tolerance),
            );
            let site = real.and_then(|x| manifold.land_regular(&on_sphere(manifold, x)));
            let is_critical = |site: &Site| {
                let pull = difference(target, &site.point);
                norm(&site.along(pull))
                    <= SLOPE.max(30.0 * manifold.tolerance) * (1.0 + norm(target))
            };
            let is_new = |site: &Site| {
                sites
                    .iter()
                    .all(|s| distance(&s.point, &site.point) > RESOLUTION)
            };
            sites.extend(site.filter(is_critical).filter(is_new));
        }
        Ok((sites, complete))
    }
}

fn on_sphere(manifold: &Manifold, point: Vec<f64>) -> Vec<f64> {
    if manifold.projective {
        manifold.inner(&point)
    } else {
        point
    }
}

impl std::fmt::Debug for CriticalPoints<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CriticalPoints")
            .field("degree", &self.degree())
            .finish_non_exhaustive()
    }
}
