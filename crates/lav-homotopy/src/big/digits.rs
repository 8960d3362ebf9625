//! Sums and products, digit by digit.
//!
//! Digits are Gaussian integers with parts of either sign, so there are no signs to compare, and they
//! leave room in a word, so a column of products is summed before anything is carried. Errors are
//! relative to the modulus, as they are in complex floating-point arithmetic.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use lav_poly::Complex64;

/// Bits per digit: 2¹¹ products of two digits can be summed in 128 bits, twice over.
pub(super) const BASE: isize = 58;
/// No number keeps fewer bits, so a double is always held exactly.
pub(super) const LEAST_BITS: usize = 64;
/// Nor more than this, which the columns have room for.
const MOST_BITS: usize = 100_000;
/// The two parts of a complex double fit into this many bits, unless their sizes are far apart.
pub(crate) const DOUBLES: usize = 116;
/// Results of up to this many digits are formed on the stack.
const SHORT: usize = 16;

pub(super) type Digit = [i64; 2];

/// Σ `digits[k]`·2^(`BASE`·(`place` − k)), whose first and last digit are not zero. A result keeps as
/// many bits as its more precise operand.
#[derive(Debug, Clone, Default)]
pub(crate) struct Big {
    pub(super) digits: Vec<Digit>,
    pub(super) place: isize,
    pub(super) bits: usize,
}

/// Takes the lowest digit off a sum, which becomes the carry.
#[inline(always)]
fn carry(sum: &mut i128) -> i64 {
    let digit = (*sum as i64) << (64 - BASE) >> (64 - BASE);
    *sum = (*sum - i128::from(digit)) >> BASE;
    digit
}

impl Big {
    /// Σ 2^(`BASE`·(`place` − k)) times the k-th of `count` columns, in the memory of this number.
    /// `add` adds a column to a sum, and may read this number for it.
    #[inline(always)]
    pub(super) fn with_columns(
        self,
        place: isize,
        count: usize,
        bits: usize,
        add: impl Fn(&Self, usize, &mut [i128; 2]),
    ) -> Self {
        // One column beyond those kept gives the rounding, and two above take the carries.
        let kept = 1 + bits.clamp(LEAST_BITS, MOST_BITS).div_ceil(BASE as usize);
        let length = count.min(kept + 1) + 2;
        let (mut short, mut long) = ([[0; 2]; SHORT], Vec::new());
        let result = short.get_mut(..length).unwrap_or_else(|| {
            long.resize(length, [0; 2]);
            &mut long
        });
        let mut sum = [0; 2];
        for k in (0..length).rev() {
            if k >= 2 {
                add(&self, k - 2, &mut sum);
            }
            result[k] = [carry(&mut sum[0]), carry(&mut sum[1])];
        }
        let first = result.iter().position(|d| *d != [0; 2]).unwrap_or(length);
        let result = &result[first..length.min(first + kept)];
        let end = result
            .iter()
            .rposition(|d| *d != [0; 2])
            .map_or(0, |last| last + 1);
        let mut digits = self.digits;
        digits.clear();
        digits.extend_from_slice(&result[..end]);
        Self {
            digits,
            place: place + 2 - first as isize,
            bits,
        }
    }

    /// Adds the digit that has this place, if there is one.
    #[inline(always)]
    fn add_digit(&self, place: isize, sum: &mut [i128; 2]) {
        if let Some(digit) = self.digits.get((self.place - place) as usize) {
            sum[0] += i128::from(digit[0]);
            sum[1] += i128::from(digit[1]);
        }
    }

    /// The places of the first digit and below the last, taken together with another such pair.
    fn span(&self, [top, bottom]: [isize; 2]) -> (isize, usize) {
        let [top, bottom] = match self.digits.len() as isize {
            0 => [top, bottom],
            length => [top.max(self.place), bottom.min(self.place - length)],
        };
        (top, (top - bottom) as usize)
    }

