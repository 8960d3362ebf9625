//! The real critical points of a height with their indices, and the singular points.

use lav_core::numeric::{dot, norm};
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Error, Result};

use super::continuation::Ending;
use super::errors::hessian_norm;
use super::height::Height;
use super::lagrange::{Reduced, Root};
use super::singular::{self, SingularPoint};
use super::stratum::Stratum;
use super::tuning::{CAPTURE, NEWTON_STEPS, REAL, ROUGH};
use crate::local::dense::add_scaled;
use crate::local::manifold::Site;
use crate::slice::witness::Effort;

#[derive(Debug, Clone)]
pub(super) struct CriticalPoint {
    pub site: Site,
    /// The number of directions in which the height falls.
    pub index: usize,
    /// The Hessian's unit eigenvectors, those directions first.
    pub axes: Vec<Vec<f64>>,
    /// Within this distance the variety is one disc, with no other critical point.
    pub radius: f64,
}

pub(super) struct CriticalSet<'a> {
    pub stratum: &'a Stratum,
    pub height: Height,
    /// Those below the ceiling, lowest first.
    pub points: Vec<CriticalPoint>,
    /// Those below the ceiling.
    pub singular: Vec<SingularPoint>,
    /// The level of the ball's rim, or one above which nothing changes any more.
    pub ceiling: f64,
    pub paths: usize,
    pub failed_paths: usize,
}

pub(super) fn inconsistent(what: &str) -> Error {
    Error::Numerical(what.into())
}

