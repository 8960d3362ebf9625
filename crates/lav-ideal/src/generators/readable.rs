//! From the count of a degree's equations to polynomials that a person can read.

use lav_core::linalg::{self, Mat};
use lav_core::{Control, Result, numeric};
use lav_poly::{Monomial, Polynomial, Rational};

use crate::Generator;
use crate::blocks::pass::Task;
use crate::blocks::project::{Chart, Projecting, Projection};
use crate::blocks::source::Data;
use crate::generators::chart::unbiased;
use crate::generators::evidence::Evidence;
use crate::generators::rational::{self, Snapped, out_of_range};
use crate::generators::sparse;
use crate::generators::steady;
use crate::noise::frame::Frame;
use crate::noise::model::decade;
use crate::space::evaluation::as_matrix;
use crate::space::forms::Forms;
use crate::spectrum::gap::Cut;
use crate::spectrum::view::View;
use crate::thresholds::NO_ACCIDENT;

/// A column whose centre is this many spreads from zero is shifted while coefficients are fitted.
const FAR: f64 = 8.0;
/// The rows that measure a polynomial's residual.
const ROWS: usize = 1024;

/// The share of the residuals' variance that is granted to errors that do not average out. With more,
/// terms would be dropped until the polynomial no longer fits.
const MOST_BIAS: f64 = 0.003;

/// The chance that an accident has few terms as well. Symmetry alone can remove half of them.
const SPARSE: f64 = 1e-2;

/// ‖f‖ / ‖∇f‖ over some points.
pub(crate) fn residual<P: AsRef<[f64]>>(f: &Polynomial, points: impl Iterator<Item = P>) -> f64 {
    let at = |x: P| {
        (
            f.evaluate(x.as_ref()),
            numeric::norm(&f.gradient(x.as_ref())),
        )
    };
    let (values, slopes): (Vec<_>, Vec<_>) = points.take(ROWS).map(at).unzip();
    numeric::norm(&values) / numeric::norm(&slopes).max(f64::MIN_POSITIVE)
}

/// The generators of one degree.
pub(crate) struct Written {
    pub(crate) generators: Vec<Generator>,
    /// Whether all have coefficients too simple to be an accident.
    pub(crate) simple: bool,
}

impl Written {
    /// The number of generators whose coefficients all snapped.
    pub(crate) fn exact(&self) -> usize {
        self.generators.iter().filter(|g| g.exact.is_some()).count()
    }
}

pub(crate) struct Writer {
    /// A round point near the sample in the columns that lie far from zero, and 0 in the others.
    origin: Vec<Rational>,
    /// The generators so far, as forms in all coordinates of the chart.
    earlier: Vec<Polynomial>,
    /// Whether a generator lost accuracy by being written about the true origin.
    cancels: bool,
}

impl Writer {
    pub(crate) fn new(frame: &Frame) -> Self {
        let origin = |(&centre, &scale): (&f64, &f64)| {
            if centre.abs() <= FAR * scale {
                return Rational::ZERO;
            }
            let digits = (decade(centre) / decade(2.0 * scale)).log10().round() as usize + 1;
            rational::rounded(centre, digits.min(17)).1
        };
        Self {
            origin: frame.centre.iter().zip(&frame.scale).map(origin).collect(),
            earlier: Vec::new(),
            cancels: false,
        }
    }

    pub(crate) fn note(&self) -> Option<String> {
        self.cancels.then(|| {
            "The points lie so far from the origin that the terms of an equation cancel beyond double precision; centre the data before evaluating it.".into()
        })
    }

    /// Takes back what was written in this degree.
    pub(crate) fn forget(&mut self, degree: usize) {
        self.earlier.retain(|f| f.degree() < degree);
    }

