//! The solutions of one member of a family, from nothing, with a trace test to show that they are all.
//!
//! Over a line p + s·v of parameters the solutions form a curve. The hypersurface ℓ(x)·s = τ, for an
//! affine form ℓ, is a hyperplane in the Segre embedding, so the sum of its points on the curve is
//! linear in τ, and the sum of a proper subset is not (Leykin, Rodriguez and Sottile, *Trace Test*).
//! Monodromy collects these points until their sum is linear. At τ = 0 they part into those with
//! ℓ(x) = 0 and those with s = 0, which are the solutions at p.

use lav_core::{Control, Generator, Result, Seed, numeric};
use lav_poly::{Complex64, Polynomial};

use super::loops::Monodromy;
use super::tuning::{
    CONVERGED, FIRST_POINTS, NEWTON_STEPS, PATIENCE_WITH_TRACE, TRACE_SHARPNESS, TRACE_STEP,
};
use crate::evaluator::Evaluator;
use crate::lu::Lu;
use crate::parameter::{Job, ParameterHomotopy};
use crate::points::random_unit;
use crate::program::terms_of;
use crate::tracker::{ERROR_MARGIN, Path};

type Vector = Vec<Complex64>;
type Equation = Polynomial<Complex64>;

/// The solutions at the given parameters on one irreducible component of a family.
#[derive(Debug)]
pub(crate) struct TracedFibre {
    pub points: Vec<Vector>,
    /// Whether the trace test passed and no path was lost after it.
    pub passed: bool,
}

fn random_vector(generator: &mut Generator, length: usize) -> Vector {
    (0..length)
        .map(|_| random_unit(generator) * generator.between(0.5, 1.5))
        .collect()
}

/// A solution in unknowns and parameters together, by the shortest Newton steps from `z`.
fn any_solution(evaluator: &Evaluator, mut z: Vector) -> Option<Vector> {
    for _ in 0..NEWTON_STEPS {
        if evaluator.residual(&z) <= CONVERGED {
            return Some(z);
        }
        let (mut values, jacobian) = evaluator.jacobian(&z);
        let n = values.len();
        let gram = |k: usize| {
            (0..z.len())
                .map(|j| jacobian[(k / n, j)] * jacobian[(k % n, j)].conj())
                .sum()
        };
        Lu::new(n, (0..n * n).map(gram).collect())?.solve(&mut values);
        let step: Vector = (0..z.len())
            .map(|j| (0..n).map(|i| jacobian[(i, j)].conj() * values[i]).sum())
            .collect();
        // Long steps lead to the parts of the family where whole equations vanish.
        let damping = (2.0 * step.iter().fold(0.0, |most: f64, x| most.max(x.norm()))).max(1.0);
        z.iter_mut()
            .zip(step)
            .for_each(|(z, step)| *z -= step / damping);
    }
    None
}

/// The family in the unknowns (x, s) with the parameters (p, the coefficients of ℓ, τ).
fn sliced_curve(equations: &[Equation], direction: &[Complex64]) -> Result<ParameterHomotopy> {
    let (n, m) = (equations.len(), direction.len());
    let width = 2 * n + m + 3;
    let variable = |j| Equation::variable(width, j);
    let on_line = |k: usize| &variable(n + 1 + k) + &variable(n).scaled(&direction[k]);
    let images: Vec<_> = (0..n).map(variable).chain((0..m).map(on_line)).collect();
    let form = (0..n).fold(variable(width - 2), |sum, j| {
        &sum + &(&variable(j) * &variable(n + 1 + m + j))
    });
    let slice = &(&form * &variable(n)) - &variable(width - 1);
    let all = equations
        .iter()
        .map(|f| f.substitute(&images))
        .chain([slice]);
    ParameterHomotopy::from_terms(&all.map(|f| terms_of(&f)).collect::<Vec<_>>(), width)
}

/// ℓ(x), for a point and parameters of the sliced curve.
fn form(point: &[Complex64], parameters: &[Complex64]) -> Complex64 {
    let coefficients = &parameters[parameters.len() - 1 - point.len()..];
    let x = point[..point.len() - 1].iter().chain(&[Complex64::ONE]);
    x.zip(coefficients).map(|(x, a)| x * a).sum()
}

