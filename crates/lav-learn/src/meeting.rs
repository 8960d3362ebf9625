//! Where two components meet.

/// The real points that two components share.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Meeting {
    /// Their places in the list of components.
    pub components: [usize; 2],
    /// The dimension of the shared set.
    pub dimension: usize,
    /// Its Betti numbers mod 2: the number of points, or else a barcode's reading if there is one.
    pub betti: Option<Vec<usize>>,
    /// All the points if they are finitely many, else a few.
    pub points: Vec<Vec<f64>>,
}
