//! What the user has said about how to read a file.

/// The axis of an array that counts the points.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The first, as in a NumPy array of shape (N, 3, 3).
    First,
    /// The last, as in a MATLAB array of size 3×3×N.
    Last,
}

/// The settings of a [`Reader`](crate::Reader), where each is described.
#[derive(Debug, Clone, Default)]
pub(crate) struct Request {
    pub(crate) transpose: bool,
    pub(crate) columns: Vec<String>,
    pub(crate) drop_missing: bool,
    pub(crate) strict: bool,
    pub(crate) header: Option<bool>,
    pub(crate) dataset: Option<String>,
    pub(crate) axis: Option<Axis>,
    pub(crate) align: bool,
    /// Of the file's name, in lower case and without `.gz`; empty if there is none.
    pub(crate) extension: String,
}
