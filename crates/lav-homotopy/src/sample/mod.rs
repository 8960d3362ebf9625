//! The components that hold a sample, found from the sample itself.
//!
//! A sample point is already a witness point of its component. Monodromy grows the witness set from
//! it and the trace test says when to stop, so no Bézout number is paid, and components of the
//! equations that hold no data are never seen.

mod assign;
mod doubt;
mod frame;
mod rows;
mod screen;
mod search;
mod tuning;

use lav_core::sort::Arrange;
use lav_core::{Control, Generator, PointCloud, Result, Seed, Stop, ensure, numeric};
use lav_poly::{Complex64, Polynomial, System};

use crate::witness::forms::Forms;
use crate::witness::graph::Budget;
use crate::witness::model::{Model, VARIANTS};
use frame::Frame;
use tuning::{DEFAULT_PATHS, DEFAULT_WORK, LEAST_NOISE, PROBES};

/// Finds the irreducible components of a system's zero set that hold the points of a sample.
///
/// The equations may be overdetermined, and may hold only at the noise level of the sample.
///
/// ```
/// use lav_homotopy::SampleDecomposer;
///
/// let group = lav_catalog::find("o3")?;
/// let quadrics = group.equations().expect("they are known").to_real()?;
/// let found = SampleDecomposer::new().decompose(&quadrics, &group.sample(50, 1)?)?;
/// assert!(found.complete);
/// assert!(found.components.iter().map(|c| (c.dimension, c.degree)).eq([(3, 8), (3, 8)]));
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct SampleDecomposer {
    noise: f64,
    row_noise: Vec<f64>,
    exact_equations: bool,
    whole: Option<(usize, usize)>,
    max_paths: Option<usize>,
    seed: Seed,
    control: Control,
}

/// A component that holds sample points, or all that could not be resolved in one dimension.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleComponent {
    /// The dimension; projective for a projective sample.
    pub dimension: usize,
    /// The degree if the trace test passed, else a lower bound.
    pub degree: usize,
    /// Whether the trace test passed. If not, this may be several components.
    pub trace_passed: bool,
    /// The number of rows with this label.
    pub points: usize,
}

/// The components of a sample, and the component of each row.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleDecomposition {
    /// By falling dimension, then by falling number of points.
    pub components: Vec<SampleComponent>,
    /// For each row, its place in `components`, if it could be told.
    pub labels: Vec<Option<usize>>,
    /// Rows at which the Jacobian matrix loses rank at the noise level, ascending.
    pub singular: Vec<usize>,
    /// Rows at which the equations do not hold, ascending. They have no label.
    pub outliers: Vec<usize>,
    /// The number of rows labelled by a path to a witness point.
    pub checked: usize,
    /// The number of rows labelled without one: as the only component of their dimension, or else
    /// like the nearest checked rows where those agree.
    pub inferred: usize,
    /// The number of paths tracked.
    pub paths: usize,
    /// Whether every component passed the trace test and no part of the sample was left over.
    pub complete: bool,
    /// Why the result is not complete, in words.
    pub reason: Option<String>,
    /// Why the work ended early, if it did.
    pub stopped: Option<Stop>,
}

/// The cloud with its frame and its noise level.
struct Sample {
    cloud: PointCloud,
    frame: Frame,
    noise: f64,
    row_noise: Vec<f64>,
}

impl Sample {
    /// The factor, at least 1, by which a row's noise exceeds the common level.
    fn excess(&self, row: usize) -> f64 {
        (self.row_noise.get(row)).map_or(1.0, |own| (own / self.noise).max(1.0))
    }

    /// Random noise, as a displacement in the frame.
    fn draw_noise(&self, rng: &mut Generator) -> Vec<f64> {
        let along: Vec<_> = (0..self.frame.span.ncols())
            .map(|_| self.noise * rng.normal())
            .collect();
        self.frame.displacement(&along)
    }
}