    /// The polynomials below the cut, or the number of points that they miss when held out.
    pub(crate) fn write(
        &mut self,
        data: &mut Data,
        view: &View,
        cut: &Cut,
    ) -> Result<std::result::Result<Written, usize>> {
        let frame = &view.design.frame;
        let (chart, images) = Chart::new(&self.origin, data, view)?;
        let residuals = view.values[cut.count..].to_vec();
        let others = view.vectors()?.split_at_col(cut.count).1;
        let projection = Projection {
            design: view.design.clone(),
            others: Mat::from_fn(others.nrows(), others.ncols(), |i, l| {
                others[(i, l)] / residuals[l]
            }),
            residuals,
            chart,
        };
        let totals = data.totals(Task::Project(projection.clone().into()))?;
        let rank = others.ncols();
        let missed = totals.sums[(rank + 1, 0)] as usize;
        if missed > 0 {
            return Ok(Err(missed));
        }

        let projecting = Projecting::new(&projection);
        let (forms, variables) = (&projecting.written, &projection.chart.variables);
        let rows = data.head(ROWS);
        let phi = projecting.vandermonde(rows, &frame.place(&view.design.noise, rows));
        let length = |j| {
            Some(totals.sums[(rank, j)].sqrt())
                .filter(|&l| l > 0.0)
                .unwrap_or(1.0)
        };
        let lengths: Vec<_> = (0..forms.len()).map(length).collect();
        let prepare = |a: &Mat<f64>, nrows| {
            let a = unbiased(a, nrows, forms, variables, view, cut);
            Mat::from_fn(nrows, forms.len(), |i, j| a[(i, j)] / lengths[j])
        };
        let evidence = Evidence {
            misfit: prepare(&totals.sums, rank),
            rows: prepare(&phi, phi.nrows()),
            count: totals.rows,
            inflation: 1.0
                + totals.rows as f64 * (2.0 * cut.level / view.size).powi(2).min(MOST_BIAS),
            control: data.control,
        };
        let kernel = linalg::orthogonal_complement(evidence.misfit.transpose());
        let new = self.new_directions(
            (&kernel, cut.count),
            forms,
            &lengths,
            images.as_deref(),
            data.control,
        )?;

        // Only the ratios of homogeneous coordinates matter, and so only those of their scales.
        let common = if frame.projective {
            numeric::max_abs(&frame.scale)
        } else {
            1.0
        };
        let scale = |a: usize| frame.scale.get(variables[a]).map_or(1.0, |s| s / common);
        let power = |m: &Monomial| {
            m.factors()
                .map(|(a, e)| scale(a).powi(e as i32))
                .product::<f64>()
        };
        let powers: Vec<_> = forms.monomials.iter().map(power).collect();
        let longest = numeric::max_abs(&lengths);
        let units: Vec<_> = lengths
            .iter()
            .zip(&powers)
            .map(|(l, p)| l / longest * p)
            .collect();
        if !units.iter().all(|unit| unit.is_normal()) {
            return Err(out_of_range());
        }
        let is_constant = |a: usize| variables[a] == frame.width();
        let leading: Vec<_> = (forms.monomials.iter())
            .map(|m| !m.factors().any(|(a, _)| is_constant(a)))
            .collect();
        // Terms of lower degree, whose coefficients carry the data's units, count by their size.
        let middle = numeric::median(&mut units.clone()).unwrap_or(1.0);
        let natural = |j: usize| {
            if leading[j] {
                (middle / units[j]).clamp(0.03, 30.0)
            } else {
                0.3
            }
        };
        let natural: Vec<_> = (0..forms.len()).map(natural).collect();

        let snap_all = |basis: &[Vec<f64>]| -> Result<Vec<Snapped>> {
            let snap = |f: &Vec<f64>| {
                evidence.control.check()?;
                rational::snap(&evidence, f, &units, &leading)
            };
            basis.iter().map(snap).collect()
        };
        let mut basis = sparse::basis(&evidence, &kernel, new.clone(), &natural)?;
        let mut snapped = snap_all(&basis)?;
        if !snapped.iter().any(Snapped::is_simple)
            && let Some(steady) = steady::replacement(&evidence, &kernel, &new, &basis)?
        {
            (snapped, basis) = (snap_all(&steady)?, steady);
        }

        let mut written = Written {
            generators: Vec::new(),
            simple: true,
        };
        let mut chance = 1.0;
        for (f, snapped) in basis.iter().zip(snapped) {
            written.simple &= snapped.is_simple();
            let is_sparse = snapped.exact && 3 * snapped.terms.len() <= rank;
            chance *= snapped.chance * if is_sparse { SPARSE } else { 1.0 };
            let terms = (0..f.len()).map(|j| (forms.monomials[j].clone(), f[j] / lengths[j]));
            let form = Polynomial::from_terms(forms.nvars, terms);
            self.earlier
                .push(form.relabelled(frame.map.ncols(), variables));
            written
                .generators
                .push(self.generator(&snapped, &projection, forms, rows)?);
        }
        written.simple &= chance <= NO_ACCIDENT.get();
        let key = |g: &Generator| {
            let monomials = g.polynomial.terms().iter().map(|(m, _)| m.clone());
            (
                g.polynomial.terms().len(),
                std::cmp::Reverse(monomials.collect::<Vec<_>>()),
            )
        };
        written.generators.sort_by_cached_key(key);
        Ok(Ok(written))
    }

