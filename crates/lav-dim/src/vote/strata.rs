//! The dimensions that occur in different parts of the sample.
//!
//! Each centre takes the first gap, from fine to coarse, that the centres around it share. Those
//! with the same gap, or none, form a group, and each group is judged alone. A group is a stratum
//! only if its verdict is clear; otherwise its centres are taken to be like their nearest clear ones.

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result};
use lav_metric::Space;

use super::judge::{Verdict, judge};
use super::profile::{Profile, commonest};
use super::survey::Survey;
use super::thresholds::ABOVE;

/// The centres that a centre consults, itself included.
const AROUND: usize = 12;
/// How many of them must show a gap. Chance gives it to one in forty.
const SHARED: usize = 5;
/// A smaller group could be the surroundings of a singular point, or an edge. One of at least
/// `AROUND` centres can still widen the interval.
const LEAST_STRATUM: usize = 30;
/// A sharp fold looks one dimension higher than the rest, at up to one centre in this many.
const FOLD: usize = 8;

pub(super) struct Parts {
    /// The verdict on the part of greatest dimension.
    pub(super) top: Verdict,
    /// The dimension at each centre.
    pub(super) dimensions: Vec<usize>,
}

struct Group {
    gap: Option<usize>,
    members: Vec<usize>,
    verdict: Verdict,
}

/// Splits the sample, on which as a whole the verdict is `whole`.
pub(super) fn split(survey: &Survey, centres: &PointCloud, whole: Verdict) -> Result<Parts> {
    let groups = groups(survey, centres)?;
    let large = || {
        groups
            .iter()
            .filter(|group| group.members.len() >= LEAST_STRATUM)
    };
    let mut strata: Vec<&Group> = large()
        .filter(|group| group.gap.is_some_and(|d| group.verdict.interval == (d, d)))
        .collect();
    // A solid part, or a thinly sampled one, has no gap of its own. It must lie wholly above the
    // rest, and be wider than the noise, which is solid too where it bunches at a cusp.
    if let Some(flat) = strata.last().map(|group| &group.verdict) {
        let above = large().filter(|Group { verdict, .. }| {
            verdict.doubt.is_none()
                && verdict.interval.0 > flat.dimension
                && verdict.scale.1 > flat.scale.0
        });
        strata.extend(above.max_by_key(|group| group.members.len()));
    }
    let mut parts = match strata[..] {
        [.., below, top] => {
            let mut verdict = top.verdict.clone();
            let is_small = FOLD * top.members.len() < centres.len();
            if is_small && verdict.dimension == below.verdict.dimension + 1 {
                (verdict.interval.0, verdict.firm) = (below.verdict.dimension, false);
            }
            let members = strata
                .iter()
                .flat_map(|group| group.members.iter().map(|&c| (c, group.verdict.dimension)));
            let (known, dimensions): (Vec<usize>, Vec<usize>) = members.unzip();
            let nearest = Space::new(&centres.select(&known)?).neighbours_of(centres, 1)?;
            Parts {
                top: verdict,
                dimensions: (0..centres.len())
                    .map(|c| dimensions[nearest.indices(c)[0]])
                    .collect(),
            }
        }
        _ => Parts {
            dimensions: vec![whole.dimension; centres.len()],
            top: whole,
        },
    };
    for Group { verdict, .. } in &groups {
        let top = &mut parts.top;
        if verdict.estimate > top.interval.1 as f64 + ABOVE.get() {
            (top.interval.1, top.firm) = (verdict.dimension.max(top.interval.1), false);
        }
    }
    Ok(parts)
}

/// The groups worth judging, by rising gap; none unless they differ from the whole.
fn groups(survey: &Survey, centres: &PointCloud) -> Result<Vec<Group>> {
    if centres.len() < 2 * LEAST_STRATUM {
        return Ok(Vec::new());
    }
    let near = Space::new(centres).neighbours_of(centres, AROUND)?;
    let gap = |centre: usize| {
        survey.rungs.iter().find_map(|rung| {
            let flats = near
                .indices(centre)
                .iter()
                .filter_map(|&c| rung.readings[c].shape.flat);
            let (dimension, count) = commonest(flats.map(|flat| flat.dimension))?;
            (count >= SHARED).then_some(dimension)
        })
    };
    let mut labelled: Vec<(Option<usize>, usize)> =
        (0..centres.len()).map(|c| (gap(c), c)).collect();
    labelled.arrange();
    let group = |run: &[(Option<usize>, usize)]| {
        let members: Vec<usize> = run.iter().map(|&(_, centre)| centre).collect();
        Group {
            gap: run[0].0,
            verdict: judge(&Profile::new(survey, &members)),
            members,
        }
    };
    let runs = labelled.chunk_by(|a, b| a.0 == b.0);
    Ok(runs
        .filter(|run| (AROUND..centres.len()).contains(&run.len()))
        .map(group)
        .collect())
}
