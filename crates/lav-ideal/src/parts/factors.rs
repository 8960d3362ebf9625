//! The product of two polynomials that lies nearest to a fitted hypersurface.
//!
//! Where two components touch, a set of rows that grows along one can turn onto the other. A product
//! cannot. Taubin's ratio is minimised over each factor in turn, which needs no further look at the rows.

use lav_core::linalg::{self, Mat};
use lav_core::{Control, Generator, Result, numeric};

use super::rows::select;
use crate::generators::evidence::as_column;
use crate::space::forms::{self, Forms, scale_rows};
use crate::space::taubin::{Evaluated, Fit};
use crate::thresholds::MISFIT;

/// The most coefficients of the product: those of a quartic in four variables.
const MOST_TERMS: usize = 70;
/// The most rows that are fitted.
const ROWS: usize = 3000;
/// Random first factors, the most turns from each, and the gain below which a turn is the last.
const STARTS: usize = 12;
const TURNS: usize = 30;
const STALLED: f64 = 0.995;

/// Products of a given degree, in the basis of a fit.
struct Products<'a> {
    forms: Forms,
    fit: &'a Fit,
    /// From coefficients to that basis.
    inverse: Mat<f64>,
}

impl Products<'_> {
    /// The best cofactor among the forms `free` of a `factor` among the forms `fixed`, with the ratio.
    fn cofactor(&self, factor: &[f64], [fixed, free]: [&Forms; 2]) -> Result<(Vec<f64>, f64)> {
        let mut multiples = Mat::zeros(self.forms.len(), free.len());
        for (i, &c) in factor.iter().enumerate() {
            (0..free.len()).for_each(|j| multiples[(self.forms.product(fixed, i, free, j), j)] = c);
        }
        let (q, r) =
            linalg::thin_qr(linalg::product(self.inverse.as_ref(), multiples.as_ref()).as_ref());
        let (values, v) =
            linalg::right_svd(scale_rows(q.as_ref(), |k| self.fit.values[k]).as_ref())?;
        let mut best = v.subcols(free.len() - 1, 1).to_owned();
        linalg::solve_upper(r.as_ref(), best.as_mut());
        let mut best = best.col_as_slice(0).to_vec();
        numeric::normalize(&mut best);
        Ok((best, values[free.len() - 1]))
    }

    /// Two factors that neither can better alone, with the ratio of their product.
    fn descend(&self, [low, high]: [&Forms; 2], first: Vec<f64>) -> Result<([Vec<f64>; 2], f64)> {
        let (mut factors, mut ratio) = ([first, Vec::new()], f64::INFINITY);
        for _ in 0..TURNS {
            let before = ratio;
            factors[1] = self.cofactor(&factors[0], [low, high])?.0;
            (factors[0], ratio) = self.cofactor(&factors[1], [high, low])?;
            if ratio > STALLED * before {
                break;
            }
        }
        Ok((factors, ratio))
    }
}

/// Two polynomials, each with its degree. The first is a flat or a quadric.
pub(super) struct Product([(usize, Vec<f64>); 2]);

impl Product {
    /// The best product, if it fits about as well as any polynomial of its degree.
    pub(super) fn nearest(
        points: &Mat<f64>,
        degree: usize,
        random: &mut Generator,
        control: &Control,
    ) -> Result<Option<Self>> {
        if forms::count(points.ncols() + 1, degree) > MOST_TERMS {
            return Ok(None);
        }
        let rows = Vec::from_iter((0..points.nrows()).step_by(points.nrows().div_ceil(ROWS)));
        let all = Evaluated::new(&select(points, &rows), degree);
        let fit = Fit::new(&all, &Vec::from_iter(0..rows.len()))?;
        let forms = |degree| Forms::new(points.ncols() + 1, degree);
        let (q, r) = linalg::thin_qr(fit.polynomials.as_ref());
        let mut inverse = q.transpose().to_owned();
        linalg::solve_upper(r.as_ref(), inverse.as_mut());
        let products = Products {
            forms: forms(degree),
            fit: &fit,
            inverse,
        };
        let (mut best, mut least) = (None, fit.values[0] / (1.0 - MISFIT.get()).sqrt());
        for low in 1..=2.min(degree / 2) {
            let spaces = [low, degree - low].map(forms);
            for _ in 0..STARTS {
                control.check()?;
                let first = random.normals(spaces[0].len());
                let ([f, g], ratio) = products.descend(spaces.each_ref(), first)?;
                if ratio < least {
                    (best, least) = (Some(Self([(low, f), (degree - low, g)])), ratio);
                }
            }
        }
        Ok(best)
    }

    /// The rows that are nearer to each factor.
    pub(super) fn sides(&self, points: &Mat<f64>) -> [Vec<usize>; 2] {
        let [first, second] = self.0.each_ref().map(|(degree, f)| {
            Evaluated::new(points, *degree)
                .distances(as_column(f))
                .remove(0)
        });
        let rows = 0..points.nrows();
        rows.partition(|&i| first[i].abs() < second[i].abs()).into()
    }
}

#[cfg(test)]
mod tests {
    use lav_core::Seed;

    use super::*;

    fn split_curve(point: impl Fn(usize, f64) -> [f64; 2]) -> Option<[Vec<usize>; 2]> {
        let random = &mut Seed::new(1).stream(0);
        let row = |i| point(i, random.between(-3.2, 3.2)).map(|x| x + 0.01 * random.normal());
        let rows = Vec::from_iter((0..1000).map(row));
        let points = Mat::from_fn(rows.len(), 2, |i, j| rows[i][j]);
        let product = Product::nearest(&points, 4, random, &Control::new()).unwrap();
        product.map(|product| product.sides(&points))
    }

    #[test]
    fn ellipses_that_touch_are_told_apart() {
        let sides = split_curve(|i, t| {
            [
                0.5 * t.cos() + [0.5, -0.5][i % 2],
                [0.6, 0.4][i % 2] * t.sin(),
            ]
        });
        for side in sides.unwrap() {
            let even = side.iter().filter(|&&i| i % 2 == 0).count();
            assert!(
                even.max(side.len() - even) > 450,
                "{even} of {}",
                side.len()
            );
        }
    }

    #[test]
    fn a_trefoil_is_near_no_product() {
        assert!(split_curve(|_, t| [t.cos(), t.sin()].map(|x| x * (3.0 * t).cos())).is_none());
    }
}
