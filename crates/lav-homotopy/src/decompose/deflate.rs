//! Deflation of a component that is not reduced (Leykin, Verschelde and Zhao).
//!
//! Where the Jacobian matrix J has rank r, too low for the dimension, the equations J·λ = 0 are
//! added. The entries of λ at r independent columns are new unknowns, and the others are random
//! multiples of one coordinate. That lowers the multiplicity, so after some rounds the component
//! lifts to a reduced one, on which paths can be followed.

use lav_core::Generator;
use lav_poly::Complex64;

use super::problem::normalized;
use super::tuning::{MAX_DEFLATED_VARIABLES, MAX_ROUNDS, MAX_TERMS, SIGNIFICANT};
use crate::points::random_unit;
use crate::witness::forms::{Form, Forms};
use crate::witness::model::settle;
use crate::witness::qr::Qr;
use crate::witness::vector::{Vector, add, norm, reject, unit};

/// The Jacobian matrix as columns, each row divided by the size of its second derivatives, so that
/// entries are distances and a gradient that should vanish has the size of the error in `x`.
fn scaled_columns(forms: &[Form], x: &[Complex64], rng: &mut Generator) -> Vec<Vector> {
    const STEP: f64 = 0.3;
    let compiled = Forms::new(x.len(), forms);
    let near: Vector = x.iter().map(|x| x + random_unit(rng) * STEP).collect();
    let [here, there] = [x, &near].map(|x| compiled.linearize(x).1);
    let row = |entries: &[Complex64], i: usize| {
        norm(
            &entries[i..]
                .iter()
                .step_by(forms.len())
                .copied()
                .collect::<Vector>(),
        )
    };
    let sizes: Vec<_> = (0..forms.len())
        .map(|i| row(&here, i).max(row(&there, i)))
        .collect();
    here.chunks(forms.len())
        .map(|column| {
            column
                .iter()
                .zip(&sizes)
                .map(|(a, size)| a / size)
                .collect()
        })
        .collect()
}

/// Independent columns that span the others, by Gram–Schmidt with pivoting.
fn pivots(mut columns: Vec<Vector>) -> Vec<usize> {
    let mut chosen = Vec::new();
    while let Some(best) =
        (0..columns.len()).max_by(|&a, &b| norm(&columns[a]).total_cmp(&norm(&columns[b])))
        && norm(&columns[best]) > SIGNIFICANT
    {
        let direction = unit(columns[best].clone());
        columns = columns
            .into_iter()
            .map(|column| reject(column, &direction))
            .collect();
        chosen.push(best);
    }
    chosen
}

/// A system in more variables with a regular point on `slice` that projects to `point`.
pub(super) fn deflate(
    forms: &[Form],
    slice: &[Vector],
    point: &[Complex64],
    rng: &mut Generator,
) -> Option<(Vec<Form>, Vector)> {
    let (mut forms, mut x) = (forms.to_vec(), point.to_vec());
    let anchor = (0..x.len()).max_by(|&a, &b| x[a].norm().total_cmp(&x[b].norm()))?;
    for _ in 0..MAX_ROUNDS {
        let n = x.len();
        let columns = scaled_columns(&forms, &x, rng);
        let pivots = pivots(columns.clone());
        if pivots.len() + slice.len() + 1 >= n {
            let (x, _) = settle(&Forms::new(n, &forms), slice, &x)?;
            return Some((forms, x));
        }
        let wide = n + pivots.len();
        if wide > MAX_DEFLATED_VARIABLES
            || forms.iter().map(|form| form.terms().len()).sum::<usize>() > MAX_TERMS
        {
            return None;
        }
        let mut lambda = vec![Form::zero(wide); n];
        let mut right = vec![Complex64::ZERO; forms.len()];
        for j in 0..n {
            lambda[j] = match pivots.iter().position(|&pivot| pivot == j) {
                Some(k) => Form::variable(wide, n + k),
                None => {
                    let factor = random_unit(rng) / (n as f64).sqrt();
                    add(&mut right, -factor * x[anchor], &columns[j]);
                    Form::variable(wide, anchor).scaled(&factor)
                }
            };
        }
        let independent = pivots.iter().flat_map(|&j| columns[j].iter().copied());
        x.extend(Qr::new(forms.len(), independent.collect())?.solve(right));
        x = unit(x);
        forms = forms
            .iter()
            .map(|form| form.relabelled(wide, &(0..n).collect::<Vec<_>>()))
            .collect();
        let along = |form: &Form| {
            let parts = (0..n).flat_map(|j| (&form.derivative(j) * &lambda[j]).terms().to_vec());
            Some(Form::from_terms(wide, parts)).filter(|form| !form.is_zero())
        };
        let derived: Vec<_> = forms
            .iter()
            .filter_map(along)
            .map(|form| normalized(&form))
            .collect();
        forms.extend(derived);
    }
    None
}
