//! Error bars on the coefficients of the equations.

use lav_core::{Control, Error, PointCloud, Result, Seed};
use lav_fit::{Equation, Fit, Refit};
use lav_ideal::{Generator, Ideal, NoiseSource};
use lav_poly::Tangents;

use super::sample::{affordable, deviations, kept_rows};
use crate::stages::Stages;
use crate::words::counted;
use crate::{Findings, Refitted};

/// The multiplications allowed to one step of all fits together. Rows are left out beyond it.
const WORK: usize = 100_000_000;
/// The same if the fit will change no coefficient, as all are simple numbers or the data exact.
const WORK_TO_CONFIRM: usize = 5_000_000;
/// Whatever the work, this many rows are kept for each coefficient, up to this much work.
const ROWS_PER_COEFFICIENT: usize = 8;
const MOST_WORK: usize = 2_000_000_000;
/// Equations are fitted together up to this many coefficients.
const JOINT_COEFFICIENTS: usize = 100;
/// A fit to some of the rows refutes coefficients that lie further from it than this many standard
/// errors, in the root mean square.
const REFUTED: f64 = 2.0;
/// The Jacobian's rank is a median, which this many points settle.
const JACOBIAN_POINTS: usize = 64;

/// The rows that equations are fitted to, and the search that found their errors.
#[derive(Clone, Copy)]
struct Rows<'a> {
    cloud: &'a PointCloud,
    kept: &'a [usize],
    ideal: Option<&'a Ideal>,
}

/// The cost of one row in a fit of this many terms: its foot, its Hessian and its part of a QR.
fn work(terms: usize, width: usize) -> usize {
    terms * (terms + 8 * width.min(2 * terms) + 40) + width + 500
}

/// One fit of all generators if their gradients are `independent` and it succeeds, else one of each.
fn fit(
    generators: &[Generator],
    independent: bool,
    Rows { cloud, kept, ideal }: Rows<'_>,
    control: Control,
) -> Result<Vec<Result<Fit>>> {
    let polynomials: Vec<_> = generators.iter().map(|g| g.polynomial.clone()).collect();
    let sizes = || polynomials.iter().map(|f| f.terms().len());
    let is_settled = generators.iter().all(|g| g.exact.is_some())
        || ideal.is_some_and(|ideal| ideal.noise.source == NoiseSource::Exact);
    let per_row: usize = sizes().map(|terms| work(terms, cloud.width())).sum();
    let rows = (if is_settled { WORK_TO_CONFIRM } else { WORK } / per_row)
        .max(ROWS_PER_COEFFICIENT * sizes().max().unwrap_or(0));
    if rows.min(kept.len()).saturating_mul(per_row) > MOST_WORK {
        return Err(Error::TooLarge("there are too many terms to refit".into()));
    }
    let points = affordable(cloud, kept, rows)?;
    let all: Vec<_> = (0..cloud.width()).collect();
    let refit = Refit::new().deviations(deviations(&points, &all, ideal));
    let refit = refit.control(control);
    let together = independent && sizes().len() > 1 && sizes().sum::<usize>() <= JOINT_COEFFICIENTS;
    Ok(match together.then(|| refit.fit(&polynomials, &points)) {
        Some(Ok(joint)) => vec![Ok(joint)],
        _ => refit.fit_each(&polynomials, &points),
    })
}

/// Gives an inexact generator the refit's coefficients. If the refit saw only some of the `rows`
/// and does not refute the generator's own, those are the more precise, and it takes them instead.
fn reconcile(generator: &mut Generator, refit: &mut Refitted, rows: usize) {
    if generator.exact.is_some() {
        return;
    }
    let (own, equation) = (generator.polynomial.terms(), &mut refit.equation);
    let free = (equation.coefficients.iter().zip(own)).filter(|(c, _)| c.1.standard_error > 0.0);
    let scores: Vec<_> = free
        .map(|((_, fitted), (_, value))| (fitted.value - value) / fitted.standard_error)
        .collect();
    let agree = lav_core::numeric::norm(&scores) <= REFUTED * (scores.len() as f64).sqrt();
    if agree && refit.quality.rows < rows {
        (equation.coefficients.iter_mut().zip(own)).for_each(|(c, own)| c.1.value = own.1);
        equation.polynomial = generator.polynomial.clone();
    } else {
        generator.polynomial = equation.polynomial.clone();
    }
}

