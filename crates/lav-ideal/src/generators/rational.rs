//! Recognising simple fractions among measured coefficients.
//!
//! An interval of width w holds a fraction with denominator up to q by chance with probability
//! about q²w. A coefficient is snapped only if that is small; the others are then refitted, which
//! narrows their intervals, and the next is tried over the common denominator.

use lav_core::Result;
use lav_core::sort::Arrange;

use lav_poly::Rational;

use crate::generators::evidence::Evidence;
use crate::generators::sparse::MOST_TERMS;

/// The half-width of a coefficient's interval, in standard errors.
const ERRORS: f64 = 4.0;
/// The greatest chance of an accident for a whole polynomial.
const TOTAL_CHANCE: f64 = 0.05;
/// Beyond this common denominator, fractions are not simple.
const DENOMINATOR: f64 = 1e7;
/// The number of terms tried as the one with coefficient 1.
const PIVOTS: usize = 3;

/// A polynomial's coefficients in the sample's units.
pub(crate) struct Snapped {
    /// Each term's position, and its coefficient: a simple fraction or a short decimal.
    pub(crate) terms: Vec<(usize, Rational)>,
    /// Whether all are simple fractions.
    pub(crate) exact: bool,
    /// The chance that the fractions are an accident; 1 if there are none.
    pub(crate) chance: f64,
}

impl Snapped {
    /// Whether most coefficients are simple fractions.
    pub(crate) fn is_simple(&self) -> bool {
        self.exact || self.chance < 1.0
    }
}

/// Values in the sample's units, of which those not `free` are multiples of 1 / `denominator`.
struct Attempt {
    values: Vec<f64>,
    free: Vec<usize>,
    denominator: f64,
    chance: f64,
}

/// The greatest chance of an accident with which one of `candidates` coefficients may be snapped to
/// a fraction with denominator `q`. Large denominators are rare in equations, so they need more proof.
fn tolerated(q: f64, candidates: usize) -> f64 {
    if q == 1.0 {
        0.3
    } else {
        (0.03 / candidates as f64).min(0.1 / q)
    }
}

/// The first convergent p/q of the continued fraction of `x` that lies within `radius` of it.
fn convergent(x: f64, radius: f64) -> Option<(f64, f64)> {
    let (mut previous, mut current, mut rest) = ((1.0, 0.0), (x.round(), 1.0), x - x.round());
    while (x - current.0 / current.1).abs() > radius {
        let quotient = rest.recip().round();
        rest = rest.recip() - quotient;
        let next = (
            quotient * current.0 + previous.0,
            quotient * current.1 + previous.1,
        );
        (previous, current) = (current, next);
        if current.1.is_nan() || current.1.abs() > DENOMINATOR {
            return None;
        }
    }
    Some((current.0 * current.1.signum(), current.1.abs()))
}

