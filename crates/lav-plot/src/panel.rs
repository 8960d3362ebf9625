//! One pair of axes and the marks on it.

use std::collections::BTreeMap;

use crate::{Axis, Mark};

/// One chart of a [`Figure`](crate::Figure). Its legend and notes go below the axes, clear of the data.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Panel {
    pub(crate) title: String,
    pub(crate) axes: [Axis; 2],
    pub(crate) marks: Vec<Mark>,
    pub(crate) notes: Vec<String>,
    pub(crate) equal_aspect: bool,
    pub(crate) bare: bool,
    pub(crate) height: Option<f64>,
}

impl Panel {
    /// An empty panel with linear axes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the title.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the horizontal axis; a string is its label.
    pub fn x(mut self, axis: impl Into<Axis>) -> Self {
        self.axes[0] = axis.into();
        self
    }

    /// Sets the vertical axis; a string is its label.
    pub fn y(mut self, axis: impl Into<Axis>) -> Self {
        self.axes[1] = axis.into();
        self
    }

    /// Makes a unit equally long on both axes, widening the view of one.
    pub fn equal_aspect(mut self) -> Self {
        self.equal_aspect = true;
        self
    }

    /// Leaves out the frame, grid and axes, as for a molecule.
    pub fn bare(mut self) -> Self {
        self.bare = true;
        self
    }

    /// Sets the height of the plotting area in pixels. The tallest panel of a row decides.
    pub fn height(mut self, pixels: f64) -> Self {
        self.height = Some(length(pixels));
        self
    }

    /// Adds a line of small print below the panel.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a mark on top of the earlier ones.
    pub fn with(mut self, mark: Mark) -> Self {
        self.marks.push(mark);
        self
    }

    /// Adds several marks.
    pub fn with_all(mut self, marks: impl IntoIterator<Item = Mark>) -> Self {
        self.marks.extend(marks);
        self
    }

    /// Adds points by group: group `g` has the style of series `g` and is called `name(g)`.
    pub fn with_groups(
        self,
        points: impl IntoIterator<Item = ([f64; 2], usize)>,
        name: impl Fn(usize) -> String,
    ) -> Self {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (point, group) in points {
            groups.entry(group).or_default().push(point);
        }
        let mark = |(group, points)| Mark::scatter(points).series(group).label(name(group));
        self.with_all(groups.into_iter().map(mark))
    }

    /// The number of scattered points.
    pub(crate) fn crowd(&self) -> usize {
        self.marks.iter().map(|m| m.scattered().len()).sum()
    }
}

/// A usable size in pixels, whatever was asked for.
pub(crate) fn length(pixels: f64) -> f64 {
    let pixels = if pixels.is_nan() { 0.0 } else { pixels };
    pixels.clamp(30.0, 4000.0).round()
}
