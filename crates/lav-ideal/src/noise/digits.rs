//! How many digits a table was written with, read off its values.
//!
//! The shortest decimal that parses to a value has no more digits than the text it came from, and
//! in a column of several values some use them all. So arrays behave like the files they were
//! loaded from.

use crate::NoiseSource;
use crate::noise::model::{NoiseModel, ROUNDING};

/// Values with this many significant digits are as good as double precision.
const FULL: i32 = 15;
/// Single-precision values need at least this many digits to be told from short decimals.
const SINGLE: i32 = 8;

/// The most significant digits and the most decimals that any of some values needs.
#[derive(Clone, Copy)]
struct Digits {
    significant: i32,
    decimals: i32,
}

impl Digits {
    const NONE: Self = Self {
        significant: 1,
        decimals: i32::MIN,
    };

    fn of(x: f64) -> Self {
        let text = format!("{:e}", x.abs());
        let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
        let significant = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
        Self {
            significant,
            decimals: significant - 1 - exponent.parse::<i32>().expect("it is an integer"),
        }
    }

    fn max(self, other: Self) -> Self {
        Self {
            significant: self.significant.max(other.significant),
            decimals: self.decimals.max(other.decimals),
        }
    }
}

/// Whether `x` is a single-precision number, widened or printed in its shortest form.
fn is_single(x: f64) -> bool {
    let single = x as f32;
    f64::from(single) == x || single.to_string().parse() == Ok(x)
}

/// The rounding errors of a table with `width` columns.
pub(crate) fn infer(rows: &[f64], width: usize) -> NoiseModel {
    let mut model = NoiseModel::exact(width);
    let mut columns = vec![Digits::NONE; width];
    for (i, &x) in rows.iter().enumerate().filter(|&(_, &x)| x != 0.0) {
        let digits = Digits::of(x);
        if digits.significant >= FULL && !is_single(x) {
            return model;
        }
        columns[i % width] = columns[i % width].max(digits);
    }
    let all = columns.iter().copied().fold(Digits::NONE, Digits::max);
    if all.significant >= SINGLE && all.decimals > 0 && rows.iter().all(|&x| is_single(x)) {
        // Half a unit in the last place at worst, and arithmetic in single precision adds to it.
        model.relative = f64::from(f32::EPSILON) / 2.0;
        model.source = NoiseSource::Single;
        return model;
    }
    if all.significant >= FULL || all.decimals == i32::MIN {
        return model;
    }
    for (j, &own) in columns.iter().enumerate() {
        // A column much shorter than the others is a constant or a grid, not a coarse measurement.
        let short = own.significant + 1 < all.significant && own.decimals < all.decimals;
        let digits = if short || own.decimals == i32::MIN {
            all
        } else {
            own
        };
        model.absolute[j] = ROUNDING * 10f64.powi(-digits.decimals.max(0));
        model.significant[j] = digits.significant.into();
    }
    // With fixed decimals nine values in ten use the last one; with significant digits only the
    // smallest do.
    let full = |x: &&f64| Digits::of(**x).decimals == all.decimals;
    let nonzero = || rows.iter().filter(|&&x| x != 0.0).take(1000);
    model.source = if all.decimals <= 0 || 2 * nonzero().filter(full).count() > nonzero().count() {
        NoiseSource::Decimals(all.decimals.max(0) as u32)
    } else {
        NoiseSource::Significant(all.significant as u32)
    };
    model
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::noise::model::decade;

    #[test]
    fn formats_are_recognised_from_values() {
        let values = || (1..200).map(|i| f64::from(i).sin() * 1.07f64.powi(i % 60));
        let source = |write: fn(f64) -> String| {
            let rows: Vec<f64> = values().map(|x| write(x).parse().unwrap()).collect();
            infer(&rows, 1).source
        };
        assert_eq!(source(|x| format!("{x}")), NoiseSource::Exact);
        assert_eq!(source(|x| format!("{x:.4}")), NoiseSource::Decimals(4));
        assert_eq!(source(|x| format!("{x:.0}")), NoiseSource::Decimals(0));
        assert_eq!(source(|x| format!("{x:.5e}")), NoiseSource::Significant(6));
        assert_eq!(source(|x| format!("{}", x as f32)), NoiseSource::Single);
        assert_eq!(
            source(|x| f64::from(x as f32).to_string()),
            NoiseSource::Single
        );
    }

    #[test]
    fn decades() {
        assert_eq!(
            [0.0, 0.99, -1.0, 999.0, 1001.0].map(decade),
            [0.0, 0.1, 1.0, 100.0, 1000.0]
        );
    }
}
