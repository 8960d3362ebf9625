//! Restoring the symmetry that a fit breaks.
//!
//! A ring with equal bonds has a component of symmetric conformations. If its fitted bond lengths
//! differ in the last digit, that component fuses with the others, and monodromy finds one large one.

use lav_core::Result;
use lav_poly::System;

/// The system in which coefficients whose sizes agree to this relative tolerance have one size,
/// their median.
pub(super) fn tied(system: &System, tolerance: f64) -> Result<System> {
    let terms = system.polynomials().iter().flat_map(|f| f.terms());
    let mut sizes: Vec<_> = terms.map(|term| term.1.abs()).collect();
    sizes.sort_by(f64::total_cmp);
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
    fn only_coefficients_within_the_tolerance_are_tied() {
        let system = |text: &str| System::parse(text).unwrap().to_real().unwrap();
        let fitted = system("x^2 - 6.57363\ny^2 - 6.57364\nz + 6.57363*x - 6.58");
        let symmetric = system("x^2 - 6.57363\ny^2 - 6.57363\nz + 6.57363*x - 6.58");
        assert_eq!(tied(&fitted, 1e-5).unwrap(), symmetric);
    }
}
