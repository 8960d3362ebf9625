//! Polynomials with given monomials, refitted by maximum likelihood.

use lav_core::linalg::{self, Mat};
use lav_core::parallel::InParallel;
use lav_core::{Control, Error, PointCloud, Result, ensure, numeric};
use lav_poly::{Monomial, Polynomial};

use crate::gauge;
use crate::rows::Rows;
use crate::solve::{self, Model};
use crate::terms::Terms;
use crate::{Deviations, Estimate, Quality};

/// Beyond this many free coefficients a single step takes seconds.
const MOST_COEFFICIENTS: usize = 600;

/// Equations that come in numbers were found together and start near their minimum. One that takes
/// more steps than this is sliding along a direction that the rows leave open.
const TRIALS_AMONG_MANY: usize = 8;

/// Refits the coefficients of polynomials by geometric distance, and gives their errors.
#[derive(Debug, Clone, Default)]
pub struct Refit {
    deviations: Deviations,
    held: Vec<Monomial>,
    control: Control,
}

/// One refitted polynomial.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Equation {
    /// The polynomial at full precision.
    pub polynomial: Polynomial,
    /// Its terms, greatest monomial first. The one that fixes the scale has error 0, as have
    /// those that choose this equation among the combinations of several.
    pub coefficients: Vec<(Monomial, Estimate)>,
}

/// Polynomials that were fitted together.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The polynomials, in the order given.
    pub equations: Vec<Equation>,
    /// The scatter, and whether the rows are correlated.
    pub quality: Quality,
    /// F with covariance FFᵀ, one row for each coefficient.
    pub(crate) spread: Mat<f64>,
}

impl Refit {
    /// Equal errors in all cells.
    pub fn new() -> Self {
        Self::default()
    }

    /// The errors of the cells, relative to one another.
    #[must_use]
    pub fn deviations(mut self, deviations: Deviations) -> Self {
        self.deviations = deviations;
        self
    }

    /// For each polynomial, the monomial that keeps its coefficient and so fixes the scale. By
    /// default it is the first whose coefficient is ±1, or else the first.
    #[must_use]
    pub fn holding(mut self, monomials: Vec<Monomial>) -> Self {
        self.held = monomials;
        self
    }

    /// Cancellation.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Fits the polynomials to the points, starting from their present coefficients.
    ///
    /// Several polynomials are fitted by the distance to their common zeros, so their gradients
    /// must be independent. Where they outnumber the codimension, use [`fit_each`](Self::fit_each).
    pub fn fit(&self, polynomials: &[Polynomial], cloud: &PointCloud) -> Result<Fit> {
        let (model, rows) = self.prepare(polynomials, 0, cloud)?;
        ensure!(
            polynomials.len() <= rows.width,
            "{} equations in {} columns are not independent; fit each alone",
            polynomials.len(),
            rows.width
        );
        let level = (polynomials.len() > 1).then(|| model.level(&rows));
        self.solve(polynomials, model, &rows, level)
    }

    /// Fits each generator of an ideal by the distance to its own zeros, and keeps them distinct.
    pub fn fit_each(&self, polynomials: &[Polynomial], cloud: &PointCloud) -> Vec<Result<Fit>> {
        // The rows are made twice, as they would fill the memory if all were kept.
        let each = || polynomials.chunks(1).enumerate();
        let level = (polynomials.len() > 1).then(|| {
            let prepared = each().par_map(|(i, f)| {
                let (model, rows) = self.prepare(f, i, cloud).ok()?;
                Some(model.level(&rows))
            });
            prepared.flatten().fold(0.0, f64::max)
        });
        let fit = |(i, f)| {
            self.control.check()?;
            let (model, rows) = self.prepare(f, i, cloud)?;
            self.solve(f, model, &rows, level)
        };
        each().par_map(fit).collect()
    }

