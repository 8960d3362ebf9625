//! The extremes of curvature and the bottlenecks of a curve whose critical equations are too large.
//!
//! The critical points of one height, a far smaller system, lie on every connected component, and
//! paths between them trace the whole curve in steps over which the tangent turns by a few degrees.
//! Along it, a bottleneck is a pair of steps over which (p − q)·τ(p) and (p − q)·τ(q) both change sign.

use lav_core::numeric::{dot, normalize};
use lav_core::parallel::InParallel;
use lav_core::{Error, Result};

use super::bottleneck::Ends;
use super::critical::Critical;
use super::tuning::{CURVATURE_MARGIN, MOST_STEPS};
use crate::RealVariety;
use crate::local::dense::{difference, distance, moved};
use crate::local::manifold::Manifold;
use crate::morse::Stratum;
use crate::slice::witness::Effort;

/// One step along the curve.
struct Step {
    ends: Ends,
    /// Unit tangents, in the direction of travel.
    tangents: [Vec<f64>; 2],
    length: f64,
}

/// Starts for every candidate that can set the reach; `None` unless the whole curve was traced.
pub(super) fn candidates(variety: &RealVariety, effort: &Effort) -> Result<Option<Critical>> {
    let manifold = &variety.manifold;
    let arcs = match Stratum::of_variety(variety).arcs(effort) {
        Ok(Some(arcs)) if arcs.iter().map(Vec::len).sum::<usize>() <= MOST_STEPS => arcs,
        Ok(_) | Err(Error::Numerical(_) | Error::TooLarge(_)) => return Ok(None),
        Err(error) => return Err(error),
    };
    if manifold.equations.len() > manifold.rank() {
        // Redundant equations may have isolated real points too.
        match effort.solve(manifold.width(), manifold.equations.clone()) {
            Ok(found) if found.real().next().is_none() => {}
            Ok(_) | Err(Error::TooLarge(_)) => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    let curvature = |point: &Vec<f64>| manifold.curvature(&manifold.site(point.clone()));
    let curvatures: Vec<Vec<_>> = arcs
        .iter()
        .map(|arc| arc.iter().map(curvature).collect())
        .collect();
    let most = curvatures.iter().flatten().copied().fold(0.0, f64::max);
    let mut extremes = Vec::new();
    for (arc, values) in arcs.iter().zip(&curvatures) {
        for (k, &value) in values.iter().enumerate() {
            let neighbours = &values[k.saturating_sub(1)..values.len().min(k + 2)];
            if CURVATURE_MARGIN * value >= most && neighbours.iter().all(|&other| other <= value) {
                effort.control.check()?;
                let top = manifold.sharpest(
                    manifold.site(arc[k].clone()),
                    variety.ball().radius,
                    &|_| true,
                );
                extremes.push(top.point);
            }
        }
    }
    let steps: Vec<_> = arcs
        .iter()
        .flat_map(|arc| arc.windows(2))
        .map(|pair| Step::new(manifold, pair))
        .collect();
    let partners = |i: usize| {
        effort.control.check()?;
        let found = steps[..i]
            .iter()
            .filter_map(|other| steps[i].bottleneck(other, manifold, 2.0 / most));
        Ok(found.collect::<Vec<_>>())
    };
    let pairs = (0..steps.len())
        .par_map(partners)
        .collect::<Result<Vec<_>>>()?;
    Ok(Some(Critical {
        pairs: pairs.concat(),
        complete: true,
        extremes,
        ..Critical::default()
    }))
}

impl Step {
    fn new(manifold: &Manifold, pair: &[Vec<f64>]) -> Self {
        let chord = difference(&pair[1], &pair[0]);
        let tangent = |k: usize| {
            let mut tangent = manifold.site(pair[k].clone()).along(chord.clone());
            normalize(&mut tangent);
            tangent
        };
        Self {
            ends: [pair[0].clone(), pair[1].clone()],
            tangents: [0, 1].map(tangent),
            length: distance(&pair[0], &pair[1]),
        }
    }

    /// A start for a bottleneck between two steps, if they may have one of at most this width.
    fn bottleneck(&self, other: &Self, manifold: &Manifold, widest: f64) -> Option<Ends> {
        let opposite = manifold.projective && dot(&self.ends[0], &other.ends[0]) < 0.0;
        let sign = if opposite { -1.0 } else { 1.0 };
        let squares = self.ends[0]
            .iter()
            .zip(&other.ends[0])
            .map(|(p, q)| (p - sign * q).powi(2));
        if squares.sum::<f64>() > (widest + self.length + other.length).powi(2) {
            return None;
        }
        let corners = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(a, b)| {
            let chord = moved(&self.ends[a], -sign, &other.ends[b]);
            [
                dot(&chord, &self.tangents[a]),
                dot(&chord, &other.tangents[b]),
            ]
        });
        let changes =
            |k: usize| corners.iter().any(|c| c[k] > 0.0) && corners.iter().any(|c| c[k] < 0.0);
        let partner = || other.ends[0].iter().map(|q| sign * q).collect();
        (changes(0) && changes(1)).then(|| [self.ends[0].clone(), partner()])
    }
}
