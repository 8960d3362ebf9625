//! The regenerative cascade of Hauenstein, Sommese and Wampler.
//!
//! Let gᵢ be a random combination of the equations from the i-th on. The zeros of g₁ … gᵢ on a slice
//! are of two kinds: those of all equations, which include the witness points of codimension i, and
//! the others, which are regular by Bertini's theorem. Only the others go on to the next stage, so
//! the number of paths follows the geometry and not the Bézout number.
//!
//! A stage trades the first form ℓ of the slice for g. With u = ℓ + 1, it moves each point from
//! u = 1 to the other d-th roots of unity, and then deforms uᵈ − 1 into g.

use std::f64::consts::TAU;

use lav_core::{Control, Generator, Result, numeric};
use lav_poly::{Complex64, Monomial, System};

use super::problem::Problem;
use super::tuning::{
    ARRIVED, DEPENDENT, INFINITE_IF_REGULAR, RESIDUAL_BOUNDS, RESIDUAL_PER_CONDITION,
    SINGULAR_ERROR,
};
use crate::evaluator::Evaluator;
use crate::parameter::{Job, ParameterHomotopy};
use crate::points::{clusters, random_unit};
use crate::tracker::{ERROR_MARGIN, Path, PathStatus, retrack};
use crate::witness::forms::Form;
use crate::witness::vector::{Slice, Vector, apply, gaussian, norm, random_slice, reject, unit};

/// The singular endpoint of some paths.
pub(super) struct Cluster {
    pub(super) point: Vector,
    pub(super) error: f64,
    /// The number of paths, or `None` if the endgame resolved none of them.
    pub(super) paths: Option<usize>,
}

/// What a stage finds in one dimension. Points are unit vectors.
#[derive(Default)]
pub(super) struct Superset {
    pub(super) regular: Vec<Vector>,
    pub(super) singular: Vec<Cluster>,
    pub(super) failed: usize,
}

pub(super) struct Cascade<'a> {
    problem: &'a Problem,
    control: &'a Control,
    rng: Generator,
    evaluator: Evaluator,
    /// The form that is 1 on all points: the last coordinate, or a random one.
    patch: Vector,
    /// Independent linear equations, then g₁, g₂, ….
    equations: Vec<Form>,
    /// The equations that the next g combines.
    unused: &'a [Form],
    pub(super) slice: Slice,
    /// The points of the last stage that miss some equation.
    others: Vec<Vector>,
}

fn linear(coefficients: &[Complex64]) -> Form {
    Form::linear(coefficients, Complex64::ZERO)
}

impl<'a> Cascade<'a> {
    /// The cascade at the linear space of the linear equations, and what it finds there. `None` if
    /// those equations, or a constant, leave no solution.
    ///
    /// With `compact`, an affine system too is tracked in a random chart, where paths to infinity
    /// end at finite points. Systems that are hard at infinity tend to yield to one chart or the other.
    pub(super) fn new(
        problem: &'a Problem,
        compact: bool,
        mut rng: Generator,
        control: &'a Control,
    ) -> Option<(Self, Superset)> {
        let (forms, n) = (&problem.forms, problem.chart.nvars());
        let (unused, low) = forms.split_at(forms.partition_point(|form| form.degree() > 1));
        let mut basis: Slice = Vec::new();
        let rest = |basis: &Slice, row: Vector| {
            basis
                .iter()
                .chain(basis)
                .fold(row, |row, old| reject(row, old))
        };
        for form in low {
            if form.degree() == 0 {
                return None;
            }
            let row = rest(
                &basis,
                (0..n)
                    .map(|j| form.coefficient(&Monomial::variable(n, j)))
                    .collect(),
            );
            basis.extend((norm(&row) > DEPENDENT).then(|| unit(row)));
        }
        let last: Vector = (1..=n)
            .map(|j| f64::from(u8::from(j == n)).into())
            .collect();
        if basis.len() == n
            || !problem.chart.projective && norm(&rest(&basis, last.clone())) <= DEPENDENT
        {
            return None;
        }
        let patch = if compact || problem.chart.projective {
            gaussian(&mut rng, n)
        } else {
            last
        };
        // A form that is orthogonal to the linear equations is the conjugate of a point on them.
        let point: Vector = unit(rest(&basis, gaussian(&mut rng, n)))
            .iter()
            .map(Complex64::conj)
            .collect();
        let scale = apply(&patch, &point);
        let mut cascade = Self {
            problem,
            control,
            evaluator: Evaluator::new(forms, n),
            patch,
            equations: basis.iter().map(|row| linear(row)).collect(),
            unused,
            slice: random_slice(
                &mut rng,
                n - 1 - basis.len(),
                n,
                std::slice::from_ref(&point),
            ),
            others: Vec::new(),
            rng,
        };
        let mut found = Superset::default();
        if cascade.evaluator.residual(&point) <= RESIDUAL_BOUNDS.0 {
            found.regular.push(point);
        } else {
            cascade
                .others
                .push(point.iter().map(|x| x / scale).collect());
        }
        Some((cascade, found))
    }

