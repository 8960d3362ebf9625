//! Setting outliers aside.
//!
//! Concentration steps (Rousseeuw and Van Driessen, *Computing LTS regression for large data
//! sets*) alternate between fitting on a subset and choosing the rows nearest to the fit. If a gap
//! opens, every row within the noise of the polynomials below it is admitted again.

use lav_core::linalg::Mat;
use lav_core::numeric::NORMAL_MEDIAN;
use lav_core::{Control, Result, numeric};

use crate::blocks::pass::Rows;
use crate::blocks::source::Data;
use crate::dense::noise_level::likeliest;
use crate::noise::frame::Frame;
use crate::noise::model::{NoiseModel, TRIAL_LEVEL};
use crate::space::forms::scale_rows;
use crate::spectrum::factor::Design;
use crate::spectrum::gap::Cut;
use crate::spectrum::quotient::Quotient;
use crate::spectrum::view::{Local, View};
use crate::thresholds::MOST_NOISE;

/// The share of the rows that must be inliers.
const KEPT: f64 = 0.75;
/// Trimming alone sharpens a spectrum a little, so the gap must be wider than usual.
const LEAST_GAP: f64 = 6.0;
/// The work allowed to the concentration steps of one start, in steps times dimension, and the
/// range of their number.
const WORK: usize = 2000;
const STEPS: (usize, usize) = (2, 25);
/// The number of polynomials, from the smallest residual up, that judge a row.
const JUDGES: usize = 24;
/// Residuals below this share of the data's size are errors of arithmetic, and all alike.
const COMPUTED: f64 = 1e-12;

/// Polynomials, and the noise within which they vanish on inliers.
pub(crate) struct Sieve {
    design: Design,
    polynomials: Mat<f64>,
    /// The standard deviation of an inlier's distance.
    level: f64,
}

impl Sieve {
    /// Each row's distance from the zeros of the polynomials, in units of the noise.
    fn distances(&self, rows: &[f64]) -> Vec<f64> {
        let local = Local::new(&self.design, self.polynomials.as_ref(), rows);
        let variances = local.variances(&self.design, rows);
        let distance = |i| (local.values.row(i).squared_norm_l2() / variances.row(i).sum()).sqrt();
        (0..variances.nrows()).map(distance).collect()
    }

    /// The distance that the largest of `count` normal errors is unlikely to reach.
    fn limit(&self, count: usize) -> f64 {
        self.level * ((2.0 * (count as f64).ln()).sqrt() + 1.0)
    }

    /// The positions of the rows beyond the limit.
    pub(crate) fn outliers(&self, rows: &[f64], control: &Control) -> Result<Vec<usize>> {
        let width = self.design.frame.width();
        let limit = self.limit(rows.len() / width);
        let add = |far: &mut Vec<bool>, block: &[f64]| {
            far.extend(self.distances(block).iter().map(|&d| d > limit));
            Ok(())
        };
        let merge = |far: &mut Vec<bool>, next: Vec<bool>| {
            far.extend(next);
            Ok(())
        };
        let far = Rows::new(rows, width).reduce(128, control, &Vec::new, &add, &merge)?;
        Ok((0..far.len()).filter(|&i| far[i]).collect())
    }

    /// The polynomials below a cut, with the level that the median row shows.
    fn below(view: &View, cut: &Cut, fitted: &[f64], rows: &[f64]) -> Result<Self> {
        let mut sieve = Self {
            design: Design {
                noise: likeliest(view, cut, fitted)?,
                ..view.design.clone()
            },
            polynomials: view.vectors()?.subcols(0, cut.count.min(JUDGES)).to_owned(),
            level: 0.0,
        };
        let median = numeric::median(&mut sieve.distances(rows)).unwrap_or(0.0);
        // Errors of arithmetic are far from normal: some are zero and some large.
        let arithmetic = COMPUTED * view.size / cut.level.max(1e-16 * view.size);
        sieve.level = (median / NORMAL_MEDIAN).max(1.0).max(arithmetic);
        Ok(sieve)
    }
}