/// Snaps what it can, with `pivot` set to 1. Values times `units` are coefficients of `evidence`.
fn attempt(evidence: &Evidence, units: &[f64], start: &[f64], pivot: usize) -> Result<Attempt> {
    let mut now = Attempt {
        values: start.iter().map(|x| x / start[pivot]).collect(),
        free: (0..start.len()).filter(|&j| j != pivot).collect(),
        denominator: 1.0,
        chance: 1.0,
    };
    loop {
        let mut f: Vec<_> = now
            .values
            .iter()
            .zip(units)
            .map(|(x, unit)| x * unit / units[pivot])
            .collect();
        let fit = evidence.refit(&mut f, &now.free)?;
        now.free
            .iter()
            .for_each(|&j| now.values[j] = f[j] * units[pivot] / units[j]);
        let proposals =
            now.free
                .iter()
                .zip(&fit.errors)
                .enumerate()
                .filter_map(|(i, (&j, error))| {
                    let x = now.values[j] * now.denominator;
                    let radius = (ERRORS * error * units[pivot] / units[j] * now.denominator)
                        .max(1e-14 * x.abs());
                    let (p, q) = convergent(x, radius)?;
                    let chance = 2.0 * radius * q * q;
                    let limit = tolerated(q, now.free.len());
                    let simple = p != 0.0 && p.abs() < 1e12 && q * now.denominator <= DENOMINATOR;
                    (simple && chance <= limit).then_some((i, p, q, chance))
                });
        let Some((i, p, q, chance)) = proposals.min_by(|a, b| a.3.total_cmp(&b.3)) else {
            return Ok(now);
        };
        now.denominator *= q;
        // The best of several proposals is that much likelier to be an accident.
        now.chance *= (chance * now.free.len() as f64).min(1.0);
        now.values[now.free.remove(i)] = p / now.denominator;
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// A decimal with this many significant digits, as a float and exactly.
pub(crate) fn rounded(x: f64, digits: usize) -> (f64, Rational) {
    let text = format!("{x:.*e}", digits - 1);
    let (mantissa, exponent) = text.split_once('e').expect("the value is finite");
    let whole = Rational::from(
        mantissa
            .replace('.', "")
            .parse::<i64>()
            .expect("at most 17 digits"),
    );
    let shift = exponent.parse::<i32>().expect("it is an integer") + 1 - digits as i32;
    let power = Rational::from(dashu_int::UBig::from(10u8).pow(shift.unsigned_abs() as usize));
    (
        text.parse().expect("it was a float"),
        if shift < 0 {
            whole / power
        } else {
            whole * power
        },
    )
}

/// One measured number: as a simple fraction (true) if its standard error allows, else as a decimal.
pub(crate) fn number(x: f64, error: f64) -> (Rational, bool) {
    let radius = ERRORS * error;
    match convergent(x, radius).filter(|(p, q)| {
        *p != 0.0 && p.abs() < 1e12 && 2.0 * radius * q * q <= tolerated(*q, 1).min(TOTAL_CHANCE)
    }) {
        Some((p, q)) => (Rational::from(p as i64) / Rational::from(q as i64), true),
        None => (
            rounded(x, ((x.abs() / error).log10() as usize + 2).min(17)).1,
            false,
        ),
    }
}

/// `f` in the sample's units, where its coefficient j is `f[j] / units[j]`. `leading` says which
/// monomials have the top degree.
pub(crate) fn snap(
    evidence: &Evidence,
    f: &[f64],
    units: &[f64],
    leading: &[bool],
) -> Result<Snapped> {
    let support: Vec<_> = (0..f.len()).filter(|&j| f[j] != 0.0).collect();
    let size = support.len();
    let start: Vec<_> = support.iter().map(|&j| f[j] / units[j]).collect();
    // Only ratios matter, and squares must stay in range.
    let unit = support.iter().fold(0.0, |top, &j| units[j].max(top));
    let spread = |values: &[f64]| {
        let mut f = vec![0.0; f.len()];
        support
            .iter()
            .zip(values)
            .for_each(|(&j, value)| f[j] = value * (units[j] / unit));
        f
    };
    let mut pivots: Vec<_> = (0..size).collect();
    let rank = |i: usize| (leading[support[i]], f[support[i]].abs());
    pivots.arrange_by(|&a, &b| {
        rank(b)
            .partial_cmp(&rank(a))
            .expect("coefficients are finite")
    });
    let mut best = Attempt {
        values: start.iter().map(|x| x / start[pivots[0]]).collect(),
        free: (0..size).filter(|&i| i != pivots[0]).collect(),
        denominator: 1.0,
        chance: 1.0,
    };
    if size <= MOST_TERMS {
        let few = evidence.restricted(&support)?;
        let own: Vec<_> = support.iter().map(|&j| units[j]).collect();
        for &pivot in pivots.iter().take(PIVOTS) {
            let tried = attempt(&few, &own, &start, pivot)?;
            let g = spread(&tried.values);
            if tried.free.len() < best.free.len()
                && 2 * tried.free.len() < size
                && tried.chance <= TOTAL_CHANCE
                && evidence.misfit(&g)
                    <= evidence.allowance() * evidence.variance(&g, tried.free.len())
            {
                best = tried;
            }
            if best.free.is_empty() {
                break;
            }
        }
    }

    // Clear the denominators, but leave a constant like 2.3104 as the decimal it is.
    let denominator = best.denominator as i64;
    let numerator = |i: usize| (best.values[i] * best.denominator).round() as i64;
    let fixed = || (0..size).filter(|i| !best.free.contains(i));
    let shared = fixed()
        .filter(|&i| leading[support[i]])
        .map(numerator)
        .fold(denominator, gcd);
    let is_decimal = shared % 25 == 0 && 10i64.pow(12) % shared == 0;
    let divisor = if is_decimal { shared } else { 1 };
    let values: Vec<_> = best
        .values
        .iter()
        .map(|x| x * (denominator / divisor) as f64)
        .collect();
    if values.iter().any(|x| !x.is_finite()) {
        return Err(out_of_range());
    }

    // Measured coefficients keep the digits that the data determine.
    let g = spread(&values);
    // Beside simple fractions a short decimal is likely the true value, and worth three deviations.
    let variances = if best.chance < 1.0 { 9 } else { 1 };
    let limit =
        evidence.misfit(&g) + evidence.variance(&g, 0) * evidence.rank().min(variances) as f64;
    let suffices = |&digits: &usize| {
        let mut short = values.clone();
        best.free
            .iter()
            .for_each(|&i| short[i] = rounded(values[i], digits).0);
        evidence.misfit(&spread(&short)) <= limit
    };
    let digits = (3..17).find(suffices).unwrap_or(17);
    let coefficient = |i: usize| match best.free.contains(&i) {
        true => rounded(values[i], digits).1,
        false => Rational::from(numerator(i)) / Rational::from(divisor),
    };
    Ok(Snapped {
        terms: (0..size).map(|i| (support[i], coefficient(i))).collect(),
        exact: best.free.is_empty(),
        chance: best.chance,
    })
}

pub(crate) fn out_of_range() -> lav_core::Error {
    lav_core::Error::Invalid(
        "the coefficients are beyond the range of double precision; rescale the data".into(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn convergents_are_the_classical_ones() {
        let pi = std::f64::consts::PI;
        assert_eq!(convergent(pi, 2e-3), Some((22.0, 7.0)));
        assert_eq!(convergent(-pi, 1e-6), Some((-355.0, 113.0)));
        assert_eq!(convergent(350.0 / 144.0, 1e-9), Some((175.0, 72.0)));
        assert_eq!(convergent(pi, 0.0), None);
    }
}
