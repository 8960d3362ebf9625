//! The ideal of finitely many points, by the algorithm of Buchberger and Möller in its projective,
//! degree-by-degree form (Abbott, Bigatti, Kreuzer and Robbiano, "Computing ideals of points").
//!
//! In each degree the monomials that no known leading monomial divides are evaluated on the points
//! in ascending order. One that depends on those before it leads an element of the reduced Gröbner
//! basis; the others are standard.

use std::collections::BTreeSet;

use lav_core::sort::Arrange;
use lav_core::{Result, Seed};
use lav_poly::modular::{Budget, divides, revlex};
use lav_poly::{Monomial, Polynomial, Rational};

use super::kernel::{Kernel, with_lucky_prime};
use super::sample::Sample;
use super::series::Series;

/// The reduced Gröbner basis in the graded reverse lexicographic order, up to scaling.
pub(super) fn groebner_basis(
    sample: &Sample,
    seed: Seed,
    budget: &mut Budget,
) -> Result<Vec<Polynomial<Rational>>> {
    let (n, count) = (sample.width, sample.points.len());
    let (mut basis, mut leads) = (Vec::new(), Vec::<Vec<u32>>::new());
    let mut standard = vec![Monomial::one(n)];
    for degree in 1.. {
        budget
            .control
            .report("standard monomials", standard.len() as u64, count as u64);
        budget.spend(standard.len() * n * (20 * n + 4 * leads.len()))?;
        let products = standard
            .iter()
            .flat_map(|m| (0..n).map(|i| m.times(&Monomial::variable(n, i))));
        let undivided = products.filter(|m| !leads.iter().any(|lead| divides(lead, m.exponents())));
        let mut columns: Vec<_> = undivided.collect::<BTreeSet<_>>().into_iter().collect();
        columns.arrange_by(|a, b| revlex(a.exponents(), b.exponents()));
        let (free, forms) = with_lucky_prime(seed.nth(degree), |field, seed| {
            let kernel = Kernel::new(sample, &columns, field, seed, budget)?;
            Ok(kernel.lift(budget)?.map(|forms| (kernel.free, forms)))
        })?;
        basis.extend(forms.iter().map(|form| sample.polynomial(form, &columns)));
        leads.extend(free.iter().map(|&j| columns[j].exponents().to_vec()));
        standard = (0..columns.len())
            .filter(|j| free.binary_search(j).is_err())
            .map(|j| columns[j].clone())
            .collect();
        // Complete once the leading monomials leave exactly `count` standard ones in all later degrees.
        if standard.len() == count {
            let series = Series::of(leads.clone(), n, budget)?;
            if series.poles == 1 && series.numerator.len() as u64 <= degree + 1 {
                break;
            }
        }
    }
    Ok(basis)
}
