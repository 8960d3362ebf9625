//! How far the value of each equation may be from the truth, at any point.
//!
//! For fitted equations this is a wild bootstrap (Wu, *Jackknife, bootstrap and other resampling
//! methods in regression analysis*). With Φ the monomials at the sample and r the residuals of an
//! equation, each draw δ = Φ⁺(r ∘ ξ), for standard normal ξ, is an error that the fit could have.
//! Noise of size σ in the points also biases a fit, by about σ² times the Hessian.

use lav_core::linalg::{Mat, product, thin_svd};
use lav_core::numeric::{binomial, dot, median, norm};
use lav_core::{Control, Error, PointCloud, Result, Seed, ensure};
use lav_poly::{Monomial, Polynomial};

use super::tuning::{DRAWS, FIT_MONOMIALS, FIT_ROWS, LEAST_MAGNITUDE, ROUNDING};
use crate::local::manifold::{Manifold, Site};
use crate::thresholds::STANDARD_ERRORS;

#[derive(Debug, Clone)]
pub(super) struct Errors {
    /// Relative to the sum of the terms.
    rounding: f64,
    /// The typical distance of the sample from the variety.
    noise: f64,
    fits: Vec<Fit>,
}

/// The errors of one fitted equation, as coefficients of `monomials`.
#[derive(Debug, Clone)]
struct Fit {
    monomials: Vec<Monomial>,
    /// One column for each draw, and a last for what a least-squares fit would still change.
    draws: Mat<f64>,
}

fn powers(monomials: &[Monomial], x: &[f64]) -> Vec<f64> {
    let power = |m: &Monomial| m.factors().map(|(i, e)| x[i].powi(e as i32)).product();
    monomials.iter().map(power).collect()
}

/// The Frobenius norm of the equations' second derivatives.
pub(super) fn hessian_norm(manifold: &Manifold, point: &[f64]) -> f64 {
    let mut squares = 0.0;
    manifold.hessians(point, |_, value| squares += value * value);
    squares.sqrt()
}

impl Errors {
    pub(super) fn of_rounding(rounding: f64) -> Self {
        Self {
            rounding,
            noise: 0.0,
            fits: Vec::new(),
        }
    }

    /// The errors of equations that were fitted to the sample.
    pub(super) fn of_fit(
        manifold: &Manifold,
        sample: &PointCloud,
        seed: Seed,
        control: &Control,
    ) -> Result<Self> {
        let rows = manifold.starts(sample, FIT_ROWS, seed).into_iter();
        let pairs = rows.filter_map(|x| Some((manifold.land(&x)?.point, x)));
        let (feet, rows): (Vec<_>, Vec<_>) = pairs.unzip();
        ensure!(
            !feet.is_empty(),
            "no point of the sample is near the variety"
        );
        let moves = feet
            .iter()
            .zip(&rows)
            .map(|(a, b)| manifold.separation(a, b));
        let noise = median(&mut moves.collect::<Vec<_>>()).unwrap_or(0.0);
        let own = manifold.equations.len() - usize::from(manifold.projective);
        let share = (rows.len() as f64 / sample.len() as f64).sqrt();
        let (mut fits, mut inverses) = (Vec::new(), Vec::<(usize, _)>::new());
        for (index, equation) in manifold.equations[..own].iter().enumerate() {
            control.check()?;
            let degree = equation.degree();
            if inverses.last().is_none_or(|last| last.0 != degree) {
                inverses.push((degree, pseudo_inverse(manifold, &feet, degree)?));
            }
            let (monomials, inverse) = &inverses[inverses.len() - 1].1;
            let residuals: Vec<_> = rows.iter().map(|x| equation.evaluate(x)).collect();
            let mut random = seed.stream(index as u64);
            let right = Mat::from_fn(rows.len(), DRAWS + 1, |i, k| match k {
                DRAWS => residuals[i],
                _ => residuals[i] * share * random.normal(),
            });
            fits.push(Fit {
                monomials: monomials.clone(),
                draws: product(inverse.as_ref(), right.as_ref()),
            });
        }
        Ok(Self {
            rounding: ROUNDING,
            noise,
            fits,
        })
    }

    /// The bound on the error of evaluating an equation.
    pub(super) fn rounding(&self, site: &Site) -> f64 {
        self.rounding * site.magnitude.max(LEAST_MAGNITUDE)
    }

    /// The bound on the error of each equation.
    pub(super) fn bounds(&self, manifold: &Manifold, site: &Site) -> Vec<f64> {
        let mut bounds = vec![self.rounding(site); site.values.len()];
        for (bound, fit) in bounds.iter_mut().zip(&self.fits) {
            let at = powers(&fit.monomials, &site.point);
            let values: Vec<_> = (0..=DRAWS)
                .map(|k| dot(fit.draws.col_as_slice(k), &at))
                .collect();
            let deviation = norm(&values[..DRAWS]) / (DRAWS as f64).sqrt();
            *bound += STANDARD_ERRORS.get() * deviation + values[DRAWS].abs();
        }
        if self.noise > 0.0 {
            let bias = self.noise.powi(2) * hessian_norm(manifold, &site.point);
            bounds.iter_mut().for_each(|bound| *bound += bias);
        }
        bounds
    }

    /// Whether all equations could vanish at the site.
    pub(super) fn admit(&self, manifold: &Manifold, site: &Site) -> bool {
        let bounds = self.bounds(manifold, site);
        site.values.iter().zip(bounds).all(|(f, e)| f.abs() <= e)
    }
}

/// The monomials of a degree and Φ⁺, without the directions of the equations themselves: adding
/// one equation to another moves no point.
fn pseudo_inverse(
    manifold: &Manifold,
    feet: &[Vec<f64>],
    degree: usize,
) -> Result<(Vec<Monomial>, Mat<f64>)> {
    let width = manifold.width();
    if binomial(width + degree - usize::from(manifold.projective), degree)
        .is_none_or(|count| count > FIT_MONOMIALS)
    {
        return Err(Error::TooLarge(format!(
            "the errors of a fit are estimated up to {FIT_MONOMIALS} monomials"
        )));
    }
    let monomials = match manifold.projective {
        true => Monomial::of_degree(width, degree),
        false => Monomial::up_to_degree(width, degree),
    };
    let table: Vec<_> = feet.iter().map(|x| powers(&monomials, x)).collect();
    let svd = thin_svd(Mat::from_fn(feet.len(), monomials.len(), |i, j| table[i][j]).as_ref())?;
    let singular_value = |p: &Polynomial| {
        let values: Vec<_> = feet.iter().map(|x| p.evaluate(x)).collect();
        norm(&values) / norm(&p.terms().iter().map(|term| term.1).collect::<Vec<_>>())
    };
    let lower = manifold.equations.iter().filter(|p| p.degree() <= degree);
    let kernel = lower
        .map(singular_value)
        .fold(ROUNDING * svd.values[0], f64::max);
    // Multiples of the equations vanish about as well as they do.
    let rank = svd.values.partition_point(|&value| value > 10.0 * kernel);
    let scaled = Mat::from_fn(monomials.len(), rank, |i, k| svd.v[(i, k)] / svd.values[k]);
    let inverse = product(scaled.as_ref(), svd.u.subcols(0, rank).transpose());
    Ok((monomials, inverse))
}
