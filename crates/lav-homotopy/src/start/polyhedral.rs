//! The roots of a generic system on given supports (Huber and Sturmfels, *A Polyhedral Method for
//! Solving Sparse Polynomial Systems*).
//!
//! For a mixed cell with normal x, multiply each term c by exp(−t·s(c)), where s(c) ≥ 0 is how far
//! ⟨c, x⟩ + ω(c) lies above its minimum. At t = ∞ a binomial system remains, with as many roots as
//! the cell has volume; at t = 0 it is the generic system.
//!
//! Every system on the way from a random one to the target is generic too, and about as near to the
//! binomials. So the paths lead to one that is already most of the way to the target.

use std::f64::consts::TAU;

use lav_core::{Control, Generator};
use lav_poly::Complex64;

use super::cells::{Cell, Limits, mixed_cells};
use super::tuning::{FIRST_TIME, MOST_INNER_TERMS};
use crate::lu::Lu;
use crate::points::random_unit;
use crate::program::{Compiler, Factors, ORDER, Program, Term, dense};
use crate::tracker::{Departure, Path, Route, Settings, TORIC_START, Tracker};

#[derive(Debug)]
pub(super) struct Polyhedral {
    /// The random system G, with coefficients of modulus 1.
    pub random: Vec<Vec<Term>>,
    /// The paths end at the roots of t·G + (1 − t)·F for this t.
    pub time: f64,
    /// That system, with the terms of G first, and their heights.
    system: Vec<Vec<Term>>,
    heights: Vec<Vec<f64>>,
    cells: Vec<Cell>,
    /// For each cell, the number of paths up to and including its own.
    ends: Vec<usize>,
    /// The system with its coefficients as parameters.
    program: Program,
}

fn count(system: &[Vec<Term>]) -> usize {
    system.iter().map(Vec::len).sum()
}

/// t·g + (1 − t)·f, for sorted terms, with those of g first.
fn blend(g: &[Term], f: &[Term], t: f64) -> Vec<Term> {
    let scaled = |term: &Term, weight: f64| Term::new(weight * term.high, term.factors.clone());
    let mut sum: Vec<_> = g.iter().map(|term| scaled(term, t)).collect();
    for term in f.iter().filter(|_| t < 1.0) {
        match g.binary_search_by(|other| other.factors.cmp(&term.factors)) {
            Ok(k) => sum[k].high += (1.0 - t) * term.high,
            Err(_) => sum.push(scaled(term, 1.0 - t)),
        }
    }
    sum
}

impl Polyhedral {
    /// For the target F, whose terms are sorted and lie in the hulls of the `supports`. `None` if the
    /// search for cells passes a limit or is stopped.
    pub(super) fn new(
        supports: &[Vec<Factors>],
        target: &[Vec<Term>],
        generator: &mut Generator,
        limits: Limits,
        control: &Control,
    ) -> Option<Self> {
        let mut heights: Vec<Vec<f64>> = (supports.iter())
            .map(|support| support.iter().map(|_| generator.uniform()).collect())
            .collect();
        let cells = mixed_cells(supports, &heights, generator, limits, control)?;
        let ends = cells.iter().scan(0, |sum, cell| {
            *sum += cell.volume as usize;
            Some(*sum)
        });

        let mut term = |point: &Factors| Term::new(random_unit(generator), point.clone());
        let random: Vec<Vec<_>> = (supports.iter())
            .map(|support| support.iter().map(&mut term).collect())
            .collect();
        let is_cheap = count(target) as f64 <= (1.0 + MOST_INNER_TERMS) * count(&random) as f64;
        let time = if is_cheap { FIRST_TIME } else { 1.0 };
        let system: Vec<_> = (random.iter().zip(target))
            .map(|(g, f)| blend(g, f, time))
            .collect();
        // Inner terms lie above all others, and so in no cell.
        (heights.iter_mut().zip(&system))
            .for_each(|(heights, terms)| heights.resize(terms.len(), 1.0));

        let n = supports.len();
        let mut compiler = Compiler::new(n, count(&system), ORDER);
        let mut parameters = n as u32..;
        let values = (system.iter())
            .map(|terms| {
                let terms: Vec<_> = (terms.iter().zip(&mut parameters))
                    .map(|(term, p)| {
                        Term::new(Complex64::ONE, [&term.factors, &[(p, 1)][..]].concat())
                    })
                    .collect();
                compiler.polynomial(&terms)
            })
            .collect();
        Some(Self {
            random,
            time,
            system,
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

    /// Tracks the paths with these indices.
    pub(super) fn track(&self, indices: &[usize], caution: u32, control: &Control) -> Vec<Path> {
        let settings = Settings {
            route: Route::Toric,
            caution,
            ..Settings::default()
        };
        let departures = |k: usize, departure: &mut Departure| {
            let which = self.ends.partition_point(|&end| end <= indices[k]);
            let cell = &self.cells[which];
            let index = self.ends[which] - 1 - indices[k];
            let logs = binomial_root(&self.system, cell, index);
            self.route(cell, &logs, departure);
            (departure.point.iter_mut().zip(logs)).for_each(|(x, log)| *x = log.exp());
        };
        Tracker {
            program: &self.program,
            settings,
            control,
        }
        .track(indices.len(), &departures, &|| ())
    }

    /// The decay of each term, at such a pace that all are negligible at the start, where the
    /// coordinates have these logarithms.
    fn route(&self, cell: &Cell, logs: &[Complex64], departure: &mut Departure) {
        let (mut k, mut slowest) = (0, f64::INFINITY);
        for ((terms, heights), pair) in self.system.iter().zip(&self.heights).zip(&cell.pairs) {
            let along = |c: usize, vector: &dyn Fn(usize) -> f64| -> f64 {
                let factors = terms[c].factors.iter();
                factors
                    .map(|&(i, e)| f64::from(e) * vector(i as usize))
                    .sum()
            };
            let level = |c: usize| heights[c] + along(c, &|i| cell.normal[i]);
            let size = |c: usize| terms[c].high.norm_sqr().ln() / 2.0 + along(c, &|i| logs[i].re);
            let (lowest, leading) = (level(pair[0]), size(pair[0]));
            for c in 0..terms.len() {
                let mut rate = 0.0;
                if !pair.contains(&c) {
                    rate = level(c) - lowest;
                    let excess = (size(c) - leading).max(0.0);
                    slowest = slowest.min(rate / (1.0 + excess / TORIC_START));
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

/// The logarithm y of root number `index` of the cell's binomials. They read My = φ + 2πik, and k runs
/// through the integer vectors modulo the columns of M.
fn binomial_root(system: &[Vec<Term>], cell: &Cell, mut index: usize) -> Vec<Complex64> {
    let n = system.len();
    let (mut matrix, mut logs) = (Vec::with_capacity(n * n), Vec::with_capacity(n));
    for (terms, &[a, b]) in system.iter().zip(&cell.pairs) {
        let (a, b) = (&terms[a], &terms[b]);
        matrix.extend(
            dense(&b.factors, n)
                .iter()
                .zip(dense(&a.factors, n))
                .map(|(b, a)| b - a),
        );
        logs.push((-a.high / b.high).ln());
    }
    for (log, order) in logs
        .iter_mut()
        .zip(hermite_diagonal(&matrix, n, cell.volume as i64))
    {
        log.im += TAU * (index % order) as f64;
        index /= order;
    }
    if let Some(lu) = Lu::new(
        n,
        matrix.iter().map(|&entry| (entry as f64).into()).collect(),
    ) {
        lu.solve(&mut logs);
    }
    logs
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
