//! A curve as a graph: its vertices are the critical and the singular points, and along each edge
//! the height is monotone (after Lu, Bates, Sommese and Wampler, *Finding all real points of a
//! complex curve*).
//!
//! Two edges leave each critical point. Those that leave a singular point cross a sphere about it.
//! So each edge is followed from both ends, which must agree, and each vertex must have an even
//! degree (Sullivan). An edge that leaves through the ceiling retracts to its other end.

use std::collections::BTreeMap;

use lav_core::numeric::dot;
use lav_core::parallel::InParallel;
use lav_core::{Control, Result};

use super::count::Numbers;
use super::critical::{CriticalSet, inconsistent};
use super::errors::hessian_norm;
use super::lagrange::Reduced;
use super::partition::Partition;
use super::path::{Departure, End};
use super::tuning::{CAPTURE, REAL, SUBDIVISIONS};
use crate::local::dense::{difference, moved};
use crate::local::manifold::Site;
use crate::slice::witness::Effort;

/// The Betti numbers. Singular points that no edge leaves are marked as isolated.
pub(super) fn numbers(set: &mut CriticalSet, effort: &Effort) -> Result<Numbers> {
    let regular = set.points.len();
    let leave = |k: usize| {
        let departure = set.departure(k / 2, 0, [1.0, -1.0][k % 2]);
        Ok((
            End::Critical(k / 2),
            set.follow(departure, &effort.control, |_| ())?,
        ))
    };
    let mut halves = (0..2 * regular)
        .par_map(leave)
        .collect::<Result<Vec<_>>>()?;
    for index in 0..set.singular.len() {
        let mut ends = branches(set, index, effort)?;
        // An edge to a critical point within the sphere need not cross it.
        ends.retain(|end| !matches!(end, End::Critical(_)));
        let own = End::Singular(index);
        ends.extend(
            halves
                .iter()
                .filter(|h| h.1 == own && h.0 < End::Singular(0))
                .map(|h| h.0),
        );
        if ends.len() % 2 == 1 {
            return Err(inconsistent(
                "an odd number of branches was found at a singular point",
            ));
        }
        set.singular[index].isolated = ends.is_empty();
        halves.extend(ends.into_iter().map(|end| (own, end)));
    }

    let bounded = halves.iter().all(|half| half.1 != End::Ceiling);
    halves.retain(|half| half.1 != End::Ceiling);
    let mut balance = BTreeMap::<_, i64>::new();
    for &(from, to) in &halves {
        *balance.entry((from.min(to), from.max(to))).or_default() += if from < to { 1 } else { -1 };
    }
    if balance.values().any(|&count| count != 0) {
        return Err(inconsistent("an arc does not lead back to where it began"));
    }
    let number = |end: End| match end {
        End::Critical(i) => i,
        End::Singular(i) => regular + i,
        End::Ceiling => unreachable!("such edges were dropped"),
    };
    let mut vertices = regular + set.singular.len();
    let mut components = Partition::new(vertices);
    let tree = halves
        .iter()
        .filter(|(from, to)| components.join(number(*from), number(*to)))
        .count();
    if set.stratum.omits_isolated {
        vertices -= set.singular.iter().filter(|point| point.isolated).count();
    }
    Ok(Numbers::known(
        &[vertices - tree, halves.len() / 2 - tree],
        bounded,
    ))
}

