//! Bottlenecks: pairs of distinct points whose connecting segment is normal at both ends.
//!
//! They are the critical points of ½|p − q|² on V × V. A scan of all pairs of a sample gives starts,
//! and Newton's method in tangent coordinates finishes them.

use lav_core::linalg::{Mat, symmetric_eigen};
use lav_core::numeric::{dot, norm};
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Result};

use super::tuning::{
    COLLAPSED, FLAT, HEIGHT_ERROR, LEAST_BEND, LENGTH_CLASSES, MOST_ITERATIONS, MOST_SLANT,
    POINT_ERROR, STARTS,
};
use crate::local::curvature::Shape;
use crate::local::dense::{Rows, add_scaled, difference, distance, moved};
use crate::local::manifold::{EXACT, Manifold, Site};

pub(super) type Ends = [Vec<f64>; 2];

/// What the pairs of a sample show.
pub(super) struct Scan {
    pub starts: Vec<Ends>,
    /// The least of Federer's quotients |u − v|² / 2·dist(u − v, T_v), each an upper bound on the reach.
    pub quotient: f64,
}

/// A score, lower being better, and the indices of a pair.
type Pick = (f64, usize, usize);

/// Scans the pairs of `sites`, which lie in a ball of `radius`.
pub(super) fn scan(
    manifold: &Manifold,
    sites: &[Site],
    radius: f64,
    control: &Control,
) -> Result<Scan> {
    let tangents: Vec<_> = sites.iter().par_map(Site::tangents).collect();
    let noise = if manifold.is_exact() {
        0.0
    } else {
        manifold.tolerance
    };
    let partners = |i: usize| {
        control.check()?;
        let mut picks = [(f64::INFINITY, i, i); LENGTH_CLASSES + 1];
        let mut chord = vec![0.0; manifold.width()];
        for (j, other) in sites.iter().enumerate() {
            let (p, q) = (&sites[i].point, &other.point);
            let sign = if manifold.projective {
                dot(p, q).signum()
            } else {
                1.0
            };
            (chord.iter_mut().zip(p.iter().zip(q))).for_each(|(c, (p, q))| *c = p - sign * q);
            let square = dot(&chord, &chord);
            let along = |rows: &Rows| rows.iter().map(|t| dot(t, &chord).powi(2)).sum::<f64>();
            let (here, there) = (along(&tangents[i]), along(&tangents[j]));
            // The height is lowered by its error, so that the quotient stays an upper bound.
            let error = 10.0 * (sites[i].blur() + other.blur())
                + noise
                + HEIGHT_ERROR * square.sqrt()
                + POINT_ERROR;
            let height = (square - here).max(0.0).sqrt() - error;
            if height > 0.0 {
                let class = (4.0 * radius * radius / square)
                    .log2()
                    .clamp(0.0, LENGTH_CLASSES as f64 - 1.0);
                for (slot, score) in [
                    (LENGTH_CLASSES, 0.5 * square / height),
                    (class as usize, (here + there) / square),
                ] {
                    if score < picks[slot].0 {
                        picks[slot] = (score, i, j);
                    }
                }
            }
        }
        Ok(picks)
    };
    let picks = (0..sites.len())
        .par_map(partners)
        .collect::<Result<Vec<_>>>()?;
    let best = |slot: usize, count: usize, keep: &dyn Fn(&Pick) -> bool| {
        let mut all: Vec<Pick> = picks.iter().map(|row| row[slot]).filter(keep).collect();
        all.arrange_by(|a, b| a.0.total_cmp(&b.0));
        all.truncate(count);
        all
    };
    let quotient = best(LENGTH_CLASSES, 1, &|_| true)
        .first()
        .map_or(f64::INFINITY, |pick| pick.0);
    // A chord much shorter than its ball is a sign of curvature, not of a bottleneck.
    let crosses =
        |&(score, i, j): &Pick| manifold.separation(&sites[i].point, &sites[j].point) > 0.5 * score;
    let mut chosen = best(LENGTH_CLASSES, STARTS, &crosses);
    for class in 0..LENGTH_CLASSES {
        chosen.extend(best(class, STARTS / 4, &|pick| pick.0 < 1.0));
    }
    let ends = |&(_, i, j): &Pick| {
        let (p, q) = (&sites[i].point, &sites[j].point);
        let flip = manifold.projective && dot(p, q) < 0.0;
        [p.clone(), if flip { moved(q, -2.0, q) } else { q.clone() }]
    };
    let starts = chosen.iter().map(ends).collect();
    Ok(Scan { starts, quotient })
}

/// The bottleneck that Newton's method reaches from a pair, if any.
pub(super) fn refine(manifold: &Manifold, start: &Ends) -> Option<Ends> {
    let mut sites = [
        manifold.land_regular(&start[0])?,
        manifold.land_regular(&start[1])?,
    ];
    let least = COLLAPSED * distance(&start[0], &start[1]) + EXACT;
    let d = manifold.dimension;
    for _ in 0..MOST_ITERATIONS {
        let chords = [0, 1].map(|k| difference(&sites[k].point, &sites[1 - k].point));
        let width = norm(&chords[0]);
        if manifold.separation(&sites[0].point, &sites[1].point) < least {
            return None;
        }
        let shapes = [0, 1].map(|k| Shape::at(manifold, &sites[k]));
        let gradient = [0, 1]
            .map(|k| shapes[k].tangents.times(&chords[k]))
            .concat();
        let blur = 100.0 * (sites[0].blur() + sites[1].blur());
        if norm(&gradient) <= width * (0.1 * manifold.tolerance).min(MOST_SLANT) + blur {
            return Some(sites.map(|site| site.point));
        }
        let bends = [0, 1].map(|k| shapes[k].towards(&chords[k]));
        let hessian = Mat::from_fn(2 * d, 2 * d, |i, j| match (i / d, j / d) {
            (k, l) if k == l => f64::from(u8::from(i == j)) + bends[k][(i % d, j % d)],
            (k, l) => -dot(shapes[k].tangents.row(i % d), shapes[l].tangents.row(j % d)),
        });
        let (values, vectors) = symmetric_eigen(hessian.as_ref()).ok()?;
        let mut step = vec![0.0; 2 * d];
        for (k, value) in values.iter().enumerate().filter(|(_, v)| v.abs() > FLAT) {
            let vector = vectors.col_as_slice(k);
            // Along a narrow gap the eigenvalue is about width × curvature, and steps may be longer.
            let cap = 0.25 * width / value.abs().clamp(LEAST_BEND, 1.0);
            let part = (-dot(vector, &gradient) / value).clamp(-cap, cap);
            add_scaled(&mut step, part, vector);
        }
        let moves = [0, 1].map(|k| shapes[k].tangents.combine(&step[k * d..][..d]));
        let slide = |share: f64| {
            Some([
                manifold.slide(&sites[0], share, &moves[0])?,
                manifold.slide(&sites[1], share, &moves[1])?,
            ])
        };
        sites = [1.0, 0.25, 0.05, 0.005].into_iter().find_map(slide)?;
    }
    None
}
