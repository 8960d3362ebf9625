//! Independent heights, until two agree.
//!
//! Each height has critical points and paths of its own, so a path that jumped or was lost in one
//! does not do so in the next. A narrow neck is no common blind spot: it is found by solving, at any width.

use lav_core::{Control, Error, Result, Seed, Stop};
use lav_real::morse::{Count, Numbers, Stratum};

use crate::result::Paths;
use crate::tuning::HEIGHTS;

/// What the heights show of one stratum.
#[derive(Default)]
pub(crate) struct Verdict {
    /// The count of the height with the fewest critical points, with the bounds of all that agree.
    pub count: Option<Count>,
    /// The number of heights that agree with it.
    pub agreeing: usize,
    /// Why the count is missing or in doubt.
    pub doubt: Option<String>,
    pub paths: Paths,
    pub stopped: Option<Stop>,
}

fn common_bounds(a: &Numbers, b: &Numbers) -> Vec<[usize; 2]> {
    let both = |(a, b): (&[usize; 2], &[usize; 2])| [a[0].max(b[0]), a[1].min(b[1])];
    a.bounds.iter().zip(&b.bounds).map(both).collect()
}

fn agree(a: &Count, b: &Count) -> bool {
    let smooth = |count: &Count| count.singularities.points.is_empty();
    smooth(a) == smooth(b)
        && match (&a.numbers, &b.numbers) {
            (Some(a), Some(b)) => {
                (a.euler_characteristic, a.closed) == (b.euler_characteristic, b.closed)
                    && common_bounds(a, b).iter().all(|[low, high]| low <= high)
            }
            (a, b) => a.is_none() && b.is_none(),
        }
}

pub(crate) fn verdict(
    stratum: &Stratum,
    max_paths: u64,
    seed: Seed,
    control: &Control,
) -> Result<Verdict> {
    let (mut verdict, mut counts) = (Verdict::default(), Vec::<Count>::new());
    let mut failure = None;
    for attempt in 0..HEIGHTS {
        match stratum.count(attempt, max_paths, seed, control) {
            Ok(count) => {
                verdict.paths.tracked += count.paths;
                verdict.paths.failed += count.failed_paths;
                let confirms = |other: &Count| {
                    agree(other, &count) && other.failed_paths.min(count.failed_paths) == 0
                };
                // Where critical points give no numbers, a second height has nothing to confirm.
                let enough = count.numbers.is_none() || counts.iter().any(confirms);
                counts.push(count);
                if enough {
                    break;
                }
            }
            Err(Error::Numerical(why)) => failure = Some(why),
            Err(Error::TooLarge(why)) => {
                failure = Some(why);
                break;
            }
            Err(Error::Stopped(why)) => {
                (failure, verdict.stopped) = (Some(why.to_string()), Some(why));
                break;
            }
            Err(error) => return Err(error),
        }
    }
    let support = |count: &Count| counts.iter().filter(|other| agree(count, other)).count();
    let rank = |count: &&Count| {
        let fewest = std::cmp::Reverse(count.critical_points.len());
        (count.failed_paths == 0, support(count), fewest)
    };
    let Some(mut best) = counts.iter().max_by_key(rank).cloned() else {
        verdict.doubt = failure;
        return Ok(verdict);
    };
    verdict.agreeing = support(&best);
    let contested = counts
        .iter()
        .any(|c| c.failed_paths <= best.failed_paths && !agree(c, &best));
    verdict.doubt = if contested {
        Some("independent heights disagree".into())
    } else if best.failed_paths > 0 {
        Some("every height lost paths, so a small component may be missing".into())
    } else if verdict.agreeing == 1 && best.numbers.is_some() {
        let why = failure.unwrap_or_else(|| "the others lost paths".into());
        Some(format!("no second height confirms it: {why}"))
    } else {
        None
    };
    for other in &counts {
        if agree(other, &best)
            && let (Some(ours), Some(theirs)) = (&mut best.numbers, &other.numbers)
        {
            ours.bounds = common_bounds(ours, theirs);
        }
    }
    verdict.count = Some(best).filter(|_| !contested || verdict.agreeing > 1);
    Ok(verdict)
}
