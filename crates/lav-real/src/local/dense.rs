//! Vectors and the one factorisation that local geometry needs, for matrices too small for a library.

use lav_core::numeric::{dot, norm, normalize};

/// y += `factor` · x.
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += factor * x);
}

/// a + `factor` · b.
pub(crate) fn moved(a: &[f64], factor: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

pub(crate) fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    moved(a, -1.0, b)
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    lav_core::numeric::squared_distance(a, b).sqrt()
}

/// A matrix stored by rows of positive width.
#[derive(Debug, Clone)]
pub(crate) struct Rows {
    pub data: Vec<f64>,
    pub width: usize,
}

/// An orthonormal basis for the leading part of a row space.
pub(crate) struct Basis {
    pub rows: Rows,
    /// The length of the last row taken: about the least singular value kept.
    pub weakest: f64,
    /// The longest row left over, relative to the first taken: about the first singular value dropped.
    pub excess: f64,
}

impl Rows {
    pub(crate) fn iter(&self) -> std::slice::ChunksExact<'_, f64> {
        self.data.chunks_exact(self.width)
    }

    pub(crate) fn len(&self) -> usize {
        self.data.len() / self.width
    }

    pub(crate) fn row(&self, index: usize) -> &[f64] {
        &self.data[index * self.width..][..self.width]
    }

    /// Ax.
    pub(crate) fn times(&self, x: &[f64]) -> Vec<f64> {
        self.iter().map(|row| dot(row, x)).collect()
    }

    /// Aᵀy.
    pub(crate) fn combine(&self, y: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.width];
        (self.iter().zip(y)).for_each(|(row, &y)| add_scaled(&mut sum, y, row));
        sum
    }

    /// Removes from x its part along these orthonormal rows.
    pub(crate) fn reject(&self, x: &mut [f64]) {
        self.iter().for_each(|row| add_scaled(x, -dot(row, x), row));
    }

    /// Modified Gram–Schmidt with pivoting, stopped after `count` rows.
    pub(crate) fn basis(mut self, count: usize) -> Basis {
        let width = self.width;
        let longest = |rows: &[f64]| {
            let squares = rows.chunks_exact(width).map(|row| dot(row, row));
            let best = squares.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
            best.map_or((0, 0.0), |(index, square)| (index, square.sqrt()))
        };
        let (mut first, mut weakest) = (0.0f64, f64::INFINITY);
        for k in 0..count {
            let (taken, rest) = self.data[k * width..].split_at_mut(width);
            let (index, length) = longest(rest);
            if length > norm(taken) {
                taken.swap_with_slice(&mut rest[index * width..][..width]);
            }
            weakest = normalize(taken);
            first = first.max(weakest);
            for row in rest.chunks_exact_mut(width) {
                add_scaled(row, -dot(row, taken), taken);
            }
        }
        let excess = longest(&self.data[count * width..]).1 / first.max(f64::MIN_POSITIVE);
        self.data.truncate(count * width);
        Basis {
            rows: self,
            weakest,
            excess,
        }
    }

    /// An orthonormal basis of what is orthogonal to these orthonormal rows.
    pub(crate) fn complement(&self) -> Self {
        let width = self.width;
        let mut data = vec![0.0; width * width];
        for (i, row) in data.chunks_exact_mut(width).enumerate() {
            row[i] = 1.0;
            self.reject(row);
        }
        Self { data, width }.basis(width - self.len()).rows
    }
}

/// The pseudo-inverse of J on the span of orthonormal rows N: with JNᵀ = QR it is NᵀR⁻¹Qᵀ.
pub(crate) struct Inverse<'a> {
    normals: &'a Rows,
    q: Vec<Vec<f64>>,
    /// Column k of R, down to the diagonal.
    r: Vec<Vec<f64>>,
}

impl<'a> Inverse<'a> {
    pub(crate) fn new(jacobian: &Rows, normals: &'a Rows) -> Self {
        let (mut q, mut r) = (Vec::new(), Vec::new());
        for normal in normals.iter() {
            let mut column = jacobian.times(normal);
            let mut entries = peel(&q, &mut column);
            entries.push(normalize(&mut column));
            q.push(column);
            r.push(entries);
        }
        Self { normals, q, r }
    }

    /// The normal vector x that minimises ‖Jx − b‖. Leaves the residual in `b`.
    pub(crate) fn solve(&self, b: &mut [f64]) -> Vec<f64> {
        let mut y = peel(&self.q, b);
        for (k, column) in self.r.iter().enumerate().rev() {
            y[k] /= column[k];
            let known = y[k];
            add_scaled(&mut y[..k], -known, column);
        }
        self.normals.combine(&y)
    }
}

/// Removes from b its parts along orthonormal vectors, and returns their sizes.
fn peel(units: &[Vec<f64>], b: &mut [f64]) -> Vec<f64> {
    let remove = |unit: &Vec<f64>| {
        let part = dot(unit, b);
        add_scaled(b, -part, unit);
        part
    };
    units.iter().map(remove).collect()
}
