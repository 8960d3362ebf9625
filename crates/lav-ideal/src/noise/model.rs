//! The standard deviation of each entry of the table.
//!
//! Errors are independent, but their size may depend on the column, on the entry (significant
//! digits) and on the length of the row (homogeneous coordinates).

use std::sync::LazyLock;

use crate::NoiseSource;

/// The standard deviation of a rounding error, in units of the last place: 1/√12.
pub(crate) const ROUNDING: f64 = 0.288_675_134_594_812_9;

/// The greatest power of ten that does not exceed |x|, or 0.
#[inline]
pub(crate) fn decade(x: f64) -> f64 {
    /// For each binary exponent, the greatest power of ten up to that power of two.
    static BELOW: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let power = |bits: u64| 10f64.powf(f64::from_bits(bits << 52).log10().floor());
        (0..2048).map(power).collect()
    });
    let below = BELOW[(x.abs().to_bits() >> 52) as usize];
    if x.abs() >= 10.0 * below {
        10.0 * below
    } else {
        below
    }
}

/// The level of a model whose shape is being tried, relative to the spread of the data. Only the
/// ratios between entries matter, so it need only be far above the rounding of arithmetic.
pub(crate) const TRIAL_LEVEL: f64 = 1e-3;

/// An entry's deviation is the greatest of these terms and the rounding of double precision.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct NoiseModel {
    /// For each column, a constant.
    pub(crate) absolute: Vec<f64>,
    /// For each column, a multiple of the row's length over that of a typical row.
    pub(crate) by_row: Vec<f64>,
    /// For each column, the significant digits it was rounded to, or 0.
    pub(crate) significant: Vec<f64>,
    /// A multiple of the entry.
    pub(crate) relative: f64,
    pub(crate) source: NoiseSource,
}

impl NoiseModel {
    /// No error but that of double precision.
    pub(crate) fn exact(width: usize) -> Self {
        Self {
            absolute: vec![0.0; width],
            by_row: vec![0.0; width],
            significant: vec![0.0; width],
            relative: 0.0,
            source: NoiseSource::Exact,
        }
    }

    /// One deviation for all entries.
    pub(crate) fn given(width: usize, level: f64) -> Self {
        Self {
            absolute: vec![level; width],
            source: NoiseSource::Given,
            ..Self::exact(width)
        }
    }

    /// A shape to try: these deviations by column, which are `absolute`, grow `by_row`, or both.
    ///
    /// With both, short rows count as if the noise were absolute and long ones as if it were
    /// relative. Whichever is true, no row is trusted more than it deserves.
    pub(crate) fn trial(columns: &[f64], absolute: bool, by_row: bool) -> Self {
        let part = |used| (columns.iter().map(|c| c * TRIAL_LEVEL * f64::from(used))).collect();
        Self {
            absolute: part(absolute),
            by_row: part(by_row),
            source: NoiseSource::Spectrum,
            ..Self::exact(columns.len())
        }
    }

    /// The same shape at `factor` times the level. Rounding to significant digits is not scaled.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        let scaled = |terms: &[f64]| terms.iter().map(|t| t * factor).collect();
        Self {
            absolute: scaled(&self.absolute),
            by_row: scaled(&self.by_row),
            relative: self.relative * factor,
            ..self.clone()
        }
    }

    /// Whether the errors are those of rounding to few digits, which may also be exact values.
    pub(crate) fn is_rounding(&self) -> bool {
        use NoiseSource::{Decimals, Significant, Single};
        matches!(self.source, Decimals(_) | Significant(_) | Single)
    }

    /// The deviation in column `j`, as a function of the entry and of its row's length in the
    /// frame's units. The column has this `scale`, and rows this `typical` length.
    #[inline]
    pub(crate) fn column(
        &self,
        j: usize,
        scale: f64,
        typical: f64,
    ) -> impl Fn(f64, f64) -> f64 + use<> {
        let absolute = self.absolute[j];
        let by_row = (self.by_row[j] / typical).max(f64::EPSILON * scale);
        let relative = self.relative.max(f64::EPSILON);
        let by_decade = match self.significant[j] {
            0.0 => 0.0,
            digits => ROUNDING * 10f64.powf(1.0 - digits),
        };
        move |x, length| {
            let smooth = absolute.max(by_row * length).max(relative * x.abs());
            if by_decade > 0.0 {
                smooth.max(by_decade * decade(x))
            } else {
                smooth
            }
        }
    }
}