    /// The number of paths in the next stage; `None` if no lower dimension can hold a component.
    pub(super) fn next_paths(&self) -> Option<usize> {
        let degree = self.unused.first()?.degree();
        (!self.others.is_empty() && !self.slice.is_empty())
            .then(|| self.others.len() * (2 * degree - 1))
    }

    /// The next g. Lower degrees are raised by the homogenising variable, whose zeros are of no
    /// interest, or by a random sum of powers, which has no zeros in common with the others.
    fn combination(&mut self) -> Form {
        let (n, degree) = (self.problem.chart.nvars(), self.unused[0].degree());
        let mut terms = Vec::new();
        for form in self.unused {
            let gap = (degree - form.degree()) as u32;
            let first = if self.problem.chart.projective && gap > 0 {
                0
            } else {
                n - 1
            };
            for j in first..n {
                let power = Form::variable(n, j)
                    .pow(gap)
                    .scaled(&random_unit(&mut self.rng));
                terms.extend_from_slice((&power * form).terms());
            }
        }
        self.unused = &self.unused[1..];
        Form::from_terms(n, terms)
    }

    /// The homotopy in x, u and one parameter p that ends with the equation `last(u, p)`.
    fn homotopy(&self, last: impl Fn(&Form, &Form) -> Form) -> Result<ParameterHomotopy> {
        let n = self.problem.chart.nvars();
        let (u, p) = (Form::variable(n + 2, n), Form::variable(n + 2, n + 1));
        let one = Form::constant(n + 2, Complex64::ONE);
        let mut equations: Vec<_> = self.equations.iter().map(widen).collect();
        equations.extend(self.slice[1..].iter().map(|form| widen(&linear(form))));
        equations.push(&widen(&linear(&self.patch)) - &one);
        equations.push(&(&widen(&linear(&self.slice[0])) + &one) - &u);
        equations.push(last(&u, &p));
        let system = System::new((0..n + 2).map(|j| format!("x{j}")).collect(), equations)?;
        Ok(ParameterHomotopy::new(&system, n + 1)?.control(self.control.clone()))
    }

    /// Goes down one dimension. Needs [`next_paths`](Self::next_paths) to be `Some`.
    pub(super) fn descend(&mut self) -> Result<Superset> {
        let (n, g) = (self.problem.chart.nvars(), self.combination());
        let (degree, one) = (g.degree(), Complex64::ONE);
        let first: Vec<_> = self
            .others
            .iter()
            .map(|x| [x, &[one][..]].concat())
            .collect();
        let (mut starts, shift) = (first.clone(), self.homotopy(|u, p| u - p)?);
        for k in 1..degree {
            let root = Complex64::cis(TAU * k as f64 / degree as f64);
            let paths = shift.track_distinct(&first, &[one], &[root])?;
            starts.extend(
                paths
                    .into_iter()
                    .filter(Path::is_regular)
                    .map(|path| path.point),
            );
        }
        // Ends of like size keep the action away from the ends of the segment.
        let mut sizes: Vec<_> = starts
            .iter()
            .take(64)
            .map(|x| g.evaluate(&x[..n]).norm())
            .collect();
        let size = numeric::median(&mut sizes)
            .filter(|size| size.is_normal())
            .unwrap_or(1.0);
        let (gamma, target) = (random_unit(&mut self.rng) * size, widen(&g));
        let join = self.homotopy(|u, p| {
            let start = (&u.pow(degree as u32) - &Form::constant(n + 2, one)).scaled(&gamma);
            &target + &(p * &(&start - &target))
        })?;
        let paths = self.finish(&join.endgame(true), &starts);
        self.equations.push(g);
        self.slice.remove(0);
        let mut found = self.sort(paths);
        found.failed += degree * first.len() - starts.len();
        Ok(found)
    }