/// Whether the second differences in τ of a random linear form of the points cancel.
fn trace_passes(
    curve: &ParameterHomotopy,
    base: &[Complex64],
    points: &[Vector],
    generator: &mut Generator,
) -> bool {
    let step = TRACE_STEP * random_unit(generator);
    let moved = [-step, Complex64::ZERO, step].map(|shift| {
        let mut to = base.to_vec();
        to[base.len() - 1] += shift;
        curve.track_distinct(points, base, &to).unwrap_or_default()
    });
    if !moved
        .iter()
        .all(|paths| paths.len() == points.len() && paths.iter().all(Path::is_regular))
    {
        return false;
    }
    let probe = random_vector(generator, curve.unknowns());
    let (mut sum, mut error, mut terms) = (Complex64::ZERO, 0.0, Vec::new());
    for k in 0..points.len() {
        let mut term = Complex64::ZERO;
        for (paths, weight) in moved.iter().zip([1.0, -2.0, 1.0]) {
            let Path {
                point, accuracy, ..
            } = &paths[k];
            term += weight
                * point
                    .iter()
                    .zip(&probe)
                    .map(|(x, a)| x * a)
                    .sum::<Complex64>();
            error = f64::hypot(
                error,
                accuracy * point.iter().map(|x| x.norm().max(1.0)).sum::<f64>(),
            );
        }
        sum += term;
        terms.push(term.norm());
    }
    let typical = numeric::median(&mut terms).unwrap_or(0.0);
    let tolerance = ERROR_MARGIN * error;
    sum.norm() <= tolerance && (points.len() == 1 || tolerance <= TRACE_SHARPNESS * typical)
}

/// The solutions at the generic `parameters` of a square family, whose first variables are the
/// unknowns. `None` if Newton's method finds no regular solution for any parameters.
pub(crate) fn traced_fibre(
    equations: &[Equation],
    parameters: &[Complex64],
    most_points: usize,
    seed: Seed,
    control: &Control,
) -> Result<Option<TracedFibre>> {
    let (n, m) = (equations.len(), parameters.len());
    let generator = &mut seed.derive("trace").stream(0);
    let direction = random_vector(generator, m);
    let curve = sliced_curve(equations, &direction)?.control(control.clone());
    let evaluator = Evaluator::new(equations, n + m);
    let base: Vector = [parameters, &random_vector(generator, n + 2)].concat();
    let first = (0..FIRST_POINTS).find_map(|_| {
        let z = any_solution(&evaluator, random_vector(generator, n + m))?;
        let s = random_unit(generator);
        let point = [&z[..n], &[s]].concat();
        let mut from = base.clone();
        (0..m).for_each(|k| from[k] = z[n + k] - s * direction[k]);
        from[base.len() - 1] = form(&point, &base) * s;
        let job = Job {
            start: &point,
            from: &from,
            to: &base,
        };
        curve.track(&[job]).ok()?.pop().filter(Path::is_regular)
    });
    control.check()?;
    let Some(first) = first else {
        return Ok(None);
    };

    let monodromy = Monodromy::new().seed(seed).control(control.clone());
    let monodromy = monodromy
        .patience(PATIENCE_WITH_TRACE)
        .expected(most_points);
    let mut passed = false;
    let found = monodromy.solve_until(&curve, &base, &[first.point], &mut |points| {
        passed = trace_passes(&curve, &base, points, generator);
        passed
    })?;
    control.check()?;

    let mut end = base.clone();
    end[base.len() - 1] = Complex64::ZERO;
    let paths = curve.track_distinct(&found.points, &base, &end)?;
    passed &= paths.iter().all(Path::is_regular);
    let points = (paths.into_iter().filter(Path::is_regular))
        .filter(|path| path.point[n].norm() < form(&path.point, &base).norm())
        .map(|path| path.point[..n].to_vec());
    Ok(Some(TracedFibre {
        points: points.collect(),
        passed,
    }))
}
