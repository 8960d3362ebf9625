//! Errors that drift against their rival: a ripple of the shape, too fine for the test of misfit.
//!
//! Neighbours in space share both. Only drift is shared by successive rows of the table as well.

use lav_core::{PointCloud, numeric};

use crate::Ideal;
use crate::rivals::residuals::serial_correlation;
use crate::thresholds::SUCCESSIVE;

/// The successive rows looked at.
const ROWS: usize = 4000;

/// Withdraws the generators from the degree on whose shared residuals the order of rows does not explain.
pub(crate) fn verify(ideal: &mut Ideal, cloud: &PointCloud) {
    let Some((degree, near)) = ideal.shared.filter(|_| !cloud.is_projective()) else {
        return;
    };
    let drifts = ideal
        .generators
        .iter()
        .filter(|g| g.degree == degree)
        .any(|g| {
            let f = &g.polynomial;
            let distances =
                (cloud.points().take(ROWS)).map(|x| f.evaluate(x) / numeric::norm(&f.gradient(x)));
            serial_correlation(&Vec::from_iter(distances.filter(|d| d.is_finite())))
                >= SUCCESSIVE.get() * near
        });
    if !drifts {
        (ideal.generators.iter_mut()).for_each(|g| g.firm &= g.degree < degree);
        ideal.conclusive_degree = ideal.conclusive_degree.min(degree - 1);
        ideal.plausible_degree = ideal.plausible_degree.min(degree - 1);
        ideal.notes.push(format!(
            "In degree {degree}, neighbouring points have like residuals and successive rows do not: \
             a polynomial only approximates the shape."
        ));
    }
}
