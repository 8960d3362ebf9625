//! Where two components share real points.
//!
//! The equations of a union are singular there. Points of one component that lie close to the other
//! are carried to that singular locus by Gauss–Newton, so components that only pass close by yield none.

use lav_core::linalg::{Mat, singular_values};
use lav_core::{Control, PointCloud, Result, Seed, numeric};
use lav_dim::Estimator;
use lav_metric::Space;
use lav_poly::{System, Tangents};
use lav_real::morse::Stratum;
use lav_topo::Betti;

use super::part::Part;
use super::tuning::{LISTED, ROWS, SAME, SPACING, STARTS};
use crate::Meeting;
use crate::thresholds::DEVIATIONS;
use crate::thresholds::TRANSVERSAL;
use crate::units::chord;

/// A meeting with what is needed to glue along it.
pub(super) struct Junction {
    pub(super) meeting: Meeting,
    pub(super) spacing: f64,
    /// Whether it persists under any small change of the two components.
    pub(super) transversal: bool,
}

/// The equations of the union.
#[derive(Clone, Copy)]
pub(super) struct Union<'a> {
    pub(super) system: &'a System,
    pub(super) exact: bool,
    pub(super) noise: f64,
}

/// The points of a component that are searched.
struct Outline {
    points: PointCloud,
    space: Space,
    spacing: f64,
}

impl Outline {
    fn new(part: &Part, seed: Seed, control: &Control) -> Result<Self> {
        let rows = part.rows.subsample(ROWS, seed);
        let fresh = part.fresh.as_ref().map_or(&[][..], PointCloud::as_flat);
        let points = rows
            .with_points([rows.as_flat(), fresh].concat())?
            .to_unit_rows();
        let space = Space::new(&points).control(control.clone());
        let mut spacings = Vec::new();
        if points.len() > SPACING.1 {
            let near = space.neighbours(SPACING.1)?;
            spacings.extend((0..points.len()).map(|i| near.distances(i)[SPACING.1 - 1]));
        }
        Ok(Self {
            spacing: numeric::quantile(&mut spacings, SPACING.0).unwrap_or(0.0),
            points,
            space,
        })
    }

    /// The coordinates of the points that lie within a distance of the other's.
    fn near(&self, other: &Self, distance: f64) -> Result<Vec<f64>> {
        let nearest = other.space.neighbours_of(&self.points, 1)?;
        let close = (0..self.points.len()).filter(|&i| nearest.distances(i)[0] <= distance);
        Ok(close.flat_map(|i| self.points.point(i)).copied().collect())
    }
}

/// Points that are more than `radius` apart, and within it of all the others.
fn net(points: &PointCloud, radius: f64) -> Vec<Vec<f64>> {
    let mut net: Vec<Vec<f64>> = Vec::new();
    for point in points.points() {
        if (net.iter()).all(|known| chord(known, point, points.is_projective()) > radius) {
            net.push(point.to_vec());
        }
    }
    net
}

/// Whether the component's own equations, if it has any, leave a point within `distance` of it.
fn holds(part: &Part, point: &[f64], distance: f64) -> bool {
    let equations = part.system.iter().flat_map(System::polynomials);
    let mut misses = equations.map(|f| f.evaluate(point).abs() / numeric::norm(&f.gradient(point)));
    !misses.any(|miss| miss.is_finite() && miss > distance)
}

/// Whether the two tangent spaces at a point span the whole space, by a clear margin.
fn is_transversal(pair: [&Part; 2], point: &[f64]) -> Option<bool> {
    let mut basis = Vec::new();
    for part in pair {
        let at = part.rows.with_points(point.to_vec()).ok()?;
        let tangents = Tangents::with_dimension(part.system.as_ref()?, &at, part.dimension).ok()?;
        basis.extend_from_slice(tangents.basis(0)?);
    }
    let (width, count) = (point.len(), basis.len() / point.len());
    let values = singular_values(Mat::from_fn(count, width, |k, j| basis[k * width + j]).as_ref());
    Some(*values.ok()?.get(pair[0].rows.space_dim() - 1)? >= TRANSVERSAL.get())
}

impl Union<'_> {
    /// The meetings of all pairs.
    pub(super) fn junctions(
        self,
        parts: &[Part],
        seed: Seed,
        control: &Control,
    ) -> Result<Vec<Junction>> {
        let outlines = parts.iter().map(|part| Outline::new(part, seed, control));
        let outlines = outlines.collect::<Result<Vec<_>>>()?;
        let mut junctions = Vec::new();
        for (i, j) in (0..parts.len()).flat_map(|i| (i + 1..parts.len()).map(move |j| (i, j))) {
            let (a, b, pair) = (&outlines[i], &outlines[j], [&parts[i], &parts[j]]);
            let spacing = a.spacing.max(b.spacing).max(DEVIATIONS.get() * self.noise);
            let starts = [a.near(b, spacing)?, b.near(a, spacing)?].concat();
            if starts.is_empty() {
                continue;
            }
            let starts = a.points.with_points(starts)?.subsample(STARTS, seed);
            let shared = self.shared_points(pair, (&starts, spacing), seed, control)?;
            if !shared.is_empty() {
                let shared = starts.with_points(shared)?;
                junctions.push(self.describe(([i, j], pair), (&shared, spacing), seed, control)?);
            }
        }
        Ok(junctions)
    }

    /// The coordinates of singular points near the starts that lie on both components.
    fn shared_points(
        self,
        pair: [&Part; 2],
        (starts, spacing): (&PointCloud, f64),
        seed: Seed,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let rows = starts.with_points(pair.map(|part| part.rows.as_flat()).concat())?;
        let dimension = pair[0].dimension.max(pair[1].dimension);
        let what = (Some(dimension), &rows, !self.exact);
        let stratum = Stratum::near(self.system, what, None, seed, control)?;
        let reached = stratum.singular_points_near(starts, control)?;
        let slack = (DEVIATIONS.get() * self.noise).max(SAME * SAME * spacing);
        let shared = starts.points().zip(reached).filter_map(|(start, point)| {
            point.filter(|point| {
                chord(start, point, starts.is_projective()) <= 2.0 * spacing
                    && pair.iter().all(|part| holds(part, point, slack))
            })
        });
        Ok(shared.flatten().collect())
    }

    fn describe(
        self,
        (components, pair): ([usize; 2], [&Part; 2]),
        (shared, spacing): (&PointCloud, f64),
        seed: Seed,
        control: &Control,
    ) -> Result<Junction> {
        let most = pair[0].dimension.min(pair[1].dimension).saturating_sub(1);
        let (fine, coarse) = (net(shared, SAME * spacing), net(shared, spacing));
        let crosses = |point: &Vec<f64>| is_transversal(pair, point) == Some(true);
        let transversal = fine.iter().all(crosses);
        let (dimension, betti, points) = if most == 0 || fine.len() == coarse.len() {
            (0, Some(vec![fine.len()]), fine)
        } else {
            let vote = || {
                Estimator::new()
                    .seed(seed)
                    .control(control.clone())
                    .vote(shared)
            };
            let voted = (most > 1).then(|| vote().ok()?.dimension).flatten();
            let dimension = voted.map_or(most, |voted| voted.clamp(1, most));
            let betti = Betti::new().dimension(dimension).noise(self.noise);
            let reading = betti.control(control.clone()).fit(shared)?.reading;
            (
                dimension,
                reading.numbers,
                coarse.into_iter().take(LISTED).collect(),
            )
        };
        Ok(Junction {
            transversal,
            meeting: Meeting {
                components,
                dimension,
                betti,
                points,
            },
            spacing,
        })
    }
}
