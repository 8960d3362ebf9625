//! Choosing generators with few terms.
//!
//! Among all equations of a degree, multiples of earlier ones included, the one of least ℓ¹ norm
//! with a fixed component in a new direction has few terms. It is found by iteratively reweighted
//! least squares (Daubechies, DeVore, Fornasier and Güntürk; Chartrand and Yin for the final steps
//! towards ℓ⁰). The data then decide which of its terms are real.

use std::collections::HashSet;

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::sort::Arrange;
use lav_core::{Generator, Result, Seed, numeric};

use crate::generators::evidence::{Evidence, as_column};
use crate::space::forms::{columns, scale_rows};

/// A polynomial with more terms than this is not worth tidying.
pub(crate) const MOST_TERMS: usize = 160;
/// A term stays if it lowers the misfit by this many variances: 4.5 standard errors.
const SIGNIFICANT: f64 = 20.0;
/// Steps of reweighting towards ℓ¹, and then towards ℓ⁰.
const STEPS: [usize; 2] = [12, 8];
/// The most directions tried for each generator, and the operations allowed for all of them.
const TRIES: usize = 4;
const WORK: f64 = 3e10;

/// Rounds of exchange, by how much their weights vary at random: a little breaks the ties of a
/// symmetric ideal, and a lot reaches sparse polynomials whose ℓ¹ norm is not least.
const EXCHANGES: [f64; 5] = [0.2, 0.2, 1.0, 1.0, 1.0];
/// The share of a polynomial that must be new for an exchange to take it.
const INDEPENDENT: f64 = 0.03;

/// A polynomial, and its number of terms.
#[derive(Clone)]
struct Candidate {
    coefficients: Vec<f64>,
    terms: usize,
}

/// Generators of the space spanned by `new`, modulo the rest of `kernel`.
///
/// `kernel` has orthonormal columns, and so has `new`, in those coordinates. `natural` converts
/// coefficients to the sample's own units, in which they may be more alike.
pub(crate) fn basis(
    evidence: &Evidence,
    kernel: &Mat<f64>,
    mut new: Mat<f64>,
    natural: &[f64],
) -> Result<Vec<Vec<f64>>> {
    let (size, dimension) = kernel.shape();
    let cost = (2 * size * dimension * dimension * new.ncols() * (STEPS[0] + STEPS[1])) as f64;
    let tries = if dimension == 1 {
        0
    } else {
        TRIES.min((WORK / cost) as usize)
    };
    if tries == 0 {
        let tidy = |f: &Vec<f64>| Ok(pruned(evidence, f)?.coefficients);
        return echelon(kernel, &new)?.iter().map(tidy).collect();
    }
    let even = vec![1.0; size];
    let all_new = linalg::product(kernel.as_ref(), new.as_ref());
    let mut basis = Vec::new();
    while new.ncols() > 0 {
        evidence.control.check()?;
        let directions = linalg::product(kernel.as_ref(), new.as_ref());
        let component = |f: &[f64]| linalg::product(directions.transpose(), as_column(f));
        let mut order: Vec<_> = (0..size)
            .map(|j| (j, directions.row(j).norm_l2()))
            .collect();
        order.arrange_by(|a, b| b.1.total_cmp(&a.1));
        let mut best = Candidate {
            coefficients: directions.col_as_slice(0).to_vec(),
            terms: usize::MAX,
        };
        for attempt in 0..tries {
            let monomial = order[(attempt / 2).min(size - 1)].0;
            let target = linalg::product(new.as_ref(), directions.subrows(monomial, 1).transpose());
            let weights = if attempt % 2 == 0 { natural } else { &even };
            let Some(f) = least_terms(kernel, target.as_ref(), weights) else {
                continue;
            };
            let tidy = pruned(evidence, &f)?;
            // Pruning must not have left a mere multiple of what is known.
            let is_new = component(&tidy.coefficients).norm_l2() > 0.5 * component(&f).norm_l2();
            if is_new && tidy.terms < best.terms {
                best = tidy;
            }
        }
        let rest = linalg::orthogonal_complement(component(&best.coefficients).as_ref());
        new = linalg::product(new.as_ref(), rest.as_ref());
        basis.push(best);
    }
    let mut random = Seed::default().stream(0);
    for unevenness in EXCHANGES {
        let weights: Vec<_> = natural
            .iter()
            .map(|w| w * (unevenness * random.normal()).exp())
            .collect();
        exchange(
            evidence,
            &mut basis,
            all_new.as_ref(),
            &weights,
            &mut random,
        )?;
    }
    Ok(basis.into_iter().map(|f| f.coefficients).collect())
}

