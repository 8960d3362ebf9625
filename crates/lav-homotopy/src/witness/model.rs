//! Equations together with the doubt about them, and Gauss–Newton steps on a slice.
//!
//! Doubt is carried as variants: the same equations with one standard error drawn afresh. Whatever
//! is computed from the equations is as uncertain as it differs between the variants.

use lav_core::Generator;
use lav_poly::Complex64;

use super::forms::{Form, Forms};
use super::qr::Qr;
use super::tuning::{
    CONVERGED, MISFIT, NECK_CONTRACTION, RESIDUAL, ROUNDING, SETTLED, SINGULAR, SLOWEST_RATE,
};
use super::vector::{Vector, add, apply, difference, norm, reject, unit};

/// Enough draws that they are rarely all small where it matters.
pub(crate) const VARIANTS: usize = 4;

/// Why a path cannot go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The equations do not hold there: the slice has too many forms for the variety.
    Misfit,
    /// The point is singular, or might be within the doubt.
    Singular,
}

#[derive(Debug, Clone)]
pub(crate) struct Model {
    pub(crate) forms: Forms,
    pub(crate) variants: Vec<Forms>,
    /// Whether the doubt may exceed rounding, so that paths must keep clear of singular points.
    pub(crate) noisy: bool,
    /// The leading coordinates that belong to the variety; deflation adds others.
    pub(crate) visible: usize,
}

/// The forms with each coefficient changed by a random multiple of `size` times itself.
fn jitter(form: &Form, size: f64, rng: &mut Generator) -> Form {
    form.map(|c| c * (1.0 + size * rng.normal()))
}

impl Model {
    /// Equations that are right up to rounding.
    pub(crate) fn exact(nvars: usize, visible: usize, forms: &[Form], rng: &mut Generator) -> Self {
        let mut variant = || {
            let forms: Vec<_> = forms
                .iter()
                .map(|form| jitter(form, ROUNDING, rng))
                .collect();
            Forms::new(nvars, &forms)
        };
        Self {
            forms: Forms::new(nvars, forms),
            variants: (0..VARIANTS).map(|_| variant()).collect(),
            noisy: false,
            visible,
        }
    }

    /// Checks that the equations hold at this point within their doubt, and the doubt is too small to
    /// move it to another sheet. Noise turns a crossing xy = 0 into a neck xy = ε, through which a
    /// path could slip from one component to another; in the neck, Newton's method for a variant
    /// no longer contracts.
    pub(super) fn check(&self, local: &Local, x: &[Complex64]) -> Result<(), Obstacle> {
        if !self.noisy {
            return Ok(());
        }
        let errors = self
            .variants
            .iter()
            .map(|v| difference(&v.values(x), &local.values));
        let Some(worst) = errors.max_by(|a, b| norm(a).total_cmp(&norm(b))) else {
            return Ok(());
        };
        let shift = local.cancel(&worst, &[]);
        let size = norm(&shift);
        let second = local.cancel(&self.forms.next_order(&[x.to_vec(), shift]), &[]);
        if local.misfit() > MISFIT * norm(&worst) + RESIDUAL * local.weight {
            Err(Obstacle::Misfit)
        } else if norm(&second) > NECK_CONTRACTION * size {
            Err(Obstacle::Singular)
        } else {
            Ok(())
        }
    }
}

/// The equations and a slice, linearised at a unit vector x and factored. Steps are orthogonal to x.
pub(crate) struct Local {
    qr: Qr,
    values: Vector,
    offsets: Vector,
    centre: Vector,
    /// The length of a typical gradient, by which the linear rows are multiplied.
    weight: f64,
}

impl Local {
    /// `None` if the point is plainly singular.
    pub(crate) fn new(forms: &Forms, slice: &[Vector], x: &[Complex64]) -> Option<Self> {
        let (values, jacobian) = forms.linearize(x);
        let count = values.len();
        let weight = if count == 0 {
            1.0
        } else {
            norm(&jacobian) / (count as f64).sqrt()
        };
        let rows = count + slice.len() + 1;
        let mut matrix = Vec::with_capacity(rows * x.len());
        for j in 0..x.len() {
            matrix.extend_from_slice(&jacobian[j * count..][..count]);
            matrix.extend(
                slice
                    .iter()
                    .map(|form| form.get(j).map_or(Complex64::ZERO, |a| a * weight)),
            );
            matrix.push(x[j].conj() * weight);
        }
        let qr = Qr::new(rows, matrix).filter(|qr| qr.condition() < SINGULAR)?;
        let offsets = slice.iter().map(|form| apply(form, x)).collect();
        Some(Self {
            qr,
            values,
            offsets,
            centre: x.to_vec(),
            weight,
        })
    }

    /// The step that best cancels these values of the equations and of the slice's forms.
    pub(super) fn cancel(&self, values: &[Complex64], offsets: &[Complex64]) -> Vector {
        let mut right: Vector = values.iter().map(|v| -v).collect();
        right.extend(offsets.iter().map(|v| -v * self.weight));
        right.resize(self.values.len() + self.offsets.len() + 1, Complex64::ZERO);
        reject(self.qr.solve(right), &self.centre)
    }

    /// The Gauss–Newton step.
    pub(super) fn step(&self) -> Vector {
        self.cancel(&self.values, &self.offsets)
    }

    /// The size of the values that no step can cancel: 0 on the variety of consistent equations.
    fn misfit(&self) -> f64 {
        let scaled: Vector = self.offsets.iter().map(|v| v * self.weight).collect();
        self.qr
            .residual([&self.values[..], &scaled, &[Complex64::ZERO]].concat())
    }

    /// How far the solution may move if the slice moves by `shift` and the forms, with coefficients
    /// of size 1, are rounded.
    pub(crate) fn uncertainty(&self, shift: f64) -> f64 {
        self.qr.condition() * (shift + 10.0 * ROUNDING / self.weight)
    }
}

/// The regular least-squares solution on the slice that Gauss–Newton reaches from `start`.
pub(crate) fn settle(
    forms: &Forms,
    slice: &[Vector],
    start: &[Complex64],
) -> Option<(Vector, Local)> {
    let (mut x, mut last) = (unit(start.to_vec()), f64::INFINITY);
    loop {
        let local = Local::new(forms, slice, &x)?;
        let step = local.step();
        let size = norm(&step);
        if !(size > CONVERGED && size < SLOWEST_RATE * last) {
            return (size < SETTLED).then_some((x, local));
        }
        add(&mut x, 1.0, &step);
        (x, last) = (unit(x), size);
    }
}
