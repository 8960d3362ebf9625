//! Krawczyk's test at one point.
//!
//! Let B be the polydisc with centre c and radii r, Y any matrix, and M ≥ |1 − Y·JF(B)| entry by
//! entry. If |Y·F(c)| + M·r < r, then x ↦ x − Y·F(x) maps B into itself and contracts in the norm
//! max |xᵢ|/rᵢ. So F has exactly one zero in B, and its Jacobian is invertible there.

use lav_poly::{Coefficient, Complex64, Exact, Polynomial, Rational};

use super::interval::{Interval, Rectangle};
use super::tuning::{EXACT_WORK, INFLATIONS, LEAST_RADIUS, NEWTON_STEPS};
use crate::lu::Lu;

/// Coefficients with the variables and exponents of their monomials.
type Terms = Vec<(Rectangle, Vec<(usize, u32)>)>;

pub(super) struct Krawczyk {
    polynomials: Vec<Polynomial<Exact>>,
    values: Vec<Terms>,
    /// Row by row.
    jacobian: Vec<Terms>,
    /// The highest power of each variable.
    powers: Vec<u32>,
}

/// A polydisc that holds exactly one solution.
pub(super) struct Enclosure {
    pub(super) centre: Vec<Complex64>,
    pub(super) radii: Vec<f64>,
}

impl Enclosure {
    pub(super) fn rectangles(&self) -> impl Iterator<Item = Rectangle> {
        self.centre
            .iter()
            .zip(&self.radii)
            .map(|(&c, &r)| Rectangle::around(c, r))
    }
}

fn terms(polynomial: &Polynomial<Exact>) -> Terms {
    polynomial
        .terms()
        .iter()
        .map(|(m, c)| (Rectangle::enclosing(c), m.factors().collect()))
        .collect()
}

fn dot(row: &[Rectangle], column: impl Iterator<Item = Rectangle>) -> Rectangle {
    row.iter()
        .zip(column)
        .fold(Rectangle::ZERO, |sum, (&a, b)| sum + a * b)
}

impl Krawczyk {
    /// For as many polynomials as variables.
    pub(super) fn new(polynomials: Vec<Polynomial<Exact>>) -> Self {
        let n = polynomials.len();
        let monomials = || polynomials.iter().flat_map(|p| p.terms()).map(|(m, _)| m);
        Self {
            values: polynomials.iter().map(terms).collect(),
            jacobian: polynomials
                .iter()
                .flat_map(|p| (0..n).map(|j| terms(&p.derivative(j))))
                .collect(),
            powers: (0..n)
                .map(|j| monomials().map(|m| m.exponents()[j]).max().unwrap_or(0))
                .collect(),
            polynomials,
        }
    }

    fn evaluate(
        &self,
        polynomials: &[Terms],
        region: impl Iterator<Item = Rectangle>,
    ) -> Vec<Rectangle> {
        // Powers by halves: each product of rectangles loses up to √2, so chains must be short.
        let powers = region.zip(&self.powers).map(|(x, &top)| {
            let mut powers = vec![Rectangle::point(1.0), x];
            (2..=top as usize).for_each(|e| powers.push(powers[e / 2] * powers[e - e / 2]));
            powers
        });
        let powers: Vec<_> = powers.collect();
        let term = |(c, factors): &(Rectangle, Vec<(usize, u32)>)| {
            factors
                .iter()
                .fold(*c, |t, &(i, e)| t * powers[i][e as usize])
        };
        polynomials
            .iter()
            .map(|terms| terms.iter().map(term).fold(Rectangle::ZERO, |a, b| a + b))
            .collect()
    }

