//! The real points of the components of one dimension, with the errors of their equations.

use lav_core::sort::Arrange;
use lav_core::{Control, PointCloud, Result, Seed};
use lav_homotopy::Decomposer;
use lav_poly::{Coefficient, Polynomial, Rational, System};

use super::errors::Errors;
use super::tuning::{DECOMPOSITION_PATHS, DEFLATED_ROUNDING, FIT_ROWS, ROUNDING};
use crate::RealVariety;
use crate::distance::project::manifold_near;
use crate::local::frame::{Ball, exact_equations};
use crate::local::manifold::{Manifold, Site};
use crate::slice::witness::numbered;

/// The real points of one dimension.
#[derive(Debug, Clone)]
pub struct Stratum {
    pub(super) manifold: Manifold,
    /// Points outside this ball do not count.
    pub(super) clip: Option<Ball>,
    pub(super) errors: Errors,
    /// The manifold's equations before rounding, if they are the given ones.
    pub(super) exact: Option<Vec<Polynomial<Rational>>>,
    /// The same equations in the higher dimensions in which they have components.
    pub(super) above: Vec<Manifold>,
    /// Real points on or near it.
    pub(super) known: Vec<Vec<f64>>,
    /// Whether isolated real points are left out, as no sample of a curve or surface holds them.
    pub(super) omits_isolated: bool,
}

/// All real points of a system.
#[derive(Debug, Clone)]
pub struct Strata {
    /// By falling dimension; none if there are no complex points.
    pub strata: Vec<Stratum>,
    /// Why some may be missing.
    pub doubts: Vec<String>,
}

impl Stratum {
    /// The points that a locator found, for equations that are right up to rounding.
    pub(crate) fn of_variety(variety: &RealVariety) -> Self {
        let manifold = variety.manifold.clone();
        let rounding = if manifold.is_exact() {
            ROUNDING
        } else {
            manifold.tolerance
        };
        Self {
            clip: variety.window.clip.clone(),
            known: variety.survey.points.clone(),
            ..Self::bare(manifold, Errors::of_rounding(rounding))
        }
    }

    pub(super) fn bare(manifold: Manifold, errors: Errors) -> Self {
        Self {
            manifold,
            errors,
            clip: None,
            exact: None,
            above: Vec::new(),
            known: Vec::new(),
            omits_isolated: false,
        }
    }

    /// The points of a dimension near a sample, to which the equations may have been `fitted`.
    pub fn near<C: Coefficient>(
        system: &System<C>,
        (dimension, sample, fitted): (Option<usize>, &PointCloud, bool),
        ball: Option<(&[f64], f64)>,
        seed: Seed,
        control: &Control,
    ) -> Result<Self> {
        let manifold = manifold_near(system, dimension, sample, seed)?;
        let errors = match fitted {
            true => Errors::of_fit(&manifold, sample, seed, control)?,
            false => {
                // Coefficients were rounded before the shift to the frame, which cancels their leading digits.
                let offset =
                    lav_core::numeric::max_abs(&manifold.frame.centre) / manifold.frame.scale;
                let degree = manifold
                    .equations
                    .iter()
                    .map(Polynomial::degree)
                    .max()
                    .unwrap_or(1);
                Errors::of_rounding(ROUNDING.max(f64::EPSILON * (1.0 + offset).powi(degree as i32)))
            }
        };
        let ball = ball.map(|(centre, radius)| Ball::checked(centre, radius, sample.width()));
        Ok(Self {
            clip: ball.transpose()?.map(|b| manifold.frame.inner_ball(&b)),
            known: manifold.starts(sample, FIT_ROWS, seed),
            omits_isolated: manifold.dimension > 0,
            ..Self::bare(manifold, errors)
        })
    }

    /// The dimension.
    pub fn dimension(&self) -> usize {
        self.manifold.dimension
    }

    /// Whether the site is a regular point of a component of higher dimension. The Jacobian has too
    /// low a rank there, yet it is no singular point of this stratum.
    pub(super) fn is_covered(&self, site: &Site) -> bool {
        let holds = |higher: &Manifold| {
            let foot = higher.land_regular(&site.point);
            foot.is_some_and(|foot| higher.separation(&foot.point, &site.point) < ROUNDING.cbrt())
        };
        self.above.iter().any(holds)
    }
}

impl Strata {
    /// The strata of the system that `variety` was located from: `all`, or that of its dimension alone.
    pub fn new<C: Coefficient>(
        system: &System<C>,
        variety: &RealVariety,
        all: bool,
        seed: Seed,
        control: &Control,
    ) -> Result<Self> {
        let (mut strata, mut doubts) = (Vec::<Stratum>::new(), Vec::new());
        doubts.extend(variety.nearly.and(variety.caveats().into_iter().next()));
        doubts.extend(variety.discrepancy.clone());
        let Some(complex_dimension) = variety.complex_dimension() else {
            return Ok(Self { strata, doubts });
        };
        let mut top = Stratum::of_variety(variety);
        let manifold = &variety.manifold;
        let own =
            &manifold.equations[..manifold.equations.len() - usize::from(manifold.projective)];
        let exact = exact_equations(system)?;
        if manifold.frame.rewrite(&exact)? == own {
            top.exact = Some(manifold.frame.rewrite_exactly(&exact)?);
        } else if manifold.is_exact() {
            top.errors = Errors::of_rounding(DEFLATED_ROUNDING);
        }
        let mut dimensions = vec![manifold.dimension];
        let pure =
            manifold.equations.len() == manifold.rank() && complex_dimension == manifold.dimension;
        if all && !pure {
            let found = Decomposer::new()
                .projective(manifold.projective)
                .max_paths(DECOMPOSITION_PATHS)
                .seed(seed)
                .control(control.clone())
                .decompose(&System::new(numbered(manifold.width()), own.to_vec())?)?;
            control.check()?;
            if !found.complete {
                let why = found.reason.as_deref().unwrap_or("paths failed");
                doubts.push(format!(
                    "components of lower dimension were not ruled out: {why}"
                ));
            }
            dimensions.extend(found.components.iter().map(|c| c.dimension));
            dimensions.arrange_by(|a, b| b.cmp(a));
            dimensions.dedup();
        }
        for dimension in dimensions {
            let mut stratum = top.clone();
            if dimension != manifold.dimension {
                let frame = manifold.frame.clone();
                stratum.manifold =
                    Manifold::new(frame, own.to_vec(), manifold.projective, dimension)?;
                stratum.known.clear();
            }
            stratum.above = strata.iter().map(|s| s.manifold.clone()).collect();
            strata.push(stratum);
        }
        Ok(Self { strata, doubts })
    }
}
