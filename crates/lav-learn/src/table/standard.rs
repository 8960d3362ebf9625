//! Columns centred and scaled alike, whatever their units.

use lav_core::{PointCloud, Result, Seed, numeric};
use lav_poly::Polynomial;

/// The rows that settle a column's quantiles.
const PROBES: usize = 2000;

/// The median of each column, and a spread that ignores its far tails.
pub(super) struct Standard(Vec<(f64, f64)>);

impl Standard {
    pub(super) fn of(cloud: &PointCloud) -> Self {
        let probes = cloud.subsample(PROBES, Seed::default());
        let of_column = |(j, range): (usize, f64)| {
            let mut values: Vec<_> = probes.points().map(|x| x[j]).collect();
            let [low, middle, high] =
                [0.05, 0.5, 0.95].map(|p| numeric::quantile(&mut values, p).unwrap_or(0.0));
            (
                middle,
                [high - low, range]
                    .into_iter()
                    .find(|x| x.is_normal())
                    .unwrap_or(1.0),
            )
        };
        Self(
            cloud
                .column_ranges()
                .into_iter()
                .enumerate()
                .map(of_column)
                .collect(),
        )
    }

    pub(super) fn points(&self, cloud: &PointCloud) -> Result<PointCloud> {
        let cells = cloud.as_flat().iter().zip(self.0.iter().cycle());
        cloud.with_points(
            cells
                .map(|(x, (centre, spread))| (x - centre) / spread)
                .collect(),
        )
    }

    pub(super) fn polynomial(&self, f: &Polynomial) -> Polynomial {
        let old = |(j, &(centre, spread)): (usize, &(f64, f64))| {
            let mut slopes = vec![0.0; self.0.len()];
            slopes[j] = spread;
            Polynomial::linear(&slopes, centre)
        };
        f.substitute(&self.0.iter().enumerate().map(old).collect::<Vec<_>>())
    }
}