/// The refit of each generator, and a note if some have none.
fn apply(
    generators: &mut [Generator],
    fits: &[Result<Fit>],
    rows: usize,
) -> (Vec<Option<Refitted>>, Option<String>) {
    let split = |fit: &Result<Fit>| match fit {
        Ok(fit) => {
            let one = |equation: &Equation| Refitted {
                equation: equation.clone(),
                quality: fit.quality,
            };
            fit.equations.iter().map(one).map(Some).collect()
        }
        Err(_) => vec![None],
    };
    let mut refits: Vec<_> = fits.iter().flat_map(split).collect();
    refits.resize(generators.len(), None);
    for (generator, refit) in generators.iter_mut().zip(&mut refits) {
        if let Some(refit) = refit {
            reconcile(generator, refit, rows);
        }
    }
    let failed = counted(refits.iter().filter(|r| r.is_none()).count(), "equation");
    let why = fits.iter().find_map(|fit| fit.as_ref().err());
    let note = why.map(|why| format!("No error bars for {failed}: {why}."));
    (refits, note)
}

/// Refits the generators of an ideal that was found from `cloud`, and gives their errors.
///
/// Inexact coefficients give way to those of greatest likelihood. If a generator cannot be
/// refitted, the ideal gains a note that says why.
pub fn refit(ideal: &mut Ideal, cloud: &PointCloud, control: &Control) -> Vec<Option<Refitted>> {
    let count = ideal.generators.len();
    if count == 0 {
        return Vec::new();
    }
    let kept = kept_rows(cloud, &ideal.outliers);
    let has_full_rank = || {
        let some = cloud.subsample(JACOBIAN_POINTS, Seed::default());
        Tangents::new(&ideal.system(), &some)
            .is_ok_and(|tangents| tangents.dimension() + count == cloud.space_dim())
    };
    // A polynomial has at least two terms, unless it is a column that is 0.
    let independent = (2..=JOINT_COEFFICIENTS / 2).contains(&count) && has_full_rank();
    let rows = Rows {
        cloud,
        kept: &kept,
        ideal: Some(ideal),
    };
    let fits = fit(&ideal.generators, independent, rows, control.clone());
    let fits = fits.unwrap_or_else(|why| vec![Err(why)]);
    let (refits, note) = apply(&mut ideal.generators, &fits, kept.len());
    ideal.notes.extend(note);
    refits
}

/// Refits the equations. Returns the fit of all together, if they are as many as the codimension.
pub(super) fn add(
    findings: &mut Findings,
    cloud: &PointCloud,
    kept: &[usize],
    stages: &Stages,
) -> Option<Fit> {
    let generators = (findings.equations.value.as_mut()).filter(|all| !all.is_empty())?;
    let count = generators.len();
    let is_complete = (findings.dimension.value).is_some_and(|d| d + count == cloud.space_dim());
    // Along a smaller component, or a union's crossing, the gradients need not be independent.
    let is_whole = (findings.components.value.as_ref()).is_none_or(|all| all.len() == 1);
    let ideal = findings.ideal.as_ref();
    let fits = stages.run("the refit", |_, control| {
        let rows = Rows { cloud, kept, ideal };
        fit(generators, is_complete && is_whole, rows, control)
    });
    let fits = fits.unwrap_or_else(|why| vec![Err(Error::Numerical(why))]);
    // The equations of a union are products, and so more precise than any free fit.
    let is_union = ideal.is_some_and(|ideal| !ideal.parts.is_empty());
    let rows = if is_union { usize::MAX } else { kept.len() };
    let (refits, note) = apply(generators, &fits, rows);
    findings.estimates.equations = refits;
    findings.notes.extend(note);
    let joint = fits.into_iter().next()?.ok();
    joint.filter(|fit| is_complete && fit.equations.len() == count)
}
