//! Complex numbers as the pairs `[re, im]`.

use lav_poly::Complex64;
use serde::Serializer;

fn pairs(point: &[Complex64]) -> Vec<[f64; 2]> {
    point.iter().map(|z| [z.re, z.im]).collect()
}

pub(crate) fn point<S: Serializer>(point: &[Complex64], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(pairs(point))
}

pub(crate) fn points<S: Serializer>(
    points: &[Vec<Complex64>],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(points.iter().map(|point| pairs(point)))
}
