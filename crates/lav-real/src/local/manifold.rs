//! The real zeros of a system as a manifold of known dimension: landing on it.
//!
//! The Gauss–Newton step is −J⁺F with J cut to the codimension, so redundant equations, and equations
//! that agree only up to noise, are handled alike. A projective variety is its double cover on the
//! unit sphere. Everything here is in the coordinates of a [`Frame`].

use std::sync::OnceLock;

use lav_core::numeric::{dot, max_abs, median, norm, normalize};
use lav_core::{PointCloud, Result, Seed, ensure};
use lav_poly::{Monomial, Polynomial};

use crate::local::dense::{Inverse, Rows, moved};
use crate::local::frame::{Ball, Frame};
use crate::local::table::Table;

/// The distance within which equations without noise agree.
pub(crate) const EXACT: f64 = 1e-9;
/// Inexact equations may disagree by this many times their median disagreement.
pub(crate) const NOISE_SPREAD: f64 = 30.0;
/// Equations that disagree by more than this share of the variety's size do not describe one.
pub(crate) const MOST_NOISE: f64 = 0.02;
/// Enough for the halving of the distance at a double root to reach rounding level.
const MOST_ITERATIONS: usize = 60;
/// A value below this share of its terms is zero.
pub(crate) const ROUNDING: f64 = 1e-14;
/// Terms can all vanish at the frame's centre; their sum counts as at least this.
pub(crate) const LEAST_MAGNITUDE: f64 = 1e-3;
/// On inexact equations Gauss–Newton rests at steps of this share of their tolerance.
const AT_REST: f64 = 1e-5;
/// A step that no longer moves a point of unit size.
const LAST_STEP: f64 = 1e-15;

#[derive(Debug, Clone)]
pub(crate) struct Manifold {
    pub frame: Frame,
    pub projective: bool,
    pub dimension: usize,
    /// With the unit sphere last, if projective.
    pub equations: Vec<Polynomial>,
    /// How far apart the equations' zero sets may be at a point that counts as on the variety.
    pub tolerance: f64,
    /// The equations, then their gradients.
    first: Table,
    second: OnceLock<(Table, Vec<[usize; 3]>)>,
}

/// A point with the linearisation of the equations there.
#[derive(Debug, Clone)]
pub(crate) struct Site {
    pub point: Vec<f64>,
    pub values: Vec<f64>,
    pub jacobian: Rows,
    pub normals: Rows,
    /// About the least singular value of the Jacobian that should not vanish.
    pub weakest: f64,
    /// The largest sum of absolute terms of an equation.
    pub magnitude: f64,
    excess: f64,
}

impl Site {
    /// How far rounding in the equations can move the point.
    pub(crate) fn blur(&self) -> f64 {
        8.0 * f64::EPSILON * self.magnitude / self.weakest
    }

    /// Whether the equations vanish to rounding level, regular point or not.
    pub(crate) fn touches(&self) -> bool {
        max_abs(&self.values) <= ROUNDING * self.magnitude.max(LEAST_MAGNITUDE)
    }

    /// About the distance between the zero sets of the equations.
    fn disagreement(&self) -> f64 {
        let steepest = self
            .jacobian
            .iter()
            .map(norm)
            .fold(f64::MIN_POSITIVE, f64::max);
        max_abs(&self.values) / steepest / (1.0 + norm(&self.point))
    }

    pub(crate) fn tangents(&self) -> Rows {
        self.normals.complement()
    }

    /// The part of a vector that is tangent.
    pub(crate) fn along(&self, mut vector: Vec<f64>) -> Vec<f64> {
        self.normals.reject(&mut vector);
        vector
    }
}

impl Manifold {
    pub(crate) fn new(
        frame: Frame,
        mut equations: Vec<Polynomial>,
        projective: bool,
        dimension: usize,
    ) -> Result<Self> {
        let width = frame.centre.len();
        let space = width - usize::from(projective);
        ensure!(
            dimension <= space,
            "dimension {dimension} is more than that of the space, {space}"
        );
        ensure!(
            dimension + equations.len() >= space,
            "{} equations in a space of dimension {space} leave dimension at least {}, not {dimension}",
            equations.len(),
            space - equations.len()
        );
        if projective {
            let square = |i| Monomial::variable(width, i).times(&Monomial::variable(width, i));
            let terms = (0..width).map(|i| (square(i), 0.5));
            let terms = terms.chain([(Monomial::one(width), -0.5)]);
            equations.push(Polynomial::from_terms(width, terms));
        }
        let gradient = |p: &Polynomial| (0..width).map(|i| p.derivative(i)).collect::<Vec<_>>();
        let gradients: Vec<_> = equations.iter().flat_map(gradient).collect();
        Ok(Self {
            first: Table::new(equations.iter().chain(&gradients)),
            second: OnceLock::new(),
            tolerance: EXACT,
            frame,
            projective,
            dimension,
            equations,
        })
    }

    pub(crate) fn width(&self) -> usize {
        self.frame.centre.len()
    }

    /// The rank of the Jacobian at a regular point.
    pub(crate) fn rank(&self) -> usize {
        self.width() - self.dimension
    }

    pub(crate) fn unit_ball(&self) -> Ball {
        Ball {
            centre: vec![0.0; self.width()],
            radius: 1.0,
        }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.tolerance <= EXACT
    }

    /// A user's point in the frame, or on the sphere.
    pub(crate) fn inner(&self, point: &[f64]) -> Vec<f64> {
        let mut inner = self.frame.inner(point);
        if self.projective {
            normalize(&mut inner);
        }
        inner
    }

