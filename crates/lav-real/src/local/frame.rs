//! Coordinates x = centre + scale · y in which the variety has about unit size.
//!
//! All work is done in such a frame, so that tolerances mean the same in any units. The shift is
//! carried out in exact arithmetic, since it cancels the leading digits of the coefficients.

use std::collections::BTreeMap;

use lav_core::linalg::{Mat, least_squares};
use lav_core::numeric::norm;
use lav_core::{Error, PointCloud, Result, ensure};
use lav_poly::{Coefficient, Monomial, Polynomial, Rational, System, parse_rational};

use crate::local::dense::{add_scaled, difference, moved};

/// Directions that the leading terms see more weakly than this do not move the centre.
const WEAKEST_SHIFT: f64 = 1e-6;

#[derive(Debug, Clone)]
pub(crate) struct Frame {
    pub centre: Vec<f64>,
    pub scale: f64,
}

/// A Euclidean ball.
#[derive(Debug, Clone)]
pub(crate) struct Ball {
    pub centre: Vec<f64>,
    pub radius: f64,
}

impl Ball {
    /// A ball given by the user for a space of `width` coordinates.
    pub(crate) fn checked(centre: &[f64], radius: f64, width: usize) -> Result<Self> {
        ensure!(
            radius > 0.0 && radius.is_finite(),
            "the radius must be positive and finite, not {radius}"
        );
        ensure!(
            centre.len() == width && centre.iter().all(|c| c.is_finite()),
            "the centre of the ball must have {width} finite coordinates, not {centre:?}"
        );
        let centre = centre.to_vec();
        Ok(Self { centre, radius })
    }

    pub(crate) fn contains(&self, point: &[f64]) -> bool {
        crate::local::dense::distance(point, &self.centre) <= self.radius
    }
}

impl Frame {
    pub(crate) fn identity(width: usize) -> Self {
        Self::around(&vec![0.0; width], 1.0)
    }

    /// A frame close to the given one in which binary numbers stay short and sparse equations sparse.
    pub(crate) fn around(centre: &[f64], size: f64) -> Self {
        let size = if size.is_normal() { size } else { 1.0 };
        let scale = size.log2().round().clamp(-1000.0, 1000.0).exp2();
        let snap =
            |c: &f64| Some((2.0 * c / scale).round() * scale / 2.0).filter(|c| c.is_finite());
        let centre = centre.iter().map(|c| snap(c).unwrap_or(0.0)).collect();
        Self { centre, scale }
    }

    pub(crate) fn of_cloud(cloud: &PointCloud) -> Self {
        if cloud.is_projective() {
            return Self::identity(cloud.width());
        }
        let mut mean = vec![0.0; cloud.width()];
        let share = 1.0 / cloud.len() as f64;
        cloud.points().for_each(|p| add_scaled(&mut mean, share, p));
        let spread = cloud.points().map(|p| share * norm(&difference(p, &mean)));
        Self::around(&mean, spread.sum())
    }

    /// The frame that the coefficients suggest: the centre best cancels the terms of second-highest
    /// degree, as in completing a square, and the scale is that of Fujiwara's bound on roots.
    pub(crate) fn of_system(system: &[Polynomial<Rational>], width: usize) -> Result<Self> {
        let mut centre = vec![0.0; width];
        let mut size = root_size(&Self::identity(width).rewrite(system)?);
        // The second round finds what the first lost to rounding at a large offset.
        for _ in 0..2 {
            let frame = Self::around(&centre, size);
            let rewritten = frame.rewrite(system)?;
            let shift = balancing_shift(&rewritten, width)?;
            let fine = Self::around(&frame.outer(&shift), frame.scale * CENTRE_RESOLUTION);
            let fine = Self {
                scale: frame.scale,
                ..fine
            };
            size = frame.scale * root_size(&fine.rewrite(system)?);
            centre = fine.centre;
        }
        Ok(if size > 0.0 {
            Self::around(&centre, size)
        } else {
            // A cone has no size of its own, and its vertex must not be rounded away.
            Self { centre, scale: 1.0 }
        })
    }

    pub(crate) fn inner(&self, x: &[f64]) -> Vec<f64> {
        (x.iter()
            .zip(&self.centre)
            .map(|(x, c)| (x - c) / self.scale))
        .collect()
    }

    pub(crate) fn outer(&self, y: &[f64]) -> Vec<f64> {
        moved(&self.centre, self.scale, y)
    }

    pub(crate) fn inner_ball(&self, ball: &Ball) -> Ball {
        Ball {
            centre: self.inner(&ball.centre),
            radius: ball.radius / self.scale,
        }
    }

    /// The equations in this frame, each with largest coefficient ±1.
    pub(crate) fn rewrite(&self, system: &[Polynomial<Rational>]) -> Result<Vec<Polynomial>> {
        let rounded = |p: &Polynomial<Rational>| p.map(|c| c.to_complex().re);
        Ok(self.rewrite_exactly(system)?.iter().map(rounded).collect())
    }

