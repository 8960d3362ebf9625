//! ANOVA (Díaz, Quiroz and Velasco): the d whose β_d is nearest the mean of (θ − π/2)² over the
//! angles θ between secants from a centre to its ε-ball.
//!
//! β_d is the variance of the angle between random directions of ℝᵈ: β₁ = π²/4, β₂ = π²/12 and
//! β_{d+2} = β_d − 2/d². All angles at all centres take cubic time, so in a larger cloud both the
//! centres and the points of each ball are sampled.

use std::f64::consts::{FRAC_PI_2, PI};

use lav_core::linalg::{self, MatRef};
use lav_core::parallel::InParallel;
use lav_core::{Control, Result, numeric};
use lav_metric::Space;

use super::shells::Rims;
use super::{Diagrams, Mean, Method};
use crate::{Estimator, tangent};

/// Up to this many points all angles are used; beyond, this many centres.
const CENTRES: usize = 256;
/// Points sampled from a ball. Their 496 angles fix the variance to about a tenth.
const NEIGHBOURS: usize = 32;
/// Distances measured at a time.
const CHUNK: usize = 512;
/// Secants whose angles to all earlier ones are taken in one product.
const BLOCK: usize = 64;

pub(super) fn add_curve(
    estimator: &Estimator,
    space: &Space,
    rims: &Rims,
    diagrams: &mut Diagrams,
) -> Result<()> {
    let (len, ticks, control) = (space.len(), diagrams.epsilon.len(), &estimator.control);
    let (centres, most) = match estimator.exact || len <= CENTRES {
        true => (len, len),
        false => (CENTRES, NEIGHBOURS),
    };
    let around = |centre: usize| {
        let start = (estimator.seed.derive("anova").stream(centre as u64)).below(len);
        let shells = scan(space, rims, (centre, start), most, control)?;
        let mut ball = Ball::new(space, (centre, start), most);
        let (mut size, mut means) = (shells[0].0, vec![Mean::default(); ticks]);
        for ((count, picks), mean) in shells[1..].iter().zip(&mut means) {
            size += count;
            mean.add(ball.widen(picks, control)?, size as f64);
        }
        Ok(means)
    };
    let all: Result<Vec<_>> = (0..centres).par_map(around).collect();
    let mut totals = vec![Mean::default(); ticks];
    for means in all? {
        (totals.iter_mut().zip(means)).for_each(|(total, mean)| total.merge(mean));
    }
    diagrams.sampled_angles = (most < len).then_some((centres, most));
    let curve = totals.into_iter().map(Mean::value).collect();
    diagrams.curves.push((Method::Anova, curve));
    Ok(())
}

/// The size of each shell and its first `most` points, going round from `start`. The points are in
/// random order, so the first few of a ball are a uniform sample of it.
fn scan(
    space: &Space,
    rims: &Rims,
    (centre, start): (usize, usize),
    most: usize,
    control: &Control,
) -> Result<Vec<(usize, Vec<usize>)>> {
    let mut shells = vec![(0, Vec::new()); rims.len()];
    let mut buffer = [0.0; CHUNK];
    for part in [start..space.len(), 0..start] {
        for first in part.clone().step_by(CHUNK) {
            control.check()?;
            let squared = &mut buffer[..CHUNK.min(part.end - first)];
            space.squared_chords(centre, first, squared);
            for (point, &squared) in (first..).zip(&*squared) {
                let (count, picks) = &mut shells[rims.shell(squared)];
                *count += 1;
                if *count <= most {
                    picks.push(point);
                }
            }
        }
    }
    Ok(shells)
}

/// The angles in a growing ball.
struct Ball<'a> {
    space: &'a Space,
    centre: usize,
    start: usize,
    most: usize,
    points: Vec<usize>,
    /// The unit secants to the first of `points`, and Σ (θ − π/2)² over their pairs.
    secants: Vec<f64>,
    sum: f64,
}

impl<'a> Ball<'a> {
    fn new(space: &'a Space, (centre, start): (usize, usize), most: usize) -> Self {
        Self {
            space,
            centre,
            start,
            most,
            points: Vec::new(),
            secants: Vec::new(),
            sum: 0.0,
        }
    }

    /// Adds the points of the next shell, and gives the estimate there.
    fn widen(&mut self, picks: &[usize], control: &Control) -> Result<Option<f64>> {
        let width = self.space.width();
        self.points.extend(picks);
        if self.points.len() > self.most {
            (self.points).sort_unstable_by_key(|point| point.wrapping_sub(self.start));
            self.points.truncate(self.most);
            self.secants.clear();
            self.sum = 0.0;
        }
        let (known, k) = (self.secants.len() / width, self.points.len());
        self.secants.resize(k * width, 0.0);
        for (secant, &point) in (self.secants.chunks_mut(width).zip(&self.points)).skip(known) {
            tangent::secant(self.space, self.centre, point, secant);
            numeric::normalize(secant);
        }
        let secants = MatRef::from_column_major_slice(&self.secants, width, k);
        for first in (known..k).step_by(BLOCK) {
            control.check()?;
            let end = k.min(first + BLOCK);
            let (all, new) = (secants.subcols(0, end), secants.subcols(first, end - first));
            let products = linalg::product(all.transpose(), new);
            let mut cosines = Vec::with_capacity(end * (end - first));
            (first..end).for_each(|j| cosines.extend(&products.col_as_slice(j - first)[..j]));
            self.sum += sum_of_squared_arcsines(&mut cosines);
        }
        let most = width - usize::from(self.space.is_projective());
        Ok((k > 1).then(|| nearest_beta(self.sum / (k * (k - 1) / 2) as f64, most) as f64))
    }
}

/// Overwrites each x with arcsin² x, and sums them. Euler's series Σ (2x)²ⁿ / (2n² C(2n, n)) serves
/// up to 1/2, and arcsin x = π/2 − 2 arcsin √((1 − x)/2) beyond. Unlike `asin`, that vectorises.
fn sum_of_squared_arcsines(values: &mut [f64]) -> f64 {
    /// The terms shrink fourfold, so these leave 10⁻¹², of a mean that is rounded to a dimension.
    const TERMS: usize = 17;
    let mut series = [1.0; TERMS];
    for n in 1..TERMS {
        series[n] = series[n - 1] * (2 * n * n) as f64 / ((n + 1) * (2 * n + 1)) as f64;
    }
    lav_metric::vectorised(
        #[inline(always)]
        || {
            for value in values.iter_mut() {
                let x = value.abs().min(1.0);
                let z = if x > 0.5 { 0.5 - 0.5 * x } else { x * x };
                let square = z * series.iter().rfold(0.0, |sum, c| sum * z + c);
                let far = FRAC_PI_2 - 2.0 * square.sqrt();
                *value = if x > 0.5 { far * far } else { square };
            }
        },
    );
    values.iter().sum()
}

/// The d ≤ `most` whose β_d is nearest `variance`.
fn nearest_beta(variance: f64, most: usize) -> usize {
    let (mut d, mut beta, mut next) = (1, PI * PI / 4.0, PI * PI / 12.0);
    while d < most && variance < (beta + next) / 2.0 {
        (beta, next) = (next, beta - 2.0 / (d * d) as f64);
        d += 1;
    }
    d
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_is_the_arcsine() {
        for step in -100..=100 {
            let x = f64::from(step) / 100.0;
            let error = sum_of_squared_arcsines(&mut [x]) - x.asin().powi(2);
            assert!(error.abs() < 1e-11, "{x}: {error}");
        }
    }
}
