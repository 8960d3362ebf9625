//! The rows that a fit is given, and their errors.

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result, Seed};
use lav_fit::Deviations;
use lav_ideal::{Ideal, NoiseSource};

/// The most cells that are fitted.
const MOST_CELLS: usize = 2_000_000;

/// The rows that are not `outliers`.
pub(super) fn kept_rows(cloud: &PointCloud, outliers: &[usize]) -> Vec<usize> {
    let mut is_kept = vec![true; cloud.len()];
    outliers.iter().for_each(|&i| is_kept[i] = false);
    (0..cloud.len()).filter(|&i| is_kept[i]).collect()
}

/// The listed rows, or as many of them as can be afforded, in their order.
pub(super) fn affordable(cloud: &PointCloud, rows: &[usize], most: usize) -> Result<PointCloud> {
    let most = most.min(MOST_CELLS / cloud.width()).max(1);
    if rows.len() <= most {
        return cloud.select(rows);
    }
    let mut places = Seed::default().stream(0).choose(most, rows.len());
    places.arrange();
    cloud.select(&places.iter().map(|&place| rows[place]).collect::<Vec<_>>())
}

/// The errors of these columns, under the model that the search for equations settled on.
pub(super) fn deviations(
    cloud: &PointCloud,
    columns: &[usize],
    ideal: Option<&Ideal>,
) -> Deviations {
    // The last digit of a double is no error model: it would give all weight to the least entries.
    let Some(ideal) = ideal.filter(|ideal| ideal.noise.source != NoiseSource::Exact) else {
        return Deviations::Equal;
    };
    let all = ideal.all_deviations(cloud.as_flat());
    let rows = all.chunks_exact(cloud.width());
    Deviations::Cells(
        rows.flat_map(|row| columns.iter().map(|&j| row[j]))
            .collect(),
    )
}