    /// Whether the path of an affine system ends at infinity.
    fn is_infinite(&self, path: &Path) -> bool {
        let x = &path.point[..self.patch.len()];
        let limit = if path.is_regular() {
            INFINITE_IF_REGULAR
        } else {
            SINGULAR_ERROR
        };
        !self.problem.chart.projective
            && (path.status == PathStatus::Diverged || x[x.len() - 1].norm() <= limit * norm(x))
    }

    /// Tracks the paths from p = 1 to 0. One on which the endgame gives up when it has all but
    /// arrived is not tracked again, but counts as singular with no accuracy.
    fn finish(&self, homotopy: &ParameterHomotopy, starts: &[Vector]) -> Vec<Path> {
        let track = |chosen: &[usize], caution: u32| {
            let job = |&k: &usize| Job {
                start: &starts[k],
                from: &[Complex64::ONE],
                to: &[Complex64::ZERO],
            };
            let jobs: Vec<_> = chosen.iter().map(job).collect();
            let mut paths = homotopy
                .clone()
                .caution(caution)
                .track(&jobs)
                .expect("the lengths are right");
            for path in paths
                .iter_mut()
                .filter(|path| path.status == PathStatus::Failed)
            {
                let x = unit(path.point[..self.patch.len()].to_vec());
                if self.is_infinite(path) || self.evaluator.residual(&x) <= ARRIVED {
                    (path.status, path.accuracy) = (PathStatus::Singular, f64::INFINITY);
                }
            }
            paths
        };
        let mut paths = track(&(0..starts.len()).collect::<Vec<_>>(), 0);
        retrack(&mut paths, track);
        paths
    }

    fn sort(&mut self, paths: Vec<Path>) -> Superset {
        let (mut found, mut singular) = (Superset::default(), Vec::new());
        self.others.clear();
        for mut path in paths {
            path.point.pop();
            let residual = || self.evaluator.residual(&unit(path.point.clone()));
            let tolerance = (RESIDUAL_PER_CONDITION * path.condition)
                .clamp(RESIDUAL_BOUNDS.0, RESIDUAL_BOUNDS.1);
            match path.status {
                PathStatus::Stopped => {}
                _ if self.is_infinite(&path) => {}
                PathStatus::Regular if residual() <= tolerance => {
                    found.regular.push(unit(path.point))
                }
                PathStatus::Regular => self.others.push(path.point),
                PathStatus::Singular if residual() <= SINGULAR_ERROR => singular.push(path),

                _ => found.failed += 1,
            }
        }
        let points: Vec<_> = singular.iter().map(|path| path.point.as_slice()).collect();
        let groups = clusters(&points, &vec![SINGULAR_ERROR; points.len()]);
        let cluster = |group: &Vec<usize>| {
            let paths = group.iter().map(|&k| &singular[k]);
            let best = paths.min_by(|a, b| a.accuracy.total_cmp(&b.accuracy))?;
            Some(Cluster {
                point: unit(best.point.clone()),
                error: (ERROR_MARGIN * best.accuracy).min(SINGULAR_ERROR),
                paths: best.accuracy.is_finite().then_some(group.len()),
            })
        };
        found.singular = groups.iter().filter_map(cluster).collect();
        found
    }
}

/// The same polynomial in two more variables.
fn widen(form: &Form) -> Form {
    form.relabelled(form.nvars() + 2, &(0..form.nvars()).collect::<Vec<_>>())
}
