//! Finding where the real points are: some on every connected component, and a ball that holds them.
//!
//! Gauss–Newton starts from random points at many scales and from the complex points of real slices,
//! which pass close to even a tiny oval. Gradient ascent of the distance from the centre then either
//! ends at a farthest point or runs to infinity. This is a search, not a proof.

use lav_core::numeric::norm;
use lav_core::parallel::InParallel;
use lav_core::{Control, Result, Seed};
use rayon::prelude::*;

use super::tuning::{
    ASCENTS, ESCAPE, FAR, LAST_STEP, LEAST_SIZE, ONE_POINT, RANDOM_STARTS, SETTLED, SURVEY_PATHS,
    SURVEY_SLICES, TRIAL_STEP,
};
use crate::local::dense::{difference, distance};
use crate::local::frame::Ball;
use crate::local::manifold::{EXACT, Manifold, Site};
use crate::local::points::{scattered, smallest_ball, spread};
use crate::slice::slicer::Slicer;
use crate::slice::window::Window;

/// What the survey found, in the frame.
#[derive(Debug, Clone, Default)]
pub(crate) struct Survey {
    /// Regular real points.
    pub points: Vec<Vec<f64>>,
    /// Whether there are real zeros at which the Jacobian has another rank.
    pub irregular: bool,
    /// A ball around all real points; `None` if there are none or they are unbounded.
    pub bounds: Option<Ball>,
}

impl Survey {
    /// Runs Gauss–Newton from `starts` and from slices through `window`; from random points too if
    /// `everywhere`, which would find components that the slicer does not follow.
    pub(crate) fn new(
        manifold: &Manifold,
        (slicer, window): (&Slicer, &Window),
        (mut starts, everywhere): (Vec<Vec<f64>>, bool),
        seed: Seed,
        control: &Control,
    ) -> Result<Self> {
        let count = (SURVEY_PATHS / slicer.degree()).clamp(SURVEY_SLICES[0], SURVEY_SLICES[1]);
        let slice = |i| window.slice(manifold, &mut seed.derive("slices").stream(i as u64));
        let slices: Vec<_> = (0..count).map(slice).collect();
        let slices: Vec<_> = slices.iter().map(Vec::as_slice).collect();
        let ends = slicer
            .fibres(&slices, control)?
            .into_iter()
            .flatten()
            .flatten();
        let ends = ends.filter(|end| end.real || everywhere);
        starts.extend(ends.filter_map(|end| window.unlift(&end.point)));
        if everywhere {
            let unit = manifold.unit_ball();
            starts.extend((0..RANDOM_STARTS).map(|i| scattered(manifold, &unit, seed, i)));
        }
        let land = |start: &Vec<f64>| {
            control.check()?;
            let (site, on_variety) = manifold.approach(start);
            let regular = on_variety && manifold.is_regular(&site);
            Ok((!regular && site.touches(), regular.then_some(site.point)))
        };
        let landed = starts.iter().par_map(land).collect::<Result<Vec<_>>>()?;
        let mut survey = Self {
            irregular: landed.iter().any(|(irregular, _)| *irregular),
            points: landed.into_iter().filter_map(|(_, point)| point).collect(),
            bounds: None,
        };
        if !survey.points.is_empty() {
            survey.bounds = match manifold.projective {
                true => Some(manifold.unit_ball()),
                false => survey.enclose(manifold, control)?,
            };
        }
        Ok(survey)
    }

    /// Climbs to the rim, recentres the ball on what was found, and climbs again.
    fn enclose(&mut self, manifold: &Manifold, control: &Control) -> Result<Option<Ball>> {
        let mut ball = smallest_ball(&self.points);
        for _ in 0..2 {
            let starts = spread(&self.points, ASCENTS);
            let climb = |&i: &usize| {
                control
                    .check()
                    .map(|()| summit(manifold, &self.points[i], &ball))
            };
            let summits = starts
                .par_iter()
                .map(climb)
                .collect::<Result<Option<Vec<_>>>>()?;
            let Some(summits) = summits else {
                return Ok(None);
            };
            self.points.extend(summits);
            let last = std::mem::replace(&mut ball, smallest_ball(&self.points));
            if distance(&last.centre, &ball.centre) < SETTLED * ball.radius {
                break;
            }
        }
        // The margin covers summits that were not climbed from the final centre.
        ball.radius = if ball.radius > ONE_POINT {
            1.02 * ball.radius
        } else {
            1.0
        };
        Ok(Some(ball))
    }
}

/// The locally farthest point from the ball's centre; `None` if the climb leads to infinity.
fn summit(manifold: &Manifold, start: &[f64], ball: &Ball) -> Option<Vec<f64>> {
    let height = |site: &Site| distance(&site.point, &ball.centre);
    let outward = |site: &Site| site.along(difference(&site.point, &ball.centre));
    let escaped = |site: &Site| norm(&site.point) > ESCAPE;
    let slope = |site: &Site| (!escaped(site)).then(|| outward(site));
    let size = ball.radius.max(LEAST_SIZE);
    let longest = |site: &Site| 0.2 * height(site).max(size);
    let top = manifold.ascend(
        manifold.site(start.to_vec()),
        [0.1 * size, LAST_STEP * size],
        &longest,
        &height,
        &slope,
    );
    // At the tip of a long thin oval the way up is lost too, but there the equations are still sharp.
    let (far, way) = (norm(&top.point), outward(&top));
    let could_go_on =
        || top.blur() > EXACT * far || manifold.slide(&top, TRIAL_STEP, &way).is_some();
    let stuck = far > FAR && norm(&way) > 0.5 * height(&top) && could_go_on();
    (!escaped(&top) && !stuck).then_some(top.point)
}
