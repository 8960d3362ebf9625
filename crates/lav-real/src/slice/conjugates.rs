//! Telling the real points of a real slice: each is its own conjugate, and the others come in pairs.

use lav_poly::Complex64;

use crate::slice::route::{conjugate, gap};
use crate::slice::witness::Vector;

/// How far apart two routes may place one point, or a point and the conjugate of its partner.
pub(crate) const SCATTER: f64 = 1e-7;

/// A point of a real slice.
#[derive(Debug, Clone)]
pub(crate) struct End {
    /// The nearest real point, in homogeneous coordinates.
    pub point: Vec<f64>,
    pub real: bool,
}

impl End {
    pub(crate) fn new(z: &[Complex64], real: bool) -> Self {
        let phase = z.iter().map(|z| z * z).sum::<Complex64>().sqrt().conj();
        let mut point: Vec<_> = z.iter().map(|z| (z * phase).re).collect();
        lav_core::numeric::normalize(&mut point);
        Self { point, real }
    }
}

/// Unit vectors flagged real or not; `None` unless conjugation permutes them.
pub(crate) fn paired(ends: &[Vector]) -> Option<Vec<End>> {
    let partner = |z: &Vector| {
        let mirror = conjugate(z);
        let gaps = ends.iter().map(|w| gap(w, &mirror)).enumerate();
        let (index, gap) = gaps.min_by(|a, b| a.1.total_cmp(&b.1))?;
        (gap <= SCATTER).then_some(index)
    };
    let partners = ends.iter().map(partner).collect::<Option<Vec<_>>>()?;
    let end = |i: usize| (partners[partners[i]] == i).then(|| End::new(&ends[i], partners[i] == i));
    (0..ends.len()).map(end).collect()
}
