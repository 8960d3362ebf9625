//! Reading a long table without a singular value decomposition for every row.
//!
//! Some rows are read in full. Those that are sure of their rank r span an *envelope*: the greatest
//! residual, the least r-th pivot of the Jacobian matrix and the greatest pivot after it, each over
//! the row's noise. A further row within an envelope has that rank too. Any other, and so every
//! outlier and every row near the singular locus, is read in full.

use std::collections::BTreeMap;

use lav_core::parallel::InParallel;
use lav_core::{Control, Result, Seed, numeric};

use super::Sample;
use super::rows::{Reader, Reading};
use super::tuning::{REFERENCES, SURE};
use crate::witness::forms::Forms;
use crate::witness::vector::complex;

/// What is cheap to know about a row, over its noise.
struct Signs {
    /// The distances from the zeros of the nonlinear equations, and of the linear ones.
    residuals: [f64; 2],
    /// Falling, between a first that is infinite and a last that is 0.
    pivots: Vec<f64>,
}

struct Envelope {
    residuals: [f64; 2],
    /// The least pivot that counts, and the greatest that does not.
    pivots: [f64; 2],
    /// The least margin and the greatest radius.
    reading: Reading,
}

/// The reading of every row; `None` where the equations do not hold.
pub(super) fn read_all(
    reader: &Reader<'_>,
    (sample, forms): (&Sample, &Forms),
    seed: Seed,
    control: &Control,
) -> Result<Vec<Option<Reading>>> {
    let count = sample.cloud.len();
    let in_full = |row: usize| control.check().and_then(|()| reader.read(row));
    let mut envelopes = BTreeMap::<usize, Envelope>::new();
    if count > 2 * REFERENCES {
        let rows = seed
            .derive("references")
            .stream(0)
            .choose(REFERENCES, count);
        let readings: Result<Vec<_>> = rows.iter().par_map(|&row| in_full(row)).collect();
        for (row, reading) in rows.into_iter().zip(readings?) {
            if let Some(reading) = reading.filter(|r| r.margin >= SURE || forms.count() == 0) {
                let own = Envelope::of(&Signs::of(sample, forms, row), reading);
                let known = envelopes.remove(&reading.rank);
                envelopes.insert(reading.rank, known.into_iter().fold(own, Envelope::join));
            }
        }
    }
    let read = |row: usize| {
        if !envelopes.is_empty() {
            control.check()?;
            let signs = Signs::of(sample, forms, row);
            if let Some(envelope) = envelopes.values().find(|envelope| envelope.holds(&signs)) {
                return Ok(Some(envelope.reading));
            }
        }
        in_full(row)
    };
    (0..count).par_map(read).collect()
}

impl Signs {
    fn of(sample: &Sample, forms: &Forms, row: usize) -> Self {
        let (x, excess) = (sample.cloud.point(row), sample.excess(row));
        let (u, length) = sample.frame.point(x);
        let (values, entries) = forms.linearize(&complex(&u));
        let (n, weight) = (u.len(), length / excess);
        let mut columns: Vec<f64> = entries.iter().map(|entry| entry.re).collect();
        let size = numeric::norm(&columns).max(f64::MIN_POSITIVE);
        let mut pivots = vec![f64::INFINITY];
        pivots.extend(orthogonalise(&mut columns, n).iter().map(|p| p * weight));
        pivots.resize(n + 2, 0.0);
        let miss = values.iter().map(|v| v.re * v.re).sum::<f64>().sqrt();
        let off = match sample.frame.span.ncols() < x.len() {
            true => numeric::squared_distance(x, &sample.frame.project(x)).sqrt(),
            false => 0.0,
        };
        Self {
            residuals: [miss / size * weight, off / excess],
            pivots,
        }
    }
}

/// The pivots of Gram–Schmidt on `count` columns, the longest first, until they are rounding errors.
fn orthogonalise(entries: &mut [f64], count: usize) -> Vec<f64> {
    let height = (entries.len() / count).max(1);
    let columns = entries.chunks_exact_mut(height);
    let mut columns: Vec<_> = columns.map(|c| (lanewise_dot(c, c), c)).collect();
    let mut pivots: Vec<f64> = Vec::with_capacity(count);
    while let Some(best) = (0..columns.len()).max_by(|&a, &b| columns[a].0.total_cmp(&columns[b].0))
    {
        let (square, pivot) = columns.swap_remove(best);
        pivots.push(square.sqrt());
        if square.sqrt() <= f64::EPSILON * height as f64 * pivots[0] {
            break;
        }
        for (rest, column) in &mut columns {
            let along = lanewise_dot(column, pivot) / square;
            (column.iter_mut().zip(&*pivot)).for_each(|(x, p)| *x -= along * p);
            *rest = lanewise_dot(column, column);
        }
    }
    pivots
}

/// An inner product in four independent sums, which do not wait for each other.
fn lanewise_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3]) + numeric::dot(a_rest, b_rest)
}

impl Envelope {
    fn of(signs: &Signs, reading: Reading) -> Self {
        Self {
            residuals: signs.residuals,
            pivots: [0, 1].map(|k| signs.pivots[reading.rank + k]),
            reading,
        }
    }

    fn join(mut self, other: Self) -> Self {
        self.residuals = [0, 1].map(|k| self.residuals[k].max(other.residuals[k]));
        self.pivots[0] = self.pivots[0].min(other.pivots[0]);
        self.pivots[1] = self.pivots[1].max(other.pivots[1]);
        self.reading.margin = self.reading.margin.min(other.reading.margin);
        self.reading.radius = self.reading.radius.max(other.reading.radius);
        self
    }

    fn holds(&self, signs: &Signs) -> bool {
        let own = Self::of(signs, self.reading);
        (0..2).all(|k| own.residuals[k] <= self.residuals[k])
            && own.pivots[0] >= self.pivots[0]
            && own.pivots[1] <= self.pivots[1]
    }
}
