//! The reach: the least of the radius of curvature and half the narrowest bottleneck.
//!
//! That is the theorem of Aamari, Kim, Chazal, Michel, Rinaldo and Wasserman, *Estimating the reach of
//! a manifold*. Candidates come from a dense sample, and for curves from the critical equations
//! or a trace of every arc.
//! All are refined on the variety, so the result is an upper bound even if some were missed.

mod bottleneck;
mod critical;
mod result;
mod traced;
mod tuning;

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result, ensure};
use lav_poly::{Coefficient, System};

use self::bottleneck::{Ends, refine, scan};
use self::critical::Critical;
pub use self::result::{Bottleneck, Cause, Curvature, Reach};
use self::tuning::{CLIMBS, PER_WIDTH, SAME, SAME_ENDS, UNDERCUT};
use crate::distance::project::manifold_near;
use crate::local::dense::distance;
use crate::local::manifold::{Manifold, Site};
use crate::local::points::{smallest_ball, spread};
use crate::local::singular::singular_points;
use crate::locate::variety::Origin;
use crate::slice::window::Window;
use crate::slice::witness::Effort;
use crate::{RealVariety, Sampler};

/// Finds the reach of a variety, with its curvature and bottlenecks.
#[derive(Debug, Clone)]
#[must_use]
pub struct ReachFinder {
    points: usize,
    effort: Effort,
}

impl Default for ReachFinder {
    fn default() -> Self {
        Self {
            points: 1500,
            effort: Effort::new(20_000),
        }
    }
}

impl ReachFinder {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches this many points (1,500). The time grows with the square.
    pub fn points(mut self, points: usize) -> Self {
        self.points = points;
        self
    }

    /// Traces a curve instead if its critical equations take more paths than this (20,000).
    /// A path through a very long polynomial counts as several.
    pub fn max_paths(mut self, paths: u64) -> Self {
        self.effort.max_paths = paths;
        self
    }

    crate::seed_and_control!(effort);

    /// The reach: exact for a bounded curve, else an upper bound. Of an unbounded variety the central
    /// part is searched, and of a restricted one only the part in its ball.
    pub fn reach(&self, variety: &RealVariety) -> Result<Reach> {
        let Effort { seed, control, .. } = &self.effort;
        let part = variety.or_central_part(control)?;
        let sampler = Sampler::new().seed(*seed).control(control.clone());
        let budget = 200 * self.points.min(1 << 20) as u64;
        let (mut points, _) = sampler.max_paths(budget).draw(&part, self.points)?;
        // The survey reaches the small pieces that a uniform sample passes over.
        let surveyed = &part.survey.points;
        points.extend(
            spread(surveyed, self.points / 8)
                .into_iter()
                .map(|i| surveyed[i].clone()),
        );
        points.retain(|point| part.window.admits(point));
        if points.is_empty() {
            return Ok(Reach::bare(
                f64::INFINITY,
                Cause::Empty,
                variety.slicer.is_none(),
            ));
        }
        let manifold = &variety.manifold;
        if manifold.dimension == 0 {
            points = spread(&points, points.len())
                .into_iter()
                .map(|i| points[i].clone())
                .collect();
        }
        let mut critical = Critical::solve(manifold, &self.effort)?;
        let is_curve = manifold.dimension == 1 && manifold.is_exact();
        if is_curve && !critical.complete && part.window.clip.is_none() {
            critical = traced::candidates(variety, &self.effort)?.unwrap_or(critical);
        }
        let window = if variety.is_endless() {
            &variety.window
        } else {
            &part.window
        };
        let mut reach = self.search(manifold, &points, &critical, (window, &part.window))?;
        let hides = |&width: &f64| manifold.length(width) < 2.0 * reach.value * (1.0 - UNDERCUT);
        let solved =
            critical.complete && !critical.families.iter().any(hides) && reach.cause != Cause::Pair;
        let whole = part.window.clip.is_none() && variety.origin == Origin::Solved(0);
        let linear = manifold.equations.iter().filter(|p| p.degree() > 1).count()
            == usize::from(manifold.projective);
        let all_points = manifold.dimension == 0
            && manifold.equations.len() == manifold.rank()
            && points.len() > 1;
        reach.exact |=
            linear || (whole && (solved || (all_points && 30 * variety.degree() <= self.points)));
        reach.exact &= variety.discrepancy.is_none();
        Ok(reach)
    }

    /// An upper bound from a sample near the variety, which is projected onto it. Needs no homotopy.
    pub fn bound<C: Coefficient>(
        &self,
        system: &System<C>,
        dimension: usize,
        sample: &PointCloud,
    ) -> Result<Reach> {
        ensure!(self.points > 0, "the number of points must be at least 1");
        let manifold = manifold_near(system, Some(dimension), sample, self.effort.seed)?;
        let points = manifold.starts(sample, self.points, self.effort.seed);
        let everywhere = Window {
            ball: None,
            clip: None,
        };
        self.search(
            &manifold,
            &points,
            &Critical::default(),
            (&everywhere, &everywhere),
        )
    }