    /// The model and the rows in the columns that occur. `first` counts the earlier polynomials.
    fn prepare(
        &self,
        polynomials: &[Polynomial],
        first: usize,
        cloud: &PointCloud,
    ) -> Result<(Coefficients, Rows)> {
        ensure!(!polynomials.is_empty(), "there is no polynomial to fit");
        for (i, f) in (first..).zip(polynomials) {
            ensure!(f.degree() > 0, "polynomial {} is constant", i + 1);
            ensure!(
                f.nvars() == cloud.width(),
                "polynomial {} has {} variables, but the points have {} coordinates",
                i + 1,
                f.nvars(),
                cloud.width()
            );
        }
        let occurs = |&j: &usize| {
            (polynomials.iter().flat_map(Polynomial::terms)).any(|(m, _)| m.exponents()[j] > 0)
        };
        let columns: Vec<_> = (0..cloud.width()).filter(occurs).collect();
        let model = self.model(polynomials, first, &columns)?;
        let p = model.parameters();
        if p > MOST_COEFFICIENTS {
            return Err(Error::TooLarge(format!(
                "{p} coefficients are more than the {MOST_COEFFICIENTS} that can be refitted"
            )));
        }
        let most = model.0.iter().map(|f| f.terms.len()).max().unwrap_or(0);
        ensure!(
            cloud.len() >= most,
            "errors for {most} coefficients need at least {most} rows, but there are {}",
            cloud.len()
        );
        let rows = Rows::new(cloud, &self.deviations, &columns)?
            .thinned(solve::affordable_rows(&model, columns.len()));
        Ok((model, rows))
    }

    /// With a `level`, no polynomial may drift towards another that vanishes within it.
    fn solve(
        &self,
        polynomials: &[Polynomial],
        mut model: Coefficients,
        rows: &Rows,
        level: Option<f64>,
    ) -> Result<Fit> {
        if let Some(level) = level {
            for f in &mut model.0 {
                let scale = f.held.iter().position(|&held| held).unwrap_or(0);
                for term in gauge::held_terms(&f.terms, scale, rows, level)? {
                    f.held[term] = true;
                }
            }
        }
        let p = model.parameters();
        let minimum = match level {
            Some(_) => solve::descend_within(model, rows, TRIALS_AMONG_MANY, &self.control),
            None => solve::descend(model, rows, &self.control),
        }?;
        let solution = solve::assess(&minimum, rows)?;
        if !minimum.converged || solution.spread.ncols() < p || !solution.spread.is_all_finite() {
            return Err(Error::Numerical(
                "the points do not determine the coefficients".into(),
            ));
        }
        Ok(Fit::new(polynomials, &solution))
    }

    fn model(
        &self,
        polynomials: &[Polynomial],
        first: usize,
        columns: &[usize],
    ) -> Result<Coefficients> {
        let one = |(i, f): (usize, &Polynomial)| {
            let held = match self.held.get(i) {
                Some(held) => f.terms().iter().position(|(m, _)| m == held),
                None => f
                    .terms()
                    .iter()
                    .position(|(_, c)| c.abs() == 1.0)
                    .or(Some(0)),
            };
            let narrow = |m: &Monomial| {
                Monomial::new(
                    columns
                        .iter()
                        .map(|&j| m.exponents()[j])
                        .collect::<Vec<_>>(),
                )
            };
            let monomials: Vec<_> = f.terms().iter().map(|(m, _)| narrow(m)).collect();
            let held = held.ok_or_else(|| {
                Error::Invalid(format!("polynomial {} lacks the monomial to hold", i + 1))
            })?;
            Ok(Free {
                terms: Terms::new(&monomials),
                values: f.terms().iter().map(|term| term.1).collect(),
                held: (0..monomials.len()).map(|t| t == held).collect(),
            })
        };
        ((first..).zip(polynomials).map(one).collect::<Result<_>>()).map(Coefficients)
    }
}

impl Fit {
    fn new(given: &[Polynomial], solution: &solve::Solution<Coefficients>) -> Self {
        let mut parameters = 0..;
        let mut places = Vec::new();
        let mut equation = |(f, free): (&Polynomial, &Free)| {
            let mut coefficients = Vec::new();
            for (t, ((monomial, _), &value)) in f.terms().iter().zip(&free.values).enumerate() {
                let place = if free.held[t] {
                    None
                } else {
                    parameters.next()
                };
                let error = place.map_or(0.0, |j| solution.spread.row(j).norm_l2());
                coefficients.push((monomial.clone(), Estimate::new(value, error)));
                places.push(place);
            }
            let terms = coefficients.iter().map(|(m, c)| (m.clone(), c.value));
            Equation {
                polynomial: Polynomial::from_terms(f.nvars(), terms),
                coefficients,
            }
        };
        let equations = given
            .iter()
            .zip(&solution.model.0)
            .map(&mut equation)
            .collect();
        Self {
            equations,
            quality: solution.quality,
            spread: Mat::from_fn(places.len(), solution.spread.ncols(), |i, l| {
                places[i].map_or(0.0, |j| solution.spread[(j, l)])
            }),
        }
    }