/// The noise level, raised to what the residuals show as long as that is not far above it.
fn effective_noise(equations: &[Polynomial], probes: &PointCloud, stated: f64) -> f64 {
    /// The residuals are believed up to this multiple of the stated level, or of rounding.
    const LEEWAY: [f64; 2] = [3.0, 1e6];
    let distance = |p: &Polynomial, x| p.evaluate(x).abs() / numeric::norm(&p.gradient(x));
    let typical = |p: &Polynomial| {
        let mut distances: Vec<_> = probes
            .points()
            .map(|x| distance(p, x))
            .filter(|d| d.is_finite())
            .collect();
        numeric::median(&mut distances).unwrap_or(0.0) / numeric::NORMAL_MEDIAN
    };
    let seen = equations.iter().map(typical).fold(0.0, f64::max);
    let rounding = LEAST_NOISE * numeric::max_abs(probes.as_flat());
    seen.min((LEEWAY[0] * stated).max(LEEWAY[1] * rounding))
        .max(stated)
        .max(rounding)
}

impl SampleDecomposer {
    /// For a sample that is exact up to rounding.
    pub fn new() -> Self {
        Self::default()
    }

    /// The standard deviation of the noise in each coordinate; if projective, in rows of length 1.
    #[must_use]
    pub fn noise(mut self, sigma: f64) -> Self {
        self.noise = sigma;
        self
    }

    /// The same for each row, where it varies. A row is judged by the greater of the two levels.
    #[must_use]
    pub fn row_noise(mut self, sigmas: Vec<f64>) -> Self {
        self.row_noise = sigmas;
        self
    }

    /// Says that the coefficients are right to rounding, however noisy the points. By default they
    /// are taken to be fitted to this sample, with the errors of such a fit.
    #[must_use]
    pub fn exact_equations(mut self, exact: bool) -> Self {
        self.exact_equations = exact;
        self
    }

    /// The dimension and the degree of the whole zero set, if they are known. A component that has
    /// them leaves no other to look for.
    #[doc(hidden)]
    #[must_use]
    pub fn whole(mut self, invariants: Option<(usize, usize)>) -> Self {
        self.whole = invariants;
        self
    }

    /// The most paths to track. The default, from 500 to 40,000, falls with the size of the system.
    #[must_use]
    pub fn max_paths(mut self, paths: usize) -> Self {
        self.max_paths = Some(paths);
        self
    }

    /// The source of all random choices.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// Cancellation and progress. A stop once paths are under way gives a partial result.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The nonlinear equations in the sample's frame, with gradients of typical length 1.
    fn model(
        &self,
        equations: &[Polynomial],
        sample: &Sample,
        probes: &PointCloud,
    ) -> Result<Model> {
        /// An equation whose gradient keeps less than this share is a multiple of the linear ones.
        const IMPLIED: f64 = 1e-8;
        let (frame, rng) = (&sample.frame, &mut self.seed.derive("doubt").stream(0));
        let (mut forms, mut roundings) = (Vec::new(), Vec::new());
        for equation in equations.iter().filter(|p| p.degree() > 1) {
            self.control.check()?;
            let implied = probes.points().all(|x| {
                let gradient = equation.gradient(&frame.project(x));
                let along = |k| numeric::dot(frame.span.col_as_slice(k), &gradient).abs();
                (0..frame.span.ncols()).all(|k| along(k) < IMPLIED * numeric::norm(&gradient))
            });
            if implied {
                continue;
            }
            let form = frame.form(equation);
            let slopes: Vec<_> = probes
                .points()
                .map(|x| numeric::norm(&form.gradient(&frame.point(x).0)))
                .collect();
            let weight = Some((slopes.len() as f64).sqrt() / numeric::norm(&slopes))
                .filter(|w| w.is_normal());
            let weight = weight.unwrap_or(1.0);
            // Far from the origin, the rounding of the given coefficients is no longer small.
            roundings.extend(
                (0..VARIANTS).map(|_| {
                    frame.form(&equation.map(|c| c * weight * LEAST_NOISE * rng.normal()))
                }),
            );
            forms.push(form.scaled(&weight));
        }
        if !self.exact_equations {
            let fits = doubt::errors(sample, &forms, rng, &self.control)?;
            roundings
                .iter_mut()
                .zip(fits)
                .for_each(|(error, fit)| *error = &*error + &fit);
        }
        let compile = |forms: &mut dyn Iterator<Item = Polynomial>| {
            Forms::new(
                frame.nvars(),
                &forms
                    .map(|f| f.map(|&c| Complex64::from(c)))
                    .collect::<Vec<_>>(),
            )
        };
        let variant = |k| {
            compile(
                &mut forms
                    .iter()
                    .zip(roundings.chunks(VARIANTS))
                    .map(|(f, e): (_, &[Polynomial])| f + &e[k]),
            )
        };
        Ok(Model {
            forms: compile(&mut forms.iter().cloned()),
            variants: (0..VARIANTS).map(variant).collect(),
            noisy: true,
            visible: frame.nvars(),
        })
    }