    /// Encloses F at a point. Exact evaluation is slow, but loses nothing to cancellation.
    fn residual(&self, point: &[Complex64], exactly: bool) -> Option<Vec<Rectangle>> {
        if !exactly {
            return Some(self.evaluate(&self.values, point.iter().map(|&z| Rectangle::point(z))));
        }
        let exact = |z: &Complex64| {
            Some(Exact {
                re: Rational::try_from(z.re).ok()?,
                im: Rational::try_from(z.im).ok()?,
            })
        };
        let point: Vec<_> = point.iter().map(exact).collect::<Option<_>>()?;
        Some(
            self.polynomials
                .iter()
                .map(|p| Rectangle::enclosing(&p.evaluate(&point)))
                .collect(),
        )
    }

    /// An approximate inverse of the Jacobian, row by row.
    fn inverse(&self, point: &[Complex64]) -> Option<Vec<Rectangle>> {
        let n = point.len();
        let jacobian = self.evaluate(&self.jacobian, point.iter().map(|&z| Rectangle::point(z)));
        let lu = Lu::new(n, jacobian.into_iter().map(Rectangle::middle).collect())?;
        let mut inverse = vec![Rectangle::ZERO; n * n];
        for j in 0..n {
            let mut column: Vec<_> = (0..n)
                .map(|i| Complex64::from_integer((i == j).into()))
                .collect();
            lu.solve(&mut column);
            (0..n).for_each(|i| inverse[i * n + j] = Rectangle::point(column[i]));
        }
        Some(inverse)
    }

    /// An enclosure near the point that is `acceptable`, if the test passes. If the coefficients
    /// and the point are real, so is the centre.
    pub(super) fn enclose(
        &self,
        point: &[Complex64],
        acceptable: impl Fn(&Enclosure) -> bool,
    ) -> Option<Enclosure> {
        let degrees = self
            .polynomials
            .iter()
            .flat_map(|p| p.terms())
            .map(|(m, _)| m.degree().pow(2));
        let attempt = |exactly| self.attempt(point.to_vec(), exactly).filter(&acceptable);
        attempt(false).or_else(|| (degrees.sum::<usize>() <= EXACT_WORK).then(|| attempt(true))?)
    }

    fn attempt(&self, mut centre: Vec<Complex64>, exactly: bool) -> Option<Enclosure> {
        let n = centre.len();
        let newton = |centre: &[Complex64]| {
            let (inverse, residual) = (self.inverse(centre)?, self.residual(centre, exactly)?);
            let step: Vec<_> = inverse
                .chunks(n)
                .map(|row| dot(row, residual.iter().copied()))
                .collect();
            Some((inverse, step))
        };
        let (mut inverse, mut step) = newton(&centre)?;
        for _ in 0..NEWTON_STEPS {
            if step.iter().all(|s| s.meets(Rectangle::ZERO)) {
                break;
            }
            centre
                .iter_mut()
                .zip(&step)
                .for_each(|(c, s)| *c -= s.middle());
            (inverse, step) = newton(&centre)?;
        }
        let mut bounds: Vec<_> = step.iter().map(|s| s.modulus().high).collect();
        let mut enclosure = Enclosure {
            centre,
            radii: Vec::new(),
        };
        for _ in 0..INFLATIONS {
            let widened = bounds
                .iter()
                .zip(&enclosure.centre)
                .map(|(b, c)| 2.0 * b + f64::EPSILON * c.l1_norm() + LEAST_RADIUS);
            enclosure.radii = widened.collect();
            let jacobian = self.evaluate(&self.jacobian, enclosure.rectangles());
            let bound = |(i, row): (usize, &[Rectangle])| {
                let reach = (0..n).fold(step[i].modulus(), |sum, j| {
                    let product = dot(row, jacobian[j..].iter().step_by(n).copied());
                    let defect = product + Rectangle::point(if i == j { -1.0 } else { 0.0 });
                    sum + defect.modulus() * Interval::point(enclosure.radii[j])
                });
                reach.high
            };
            bounds = inverse.chunks(n).enumerate().map(bound).collect();
            if bounds
                .iter()
                .zip(&enclosure.radii)
                .all(|(bound, radius)| bound < radius)
            {
                return Some(enclosure);
            }
        }
        None
    }
}
