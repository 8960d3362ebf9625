//! A real variety that is ready to be sliced, sampled and measured.

use std::fmt;

use lav_core::{Control, PointCloud, Result, Seed, ensure};

use super::tuning::VIEW;
use crate::local::frame::Ball;
use crate::local::manifold::Manifold;
use crate::locate::survey::Survey;
use crate::slice::slicer::Slicer;
use crate::slice::window::Window;

/// Where a fibre came from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    /// A slice was solved, with this many failed paths.
    Solved(usize),
    Given,
    Monodromy,
}

/// How far the regular real points reach. Found by search, not proved.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Extent {
    /// None was found.
    Empty,
    /// All lie in this ball, which is nearly the smallest. In projective space it is the unit ball.
    Bounded {
        /// The centre of the ball.
        centre: Vec<f64>,
        /// Its radius.
        radius: f64,
    },
    /// They run off to infinity.
    Unbounded,
}

/// The real points of one dimension of a system, as found by a [`Locator`](crate::Locator).
#[derive(Clone)]
pub struct RealVariety {
    pub(crate) manifold: Manifold,
    /// `None` if there are no complex points either.
    pub(crate) slicer: Option<Slicer>,
    pub(crate) survey: Survey,
    pub(crate) window: Window,
    pub(crate) extent: Extent,
    pub(crate) names: Vec<String>,
    pub(crate) seed: Seed,
    pub(crate) complex_dimension: Option<usize>,
    /// A higher dimension at which the equations nearly agree, and their misfit there.
    pub(crate) nearly: Option<(usize, f64)>,
    pub(crate) origin: Origin,
    /// How an exact count contradicts what was found.
    pub(crate) discrepancy: Option<String>,
}

impl RealVariety {
    pub(crate) fn new(
        manifold: Manifold,
        slicer: Option<Slicer>,
        survey: Survey,
        seed: Seed,
    ) -> Self {
        let extent = match &survey.bounds {
            _ if survey.points.is_empty() => Extent::Empty,
            Some(ball) => Extent::Bounded {
                centre: manifold.frame.outer(&ball.centre),
                radius: ball.radius * manifold.frame.scale,
            },
            None => Extent::Unbounded,
        };
        let ball = survey
            .bounds
            .clone()
            .unwrap_or_else(|| manifold.unit_ball());
        Self {
            window: Window {
                ball: (!manifold.projective).then_some(ball),
                clip: None,
            },
            complex_dimension: slicer.as_ref().map(|_| manifold.dimension),
            names: Vec::new(),
            nearly: None,
            discrepancy: None,
            origin: Origin::Solved(0),
            manifold,
            slicer,
            survey,
            extent,
            seed,
        }
    }

    /// The dimension; projective, for a projective variety.
    pub fn dimension(&self) -> usize {
        self.manifold.dimension
    }

    /// The highest dimension found over ℂ, which that of the real points may fall short of.
    /// `None` if there are no complex points.
    pub fn complex_dimension(&self) -> Option<usize> {
        self.complex_dimension
    }

    /// The number of complex points on a generic slice.
    pub fn degree(&self) -> usize {
        self.slicer.as_ref().map_or(0, Slicer::degree)
    }

    /// Whether the variety lies in projective space.
    pub fn is_projective(&self) -> bool {
        self.manifold.projective
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.names
    }

    /// The extent of the whole real variety, whatever ball it is restricted to.
    pub fn extent(&self) -> &Extent {
        &self.extent
    }

