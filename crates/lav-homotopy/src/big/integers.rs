//! Conversions, quotients and roots, by way of long integers.

use std::f64::consts::LOG10_2;

use dashu_base::{BitTest, FloatEncoding, UnsignedAbs};
use dashu_int::{IBig, UBig};
use lav_poly::{Complex64, Exact, Rational};

use super::digits::{BASE, Big, LEAST_BITS};
use crate::points::times_power_of_two;

impl Big {
    /// The two parts, and the power of two that multiplies both.
    fn parts(&self) -> ([IBig; 2], isize) {
        let part = |i: usize| {
            self.digits
                .iter()
                .fold(IBig::ZERO, |sum, digit| (sum << BASE as usize) + digit[i])
        };
        (
            [part(0), part(1)],
            BASE * (self.place + 1 - self.digits.len() as isize),
        )
    }

    fn from_parts(parts: [IBig; 2], exponent: isize, bits: usize) -> Self {
        // The digits of each part's modulus, from the last, with its sign.
        let digits = parts.map(|x| {
            let sign = if x < IBig::ZERO { -1 } else { 1 };
            let mut rest = x.unsigned_abs() << exponent.rem_euclid(BASE) as usize;
            let mut digits = Vec::new();
            while !rest.is_zero() {
                digits.push(sign * i128::from(&rest & ((1_u64 << BASE) - 1)));
                rest >>= BASE as usize;
            }
            digits
        });
        let count = digits[0].len().max(digits[1].len());
        let place = exponent.div_euclid(BASE) + count as isize - 1;
        Self::default().with_columns(place, count, bits, |_, k, sum| {
            (0..2).for_each(|i| sum[i] += digits[i].get(count - 1 - k).unwrap_or(&0));
        })
    }

    /// A finite double, exactly if `bits` can span both of its parts.
    pub(crate) fn new(z: Complex64, bits: usize) -> Self {
        let [(re, a), (im, b)] = [z.re, z.im].map(|x| x.decode().unwrap_or_default());
        let mut sum = Self::small([re, 0], a.into(), bits);
        if im != 0 {
            sum += &Self::small([0, im], b.into(), bits);
        }
        sum
    }

    /// 2^`exponent`, exactly if that is an integer.
    pub(crate) fn power_of_two(exponent: f64) -> Self {
        let whole = exponent.floor();
        Self::new((exponent - whole).exp2().into(), 0).doubled(whole as isize)
    }

    pub(crate) fn from_exact(value: &Exact, bits: usize) -> Self {
        let fraction = |x: &Rational| {
            let room = bits + x.denominator().bit_len();
            ((x.numerator() << room) / x.denominator(), -(room as isize))
        };
        let ((re, a), (im, b)) = (fraction(&value.re), fraction(&value.im));
        &Self::from_parts([re, IBig::ZERO], a, bits) + &Self::from_parts([IBig::ZERO, im], b, bits)
    }

    /// e^(2πi/n), by Newton's method for zⁿ = 1.
    pub(crate) fn root_of_unity(n: usize, bits: usize) -> Self {
        let mut z = Self::new(Complex64::cis(std::f64::consts::TAU / n as f64), bits);
        let (one, share) = (
            Self::new(Complex64::ONE, bits),
            Self::integer(n, bits).inverse(),
        );
        for _ in 0..=bits.div_ceil(32).ilog2() {
            z = &z - &(&(&z * &share) * &(&z.pow(n) - &one));
        }
        z
    }

    /// The nearest doubles, which may overflow or underflow.
    pub(crate) fn to_complex(&self) -> Complex64 {
        let (parts, exponent) = self.parts();
        let [re, im] = parts.map(|x| {
            let excess = x.bit_len().saturating_sub(2 * LEAST_BITS);
            let lead = (x >> excess).to_f64().value();
            times_power_of_two(lead.into(), (exponent + excess as isize) as f64).re
        });
        Complex64::new(re, im)
    }

    /// The number without the parts that are at most 2^`noise`.
    pub(crate) fn without_noise(&self, noise: f64) -> Self {
        let (parts, exponent) = self.parts();
        let is_noise = |x: &IBig| (exponent + x.bit_len() as isize) as f64 <= noise;
        Self::from_parts(
            parts.map(|x| if is_noise(&x) { IBig::ZERO } else { x }),
            exponent,
            self.bits,
        )
    }

