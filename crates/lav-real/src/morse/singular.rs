//! Real points at which the equations are singular, as far as their errors tell.
//!
//! A neck closes, or an oval is born, where a critical value of the equations passes through zero.
//! So the topology holds across the errors if no critical value is within its error of zero. Where
//! one is, the neighbourhood in which the sheets cannot be told apart is contracted to a point.

use lav_core::linalg::{Mat, right_svd, symmetric_eigenvalues};
use lav_core::numeric::{dot, max_abs, norm, normalize};
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Result};

use super::continuation::Ending;
use super::errors::hessian_norm;
use super::exact;
use super::lagrange::Root;
use super::stratum::Stratum;
use super::tuning::{LEAST_MAGNITUDE, SINGULAR_PATIENCE, SINGULAR_STEPS};
use crate::local::dense::moved;
use crate::local::manifold::Site;
use crate::local::singular::{RANK, singular_step};
use crate::thresholds::{FLAT_GRADIENT, NECK, NECK_SEARCH, WEAK_DIRECTION};

#[derive(Debug, Clone)]
pub(super) struct SingularPoint {
    pub site: Site,
    /// The largest value of an equation, over the critical points that it stands for.
    depth: f64,
    /// Its neighbourhood lies within this distance, half of that to the next singular point.
    pub radius: f64,
    /// Whether no other real point is near.
    pub isolated: bool,
    /// Whether exact arithmetic bears it out.
    pub confirmed: bool,
    /// About the width of the widest neck that the errors could hide.
    pub width: f64,
}

impl SingularPoint {
    /// Whether a site is in the neighbourhood that is contracted to this point.
    pub(super) fn absorbs(&self, stratum: &Stratum, site: &Site) -> bool {
        let manifold = &stratum.manifold;
        let neck = || self.depth * hessian_norm(manifold, &site.point) + self.site.weakest.powi(2);
        manifold.separation(&site.point, &self.site.point) <= self.radius
            && site.weakest.powi(2) <= NECK.get() * (neck() + self.depth.powi(2))
    }
}

/// The square of the gradient that the errors can leave at a singular point.
fn slack(stratum: &Stratum, site: &Site) -> f64 {
    let error = max_abs(&stratum.errors.bounds(&stratum.manifold, site));
    error * (hessian_norm(&stratum.manifold, &site.point) + error)
}

fn is_singular(stratum: &Stratum, site: &Site) -> bool {
    stratum.errors.admit(&stratum.manifold, site) && site.weakest.powi(2) <= slack(stratum, site)
}

/// Whether the gradient at a solution of the critical equations is as small as near a singular point.
fn is_promising(stratum: &Stratum, site: &Site) -> bool {
    site.weakest <= FLAT_GRADIENT.get() * site.magnitude.max(LEAST_MAGNITUDE)
        || site.weakest.powi(2) <= NECK_SEARCH.get() * slack(stratum, site)
}

/// A singular point close to a site. Errors break a singular curve up into a few critical points,
/// to which Gauss–Newton would slide along it, so directions as weak as the errors are left alone.
pub(super) fn beside(stratum: &Stratum, site: Site) -> Option<Site> {
    let error = max_abs(&stratum.errors.bounds(&stratum.manifold, &site));
    let cut = (error / hessian_norm(&stratum.manifold, &site.point)).sqrt();
    refined(stratum, site, cut.clamp(RANK, WEAK_DIRECTION.get()))
}

/// The singular point that Gauss–Newton reaches from a site.
fn refined(stratum: &Stratum, mut site: Site, cut: f64) -> Option<Site> {
    let manifold = &stratum.manifold;
    let defect = |site: &Site| site.weakest + max_abs(&site.values);
    let (mut best, mut record, mut idle) = (site.clone(), defect(&site), 0);
    for _ in 0..SINGULAR_STEPS {
        let Some((_, step)) = singular_step(manifold, &site, cut) else {
            break;
        };
        let (length, size) = (norm(&step), 1.0 + norm(&site.point));
        site = manifold.site(moved(&site.point, -(size / length).min(1.0), &step));
        idle += 1;
        if defect(&site) < 0.5 * record {
            (record, idle) = (defect(&site), 0);
        }
        // Once the value has settled, the gradient alone shows progress.
        if site.weakest < best.weakest && stratum.errors.admit(manifold, &site)
            || defect(&site) < defect(&best)
        {
            best = site.clone();
        }
        if idle > SINGULAR_PATIENCE || length <= f64::EPSILON * size {
            break;
        }
    }
    (is_singular(stratum, &best) && !stratum.is_covered(&best)).then_some(best)
}