    /// The same, before rounding.
    pub(crate) fn rewrite_exactly(
        &self,
        system: &[Polynomial<Rational>],
    ) -> Result<Vec<Polynomial<Rational>>> {
        let exact = |x: f64| {
            Rational::try_from(x).map_err(|_| Error::Numerical("a coordinate overflowed".into()))
        };
        let centre = (self.centre.iter().map(|&c| exact(c))).collect::<Result<Vec<_>>>()?;
        let scale = exact(self.scale)?;
        let rewrite = |original: &Polynomial<Rational>| {
            let mut p = original.clone();
            for (i, c) in centre.iter().enumerate().filter(|(_, c)| !c.vanishes()) {
                p = shifted(&p, i, c)?;
            }
            let scaled = |(m, c): &(Monomial, Rational)| (m.clone(), c * power(&scale, m.degree()));
            let p = Polynomial::from_terms(p.nvars(), p.terms().iter().map(scaled));
            let sizes = p.terms().iter().map(|(_, c)| c.clone().max(-c));
            let top = sizes.max().unwrap_or(Rational::ONE);
            Ok(p.map(|c| c / &top))
        };
        system.iter().map(rewrite).collect()
    }
}

/// A centre is rounded to this share of the size, so that one of 0 is found as exactly 0.
const CENTRE_RESOLUTION: f64 = 1e-12;
/// Shifting a sparse polynomial of high degree makes it dense; this bounds the memory for that.
const MOST_TERMS: usize = 500_000;
/// Values of higher powers leave the range of floating point within a few frame widths.
const HIGHEST_DEGREE: usize = 100;

/// The nonzero polynomials of a system with real coefficients.
pub(crate) fn exact_equations<C: Coefficient>(
    system: &System<C>,
) -> Result<Vec<Polynomial<Rational>>> {
    system.to_real()?;
    ensure!(system.nvars() > 0, "the system has no variables");
    let degree = system.polynomials().iter().map(Polynomial::degree).max();
    if let Some(degree) = degree.filter(|&d| d > HIGHEST_DEGREE) {
        let message = format!("degree {degree} is above the limit of {HIGHEST_DEGREE}");
        return Err(Error::TooLarge(message));
    }
    let convert = |p: &Polynomial<C>| {
        let term = |(m, c): &(Monomial, C)| Ok((m.clone(), parse_rational(&c.parts()[0])?));
        let terms = p.terms().iter().map(term).collect::<Result<Vec<_>>>()?;
        Ok(Polynomial::from_terms(p.nvars(), terms))
    };
    let nonzero = system.polynomials().iter().filter(|p| !p.is_zero());
    nonzero.map(convert).collect()
}

fn power(base: &Rational, exponent: usize) -> Rational {
    (0..exponent).fold(Rational::ONE, |product, _| product * base)
}

/// p with xᵢ + c in the place of xᵢ.
fn shifted(p: &Polynomial<Rational>, i: usize, c: &Rational) -> Result<Polynomial<Rational>> {
    let mut terms = Vec::new();
    for (monomial, coefficient) in p.terms() {
        let (mut exponents, mut value) = (monomial.exponents().to_vec(), coefficient.clone());
        let top = exponents[i];
        for k in (0..=top).rev() {
            exponents[i] = k;
            terms.push((Monomial::new(exponents.clone()), value.clone()));
            value = value * c * Rational::from(k) / Rational::from(top - k + 1);
        }
        if terms.len() > MOST_TERMS {
            let message = format!("centring the equations takes more than {MOST_TERMS} terms");
            return Err(Error::TooLarge(message));
        }
    }
    Ok(Polynomial::from_terms(p.nvars(), terms))
}

/// The largest (|f_k| / |f_D|)^(1/(D−k)) over the homogeneous parts f_k of all polynomials.
fn root_size(system: &[Polynomial]) -> f64 {
    let size = |p: &Polynomial| {
        let degree = p.degree();
        let mut parts = vec![0.0f64; degree + 1];
        for (m, c) in p.terms() {
            parts[m.degree()] = parts[m.degree()].max(c.abs());
        }
        let roots = (0..degree).map(|k| (parts[k] / parts[degree]).powf(1.0 / (degree - k) as f64));
        roots.fold(0.0, f64::max)
    };
    system.iter().map(size).fold(0.0, f64::max)
}

/// The shortest s that minimises Σ |f_(D−1) + s·∇f_D|² / |f_D|².
fn balancing_shift(system: &[Polynomial], width: usize) -> Result<Vec<f64>> {
    let mut rows = BTreeMap::<_, Vec<f64>>::new();
    for (index, p) in system.iter().enumerate() {
        let degree = p.degree();
        let leading = p.terms().iter().take_while(|(m, _)| m.degree() == degree);
        let top = leading.fold(0.0f64, |top, (_, c)| top.max(c.abs()));
        for column in 0..=width {
            let part = if column < width {
                p.derivative(column)
            } else {
                -p
            };
            for (m, c) in part
                .terms()
                .iter()
                .filter(|(m, _)| m.degree() + 1 == degree)
            {
                let row = rows.entry((index, m.clone()));
                row.or_insert_with(|| vec![0.0; width + 1])[column] = c / top;
            }
        }
    }
    let rows: Vec<_> = rows.into_values().collect();
    if rows.is_empty() {
        return Ok(vec![0.0; width]);
    }
    let a = Mat::from_fn(rows.len(), width, |i, j| rows[i][j]);
    let b: Vec<_> = rows.iter().map(|row| row[width]).collect();
    // Directions that the leading terms barely see, such as the axis of a parabola whose
    // coefficients were rounded, would throw the centre far off.
    let values = lav_core::linalg::singular_values(a.as_ref())?;
    let rank = values
        .iter()
        .filter(|&&v| v > WEAKEST_SHIFT * values[0])
        .count();
    least_squares(a.as_ref(), &b, rank)
}
