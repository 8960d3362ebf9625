//! The principal axes of the rows, and the narrowing of wide tables to the first of them.
//!
//! What lies outside the kept axes is noise. It does not move the shape within them, but it tilts
//! them as in a regression on the shape's own coordinates y: a point at w is off in column j with
//! the variance eⱼ²/N · (1 + Σ wₐ²/λₐ), where eⱼ² is the variance left over in that column and
//! λₐ that of yₐ.

use lav_core::Result;
use lav_core::numeric::{self, dot};

use super::posed::Frame;
use crate::PrincipalAxes;
use crate::rows::Rows;

/// The frame of the rows' principal axes, in units of their radius, and the variance along each.
pub(super) fn principal_frame(rows: &Rows) -> Result<(Frame, Vec<f64>)> {
    let found = PrincipalAxes::new(&rows.values, rows.width, true)?;
    let frame = Frame {
        centre: found.centre,
        axes: found.axes,
        unit: numeric::norm(&found.spreads),
    };
    Ok((frame, found.spreads.iter().map(|s| s * s).collect()))
}

/// The way back from the kept axes to the columns of a wide table.
pub(super) struct Narrowing {
    frame: Frame,
    /// λ.
    variances: Vec<f64>,
    /// e²/N.
    leftover: Vec<f64>,
}

impl Narrowing {
    /// The rows in their first `span` principal axes and one more, which keeps a flat a fit.
    pub(super) fn new(rows: &Rows, span: usize) -> Result<(Self, Rows)> {
        let (mut frame, mut variances) = principal_frame(rows)?;
        frame.axes.truncate(span + 1);
        frame.unit = 1.0;
        variances.truncate(span);
        let (width, count) = (frame.axes.len(), rows.len() as f64);
        let (mut values, mut leftover) = (Vec::new(), vec![0.0; rows.width]);
        for x in rows.points() {
            let y: Vec<_> = (0..width).map(|a| frame.coordinate(x, a)).collect();
            for (j, sum) in leftover.iter_mut().enumerate() {
                let kept: f64 = y.iter().zip(&frame.axes).map(|(y, axis)| y * axis[j]).sum();
                *sum += ((x[j] - frame.centre[j] - kept) / count).powi(2);
            }
            values.extend(y);
        }
        let deviations = vec![1.0; values.len()];
        Ok((
            Self {
                frame,
                variances,
                leftover,
            },
            Rows {
                width,
                values,
                deviations,
            },
        ))
    }

    /// A frame of the kept axes in the columns of the table.
    pub(super) fn lift(&self, frame: &Frame) -> Frame {
        let mut lifted = self.frame.turned(&frame.axes);
        let mut moved = self.frame.clone();
        frame
            .centre
            .iter()
            .enumerate()
            .for_each(|(a, &by)| moved.shift(a, by));
        (lifted.centre, lifted.unit) = (moved.centre, frame.unit);
        lifted
    }

    /// The variance that the tilt adds to each column of a point, or of a direction, of the kept axes.
    pub(super) fn tilt(&self, w: &[f64], is_point: bool) -> Vec<f64> {
        let scaled: Vec<_> = w.iter().zip(&self.variances).map(|(w, v)| w / v).collect();
        let leverage = f64::from(is_point) + dot(w, &scaled);
        self.leftover.iter().map(|e| e * leverage).collect()
    }

    /// The mean square of the distance from the kept axes.
    pub(super) fn squared_scatter(&self, rows: usize) -> f64 {
        self.leftover.iter().sum::<f64>() * rows as f64
    }
}