    /// The distance between two points; in projective space, to the nearer of ±b.
    pub(crate) fn separation(&self, a: &[f64], b: &[f64]) -> f64 {
        let opposite = self.projective && dot(a, b) < 0.0;
        norm(&moved(a, if opposite { 1.0 } else { -1.0 }, b))
    }

    /// A straight distance in the user's units; in projective space, the angle over that chord.
    pub(crate) fn length(&self, chord: f64) -> f64 {
        match self.projective {
            true => 2.0 * (0.5 * chord).min(1.0).asin(),
            false => chord * self.frame.scale,
        }
    }

    /// Up to `count` points of a cloud, in the frame.
    pub(crate) fn starts(&self, cloud: &PointCloud, count: usize, seed: Seed) -> Vec<Vec<f64>> {
        let few = cloud.subsample(count, seed);
        few.points().map(|p| self.inner(p)).collect()
    }

    /// The median disagreement of the equations where Gauss–Newton ends from these starts.
    pub(crate) fn noise(&self, starts: &[Vec<f64>]) -> f64 {
        let ends = starts
            .iter()
            .map(|p| self.iterate(p, MOST_ITERATIONS / 4).0);
        let mut gaps: Vec<_> = ends.map(|site| site.disagreement().abs()).collect();
        median(&mut gaps).unwrap_or(0.0)
    }

    /// Widens the tolerance to the disagreement of redundant equations near these points.
    pub(crate) fn calibrate(&mut self, starts: &[Vec<f64>]) -> Result<()> {
        if self.equations.len() > self.rank() {
            let noise = self.noise(starts);
            ensure!(
                noise <= MOST_NOISE,
                "near these points the equations have no common zeros of dimension {}: \
                 they disagree by {noise:.1e} of the size",
                self.dimension
            );
            self.tolerance = EXACT.max(NOISE_SPREAD * noise);
        }
        Ok(())
    }

    /// The linearisation at any point.
    pub(crate) fn site(&self, point: Vec<f64>) -> Site {
        let count = self.equations.len();
        let (mut values, magnitude) = self.first.evaluate(&point, count);
        let jacobian = Rows {
            data: values.split_off(count),
            width: self.width(),
        };
        let basis = jacobian.clone().basis(self.rank());
        Site {
            normals: basis.rows,
            weakest: basis.weakest,
            excess: basis.excess,
            point,
            values,
            jacobian,
            magnitude,
        }
    }

    /// Passes each nonzero ∂²fₑ/∂xᵢ∂xⱼ, with [e, i, j], for both orders of i and j.
    pub(crate) fn hessians(&self, point: &[f64], mut visit: impl FnMut([usize; 3], f64)) {
        let (table, places) = self.second.get_or_init(|| {
            let mut entries = Vec::new();
            for (e, p) in self.equations.iter().enumerate() {
                for i in 0..self.width() {
                    let partial = p.derivative(i);
                    entries.extend((0..=i).map(|j| (partial.derivative(j), [e, i, j])));
                }
            }
            entries.retain(|(p, _)| !p.is_zero());
            let table = Table::new(entries.iter().map(|(p, _)| p));
            (table, entries.into_iter().map(|(_, place)| place).collect())
        });
        for (&[e, i, j], value) in places.iter().zip(table.values(point)) {
            visit([e, i, j], value);
            if i != j {
                visit([e, j, i], value);
            }
        }
    }

    /// Gauss–Newton from `start`: where it ends, and whether it came to rest there.
    fn iterate(&self, start: &[f64], iterations: usize) -> (Site, bool) {
        let (mut site, mut previous) = (self.site(start.to_vec()), f64::INFINITY);
        let slack = if self.is_exact() {
            0.0
        } else {
            AT_REST * self.tolerance
        };
        for _ in 0..iterations {
            let step = Inverse::new(&site.jacobian, &site.normals).solve(&mut site.values.clone());
            let (length, size) = (norm(&step), 1.0 + norm(&site.point));
            if !length.is_finite() {
                break;
            }
            // A tiny step proves a root only if the steps shrink faster than at a double root.
            let floor = if length < 0.01 * previous {
                LAST_STEP
            } else {
                0.0
            };
            if length <= site.blur().max(floor).max(slack) {
                return (site, true);
            }
            previous = length;
            site = self.site(moved(&site.point, -(size / length).min(1.0), &step));
        }
        (site, false)
    }

    /// Where Gauss–Newton ends within a number of iterations, and whether that is on the variety.
    pub(crate) fn approach_within(&self, start: &[f64], iterations: usize) -> (Site, bool) {
        let (site, rests) = self.iterate(start, iterations);
        let on_variety = rests && (site.disagreement() <= self.tolerance || site.touches());
        (site, on_variety)
    }

    pub(crate) fn approach(&self, start: &[f64]) -> (Site, bool) {
        self.approach_within(start, MOST_ITERATIONS)
    }

    /// A point of the variety near `start`, regular or not, if Gauss–Newton finds one.
    pub(crate) fn land(&self, start: &[f64]) -> Option<Site> {
        let (site, on_variety) = self.approach(start);
        (on_variety || site.touches()).then_some(site)
    }

    /// Whether the Jacobian has, beyond doubt, the rank that goes with the dimension.
    pub(crate) fn is_regular(&self, site: &Site) -> bool {
        site.blur() <= EXACT * (1.0 + norm(&site.point)) && site.excess <= self.tolerance.sqrt()
    }

    /// A regular point near `start`.
    pub(crate) fn land_regular(&self, start: &[f64]) -> Option<Site> {
        let (site, on_variety) = self.approach(start);
        (on_variety && self.is_regular(&site)).then_some(site)
    }
}
