//! Disjoint sets, for connected components.

/// A partition of `0..count`.
#[derive(Debug, Clone)]
pub struct Partition(Vec<usize>);

impl Partition {
    /// Each element alone.
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The least element of the class.
    pub fn class(&self, mut element: usize) -> usize {
        while self.0[element] != element {
            element = self.0[element];
        }
        element
    }

    /// Merges two classes, and says whether they were distinct.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.class(a), self.class(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }
}