/// The far ends of the edges that leave a singular point through the sphere about it.
fn branches(set: &mut CriticalSet, index: usize, effort: &Effort) -> Result<Vec<End>> {
    let (manifold, singular) = (&set.stratum.manifold, &set.singular[index]);
    let share = effort
        .seed
        .derive("sphere")
        .stream(index as u64)
        .between(0.8, 1.0);
    let (centre, radius) = (singular.site.point.clone(), share * singular.radius);
    let found = Reduced::new(manifold, effort)?.on_sphere(&centre, radius)?;
    (set.paths, set.failed_paths) = (set.paths + found.paths, set.failed_paths + found.failed);
    let mut crossings: Vec<Site> = Vec::new();
    for root in &found.roots {
        let slack = REAL.max(manifold.tolerance);
        let site = match manifold.is_exact() {
            true => root.is_regular().then(|| manifold.site(root.point.clone())),
            false => manifold.land_regular(&root.point),
        };
        let near = |a: &Site, b: &[f64]| manifold.separation(&a.point, b) <= 4.0 * slack;
        let site = site.filter(|site| root.imaginary <= 4.0 * slack && near(site, &root.point));
        crossings
            .extend(site.filter(|site| !crossings.iter().any(|known| near(known, &site.point))));
    }
    let mut ends = Vec::new();
    for site in &crossings {
        if set.absorber(site).is_some() {
            return Err(inconsistent(
                "the errors blur the branches of a singular point",
            ));
        }
        let side = if manifold.projective {
            dot(&site.point, &centre).signum()
        } else {
            1.0
        };
        let tangent = site.tangents().data;
        let inward = dot(&tangent, &moved(&site.point, -side, &centre)).signum();
        let start = |sign: f64| {
            let heading: Vec<_> = tangent.iter().map(|t| sign * t).collect();
            let sheet = site.weakest / hessian_norm(manifold, &site.point);
            Departure {
                sense: dot(&heading, &set.height.gradient(&site.point)).signum(),
                length: CAPTURE[1] * sheet.min(radius),
                from: None,
                site,
                heading,
            }
        };
        // An edge may cross the sphere several times; the crossing nearest the centre stands for it.
        let (mut stays, reach) = (true, manifold.separation(&site.point, &centre));
        let within = |site: &Site| stays &= manifold.separation(&site.point, &centre) <= reach;
        let (departure, above) = (start(-inward), set.height.level(&site.point) > set.ceiling);
        // Above the ceiling no critical point is known, and only a falling arc can lead to the centre.
        let end = match set.follow(departure, &effort.control, within) {
            Err(lav_core::Error::Numerical(_)) if above => continue,
            end => end?,
        };
        if end == End::Singular(index) && stays {
            ends.push(set.follow(start(inward), &effort.control, |_| ())?);
        }
    }
    Ok(ends)
}

/// The edges of a smooth curve as dense polylines; `None` if it is unbounded.
pub(super) fn arcs(set: &CriticalSet, control: &Control) -> Result<Option<Vec<Vec<Vec<f64>>>>> {
    let (manifold, mut arcs) = (&set.stratum.manifold, Vec::new());
    let mut degrees = vec![0; set.points.len()];
    for from in (0..set.points.len()).filter(|&i| set.points[i].index == 0) {
        for side in [1.0, -1.0] {
            let mut corners = vec![set.points[from].site.point.clone()];
            let visit = |site: &Site| corners.push(site.point.clone());
            let End::Critical(to) = set.follow(set.departure(from, 0, side), control, visit)?
            else {
                return Ok(None);
            };
            (degrees[from], degrees[to]) = (degrees[from] + 1, degrees[to] + 1);
            let (last, end) = (&corners[corners.len() - 1], &set.points[to].site.point);
            let opposite = manifold.projective && dot(last, end) < 0.0;
            let end = moved(end, if opposite { -2.0 } else { 0.0 }, end);
            corners.push(end.clone());
            let between = |pair: &[Vec<f64>]| -> Vec<_> {
                let (start, chord) = (pair[0].clone(), difference(&pair[1], &pair[0]));
                let point = |k| moved(&start, k as f64 / SUBDIVISIONS as f64, &chord);
                (0..SUBDIVISIONS)
                    .map(|k| manifold.approach(&point(k)).0.point)
                    .collect()
            };
            let mut arc: Vec<_> = corners.windows(2).flat_map(between).collect();
            arc.push(end);
            arcs.push(arc);
        }
    }
    Ok(degrees.iter().all(|&degree| degree == 2).then_some(arcs))
}
