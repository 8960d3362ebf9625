//! The sample as distinct points of projective space with coprime integer coordinates.
//!
//! An affine point gains a last coordinate 1, so that polynomials up to degree d become forms of
//! degree d and one algorithm serves both cases.

use std::collections::HashSet;

use dashu_base::{BitTest, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use lav_core::{Result, ensure};
use lav_poly::modular::Field;
use lav_poly::{Monomial, Polynomial, Rational};

/// A sparse integer vector: columns ascending, entries nonzero.
pub(super) type Vector = Vec<(usize, IBig)>;

/// Divides integers by their greatest common divisor, and makes the first nonzero one positive.
pub(super) fn make_primitive<'a>(entries: impl Iterator<Item = &'a mut IBig>) {
    let entries: Vec<_> = entries.filter(|x| !x.is_zero()).collect();
    let content = entries.iter().fold(UBig::ZERO, |g, x| {
        if g.is_one() {
            g
        } else {
            g.gcd((&**x).unsigned_abs())
        }
    });
    let divisor = IBig::from_parts(
        entries.first().map_or(Sign::Positive, |x| x.sign()),
        content,
    );
    entries.into_iter().for_each(|x| *x /= &divisor);
}

/// The least common multiple of positive integers.
pub(super) fn common_multiple(values: impl Iterator<Item = UBig>) -> UBig {
    values.fold(UBig::ONE, |multiple, x| &x / (&multiple).gcd(&x) * multiple)
}

pub(super) struct Sample {
    pub(super) points: Vec<Vec<IBig>>,
    /// The row of the input where each point first occurs.
    pub(super) rows: Vec<usize>,
    /// The number of homogeneous coordinates.
    pub(super) width: usize,
    pub(super) affine: bool,
}

impl Sample {
    /// Checks that the rows are points of one space.
    pub(super) fn validate(rows: &[&[Rational]], projective: bool) -> Result<()> {
        let width = rows.first().map_or(0, |row| row.len());
        ensure!(width > 0, "there are no points");
        for (row, number) in rows.iter().zip(1..) {
            ensure!(
                row.len() == width,
                "point {number} has {} coordinates, but the first has {width}",
                row.len()
            );
            ensure!(
                !projective || !row.iter().all(Rational::is_zero),
                "point {number} is the zero vector, which is not a point of projective space"
            );
        }
        Ok(())
    }

    /// The distinct points among valid rows. A zero vector, on which every form vanishes, is left out.
    pub(super) fn new(input: &[&[Rational]], affine: bool) -> Self {
        let (mut points, mut rows, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for (index, row) in input.iter().enumerate() {
            let scale = common_multiple(row.iter().map(|x| x.denominator().clone()));
            let mut point: Vec<_> = row
                .iter()
                .map(|x| x.numerator() * (&scale / x.denominator()))
                .collect();
            point.extend(affine.then(|| scale.into()));
            make_primitive(point.iter_mut());
            if !point.iter().all(IBig::is_zero) && seen.insert(point.clone()) {
                points.push(point);
                rows.push(index);
            }
        }
        Self {
            points,
            rows,
            width: input[0].len() + usize::from(affine),
            affine,
        }
    }

    /// The number of machine words in the longest coordinate.
    pub(super) fn words(&self) -> usize {
        1 + self
            .points
            .iter()
            .flatten()
            .map(|x| x.bit_len() / 64)
            .max()
            .unwrap_or(0)
    }

    /// A row of the Vandermonde matrix modulo a prime.
    pub(super) fn row(&self, index: usize, columns: &[Monomial], field: Field) -> Vec<u32> {
        let degree = columns.first().map_or(0, Monomial::degree);
        let powers = |x| {
            let x = field.integer(x);
            std::iter::successors(Some(1), move |&p| Some(field.mul(p, x))).take(degree + 1)
        };
        let powers: Vec<_> = self.points[index].iter().flat_map(powers).collect();
        let value = |m: &Monomial| {
            m.factors().fold(1, |v, (i, e)| {
                field.mul(v, powers[i * (degree + 1) + e as usize])
            })
        };
        columns.iter().map(value).collect()
    }

    /// Whether the forms vanish at a point, in exact arithmetic.
    pub(super) fn satisfies(&self, index: usize, forms: &[Vector], columns: &[Monomial]) -> bool {
        let point = &self.points[index];
        let mut values: Vec<Option<IBig>> = vec![None; columns.len()];
        let value = |j: usize| {
            columns[j]
                .factors()
                .map(|(i, e)| point[i].pow(e as usize))
                .product()
        };
        forms.iter().all(|form| {
            let terms = form
                .iter()
                .map(|(j, c)| c * &*values[*j].get_or_insert_with(|| value(*j)));
            terms.sum::<IBig>().is_zero()
        })
    }

    /// A form as a polynomial in the input's coordinates, with a positive leading coefficient.
    pub(super) fn polynomial(&self, form: &Vector, columns: &[Monomial]) -> Polynomial<Rational> {
        let nvars = self.width - usize::from(self.affine);
        let terms = form.iter().map(|(j, c)| {
            (
                Monomial::new(&columns[*j].exponents()[..nvars]),
                c.clone().into(),
            )
        });
        let polynomial: Polynomial<Rational> = Polynomial::from_terms(nvars, terms);
        match polynomial.terms().first() {
            Some((_, c)) if c.sign() == Sign::Negative => -&polynomial,
            _ => polynomial,
        }
    }
}
