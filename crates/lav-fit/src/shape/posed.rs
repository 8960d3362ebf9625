//! A shape at a place in ℝⁿ, as a model to be fitted.
//!
//! In the coordinates y = Q(x − c)/unit, the first m carry the shape's own equation g(y) = 0 and
//! the others vanish. The parameters are the shifts and turns that move the shape, then its radii.

use std::rc::Rc;

use lav_core::numeric::{self, dot};
use lav_core::sort::Arrange;
use lav_poly::{Monomial, Polynomial};

use super::forms::{Form, Role};
use crate::solve::Model;
use crate::terms::Terms;

/// The greatest m, so that y fits on the stack.
pub(super) const MOST_SPAN: usize = 10;
/// The relative step of a central difference, near the cube root of the precision.
pub(super) const DIFFERENCE: f64 = 1e-6;

/// The map from x to y.
#[derive(Debug, Clone)]
pub(super) struct Frame {
    pub(super) centre: Vec<f64>,
    /// The rows of Q.
    pub(super) axes: Vec<Vec<f64>>,
    pub(super) unit: f64,
}

impl Frame {
    pub(super) fn coordinate(&self, x: &[f64], axis: usize) -> f64 {
        let offsets = x.iter().zip(&self.centre).map(|(x, c)| x - c);
        offsets
            .zip(&self.axes[axis])
            .map(|(d, q)| d * q)
            .sum::<f64>()
            / self.unit
    }

    pub(super) fn shift(&mut self, axis: usize, by: f64) {
        (self.centre.iter_mut().zip(&self.axes[axis])).for_each(|(c, q)| *c += by * self.unit * q);
    }

    /// The frame whose first axes are these combinations of the present first axes.
    pub(super) fn turned(&self, rows: &[Vec<f64>]) -> Self {
        let mut frame = self.clone();
        for (axis, row) in frame.axes.iter_mut().zip(rows) {
            for (j, q) in axis.iter_mut().enumerate() {
                *q = row.iter().zip(&self.axes).map(|(w, old)| w * old[j]).sum();
            }
        }
        frame
    }

    pub(super) fn turn(&mut self, a: usize, b: usize, angle: f64) {
        let (sin, cos) = angle.sin_cos();
        for j in 0..self.centre.len() {
            let (u, v) = (self.axes[a][j], self.axes[b][j]);
            (self.axes[a][j], self.axes[b][j]) = (cos * u + sin * v, cos * v - sin * u);
        }
    }
}

#[derive(Debug, Clone, Copy)]
enum Motion {
    Shift(usize),
    Turn(usize, usize),
}

/// What stays the same during a fit.
#[derive(Debug)]
struct Layout {
    /// `None` for a general polynomial, whose coefficients but the first are the parameters.
    form: Option<Form>,
    span: usize,
    monomials: Vec<Monomial>,
    terms: Terms,
    motions: Vec<Motion>,
}

#[derive(Debug, Clone)]
pub(super) struct Posed {
    layout: Rc<Layout>,
    pub(super) frame: Frame,
    /// The radii in the frame's unit, or the free coefficients.
    pub(super) sizes: Vec<f64>,
    coefficients: Vec<f64>,
    /// For a form, the derivative of the coefficients by each radius.
    slopes: Vec<Vec<f64>>,
}

impl Posed {
    pub(super) fn named(form: &Form, frame: Frame, radii: Vec<f64>) -> Self {
        let monomials = form.terms(&radii).into_iter().map(|term| term.0).collect();
        Self::new(
            Some(form.clone()),
            form.roles.len(),
            monomials,
            frame,
            radii,
        )
    }

    /// Any hypersurface of the degree of `f`, which is in the first coordinates of the frame.
    pub(super) fn general(f: &Polynomial, degree: usize, frame: Frame) -> Self {
        let mut monomials = Monomial::up_to_degree(f.nvars(), degree);
        monomials.arrange_by(|a, b| f.coefficient(b).abs().total_cmp(&f.coefficient(a).abs()));
        let relative = |m| f.coefficient(m) / f.coefficient(&monomials[0]);
        let sizes = monomials[1..].iter().map(relative).collect();
        Self::new(None, f.nvars(), monomials, frame, sizes)
    }

    fn new(
        form: Option<Form>,
        span: usize,
        monomials: Vec<Monomial>,
        frame: Frame,
        sizes: Vec<f64>,
    ) -> Self {
        let n = frame.centre.len();
        let role = |a: usize| form.as_ref().map_or(Role::Free, |form| form.roles[a]);
        let shifts = (0..n).filter(|&a| a >= span || role(a) != Role::Free);
        let pairs = (0..span).flat_map(|a| (a + 1..n).map(move |b| (a, b)));
        let turns = pairs.filter(|&(a, b)| b >= span || role(a) != role(b));
        let motions = (shifts.map(Motion::Shift))
            .chain(turns.map(|(a, b)| Motion::Turn(a, b)))
            .collect();
        let layout = Layout {
            terms: Terms::new(&monomials),
            form,
            span,
            monomials,
            motions,
        };
        Self::sized(Rc::new(layout), frame, sizes)
    }

