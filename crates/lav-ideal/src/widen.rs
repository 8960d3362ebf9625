//! From the ideal of a few columns to that of a table in which the others are linear in them.
//!
//! Each other column gives one generator xⱼ − Σ cₖ xₖ − d. As in a linear regression, cₖ has the
//! standard error s ‖row k of R⁻¹‖, where s is the size of the generator on the sample and R the
//! triangular factor of the few columns, centred. Coefficients are written no longer than that allows.

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::{PointCloud, Result, Seed, numeric};
use lav_poly::{Monomial, Polynomial, Rational, parse_rational};

use crate::noise::model::NoiseModel;
use crate::{Generator, Ideal, NoiseSource};

/// A coefficient may be moved by this many standard errors to shorten it.
const STANDARD_ERRORS: f64 = 4.0;
/// The error of the slopes, beside the terms of their equation, even where the data are exact.
const ARITHMETIC: f64 = 1e-13;
/// A coefficient is taken for exact if it is this many digits shorter than its error requires.
const SPARE_DIGITS: i32 = 3;
/// A residual is a root mean square, which this many rows settle.
const PROBES: usize = 500;
/// Every term has an exponent for every column. This many take 256 MB.
const MOST_EXPONENTS: usize = 1 << 26;

impl Ideal {
    /// The ideal of `cloud`, from this one of its `columns`. Column j changes by row j of `slopes`
    /// times their changes, and has the error `errors[j]`.
    #[doc(hidden)]
    pub fn widened(
        mut self,
        cloud: &PointCloud,
        columns: &[usize],
        slopes: MatRef<'_, f64>,
        errors: &[f64],
    ) -> Result<Self> {
        let width = cloud.width();
        let regression = Regression::new(cloud, columns, errors);
        let (mut generators, mut exponents) = (Vec::new(), 0);
        for j in (0..width).filter(|j| !columns.contains(j)) {
            let generator = regression.generator(j, slopes)?;
            exponents += width * generator.polynomial.terms().len();
            if exponents > MOST_EXPONENTS {
                let (listed, all) = (generators.len(), width - columns.len());
                (self.notes).push(format!("Of {all} linear equations, {listed} are listed."));
                break;
            }
            generators.push(generator);
        }
        generators.extend(self.generators.iter().map(|g| {
            let exact = g.exact.as_ref().map(|f| f.relabelled(width, columns));
            Generator::new(
                g.polynomial.relabelled(width, columns),
                exact,
                g.residual,
                g.firm,
            )
        }));
        self.generators = generators;
        self.variables = cloud.names().to_vec();

        let level = numeric::norm(errors) / (width as f64).sqrt();
        if self.noise.source == NoiseSource::Exact && level > ARITHMETIC * regression.largest {
            (self.noise.level, self.noise.unit_level) = (level, level);
            self.noise.source = NoiseSource::Spectrum;
        }
        // Only deviations are asked of the frame from here on, so it needs no coordinates.
        let (noise, frame) = &mut self.model;
        *noise = NoiseModel::given(width, self.noise.level);
        (frame.centre, frame.scale) = (regression.means, vec![regression.largest; width]);
        frame.map = Mat::zeros(0, width + usize::from(!cloud.is_projective()));
        Ok(self)
    }
}

/// What the linear generators share.
struct Regression<'a> {
    columns: &'a [usize],
    errors: &'a [f64],
    probes: PointCloud,
    points: usize,
    /// The mean of each column of the table; 0 if it is projective.
    means: Vec<f64>,
    /// For each of `columns`, the standard error of its coefficient per unit of residual.
    leverages: Vec<f64>,
    largest: f64,
}