    /// The `count` directions in the kernel that are furthest from multiples of earlier generators.
    fn new_directions(
        &self,
        (kernel, count): (&Mat<f64>, usize),
        forms: &Forms,
        lengths: &[f64],
        images: Option<&[Polynomial]>,
        control: &Control,
    ) -> Result<Mat<f64>> {
        let dimension = kernel.ncols();
        let by_monomial = kernel.transpose().to_owned();
        let mut multiples = Vec::new();
        for f in self
            .earlier
            .iter()
            .filter(|f| images.is_none() || f.degree() > 1)
        {
            control.check()?;
            let f = images.map_or_else(|| f.clone(), |images| f.substitute(images));
            for factor in Monomial::of_degree(forms.nvars, forms.degree - f.degree()) {
                let (mut row, mut squares) = (vec![0.0; dimension], 0.0);
                for (monomial, c) in f.terms() {
                    let j = forms.place(&monomial.times(&factor));
                    let c = c * lengths[j];
                    squares += c * c;
                    row.iter_mut()
                        .zip(by_monomial.col_as_slice(j))
                        .for_each(|(x, k)| *x += c * k);
                }
                multiples.extend(row.iter().map(|x| x / squares.sqrt()));
            }
        }
        let v = match multiples.is_empty() {
            true => Mat::identity(dimension, dimension),
            false => linalg::right_svd(as_matrix(&multiples, dimension))?.1,
        };
        Ok(v.subcols(dimension - count, count).to_owned())
    }

    fn generator(
        &mut self,
        snapped: &Snapped,
        projection: &Projection,
        forms: &Forms,
        rows: &[f64],
    ) -> Result<Generator> {
        let Projection { design, chart, .. } = projection;
        let width = design.frame.width();
        let terms = snapped.terms.iter().map(|(j, c)| {
            let mut exponents = vec![0; width + 1];
            forms.monomials[*j]
                .factors()
                .for_each(|(a, e)| exponents[chart.variables[a]] = e);
            (Monomial::new(&exponents[..width]), c.clone())
        });
        let mut local = Polynomial::from_terms(width, terms);
        if local
            .terms()
            .first()
            .is_some_and(|(_, c)| *c < Rational::ZERO)
        {
            local = -&local;
        }
        let to_float = |f: &Polynomial<Rational>| f.map(|c| c.to_f64().value());
        let points = rows.chunks_exact(width).map(|row| {
            let mut point: Vec<_> = row.iter().zip(&chart.origin).map(|(x, o)| x - o).collect();
            if design.frame.projective {
                numeric::normalize(&mut point);
            }
            point
        });
        let distance = residual(&to_float(&local), points);
        let mut exact = local;
        if chart.origin.iter().any(|&x| x != 0.0) {
            let shifted = |j: usize| {
                &Polynomial::variable(width, j)
                    - &Polynomial::constant(width, self.origin[j].clone())
            };
            exact = exact.substitute(&(0..width).map(shifted).collect::<Vec<_>>());
            let floor = f64::EPSILON * numeric::max_abs(&chart.origin);
            self.cancels |=
                residual(&to_float(&exact), rows.chunks_exact(width)) > 10.0 * distance.max(floor);
        }
        let polynomial = to_float(&exact);
        if !polynomial.terms().iter().all(|(_, c)| c.is_finite()) {
            return Err(out_of_range());
        }
        Ok(Generator {
            degree: design.degree,
            polynomial,
            exact: snapped.exact.then_some(exact),
            residual: distance,
            firm: false,
        })
    }
}
