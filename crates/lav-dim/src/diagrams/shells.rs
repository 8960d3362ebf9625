//! Sorting the distances from one centre into the shells between ticks.
//!
//! The points come in an order that keeps neighbours together, so a group of them meets only a few
//! shells, and each of those takes its share in vector operations. Squared chords are compared with
//! bounds worked out once, and a sum of logarithms is the logarithm of a product.

use lav_metric::Space;

/// Partial sums kept side by side: two AVX-512 registers.
const LANES: usize = 16;
/// Points sorted at a time.
pub(super) const GROUP: usize = 4 * LANES;
/// The least factor, so that the four of a lane cannot underflow.
const LEAST: f64 = 1e-75;
const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// The squared chords at which shells end. Shell 0 holds a centre and its duplicates, and shell t
/// the distances up to ε = t/ticks. The last but one ends one tick beyond 1, and the last never.
pub(super) struct Rims {
    pub(super) radii: Vec<f64>,
    /// For each shell, the greatest squared chord in it, and the greatest short of its rim.
    bounds: Vec<[f64; 2]>,
}

impl Rims {
    pub(super) fn new(space: &Space, ticks: usize, coincidence: f64) -> Self {
        let radii: Vec<f64> = (0..=ticks + 1).map(|t| t as f64 / ticks as f64).collect();
        let bound = |radius: &f64| {
            [*radius, radius.next_down()].map(|r| space.squared_chord_of(r).max(coincidence))
        };
        let mut bounds = vec![[coincidence; 2]];
        bounds.extend(radii[1..].iter().map(bound));
        bounds.push([f64::MAX; 2]);
        Self { radii, bounds }
    }

    /// The number of shells.
    pub(super) fn len(&self) -> usize {
        self.bounds.len()
    }

    /// The shell that holds a squared chord.
    #[inline(always)]
    pub(super) fn shell(&self, squared: f64) -> usize {
        self.bounds.partition_point(|bound| bound[0] < squared)
    }

    /// Adds each squared chord to its shell, and its factor to that shell's product. There are
    /// whole groups of them, filled up with infinities.
    pub(super) fn tally(&self, squared: &[f64], factors: &[f64], shells: &mut [Shell]) {
        let groups = (squared.as_chunks::<GROUP>().0.iter()).zip(factors.as_chunks::<GROUP>().0);
        lav_metric::vectorised(
            #[inline(always)]
            || {
                for (squared, factors) in groups {
                    // Squares are not negative, so they compare as their bits do, which vectorises.
                    let bits = || squared.iter().map(|x| x.to_bits());
                    let [least, most] = [bits().fold(u64::MAX, u64::min), bits().fold(0, u64::max)];
                    let first = self.shell(f64::from_bits(least));
                    let mut inner = -1.0;
                    for (shell, &bounds) in shells[first..].iter_mut().zip(&self.bounds[first..]) {
                        shell.take(squared, factors, inner, bounds);
                        inner = bounds[0];
                        if f64::from_bits(most) <= inner {
                            break;
                        }
                    }
                }
            },
        );
    }
}

/// The points in one shell around one centre, lane by lane.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Shell {
    /// The number of points, and in the upper half that of those on the rim.
    counts: [u64; LANES],
    /// The product of their factors is `mantissas` · 2^`exponents`.
    mantissas: [f64; LANES],
    exponents: [i64; LANES],
}

impl Shell {
    pub(super) const EMPTY: Self = Self {
        counts: [0; LANES],
        mantissas: [1.0; LANES],
        exponents: [0; LANES],
    };

    #[inline(always)]
    fn take(
        &mut self,
        squared: &[f64; GROUP],
        factors: &[f64; GROUP],
        inner: f64,
        bounds: [f64; 2],
    ) {
        let [outer, short] = bounds;
        for lane in 0..LANES {
            let (mut count, mut product) = (self.counts[lane], self.mantissas[lane]);
            for at in [lane, lane + LANES, lane + 2 * LANES, lane + 3 * LANES] {
                let inside = (inner < squared[at]) & (squared[at] <= outer);
                let unit = if squared[at] > short {
                    1 + (1 << 32)
                } else {
                    1
                };
                let factor = if factors[at] > LEAST {
                    factors[at]
                } else {
                    LEAST
                };
                count = count.wrapping_add(if inside { unit } else { 0 });
                product *= if inside { factor } else { 1.0 };
            }
            let one = 1f64.to_bits() as i64;
            let exponent = (product.to_bits() as i64).wrapping_sub(one) >> MANTISSA_BITS;
            let mantissa = (product.to_bits() as i64).wrapping_sub(exponent << MANTISSA_BITS);
            self.counts[lane] = count;
            self.mantissas[lane] = f64::from_bits(mantissa as u64);
            self.exponents[lane] = self.exponents[lane].wrapping_add(exponent);
        }
    }

    /// The number of points, and of those at exactly ε.
    pub(super) fn counts(&self) -> (u64, u64) {
        let both: u64 = self.counts.iter().sum();
        (both & u64::from(u32::MAX), both >> 32)
    }

    /// The sum of the logarithms of the factors.
    pub(super) fn logs(&self) -> f64 {
        let exponent = self.exponents.iter().sum::<i64>() as f64;
        self.mantissas.iter().product::<f64>().ln() + exponent * std::f64::consts::LN_2
    }
}
