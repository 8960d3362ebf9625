//! Integers, decimals and fractions read exactly, with no pass through `f64`.

use dashu_int::{IBig, UBig};
use lav_core::{Error, Result};

use crate::Rational;

/// The largest power of ten a number may carry; quadruple precision ends just below it.
const MAX_EXPONENT: usize = 5000;
/// The most digits in one number. Reducing a fraction takes time quadratic in its length.
const MAX_DIGITS: usize = 10_000;

/// Reads `-12`, `0.125`, `1.5e-3` or `22/7` exactly. Spaces around the parts are ignored.
///
/// A number has at most 10,000 digits and a power of ten of at most ±5,000.
///
/// ```
/// use lav_poly::parse_rational;
///
/// assert_eq!(parse_rational("-1.25e-1")?, parse_rational("-1/8")?);
/// # Ok::<(), lav_core::Error>(())
/// ```
pub fn parse_rational(text: &str) -> Result<Rational> {
    // Julia writes fractions with a double stroke.
    let Some((top, bottom)) = text.split_once("//").or_else(|| text.split_once('/')) else {
        return decimal(text, text);
    };
    let (top, bottom) = (decimal(top, text)?, decimal(bottom, text)?);
    lav_core::ensure!(!bottom.is_zero(), "{} divides by zero", quoted(text));
    Ok(top / bottom)
}

/// The user's text for a message: escaped, and cut short if long.
pub(super) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
    let more = if text.chars().nth(40).is_some() {
        "…"
    } else {
        ""
    };
    format!("`{shown}{more}`")
}

/// Whether the text starts with a minus sign, and the text without its sign.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn decimal(text: &str, whole: &str) -> Result<Rational> {
    let malformed = || Error::Invalid(format!("{} is not a number", quoted(whole)));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let (negative, text) = split_sign(text.trim());
    // Fortran marks the exponent of a double with D.
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let (shrinks, exponent) = split_sign(exponent);
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [integer, fraction].concat();
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(malformed());
    }
    let exponent = exponent.parse().unwrap_or(usize::MAX);
    if digits.len() > MAX_DIGITS || exponent > MAX_EXPONENT {
        return Err(Error::TooLarge(format!(
            "{} exceeds the limit of {MAX_DIGITS} digits and an exponent of ±{MAX_EXPONENT}",
            quoted(whole)
        )));
    }
    let (up, down) = if shrinks {
        (0, exponent)
    } else {
        (exponent, 0)
    };
    let ten = UBig::from(10u8);
    let size = IBig::from(digits.parse::<UBig>().map_err(|_| malformed())? * ten.pow(up));
    let numerator = if negative { -size } else { size };
    Ok(Rational::from_parts(
        numerator,
        ten.pow(down + fraction.len()),
    ))
}
