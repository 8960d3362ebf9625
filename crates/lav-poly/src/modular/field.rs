//! Arithmetic modulo a prime between 2³⁰ and 2³¹.

use crate::Rational;
use dashu_int::IBig;
use lav_core::Seed;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Field {
    pub prime: u32,
}

impl Field {
    /// An endless run of distinct random primes, of the 50 million in the range.
    pub fn random(seed: Seed) -> impl Iterator<Item = Self> {
        let mut generator = seed.derive("primes").stream(0);
        let mut seen = std::collections::HashSet::new();
        std::iter::repeat_with(move || Self {
            prime: (generator.bits() >> 34) as u32 | 1 << 30 | 1,
        })
        .filter(move |field| field.is_prime() && seen.insert(field.prime))
    }

    /// Miller–Rabin with the bases 2, 7 and 61, which decide every number below 2³² (Jaeschke).
    fn is_prime(self) -> bool {
        let last = self.prime - 1;
        let twos = last.trailing_zeros();
        [2, 7, 61].into_iter().all(|base| {
            let start = self.pow(base, last >> twos);
            let squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == last)
        })
    }

    #[inline]
    pub fn reduce(self, x: u64) -> u32 {
        (x % u64::from(self.prime)) as u32
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    #[inline]
    pub fn neg(self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.prime - a }
    }

    /// `sum` + a·b, kept below p² without a division.
    #[inline]
    pub fn accumulate(self, sum: u64, a: u32, b: u32) -> u64 {
        let square = u64::from(self.prime) * u64::from(self.prime);
        let excess = sum
            .wrapping_add(u64::from(a) * u64::from(b))
            .wrapping_sub(square);
        excess.wrapping_add(square & (excess as i64 >> 63) as u64)
    }

    /// Adds `factor` times `row` to `sums`.
    #[inline]
    pub fn add_multiple(self, sums: &mut [u64], factor: u32, row: &[u32]) {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, &x)| *sum = self.accumulate(*sum, factor, x));
    }

    pub fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        let sum: u128 = a
            .iter()
            .zip(b)
            .map(|(&x, &y)| u128::from(u64::from(x) * u64::from(y)))
            .sum();
        (sum % u128::from(self.prime)) as u32
    }

    pub fn pow(self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros())
            .rev()
            .fold(1, |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, base)
                } else {
                    square
                }
            })
    }

    pub fn inverse(self, a: u32) -> u32 {
        self.pow(a, self.prime - 2)
    }

    pub fn integer(self, value: &IBig) -> u32 {
        let prime = i64::from(self.prime);
        (value % prime).rem_euclid(prime) as u32
    }

    /// The image of a nonzero fraction, unless the prime divides its numerator or denominator.
    pub fn fraction(self, value: &Rational) -> Option<u32> {
        let below = value.denominator() % self.prime;
        // An inverse costs dozens of products, and most coefficients are integers.
        let scale = if below == 1 { 1 } else { self.inverse(below) };
        Some(self.mul(self.integer(value.numerator()), scale)).filter(|&x| x != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        for prime in ((1 << 30) + 1..(1 << 30) + 600).step_by(2) {
            let expected = (3..=1 << 15).all(|d| prime % d != 0);
            assert_eq!(Field { prime }.is_prime(), expected, "{prime}");
        }
    }
}