    /// Critical points count within the first window, and climbs stay within the second.
    fn search(
        &self,
        manifold: &Manifold,
        points: &[Vec<f64>],
        critical: &Critical,
        windows: (&Window, &Window),
    ) -> Result<Reach> {
        let Effort { seed, control, .. } = &self.effort;
        let land = |points: &[Vec<f64>]| -> Vec<_> {
            points
                .iter()
                .par_map(|p| manifold.land_regular(p))
                .flatten()
                .collect()
        };
        let sites = land(points);
        ensure!(
            !sites.is_empty(),
            "no point leads to a regular zero of the equations in dimension {}",
            manifold.dimension
        );
        let ball = smallest_ball(
            &sites
                .iter()
                .map(|site| site.point.clone())
                .collect::<Vec<_>>(),
        );
        let size = if ball.radius > 0.0 { ball.radius } else { 1.0 };
        let mut reach = Reach {
            points: sites.len(),
            failed_paths: critical.failed_paths,
            ..Reach::bare(0.0, Cause::Singularity, true)
        };
        control.report("reach", 0, 3);
        let singular = singular_points(
            manifold,
            (&sites, &critical.singular),
            &ball,
            *seed,
            control,
        )?;
        let singular = singular.iter().filter(|point| windows.0.admits(point));
        reach.singular_points = singular.map(|point| manifold.frame.outer(point)).collect();
        if !reach.singular_points.is_empty() {
            reach.exact = manifold.is_exact();
            return Ok(reach);
        }

        control.report("reach", 1, 3);
        let mut curved = [&sites[..], &land(&critical.extremes)].concat();
        curved.retain(|site| windows.0.admits(&site.point));
        let (curvature, sharpest) = self.sharpest(manifold, curved, size, windows.1)?;
        control.report("reach", 2, 3);
        let pairs = scan(manifold, &sites, size, control)?;
        let starts = [&critical.pairs[..], &pairs.starts].concat();
        let refined = starts
            .iter()
            .par_map(|ends| control.check().map(|()| refine(manifold, ends)));
        let found = refined.collect::<Result<Vec<_>>>()?.into_iter().flatten();
        let found = distinct(
            manifold,
            found
                .filter(|ends| ends.iter().all(|p| windows.0.admits(p)))
                .collect(),
        );

        let neck = found
            .first()
            .map_or(f64::INFINITY, |[p, q]| 0.5 * distance(p, q));
        // On the sphere every geodesic bends by 1 already.
        let own = if manifold.projective {
            (curvature * curvature - 1.0).max(0.0).sqrt()
        } else {
            curvature
        };
        let is_flat = own * size
            < if manifold.projective {
                10.0 * SAME
            } else {
                SAME
            };
        let bend = if is_flat && !manifold.projective {
            f64::INFINITY
        } else {
            curvature.recip()
        };
        let (radius, cause) = match neck.min(bend) {
            least if pairs.quotient < least * (1.0 - UNDERCUT) => (pairs.quotient, Cause::Pair),
            _ if neck < bend * (1.0 - SAME) => (neck, Cause::Bottleneck),
            _ if is_flat => (bend, Cause::Flat),
            least => (least, Cause::Curvature),
        };
        let bottleneck = |ends: &Ends| Bottleneck {
            width: manifold.length(distance(&ends[0], &ends[1])),
            ends: [0, 1].map(|k| manifold.frame.outer(&ends[k])),
        };
        Ok(Reach {
            value: 0.5
                * manifold.length(
                    2.0 * if is_flat && cause == Cause::Flat && manifold.projective {
                        1.0
                    } else {
                        radius
                    },
                ),
            exact: false,
            cause,
            max_curvature: Some(Curvature {
                value: if is_flat {
                    0.0
                } else {
                    own / manifold.frame.scale
                },
                point: manifold.frame.outer(&sharpest),
            }),
            bottlenecks: found.iter().map(bottleneck).collect(),
            ..reach
        })
    }

    /// The largest curvature found by climbing from the sites, and where it is.
    fn sharpest(
        &self,
        manifold: &Manifold,
        sites: Vec<Site>,
        size: f64,
        window: &Window,
    ) -> Result<(f64, Vec<f64>)> {
        let control = &self.effort.control;
        let measure = |site: Site| {
            control
                .check()
                .map(|()| (manifold.curvature(&site), site.point))
        };
        let mut ranked = sites
            .into_iter()
            .par_map(measure)
            .collect::<Result<Vec<_>>>()?;
        ranked.arrange_by(|a, b| b.0.total_cmp(&a.0));
        let best: Vec<_> = ranked[..ranked.len().div_ceil(4)]
            .iter()
            .map(|(_, p)| p.clone())
            .collect();
        let starts: Vec<_> = (0..CLIMBS.min(best.len()))
            .chain(spread(&best, 2 * CLIMBS))
            .collect();
        let climb = |i: usize| {
            measure(manifold.sharpest(manifold.site(best[i].clone()), size, &|p| window.admits(p)))
        };
        let tops = starts
            .into_iter()
            .par_map(climb)
            .collect::<Result<Vec<_>>>()?;
        let top = tops.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
        Ok(top.unwrap_or_else(|| (0.0, vec![0.0; manifold.width()])))
    }
}

/// The bottlenecks by width, without repeats.
fn distinct(manifold: &Manifold, mut all: Vec<Ends>) -> Vec<Ends> {
    let width = |ends: &Ends| distance(&ends[0], &ends[1]);
    // On the sphere a projective bottleneck also shows as the long way round.
    all.retain(|ends| width(ends) <= manifold.separation(&ends[0], &ends[1]) + SAME);
    all.arrange_by(|a, b| width(a).total_cmp(&width(b)));
    let mut kept: Vec<Ends> = Vec::new();
    for ends in all {
        let slack = SAME.max(manifold.tolerance);
        let peers = kept
            .iter()
            .rev()
            .take_while(|other| width(&ends) - width(other) <= slack * width(&ends));
        let near = |a: &[f64], b: &[f64]| manifold.separation(a, b) < SAME_ENDS * width(&ends);
        let same = |other: &Ends| {
            (0..2).any(|k| near(&other[k], &ends[0]) && near(&other[1 - k], &ends[1]))
        };
        if peers.clone().count() < PER_WIDTH && !peers.clone().any(same) {
            kept.push(ends);
        }
    }
    kept
}
