//! From equations to a [`RealVariety`]: the frame, the dimension, one slice, and the real points.

mod build;
mod deflate;
mod dimension;
pub(crate) mod locator;
mod recount;
mod survey;
mod tuning;
pub(crate) mod variety;

use lav_core::Result;
use lav_poly::{Coefficient, System};

use self::dimension::DimensionSearch;
use self::locator::{Locator, check_space};
use self::variety::RealVariety;
use crate::local::frame::{Ball, Frame, exact_equations};

impl Locator {
    /// The real variety of `system`. One without points is a result, not an error.
    pub fn locate<C: Coefficient>(&self, system: &System<C>) -> Result<RealVariety> {
        let (exact, width) = (exact_equations(system)?, system.nvars());
        check_space(system, self.projective, self.near.as_ref())?;
        let ball = self
            .ball
            .as_ref()
            .map(|b| Ball::checked(&b.centre, b.radius, width));
        let frame = match (&self.near, ball.transpose()?) {
            _ if self.projective => Frame::identity(width),
            (Some(sample), _) => Frame::of_cloud(sample),
            (None, ball) => {
                let natural = Frame::of_system(&exact, width)?;
                let closer = ball.filter(|ball| 16.0 * ball.radius < natural.scale);
                closer.map_or(natural, |ball| Frame::around(&ball.centre, ball.radius))
            }
        };
        let mut search = DimensionSearch {
            equations: frame.rewrite(&exact)?,
            space: (width, self.projective),
            locator: self,
            frame,
        };
        let mut variety = search.run()?;
        variety.discrepancy = recount::discrepancy(&variety, system, self);
        variety.names = system.variables().to_vec();
        match &self.ball {
            Some(ball) => variety.clipped(ball, &self.effort.control),
            None => variety.focused(&self.effort.control),
        }
    }
}
