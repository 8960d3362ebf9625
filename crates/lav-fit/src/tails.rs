//! Tail probabilities of Fisher's F and Student's t.
//!
//! P(F > f) = I_x(d₂/2, d₁/2) with x = d₂/(d₂ + d₁f), where I is the regularised incomplete beta
//! function, here summed as its hypergeometric series.

/// The two-sided 95% point of the normal distribution.
const NORMAL_95: f64 = 1.959_963_984_540_054;

/// I_x(a, b) = xᵃ(1 − x)ᵇ / (a B(a, b)) · ₂F₁(a + b, 1; a + 1; x).
fn incomplete_beta(x: f64, a: f64, b: f64) -> f64 {
    if x <= 0.0 {
        return 0.0;
    }
    // Below this point the terms of the series fall from the start.
    if x > (a + 1.0) / (a + b + 2.0) {
        return 1.0 - incomplete_beta(1.0 - x, b, a);
    }
    let (mut sum, mut term, mut k) = (1.0, 1.0, 0.0);
    while term > 1e-14 * sum {
        term *= x * (a + b + k) / (a + 1.0 + k);
        sum += term;
        k += 1.0;
    }
    let log_beta = libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
    (a * x.ln() + b * (-x).ln_1p() - log_beta).exp() * sum / a
}

/// The chance that F with these degrees of freedom exceeds `f`.
pub(crate) fn fisher_tail(f: f64, numerator: usize, denominator: usize) -> f64 {
    let (d1, d2) = (numerator as f64, denominator as f64);
    incomplete_beta(d2 / (d2 + d1 * f.max(0.0)), d2 / 2.0, d1 / 2.0)
}

/// How much wider the 95% interval of Student's t is than that of the normal distribution.
pub(crate) fn student_widening(freedom: usize) -> f64 {
    // Beyond this the factor is 1 to three digits, and the series is slow.
    let freedom = freedom.min(5000);
    let (mut low, mut high) = (NORMAL_95, 13.0);
    for _ in 0..24 {
        let t = 0.5 * (low + high);
        match fisher_tail(t * t, 1, freedom) > 0.05 {
            true => low = t,
            false => high = t,
        }
    }
    high / NORMAL_95
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_agree_with_closed_forms_and_tables() {
        // With two degrees of freedom above, the tail is (1 + 2f/d)^(−d/2).
        for (f, d) in [(0.3, 1), (4.0, 7), (9.0, 20_000)] {
            let exact = (1.0 + 2.0 * f / d as f64).powf(-(d as f64) / 2.0);
            assert!((fisher_tail(f, 2, d) / exact - 1.0).abs() < 1e-8);
        }
        for (freedom, t) in [(1, 12.706), (7, 2.365), (120, 1.980)] {
            assert!((student_widening(freedom) * NORMAL_95 - t).abs() < 1e-3);
        }
    }
}