    /// The covariance of all coefficients, equation after equation.
    pub fn covariance(&self) -> Vec<Vec<f64>> {
        let product = linalg::product(self.spread.as_ref(), self.spread.transpose());
        (0..product.ncols())
            .map(|j| product.col_as_slice(j).to_vec())
            .collect()
    }

    /// The standard error of a quantity with this gradient by the coefficients.
    pub fn standard_error(&self, gradient: &[f64]) -> f64 {
        let along = |l| numeric::dot(self.spread.col_as_slice(l), gradient);
        numeric::norm(&(0..self.spread.ncols()).map(along).collect::<Vec<_>>())
    }
}

impl Equation {
    /// The polynomial to the justified digits, with the error of the last ones in brackets:
    /// `x^2 + 0.9981(12)*y^2 - 4.003(4)`.
    pub fn concise(&self, names: &[impl AsRef<str>]) -> String {
        self.write(names, Estimate::concise)
    }

    /// The polynomial to the justified digits: `x^2 + 0.9981*y^2 - 4.003`.
    pub fn rounded(&self, names: &[impl AsRef<str>]) -> String {
        self.write(names, Estimate::rounded)
    }

    fn write(&self, names: &[impl AsRef<str>], digits: fn(&Estimate) -> String) -> String {
        let mut text = String::new();
        for (monomial, c) in &self.coefficients {
            text += match (text.is_empty(), c.value < 0.0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = digits(&Estimate::new(c.value.abs(), c.standard_error));
            text += &match (monomial.degree(), size.as_str()) {
                (0, _) => size,
                (_, "1") => monomial.text(names),
                _ => format!("{size}*{}", monomial.text(names)),
            };
        }
        text
    }
}

/// A polynomial whose coefficients are free unless they are held.
#[derive(Debug, Clone)]
struct Free {
    terms: Terms,
    values: Vec<f64>,
    held: Vec<bool>,
}

#[derive(Debug, Clone)]
struct Coefficients(Vec<Free>);

impl Coefficients {
    /// The greatest of the polynomials' [`gauge::level`]s.
    fn level(&self, rows: &Rows) -> f64 {
        let levels = self
            .0
            .iter()
            .map(|f| gauge::level(&f.terms, &f.values, rows));
        levels.fold(0.0, f64::max)
    }
}

impl Model for Coefficients {
    fn equations(&self) -> usize {
        self.0.len()
    }

    fn parameters(&self) -> usize {
        self.0
            .iter()
            .flat_map(|f| &f.held)
            .filter(|&&held| !held)
            .count()
    }

    fn evaluate(&self, x: &[f64], values: &mut [f64], gradients: &mut [f64]) {
        for (a, gradient) in gradients.chunks_exact_mut(x.len()).enumerate() {
            values[a] = self.0[a].terms.evaluate(&self.0[a].values, x, gradient);
        }
    }

    fn sensitivities(&self, x: &[f64], matrix: &mut [f64]) {
        matrix.fill(0.0);
        let (p, mut j) = (matrix.len() / self.0.len(), 0);
        for (a, f) in self.0.iter().enumerate() {
            for (_, value) in f.terms.values(x).enumerate().filter(|term| !f.held[term.0]) {
                matrix[a * p + j] = value;
                j += 1;
            }
        }
    }

    fn magnitude(&self, x: &[f64], equation: usize) -> f64 {
        self.0[equation]
            .terms
            .magnitude(&self.0[equation].values, x)
    }

    fn moved(&self, step: &[f64]) -> Self {
        let (mut moved, mut step) = (self.clone(), step.iter());
        for Free { values, held, .. } in &mut moved.0 {
            let free = values.iter_mut().enumerate().filter(|term| !held[term.0]);
            free.zip(&mut step).for_each(|((_, c), s)| *c += s);
        }
        moved
    }
}
