//! The sums over rows from which a degree's spectrum follows.
//!
//! With φ the vector of monomials, the squared residual of a polynomial f is fᵀAf for
//! A = Σᵢ wᵢ² φφᵀ, kept as its factor R. What noise alone would give is fᵀBf for
//! B = Σᵢ wᵢ² Σⱼ sᵢⱼ² ∂ⱼφ ∂ⱼφᵀ. An entry of B depends only on a product of two monomials, so B is
//! kept as the moments of degree 2d − 2, which are far fewer than its entries.

use lav_core::linalg::{self, Mat};
use lav_core::{Control, Result};

use crate::linalg::tsqr;
use crate::noise::frame::Frame;
use crate::noise::model::NoiseModel;
use crate::space::evaluation::multiply;
use crate::space::forms::{Forms, scale_rows};

/// Moments accumulated by one matrix product.
const MOMENTS_AT_ONCE: usize = 128;

/// How rows are turned into a matrix: the coordinates, the weights and the degree.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Design {
    pub(crate) frame: Frame,
    pub(crate) noise: NoiseModel,
    pub(crate) degree: usize,
}

/// Sums over rows. Those of two sets of rows merge into those of their union.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Totals {
    pub(crate) rows: usize,
    /// An upper triangular factor, whose Gram matrices add.
    pub(crate) triangle: Mat<f64>,
    /// Entries that add.
    pub(crate) sums: Mat<f64>,
}

impl Totals {
    pub(crate) fn zero(triangle: usize, sums: (usize, usize)) -> Self {
        Self {
            rows: 0,
            triangle: Mat::zeros(triangle, triangle),
            sums: Mat::zeros(sums.0, sums.1),
        }
    }

    pub(crate) fn merge(&mut self, mut other: Self, control: &Control) -> Result<()> {
        self.rows += other.rows;
        self.sums += &other.sums;
        tsqr::absorb(&mut self.triangle, other.triangle.as_mut(), control)
    }
}

/// The tables with which rows are added to R and to the moments.
pub(crate) struct Factoring<'a> {
    design: &'a Design,
    forms: Forms,
    lower: Forms,
    /// For each moment, the pairs p ≤ q of monomials of degree d − 1 with that product.
    pairs: Vec<Vec<(u32, u32)>>,
}

impl<'a> Factoring<'a> {
    pub(crate) fn new(design: &'a Design) -> Self {
        let forms = |degree| Forms::new(design.frame.nvars(), degree);
        let (lower, double) = (forms(design.degree - 1), forms(2 * design.degree - 2));
        let mut pairs = vec![Vec::new(); double.len()];
        for p in 0..lower.len() {
            for q in p..lower.len() {
                pairs[double.product(&lower, p, &lower, q)].push((p as u32, q as u32));
            }
        }
        Self {
            design,
            forms: forms(design.degree),
            lower,
            pairs,
        }
    }

    pub(crate) fn zero(&self) -> Totals {
        Totals::zero(
            self.forms.len(),
            (self.pairs.len(), self.design.frame.width()),
        )
    }

    pub(crate) fn add(&self, totals: &mut Totals, rows: &[f64], control: &Control) -> Result<()> {
        let placed = self.design.frame.place(&self.design.noise, rows);
        let count = placed.weights.len();
        totals.rows += count;
        let lower = self.lower.table.evaluate(&placed.points, &vec![1.0; count]);
        let mut products = Mat::zeros(count, MOMENTS_AT_ONCE.min(self.pairs.len()));
        for (chunk, moments) in self.pairs.chunks(MOMENTS_AT_ONCE).enumerate() {
            for (k, pairs) in moments.iter().enumerate() {
                let product = products.col_as_slice_mut(k);
                product.copy_from_slice(lower.col_as_slice(pairs[0].0 as usize));
                multiply(product, lower.col_as_slice(pairs[0].1 as usize));
            }
            let sums = (totals.sums.as_mut()).subrows_mut(chunk * MOMENTS_AT_ONCE, moments.len());
            let products = products.subcols(0, moments.len());
            linalg::add_product(sums, 1.0, products.transpose(), placed.variances.as_ref());
        }
        let mut values = self.forms.table.evaluate(&placed.points, &placed.weights);
        tsqr::absorb(&mut totals.triangle, values.as_mut(), control)
    }

    /// The matrix B.
    pub(crate) fn noise_gram(&self, totals: &Totals) -> Mat<f64> {
        let (n, size) = (self.forms.nvars, self.forms.len());
        let map = self.design.frame.map.subcols(0, self.design.frame.width());
        let raised = self.forms.raised(&self.lower);
        let mut half = Mat::<f64>::zeros(size, size);
        for (moment, pairs) in self.pairs.iter().enumerate() {
            let weighted = scale_rows(map.transpose(), |j| totals.sums[(moment, j)]);
            let covariance = linalg::product(map, weighted.as_ref());
            for &(p, q) in pairs {
                let share = if p == q { 0.5 } else { 1.0 };
                let [from_p, from_q] = [p, q].map(|m| &raised[m as usize * n..][..n]);
                for (b, &(column, outer)) in from_q.iter().enumerate() {
                    let column = half.col_as_slice_mut(column);
                    for (&(row, inner), c) in from_p.iter().zip(covariance.col_as_slice(b)) {
                        column[row] += share * outer * inner * c;
                    }
                }
            }
        }
        &half + half.transpose()
    }
}
