//! Small numerical helpers shared by the `lav` crates. Not part of the public interface.

use std::f64::consts::PI;

/// The inner product.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The largest absolute entry.
#[inline]
pub fn max_abs(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |top, x| top.max(x.abs()))
}

/// The Euclidean norm, safe from overflow and underflow of the squares.
#[inline]
pub fn norm(a: &[f64]) -> f64 {
    let squares = dot(a, a);
    if squares.is_normal() || squares.is_nan() {
        return squares.sqrt();
    }
    let top = max_abs(a);
    if top == 0.0 || top.is_infinite() {
        return top;
    }
    top * a.iter().map(|x| (x / top).powi(2)).sum::<f64>().sqrt()
}

/// The squared Euclidean distance.
#[inline]
pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum()
}

/// Scales a nonzero vector to length 1 and returns its former length.
pub fn normalize(a: &mut [f64]) -> f64 {
    let length = norm(a);
    if length > 0.0 {
        a.iter_mut().for_each(|x| *x /= length);
    }
    length
}

/// The value of rank `fraction` (0 least, 1 greatest), reordering `values`. `None` if empty.
pub fn quantile(values: &mut [f64], fraction: f64) -> Option<f64> {
    let last = values.len().checked_sub(1)?;
    let rank = ((last as f64 * fraction).round() as usize).min(last);
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// The upper median, reordering `values`. `None` if empty.
pub fn median(values: &mut [f64]) -> Option<f64> {
    quantile(values, 0.5)
}

/// The binomial coefficient, or `None` on overflow.
pub fn binomial(n: usize, k: usize) -> Option<u128> {
    if k > n {
        return Some(0);
    }
    (0..k.min(n - k)).try_fold(1u128, |c, i| {
        Some(c.checked_mul((n - i) as u128)? / (i as u128 + 1))
    })
}

/// The volume of the unit sphere of dimension `dim`: 2, 2π, 4π, 2π², ….
pub fn sphere_volume(dim: usize) -> f64 {
    let start = if dim.is_multiple_of(2) { 2.0 } else { 2.0 * PI };
    (dim % 2 + 2..=dim)
        .step_by(2)
        .fold(start, |volume, d| volume * 2.0 * PI / (d - 1) as f64)
}

/// The median of |x| for a standard normal x.
pub const NORMAL_MEDIAN: f64 = 0.6745;

/// The root of the mean of the squares.
pub fn root_mean_square(values: &[f64]) -> f64 {
    norm(values) / (values.len() as f64).sqrt()
}

/// The [`quantile`] of those values that are not NaN, or 0 if there are none.
pub fn quantile_of(values: impl IntoIterator<Item = f64>, fraction: f64) -> f64 {
    let mut values = Vec::from_iter(values.into_iter().filter(|x| !x.is_nan()));
    quantile(&mut values, fraction).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn norm_survives_extreme_scales() {
        for scale in [1e-200, 1.0, 1e200] {
            assert!((norm(&[3.0 * scale, 4.0 * scale]) / scale - 5.0).abs() < 1e-14);
        }
    }

    #[test]
    fn classical_values() {
        assert_eq!(binomial(11, 6), Some(462));
        assert_eq!(binomial(1000, 500), None);
        assert!((sphere_volume(2) - 4.0 * PI).abs() < 1e-14);
        assert!((sphere_volume(3) - 2.0 * PI * PI).abs() < 1e-14);
        assert_eq!(median(&mut [5.0, 1.0, 3.0]), Some(3.0));
    }
}
