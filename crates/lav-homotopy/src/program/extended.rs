//! Running a program in double-double arithmetic, about 32 digits.
//!
//! Each node is a compensated dot product (Ogita, Rump and Oishi, *Accurate Sum and Dot Product*).

use super::layout::{Kind, Program};
use crate::lanes::{Pack, Real, Vector, dispatch};

/// The unevaluated sum of a high and a low word.
type Double = [Real; 2];

/// A complex double-double number per lane.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wide {
    re: Double,
    im: Double,
}

impl Wide {
    #[inline(always)]
    pub(crate) const fn new(high: Pack, low: Pack) -> Self {
        Self {
            re: [high.re, low.re],
            im: [high.im, low.im],
        }
    }

    #[inline(always)]
    pub(crate) const fn exactly(value: Pack) -> Self {
        Self::new(value, Pack::ZERO)
    }

    /// The nearest doubles.
    #[inline(always)]
    pub(crate) fn rounded(&self) -> Pack {
        Pack {
            re: self.re[0],
            im: self.im[0],
        }
    }

    /// Adds ab.
    #[inline(always)]
    pub(crate) fn add_product<S: Vector>(&mut self, s: S, a: &Self, b: &Self) {
        self.add_real_product(s, a.re, b);
        accumulate(s, &mut self.re, [s.neg(a.im[0]), s.neg(a.im[1])], b.im);
        accumulate(s, &mut self.im, a.im, b.re);
    }

    #[inline(always)]
    fn add_real_product<S: Vector>(&mut self, s: S, a: Double, b: &Self) {
        accumulate(s, &mut self.re, a, b.re);
        accumulate(s, &mut self.im, a, b.im);
    }

    /// The same number with its low word below the rounding error of its high word.
    #[inline(always)]
    pub(crate) fn normalized<S: Vector>(self, s: S) -> Self {
        Self {
            re: two_sum(s, self.re[0], self.re[1]),
            im: two_sum(s, self.im[0], self.im[1]),
        }
    }
}

/// a + b and its rounding error.
#[inline(always)]
fn two_sum<S: Vector>(s: S, a: Real, b: Real) -> Double {
    let sum = s.add(a, b);
    let from_b = s.sub(sum, a);
    [sum, s.add(s.sub(a, s.sub(sum, from_b)), s.sub(b, from_b))]
}

#[inline(always)]
fn accumulate<S: Vector>(s: S, sum: &mut Double, a: Double, b: Double) {
    let product = s.mul(a[0], b[0]);
    let excess = s.mul_sub(a[0], b[0], product);
    let excess = s.mul_sub(a[0], b[1], s.mul_sub(a[1], b[0], excess));
    let [high, error] = two_sum(s, sum[0], product);
    *sum = [high, s.add(sum[1], s.sub(error, excess))];
}

impl Program {
    /// A table for [`evaluate_extended`](Self::evaluate_extended).
    pub(crate) fn extended_table(&self) -> Vec<Wide> {
        vec![Wide::exactly(Pack::ONE); self.value_slots()]
    }

    /// Computes the values from the inputs in `table`.
    pub(crate) fn evaluate_extended(&self, table: &mut [Wide]) {
        dispatch!(
            |s| for (i, node) in self.nodes[..self.value_nodes].iter().enumerate() {
                let mut sum = Wide::exactly(Pack::ZERO);
                for j in node.range() {
                    if node.kind == Kind::Products {
                        let term = &self.products[j];
                        sum.add_product(s, &table[term.left as usize], &table[term.right as usize]);
                        continue;
                    }
                    let term = &self.multiples[j];
                    let c = Wide::new(Pack::splat(term.constant), Pack::splat(self.low_words[j]));
                    match node.kind {
                        Kind::Real => sum.add_real_product(s, c.re, &table[term.slot as usize]),
                        _ => sum.add_product(s, &c, &table[term.slot as usize]),
                    }
                }
                table[self.one() + 1 + i] = sum.normalized(s);
            }
        );
    }
}
