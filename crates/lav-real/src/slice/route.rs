//! One way to reach a slice: a start fibre, a chart, and a square combination of the equations.
//!
//! The combination has spurious components, and paths are hard where those meet the variety. Each
//! route has its own, so a slice that is hard for one route is easy for the next.

use std::ops::Range;

use lav_core::{Control, Result, Seed};
use lav_homotopy::{Job, ParameterHomotopy, Path};
use lav_poly::{Complex64, Monomial, Polynomial, System};

use crate::slice::witness::{Fibre, Vector, complexified, gaussian, numbered};

#[derive(Clone)]
pub(crate) struct Route {
    /// Its parameters are the coefficients of the slice.
    homotopy: ParameterHomotopy,
    pub start: Fibre,
    chart: Vector,
}

impl Route {
    pub(crate) fn new(equations: &[Polynomial], fibre: &Fibre, seed: Seed) -> Result<Self> {
        let width = fibre.points[0].len();
        let (dimension, random) = (fibre.slice.len() / width, &mut seed.stream(0));
        let (total, codimension) = (width + fibre.slice.len(), width - 1 - dimension);
        let places: Vec<_> = (0..width).collect();
        let chart = gaussian(random, width);
        let mut system = complexified(equations);
        system.push(Polynomial::linear(&chart, -Complex64::ONE));
        system = system
            .iter()
            .map(|p| p.relabelled(total, &places))
            .collect();
        for k in 1..=dimension {
            let product =
                |i| Monomial::variable(total, i).times(&Monomial::variable(total, k * width + i));
            system.push(Polynomial::from_terms(
                total,
                (0..width).map(|i| (product(i), Complex64::ONE)),
            ));
        }
        let spare = codimension..equations.len();
        let row = |i: usize| {
            let mut row = vec![Complex64::ZERO; system.len()];
            row[i] = Complex64::ONE;
            if i < codimension {
                row[spare.clone()].copy_from_slice(&gaussian(random, spare.len()));
            }
            row
        };
        let rows: Vec<_> = (0..codimension)
            .chain(spare.end..system.len())
            .map(row)
            .collect();
        Ok(Self {
            homotopy: ParameterHomotopy::combined(
                &System::new(numbered(total), system)?,
                width,
                &rows,
            )?,
            start: Fibre {
                slice: normalized(&fibre.slice, width),
                points: fibre.points.iter().map(|z| on_chart(z, &chart)).collect(),
            },
            chart,
        })
    }

    /// Tracks any points between any slices, which have orthonormal forms.
    pub(crate) fn track_between(
        &self,
        points: &[&[Complex64]],
        [from, to]: [&[Complex64]; 2],
        control: &Control,
    ) -> Result<Vec<Path>> {
        let starts: Vec<_> = points.iter().map(|z| on_chart(z, &self.chart)).collect();
        let homotopy = self.homotopy.clone().control(control.clone());
        homotopy.track_distinct(&starts, from, to)
    }

    /// Tracks all paths to a complex slice, the `short` way or by its forms as given, which wanders more.
    pub(crate) fn track_fibre(
        &self,
        slice: &[Complex64],
        short: bool,
        control: &Control,
    ) -> Result<Vec<Path>> {
        let to = if short {
            self.facing(slice)
        } else {
            normalized(slice, self.chart.len())
        };
        let homotopy = self.homotopy.clone().control(control.clone());
        let paths = homotopy.track_distinct(&self.start.points, &self.start.slice, &to)?;
        control.check().map(|()| paths)
    }

    /// Tracks to each real slice the paths that `pick` selects for it.
    pub(crate) fn track(
        &self,
        slices: &[&[f64]],
        pick: &dyn Fn(usize) -> Range<usize>,
        caution: u32,
        control: &Control,
    ) -> Result<Vec<Path>> {
        let target =
            |slice: &&[f64]| self.facing(&slice.iter().map(|&a| a.into()).collect::<Vector>());
        let targets: Vec<_> = slices.iter().map(target).collect();
        let (from, mut jobs) = (&self.start.slice, Vec::new());
        for (k, to) in targets.iter().enumerate() {
            jobs.extend(
                self.start.points[pick(k)]
                    .iter()
                    .map(|start| Job { start, from, to }),
            );
        }
        let homotopy = self.homotopy.clone().caution(caution);
        let paths = homotopy.control(control.clone()).track(&jobs)?;
        control.check()?;
        Ok(paths)
    }

    /// Forms for a slice that are close to the start's, so that the segment between them is short.
    fn facing(&self, slice: &[Complex64]) -> Vector {
        let width = self.chart.len();
        let target = normalized(slice, width);
        let mut forms = vec![Complex64::ZERO; slice.len()];
        for (form, start) in forms
            .chunks_exact_mut(width)
            .zip(self.start.slice.chunks_exact(width))
        {
            for basis in target.chunks_exact(width) {
                add_part(form, inner(basis, start), basis);
            }
        }
        normalized(&forms, width)
    }
}

fn on_chart(point: &[Complex64], chart: &[Complex64]) -> Vector {
    let height: Complex64 = point.iter().zip(chart).map(|(z, a)| z * a).sum();
    point.iter().map(|z| z / height).collect()
}

fn inner(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
}

fn add_part(y: &mut [Complex64], factor: Complex64, x: &[Complex64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += factor * x);
}

pub(crate) fn conjugate(z: &[Complex64]) -> Vector {
    z.iter().map(Complex64::conj).collect()
}

pub(crate) fn unit(z: &[Complex64]) -> Vector {
    normalized(z, z.len())
}

/// The sine of the angle between the lines of two unit vectors.
pub(crate) fn gap(a: &[Complex64], b: &[Complex64]) -> f64 {
    let along = inner(a, b);
    (a.iter()
        .zip(b)
        .map(|(a, b)| (b - along * a).norm_sqr())
        .sum::<f64>())
    .sqrt()
}

/// Orthonormal forms for the same slice.
pub(crate) fn normalized(forms: &[Complex64], width: usize) -> Vector {
    let mut forms = forms.to_vec();
    for start in (0..forms.len()).step_by(width) {
        let (earlier, rest) = forms.split_at_mut(start);
        let form = &mut rest[..width];
        for basis in earlier.chunks_exact(width) {
            add_part(form, -inner(basis, form), basis);
        }
        let shrink = inner(form, form).re.sqrt().recip();
        form.iter_mut().for_each(|z| *z *= shrink);
    }
    forms
}
