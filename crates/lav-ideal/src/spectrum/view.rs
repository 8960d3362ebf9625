//! The spectrum of one degree: the stationary values of ρ(f)² = fᵀAf / fᵀBf.
//!
//! To first order ρ is the distance of the points from f = 0 in units of the noise (Taubin,
//! *Estimation of planar curves, surfaces, and nonplanar space curves defined by implicit
//! equations*; Kera and Hasegawa, *Gradient boosts the approximate vanishing ideal*). It is about 1
//! for an equation, and does not depend on the basis. With A = RᵀR and B = LLᵀ these are the
//! singular values of RL⁻ᵀ, which keeps the accuracy that forming A would halve.

use std::cell::OnceCell;

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::{Control, Error, Result, numeric};

use crate::linalg::banded_svd;
use crate::linalg::tsqr;
use crate::space::forms::Forms;
use crate::spectrum::factor::{Design, Factoring, Totals};

/// The relative error of evaluating one term of a polynomial.
pub(crate) const ARITHMETIC: f64 = 4.0 * f64::EPSILON;
/// Added to B, relative to its size, because constants have no gradient. It bounds the spectrum by
/// 10⁵ times the size of the data, so the large values do not swamp the small.
const RIDGE: f64 = 1e-10;

/// Relative to the size of the data; it decides only which of two routes is quicker.
const PROMISING: f64 = 1e-3;

pub(crate) struct View {
    pub(crate) design: Design,
    /// The number of rows behind it.
    pub(crate) rows: usize,
    /// All values ρ, smallest first.
    pub(crate) values: Vec<f64>,
    /// The value of a polynomial that is nowhere near vanishing.
    pub(crate) size: f64,
    reduced: Mat<f64>,
    cholesky: Mat<f64>,
    basis: Option<Mat<f64>>,
    vectors: OnceCell<Mat<f64>>,
}

impl View {
    /// The spectrum on the span of the columns of `basis`, or on all forms.
    pub(crate) fn new(
        design: Design,
        totals: Totals,
        basis: Option<&Mat<f64>>,
        control: &Control,
    ) -> Result<Self> {
        let mut b = Factoring::new(&design).noise_gram(&totals);
        let mut r = totals.triangle;
        let trace: f64 = (0..b.ncols()).map(|j| b[(j, j)]).sum();
        let size = r.norm_l2() / trace.max(f64::MIN_POSITIVE).sqrt();
        for j in 0..b.ncols() {
            let evaluation = ARITHMETIC.powi(2) * r.col(j).squared_norm_l2();
            b[(j, j)] += evaluation + RIDGE * (b[(j, j)] + 1e-3 * trace / b.ncols() as f64);
        }
        if let Some(q) = basis {
            r = tsqr::of(linalg::product(r.as_ref(), q.as_ref()), control)?;
            b = linalg::product(
                q.transpose(),
                linalg::product(b.as_ref(), q.as_ref()).as_ref(),
            );
        }
        control.check()?;
        let cholesky = linalg::cholesky(b.as_ref()).ok_or_else(|| {
            Error::Numerical(format!(
                "the monomials of degree {} are out of range",
                design.degree
            ))
        })?;
        linalg::solve_lower(cholesky.as_ref(), r.as_mut().transpose_mut());
        control.check()?;
        let mut view = Self {
            design,
            rows: totals.rows,
            values: Vec::new(),
            size,
            reduced: r,
            cholesky,
            basis: basis.cloned(),
            vectors: OnceCell::new(),
        };
        // A small diagonal entry promises a small value, whose polynomial will be wanted.
        let r = view.reduced.as_ref();
        if view.rows > r.ncols() && (0..r.ncols()).any(|j| r[(j, j)].abs() < PROMISING * size) {
            let svd = linalg::thin_svd(r)?;
            view.vectors = view.polynomials(svd.v).into();
            view.values = svd.values;
        } else {
            view.values = banded_svd::singular_values(r, control)?;
        }
        view.values.reverse();
        Ok(view)
    }

    /// Right singular vectors as polynomials, in the opposite order.
    fn polynomials(&self, v: Mat<f64>) -> Mat<f64> {
        let mut v = v.reverse_cols().to_owned();
        linalg::solve_upper(self.cholesky.transpose(), v.as_mut());
        match &self.basis {
            Some(q) => linalg::product(q.as_ref(), v.as_ref()),
            None => v,
        }
    }

    /// The values that measure a distance: all but that of the constant, if the sample is affine.
    pub(crate) fn distances(&self) -> &[f64] {
        &self.values[..self.values.len() - usize::from(!self.design.frame.projective)]
    }

