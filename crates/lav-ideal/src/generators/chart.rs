//! The coordinates in which equations are written, as opposed to those in which they are counted.

use lav_core::Result;
use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_poly::{Monomial, Polynomial, Rational};

use crate::blocks::project::Chart;
use crate::blocks::source::Data;
use crate::space::forms::{self, Forms};
use crate::spectrum::gap::Cut;
use crate::spectrum::view::View;

/// With more monomials than this, variables that linear equations fix are left out.
const ALL_VARIABLES: usize = 700;

impl Chart {
    /// The chart of a degree. If it leaves coordinates out, also each coordinate as a linear form in
    /// those that remain.
    pub(crate) fn new(
        origin: &[Rational],
        data: &Data,
        view: &View,
    ) -> Result<(Chart, Option<Vec<Polynomial>>)> {
        let frame = &view.design.frame;
        let (all, needed) = (frame.map.ncols(), frame.nvars());
        let origin: Vec<_> = origin.iter().map(|x| x.to_f64().value()).collect();
        if needed == all || forms::count(all, view.design.degree) <= ALL_VARIABLES {
            return Ok((
                Chart {
                    origin,
                    variables: (0..all).collect(),
                },
                None,
            ));
        }
        let u = frame.standardised(data.first_rows(all), &origin);
        let lengths = crate::noise::frame::row_lengths(&u);
        // A long constant column is the first pivot.
        let boost = |j| if j == frame.width() { 1e6 } else { 1.0 };
        let u = Mat::from_fn(u.nrows(), all, |i, j| u[(i, j)] / lengths[i] * boost(j));
        let (mut r, order) = linalg::pivoted_qr(u.as_ref());
        let mut variables = order[..needed].to_vec();
        variables.arrange();
        let corner = r.submatrix(0, 0, needed, needed).to_owned();
        linalg::solve_upper(corner.as_ref(), r.as_mut().subrows_mut(0, needed));
        let mut images = vec![Polynomial::zero(needed); all];
        for (column, &j) in order.iter().enumerate() {
            let terms = (0..needed).map(|i| {
                let place = variables.partition_point(|&v| v < order[i]);
                (
                    Monomial::variable(needed, place),
                    r[(i, column)] * boost(order[i]) / boost(j),
                )
            });
            images[j] = Polynomial::from_terms(needed, terms);
        }
        Ok((Chart { origin, variables }, Some(images)))
    }
}

/// The first `nrows` rows of a matrix with a column per monomial, with the bias of noise removed.
///
/// Over noise of deviation σ the mean of f is f + ½σ²Δf. Replacing each monomial φ by φ − ½σ²Δφ
/// makes the fit agree to this order with adjusted least squares (Usevich and Markovsky, *Adjusted
/// least squares fitting of algebraic hypersurfaces*). Forms have no such correction, as Δ lowers
/// the degree.
pub(crate) fn unbiased(
    a: &Mat<f64>,
    nrows: usize,
    forms: &Forms,
    variables: &[usize],
    view: &View,
    cut: &Cut,
) -> Mat<f64> {
    let (frame, noise) = (&view.design.frame, &view.design.noise);
    let mut corrected = a.subrows(0, nrows).to_owned();
    if frame.projective {
        return corrected;
    }
    let constant = forms.nvars - 1;
    for (column, monomial) in forms.monomials.iter().enumerate() {
        for (v, e) in monomial.factors().filter(|&(v, e)| v != constant && e >= 2) {
            let deviation = cut.level * noise.absolute[variables[v]] / frame.scale[variables[v]];
            let factor = 0.5 * deviation * deviation * f64::from(e * (e - 1));
            let mut exponents = monomial.exponents().to_vec();
            exponents[v] -= 2;
            exponents[constant] += 2;
            let lower = a.col_as_slice(forms.place(&Monomial::new(exponents)));
            (corrected.col_as_slice_mut(column).iter_mut().zip(lower))
                .for_each(|(x, l)| *x -= factor * l);
        }
    }
    corrected
}
