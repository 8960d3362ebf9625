//! A polynomial as an equation that a person would write.

use lav_core::sort::Arrange;
use lav_fit::Estimate;
use lav_poly::{Monomial, Rational, parse_rational};

use crate::fit::constants::Constant;

/// Fitted coefficients are not multiplied by more than this to clear the others' denominators.
const MOST_CLEARED: i128 = 1000;
/// Powers of ten beyond this stay as exponents.
const MOST_TENS: i32 = 12;

/// A coefficient: a constant if one was recognised, else a number with its standard error.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) monomial: Monomial,
    pub(super) value: f64,
    pub(super) error: f64,
    pub(super) constant: Option<Constant>,
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// The rational part in lowest terms, unless its power of ten is extreme.
fn fraction(constant: Constant) -> Option<(i128, i128)> {
    let tens =
        (constant.tens.abs() <= MOST_TENS).then(|| 10i128.pow(constant.tens.unsigned_abs()))?;
    let (p, q) = (
        i128::from(constant.numerator),
        i128::from(constant.denominator),
    );
    let (p, q) = if constant.tens < 0 {
        (p, q * tens)
    } else {
        (p * tens, q)
    };
    Some((p / gcd(p, q), q / gcd(p, q)))
}

impl Term {
    /// The coefficient as a fraction, if it is one.
    pub(super) fn rational(&self) -> Option<Rational> {
        let Constant {
            numerator,
            denominator,
            tens,
            ..
        } = self.constant.filter(|c| c.pi == 0)?;
        parse_rational(&format!("{numerator}e{tens}/{denominator}")).ok()
    }

    /// The size of the coefficient; empty for 1.
    fn number(&self) -> Vec<String> {
        let Some(constant) = self.constant else {
            return vec![Estimate::new(self.value.abs(), self.error).concise()];
        };
        let number = match fraction(constant) {
            Some((p, 1)) => p.abs().to_string(),
            Some((p, q)) => format!("{}/{q}", p.abs()),
            None => format!("{:e}", Constant { pi: 0, ..constant }.value().abs()),
        };
        let pi = match constant.pi {
            0 => None,
            1 => Some("pi".into()),
            power => Some(format!("pi^{power}")),
        };
        Some(number)
            .filter(|number| number != "1")
            .into_iter()
            .chain(pi)
            .collect()
    }
}

/// Sorts the terms, greatest first, and scales them so that constants are coprime whole numbers
/// times powers of π, the first term being positive.
pub(super) fn normalise(terms: &mut [Term]) {
    terms.arrange_by(|a, b| b.monomial.cmp(&a.monomial));
    let constants = || terms.iter().filter_map(|term| term.constant);
    let pi = constants().map(|c| c.pi).min().unwrap_or(0);
    let multiple = |lcm: i128, c| fraction(c).and_then(|(_, q)| (lcm / gcd(lcm, q)).checked_mul(q));
    let most = if terms.iter().all(|term| term.constant.is_some()) {
        1 << 50
    } else {
        MOST_CLEARED
    };
    let is_small =
        |&lcm: &i128| constants().all(|c| (c.value() * lcm as f64).abs() < 1e15) && lcm <= most;
    let factor = constants()
        .try_fold(1, multiple)
        .filter(is_small)
        .unwrap_or(1)
        * terms[0].value.signum() as i128;
    for term in terms {
        let scale = factor as f64 * std::f64::consts::PI.powi(-pi);
        (term.value, term.error) = (term.value * scale, term.error * scale.abs());
        if let Some(constant) = &mut term.constant {
            match fraction(*constant)
                .map(|(p, q)| (p * factor, q))
                .filter(|(p, q)| p % q == 0 && (p / q).abs() < 1 << 53)
            {
                Some((p, q)) => {
                    *constant = Constant {
                        numerator: (p / q) as i64,
                        denominator: 1,
                        tens: 0,
                        ..*constant
                    }
                }
                None => constant.numerator *= factor as i64,
            }
            constant.pi -= pi;
            term.value = constant.value();
        }
    }
}

/// One side of the equation, with its common factor in front.
fn side(terms: &[&Term], names: &[String]) -> String {
    let Some(first) = terms.first() else {
        return "0".into();
    };
    let least = |j: usize| {
        terms
            .iter()
            .map(|term| term.monomial.exponents()[j])
            .min()
            .unwrap_or(0)
    };
    let common = Monomial::new((0..names.len()).map(least).collect::<Vec<_>>());
    let product = |mut factors: Vec<String>, monomial: &Monomial| {
        factors.extend((monomial.degree() > 0).then(|| monomial.text(names)));
        if factors.is_empty() {
            "1".into()
        } else {
            factors.join("*")
        }
    };
    if terms.len() == 1 {
        return product(first.number(), &first.monomial);
    }
    let rest = |term: &&Term| {
        product(
            term.number(),
            &term.monomial.divided_by(&common).expect("it is common"),
        )
    };
    let sum = terms.iter().map(rest).collect::<Vec<_>>().join(" + ");
    match common.degree() {
        0 => sum,
        _ => format!("{}*({sum})", common.text(names)),
    }
}

/// The positive terms on the left, and the negative ones on the right.
pub(super) fn formula(terms: &[Term], names: &[String]) -> String {
    let (left, right): (Vec<_>, Vec<_>) = terms.iter().partition(|term| term.value > 0.0);
    format!("{} = {}", side(&left, names), side(&right, names))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(terms: &[([u32; 3], i64, i64, i32)]) -> String {
        let term = |&(exponents, numerator, denominator, pi): &([u32; 3], i64, i64, i32)| {
            let constant = Constant {
                numerator,
                denominator,
                tens: 0,
                pi,
            };
            Term {
                monomial: Monomial::new(exponents),
                value: constant.value(),
                error: 0.0,
                constant: Some(constant),
            }
        };
        let mut terms: Vec<_> = terms.iter().map(term).collect();
        normalise(&mut terms);
        formula(&terms, &["a", "b", "c"].map(String::from))
    }

    #[test]
    fn denominators_are_cleared_and_common_factors_shown() {
        assert_eq!(
            written(&[([1, 0, 0], 1, 1, 0), ([0, 2, 1], -1, 4, -1)]),
            "b^2*c = 4*pi*a"
        );
        let mean = [
            ([0, 0, 1], 1, 1, 0),
            ([1, 1, 0], -1, 200, 0),
            ([2, 0, 0], -1, 100, 0),
        ];
        assert_eq!(written(&mean), "a*(2*a + b) = 200*c");
    }
}
