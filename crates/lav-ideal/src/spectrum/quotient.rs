//! The forms of one degree, modulo multiples of the equations already found.
//!
//! Any complement of the multiples meets the ideal in exactly the new generators, so errors in the
//! known equations do not pass to the new ones. Only the *rank* of the multiples must be right:
//! syzygies show as singular values of the size of those errors, which are therefore tracked.

use lav_core::Result;
use lav_core::linalg::{self, Mat};

use crate::space::forms::{Forms, scale_rows};
use crate::spectrum::gap::Cut;
use crate::spectrum::view::View;

/// Singular values taken from a Gram matrix are no more accurate than this.
const GRAM_ERROR: f64 = 1e-7;
/// A syzygy may exceed the estimated error by this factor, and must lie this far below the rest.
const MARGIN: f64 = 3.0;

/// The generators of one degree, in the coordinates of the fit.
pub(crate) struct Known {
    pub(crate) forms: Forms,
    /// Coefficients, orthonormal in the Bombieri inner product.
    pub(crate) generators: Mat<f64>,
    /// The typical length of their errors.
    pub(crate) error: f64,
}

impl Known {
    pub(crate) fn new(view: &View, cut: &Cut) -> Result<Self> {
        let forms = Forms::new(view.design.frame.nvars(), view.design.degree);
        let bombieri = forms.bombieri();
        let vectors = scale_rows(view.vectors()?, |i| bombieri[i].recip());
        let (kernel, others) = vectors.as_ref().split_at_col(cut.count);
        let (q, r) = linalg::thin_qr(kernel);
        let mut inverse = Mat::identity(cut.count, cut.count);
        linalg::solve_upper(r.as_ref(), inverse.as_mut());

        // An equation errs along each other polynomial by (level / √m) / ρ, in the mean. Terms of
        // second order in the noise do not average out.
        let along = linalg::product(q.transpose(), others);
        let share = |l: usize| {
            let length = others.col(l).squared_norm_l2() - along.col(l).squared_norm_l2();
            length.max(0.0) / view.values[cut.count + l].powi(2)
        };
        let variance = (0..others.ncols()).map(share).sum::<f64>() / view.rows as f64;
        let stretch = inverse.norm_l2() / (cut.count as f64).sqrt();
        let bias = (cut.level / view.values[cut.count]).powi(2);
        Ok(Self {
            generators: scale_rows(q.as_ref(), |i| bombieri[i]),
            error: cut.level * variance.sqrt() * stretch + bias,
            forms,
        })
    }

    pub(crate) fn degree(&self) -> usize {
        self.forms.degree
    }
}

/// A complement of the multiples of known generators.
pub(crate) struct Quotient {
    /// Its basis as columns; `None` for all forms.
    pub(crate) basis: Option<Mat<f64>>,
    pub(crate) dimension: usize,
}

impl Quotient {
    /// `None` if the known generators are too inexact to tell the rank of their multiples.
    pub(crate) fn new(known: &[Known], nvars: usize, degree: usize) -> Result<Option<Self>> {
        let forms = Forms::new(nvars, degree);
        if known.is_empty() {
            return Ok(Some(Self {
                basis: None,
                dimension: forms.len(),
            }));
        }
        let bombieri = forms.bombieri();
        let mut gram = Mat::<f64>::zeros(forms.len(), forms.len());
        let mut multiples = 0;
        for Known {
            forms: own,
            generators,
            ..
        } in known
        {
            let outer = linalg::product(generators.as_ref(), generators.transpose());
            let factors = Forms::new(nvars, degree - own.degree);
            multiples += factors.len() * generators.ncols();
            for (m, weight) in factors.bombieri().into_iter().enumerate() {
                let places = (0..own.len()).map(|a| forms.product(own, a, &factors, m));
                let terms: Vec<_> = places.map(|p| (p, weight / bombieri[p])).collect();
                for (b, &(column, scale)) in terms.iter().enumerate() {
                    for (&(row, factor), entry) in terms.iter().zip(outer.col_as_slice(b)) {
                        gram[(row, column)] += scale * factor * entry;
                    }
                }
            }
        }
        let (squares, vectors) = linalg::symmetric_eigen(gram.as_ref())?;
        let values: Vec<_> = squares.iter().map(|s| s.max(0.0).sqrt()).collect();
        let least = forms.len().saturating_sub(multiples).max(1);
        let dimension = if known.len() == 1 && known[0].generators.ncols() == 1 {
            // One polynomial has no syzygies.
            least
        } else {
            let error = known.iter().fold(GRAM_ERROR, |e, k| e.max(k.error));
            let gap = |&n: &usize| values[n] / values[n - 1].max(error / MARGIN);
            let best = ((least..forms.len()).filter(|&n| values[n - 1] <= MARGIN * error))
                .max_by(|a, b| gap(a).total_cmp(&gap(b)));
            match best.filter(|n| gap(n) >= MARGIN) {
                Some(dimension) => dimension,
                None => return Ok(None),
            }
        };
        let basis = scale_rows(vectors.subcols(0, dimension), |i| bombieri[i]);
        Ok(Some(Self {
            basis: Some(basis),
            dimension,
        }))
    }
}
