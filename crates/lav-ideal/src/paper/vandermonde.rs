//! The paper's method: the kernel of a multivariate Vandermonde matrix (section 5).
//!
//! The matrix U has a row for each point, as given, and a column for each monomial. Its rows stream
//! into a triangular factor R with the same row space and singular values, and all three methods
//! work from that.

use lav_core::linalg::{self, Mat};
use lav_core::{Control, PointCloud, Result, ensure};
use lav_poly::{Monomial, Polynomial};

use crate::Monomials;
use crate::blocks::pass::Rows;
use crate::linalg::banded_svd;
use crate::linalg::subspace;
use crate::linalg::tsqr;
use crate::space::evaluation::{Table, as_matrix};
use crate::space::forms::columns;
use crate::spectrum::factor::Totals;

/// How a basis of the kernel is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
    /// The span of the last right singular vectors: accurate, orthonormal and dense.
    #[default]
    Svd,
    /// Each column with a small diagonal entry in R, in terms of the others: fairly sparse.
    Qr,
    /// The reduced row echelon form: sparse, with no guarantee of accuracy.
    Rref,
}

/// The size τ below which a number counts as zero.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Tolerance {
    /// ε σ₁ max(m, N), for the machine precision ε.
    #[default]
    Machine,
    /// The mean of the two neighbouring singular values with the greatest ratio.
    Gap,
    /// This number.
    Given(f64),
}

/// All polynomials in the span of some monomials that vanish on a sample, within a tolerance.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Kernel {
    /// The coefficients of each polynomial of the basis, in the order of `monomials`.
    pub coefficients: Vec<Vec<f64>>,
    /// One singular value for each monomial, largest first; zeros where the points run out.
    pub singular_values: Vec<f64>,
    /// The tolerance τ that was used.
    pub tolerance: f64,
    /// The columns of the matrix.
    pub monomials: Vec<Monomial>,
}

impl Kernel {
    /// A basis, multiples of lower degrees included.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = Polynomial> + '_ {
        let nvars = self.monomials[0].exponents().len();
        self.coefficients.iter().map(move |all| {
            let terms = self.monomials.iter().zip(all).filter(|&(_, &c)| c != 0.0);
            Polynomial::from_terms(nvars, terms.map(|(m, &c)| (m.clone(), c)))
        })
    }
}

/// The paper's `FindEquations`. [`Finder`](crate::Finder) needs no tolerance and copes with noise.
///
/// ```
/// use lav_core::PointCloud;
/// use lav_ideal::{Method, Monomials, Vandermonde};
///
/// let parabola: Vec<_> = (-4..5).map(|t| [f64::from(t), f64::from(t * t)]).collect();
/// let kernel = Vandermonde::new(Monomials::UpToDegree(2))
///     .method(Method::Qr)
///     .kernel(&PointCloud::from_rows(&parabola)?)?;
/// let basis: Vec<_> = kernel.basis().collect();
/// assert_eq!(basis.len(), 1);
/// assert!(basis[0].evaluate(&[10.0, 100.0]).abs() < 1e-10);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Vandermonde {
    monomials: Monomials,
    method: Method,
    tolerance: Tolerance,
    control: Control,
}

impl Vandermonde {
    /// The matrix of these monomials, with the SVD and the machine tolerance.
    pub fn new(monomials: Monomials) -> Self {
        Self {
            monomials,
            method: Method::default(),
            tolerance: Tolerance::default(),
            control: Control::new(),
        }
    }

    /// Chooses the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Chooses the tolerance.
    pub fn tolerance(mut self, tolerance: Tolerance) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// The handle that can stop the work.
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The matrix itself, row after row.
    pub fn matrix(&self, cloud: &PointCloud) -> Result<Vec<Vec<f64>>> {
        let table = Table::new(&self.monomials.list(cloud.width())?);
        let values = evaluate(&table, cloud.as_flat(), cloud.width());
        Ok(values
            .row_iter()
            .map(|row| row.iter().copied().collect())
            .collect())
    }

    /// The kernel of the matrix at the points of `cloud`.
    pub fn kernel(&self, cloud: &PointCloud) -> Result<Kernel> {
        if let Tolerance::Given(tau) = self.tolerance {
            ensure!(
                tau.is_finite() && tau >= 0.0,
                "the tolerance must be finite and at least 0, not {tau}"
            );
        }
        let monomials = self.monomials.list(cloud.width())?;
        ensure!(
            !cloud.is_projective()
                || monomials
                    .iter()
                    .all(|m| m.degree() == monomials[0].degree()),
            "monomials of different degrees have no meaning on projective points"
        );
        cloud.require_spread()?;
        let r = self.factor(cloud, &monomials)?;
        let mut singular_values = banded_svd::singular_values(r.as_ref(), &self.control)?;
        singular_values
            .iter_mut()
            .skip(cloud.len())
            .for_each(|value| *value = 0.0);
        // At τ = 0 exact zeros must still count as small.
        let tolerance = self.threshold(&singular_values, cloud.len());
        let tau = tolerance.max(f64::MIN_POSITIVE);
        self.control.check()?;
        let basis = match self.method {
            Method::Svd => {
                let rank = singular_values.partition_point(|&s| s >= tau);
                subspace::trailing(&r, &singular_values, rank, &self.control)?
            }
            Method::Qr => by_qr(&r, tau, &self.control)?,
            Method::Rref => by_rref(r, tau, &self.control)?,
        };
        ensure!(
            basis.is_all_finite(),
            "the tolerance {tolerance:e} is too small for this method"
        );
        let coefficients = (0..basis.ncols())
            .map(|k| basis.col_as_slice(k).to_vec())
            .collect();
        Ok(Kernel {
            coefficients,
            singular_values,
            tolerance,
            monomials,
        })
    }

