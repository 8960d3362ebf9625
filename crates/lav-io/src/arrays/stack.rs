//! Which axis of an array counts the points.
//!
//! A matrix has a point in each row. A stack of matrices is N×3×3 in NumPy and 3×3×N in MATLAB and
//! Julia, but files pass from one to the other, so the shape has a say too.

use std::borrow::Cow;

use lav_core::Result;

use crate::grid::Frame;
use crate::grid::array::Array;
use crate::grid::element::Element;
use crate::request::{Axis, Request};

/// The other end of a shape overrules the custom if it is at least this many times as long.
const LONGER: usize = 2;

/// Whose habits the file follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Custom {
    NumPy,
    Matlab,
    /// As MATLAB, but the points of a matrix are its columns too.
    #[cfg(feature = "hdf5")]
    Julia,
}

/// Numbers at `bytes[start..]`, with the shape that their owner sees.
pub(super) struct Stored<'a> {
    pub(super) bytes: Cow<'a, [u8]>,
    pub(super) start: usize,
    pub(super) element: Element,
    pub(super) shape: Vec<usize>,
    pub(super) column_major: bool,
    pub(super) custom: Custom,
}

impl<'a> Stored<'a> {
    pub(super) fn into_frame(self, request: &Request) -> Result<Frame<'a>> {
        let shape = &self.shape;
        let is_open = match self.custom {
            Custom::NumPy | Custom::Matlab => shape.len() > 2,
            #[cfg(feature = "hdf5")]
            Custom::Julia => shape.len() > 1,
        };
        let stated = request.axis.or(request.transpose.then_some(Axis::Last));
        let axis = if is_open {
            stated.unwrap_or_else(|| self.guess())
        } else {
            Axis::First
        };
        let rows = if axis == Axis::Last {
            shape.len() - 1
        } else {
            0
        };
        let mut frame = Array::frame(
            self.bytes,
            self.start,
            self.element,
            shape,
            self.column_major,
            rows,
        )?;
        frame.is_oriented = is_open;
        if is_open && (stated.is_none() || shape.len() > 2) {
            frame.notes.push(format!(
                "the array of shape {shape:?} is read as {} points of {} coordinates{}; \
                 --point-axis {} reads it the other way",
                frame.grid.height(),
                frame.grid.width(),
                if shape.len() > 2 {
                    ", the last index varying fastest"
                } else {
                    ""
                },
                if axis == Axis::Last { "first" } else { "last" },
            ));
        }
        Ok(frame)
    }

    /// The customary end, unless the other is much longer and custom would not give square matrices.
    fn guess(&self) -> Axis {
        let (n, shape) = (self.shape.len(), &self.shape);
        let ends = [
            (Axis::First, shape[0], &shape[1..]),
            (Axis::Last, shape[n - 1], &shape[..n - 1]),
        ];
        let usual = usize::from(self.custom != Custom::NumPy);
        let ((custom, length, member), (other, other_length, _)) = (ends[usual], ends[1 - usual]);
        let is_square = matches!(member, [a, b] if a == b);
        if !is_square && other_length >= length.saturating_mul(LONGER) {
            other
        } else {
            custom
        }
    }
}
