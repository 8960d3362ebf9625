//! Restoring the symmetry and the structure that a fit breaks.
//!
//! A ring with equal bonds has a component of symmetric conformations. If its fitted bond lengths
//! differ in the last digit, that component fuses with the others, and monodromy finds one large one.

use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result, numeric};
use lav_poly::{Polynomial, System};

use super::tuning::{FRAME_FIT, FRAME_ROWS};

/// The coefficients of one axis of Σ aᵢ × zᵢ, as a linear form in z.
fn torque(a: &[f64], axis: usize) -> Vec<f64> {
    let (p, q) = ((axis + 1) % 3, (axis + 2) % 3);
    let mut form = vec![0.0; a.len()];
    for (form, a) in form.chunks_exact_mut(3).zip(a.chunks_exact(3)) {
        (form[q], form[p]) = (a[p], -a[q]);
    }
    form
}

/// The system with Eckart's conditions Σ zᵢ = 0 and Σ aᵢ × zᵢ = 0 for its linear equations, if the rows
/// are points zᵢ of space that were aligned to one reference a. Six equations fitted freely would
/// cut the conformations in a further few points, far away.
pub(super) fn in_eckart_frame(
    system: &System,
    cloud: &PointCloud,
    noise: f64,
) -> Result<Option<System>> {
    let (n, curved) = (
        cloud.width(),
        system.polynomials().iter().filter(|f| f.degree() > 1),
    );
    if n % 3 != 0 || system.polynomials().len() != curved.clone().count() + 6 {
        return Ok(None);
    }
    let centroid = |axis: usize| Vec::from_iter((0..n).map(|j| f64::from(j % 3 == axis)));
    // The reference is centred too, and a × z = −z × a.
    let rows = || cloud.points().take(FRAME_ROWS);
    let torques = rows().flat_map(|z| (0..3).map(move |axis| torque(z, axis)));
    let conditions: Vec<_> = torques.chain((0..3).map(centroid)).collect();
    let matrix = Mat::from_fn(conditions.len(), n, |i, j| conditions[i][j]);
    let reference = linalg::right_svd(matrix.as_ref())?.1;
    let forms =
        (0..3).flat_map(|axis| [centroid(axis), torque(reference.col_as_slice(n - 1), axis)]);
    let forms: Vec<_> = forms.collect();
    let holds = |form: &Vec<f64>| {
        let values = Vec::from_iter(rows().map(|z| numeric::dot(form, z)));
        numeric::root_mean_square(&values) <= FRAME_FIT * noise * numeric::norm(form)
    };
    let linear = forms.iter().map(|form| Polynomial::linear(form, 0.0));
    let all = linear.chain(curved.cloned()).collect();
    (forms
        .iter()
        .all(holds)
        .then(|| System::new(system.variables().to_vec(), all)))
    .transpose()
}

/// The system in which coefficients whose sizes agree to this relative tolerance have one size,
/// their median.
pub(super) fn tied(system: &System, tolerance: f64) -> Result<System> {
    let terms = system.polynomials().iter().flat_map(|f| f.terms());
    let mut sizes: Vec<_> = terms.map(|term| term.1.abs()).collect();
    sizes.arrange_by(f64::total_cmp);
    let groups: Vec<_> = sizes.chunk_by(|a, b| b - a <= tolerance * b).collect();
    let tie = |c: &f64| {
        let group = groups[groups.partition_point(|group| group[0] <= c.abs()) - 1];
        group[group.len() / 2].copysign(*c)
    };
    let polynomials = system.polynomials().iter().map(|f| f.map(tie));
    System::new(system.variables().to_vec(), polynomials.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_eckart_frame_is_recognised_and_no_other() {
        let ring = lav_catalog::find("cyclooctane").unwrap();
        let system = ring.equations().unwrap().to_real().unwrap();
        let exact = ring.sample(300, 1).unwrap();
        let noisy = lav_catalog::add_noise(&exact, 1e-5, 2).unwrap();
        let framed = in_eckart_frame(&system, &noisy, 1e-5).unwrap().unwrap();
        assert_eq!(framed.polynomials().len(), 22);
        assert!(
            exact
                .points()
                .all(|x| numeric::max_abs(&framed.evaluate(x)) < 1e-4)
        );
        let moved = exact.with_points(exact.as_flat().iter().map(|x| x + 0.01).collect());
        assert_eq!(
            in_eckart_frame(&system, &moved.unwrap(), 1e-5).unwrap(),
            None
        );
    }

    #[test]
    fn only_coefficients_within_the_tolerance_are_tied() {
        let system = |text: &str| System::parse(text).unwrap().to_real().unwrap();
        let fitted = system("x^2 - 6.57363\ny^2 - 6.57364\nz + 6.57363*x - 6.58");
        let symmetric = system("x^2 - 6.57363\ny^2 - 6.57363\nz + 6.57363*x - 6.58");
        assert_eq!(tied(&fitted, 1e-5).unwrap(), symmetric);
    }
}