/// Whether the segment between two singular points is singular all along.
fn are_one(stratum: &Stratum, a: &[f64], b: &[f64]) -> bool {
    let manifold = &stratum.manifold;
    let sign = if manifold.projective {
        dot(a, b).signum()
    } else {
        1.0
    };
    // Uneven shares, lest they fall on other singular points of a symmetric variety.
    [0.21, 0.47, 0.83].into_iter().all(|share| {
        let mix = |(a, b): (&f64, &f64)| (1.0 - share) * a + share * sign * b;
        let mut point: Vec<_> = a.iter().zip(b).map(mix).collect();
        if manifold.projective {
            normalize(&mut point);
        }
        is_singular(stratum, &manifold.site(point))
    })
}

/// The distinct singular points near the roots, and whether each root led to one.
pub(super) fn find(
    stratum: &Stratum,
    roots: &[Root],
    control: &Control,
) -> Result<(Vec<SingularPoint>, Vec<bool>)> {
    let manifold = &stratum.manifold;
    if manifold.rank() == usize::from(manifold.projective) {
        return Ok((Vec::new(), vec![false; roots.len()]));
    }
    let refine = |root: &Root| {
        let site = manifold.site(root.point.clone());
        let tried = root.ending != Ending::Simple || is_promising(stratum, &site);
        control
            .check()
            .map(|()| tried.then(|| refined(stratum, site, RANK))?)
    };
    let sites = roots.iter().par_map(refine).collect::<Result<Vec<_>>>()?;
    let led = sites.iter().map(Option::is_some).collect();
    let mut sites: Vec<_> = sites.into_iter().flatten().collect();
    sites.arrange_by(|a, b| a.weakest.total_cmp(&b.weakest));
    let mut found: Vec<SingularPoint> = Vec::new();
    for site in sites {
        let depth = max_abs(&site.values) + stratum.errors.rounding(&site);
        match (found.iter_mut()).find(|known| are_one(stratum, &known.site.point, &site.point)) {
            Some(known) => {
                known.depth = known.depth.max(depth);
                known.isolated &= examine(stratum, site, depth)?.isolated;
            }
            None => found.push(examine(stratum, site, depth)?),
        }
    }
    let points: Vec<_> = found.iter().map(|s| s.site.point.clone()).collect();
    for (i, singular) in found.iter_mut().enumerate() {
        let others = (0..points.len()).filter(|&j| j != i);
        let gaps = others.map(|j| manifold.separation(&points[i], &points[j]));
        singular.radius = 0.5 * gaps.fold(1.0, f64::min);
    }
    Ok((found, led))
}

/// With u the combination of the equations whose gradient vanishes, the point is isolated if the
/// Hessian of u·F is definite on the kernel of the Jacobian.
fn examine(stratum: &Stratum, site: Site, depth: f64) -> Result<SingularPoint> {
    let manifold = &stratum.manifold;
    let (width, count, last) = (manifold.width(), site.values.len(), manifold.rank() - 1);
    let jacobian = Mat::from_fn(count, width, |e, i| site.jacobian.row(e)[i]);
    let (_, right) = right_svd(jacobian.as_ref())?;
    let (_, left) = right_svd(jacobian.transpose())?;
    let (u, size) = (left.col_as_slice(last), width - last);
    let mut hessian = Mat::<f64>::zeros(size, size);
    manifold.hessians(&site.point, |[e, i, j], value| {
        for (a, b) in (0..size).flat_map(|a| (0..size).map(move |b| (a, b))) {
            hessian[(a, b)] += u[e] * value * right[(i, last + a)] * right[(j, last + b)];
        }
    });
    let values = symmetric_eigenvalues(hessian.as_ref())?;
    let error = max_abs(&stratum.errors.bounds(manifold, &site));
    // Cubic terms of about unit size overcome a quadratic one λ at a value of about λ³.
    let definite = values[0].max(-values[size - 1]).powi(3) > NECK.get() * error;
    let confirmed = exact::vanish(stratum, &site, (last..count).map(|k| left.col_as_slice(k)));
    Ok(SingularPoint {
        width: 2.0 * (2.0 * error / max_abs(&values).max(error.cbrt())).sqrt(),
        isolated: definite || manifold.dimension == 0,
        radius: 0.0,
        site,
        depth,
        confirmed,
    })
}