impl<'a> CriticalSet<'a> {
    pub(super) fn solve(stratum: &'a Stratum, height: Height, effort: &Effort) -> Result<Self> {
        let found = Reduced::new(&stratum.manifold, effort)?.critical_points(&height)?;
        let (singular, led) = singular::find(stratum, &found.roots, &effort.control)?;
        let mut set = Self {
            singular,
            points: Vec::new(),
            ceiling: height
                .rim
                .map_or(f64::INFINITY, |[low, high]| low.midpoint(high)),
            paths: found.paths,
            failed_paths: found.failed,
            stratum,
            height,
        };
        let unexplained = found
            .roots
            .iter()
            .zip(led)
            .filter(|(root, led)| !led && set.may_hide(root));
        set.failed_paths += unexplained.count();
        // Along a singular curve the other solutions mean nothing, and no route needs them.
        let wanted = stratum.dimension() == 1
            || set
                .singular
                .iter()
                .all(|s| s.isolated || !set.is_inside(&s.site.point));
        if wanted {
            let points = found.roots.iter().par_map(|root| set.regular(root));
            for point in points.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
                set.insert(point);
            }
        }
        set.measure_radii();
        set.cut_at_ceiling()?;
        Ok(set)
    }

    fn is_inside(&self, point: &[f64]) -> bool {
        self.height
            .rim
            .is_none_or(|[_, high]| self.height.level(point) <= high)
    }

    /// Whether a root that led to no singular point may stand for real critical points that were not resolved.
    fn may_hide(&self, root: &Root) -> bool {
        let manifold = &self.stratum.manifold;
        // Combinations of redundant equations have multiple solutions at regular points.
        let redundant = manifold.equations.len() > manifold.rank();
        self.is_inside(&root.point)
            && match root.ending {
                Ending::Simple => false,
                Ending::Multiple => !redundant && root.imaginary <= ROUGH,
                Ending::Stalled => root.misfit <= ROUGH.max(manifold.tolerance),
            }
    }

    /// The singular point whose neighbourhood holds the site.
    pub(super) fn absorber(&self, site: &Site) -> Option<usize> {
        (self.singular.iter()).position(|singular| singular.absorbs(self.stratum, site))
    }

    /// The regular real critical point that a root stands for, if any.
    fn regular(&self, root: &Root) -> Result<Option<CriticalPoint>> {
        let manifold = &self.stratum.manifold;
        let site = if !manifold.is_exact() {
            self.newton(&root.point)
        } else {
            (root.is_regular() && self.is_inside(&root.point))
                .then(|| manifold.site(root.point.clone()))
        };
        let site = site.filter(|site| !self.stratum.is_covered(site));
        let Some(site) = site.filter(|site| self.absorber(site).is_none()) else {
            return Ok(None);
        };
        let axes = self.height.hessian(manifold, &site)?;
        Ok(Some(CriticalPoint {
            index: axes.partition_point(|axis| axis.0 < 0.0),
            axes: axes.into_iter().map(|axis| axis.1).collect(),
            radius: 0.0,
            site,
        }))
    }

    /// Newton's method on the least-squares zeros of inexact equations, from which the critical
    /// points of their combinations are a little off.
    fn newton(&self, start: &[f64]) -> Option<Site> {
        let manifold = &self.stratum.manifold;
        let mut site = manifold.land_regular(start)?;
        let mut last = f64::INFINITY;
        for _ in 0..NEWTON_STEPS {
            let (gradient, mut step) = (
                self.height.gradient(&site.point),
                vec![0.0; manifold.width()],
            );
            for (value, axis) in self.height.hessian(manifold, &site).ok()? {
                add_scaled(&mut step, -dot(&axis, &gradient) / value, &axis);
            }
            let length = norm(&step);
            if length <= REAL || length <= manifold.tolerance && length > 0.5 * last {
                return Some(site);
            }
            last = length;
            site = [1.0, 0.25, 0.05]
                .into_iter()
                .find_map(|share| manifold.slide(&site, share, &step))?;
        }
        None
    }

    /// Exact equations give each point once, but several roots lead to one point of inexact ones.
    fn insert(&mut self, point: CriticalPoint) {
        let manifold = &self.stratum.manifold;
        let same = |known: &CriticalPoint| {
            let gap = manifold.separation(&known.site.point, &point.site.point);
            known.index == point.index && gap <= REAL + 4.0 * manifold.tolerance
        };
        if manifold.is_exact() || !self.points.iter().any(same) {
            self.points.push(point);
        }
    }

    fn measure_radii(&mut self) {
        let manifold = &self.stratum.manifold;
        let sites = self
            .points
            .iter()
            .map(|p| &p.site)
            .chain(self.singular.iter().map(|s| &s.site));
        let all: Vec<_> = sites.map(|site| site.point.clone()).collect();
        for (i, point) in self.points.iter_mut().enumerate() {
            let others = (0..all.len()).filter(|&j| j != i);
            let nearest = others
                .map(|j| manifold.separation(&all[i], &all[j]))
                .fold(1.0 + norm(&all[i]), f64::min);
            let sheet = point.site.weakest / hessian_norm(manifold, &all[i]);
            point.radius = (CAPTURE[0] * nearest).min(CAPTURE[1] * sheet);
        }
    }

    fn cut_at_ceiling(&mut self) -> Result<()> {
        let level = |site: &Site| self.height.level(&site.point);
        let sites = self
            .points
            .iter()
            .map(|p| &p.site)
            .chain(self.singular.iter().map(|s| &s.site));
        let mut levels = sites.map(level);
        match self.height.rim {
            Some([low, high]) if levels.any(|level| (low..=high).contains(&level)) => {
                return Err(inconsistent(
                    "the sphere of the ball touches the variety or passes through a singular point; \
                     try another radius",
                ));
            }
            None if !self.stratum.manifold.projective => {
                self.ceiling = 2.0 * levels.fold(1.0, f64::max);
            }
            _ => {}
        }
        self.points
            .retain(|point| level(&point.site) < self.ceiling);
        self.singular
            .retain(|point| level(&point.site) < self.ceiling);
        self.points
            .arrange_by(|a, b| level(&a.site).total_cmp(&level(&b.site)));
        Ok(())
    }
}
