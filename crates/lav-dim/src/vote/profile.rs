//! What a group of centres shows at each scale, taken together.

use lav_core::numeric::quantile_of;
use lav_core::sort::Arrange;

use super::calibration::{Model, Ranks};
use super::survey::{Reading, Rung, Survey};

/// One rung of the survey, summed up over a group of centres.
#[derive(Debug, Clone)]
pub(super) struct Level {
    /// How many points of the sample a neighbourhood spans.
    pub(super) size: usize,
    /// Its median scaled radius.
    pub(super) radius: f64,
    /// The logarithm of the ratio of densities between the densest and the sparsest tenth.
    pub(super) unevenness: f64,
    pub(super) secants: f64,
    pub(super) growth: Growth,
    pub(super) mle: f64,
    /// The gap that most centres show, if there is one.
    pub(super) gap: Option<Gap>,
}

/// A dimension read from the distances to two neighbours.
#[derive(Debug, Clone, Copy)]
pub(super) struct Growth {
    /// As if the neighbours were infinitely near.
    pub(super) plain: f64,
    /// Corrected for the size of the sample, midway between the two models.
    pub(super) corrected: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub(super) dimension: usize,
    /// The median ratio of the singular values across it.
    pub(super) thickness: f64,
    /// Whether most of the flat neighbourhoods are ribbons.
    pub(super) ribbon: bool,
}

#[derive(Debug)]
pub(super) struct Profile {
    /// Finest first.
    pub(super) levels: Vec<Level>,
    pub(super) two_nn: Growth,
    pub(super) span: usize,
    pub(super) centres: usize,
    /// How many points of the sample the centres stand for.
    pub(super) points: usize,
}

impl Growth {
    fn new(ranks: Ranks, growths: impl Iterator<Item = f64>, projective: bool) -> Self {
        /// On a lattice neighbours tie. This keeps the estimate finite, and absurd.
        const LEAST: f64 = 1e-4;
        let growth = quantile_of(growths, 0.5).max(LEAST);
        let closed = if projective {
            Model::Projective
        } else {
            Model::Sphere
        };
        let [low, high] = [closed, Model::Gaussian].map(|model| ranks.calibrated(model, growth));
        Self {
            plain: ranks.flat(growth),
            corrected: (low * high).sqrt(),
        }
    }
}

impl Profile {
    pub(super) fn new(survey: &Survey, centres: &[usize]) -> Self {
        let sample = survey.rungs[0].ranks.points;
        let points = sample * centres.len() / survey.two_nearest.len();
        // Larger neighbourhoods than half the group say nothing about the group.
        let rungs = survey
            .rungs
            .iter()
            .filter(|rung| rung.size <= (points / 2).max(super::judge::LEAST_SIZE));
        let two = Ranks {
            inner: 1,
            outer: 2,
            points: sample,
        };
        Self {
            levels: rungs
                .map(|rung| Level::new(rung, centres, survey.projective))
                .collect(),
            two_nn: Growth::new(
                two,
                centres.iter().map(|&c| survey.two_nearest[c]),
                survey.projective,
            ),
            span: survey.span,
            centres: centres.len(),
            points,
        }
    }

    /// The finest level of at least this size, or else the coarsest.
    pub(super) fn at(&self, size: usize) -> &Level {
        let place = self.levels.partition_point(|level| level.size < size);
        &self.levels[place.min(self.levels.len() - 1)]
    }
}

impl Level {
    fn new(rung: &Rung, centres: &[usize], projective: bool) -> Self {
        let readings: Vec<&Reading> = centres.iter().map(|&c| &rung.readings[c]).collect();
        let growth = Growth::new(rung.ranks, readings.iter().map(|r| r.growth), projective);
        let radius = |fraction| {
            quantile_of(readings.iter().map(|r| r.radius), fraction).max(f64::MIN_POSITIVE)
        };
        // The mean squared cosine is unbiased; its reciprocal is not.
        let cosines = readings.iter().map(|r| r.shape.squared_cosine);
        // A sum of k − 1 exponentials has its median a third of one below its mean.
        let median_to_mean = 1.0 - 1.0 / (3.0 * (rung.ranks.outer - 1) as f64);
        Self {
            size: rung.size,
            radius: radius(0.5),
            unevenness: growth.corrected * (radius(0.9) / radius(0.1)).ln(),
            secants: readings.len() as f64 / cosines.sum::<f64>().max(f64::EPSILON),
            growth,
            mle: median_to_mean
                / quantile_of(readings.iter().map(|r| r.inverse_mle), 0.5).max(f64::EPSILON),
            gap: majority_gap(&readings),
        }
    }
}

fn majority_gap(readings: &[&Reading]) -> Option<Gap> {
    let flats = || readings.iter().filter_map(|reading| reading.shape.flat);
    let (dimension, count) = commonest(flats().map(|flat| flat.dimension))?;
    let agreeing = || flats().filter(|flat| flat.dimension == dimension);
    (2 * count >= readings.len()).then(|| Gap {
        dimension,
        thickness: quantile_of(agreeing().map(|flat| flat.thickness), 0.5),
        ribbon: 2 * agreeing().filter(|flat| flat.ribbon).count() > count,
    })
}

/// The most frequent value, the greatest of them if several, and how often it occurs.
pub(super) fn commonest(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut values: Vec<usize> = values.collect();
    values.arrange();
    values
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], run.len()))
        .max_by_key(|&(_, count)| count)
}
