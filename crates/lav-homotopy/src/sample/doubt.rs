//! How far learned equations may be from the true ones.
//!
//! Had the noise η fallen otherwise, the fit of an equation f would have changed by δf = U⁺e, where
//! U is the Vandermonde matrix of the sample and eⱼ = f(uⱼ + ηⱼ) − f(uⱼ). Drawing η afresh (a
//! parametric bootstrap) gives errors that are small where there are data and large far from them.
//! The part of e that is even in η keeps one sign per draw, and so stands for the bias of the fit.

use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_core::{Control, Generator, Result, numeric};
use lav_poly::{Monomial, Polynomial};

use super::Sample;
use super::tuning::{MAX_MONOMIALS, MIN_ROWS, ROWS_PER_MONOMIAL, VANISHING};
use crate::witness::model::VARIANTS;

fn vandermonde(monomials: &[Monomial], points: &[Vec<f64>]) -> Mat<f64> {
    Mat::from_fn(points.len(), monomials.len(), |i, k| {
        monomials[k]
            .factors()
            .map(|(j, e)| points[i][j].powi(e as i32))
            .product()
    })
}

/// Errors for forms of one degree: [`VARIANTS`] for the first form, then as many for the next.
fn errors_of_degree(
    sample: &Sample,
    forms: &[&Polynomial],
    rng: &mut Generator,
) -> Result<Vec<Polynomial>> {
    let (nvars, degree) = (sample.frame.nvars(), forms[0].degree());
    let fits =
        numeric::binomial(nvars + degree - 1, degree).is_some_and(|m| m <= MAX_MONOMIALS as u128);
    let monomials = if fits {
        Monomial::of_degree(nvars, degree)
    } else {
        let mut used: Vec<_> = forms
            .iter()
            .flat_map(|f| f.terms())
            .map(|(m, _)| m.clone())
            .collect();
        used.arrange();
        used.dedup();
        used
    };
    let wanted = if fits {
        MIN_ROWS.max(ROWS_PER_MONOMIAL * monomials.len())
    } else {
        super::PROBES
    };
    let rows = rng.choose(wanted, sample.cloud.len());
    let shifted = |noise: &[Vec<f64>], sign: f64| {
        let point = |(&row, noise): (&usize, &Vec<f64>)| {
            let (u, length) = sample.frame.point(sample.cloud.point(row));
            u.iter()
                .zip(noise)
                .map(|(u, n)| u + sign * n / length)
                .collect()
        };
        vandermonde(
            &monomials,
            &rows.iter().zip(noise).map(point).collect::<Vec<_>>(),
        )
    };
    let coefficients = Mat::from_fn(monomials.len(), forms.len(), |k, i| {
        forms[i].coefficient(&monomials[k])
    });
    let mut responses = Mat::zeros(rows.len(), forms.len() * VARIANTS);
    let centre = shifted(&vec![vec![0.0; nvars]; rows.len()], 0.0);
    let at_centre = linalg::product(centre.as_ref(), coefficients.as_ref());
    let mut moved = Mat::new();
    for draw in 0..VARIANTS {
        let noise: Vec<_> = rows.iter().map(|_| sample.draw_noise(rng)).collect();
        moved = shifted(&noise, 1.0);
        let [up, down] = [&moved, &shifted(&noise, -1.0)]
            .map(|u| linalg::product(u.as_ref(), coefficients.as_ref()));
        for i in 0..forms.len() {
            let bias = rng.normal();
            for j in 0..rows.len() {
                let even = up[(j, i)] + down[(j, i)] - 2.0 * at_centre[(j, i)];
                responses[(j, i * VARIANTS + draw)] =
                    0.5 * (up[(j, i)] - down[(j, i)] + bias * even);
            }
        }
    }
    let errors = if fits {
        let change = Mat::from_fn(rows.len(), monomials.len(), |j, k| {
            moved[(j, k)] - centre[(j, k)]
        });
        refit(&centre, &change, &responses)?
    } else {
        let random = Mat::from_fn(monomials.len(), responses.ncols(), |_, _| rng.normal());
        let sizes = linalg::product(centre.as_ref(), random.as_ref());
        let factors: Vec<_> = (0..random.ncols())
            .map(|c| responses.col(c).norm_l2() / sizes.col(c).norm_l2())
            .collect();
        Mat::from_fn(random.nrows(), random.ncols(), |k, c| {
            random[(k, c)] * factors[c]
        })
    };
    let error = |c| {
        Polynomial::from_terms(
            nvars,
            monomials.iter().cloned().zip(errors.col(c).iter().copied()),
        )
    };
    Ok((0..errors.ncols()).map(error).collect())
}

/// U⁺e for each column e, leaving out polynomials that vanish up to the `change` that noise makes.
fn refit(vandermonde: &Mat<f64>, change: &Mat<f64>, responses: &Mat<f64>) -> Result<Mat<f64>> {
    let svd = linalg::thin_svd(vandermonde.as_ref())?;
    let noise = linalg::product(change.as_ref(), svd.v.as_ref());
    let mut weights = linalg::product(svd.u.transpose(), responses.as_ref());
    for (k, &value) in svd.values.iter().enumerate() {
        let floor = VANISHING * noise.col(k).norm_l2() + 64.0 * f64::EPSILON * svd.values[0];
        let gain = if value > floor { value.recip() } else { 0.0 };
        weights.row_mut(k).iter_mut().for_each(|w| *w *= gain);
    }
    Ok(linalg::product(svd.v.as_ref(), weights.as_ref()))
}

/// [`VARIANTS`] errors for each form. The forms are sorted by degree.
pub(super) fn errors(
    sample: &Sample,
    forms: &[Polynomial],
    rng: &mut Generator,
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let mut errors = Vec::new();
    for group in forms.chunk_by(|a, b| a.degree() == b.degree()) {
        control.check()?;
        errors.extend(errors_of_degree(
            sample,
            &group.iter().collect::<Vec<_>>(),
            rng,
        )?);
    }
    Ok(errors)
}