    fn sized(layout: Rc<Layout>, frame: Frame, sizes: Vec<f64>) -> Self {
        let (coefficients, slopes) = match &layout.form {
            None => ([&[1.0], &sizes[..]].concat(), Vec::new()),
            Some(form) => {
                let at = |index: usize, factor: f64| {
                    let scale = |(i, r): (usize, &f64)| if i == index { r * factor } else { *r };
                    let radii: Vec<_> = sizes.iter().enumerate().map(scale).collect();
                    form.terms(&radii).into_iter().map(|term| term.1)
                };
                let slope = |i: usize| {
                    let ends = at(i, 1.0 + DIFFERENCE).zip(at(i, 1.0 - DIFFERENCE));
                    (ends.map(|(a, b)| (a - b) / (2.0 * DIFFERENCE * sizes[i]))).collect()
                };
                (at(0, 1.0).collect(), (0..sizes.len()).map(slope).collect())
            }
        };
        Self {
            layout,
            frame,
            sizes,
            coefficients,
            slopes,
        }
    }

    pub(super) fn form(&self) -> Option<&Form> {
        self.layout.form.as_ref()
    }

    /// g, in the first coordinates of the frame. Zero for a flat.
    pub(super) fn polynomial(&self) -> Polynomial {
        let terms = self
            .layout
            .monomials
            .iter()
            .cloned()
            .zip(self.coefficients.iter().copied());
        Polynomial::from_terms(self.layout.span, terms)
    }

    /// 1 if there is an equation g, and 0 for a flat.
    fn curved(&self) -> usize {
        usize::from(!self.coefficients.is_empty())
    }

    fn own_coordinates(&self, x: &[f64]) -> [f64; MOST_SPAN] {
        let mut y = [0.0; MOST_SPAN];
        (0..self.layout.span).for_each(|a| y[a] = self.frame.coordinate(x, a));
        y
    }
}

impl Model for Posed {
    fn equations(&self) -> usize {
        self.frame.centre.len() - self.layout.span + self.curved()
    }

    fn parameters(&self) -> usize {
        self.layout.motions.len() + self.sizes.len()
    }

    fn evaluate(&self, x: &[f64], values: &mut [f64], gradients: &mut [f64]) {
        let (Frame { axes, unit, .. }, span) = (&self.frame, self.layout.span);
        let mut equations = values.iter_mut().zip(gradients.chunks_exact_mut(x.len()));
        for (value, gradient) in equations.by_ref().take(self.curved()) {
            let mut slopes = [0.0; MOST_SPAN];
            *value = (self.layout.terms).evaluate(
                &self.coefficients,
                &self.own_coordinates(x),
                &mut slopes,
            );
            for (j, entry) in gradient.iter_mut().enumerate() {
                *entry = (0..span).map(|a| slopes[a] * axes[a][j]).sum::<f64>() / unit;
            }
        }
        for ((value, gradient), a) in equations.zip(span..) {
            *value = self.frame.coordinate(x, a);
            (gradient.iter_mut().zip(&axes[a])).for_each(|(entry, q)| *entry = q / unit);
        }
    }

    fn sensitivities(&self, x: &[f64], matrix: &mut [f64]) {
        let Layout {
            terms,
            motions,
            span,
            ..
        } = &*self.layout;
        let y: Vec<_> = (0..x.len()).map(|a| self.frame.coordinate(x, a)).collect();
        let mut slopes = vec![0.0; x.len()];
        for (equation, row) in matrix.chunks_exact_mut(self.parameters()).enumerate() {
            let (by_motion, by_size) = row.split_at_mut(motions.len());
            if equation < self.curved() {
                terms.evaluate(&self.coefficients, &y, &mut slopes);
                let values: Vec<_> = terms.values(&y).collect();
                match self.layout.form {
                    None => by_size.copy_from_slice(&values[1..]),
                    Some(_) => (by_size.iter_mut().zip(&self.slopes))
                        .for_each(|(entry, slope)| *entry = dot(slope, &values)),
                }
            } else {
                slopes.fill(0.0);
                slopes[span + equation - self.curved()] = 1.0;
                by_size.fill(0.0);
            }
            for (entry, motion) in by_motion.iter_mut().zip(motions) {
                *entry = match *motion {
                    Motion::Shift(a) => -slopes[a],
                    Motion::Turn(a, b) => slopes[a] * y[b] - slopes[b] * y[a],
                };
            }
        }
    }

    fn magnitude(&self, x: &[f64], equation: usize) -> f64 {
        let y = self.own_coordinates(x);
        match equation < self.curved() {
            // The terms are of degree 2 or more in coordinates that are themselves rounded.
            true => 4.0 * self.layout.terms.magnitude(&self.coefficients, &y),
            false => 4.0 * numeric::norm(&y),
        }
    }

    fn moved(&self, step: &[f64]) -> Self {
        let (by_motion, by_size) = step.split_at(self.layout.motions.len());
        let mut frame = self.frame.clone();
        for (motion, &by) in self.layout.motions.iter().zip(by_motion) {
            match *motion {
                Motion::Shift(a) => frame.shift(a, by),
                Motion::Turn(a, b) => frame.turn(a, b, by),
            }
        }
        let sizes = self.sizes.iter().zip(by_size).map(|(size, by)| size + by);
        Self::sized(Rc::clone(&self.layout), frame, sizes.collect())
    }
}