/// Replaces generators by sparser combinations of them, as a greedy choice can block a better one.
/// Each of their monomials in turn is fixed at 1, and the sparsest independent results are kept.
fn exchange(
    evidence: &Evidence,
    basis: &mut Vec<Candidate>,
    new: MatRef<'_, f64>,
    weights: &[f64],
    random: &mut Generator,
) -> Result<()> {
    let most = basis.iter().map(|f| f.terms).max().unwrap_or(0);
    let size = new.nrows();
    let used: Vec<_> = (0..size)
        .filter(|&j| basis.iter().any(|f| f.coefficients[j] != 0.0))
        .collect();
    let cost = 2 * (used.len() * basis.len()).pow(2) * (STEPS[0] + STEPS[1]);
    if basis.len() == 1 || most > MOST_TERMS || cost as f64 > WORK / 30.0 {
        return Ok(());
    }
    let span = Mat::from_fn(used.len(), basis.len(), |i, k| {
        basis[k].coefficients[used[i]]
    });
    let span = linalg::thin_qr(span.as_ref()).0;
    let weights: Vec<_> = used.iter().map(|&j| weights[j]).collect();
    let (mut pool, mut seen) = (basis.clone(), HashSet::new());
    for i in 0..used.len() {
        evidence.control.check()?;
        let sought = least_terms(&span, span.subrows(i, 1).transpose(), &weights);
        // Random zeros all miss a sparse polynomial fairly often, whatever its norm.
        let zeros = columns(
            span.transpose(),
            &random.choose(basis.len() - 1, used.len()),
        );
        let vertex = linalg::product(
            span.as_ref(),
            linalg::orthogonal_complement(zeros.as_ref()).as_ref(),
        );
        for short in sought
            .iter()
            .map(Vec::as_slice)
            .chain([vertex.col_as_slice(0)])
        {
            let large: Vec<_> = (0..used.len()).filter(|&i| short[i].abs() > 1e-2).collect();
            if large.len() < most && short.iter().all(|c| c.is_finite()) && seen.insert(large) {
                let mut f = vec![0.0; size];
                used.iter().zip(short).for_each(|(&j, &c)| f[j] = c);
                pool.push(pruned(evidence, &f)?);
            }
        }
    }
    pool.arrange_by_key(|f| f.terms);
    let mut taken: Vec<Vec<f64>> = Vec::new();
    pool.retain(|f| {
        let mut part = linalg::product(new.transpose(), as_column(&f.coefficients))
            .col_as_slice(0)
            .to_vec();
        for earlier in &taken {
            let along = numeric::dot(&part, earlier);
            part.iter_mut()
                .zip(earlier)
                .for_each(|(x, e)| *x -= along * e);
        }
        let is_new = numeric::normalize(&mut part) > INDEPENDENT * numeric::norm(&f.coefficients);
        taken.extend(is_new.then_some(part));
        is_new
    });
    if pool.len() == basis.len() {
        *basis = pool;
    }
    Ok(())
}