/// The rows whose scores are at most `limit`.
fn within(rows: &[f64], scores: &[f64], limit: f64) -> Vec<f64> {
    let rows = rows.chunks_exact(rows.len() / scores.len()).zip(scores);
    rows.filter(|&(_, &s)| s <= limit)
        .flat_map(|(row, _)| row)
        .copied()
        .collect()
}

fn best_share(rows: &[f64], scores: &[f64]) -> Vec<f64> {
    within(
        rows,
        scores,
        numeric::quantile(&mut scores.to_vec(), KEPT).unwrap_or(0.0),
    )
}

/// Each row's distance from the best polynomials, weighted by 1 / ρ to this power.
fn scores(view: &View, power: i32, rows: &[f64]) -> Result<Vec<f64>> {
    let floor = view.values[0].max(COMPUTED * view.size);
    let judges = view
        .vectors()?
        .subcols(0, JUDGES.min(view.distances().len()));
    let weight = |l: usize| (floor / view.values[l].max(floor)).powi(power);
    let polynomials = scale_rows(judges.transpose(), weight)
        .transpose()
        .to_owned();
    Ok(Sieve {
        design: view.design.clone(),
        polynomials,
        level: 0.0,
    }
    .distances(rows))
}

/// How far each row is from its third neighbour. Scattered outliers are lonely.
fn loneliness(design: &Design, rows: &[f64]) -> Vec<f64> {
    let points = design
        .frame
        .place(&design.noise, rows)
        .points
        .transpose()
        .to_owned();
    let distance = |i, j| {
        let (a, b) = (points.col_as_slice(i), points.col_as_slice(j));
        let apart = numeric::squared_distance(a, b);
        // Unit vectors: the distance to the antipode follows from the parallelogram law.
        if design.frame.projective {
            apart.min(4.0 - apart)
        } else {
            apart
        }
    };
    let third = |i| {
        let mut all: Vec<_> = (0..points.ncols()).map(|j| distance(i, j)).collect();
        numeric::quantile(&mut all, 3.0 / points.ncols() as f64).unwrap_or(0.0)
    };
    (0..points.ncols()).map(third).collect()
}

/// A sieve for this degree, if most rows satisfy equations that some rows do not.
pub(crate) fn sieve(
    data: &Data,
    frame: &Frame,
    degree: usize,
    space: &Quotient,
) -> Result<Option<Sieve>> {
    let rows = data.first_rows(space.dimension);
    let count = rows.len() / frame.width();
    let noise = NoiseModel::trial(&frame.scale, true, true);
    let design = Design {
        frame: frame.clone(),
        noise,
        degree,
    };
    let fit = |rows: &[f64]| -> Result<_> {
        let view = data.view_of(rows, design.clone(), space)?;
        let cut = Cut::widest(&view, MOST_NOISE.get() / TRIAL_LEVEL).filter(|c| c.gap >= LEAST_GAP);
        Ok((view, cut))
    };
    for mut kept in [best_share(rows, &loneliness(&design, rows)), rows.to_vec()] {
        let mut last = fit(&kept)?;
        let steps = (WORK / space.dimension).clamp(STEPS.0, STEPS.1);
        // An outlier among the kept rows hides by pushing one equation a little up the spectrum.
        // The gentler weighting in between lets that equation speak.
        for (power, steps) in [(2, steps), (1, 1), (2, steps)] {
            for _ in 0..steps {
                let before = last.0.values[0].max(COMPUTED * last.0.size);
                kept = best_share(rows, &scores(&last.0, power, rows)?);
                last = fit(&kept)?;
                if last.0.values[0].max(COMPUTED * last.0.size) > 0.99 * before {
                    break;
                }
            }
        }
        let (view, Some(cut)) = last else { continue };
        let sieve = Sieve::below(&view, &cut, &kept, rows)?;
        let admitted = within(rows, &sieve.distances(rows), sieve.limit(count));
        if admitted.len() < kept.len().min(rows.len() / 2) {
            continue;
        }
        if let (view, Some(cut)) = fit(&admitted)? {
            let sieve = Sieve::below(&view, &cut, &admitted, rows)?;
            let any = !sieve.outliers(&data.sample, data.control)?.is_empty();
            return Ok((any || data.source.is_some()).then_some(sieve));
        }
    }
    Ok(None)
}