    /// 1/z, and 0 for 0.
    pub(crate) fn inverse(&self) -> Self {
        if self.is_zero() {
            return Self::default();
        }
        let ([re, im], exponent) = self.parts();
        let norm = re.sqr() + im.sqr();
        let room = self.bits.max(LEAST_BITS) + norm.bit_len() / 2 + 2;
        Self::from_parts(
            [(re << room) / &norm, -(im << room) / &norm],
            -exponent - room as isize,
            self.bits,
        )
    }

    /// The square root of the modulus of the real part.
    pub(crate) fn real_sqrt(&self) -> Self {
        // The exponent is even, as the base is.
        let ([re, _], exponent) = self.parts();
        let room = self.bits.max(LEAST_BITS);
        let root = (re.unsigned_abs() << (2 * room)).nth_root(2);
        Self::from_parts(
            [root.into(), IBig::ZERO],
            exponent / 2 - room as isize,
            self.bits,
        )
    }

    /// The two parts in scientific notation, without trailing zeros: the larger to so many digits, and
    /// the other to the same place, as its error is as large, but to the digits of an `f32` at least.
    pub(crate) fn decimals(&self, digits: usize) -> [String; 2] {
        let (parts, exponent) = self.parts();
        let size = |x: &IBig| ((exponent + x.bit_len() as isize) as f64 * LOG10_2) as isize;
        let largest = size(&parts[0]).max(size(&parts[1]));
        parts.map(|x| {
            if x.is_zero() {
                return "0".into();
            }
            let places = (digits as isize - largest).max(f32::DIGITS as isize - size(&x));
            let power = |base: u8, e: isize| {
                let power = Rational::from(UBig::from(base).pow(e.unsigned_abs()));
                if e < 0 { Rational::ONE / power } else { power }
            };
            let scaled =
                Rational::from((&x).unsigned_abs()) * power(2, exponent) * power(10, places);
            let text = scaled.round().to_string();
            let (first, rest) = text.split_at(1);
            let sign = if x < IBig::ZERO { "-" } else { "" };
            let mantissa = format!("{sign}{first}.{}", rest.trim_end_matches('0'));
            match (mantissa.trim_end_matches('.'), rest.len() as isize - places) {
                (mantissa, 0) => mantissa.into(),
                (mantissa, exponent) => format!("{mantissa}e{exponent}"),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use lav_poly::{Coefficient, parse_rational};

    use super::*;

    fn exact(re: &str, im: &str) -> Exact {
        let [re, im] = [re, im].map(|text| parse_rational(text).unwrap());
        Exact { re, im }
    }

    #[test]
    fn arithmetic_agrees_with_fractions() {
        let (a, b) = (exact("1/3", "-2e-40"), exact("-7e300", "22e299/7"));
        let (x, y) = (Big::from_exact(&a, 400), Big::from_exact(&b, 400));
        let expected = Big::from_exact(&a.times(&b).plus(&b).times(&b), 400);
        let found = &(&(&x * &y) + &y) * &y;
        assert!((&found - &expected).log() < expected.log() - 390.0);
        assert!((&(&y * &y.inverse()) - &Big::integer(1, 0)).log() < -390.0);
        assert_eq!(x.to_complex(), a.to_complex());
    }

    #[test]
    fn known_constants_have_their_digits() {
        let root = "1.414213562373095048801688724209698078569671875377";
        assert_eq!(Big::integer(2, 300).real_sqrt().decimals(48)[0], root);
        let eighth = Big::root_of_unity(8, 300).doubled(1);
        assert_eq!(eighth.decimals(48), [root, root]);
        assert_eq!(
            Big::from_exact(&exact("-1.25e-40", "0"), 200).decimals(30),
            ["-1.25e-40", "0"]
        );
        let blurred = Big::from_exact(&exact("1", "1.00000000000123e-50"), 400);
        assert_eq!(blurred.decimals(57), ["1", "1e-50"]);
    }
}
