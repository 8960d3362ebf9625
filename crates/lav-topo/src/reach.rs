//! The empirical reach of section 4.3 of the paper, from Federer's formula:
//!
//! τ̂ = min over pairs u ≠ v of ‖u − v‖² / 2δ, where δ is the distance from u − v to the tangent space at v.
//!
//! It is never below the reach. Noise of size σ would bring it down to ‖u − v‖² / 2σ for the closest
//! pair, so δ is first reduced by the two points' own distances from the variety. In projective space
//! the same quotient, between unit vectors, is the tangent of the reach.

use lav_core::parallel::InParallel;
use lav_core::{Control, PointCloud, Result, ensure, numeric};
use lav_metric::Space;

use crate::TangentSpaces;

/// What rounding adds to δ, for coordinates of size 1.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// A pair is examined exactly only if it seems to gain this share; on a sphere all pairs tie.
const LEAST_GAIN: f64 = 1e-9;

/// Base points per task. Fixed, since a task's pairs bound one another and so settle ties.
const BASES: usize = 64;

/// Points per pass of the vector loops: their sums stay in the first-level cache.
const RUN: usize = 512;

/// Estimates the reach from points and their tangent spaces.
#[derive(Debug, Clone, Default)]
pub struct EmpiricalReach {
    control: Control,
}

/// The empirical reach: an upper bound on the reach, in the units of the data.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// The estimate; infinite for a flat sample, and an angle in projective space.
    pub reach: f64,
    /// The points that attain it: the one whose tangent space was used, and the other.
    pub pair: Option<(usize, usize)>,
    /// The distance between them. Near twice the reach it marks a bottleneck, far below it curvature.
    pub distance: Option<f64>,
    /// The median distance of a point from the variety; 0 if that is not known.
    pub noise: f64,
}

impl EmpiricalReach {
    /// An estimator that cannot be stopped.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets the search be stopped, and report its progress.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Tries all pairs whose first point is not singular. The tangent spaces should come from
    /// equations: the errors of estimated ones make close pairs look sharply curved.
    pub fn fit(&self, cloud: &PointCloud, tangents: &TangentSpaces) -> Result<Reach> {
        cloud.require_spread()?;
        tangents.require_for(cloud)?;
        let points = cloud.len();
        ensure!(
            tangents.singular() < points,
            "the Jacobian loses rank at every point, so there are no tangent spaces"
        );
        let space = Space::new(cloud);
        let column = |k: usize| (0..points).map(|i| space.coordinates(i)[k]).collect();
        let unit = if cloud.is_projective() {
            1.0
        } else {
            space.length_of(1.0)
        };
        let search = PairSearch {
            space: &space,
            tangents,
            columns: (0..cloud.width()).map(column).collect(),
            unit,
            // Shifting the points to the origin does not undo the rounding of their coordinates.
            rounding: ROUNDING * (numeric::max_abs(cloud.to_unit_rows().as_flat()) / unit).max(1.0),
        };
        let done = std::sync::atomic::AtomicU64::new(0);
        let task = |first: usize| {
            let mut best = (f64::INFINITY, None);
            for base in first..points.min(first + BASES) {
                self.control.check()?;
                search.improve(base, &mut best);
            }
            let before = done.fetch_add(BASES as u64, std::sync::atomic::Ordering::Relaxed);
            self.control
                .report("comparing pairs", before, points as u64);
            Ok(best)
        };
        let bests: Vec<Best> = (0..points)
            .step_by(BASES)
            .par_map(task)
            .collect::<Result<_>>()?;
        let (quotient, pair) =
            (bests.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))).unwrap_or((f64::INFINITY, None));
        Ok(Reach {
            reach: if cloud.is_projective() {
                quotient.atan()
            } else {
                quotient * unit
            },
            pair,
            distance: pair.map(|(base, other)| space.distance(base, other)),
            noise: numeric::median(&mut tangents.offsets.clone()).unwrap_or(0.0),
        })
    }
}

/// The least quotient so far, and its pair.
type Best = (f64, Option<(usize, usize)>);

/// All lengths here are in the coordinates of the space, in which 1 is `unit`.
struct PairSearch<'a> {
    space: &'a Space,
    tangents: &'a TangentSpaces,
    columns: Vec<Vec<f64>>,
    unit: f64,
    rounding: f64,
}

impl PairSearch<'_> {
    /// Screens all pairs at one base with δ² = ‖u − v‖² − ‖tangential part‖², which vectorises but
    /// cancels, and examines those that pass.
    fn improve(&self, base: usize, best: &mut Best) {
        let Some(basis) = self.tangents.basis(base) else {
            return;
        };
        let here = self.space.coordinates(base);
        let (mut chords, mut normals, mut along) = ([0.0; RUN], [0.0; RUN], [0.0; RUN]);
        for first in (0..self.space.len()).step_by(RUN) {
            let count = RUN.min(self.space.len() - first);
            self.space.squared_chords(base, first, &mut chords[..count]);
            // On the sphere, a chord of squared length c also dips by c/2 towards the centre.
            let dip = if self.space.is_projective() {
                0.25
            } else {
                0.0
            };
            lav_metric::vectorised(
                #[inline(always)]
                || {
                    (normals.iter_mut().zip(&chords))
                        .for_each(|(normal, c)| *normal = c - dip * c * c);
                    for vector in basis.clone() {
                        along.fill(-numeric::dot(vector, here));
                        for (column, t) in self.columns.iter().zip(vector) {
                            (along.iter_mut().zip(&column[first..]))
                                .for_each(|(sum, x)| *sum += t * x);
                        }
                        (normals.iter_mut().zip(&along)).for_each(|(normal, a)| *normal -= a * a);
                    }
                },
            );
            for k in 0..count {
                let bound = 2.0 * best.0 * (1.0 - LEAST_GAIN);
                if chords[k] * chords[k] < bound * bound * normals[k] {
                    let quotient = self.quotient(base, first + k, basis.clone());
                    if quotient < best.0 {
                        *best = (quotient, Some((base, first + k)));
                    }
                }
            }
        }
    }

    fn quotient<'a>(
        &self,
        base: usize,
        other: usize,
        basis: impl Iterator<Item = &'a [f64]>,
    ) -> f64 {
        let (here, there) = (self.space.coordinates(base), self.space.coordinates(other));
        let projective = self.space.is_projective();
        let sign = if projective {
            numeric::dot(here, there).signum()
        } else {
            1.0
        };
        let mut normal: Vec<f64> = there.iter().zip(here).map(|(y, x)| sign * y - x).collect();
        let chord = numeric::dot(&normal, &normal);
        let mut remove = |vector: &[f64]| {
            let part = numeric::dot(&normal, vector);
            (normal.iter_mut().zip(vector)).for_each(|(h, t)| *h -= part * t);
        };
        basis.for_each(&mut remove);
        if projective {
            remove(here);
        }
        let offset = |i: usize| {
            self.tangents
                .offsets
                .get(i)
                .map_or(0.0, |offset| offset / self.unit)
        };
        let delta = numeric::norm(&normal) - offset(base) - offset(other) - self.rounding;
        if delta > 0.0 {
            chord / (2.0 * delta)
        } else {
            f64::INFINITY
        }
    }
}
