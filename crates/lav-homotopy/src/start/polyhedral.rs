//! The roots of a generic system on given supports (Huber and Sturmfels, *A Polyhedral Method for
//! Solving Sparse Polynomial Systems*).
//!
//! For a mixed cell with normal x, multiply each term c by exp(−t·s(c)), where s(c) ≥ 0 is how far
//! ⟨c, x⟩ + ω(c) lies above its minimum. At t = ∞ a binomial system remains, with as many roots as
//! the cell has volume; at t = 0 it is the generic system.

use std::f64::consts::TAU;

use lav_core::{Control, Generator};
use lav_poly::Complex64;

use super::cells::{Cell, Limits, mixed_cells};
use crate::lu::Lu;
use crate::program::{Compiler, Factors, ORDER, Program, Term, dense};
use crate::tracker::{Departure, Path, Route, Settings, Tracker};

#[derive(Debug)]
pub(super) struct Polyhedral {
    heights: Vec<Vec<f64>>,
    cells: Vec<Cell>,
    /// For each cell, the number of paths up to and including its own.
    ends: Vec<usize>,
    /// The system with its coefficients as parameters.
    program: Program,
}

impl Polyhedral {
    /// `None` if the search for cells passes a limit or is stopped.
    pub(super) fn new(
        supports: &[Vec<Factors>],
        generator: &mut Generator,
        limits: Limits,
        control: &Control,
    ) -> Option<Self> {
        let heights: Vec<Vec<f64>> = (supports.iter())
            .map(|support| support.iter().map(|_| generator.uniform()).collect())
            .collect();
        let cells = mixed_cells(supports, &heights, generator, limits, control)?;
        let ends = cells.iter().scan(0, |sum, cell| {
            *sum += cell.volume as usize;
            Some(*sum)
        });

        let n = supports.len();
        let mut compiler = Compiler::new(n, supports.iter().map(Vec::len).sum(), ORDER);
        let mut parameters = n as u32..;
        let values = (supports.iter())
            .map(|support| {
                let terms: Vec<_> = (support.iter().zip(&mut parameters))
                    .map(|(point, p)| Term::new(Complex64::ONE, [point, &[(p, 1)][..]].concat()))
                    .collect();
                compiler.polynomial(&terms)
            })
            .collect();
        Some(Self {
            heights,
            ends: ends.collect(),
            cells,
            program: compiler.finish(values),
        })
    }

    /// The mixed volume.
    pub(super) fn paths(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// Tracks the paths with these indices to roots of `system`, whose coefficients have modulus 1.
    pub(super) fn track(
        &self,
        system: &[Vec<Term>],
        indices: &[usize],
        caution: u32,
        control: &Control,
    ) -> Vec<Path> {
        let settings = Settings {
            route: Route::Toric,
            caution,
            ..Settings::default()
        };
        let departures = |k: usize, departure: &mut Departure| {
            let which = self.ends.partition_point(|&end| end <= indices[k]);
            let cell = &self.cells[which];
            self.route(system, cell, departure);
            binomial_root(
                system,
                cell,
                self.ends[which] - 1 - indices[k],
                &mut departure.point,
            );
        };
        Tracker {
            program: &self.program,
            settings,
            control,
        }
        .track(indices.len(), &departures, &|| ())
    }

    fn route(&self, system: &[Vec<Term>], cell: &Cell, departure: &mut Departure) {
        let (mut k, mut slowest) = (0, f64::INFINITY);
        for ((terms, heights), pair) in system.iter().zip(&self.heights).zip(&cell.pairs) {
            let level = |c: usize| {
                (terms[c].factors.iter()).fold(heights[c], |sum, &(i, e)| {
                    sum + f64::from(e) * cell.normal[i as usize]
                })
            };
            let lowest = level(pair[0]);
            for c in 0..terms.len() {
                let mut rate = 0.0;
                if !pair.contains(&c) {
                    rate = level(c) - lowest;
                    slowest = slowest.min(rate);
                }
                (departure.base[k], departure.slope[k]) = (terms[c].high, rate.into());
                k += 1;
            }
        }
        departure
            .slope
            .iter_mut()
            .for_each(|slope| slope.re /= slowest);
    }
}

/// Root number `index` of the cell's binomials. With x = exp(iθ) they read Mθ = φ + 2πk, and k runs
/// through the integer vectors modulo the columns of M.
fn binomial_root(system: &[Vec<Term>], cell: &Cell, mut index: usize, root: &mut [Complex64]) {
    let n = root.len();
    let mut matrix = Vec::with_capacity(n * n);
    for (i, &[a, b]) in cell.pairs.iter().enumerate() {
        let (a, b) = (&system[i][a], &system[i][b]);
        matrix.extend(
            dense(&b.factors, n)
                .iter()
                .zip(dense(&a.factors, n))
                .map(|(b, a)| b - a),
        );
        root[i] = (-a.high / b.high).arg().into();
    }
    for (angle, order) in root
        .iter_mut()
        .zip(hermite_diagonal(&matrix, n, cell.volume as i64))
    {
        angle.re += TAU * (index % order) as f64;
        index /= order;
    }
    if let Some(lu) = Lu::new(
        n,
        matrix.iter().map(|&entry| (entry as f64).into()).collect(),
    ) {
        lu.solve(root);
    }
    root.iter_mut()
        .for_each(|angle| *angle = Complex64::cis(angle.re));
}

/// The diagonal of a triangular basis for the lattice of the columns of a matrix. That lattice holds
/// every multiple of the determinant, so entries are reduced modulo it.
fn hermite_diagonal(matrix: &[i64], n: usize, determinant: i64) -> Vec<usize> {
    let reduced = |x: i128| x.rem_euclid(determinant.into()) as i64;
    let mut columns: Vec<Vec<_>> = (0..n)
        .map(|j| (0..n).map(|i| reduced(matrix[i * n + j].into())).collect())
        .collect();
    let diagonal = (0..n).map(|i| {
        let mut pivot = vec![0; n];
        pivot[i] = determinant;
        for column in &mut columns {
            while column[i] != 0 {
                let quotient = i128::from(pivot[i] / column[i]);
                for k in i..n {
                    pivot[k] = reduced(i128::from(pivot[k]) - quotient * i128::from(column[k]));
                }
                std::mem::swap(&mut pivot, column);
            }
        }
        pivot[i] as usize
    });
    diagonal.collect()
}