    fn factor(&self, cloud: &PointCloud, monomials: &[Monomial]) -> Result<Mat<f64>> {
        let (table, control) = (Table::new(monomials), &self.control);
        let totals = Rows::new(cloud.as_flat(), cloud.width()).reduce(
            table.len(),
            control,
            &|| Totals::zero(table.len(), (0, 0)),
            &|total, rows| {
                let mut block = evaluate(&table, rows, cloud.width());
                tsqr::absorb(&mut total.triangle, block.as_mut(), control)
            },
            &|total, next| total.merge(next, control),
        )?;
        ensure!(
            totals.triangle.is_all_finite(),
            "the monomials overflow at these points; rescale the data"
        );
        Ok(totals.triangle)
    }

    fn threshold(&self, values: &[f64], points: usize) -> f64 {
        let machine = f64::EPSILON * values[0] * points.max(values.len()) as f64;
        match self.tolerance {
            Tolerance::Machine => machine,
            Tolerance::Given(tau) => tau,
            Tolerance::Gap => {
                // Ratios among rounding errors mean nothing.
                let ratio = |pair: &[f64]| pair[0] / pair[1].max(f64::EPSILON * values[0]);
                (values[..points.min(values.len())].windows(2))
                    .max_by(|a, b| ratio(a).total_cmp(&ratio(b)))
                    .map_or(machine, |pair| (pair[0] + pair[1]) / 2.0)
            }
        }
    }
}

fn evaluate(table: &Table, rows: &[f64], width: usize) -> Mat<f64> {
    table.evaluate(
        &as_matrix(rows, width).to_owned(),
        &vec![1.0; rows.len() / width],
    )
}

/// For each column i with |Rᵢᵢ| < τ, the vector eᵢ − y, where y solves R′y = Rᵢ over the other
/// columns that come before it.
///
/// A small column spends no row here. In a plain QR factorisation it would, on a direction made of
/// rounding errors, and later columns could then look dependent when they are not.
fn by_qr(r: &Mat<f64>, tau: f64, control: &Control) -> Result<Mat<f64>> {
    let n = r.ncols();
    let mut a = r.clone();
    let (mut large, mut small) = (Vec::new(), Vec::new());
    for j in 0..n {
        control.check()?;
        let rank = large.len();
        let mut v = a.col_as_slice(j)[rank..=j].to_vec();
        let length = lav_core::numeric::norm(&v);
        a.col_as_slice_mut(j)[rank..].fill(0.0);
        if length < tau {
            small.push(j);
            continue;
        }
        a[(rank, j)] = -length.copysign(v[0]);
        v[0] -= a[(rank, j)];
        lav_core::numeric::normalize(&mut v);
        for k in j + 1..n {
            let column = &mut a.col_as_slice_mut(k)[rank..=j];
            let twice = 2.0 * lav_core::numeric::dot(&v, column);
            column.iter_mut().zip(&v).for_each(|(x, v)| *x -= twice * v);
        }
        large.push(j);
    }
    Ok(back_substituted(&a, &large, &small))
}

/// Gaussian elimination with partial pivoting, where a column with no entry above τ has no pivot.
fn by_rref(mut a: Mat<f64>, tau: f64, control: &Control) -> Result<Mat<f64>> {
    let n = a.ncols();
    let (mut large, mut small) = (Vec::new(), Vec::new());
    for j in 0..n {
        control.check()?;
        let rank = large.len();
        let mut factors = a.col_as_slice(j)[rank..=j].to_vec();
        a.col_as_slice_mut(j)[rank..].fill(0.0);
        let best =
            (0..factors.len()).max_by(|&p, &q| factors[p].abs().total_cmp(&factors[q].abs()));
        let best = best.expect("the rank is at most j");
        factors.swap(0, best);
        if factors[0].abs() < tau {
            small.push(j);
            continue;
        }
        a[(rank, j)] = factors[0];
        for k in j + 1..n {
            let column = &mut a.col_as_slice_mut(k)[rank..=j];
            column.swap(0, best);
            let ratio = column[0] / factors[0];
            (column.iter_mut().zip(&factors).skip(1)).for_each(|(x, f)| *x -= ratio * f);
        }
        large.push(j);
    }
    Ok(back_substituted(&a, &large, &small))
}

/// The kernel of a matrix in row echelon form: one vector for each column without a pivot.
fn back_substituted(echelon: &Mat<f64>, pivots: &[usize], free: &[usize]) -> Mat<f64> {
    let rows = echelon.subrows(0, pivots.len());
    let mut y = columns(rows, free);
    linalg::solve_upper(columns(rows, pivots).as_ref(), y.as_mut());
    let mut basis = Mat::zeros(echelon.ncols(), free.len());
    for (k, &j) in free.iter().enumerate() {
        basis[(j, k)] = 1.0;
        pivots
            .iter()
            .enumerate()
            .for_each(|(i, &p)| basis[(p, k)] = -y[(i, k)]);
    }
    basis
}
