//! Better equations for the same set, where the given ones vanish to higher order.
//!
//! Repeated factors are divided out. Otherwise the minors of the Jacobian that vanish on the set are
//! added (Hauenstein and Wampler, *Isosingular sets and deflation*).

use std::collections::BTreeMap;

use lav_core::linalg::{Mat, right_svd};
use lav_core::numeric::binomial;
use lav_core::{Error, Result};
use lav_poly::{Monomial, Polynomial};

use super::tuning::MOST_UNKNOWNS;
use crate::local::minors::{LARGEST_MINOR, ROUNDING, minors, tidied};
use crate::slice::witness::{Effort, MULTIPLE_MISFIT, Section, misfit};

/// Equations of the same variety with less multiplicity along the multiple points of `section`.
pub(crate) fn reduced(
    equations: &[Polynomial],
    space: (usize, bool),
    section: &Section,
    effort: &Effort,
) -> Result<Vec<Polynomial>> {
    let plain = equations
        .iter()
        .map(|p| square_free(p, space.0, space.1, effort));
    let plain = plain.collect::<Result<Vec<_>>>()?;
    if plain != equations {
        return Ok(plain);
    }
    if section.exact_count() == 0 {
        for extra in (1..=LARGEST_MINOR).map_while(|size| minors(equations, size)) {
            let vanish = |z: &Vec<_>| misfit(&extra, z) <= 10.0 * MULTIPLE_MISFIT;
            if !extra.is_empty() && section.multiple.iter().all(vanish) {
                return Ok([equations, &extra].concat());
            }
        }
    }
    Err(not_reduced())
}

pub(crate) fn not_reduced() -> Error {
    Error::Invalid(
        "the equations vanish to higher order on a component, and could not be reduced; \
         give generators of the radical ideal"
            .into(),
    )
}

/// The product g of the distinct factors of f. Its degree is the number of points on a line, and it
/// is the one solution of that degree of g·∂f = h·f, for a generic directional derivative ∂.
fn square_free(
    f: &Polynomial,
    width: usize,
    projective: bool,
    effort: &Effort,
) -> Result<Polynomial> {
    if f.degree() < 2 || (projective && width < 2) {
        return Ok(f.clone());
    }
    let dimension = width - 1 - usize::from(projective);
    let line = Section::cut(
        std::slice::from_ref(f),
        (width, projective),
        dimension,
        effort,
    )?;
    let degree = line.exact_count() + line.multiple.len();
    let affordable = binomial(width + degree, degree).is_some_and(|n| n <= MOST_UNKNOWNS);
    if line.multiple.is_empty() || degree >= f.degree() || !affordable {
        return Ok(f.clone());
    }
    let direction = effort.seed.derive("square-free").stream(0).direction(width);
    let partials = (0..width).map(|i| f.derivative(i).scaled(&direction[i]));
    let slope = partials.fold(Polynomial::zero(width), |sum, p| &sum + &p);
    let basis = if projective {
        Monomial::of_degree
    } else {
        Monomial::up_to_degree
    };
    let (of_g, of_h) = (basis(width, degree), basis(width, degree - 1));
    let columns = (of_g.iter().map(|m| (m, &slope))).chain(of_h.iter().map(|m| (m, f)));
    let (mut rows, count) = (BTreeMap::new(), of_g.len() + of_h.len());
    for (j, (monomial, p)) in columns.enumerate() {
        for (m, c) in p.terms() {
            rows.entry(m.times(monomial))
                .or_insert_with(|| vec![0.0; count])[j] = *c;
        }
    }
    let rows: Vec<_> = rows.into_values().collect();
    let (values, v) = right_svd(Mat::from_fn(rows.len(), count, |i, j| rows[i][j]).as_ref())?;
    if values[count - 1] > ROUNDING * values[0] {
        return Ok(f.clone());
    }
    let terms = of_g
        .into_iter()
        .zip(v.col_as_slice(count - 1).iter().copied());
    Ok(tidied(&Polynomial::from_terms(width, terms)))
}
