//! The critical equations of a curve: its singular points, extremes of curvature and bottlenecks.
//!
//! The signed minors τ of the Jacobian are tangent. With f′ the derivative along τ and M = |τ|², the
//! squared curvature is N/M³ for N = |τ ∧ τ′|², so it is extreme where MN′ = 3NM′. Bottlenecks solve
//! (p − q)·τ(p) = (p − q)·τ(q) = 0. After Breiding and Timme, *The reach of a plane curve*.

use lav_core::{Error, Result};
use lav_homotopy::Solutions;
use lav_poly::{Complex64, Polynomial};

use super::bottleneck::Ends;
use super::tuning::{
    CANCELLED, DIAGONAL, NEARLY_REAL, ON_CURVE, REAL_WIDTH, TERMS_PER_PATH, WIDEST,
};
use crate::local::dense::distance;
use crate::local::manifold::Manifold;
use crate::local::minors::{determinant, jacobian};
use crate::slice::witness::{Effort, Vector, misfit, real_part, squared_up};

/// The real solutions of the critical equations.
#[derive(Default)]
pub(super) struct Critical {
    pub singular: Vec<Vec<f64>>,
    pub extremes: Vec<Vec<f64>>,
    pub pairs: Vec<Ends>,
    /// The widths of the families of complex bottlenecks, where those are real numbers.
    pub families: Vec<f64>,
    /// Whether all three systems were solved, no path failed, and the curve is all of the real variety.
    pub complete: bool,
    pub failed_paths: usize,
}

