//! Columns in units of their own. Stretching a column changes none of the five answers, but
//! distances see only the widest, and one noise level fits only columns with like errors.

use lav_core::columns::LOPSIDED;
use lav_core::numeric::root_mean_square;
use lav_core::{PointCloud, Result, Seed, numeric};
use lav_ideal::Ideal;
use lav_poly::{Polynomial, System};

/// A column whose range is this multiple of its noise can be stretched without the noise showing.
const CLEAR_OF_NOISE: f64 = 300.0;

/// The noise of a column is a median, which this many rows settle.
const PROBES: usize = 200;

/// A factor for each column, which makes narrow ones as wide as the widest.
pub(crate) struct Units {
    factors: Vec<f64>,
    /// The typical deviation in each column, before it is stretched.
    deviations: Vec<f64>,
}

impl Units {
    /// `None` if the sample is projective, or stretching would change little.
    pub(crate) fn even(cloud: &PointCloud, ideal: &Ideal) -> Option<Self> {
        if cloud.is_projective() {
            return None;
        }
        let probes = cloud.subsample(PROBES, Seed::default());
        let rows: Vec<_> = probes.points().map(|x| ideal.deviations(x)).collect();
        let typical = |j| numeric::median(&mut rows.iter().map(|row| row[j]).collect::<Vec<_>>());
        let deviations: Vec<f64> = (0..cloud.width()).map(typical).collect::<Option<_>>()?;
        let ranges = cloud.column_ranges();
        let widest = numeric::max_abs(&ranges);
        let factor = |(&range, &noise): (&f64, &f64)| match range > CLEAR_OF_NOISE * noise {
            true => widest / range,
            false => 1.0,
        };
        let factors: Vec<_> = ranges.iter().zip(&deviations).map(factor).collect();
        let useful = (LOPSIDED..f64::INFINITY).contains(&numeric::max_abs(&factors));
        useful.then_some(Self {
            factors,
            deviations,
        })
    }

    /// Rows, one after the other, in the new units.
    pub(crate) fn stretch(&self, rows: &[f64]) -> Vec<f64> {
        let entries = rows.iter().zip(self.factors.iter().cycle());
        entries.map(|(x, factor)| x * factor).collect()
    }

    pub(crate) fn points(&self, cloud: &PointCloud) -> Result<PointCloud> {
        cloud.with_points(self.stretch(cloud.as_flat()))
    }

    pub(crate) fn system(&self, system: &System) -> Result<System> {
        let old = |(j, factor): (usize, &f64)| {
            Polynomial::variable(system.nvars(), j).scaled(&factor.recip())
        };
        let images: Vec<_> = self.factors.iter().enumerate().map(old).collect();
        let polynomials = system.polynomials().iter().map(|f| f.substitute(&images));
        System::new(system.variables().to_vec(), polynomials.collect())
    }

    /// The noise level in the new units.
    pub(crate) fn noise(&self) -> f64 {
        root_mean_square(&self.stretch(&self.deviations))
    }

    /// Whether the errors of the columns are more alike in the new units.
    pub(crate) fn evens_the_noise(&self) -> bool {
        let ratio = |v: &[f64]| numeric::max_abs(v) / v.iter().copied().fold(f64::MAX, f64::min);
        ratio(&self.stretch(&self.deviations)) < ratio(&self.deviations)
    }
}

/// The distance between two points; between unit vectors up to sign if projective.
pub(crate) fn chord(a: &[f64], b: &[f64], projective: bool) -> f64 {
    let sign = if projective {
        numeric::dot(a, b).signum()
    } else {
        1.0
    };
    numeric::norm(&Vec::from_iter(a.iter().zip(b).map(|(a, b)| a - sign * b)))
}
