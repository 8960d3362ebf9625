//! The irrational constants of Bertini's files: π, roots and elementary functions of numbers.

use lav_core::{Error, Result};

use crate::{Coefficient, Complex64, Exact, Rational};

/// A result this near a fraction with a short denominator is tested for being that fraction.
const SIMPLE_FRACTION: f64 = 1e-14;
/// Roots of higher order are not tested for being rational.
const HIGHEST_ROOT: u32 = 64;
/// The relative change made to each constant, to see which coefficients are only its rounding error.
pub(super) const NUDGE: f64 = 1e-12;

/// Rounds irrational constants to doubles.
#[derive(Default)]
pub(super) struct Rounding {
    /// The relative change made to each, on a scale that differs from one to the next.
    pub(super) nudge: f64,
    /// How many were rounded.
    pub(super) count: usize,
}

fn exactly(z: Complex64) -> Result<Exact> {
    match (Rational::try_from(z.re), Rational::try_from(z.im)) {
        (Ok(re), Ok(im)) => Ok(Exact { re, im }),
        _ => Err(Error::Invalid(
            "this constant is not a finite number".into(),
        )),
    }
}

impl Rounding {
    pub(super) fn round(&mut self, value: Complex64) -> Result<Exact> {
        self.count += 1;
        exactly(value * (1.0 + self.nudge * (2.0 + (self.count as f64).sin())))
    }

    /// The principal value of a power whose exponent is no integer; exact if it is a simple fraction.
    pub(super) fn power(&mut self, base: &Exact, exponent: &Exact) -> Result<Exact> {
        let (b, e) = (base.to_complex(), exponent.to_complex());
        let value = match (b.im == 0.0 && e.im == 0.0, b.re >= 0.0) {
            (true, true) => b.re.powf(e.re).into(),
            (true, false) if e.re == 0.5 => Complex64::I * (-b.re).sqrt(),
            _ => b.powc(e),
        };
        rational_root(base, exponent, value).map_or_else(|| self.round(value), Ok)
    }

    pub(super) fn function(&mut self, name: &str, argument: &Exact) -> Result<Exact> {
        let z = argument.to_complex();
        let value = match name {
            "sqrt" => return self.power(argument, &(Rational::ONE / Rational::from(2)).into()),
            "sin" => z.sin(),
            "cos" => z.cos(),
            "tan" => z.tan(),
            "exp" => z.exp(),
            "log" => z.ln(),
            _ => return Err(Error::Invalid(format!("`{name}` is not supported"))),
        };
        if argument.vanishes() {
            exactly(value)
        } else {
            self.round(value)
        }
    }
}

/// The fraction near `value` whose q-th power is `base` to the p, for the exponent p/q.
fn rational_root(base: &Exact, exponent: &Exact, value: Complex64) -> Option<Exact> {
    let p = u32::try_from(exponent.re.numerator()).ok()?;
    let q = u32::try_from(exponent.re.denominator()).ok()?;
    let slack = Rational::try_from(SIMPLE_FRACTION * value.norm()).ok()?;
    if !exponent.im.is_zero() || p.max(q) > HIGHEST_ROOT {
        return None;
    }
    let simplest = |x: Rational| Rational::simplest_in(&x - &slack, &x + &slack);
    let Exact { re, im } = exactly(value).ok()?;
    let root = Exact {
        re: simplest(re),
        im: simplest(im),
    };
    let power = |x: &Exact, n| (0..n).fold(Exact::from_integer(1), |all, _| all.times(x));
    (power(&root, q) == power(base, p)).then_some(root)
}