impl Critical {
    /// Nothing, and not complete, unless the manifold is an exact curve within the budget.
    pub(super) fn solve(manifold: &Manifold, effort: &Effort) -> Result<Self> {
        let mut critical = Self::default();
        if manifold.dimension == 1
            && manifold.is_exact()
            && (2..=WIDEST).contains(&manifold.width())
        {
            match critical.fill(manifold, effort) {
                Ok(()) | Err(Error::TooLarge(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(critical)
    }

    fn fill(&mut self, manifold: &Manifold, effort: &Effort) -> Result<()> {
        let (width, random) = (manifold.width(), &mut effort.seed.derive("curve").stream(0));
        let curve = squared_up(manifold.equations.clone(), width - 1, |n| random.normals(n));
        if cost(&curve) > effort.max_paths as f64 {
            return Ok(());
        }
        let tangent = tangent(&curve);
        let mut solve = |unknowns: usize, mut system: Vec<Polynomial>| {
            system.retain(|p| !p.is_zero());
            if system.iter().any(|p| p.degree() == 0) || system.len() < unknowns {
                return Ok::<_, Error>([Vec::new(), Vec::new()]);
            }
            let Solutions {
                solutions,
                non_isolated,
                paths,
                ..
            } = effort.solve(unknowns, system)?;
            self.failed_paths += paths.failed;
            let on_curve = |z: &Vector| {
                z.chunks(width)
                    .all(|z| misfit(&manifold.equations, z) < ON_CURVE)
            };
            Ok([solutions, non_isolated]
                .map(|all| all.into_iter().map(|s| s.point).filter(on_curve).collect()))
        };
        let real = |found: &[Vec<Vector>; 2]| -> Vec<_> {
            found
                .iter()
                .flatten()
                .filter_map(|z| real_part(z, NEARLY_REAL))
                .collect()
        };
        let singular = real(&solve(width, [&curve[..], &tangent].concat())?);
        let extremes = real(&solve(
            width,
            [&curve[..], &[curvature_slope(&tangent)]].concat(),
        )?);
        let pairs = solve(2 * width, bottleneck_system(&curve, &tangent))?;
        let [isolated, _] = solve(width, manifold.equations.clone())?;

        let split = |x: Vec<f64>| [x[..width].to_vec(), x[width..].to_vec()];
        self.pairs = real(&pairs)
            .into_iter()
            .map(split)
            .filter(|[p, q]| distance(p, q) > DIAGONAL)
            .collect();
        let square = |z: &Vector| {
            (0..width)
                .map(|i| (z[i] - z[width + i]).powu(2))
                .sum::<Complex64>()
        };
        let squares = pairs[1]
            .iter()
            .map(square)
            .filter(|s| s.im.abs() < REAL_WIDTH * s.re);
        self.families = squares
            .map(|s| s.re.sqrt())
            .filter(|&w| w > DIAGONAL)
            .collect();
        self.complete =
            self.failed_paths == 0 && isolated.iter().all(|z| real_part(z, NEARLY_REAL).is_none());
        (self.singular, self.extremes) = (singular, extremes);
        Ok(())
    }
}

/// The cost in paths of the dearer system: the bottlenecks have many, and those of the curvature
/// are few but evaluate a dense polynomial of high degree.
fn cost(curve: &[Polynomial]) -> f64 {
    let width = curve.len() + 1;
    let degree: f64 = curve.iter().map(|p| p.degree() as f64).product();
    let of_tangent: f64 = curve.iter().map(|p| p.degree() as f64 - 1.0).sum();
    let of_slope = match width {
        2 => 6.0 * of_tangent - 2.0,
        _ => 9.0 * of_tangent - 3.0,
    };
    let terms: f64 = (1..=width).map(|k| 1.0 + of_slope / k as f64).product();
    let bottlenecks = (degree * (of_tangent + 1.0)).powi(2);
    bottlenecks.max(degree * of_slope * terms / TERMS_PER_PATH)
}

fn tangent(curve: &[Polynomial]) -> Vec<Polynomial> {
    let (rows, width) = (jacobian(curve), curve.len() + 1);
    let minor = |k: usize| {
        let others: Vec<_> = (0..width).filter(|&i| i != k).collect();
        determinant(&rows, &others).scaled(&if k.is_multiple_of(2) { 1.0 } else { -1.0 })
    };
    (0..width).map(minor).collect()
}

fn sum(width: usize, terms: impl Iterator<Item = Polynomial>) -> Polynomial {
    terms.fold(Polynomial::zero(width), |sum, term| &sum + &term)
}

/// A polynomial that vanishes on the curve where its curvature is extreme.
fn curvature_slope(tangent: &[Polynomial]) -> Polynomial {
    let width = tangent.len();
    let along = |p: &Polynomial| sum(width, (0..width).map(|i| &tangent[i] * &p.derivative(i)));
    let turn: Vec<_> = tangent.iter().map(along).collect();
    let wedge = |(i, j): (usize, usize)| &(&tangent[i] * &turn[j]) - &(&tangent[j] * &turn[i]);
    let speed = sum(width, tangent.iter().map(|t| t * t));
    // In the plane N is a square, and its root gives an equation of lower degree.
    let (bend, weight) = if width == 2 {
        (wedge((0, 1)), 1.5)
    } else {
        let planes = (0..width).flat_map(|i| (0..i).map(move |j| (i, j)));
        (sum(width, planes.map(|plane| wedge(plane).pow(2))), 3.0)
    };
    let parts = [
        &speed * &along(&bend),
        (&bend * &along(&speed)).scaled(&weight),
    ];
    // Terms that cancel to rounding level would raise the degree and send paths astray.
    let slope = &parts[0] - &parts[1];
    let kept = slope
        .terms()
        .iter()
        .filter(|(m, c)| c.abs() > CANCELLED * parts[0].coefficient(m).abs());
    Polynomial::from_terms(width, kept.cloned())
}

fn bottleneck_system(curve: &[Polynomial], tangent: &[Polynomial]) -> Vec<Polynomial> {
    let (width, total) = (tangent.len(), 2 * tangent.len());
    let chord = |i| &Polynomial::variable(total, i) - &Polynomial::variable(total, width + i);
    let mut system = Vec::new();
    for first in [0, width] {
        let places: Vec<_> = (first..first + width).collect();
        system.extend(curve.iter().map(|p| p.relabelled(total, &places)));
        system.push(sum(
            total,
            (0..width).map(|i| &chord(i) * &tangent[i].relabelled(total, &places)),
        ));
    }
    system
}
