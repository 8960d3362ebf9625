//! The points that several suites draw or read.

use lav_core::{PointCloud, Seed, numeric};

use crate::Result;

/// Exact points of a catalogue variety.
pub(super) fn of(name: &str, count: usize) -> Result<PointCloud> {
    Ok(lav_catalog::find(name)?.sample(count, 1)?)
}

pub(super) fn read(path: &str) -> Result<PointCloud> {
    Ok(lav_io::Reader::new().points(&std::fs::read(path)?)?.cloud)
}

/// Uniform points of the unit cube, beside columns of ones.
pub(super) fn cube(count: usize, dimension: usize, constants: usize) -> Result<PointCloud> {
    let (mut random, width) = (Seed::new(1).stream(0), dimension + constants);
    let entry = |at| match at % width < dimension {
        true => random.uniform(),
        false => 1.0,
    };
    let entries = (0..count * width).map(entry);
    Ok(PointCloud::from_flat(entries.collect(), width)?)
}

/// A torus under a random linear map into ℝ^`width`, if that is not ℝ³, with noise of 10⁻⁴.
pub(super) fn torus(count: usize, width: usize) -> Result<PointCloud> {
    let mut cloud = of("torus", count)?;
    if width != cloud.width() {
        let map = Seed::new(2).stream(0).normals(3 * width);
        let image = |x| map.chunks(3).map(move |row| numeric::dot(row, x));
        cloud = PointCloud::from_flat(cloud.points().flat_map(image).collect(), width)?;
    }
    Ok(lav_catalog::add_noise(&cloud, 1e-4, 3)?)
}

/// Independent columns from 1 to 2, but for the third: it is the product of the first two, with
/// noise of 10⁻³.
pub(super) fn one_law(count: usize, width: usize) -> Result<PointCloud> {
    let mut random = Seed::new(4).stream(0);
    let mut entries: Vec<_> = (0..count * width)
        .map(|_| random.between(1.0, 2.0))
        .collect();
    for row in entries.chunks_exact_mut(width) {
        row[2] = row[0] * row[1] + 1e-3 * random.normal();
    }
    Ok(PointCloud::from_flat(entries, width)?)
}