    /// The components of the system's zero set that hold points of the cloud.
    pub fn decompose(&self, system: &System, cloud: &PointCloud) -> Result<SampleDecomposition> {
        for level in self.row_noise.iter().chain([&self.noise]) {
            ensure!(
                level.is_finite() && *level >= 0.0,
                "the noise level is {level}; it must be a finite number that is not negative"
            );
        }
        ensure!(
            [0, cloud.len()].contains(&self.row_noise.len()),
            "there are {} noise levels for {} rows",
            self.row_noise.len(),
            cloud.len()
        );
        system.require_fit(cloud)?;
        let mut equations: Vec<_> = system
            .polynomials()
            .iter()
            .filter(|p| !p.is_zero())
            .cloned()
            .collect();
        equations.arrange_by_key(Polynomial::degree);
        ensure!(
            equations.iter().all(|p| p.degree() > 0),
            "an equation is a nonzero constant, which no point satisfies"
        );
        let cloud = cloud.to_unit_rows();
        let probes = cloud.subsample(PROBES, self.seed.derive("probes"));
        let noise = effective_noise(&equations, &probes, self.noise);
        let frame = Frame::new(&equations, &cloud, noise)?;
        ensure!(
            frame.nvars() > 0,
            "the linear equations have no solution in projective space"
        );
        let sample = Sample {
            cloud,
            frame,
            noise,
            row_noise: self.row_noise.clone(),
        };
        let model = self.model(&equations, &sample, &probes)?;
        let default = (DEFAULT_WORK / model.forms.cost()).clamp(DEFAULT_PATHS.0, DEFAULT_PATHS.1);
        let budget = Budget {
            spent: 0,
            limit: self.max_paths.unwrap_or(default),
        };
        let bezout = (equations.iter()).try_fold(1usize, |n, f| n.checked_mul(f.degree()));
        let proper = sample.cloud.space_dim().checked_sub(equations.len());
        let whole = self.whole.or(proper.zip(bezout));
        let mut found = assign::run(&sample, (&model, whole), budget, self.seed, &self.control)?;
        // A fitted equation has no factor without data, or a lower degree would have been fitted.
        // If it seems to, the noise hides the difference, as it does between a short arc and a conic.
        let is_fit = self.noise > 0.0 && !self.exact_equations && model.forms.count() == 1;
        let degree: usize = found
            .components
            .iter()
            .map(|component| component.degree)
            .sum();
        if is_fit && found.complete && degree < model.forms.degree() {
            found
                .components
                .iter_mut()
                .for_each(|component| component.trace_passed = false);
            found.complete = false;
            found.reason = Some(format!(
                "the noise hides whether the degree is {degree} or {}",
                model.forms.degree()
            ));
        }
        Ok(found)
    }
}
