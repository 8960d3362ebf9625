//! Complex points of inexact equations: the least-squares zero on a slice, by Gauss–Newton.
//!
//! Each square combination of such equations puts a point in a slightly different place. The
//! least-squares point is the same for all, and conjugation keeps it.

use lav_core::numeric::{max_abs, norm};
use lav_poly::{Complex64, Polynomial};

use crate::local::dense::{Inverse, Rows};
use crate::local::minors::jacobian;
use crate::local::table::Table;
use crate::slice::route::{conjugate, unit};
use crate::slice::witness::Vector;

/// The last step of a polished point is shorter than this.
pub(crate) const POLISHED: f64 = 1e-9;
/// Convergence is linear, at about the rate of the noise.
const MOST_ITERATIONS: usize = 25;

#[derive(Debug, Clone)]
pub(crate) struct Polisher {
    /// The homogeneous equations, then their gradients.
    table: Table,
    count: usize,
}

/// Complex rows as real ones, acting on interleaved real and imaginary parts.
fn realified(entries: &[Complex64], width: usize) -> Rows {
    let mut data = Vec::with_capacity(4 * entries.len());
    for row in entries.chunks_exact(width) {
        data.extend(row.iter().flat_map(|a| [a.re, -a.im]));
        data.extend(row.iter().flat_map(|a| [a.im, a.re]));
    }
    Rows {
        data,
        width: 2 * width,
    }
}

impl Polisher {
    pub(crate) fn new(equations: &[Polynomial]) -> Self {
        let gradients = jacobian(equations).concat();
        Self {
            table: Table::new(equations.iter().chain(&gradients)),
            count: equations.len(),
        }
    }

    /// The unit vector reached from a point of the slice, and how far the equations disagree there.
    pub(crate) fn polish(&self, start: &[Complex64], slice: &[Complex64]) -> Option<(Vector, f64)> {
        let (mut z, width) = (unit(start), start.len());
        for _ in 0..MOST_ITERATIONS {
            let fixed = realified(&[slice, &conjugate(&z)].concat(), width);
            let count = fixed.len();
            let free = fixed.basis(count).rows.complement();
            let values = self.table.values(&z);
            let jacobian = realified(&values[self.count..], width);
            let mut residual: Vec<_> = values[..self.count]
                .iter()
                .flat_map(|f| [f.re, f.im])
                .collect();
            let step = Inverse::new(&jacobian, &free).solve(&mut residual);
            let length = norm(&step);
            if length.is_nan() || length > 1.0 {
                break;
            }
            let moved = z
                .iter()
                .zip(step.chunks_exact(2))
                .map(|(z, s)| z - Complex64::new(s[0], s[1]));
            z = unit(&moved.collect::<Vector>());
            if length < POLISHED {
                return Some((
                    z,
                    max_abs(&residual) / jacobian.iter().map(norm).fold(0.0, f64::max),
                ));
            }
        }
        None
    }
}
