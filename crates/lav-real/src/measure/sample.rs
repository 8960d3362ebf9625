//! Independent uniform points of a real variety.
//!
//! Each trial draws a slice and follows one of its paths, chosen at random. A real end is kept with
//! probability equal to its weight. No two points share a slice, so they are independent.

use lav_core::parallel::InParallel;
use lav_core::{Control, Error, PointCloud, Result, Seed, Stop, ensure};

use super::tuning::{EMPTY_AFTER, MOST_NUMBERS, ROUND_BATCHES};
use crate::RealVariety;
use crate::measure::volume::BATCH_PATHS;
use crate::slice::conjugates::End;
use crate::slice::slicer::Slicer;

/// Points drawn from a variety.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Sample {
    /// The points; unit vectors, if projective. `None` if no real point was found.
    pub points: Option<PointCloud>,
    /// Trials made.
    pub paths: u64,
    /// Trials whose slice no route could solve.
    pub failed_paths: u64,
    /// Whether all points asked for were drawn, or there are none to draw.
    pub complete: bool,
    /// Why the work ended early, if it did.
    pub stopped: Option<Stop>,
}

/// Draws independent points, uniform by volume, from a [`RealVariety`].
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Sampler {
    max_paths: Option<u64>,
    seed: Seed,
    control: Control,
}

/// A real end of a path. It is kept while `level`, its weight over a uniform number, exceeds the bound on weights.
struct Candidate {
    point: Vec<f64>,
    weight: f64,
    level: f64,
}

impl Sampler {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives up after this many trials (2 million, and 500 more for each point asked for).
    pub fn max_paths(mut self, paths: u64) -> Self {
        self.max_paths = Some(paths);
        self
    }

    crate::seed_and_control!();

    /// `count` points, or as many as the budget allows.
    pub fn sample(&self, variety: &RealVariety, count: usize) -> Result<Sample> {
        let (points, sample) = self.draw(variety, count)?;
        Ok(Sample {
            points: variety.cloud(&points)?,
            ..sample
        })
    }

    /// The points in the frame, and the account of the work.
    pub(crate) fn draw(
        &self,
        variety: &RealVariety,
        count: usize,
    ) -> Result<(Vec<Vec<f64>>, Sample)> {
        ensure!(count > 0, "the number of points must be at least 1");
        if count.saturating_mul(variety.manifold.width() + 8) > MOST_NUMBERS {
            return Err(Error::TooLarge(format!(
                "{count} points would take more than 4 GB"
            )));
        }
        variety.require_bounded()?;
        let mut sample = Sample {
            points: None,
            paths: 0,
            failed_paths: 0,
            complete: true,
            stopped: None,
        };
        let Some(slicer) = &variety.slicer else {
            return Ok((Vec::new(), sample));
        };
        let budget = self.max_paths.unwrap_or(2_000_000 + 500 * count as u64);
        let (mut kept, mut bound, mut met) =
            (Vec::<Candidate>::new(), 1.0f64, variety.is_inhabited());
        while kept.len() < count && sample.paths < budget && (met || sample.paths < EMPTY_AFTER) {
            let (done, batch) = (sample.paths / BATCH_PATHS as u64, BATCH_PATHS as u64);
            let needed = done.saturating_mul((count - kept.len()) as u64) / (kept.len() as u64 + 1);
            let batches = needed
                .min(4 * done)
                .clamp(ROUND_BATCHES[0], ROUND_BATCHES[1]);
            let batches = batches.min((budget - sample.paths).div_ceil(batch));
            let round = (done..done + batches).par_map(|k| self.trials(variety, slicer, k * batch));
            let round = match round.collect::<Result<Vec<_>>>() {
                Err(Error::Stopped(why)) if !kept.is_empty() => {
                    sample.stopped = Some(why);
                    break;
                }
                round => round?,
            };
            for (candidates, failed) in round {
                sample.paths += batch;
                sample.failed_paths += failed;
                met |= !candidates.is_empty();
                // A weight above the bound shows a point that the survey missed; raising it keeps the sample uniform.
                bound = candidates
                    .iter()
                    .fold(bound, |bound, c| bound.max(c.weight));
                kept.extend(candidates);
            }
            kept.retain(|candidate| candidate.level > bound);
            self.control
                .report("sampling", kept.len().min(count) as u64, count as u64);
        }
        sample.complete = kept.len() >= count || (!met && sample.paths >= EMPTY_AFTER);
        Ok((
            kept.into_iter().take(count).map(|c| c.point).collect(),
            sample,
        ))
    }

    /// One batch of trials from number `first`: the real ends, and the number that failed.
    fn trials(
        &self,
        variety: &RealVariety,
        slicer: &Slicer,
        first: u64,
    ) -> Result<(Vec<Candidate>, u64)> {
        let (
            RealVariety {
                manifold, window, ..
            },
            seed,
        ) = (variety, self.seed.derive("sample"));
        let (mut slices, mut picks, mut chances) = (Vec::new(), Vec::new(), Vec::new());
        for trial in first..first + BATCH_PATHS as u64 {
            let mut random = seed.stream(trial);
            slices.push(window.slice(manifold, &mut random));
            picks.push(random.below(slicer.degree()));
            chances.push(random.between(-1.0, 1.0));
        }
        let slices: Vec<_> = slices.iter().map(Vec::as_slice).collect();
        let ends = slicer.picked(&slices, &picks, &self.control)?;
        let failed = ends.iter().filter(|end| end.is_none()).count() as u64;
        let candidate = |(end, chance): (Option<End>, f64)| {
            let point = window.unlift(&end.filter(|end| end.real)?.point)?;
            let mut site = manifold
                .land(&point)
                .filter(|site| window.admits(&site.point))?;
            let weight = window.weight(manifold, &site);
            if manifold.projective && chance < 0.0 {
                site.point.iter_mut().for_each(|x| *x = -*x);
            }
            Some(Candidate {
                point: site.point,
                weight,
                level: weight / chance.abs(),
            })
        };
        Ok((
            ends.into_iter()
                .zip(chances)
                .filter_map(candidate)
                .collect(),
            failed,
        ))
    }
}