    /// What a user should know before relying on results about this variety.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if let Some((dimension, misfit)) = self.nearly {
            caveats.push(format!(
                "the equations agree to {misfit:.0e} on a set of dimension {dimension}; \
                 if their coefficients are rounded, ask for that dimension"
            ));
        }
        caveats.extend(self.discrepancy.clone());
        if self.origin == Origin::Monodromy {
            caveats.push("the system is too large to solve, so only components through the real points found are taken".into());
        }
        if let Origin::Solved(failed @ 1..) = self.origin {
            caveats.push(format!(
                "{failed} paths failed on the first slice, so a component may be missing"
            ));
        }
        if self.survey.points.is_empty() && self.survey.irregular {
            caveats
                .push("there may be real points of lower dimension, all of them singular".into());
        }
        caveats
    }

    /// The part within a ball.
    pub fn restricted(&self, centre: &[f64], radius: f64) -> Result<Self> {
        let ball = Ball::checked(centre, radius, self.manifold.width())?;
        self.clone().clipped(&ball, &Control::new())
    }

    pub(crate) fn clipped(mut self, ball: &Ball, control: &Control) -> Result<Self> {
        ensure!(
            !self.is_projective(),
            "a projective variety is compact and takes no radius"
        );
        let clip = self.manifold.frame.inner_ball(ball);
        let bounds = self
            .survey
            .bounds
            .clone()
            .filter(|bounds| bounds.radius < clip.radius);
        self.window = Window {
            ball: Some(bounds.unwrap_or_else(|| clip.clone())),
            clip: Some(clip),
        };
        self.focused(control)
    }

    /// Moves the start slices into the window.
    pub(crate) fn focused(mut self, control: &Control) -> Result<Self> {
        if let Some(slicer) = self.slicer.as_ref().filter(|_| !self.is_projective()) {
            let seed = self.seed.derive("window");
            let draw = |i| self.window.slice(&self.manifold, &mut seed.stream(i));
            let (mut slicer, ball) = (slicer.aimed(&draw, control)?, self.ball());
            // Five times as far out as anything that is measured.
            slicer.horizon = 0.2 / (1.0 + lav_core::numeric::norm(&ball.centre) + ball.radius);
            self.slicer = Some(slicer);
        }
        Ok(self)
    }

    /// The ball that slices are aimed at; the unit ball in projective space.
    pub(crate) fn ball(&self) -> Ball {
        self.window
            .ball
            .clone()
            .unwrap_or_else(|| self.manifold.unit_ball())
    }

    pub(crate) fn is_endless(&self) -> bool {
        self.extent == Extent::Unbounded && self.window.clip.is_none()
    }

    pub(crate) fn require_bounded(&self) -> Result<()> {
        ensure!(
            !self.is_endless(),
            "the real variety is unbounded: give a radius, to take its part within a ball"
        );
        Ok(())
    }

    /// The variety itself, or if it is unbounded and unrestricted, a central part that shows its bends.
    pub fn or_central_part(&self, control: &Control) -> Result<Self> {
        if !self.is_endless() {
            return Ok(self.clone());
        }
        let nearest = self
            .survey
            .points
            .iter()
            .map(|p| lav_core::numeric::norm(p));
        let ball = Ball {
            centre: self.manifold.frame.centre.clone(),
            radius: VIEW
                * nearest.fold(f64::INFINITY, f64::min).max(1.0)
                * self.manifold.frame.scale,
        };
        self.clone().clipped(&ball, control)
    }

    /// Whether the survey found a real point in the window.
    pub(crate) fn is_inhabited(&self) -> bool {
        self.survey.points.iter().any(|p| self.window.admits(p))
    }

    /// Points of the frame as a cloud in the user's coordinates; `None` if there are none.
    pub(crate) fn cloud(&self, points: &[Vec<f64>]) -> Result<Option<PointCloud>> {
        if points.is_empty() {
            return Ok(None);
        }
        let data = points
            .iter()
            .flat_map(|p| self.manifold.frame.outer(p))
            .collect();
        let cloud =
            PointCloud::from_flat(data, self.manifold.width())?.with_names(self.names.clone())?;
        Ok(Some(if self.is_projective() {
            cloud.into_projective()?
        } else {
            cloud
        }))
    }
}

impl fmt::Debug for RealVariety {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealVariety")
            .field("dimension", &self.dimension())
            .field("degree", &self.degree())
            .field("extent", &self.extent)
            .finish_non_exhaustive()
    }
}
