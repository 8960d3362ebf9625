//! Error bars on the coefficients of the equations.

use lav_core::{Error, PointCloud};
use lav_fit::{Fit, Refit};
use lav_poly::Polynomial;

use super::Refitted;
use super::sample::{affordable, deviations};
use crate::Findings;
use crate::stages::Stages;
use crate::words::counted;

/// The multiplications allowed to one step of all fits together. Rows are left out beyond it.
const WORK: usize = 600_000_000;
/// Whatever the work, this many rows are kept for each coefficient, up to this multiple of it.
const ROWS_PER_COEFFICIENT: usize = 4;
const OVERRUN: usize = 10;
/// Equations are fitted together up to this many coefficients.
const JOINT_COEFFICIENTS: usize = 100;

/// The cost of one row in a fit of this many terms: its foot, its Hessian and its part of a QR.
fn work(terms: usize, width: usize) -> usize {
    terms * (terms + 8 * width.min(2 * terms) + 40) + width + 500
}

/// Refits the equations. Returns the fit of all together, if they are as many as the codimension.
pub(super) fn add(
    findings: &mut Findings,
    cloud: &PointCloud,
    kept: &[usize],
    stages: &Stages,
) -> Option<Fit> {
    let generators = findings
        .equations
        .value
        .as_mut()
        .filter(|all| !all.is_empty())?;
    let polynomials: Vec<_> = generators.iter().map(|g| g.polynomial.clone()).collect();
    let sizes = || polynomials.iter().map(|f| f.terms().len());
    let is_complete = findings
        .dimension
        .value
        .is_some_and(|d| d + polynomials.len() == cloud.space_dim());
    // Along a smaller component, or a union's crossing, the gradients need not be independent.
    let is_whole = findings
        .components
        .value
        .as_ref()
        .is_none_or(|all| all.len() == 1);
    let together = is_complete
        && (is_whole || polynomials.len() == 1)
        && sizes().sum::<usize>() <= JOINT_COEFFICIENTS;

    let per_row: usize = sizes().map(|terms| work(terms, cloud.width())).sum();
    let rows = (WORK / per_row).max(ROWS_PER_COEFFICIENT * sizes().max()?);
    let fits = stages.run("the refit for error bars", |_, control| {
        if rows.min(kept.len()) * per_row > OVERRUN * WORK {
            return Err(Error::TooLarge("the equations have too many terms".into()));
        }
        let points = affordable(cloud, kept, rows)?;
        let all: Vec<_> = (0..cloud.width()).collect();
        let refit = Refit::new().deviations(deviations(&points, &all, findings.ideal.as_ref()));
        let refit = refit.control(control);
        let fit = |f: &[Polynomial]| refit.fit(f, &points);
        Ok(match together.then(|| fit(&polynomials)) {
            Some(Ok(joint)) => vec![Ok(joint)],
            _ => polynomials.chunks(1).map(fit).collect(),
        })
    });
    let fits = fits.unwrap_or_else(|why| vec![Err(Error::Numerical(why)); polynomials.len()]);

    let split = |fit: &lav_core::Result<Fit>| match fit {
        Ok(fit) => {
            let one = |equation: &_| {
                Some(Refitted {
                    equation: Clone::clone(equation),
                    quality: fit.quality,
                })
            };
            fit.equations.iter().map(one).collect()
        }
        Err(_) => vec![None],
    };
    let refitted: Vec<_> = fits.iter().flat_map(split).collect();
    for (generator, refitted) in generators.iter_mut().zip(&refitted) {
        if let (None, Some(refitted)) = (&generator.exact, refitted) {
            generator.polynomial = refitted.equation.polynomial.clone();
        }
    }
    if let Some(why) = fits.iter().find_map(|fit| fit.as_ref().err()) {
        let failed = refitted.iter().filter(|fit| fit.is_none()).count();
        findings.notes.push(format!(
            "No error bars for {}: {why}.",
            counted(failed, "equation")
        ));
    }
    findings.estimates.equations = refitted;
    let joint = fits.into_iter().next()?.ok();
    joint.filter(|fit| is_complete && fit.equations.len() == polynomials.len())
}