    /// The polynomial behind each value, with fᵀBf = 1.
    pub(crate) fn vectors(&self) -> Result<MatRef<'_, f64>> {
        if self.vectors.get().is_none() {
            let v = linalg::thin_svd(self.reduced.as_ref())?.v;
            self.vectors.get_or_init(|| self.polynomials(v));
        }
        Ok(self.vectors.get().expect("just computed").as_ref())
    }

    /// The share of the rows that the fit uses up.
    fn load(&self) -> f64 {
        (self.values.len() as f64 / self.rows as f64).min(1.0)
    }

    /// An equation of this degree would need at least this much noise: fitting shrinks the
    /// residual of a single polynomial by √(1 − N/m).
    pub(crate) fn least_noise(&self) -> f64 {
        self.values[0] / (1.0 - self.load()).max(0.01).sqrt()
    }

    /// There can hardly be more noise than this: the smallest singular value of pure noise is
    /// 1 − √(N/m) (Marchenko and Pastur).
    pub(crate) fn most_noise(&self) -> f64 {
        let rounding = ARITHMETIC * self.size;
        self.values[0].max(rounding) / (1.0 - self.load().sqrt())
    }
}

/// Some polynomials and their gradients at some rows, all divided by the rows' lengths in the frame.
pub(crate) struct Local {
    pub(crate) values: Mat<f64>,
    /// For each column of the table, the derivatives by that coordinate of u.
    gradients: Vec<Mat<f64>>,
    u: Mat<f64>,
}

impl Local {
    pub(crate) fn new(design: &Design, polynomials: MatRef<'_, f64>, rows: &[f64]) -> Self {
        let frame = &design.frame;
        let [forms, lower] = [0, 1].map(|less| Forms::new(frame.nvars(), design.degree - less));
        let placed = frame.place(&design.noise, rows);
        let values = forms
            .table
            .evaluate(&placed.points, &vec![1.0; placed.lengths.len()]);
        let shrink: Vec<_> = placed.lengths.iter().map(|l| l.recip()).collect();
        let below = lower.table.evaluate(&placed.points, &shrink);
        let raised = forms.raised(&lower);
        let gradient = |j| {
            let derivative = Forms::derivative(&raised, polynomials, frame.map.col_as_slice(j));
            linalg::product(below.as_ref(), derivative.as_ref())
        };
        Self {
            values: linalg::product(values.as_ref(), polynomials),
            gradients: (0..frame.width()).map(gradient).collect(),
            u: frame.standardised(rows, &frame.centre),
        }
    }

    /// The rows u after one Gauss–Newton step towards the zero set, in the metric of the noise. To
    /// first order, where a row lands does not depend on its residuals.
    pub(crate) fn feet(&self, design: &Design, rows: &[f64]) -> Mat<f64> {
        /// Gradients may be dependent, so this share of their mean square damps the step.
        const DAMPING: f64 = 0.01;
        let deviations = design.frame.deviations(&design.noise, rows, &self.u);
        let (count, width) = (self.values.ncols(), self.gradients.len());
        let mut feet = self.u.clone();
        for i in 0..feet.nrows() {
            let slopes = Mat::from_fn(count, width, |k, j| {
                self.gradients[j][(i, k)] * deviations[(i, j)]
            });
            let mut gram = linalg::product(slopes.as_ref(), slopes.transpose());
            let damping = DAMPING * slopes.squared_norm_l2() / count as f64;
            (0..count).for_each(|k| gram[(k, k)] += damping);
            let Some(l) = linalg::cholesky(gram.as_ref()) else {
                continue;
            };
            let mut y = Mat::from_fn(count, 1, |k, _| self.values[(i, k)]);
            linalg::solve_lower(l.as_ref(), y.as_mut());
            linalg::solve_upper(l.transpose(), y.as_mut());
            for j in 0..width {
                feet[(i, j)] -=
                    deviations[(i, j)] * numeric::dot(slopes.col_as_slice(j), y.col_as_slice(0));
            }
        }
        feet
    }

    /// The rows, and the gradients of the first polynomial there, with each column in units of its
    /// typical noise.
    pub(crate) fn in_units_of_noise(&self, design: &Design, rows: &[f64]) -> [Mat<f64>; 2] {
        let deviations = design.frame.deviations(&design.noise, rows, &self.u);
        let (count, width) = deviations.shape();
        let unit = |j| numeric::root_mean_square(deviations.col_as_slice(j));
        let units = Vec::from_iter((0..width).map(unit));
        [
            Mat::from_fn(count, width, |i, j| self.u[(i, j)] / units[j]),
            Mat::from_fn(count, width, |i, j| self.gradients[j][(i, 0)] * units[j]),
        ]
    }

    /// The variance of each value under the noise of `design`, for the same rows.
    pub(crate) fn variances(&self, design: &Design, rows: &[f64]) -> Mat<f64> {
        let deviations = design.frame.deviations(&design.noise, rows, &self.u);
        Mat::from_fn(self.values.nrows(), self.values.ncols(), |i, k| {
            let terms = self.gradients.iter().enumerate();
            let sum: f64 = terms
                .map(|(j, g)| (g[(i, k)] * deviations[(i, j)]).powi(2))
                .sum();
            sum.max(ARITHMETIC.powi(4))
        })
    }
}
