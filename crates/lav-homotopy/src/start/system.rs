//! A start system of any kind, and the numbering of its roots.

use std::f64::consts::TAU;

use lav_core::{Control, Generator};
use lav_poly::Complex64;

use super::multihomogeneous::Partition;
use super::polyhedral::Polyhedral;
use crate::monodromy::TracedFibre;
use crate::points::random_unit;
use crate::program::{Factors, Term};
use crate::tracker::{Path, PathStatus};

/// Which start system to use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Start {
    /// The cheapest of the next three.
    #[default]
    Auto,
    /// xᵢ^dᵢ = cᵢ: as many paths as the product of the degrees.
    TotalDegree,
    /// A generic system with the target's Newton polytopes: as many paths as their mixed volume.
    Polyhedral,
    /// Products of linear forms in groups of variables, which are searched for unless they are given.
    Multihomogeneous,
    /// The target with random constant terms, whose roots monodromy finds and a trace test confirms.
    Monodromy,
}

#[derive(Debug)]
enum Roots {
    OfUnity,
    Polyhedral(Box<Polyhedral>),
    Linear(Partition),
    Listed(TracedFibre),
}

/// A system G for which the roots of (1 − t)·F + t·G are known at the first t.
#[derive(Debug)]
pub(crate) struct StartSystem {
    /// Each equation as a product of polynomials, whose coefficients are random of modulus 1.
    pub equations: Vec<Vec<Vec<Term>>>,
    pub paths: usize,
    roots: Roots,
}

fn generic(supports: Vec<Vec<Factors>>, generator: &mut Generator) -> Vec<Vec<Vec<Term>>> {
    let mut term = |point| Term::new(random_unit(generator), point);
    let equation = |support: Vec<Factors>| vec![support.into_iter().map(&mut term).collect()];
    supports.into_iter().map(equation).collect()
}

impl StartSystem {
    pub(super) fn total_degree(degrees: &[u32], generator: &mut Generator) -> Self {
        let binomial = |(i, &degree): (usize, &u32)| vec![vec![(i as u32, degree)], Vec::new()];
        Self {
            equations: generic(
                degrees.iter().enumerate().map(binomial).collect(),
                generator,
            ),
            paths: degrees.iter().map(|&degree| degree as usize).product(),
            roots: Roots::OfUnity,
        }
    }

    pub(super) fn polyhedral(cells: Polyhedral) -> Self {
        Self {
            equations: cells.random.iter().map(|g| vec![g.clone()]).collect(),
            paths: cells.paths(),
            roots: Roots::Polyhedral(Box::new(cells)),
        }
    }

    pub(super) fn multihomogeneous(partition: Partition, generator: &mut Generator) -> Self {
        Self {
            equations: partition.equations(generator),
            paths: partition.paths() as usize,
            roots: Roots::Linear(partition),
        }
    }

    /// The constants c, given the roots of F + c.
    pub(crate) fn constants(constants: &[Complex64], fibre: TracedFibre) -> Self {
        Self {
            equations: constants
                .iter()
                .map(|&c| vec![vec![Term::new(c, Vec::new())]])
                .collect(),
            paths: fibre.points.len(),
            roots: Roots::Listed(fibre),
        }
    }

    pub(crate) fn kind(&self) -> Start {
        match self.roots {
            Roots::OfUnity => Start::TotalDegree,
            Roots::Polyhedral(_) => Start::Polyhedral,
            Roots::Linear(_) => Start::Multihomogeneous,
            Roots::Listed(_) => Start::Monodromy,
        }
    }

    /// The t at which the roots are known.
    pub(crate) fn first_time(&self) -> f64 {
        match &self.roots {
            Roots::Listed(_) => 0.5,
            Roots::Polyhedral(cells) => cells.time,
            _ => 1.0,
        }
    }

    /// Whether the trace test passed, if the number of roots rests on one and not on a theorem.
    pub(crate) fn trace_passed(&self) -> Option<bool> {
        match &self.roots {
            Roots::Listed(fibre) => Some(fibre.passed),
            _ => None,
        }
    }

    /// The roots with these numbers, as the ends of the paths that lead to them.
    pub(crate) fn roots(&self, indices: &[usize], caution: u32, control: &Control) -> Vec<Path> {
        let each = |root: &dyn Fn(usize) -> Vec<Complex64>| {
            let path = |&index: &usize| Path {
                status: PathStatus::Regular,
                point: root(index),
                ..Path::stopped()
            };
            indices.iter().map(path).collect()
        };
        match &self.roots {
            Roots::OfUnity => each(&|index| self.binomial_root(index)),
            Roots::Linear(partition) => each(&|index| partition.root(&self.equations, index)),
            Roots::Listed(fibre) => each(&|index| fibre.points[index].clone()),
            Roots::Polyhedral(cells) => cells.track(indices, caution, control),
        }
    }

    fn binomial_root(&self, mut index: usize) -> Vec<Complex64> {
        let coordinate = |binomial: &Vec<Term>| {
            let (degree, angle) = (
                binomial[0].degree() as usize,
                (-binomial[1].high / binomial[0].high).arg(),
            );
            let turns = index % degree;
            index /= degree;
            Complex64::cis((angle + TAU * turns as f64) / degree as f64)
        };
        self.equations.iter().flatten().map(coordinate).collect()
    }
}
