//! The degree of the component through a point, for varieties of a degree in the thousands.
//!
//! The search from a sample works in projective space and tests every step against the noise. On a
//! variety that is very singular at infinity, as those of linkages are, most of its paths stall. Here
//! the slice moves in affine space, with the plain tracker. A witness set is complete when its sum
//! moves linearly with the slice (the trace test of Sommese, Verschelde and Wampler).

use lav_core::{Control, Error, PointCloud, Result, Seed, numeric};
use lav_homotopy::{Job, Monodromy, ParameterHomotopy};
use lav_poly::{Complex64, Polynomial, System};

use super::tuning::{ROUNDS, SAME, SHARPNESS, SMALL_TERMS, STEP};

type Vector = Vec<Complex64>;

/// The points of one component on the common slice.
pub(super) struct Witness {
    pub(super) points: Vec<Vector>,
    /// Whether the trace test shows that they are all.
    pub(super) complete: bool,
}

impl Witness {
    pub(super) fn holds(&self, point: &[Complex64]) -> bool {
        let same = |other: &Vector| {
            other
                .iter()
                .zip(point)
                .all(|(a, b)| (a - b).norm() <= SAME * (1.0 + b.norm()))
        };
        self.points.iter().any(same)
    }
}

/// The equations with a slice whose coefficients are parameters, in the sample's own scale.
pub(super) struct Slices {
    family: ParameterHomotopy,
    /// The common slice: form after form, each with its constant last.
    base: Vector,
    centre: Vec<f64>,
    size: f64,
    seed: Seed,
    control: Control,
}

impl Slices {
    /// For an affine sample. Equations beyond the codimension are mixed into the others.
    pub(super) fn new(
        system: &System,
        (cloud, dimension): (&PointCloud, usize),
        seed: Seed,
        control: Control,
    ) -> Result<Self> {
        let (n, random) = (cloud.width(), &mut seed.derive("slice").stream(0));
        let mean = |j: usize| cloud.points().map(|x| x[j]).sum::<f64>() / cloud.len() as f64;
        let centre: Vec<_> = (0..n).map(mean).collect();
        let size = 0.5 * numeric::max_abs(&cloud.column_ranges());
        let total = n + dimension * (n + 1);
        let variable = |j: usize| Polynomial::<f64>::variable(total, j);
        let image = |j: usize| &variable(j).scaled(&size) + &Polynomial::constant(total, centre[j]);
        let images: Vec<_> = (0..n).map(image).collect();
        let balanced = |f: &Polynomial| {
            let f = f.substitute(&images);
            let largest = f
                .terms()
                .iter()
                .map(|term| term.1.abs())
                .fold(0.0, f64::max);
            f.scaled(&largest.recip())
        };
        let form = |k: usize| {
            let first = n + k * (n + 1);
            (0..n).fold(variable(first + n), |sum, j| {
                &sum + &(&variable(first + j) * &variable(j))
            })
        };
        let own = system.polynomials().iter().map(balanced);
        let equations: Vec<_> = (0..dimension).map(form).chain(own).collect();
        let row = |i: usize| {
            let mut row = vec![Complex64::ZERO; n];
            row[i] = Complex64::ONE;
            let surplus = random.complex_normals(equations.len().saturating_sub(n), 1.0);
            row.extend(
                surplus
                    .into_iter()
                    .map(|c| if i < dimension { Complex64::ZERO } else { c }),
            );
            row
        };
        let rows: Vec<_> = (0..n).map(row).collect();
        let names = (0..total).map(|j| format!("x{j}")).collect();
        let family = ParameterHomotopy::combined(&System::new(names, equations)?, n, &rows)?;
        Ok(Self {
            family: family.control(control.clone()),
            base: random.complex_normals(total - n, 1.0),
            centre,
            size,
            seed,
            control,
        })
    }

    /// The point of the common slice to which a path leads from a row.
    pub(super) fn enter(&self, row: &[f64]) -> Result<Option<Vector>> {
        let inner = |(x, c): (&f64, &f64)| Complex64::from((x - c) / self.size);
        let start: Vector = row.iter().zip(&self.centre).map(inner).collect();
        let mut from = self.base.clone();
        for form in from.chunks_mut(row.len() + 1) {
            form[row.len()] = -form
                .iter()
                .zip(&start)
                .map(|(a, x)| a * x)
                .sum::<Complex64>();
        }
        let job = Job {
            start: &start,
            from: &from,
            to: &self.base,
        };
        let path = self.family.track(&[job])?.pop();
        Ok(path.filter(|path| path.is_regular()).map(|path| path.point))
    }

    /// The points that loops connect to one, up to about `most`. A stop leaves those found so far.
    pub(super) fn witness(&self, first: Vector, most: usize) -> Result<Witness> {
        let mut found = Witness {
            points: vec![first],
            complete: false,
        };
        for round in 0..ROUNDS {
            let search = Monodromy::new()
                .patience(1)
                .expected(most)
                .seed(self.seed.nth(round));
            let search = search.control(self.control.clone());
            match search.solve(&self.family, &self.base, &found.points) {
                Ok(fibre) => found.points = fibre.points,
                Err(Error::Stopped(_) | Error::Invalid(_)) => break,
                Err(error) => return Err(error),
            }
            found.complete =
                self.control.stopped().is_none() && self.trace_vanishes(&found.points)?;
            if found.complete || found.points.len() >= most {
                break;
            }
        }
        Ok(found)
    }

    /// Whether the second differences of the points cancel as the slice moves.
    fn trace_vanishes(&self, points: &[Vector]) -> Result<bool> {
        let mut terms: Vec<Vector> = (points.iter())
            .map(|point| point.iter().map(|x| -2.0 * x).collect())
            .collect();
        for step in [-STEP, STEP] {
            let mut to = self.base.clone();
            to[self.centre.len()] += step;
            let paths = self.family.track_distinct(points, &self.base, &to)?;
            for (term, path) in terms.iter_mut().zip(paths) {
                if !path.is_regular() {
                    return Ok(false);
                }
                term.iter_mut()
                    .zip(path.point)
                    .for_each(|(sum, x)| *sum += x);
            }
        }
        let length = |v: &Vector| v.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        let total = |j: usize| terms.iter().map(|term| term[j]).sum();
        let trace = length(&(0..self.centre.len()).map(total).collect());
        let small = numeric::quantile(&mut Vec::from_iter(terms.iter().map(length)), SMALL_TERMS);
        Ok(small.is_some_and(|small| trace <= SHARPNESS * small))
    }
}