    /// Adds ab, with one rounding.
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let (lead, columns) = (a.place + b.place, a.digits.len() + b.digits.len() - 1);
        let (top, count) = self.span([lead, lead - columns as isize]);
        let bits = self.bits.max(a.bits).max(b.bits);
        *self = std::mem::take(self).with_columns(top, count, bits, |old, k, sum| {
            old.add_digit(top - k as isize, sum);
            let column = (k as isize - (top - lead)) as usize;
            if column >= columns {
                return;
            }
            let first = (column + 1).saturating_sub(b.digits.len());
            for (x, y) in a.digits[first..]
                .iter()
                .zip(b.digits[..=column - first].iter().rev())
            {
                // No column can overflow, so the checks of a debug build would only cost time.
                let product = |x: i64, y: i64| i128::from(x).wrapping_mul(y.into());
                sum[0] = sum[0]
                    .wrapping_add(product(x[0], y[0]))
                    .wrapping_sub(product(x[1], y[1]));
                sum[1] = sum[1]
                    .wrapping_add(product(x[0], y[1]))
                    .wrapping_add(product(x[1], y[0]));
            }
        });
    }

    /// (`re` + i·`im`)·2^`exponent`, for parts of up to 63 bits.
    pub(super) fn small([re, im]: Digit, exponent: isize, bits: usize) -> Self {
        let shifted = [re, im].map(|x| i128::from(x) << exponent.rem_euclid(BASE));
        Self::default().with_columns(exponent.div_euclid(BASE), 1, bits, |_, _, sum| {
            *sum = shifted
        })
    }

    pub(crate) fn integer(value: usize, bits: usize) -> Self {
        Self::small([value as i64, 0], 0, bits)
    }

    /// The bits that are kept in any case when so many are asked for.
    pub(crate) fn whole_digits(bits: usize) -> usize {
        bits.min(MOST_BITS).next_multiple_of(BASE as usize)
    }

    /// Makes this zero, and keeps its memory.
    pub(crate) fn clear(&mut self) {
        self.digits.clear();
        self.bits = 0;
    }

    pub(crate) fn with_bits(&self, bits: usize) -> Self {
        let count = self.digits.len();
        Self::default().with_columns(self.place, count, bits, |_, k, sum| {
            self.add_digit(self.place - k as isize, sum)
        })
    }

    /// The number times 2^`times`.
    pub(crate) fn doubled(&self, times: isize) -> Self {
        self * &Self::small([1, 0], times, 0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.digits.iter().all(|digit| digit[1] == 0)
    }

    /// log₂ of the modulus, within two bits; far below any other for zero.
    pub(crate) fn rough_log(&self) -> isize {
        let length = |&[re, im]: &Digit| (re.abs() | im.abs()).ilog2() as isize + 1;
        self.digits
            .first()
            .map_or(isize::MIN / 4, |digit| BASE * self.place + length(digit))
    }

    /// The first digits, as a multiple of the first one's place.
    fn lead(&self) -> Complex64 {
        let digits = self
            .digits
            .iter()
            .take(2)
            .zip([1.0, 1.0 / (1_u64 << BASE) as f64]);
        digits
            .map(|(&[re, im], unit)| Complex64::new(re as f64, im as f64) * unit)
            .sum()
    }

    /// log₂ of the modulus.
    pub(crate) fn log(&self) -> f64 {
        self.lead().norm_sqr().log2() / 2.0 + (BASE * self.place) as f64
    }

    /// The principal logarithm of the quotient by another number, in doubles.
    pub(crate) fn ln_over(&self, other: &Self) -> Complex64 {
        let places = (BASE * (self.place - other.place)) as f64;
        (self.lead() / other.lead()).ln() + places * std::f64::consts::LN_2
    }

    pub(crate) fn conj(&self) -> Self {
        let digits = self.digits.iter().map(|&[re, im]| [re, -im]).collect();
        Self { digits, ..*self }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        let digits = (0..usize::BITS - exponent.leading_zeros()).rev();
        digits.fold(Self::integer(1, self.bits), |power, digit| {
            let square = &power * &power;
            if exponent >> digit & 1 == 1 {
                &square * self
            } else {
                square
            }
        })
    }
}

impl AddAssign<&Big> for Big {
    #[allow(clippy::suspicious_op_assign_impl, reason = "it subtracts places")]
    fn add_assign(&mut self, other: &Self) {
        let bits = self.bits.max(other.bits);
        if other.is_zero() {
            self.bits = bits;
            return;
        }
        let (top, count) = self.span([other.place, other.place - other.digits.len() as isize]);
        *self = std::mem::take(self).with_columns(top, count, bits, |old, k, sum| {
            old.add_digit(top - k as isize, sum);
            other.add_digit(top - k as isize, sum);
        });
    }
}

impl Add for &Big {
    type Output = Big;
    fn add(self, other: Self) -> Big {
        let mut sum = self.clone();
        sum += other;
        sum
    }
}

impl Neg for &Big {
    type Output = Big;
    fn neg(self) -> Big {
        let digits = self.digits.iter().map(|&[re, im]| [-re, -im]).collect();
        Big { digits, ..*self }
    }
}

impl Sub for &Big {
    type Output = Big;
    fn sub(self, other: Self) -> Big {
        let mut difference = -other;
        difference += self;
        difference
    }
}

impl Mul for &Big {
    type Output = Big;
    fn mul(self, other: Self) -> Big {
        let mut product = Big::default();
        product.add_product(self, other);
        product
    }
}
