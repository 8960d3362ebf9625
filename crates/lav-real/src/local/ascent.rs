//! Moving along the variety: a tangent step, then Gauss–Newton back onto it.

use lav_core::numeric::{dot, norm};

use crate::local::dense::{difference, distance, moved};
use crate::local::manifold::{Manifold, Site};

/// A step whose landing takes longer than this was too long.
const LANDING_ITERATIONS: usize = 12;
/// The sine of the most that the tangent may turn in one step.
const MOST_TURN: f64 = 0.5;
/// Steps of one ascent; a few dozen are the rule.
const MOST_STEPS: usize = 300;
/// A landing on inexact equations may be off by this share of their tolerance.
const LANDING_ERROR: f64 = 1e-4;
/// The descent to a foot ends at steps of this share of the distance.
const LAST_STEP: f64 = 1e-7;
/// The least such step, for a point that is on the variety already.
const ROUNDING: f64 = 1e-14;

impl Manifold {
    /// The point reached by a tangent step; `None` if the variety bends away too much for it.
    pub(crate) fn slide(&self, from: &Site, length: f64, direction: &[f64]) -> Option<Site> {
        let target = moved(&from.point, length, direction);
        let (site, on_variety) = self.approach_within(&target, LANDING_ITERATIONS);
        // On one arc the miss is about half the step times the turn; a larger one is another branch.
        let turn = norm(&site.normals.times(direction)) / norm(direction).max(f64::MIN_POSITIVE);
        let slack = 4.0 * site.blur() + LANDING_ERROR * self.tolerance;
        let allowed = length.abs() * norm(direction) * (turn + 0.01) + slack;
        let follows = turn < MOST_TURN && distance(&site.point, &target) <= allowed;
        (on_variety && follows).then_some(site)
    }

    /// Gradient ascent with Barzilai–Borwein steps, the first of `length` and none above `longest`, until they are
    /// shorter than `least` or `slope` (the tangent gradient of `height`) returns `None`.
    pub(crate) fn ascend(
        &self,
        mut site: Site,
        [mut length, least]: [f64; 2],
        longest: &dyn Fn(&Site) -> f64,
        height: &dyn Fn(&Site) -> f64,
        slope: &dyn Fn(&Site) -> Option<Vec<f64>>,
    ) -> Site {
        let (mut value, mut gradient) = (height(&site), slope(&site));
        for _ in 0..MOST_STEPS {
            let Some(old) = gradient
                .as_ref()
                .filter(|g| length > least && norm(g) > 0.0)
            else {
                break;
            };
            length = length.min(longest(&site));
            let next = self.slide(&site, length / norm(old), old);
            let Some((next_value, next)) = next.map(|s| (height(&s), s)).filter(|n| n.0 > value)
            else {
                length *= 0.25;
                continue;
            };
            let new = slope(&next);
            if let Some(new) = &new {
                let step = difference(&next.point, &site.point);
                let bend = dot(&step, &difference(old, new)) / dot(&step, &step);
                length = if bend > 0.0 {
                    (norm(new) / bend).min(4.0 * length)
                } else {
                    4.0 * length
                };
            }
            (site, value, gradient) = (next, next_value, new);
        }
        site
    }

    /// The point that is locally nearest to `target`, downhill from `site`.
    pub(crate) fn foot(&self, site: Site, target: &[f64]) -> Site {
        let pull = |site: &Site| site.along(difference(target, &site.point));
        let height = |site: &Site| -norm(&difference(target, &site.point));
        let lengths = [norm(&pull(&site)), -LAST_STEP * height(&site) + ROUNDING];
        self.ascend(site, lengths, &|site| -height(site), &height, &|site| {
            Some(pull(site))
        })
    }
}
