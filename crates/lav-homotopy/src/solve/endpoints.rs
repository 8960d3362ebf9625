//! The distinct points at which paths end.

use std::collections::BTreeMap;

use lav_core::sort::Arrange;
use lav_poly::Complex64;

use super::target::Target;
use super::tuning::{BEST_LOOP_ERROR, INDISTINCT, NOISE_BITS, SIGNIFICANT};
use crate::points::{clusters, weights};
use crate::precise::{Limit, Outcome, gap, shadow};
use crate::program::Term;
use crate::tracker::{ERROR_MARGIN, Path};

/// What an endpoint is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// An isolated solution of this multiplicity.
    Isolated(usize),
    NotIsolated,
    /// A solution too singular to test.
    Undecided,
    /// It solves only the combinations of the equations.
    Extraneous,
    /// It lies among roots that the arithmetic cannot tell apart, or other paths to it were lost.
    Unresolved,
}

/// The paths that end at one point.
#[derive(Debug)]
pub(super) struct Endpoint {
    /// Their numbers, the most accurate first.
    pub paths: Vec<usize>,
    /// The point, if it is known in arbitrary precision.
    pub precise: Option<Limit>,
    pub singular: bool,
    pub verdict: Option<Verdict>,
}

/// How far the end of a path may be from its true place.
pub(super) fn radius(target: &Target, path: &Path) -> f64 {
    let least = BEST_LOOP_ERROR[usize::from(target.exact.is_none())];
    ERROR_MARGIN
        * if path.is_regular() {
            path.accuracy
        } else {
            path.accuracy.max(least)
        }
}

/// The distinct finite ends of the paths.
pub(super) fn in_double(target: &Target, paths: &[Path]) -> Vec<Endpoint> {
    let finite: Vec<_> = (0..paths.len()).filter(|&i| paths[i].is_finite()).collect();
    let points: Vec<_> = finite.iter().map(|&i| &paths[i].point[..]).collect();
    let radii: Vec<_> = finite.iter().map(|&i| radius(target, &paths[i])).collect();
    let endpoint = |mut members: Vec<usize>| {
        members.iter_mut().for_each(|k| *k = finite[*k]);
        members.arrange_by(|&a, &b| paths[a].accuracy.total_cmp(&paths[b].accuracy));
        Endpoint {
            singular: members.len() > 1 || !paths[members[0]].is_regular(),
            paths: members,
            precise: None,
            verdict: None,
        }
    };
    clusters(&points, &radii)
        .into_iter()
        .map(endpoint)
        .collect()
}

/// The distinct finite ends of the paths that were followed in arbitrary precision.
pub(super) fn in_full(outcomes: &BTreeMap<usize, Outcome>) -> Vec<Endpoint> {
    let mut limits: Vec<_> = (outcomes.iter())
        .filter_map(|(&path, outcome)| match outcome {
            Outcome::Finite(limit) => Some((path, limit)),
            _ => None,
        })
        .collect();
    limits.arrange_by(|a, b| a.1.error.total_cmp(&b.1.error));
    let shadows: Vec<_> = limits
        .iter()
        .map(|(_, limit)| shadow(&limit.point))
        .collect();
    let shadows: Vec<_> = shadows.iter().map(Vec::as_slice).collect();
    let mut endpoints = Vec::<Endpoint>::new();
    for cluster in clusters(&shadows, &vec![INDISTINCT; shadows.len()]) {
        let first = endpoints.len();
        for (path, limit) in cluster.into_iter().map(|k| limits[k]) {
            let is_here =
                |known: &Limit| gap(&known.point, &limit.point) <= limit.error + NOISE_BITS;
            match endpoints[first..]
                .iter_mut()
                .find(|e| e.precise.as_ref().is_some_and(is_here))
            {
                Some(endpoint) => endpoint.paths.push(path),
                None => endpoints.push(Endpoint {
                    paths: vec![path],
                    singular: limit.condition.is_none(),
                    precise: Some(limit.clone()),
                    verdict: None,
                }),
            }
        }
    }
    endpoints
}

/// Sets the coordinates of a simple root of a square system to zero that are provably so. False if
/// double precision leaves open whether another is zero, or whether the root is real.
///
/// If as many equations as there are vague coordinates vanish identically with them, the other
/// equations have a root next to this one, which must be this one. And if the coefficients are `real`,
/// a simple root is real once it is nearer to its conjugate than another root can be.
pub(crate) fn settle_zeros(
    polynomials: &[Vec<Term>],
    real: bool,
    point: &mut [Complex64],
    error: f64,
) -> bool {
    let floors: Vec<_> = weights(point)
        .map(|weight| SIGNIFICANT * error * weight)
        .collect();
    if !real
        && point
            .iter()
            .zip(&floors)
            .all(|(x, &floor)| x.im.abs() <= floor)
    {
        return false;
    }
    let vague: Vec<_> = (0..point.len())
        .filter(|&i| point[i].l1_norm() <= floors[i])
        .collect();
    let is_vague = |&(i, _): &(u32, u32)| vague.contains(&(i as usize));
    let vanishes = |terms: &&Vec<Term>| terms.iter().all(|term| term.factors.iter().any(is_vague));
    let are_zero = vague.is_empty() || polynomials.iter().filter(vanishes).count() == vague.len();
    if are_zero {
        vague.iter().for_each(|&i| point[i] = Complex64::ZERO);
    }
    are_zero
}
