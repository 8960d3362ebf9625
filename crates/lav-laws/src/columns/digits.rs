//! The unit in the last printed place of each cell, read from the values.
//!
//! A column has a format: so many decimals, or so many significant digits. One cell in ten ends in
//! a zero by chance and looks shorter. If far more do, they were written with fewer digits.

/// Values with this many significant digits are as good as double precision.
const FULL: i32 = 15;
/// A widened single-precision number shows at least this many digits.
const WIDENED: i32 = 10;
/// The cells that show whether a column is written in full.
const PROBES: usize = 32;

/// Whether a number is one of single precision, written with at least 15 digits.
fn is_single(x: f64) -> bool {
    (f64::from(x as f32) - x).abs() <= 1e-14 * x.abs()
}

/// The decimal exponents of the first and the last digit.
fn places(x: f64) -> (i32, i32) {
    let parse = |text: String| {
        let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
        let first: i32 = exponent.parse().expect("it is an integer");
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
        (first, first + 1 - digits)
    };
    let (first, last) = parse(format!("{x:e}"));
    if first - last >= WIDENED && is_single(x) {
        return parse(format!("{:e}", x as f32));
    }
    (first, last)
}

/// One unit for each value; that of a gap is arbitrary.
pub(crate) fn units(values: &[f64]) -> Vec<f64> {
    let is_shown = |x: &&f64| x.is_normal();
    let is_long = |x: &&f64| matches!(places(**x), (first, last) if first - last + 1 >= FULL);
    if 2 * values
        .iter()
        .filter(is_shown)
        .take(PROBES)
        .filter(is_long)
        .count()
        > PROBES
    {
        let unit = |x: &f64| (f64::EPSILON * x.abs()).max(f64::MIN_POSITIVE);
        return values.iter().map(unit).collect();
    }
    let cells: Vec<_> = (values.iter().map(|x| x.is_normal().then(|| places(*x)))).collect();
    let shown = || cells.iter().flatten();
    let finest = shown().map(|cell| cell.1).min().unwrap_or(0).min(0);
    let longest = shown().map(|cell| cell.0 - cell.1).max().unwrap_or(0);
    let format = |cell: &(i32, i32)| finest.max(cell.0 - longest);
    let lacking = |zeros: i32| shown().filter(|c| c.1 - format(c) >= zeros).count() as f64;
    let is_deliberate = |&zeros: &i32| {
        let by_chance = 0.1 * lacking(zeros - 1);
        lacking(zeros) > 2.0 * by_chance + 2.0 * by_chance.sqrt()
    };
    let dropped = (1..FULL).take_while(is_deliberate).count() as i32;
    let unit = |(cell, &x): (&Option<(i32, i32)>, &f64)| {
        let place = cell.map_or(finest, |cell| cell.1.min(format(&cell) + dropped));
        let precision = if x.fract() != 0.0 && is_single(x) {
            f32::EPSILON.into()
        } else {
            f64::EPSILON
        };
        10f64.powi(place).max(precision * x.abs())
    };
    cells.iter().zip(values).map(unit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(format: impl Fn(usize, f64) -> String) -> Vec<f64> {
        let value = |i: usize| 50.0 + 40.0 * (i as f64).sin();
        (0..200)
            .map(|i| format(i, value(i)).parse().unwrap())
            .collect()
    }

    #[test]
    fn a_zero_at_the_end_is_no_coarser_cell() {
        let values = written(|_, x| format!("{x:.2}"));
        assert!(units(&values).iter().all(|u| (u - 0.01).abs() < 1e-12));
    }

    #[test]
    fn rows_written_with_fewer_digits_are_coarser() {
        let units = units(&written(|i, x| {
            format!("{x:.*}", if i < 100 { 2 } else { 0 })
        }));
        assert!(units[100..].iter().all(|&u| u == 1.0));
        assert!(units[..100].iter().filter(|&&u| u < 0.02).count() > 80);
    }

    #[test]
    fn significant_digits_follow_the_size() {
        let values = [0.001_234, 56.78, 912_300.0, 4.567, 0.891_2];
        let expected = [1e-6, 1e-2, 1e2, 1e-3, 1e-4];
        for (unit, expected) in units(&values).iter().zip(expected) {
            assert!((unit / expected - 1.0).abs() < 1e-9);
        }
    }
}
