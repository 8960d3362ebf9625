//! Paths on the variety along which the height falls or rises, from one critical point to another.
//!
//! A step is a tangent move and Gauss–Newton back. It is taken only if the Jacobian stays nearly the
//! same all along it, which it cannot do on the way to another sheet. Across a gap of width g that
//! allows steps of about √g.

use lav_core::numeric::{dot, norm, normalize};
use lav_core::{Control, Result};

use super::critical::{CriticalSet, inconsistent};
use super::tuning::{APPROACH, CORRECTIONS, MOST_CHANGE, MOST_STEPS, STEP_GROWTH};
use crate::local::dense::{Inverse, add_scaled, distance, moved};
use crate::local::manifold::{Manifold, Site};

/// Where a path ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum End {
    Critical(usize),
    Singular(usize),
    /// It leaves the ball, or runs to infinity.
    Ceiling,
}

/// Where a path begins.
pub(super) struct Departure<'a> {
    pub site: &'a Site,
    /// The critical point that is left, if it is one.
    pub from: Option<usize>,
    /// A unit tangent.
    pub heading: Vec<f64>,
    /// 1 to rise, −1 to fall.
    pub sense: f64,
    /// The length of the first step.
    pub length: f64,
}

/// The Frobenius norm of J₀⁺(J − J₀).
fn change(from: &Site, inverse: &Inverse, to: &Site) -> f64 {
    let column = |j: usize| {
        let rows = from.jacobian.iter().zip(to.jacobian.iter());
        let moved = inverse.solve(&mut rows.map(|(old, new)| new[j] - old[j]).collect::<Vec<_>>());
        dot(&moved, &moved)
    };
    (0..from.point.len()).map(column).sum::<f64>().sqrt()
}

/// The end of a step, and the largest change of the Jacobian on the way; `None` if that is too much.
fn advance(manifold: &Manifold, from: &Site, length: f64, heading: &[f64]) -> Option<(Site, f64)> {
    let inverse = Inverse::new(&from.jacobian, &from.normals);
    let small = |to: &Site| Some(change(from, &inverse, to)).filter(|&c| c <= MOST_CHANGE);
    let target = moved(&from.point, length, heading);
    let ahead = small(&manifold.site(target.clone()))?;
    let halfway = small(&manifold.site(moved(&from.point, 0.5 * length, heading)))?;
    let (site, on_variety) = manifold.approach_within(&target, CORRECTIONS);
    let near = distance(&site.point, &target) <= MOST_CHANGE * length + 4.0 * site.blur();
    let most = small(&site)?.max(ahead).max(halfway);
    (on_variety && near).then_some((site, most))
}

impl<'a> CriticalSet<'a> {
    /// The departure from a critical point along an axis, forwards or backwards.
    pub(super) fn departure(&self, from: usize, axis: usize, side: f64) -> Departure<'_> {
        let point = &self.points[from];
        Departure {
            site: &point.site,
            from: Some(from),
            heading: point.axes[axis].iter().map(|x| side * x).collect(),
            sense: if axis < point.index { -1.0 } else { 1.0 },
            length: point.radius,
        }
    }

    /// Follows a path to its end, and shows `visit` each point after the first.
    pub(super) fn follow(
        &self,
        departure: Departure<'_>,
        control: &Control,
        mut visit: impl FnMut(&Site),
    ) -> Result<End> {
        let Departure {
            site,
            from,
            mut heading,
            sense,
            mut length,
        } = departure;
        let (manifold, mut site, mut started) = (&self.stratum.manifold, site.clone(), false);
        let slope = |site: &Site, heading: &[f64]| {
            sense * dot(&site.along(self.height.gradient(&site.point)), heading)
        };
        for _ in 0..MOST_STEPS {
            control.check()?;
            if started || from.is_none() {
                if let Some(end) = self.arrival(&site, from, sense) {
                    return Ok(end);
                }
                length = length.min(self.longest_step(&site));
            }
            let mut step = length;
            if started && manifold.dimension > 1 {
                heading = self.newton_heading(&site, sense, length)?;
                step = normalize(&mut heading);
            }
            if step.is_nan() || step <= site.blur() {
                break;
            }
            // Slopes show the change of height more sharply than levels do.
            let gains = |next: &Site| {
                manifold.dimension == 1 || slope(&site, &heading) + slope(next, &heading) > 0.0
            };
            let Some((next, change)) =
                advance(manifold, &site, step, &heading).filter(|n| gains(&n.0))
            else {
                length = 0.4 * step;
                continue;
            };
            let growth = (MOST_CHANGE / (1.5 * change)).min(STEP_GROWTH);
            length = (growth * length).min(2.0 * STEP_GROWTH * step);
            (site, started) = (next, true);
            heading = site.along(heading);
            normalize(&mut heading);
            visit(&site);
            let blur = norm(&self.height.gradient(&site.point))
                * manifold.tolerance.max(site.blur().sqrt());
            if manifold.dimension == 1
                && slope(&site, &heading) < -blur
                && self.arrival(&site, from, sense).is_none()
            {
                return Err(inconsistent(
                    "a path turned at a critical point that was not found",
                ));
            }
        }
        Err(inconsistent("a path between critical points stalled"))
    }

    fn arrival(&self, site: &Site, from: Option<usize>, sense: f64) -> Option<End> {
        let manifold = &self.stratum.manifold;
        if sense > 0.0 && self.height.level(&site.point) > self.ceiling {
            return Some(End::Ceiling);
        }
        let index = if sense > 0.0 { manifold.dimension } else { 0 };
        let reached = |&i: &usize| {
            let point = &self.points[i];
            point.index == index
                && Some(i) != from
                && manifold.separation(&point.site.point, &site.point) <= point.radius
        };
        let critical = (0..self.points.len()).find(reached).map(End::Critical);
        critical.or_else(|| self.absorber(site).map(End::Singular))
    }

    fn longest_step(&self, site: &Site) -> f64 {
        let manifold = &self.stratum.manifold;
        let allowed = self.points.iter().map(|point| {
            let gap = manifold.separation(&point.site.point, &site.point);
            APPROACH * gap.max(point.radius)
        });
        allowed.fold(0.5 * (1.0 + norm(&site.point)), f64::min)
    }

    /// Newton's step with the Hessian's eigenvalues made positive, damped to at most `length`. It
    /// leaves saddles, and does not zigzag along a thin tube as the gradient does.
    fn newton_heading(&self, site: &Site, sense: f64, length: f64) -> Result<Vec<f64>> {
        let gradient = site.along(self.height.gradient(&site.point));
        let (damping, mut step) = (norm(&gradient) / length, vec![0.0; gradient.len()]);
        for (value, axis) in self.height.hessian(&self.stratum.manifold, site)? {
            add_scaled(
                &mut step,
                sense * dot(&axis, &gradient) / value.abs().max(damping),
                &axis,
            );
        }
        Ok(step)
    }
}