impl<'a> Regression<'a> {
    fn new(cloud: &PointCloud, columns: &'a [usize], errors: &'a [f64]) -> Self {
        let (points, rank) = (cloud.len(), columns.len());
        let mut means = vec![0.0; cloud.width()];
        if !cloud.is_projective() {
            // Measured from the first point, a constant column has its value for its mean, exactly.
            let first = cloud.point(0);
            for point in cloud.points() {
                for ((sum, x), first) in means.iter_mut().zip(point).zip(first) {
                    *sum += x - first;
                }
            }
            (means.iter_mut().zip(first)).for_each(|(x, first)| *x = first + *x / points as f64);
        }
        let probes = cloud.subsample(PROBES, Seed::default()).to_unit_rows();
        let centred = |i, k: usize| probes.point(i)[columns[k]] - means[columns[k]];
        let r = linalg::qr_r(
            Mat::from_fn(probes.len().max(rank), rank, |i, k| {
                centred(i % probes.len(), k)
            })
            .as_ref(),
        );
        let mut inverse = Mat::identity(rank, rank);
        linalg::solve_upper(r.as_ref(), inverse.as_mut());
        let share = (probes.len() as f64 / points as f64).sqrt();
        Self {
            leverages: (0..rank)
                .map(|k| share * inverse.row(k).norm_l2())
                .collect(),
            largest: numeric::max_abs(probes.as_flat()),
            columns,
            errors,
            probes,
            points,
            means,
        }
    }

    fn generator(&self, j: usize, slopes: MatRef<'_, f64>) -> Result<Generator> {
        let (width, means) = (self.means.len(), &self.means);
        let fitted = || self.columns.iter().zip(slopes.row(j).iter());
        let errors = fitted().map(|(&k, c)| c * self.errors[k]);
        let size = numeric::norm(&errors.chain([self.errors[j]]).collect::<Vec<_>>());
        let terms = fitted().map(|(&k, c)| (c * means[k]).abs()).sum::<f64>();
        let steepest = fitted().fold(0.0, |top, (_, c)| c.abs().max(top));

        let (mut linear, mut exact) = (vec![(j, 1.0)], true);
        for ((&k, c), leverage) in fitted().zip(&self.leverages).filter(|x| *x.0.1 != 0.0) {
            let error = STANDARD_ERRORS * size * leverage + ARITHMETIC * steepest;
            let (short, plain) = shortest(-c, error);
            linear.push((k, short));
            exact &= plain;
        }
        let at = |x: &[f64]| linear.iter().map(|&(k, c)| c * x[k]).sum::<f64>();
        let error = STANDARD_ERRORS * size / (self.points as f64).sqrt() + ARITHMETIC * terms;
        let (constant, plain) = shortest(-at(means), error);

        let values: Vec<f64> = self.probes.points().map(|x| at(x) + constant).collect();
        let gradient: Vec<f64> = linear.iter().map(|&(_, c)| c).collect();
        let residual =
            numeric::norm(&values) / (values.len() as f64).sqrt() / numeric::norm(&gradient);
        let terms = linear
            .iter()
            .map(|&(k, c)| (Monomial::variable(width, k), c));
        let polynomial =
            Polynomial::from_terms(width, terms.chain([(Monomial::one(width), constant)]));
        let exact = (exact && plain)
            .then(|| rational(&polynomial))
            .transpose()?;
        Ok(Generator::new(polynomial, exact, residual, true))
    }
}

/// The shortest decimal within `error` of `x`, and whether it is too short to be so near by chance.
fn shortest(x: f64, error: f64) -> (f64, bool) {
    if x.abs() <= error {
        return (0.0, true);
    }
    let rounded = |digits: usize| format!("{x:.digits$e}").parse::<f64>().unwrap_or(x);
    let digits = (0..17).find(|&digits| (rounded(digits) - x).abs() <= error);
    let last_place = |digits| x.abs() * 10f64.powi(-(digits as i32) - SPARE_DIGITS);
    digits.map_or((x, false), |digits| {
        (rounded(digits), last_place(digits) > error && digits < 12)
    })
}

/// The polynomial whose coefficients are these decimals, as they are written.
fn rational(polynomial: &Polynomial) -> Result<Polynomial<Rational>> {
    let term = |(m, c): &(Monomial, f64)| Ok((m.clone(), parse_rational(&format!("{c:e}"))?));
    let terms: Result<Vec<_>> = polynomial.terms().iter().map(term).collect();
    Ok(Polynomial::from_terms(polynomial.nvars(), terms?))
}
