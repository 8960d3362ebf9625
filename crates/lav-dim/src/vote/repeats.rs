//! Points that were measured several times. Their copies differ by the noise alone, which fills every
//! direction, and a neighbourhood of them holds fewer points of the shape than its size says.

use lav_core::{Result, numeric};
use lav_metric::Space;

use super::thresholds::{ISOLATED, REPEATED};

/// The points looked at, and the most copies of one.
const PROBES: usize = 200;
const COPIES: usize = 12;

/// One of each group of copies, if most points have some. The points are in random order.
pub(super) fn representatives(space: &Space) -> Result<Option<Vec<usize>>> {
    if space.len() < PROBES {
        return Ok(None);
    }
    let near = space.neighbours_at(&Vec::from_iter(0..PROBES), COPIES)?;
    let moat = |probe: usize| {
        let mut steps = near.distances(probe).windows(2);
        let step = steps.rfind(|pair| pair[1] > ISOLATED.get() * pair[0])?;
        Some((step[0] * step[1]).sqrt())
    };
    let mut moats = Vec::from_iter((0..PROBES).filter_map(moat));
    let is_usual = moats.len() as f64 > REPEATED.get() * PROBES as f64;
    let Some(radius) = numeric::median(&mut moats).filter(|_| is_usual) else {
        return Ok(None);
    };
    let near = space.neighbours(COPIES)?;
    let is_first = |&i: &usize| {
        let mut others = near.indices(i).iter().zip(near.distances(i));
        others.all(|(&j, &distance)| j > i || distance > radius)
    };
    Ok(Some((0..space.len()).filter(is_first).collect()))
}
