//! A number with its standard error, printed to the digits that the error justifies.
//!
//! The error keeps two digits if they are below 35 and one otherwise, as is the custom in particle
//! physics, and the value ends at the same decimal place.

use std::fmt;

/// Errors that open with these two digits or more are cut to one digit.
const ONE_DIGIT_FROM: f64 = 35.0;
/// A double holds no more digits than this.
const MOST_DIGITS: i32 = 15;
/// Numbers whose first digit has a power of ten in this range are written without an exponent.
const PLAIN: std::ops::Range<i32> = -4..7;

/// A value and its standard error. Displays as `0.0387 ± 0.0012`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Estimate {
    /// The best value.
    pub value: f64,
    /// Its standard error; 0 for a value that is fixed.
    pub standard_error: f64,
}

/// The value and the error as text, and the exponent that both share, such as `e-7`.
struct Digits {
    value: String,
    error: String,
    exponent: String,
}

fn power_of_ten(x: f64) -> i32 {
    x.abs().log10().floor() as i32
}

impl Estimate {
    /// A value with its standard error.
    pub fn new(value: f64, standard_error: f64) -> Self {
        Self {
            value,
            standard_error,
        }
    }

    /// The value alone, to the justified digits: `0.0387`.
    pub fn rounded(&self) -> String {
        self.digits().map_or_else(
            || self.bare(),
            |d| match d.value.trim_matches(['0', '.']) {
                "" if !d.exponent.is_empty() => "0".into(),
                _ => d.value + &d.exponent,
            },
        )
    }

    /// The value with the error of its last digits in brackets: `0.0387(12)`.
    pub fn concise(&self) -> String {
        let Some(digits) = self.digits() else {
            return self.bare();
        };
        let error = digits.error.trim_start_matches(['0', '.']);
        format!("{}({error}){}", digits.value, digits.exponent)
    }

    fn bare(&self) -> String {
        match self.value == 0.0 || PLAIN.contains(&power_of_ten(self.value)) {
            true => format!("{}", self.value + 0.0),
            false => format!("{:e}", self.value),
        }
    }

    /// `None` if there is no error to round to.
    fn digits(&self) -> Option<Digits> {
        let (value, error) = (self.value, self.standard_error);
        if !(error.is_normal() && error > 0.0 && value.is_finite()) {
            return None;
        }
        let first = power_of_ten(value.abs().max(error));
        let second = power_of_ten(error) - 1;
        let last = second + i32::from(error / 10f64.powi(second) >= ONE_DIGIT_FROM);
        let last = last.max(first + 1 - MOST_DIGITS);
        let shift = if PLAIN.contains(&first) { 0 } else { first };
        let unit = 10f64.powi(last);
        let write = |units: f64| {
            let decimals = (shift - last).max(0) as usize;
            format!("{:.decimals$}", units * 10f64.powi(last - shift) + 0.0)
        };
        Some(Digits {
            value: write((value / unit).round()),
            error: write((error / unit).round().max(1.0)),
            exponent: match shift {
                0 => String::new(),
                _ => format!("e{shift}"),
            },
        })
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.digits() {
            None if self.standard_error == 0.0 => f.write_str(&self.bare()),
            None => write!(f, "{} ± {}", self.bare(), self.standard_error),
            // A long run of zeros in the error is harder to read than its exponent.
            Some(d) if d.exponent.is_empty() && d.error.starts_with("0.000000") => {
                let error: f64 = d.error.parse().unwrap_or(self.standard_error);
                write!(f, "{} ± {error:e}", d.value)
            }
            Some(d) if d.exponent.is_empty() => write!(f, "{} ± {}", d.value, d.error),
            Some(d) => write!(f, "({} ± {}){}", d.value, d.error, d.exponent),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_justified_digits_are_printed() {
        for (value, error, long, concise) in [
            (0.038_712_3, 0.001_23, "0.0387 ± 0.0012", "0.0387(12)"),
            (0.038_712_3, 0.000_61, "0.0387 ± 0.0006", "0.0387(6)"),
            (-28.557, 1.26, "-28.6 ± 1.3", "-28.6(1.3)"),
            (12_345.6, 480.0, "12300 ± 500", "12300(500)"),
            (-0.000_01, 0.02, "0.000 ± 0.020", "0.000(20)"),
            (1.0, 0.097, "1.00 ± 0.10", "1.00(10)"),
            (
                6.674_3e-11,
                1.5e-15,
                "(6.67430 ± 0.00015)e-11",
                "6.67430(15)e-11",
            ),
            (2.0, 4e-9, "2.000000000 ± 4e-9", "2.000000000(4)"),
            (2.5, 0.0, "2.5", "2.5"),
            (2.5, f64::INFINITY, "2.5 ± inf", "2.5"),
        ] {
            let estimate = Estimate::new(value, error);
            assert_eq!(
                (&*estimate.to_string(), &*estimate.concise()),
                (long, concise)
            );
        }
        assert_eq!(Estimate::new(1e-6, 5e-5).rounded(), "0");
        assert_eq!(
            Estimate::new(1.0 / 3.0, 1e-30).rounded(),
            "0.333333333333333"
        );
    }
}
