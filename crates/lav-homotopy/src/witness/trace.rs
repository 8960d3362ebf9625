//! The trace test, in a local and chart-free form that has an error bar.
//!
//! Move the first form ℓ of the slice, and let x + vs + as² + … be the path of a witness point along
//! which ℓ = s. The points of a union of components, and no other subset, have a sum that moves
//! linearly in every affine chart (Sommese, Verschelde and Wampler). Its second derivative vanishes
//! in all charts at once exactly if Σ x∧a = 0, which is Reiss's relation for plane curves. Unlike
//! the sum in one chart, this has no denominator through which noise could grow.

use lav_core::{Generator, numeric};
use lav_poly::Complex64;

use super::forms::Forms;
use super::model::{Model, settle};
use super::tuning::{PROBES, TRACE_ROUNDING};
use super::vector::{Vector, add, apply, difference, gaussian, norm};
use crate::thresholds::{CONSISTENT, EVIDENCE, IMPOSSIBLE, REFUTED, SHARP, SHARP_TO_SPLIT};

/// The pairs of forms on which x∧a is evaluated.
pub(super) struct Probes(Vec<[Vector; 2]>);

/// One point's share of the trace.
#[derive(Clone)]
pub(super) struct Term {
    value: Vector,
    /// How the value changes under each variant of the equations, one after another.
    errors: Vector,
    /// The size of the value at curvature 1.
    curved: f64,
}

impl Probes {
    pub(super) fn new(rng: &mut Generator, visible: usize) -> Self {
        Self(
            (0..PROBES)
                .map(|_| [(); 2].map(|()| gaussian(rng, visible)))
                .collect(),
        )
    }

    fn wedge(&self, forms: &Forms, slice: &[Vector], start: &[Complex64]) -> Option<(Vector, f64)> {
        let (x, local) = settle(forms, slice, start)?;
        let v = local.cancel(&vec![Complex64::ZERO; forms.count()], &[-Complex64::ONE]);
        let curved = norm(&v).powi(3);
        let a = local.cancel(&forms.next_order(&[x.clone(), v]), &[]);
        let scale = (2.0 * PROBES as f64).sqrt();
        let probe =
            |[p, q]: &[Vector; 2]| apply(p, &x) * apply(q, &a) - apply(q, &x) * apply(p, &a);
        Some((
            self.0.iter().map(|pair| probe(pair) / scale).collect(),
            curved,
        ))
    }

    /// `None` if some variant has no regular solution nearby.
    pub(super) fn term(&self, model: &Model, slice: &[Vector], x: &[Complex64]) -> Option<Term> {
        let (value, curved) = self.wedge(&model.forms, slice, x)?;
        let mut errors = Vec::new();
        for variant in &model.variants {
            errors.extend(difference(&self.wedge(variant, slice, x)?.0, &value));
        }
        Some(Term {
            value,
            errors,
            curved,
        })
    }
}

/// The trace of a set of points on one slice.
pub(super) struct Trace {
    size: f64,
    /// One standard error, of which `rounding` is a part.
    error: f64,
    rounding: f64,
    /// What a missing point would leave.
    typical: f64,
}

impl Trace {
    /// The sum of at least one term.
    pub(super) fn new(terms: &[&Term]) -> Self {
        let mut sum = terms[0].clone();
        for term in &terms[1..] {
            add(&mut sum.value, 1.0, &term.value);
            add(&mut sum.errors, 1.0, &term.errors);
        }
        let mut sizes: Vec<_> = terms.iter().map(|term| norm(&term.value)).collect();
        let rounding = TRACE_ROUNDING
            * (sizes.iter().zip(terms))
                .map(|(s, t)| s + t.curved)
                .sum::<f64>();
        let variants = (sum.errors.len() / PROBES) as f64;
        Self {
            size: norm(&sum.value),
            error: norm(&sum.errors) / variants.sqrt() + rounding,
            rounding,
            // A single point passes by lying on a linear space, where its own term is no measure.
            typical: match terms {
                [only] => only.curved,
                _ => numeric::median(&mut sizes).unwrap_or(0.0),
            },
        }
    }
}

/// What the traces of one set of points on several slices say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The points are all those of a union of components.
    Passed,
    /// The traces may be zero, but they are too few or too uncertain to show it.
    Unclear,
    /// Points seem to be missing.
    Failed,
    /// Points are missing beyond doubt.
    Refuted,
}

/// The verdict on a set of this dimension.
pub(super) fn verdict(traces: &[Trace], model: &Model, dimension: usize) -> Verdict {
    // Equations that are no more than the codimension have an exact variety, whatever the noise.
    let consistent = model.noisy && model.forms.count() + dimension < model.forms.nvars();
    // Equations of degree d allow flexes where a term vanishes to order d − 2. A missing point is then
    // within r of unseen on a share r^(2/(d − 2)) of the slices, as on x³⁰ + y³⁰ = 1.
    let exponent = 2.0 / (model.forms.degree().max(4) - 2) as f64;
    let mut scores: Vec<_> = traces.iter().map(|t| t.size / t.error).collect();
    let Some(score) = numeric::median(&mut scores) else {
        return Verdict::Unclear;
    };
    let plain = scores.iter().any(|&score| score > IMPOSSIBLE.get());
    if score > CONSISTENT.get() || plain {
        return if score > REFUTED.get() || plain {
            Verdict::Refuted
        } else {
            Verdict::Failed
        };
    }
    let chance: f64 = traces
        .iter()
        .map(|t| (t.size.max(t.rounding) / t.typical).min(1.0))
        .product();
    let share = if consistent {
        SHARP_TO_SPLIT.get()
    } else {
        SHARP.get()
    };
    // A trace that cancels to rounding error needs no allowance for noise.
    let tolerance = |t: &Trace| {
        CONSISTENT.get()
            * if t.size < t.rounding {
                t.rounding
            } else {
                t.error
            }
    };
    let sharp = traces.iter().any(|t| tolerance(t) <= share * t.typical);
    if traces.len() >= 2 && chance.powf(exponent) <= EVIDENCE.get() && sharp {
        Verdict::Passed
    } else {
        Verdict::Unclear
    }
}