/// Generators from a reduced echelon basis of the kernel, with well-conditioned pivots.
pub(crate) fn echelon(kernel: &Mat<f64>, new: &Mat<f64>) -> Result<Vec<Vec<f64>>> {
    let dimension = kernel.ncols();
    let pivots = linalg::pivoted_qr(kernel.transpose()).1;
    let (q, r) = linalg::thin_qr(columns(kernel.transpose(), &pivots[..dimension]).transpose());
    let mut inverse = q.transpose().to_owned();
    linalg::solve_upper(r.as_ref(), inverse.as_mut());
    let newest = linalg::pivoted_qr(linalg::product(new.transpose(), inverse.as_ref()).as_ref()).1;
    let chosen = columns(inverse.as_ref(), &newest[..new.ncols()]);
    let mut all = linalg::product(kernel.as_ref(), chosen.as_ref());
    // Each generator is 1 at its own pivot and, but for rounding, 0 at the others.
    for &pivot in &pivots[..dimension] {
        all.row_mut(pivot).iter_mut().for_each(|c| *c = c.round());
    }
    Ok((0..all.ncols())
        .map(|j| all.col_as_slice(j).to_vec())
        .collect())
}

/// A vector Ka with few large entries, once weighted, among those with `target`ᵀa fixed.
fn least_terms(kernel: &Mat<f64>, target: MatRef<'_, f64>, weights: &[f64]) -> Option<Vec<f64>> {
    let mut f = linalg::product(kernel.as_ref(), target)
        .col_as_slice(0)
        .to_vec();
    let mut smoothing = 0.3;
    for step in 0..STEPS[0] + STEPS[1] {
        let sizes: Vec<_> = f.iter().zip(weights).map(|(f, w)| f * w).collect();
        let top = numeric::max_abs(&sizes);
        let root_of_weight = |j: usize| {
            let size = (sizes[j] / top).hypot(smoothing);
            weights[j] / if step < STEPS[0] { size.sqrt() } else { size }
        };
        let roots: Vec<_> = (0..f.len()).map(root_of_weight).collect();
        let weighted = scale_rows(kernel.as_ref(), |j| roots[j]);
        let l =
            linalg::cholesky(linalg::product(weighted.transpose(), weighted.as_ref()).as_ref())?;
        let mut a = target.to_owned();
        linalg::solve_lower(l.as_ref(), a.as_mut());
        linalg::solve_upper(l.transpose(), a.as_mut());
        f.copy_from_slice(linalg::product(kernel.as_ref(), a.as_ref()).col_as_slice(0));
        numeric::normalize(&mut f);
        smoothing = (0.7 * smoothing).max(1e-3);
    }
    f.iter().all(|x| x.is_finite()).then_some(f)
}

/// An equation near `f` without the terms that the data do not need, or else `f`.
fn pruned(evidence: &Evidence, f: &[f64]) -> Result<Candidate> {
    let mut order: Vec<_> = (0..f.len()).collect();
    order.arrange_by(|&a, &b| f[b].abs().total_cmp(&f[a].abs()));
    order.truncate(MOST_TERMS.min(evidence.rank() + 1));
    // With the largest term last, the last column of R holds what each of the others explains.
    order.rotate_left(1);
    let last = order.len() - 1;
    let few = evidence.restricted(&order)?;
    let variance = evidence.variance(f, evidence.rank()) / f[order[last]].powi(2);
    let mut unexplained = 0.0;
    let costs = (0..=last).rev().map(|used| {
        unexplained += few.misfit[(used, last)].powi(2);
        (used, unexplained / variance + SIGNIFICANT * used as f64)
    });
    let (used, _) = costs
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .expect("there is a term");

    let mut free: Vec<_> = (0..used).collect();
    let mut g = vec![0.0; order.len()];
    g[last] = 1.0;
    let misfit = loop {
        let fit = few.refit(&mut g, &free)?;
        let gains = free
            .iter()
            .zip(&fit.errors)
            .map(|(&j, error)| (g[j] / error).powi(2));
        match gains.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((i, gain)) if gain < SIGNIFICANT => g[free.remove(i)] = 0.0,
            _ => break fit.misfit,
        }
    };
    let mut coefficients = vec![0.0; f.len()];
    order.iter().zip(g).for_each(|(&j, g)| coefficients[j] = g);
    Ok(
        if misfit
            <= evidence.allowance()
                * evidence
                    .variance(&coefficients, free.len())
                    .min(4.0 * variance)
        {
            Candidate {
                coefficients,
                terms: free.len() + 1,
            }
        } else {
            Candidate {
                coefficients: f.to_vec(),
                terms: f.len(),
            }
        },
    )
}
